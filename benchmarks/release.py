"""This checkout against the releases, which are taken from git's history."""

import io
import json
import os
import platform
import subprocess
import sys
import tarfile
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from .harness import Row, speed_up

_SAMPLES = Path(__file__).with_name("samples.py")
_WITHOUT_AVX_512 = {"NUMBA_CPU_NAME": "x86-64-v3", "NUMBA_CPU_FEATURES": "+avx2,+fma,-avx512f"}
_STEINER = "`estp`: a sample of the paper's own experiments"

# For each release: commands, and samples of runs, each with the least speed-up that is asked of it.
_COMMANDS = {
    "57eca59": {"list": 2.5, "tables estp lamarck xhc rma": 2.5},
    "8752a4f": {"tables cec estp lamarck xhc rma": 1.0},
}
_RUNS = {
    "57eca59": [
        (_STEINER, "estp", 1.8, {}),
        ("`estp`: a sample of stress check SE1, after the paper's experiments", "se1", 3, {}),
        ("… by itself, when it must make its rival's runs too", "se1-alone", None, {}),
        (
            "`rma`: a sample of its runs at D = 50 and 100",
            "rma",
            1.45,
            {},
        ),  # as measured; the manual says why
    ],
    "8752a4f": [(_STEINER, "estp", 1.5, {}), ("… without AVX-512", "estp", 1.5, _WITHOUT_AVX_512)],
}


def measure() -> Iterator[Row]:
    for release in _COMMANDS:
        archive = subprocess.run(["git", "archive", release], capture_output=True, check=False)
        if archive.returncode:
            print(f"\nSkipped: commit {release} is not in this checkout's history.")
            continue
        with tempfile.TemporaryDirectory() as folder:
            with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
                files.extractall(Path(folder, "memetica"), filter="data")
            yield from _against(release, [dict(os.environ), os.environ | {"PYTHONPATH": folder}])


def _against(release: str, versions: list[dict[str, str]]) -> Iterator[Row]:
    for command, target in _COMMANDS[release].items():
        times = [[_clock_seconds(command.split(), version) for version in versions] for _ in range(5)]
        yield speed_up(
            f"`memetica {command}`, on the clock, against {release}", *np.min(times, axis=0), target
        )
    for what, sample, target, settings in _RUNS[release]:
        if not settings or platform.machine() == "x86_64":
            times = [[_cpu_seconds(sample, version | settings) for version in versions] for _ in range(3)]
            yield speed_up(f"{what}, against {release}", *np.min(times, axis=0).sum(axis=1), target)


def _clock_seconds(command: list[str], environment: dict[str, str]) -> float:
    with tempfile.TemporaryDirectory() as empty:
        start = time.perf_counter()
        subprocess.run(
            [sys.executable, "-m", "memetica.suite", *command],
            cwd=empty,
            env=environment,
            capture_output=True,
            check=True,
        )
        return time.perf_counter() - start


def _cpu_seconds(sample: str, environment: dict[str, str]) -> list[float]:
    return json.loads(subprocess.check_output([sys.executable, "-P", _SAMPLES, sample], env=environment))
