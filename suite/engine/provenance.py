"""Which code and which machine made a run."""

import platform
import subprocess
from dataclasses import dataclass
from datetime import UTC, datetime
from functools import cache
from importlib.metadata import version
from pathlib import Path

from ...common.sources import ROOT

ROUNDING = 6
"""Add 1 if a faster kernel changes only the last bits of a result, and run `memetica reference`.

Stored runs stay valid, but a seed need not repeat them.
"""


@dataclass(frozen=True)
class Provenance:
    date: str
    commit: str
    cpu: str
    system: str
    versions: str

    def gives_same_bits_as(self, other: "Provenance") -> bool:
        """On the same processor, system and libraries, a seed must give the same result to the last bit."""
        return (self.cpu, self.system, self.versions) == (other.cpu, other.system, other.versions)


@cache
def this_machine() -> Provenance:
    from llvmlite.binding import get_host_cpu_name
    from numba import config

    libraries = [f"{name} {version(name)}" for name in ("numpy", "scipy", "numba", "llvmlite")]
    return Provenance(
        date=datetime.now(UTC).date().isoformat(),
        commit=_commit(),
        cpu=(
            f"{_cpu_model()} "
            f"({'interpreted' if config.DISABLE_JIT else config.CPU_NAME or get_host_cpu_name()})"
        ),
        system=" ".join([platform.system(), platform.machine(), *_mathematics_library()]).strip(),
        versions=", ".join([f"Python {platform.python_version()}", *libraries, f"rounding {ROUNDING}"]),
    )


def _mathematics_library() -> tuple[str, ...]:
    """Its version. On macOS and Windows it comes with the system."""
    return platform.libc_ver() if platform.system() == "Linux" else (platform.release(), platform.version())


def _commit() -> str:
    if (ROOT / ".git").exists():
        command = ["git", "-C", str(ROOT), "describe", "--always", "--dirty", "--abbrev=12"]
        try:
            return subprocess.run(command, capture_output=True, text=True, check=True).stdout.strip()
        except (OSError, subprocess.CalledProcessError):
            pass
    return f"release {version('memetica')}"


def _cpu_model() -> str:
    info = Path("/proc/cpuinfo")
    for line in info.read_text().splitlines() if info.exists() else ():
        if line.startswith("model name"):
            return line.partition(":")[2].strip()
    return platform.processor() or platform.machine()
