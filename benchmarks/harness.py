"""What every group of benchmarks shares: a row of the report, and fair timing."""

import os
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

# A process inherits its parent's peak memory, so a small process in between starts the command.
_LAUNCHER = """
import resource, subprocess, sys, time
start = time.perf_counter()
subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL, check=True)
usage = resource.getrusage(resource.RUSAGE_CHILDREN)
print(usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024, time.perf_counter() - start)
"""


@dataclass(frozen=True)
class Row:
    what: str
    value: float
    unit: str = "×"
    at_least: float | None = None
    at_most: float | None = None
    detail: str = ""

    @property
    def met(self) -> bool:
        return (self.at_least is None or self.value >= self.at_least) and (
            self.at_most is None or self.value <= self.at_most
        )

    def __str__(self) -> str:
        bounds = {"≥": self.at_least, "≤": self.at_most}
        target = ", ".join(f"{sign} {bound:g}" for sign, bound in bounds.items() if bound is not None)
        measured = f"{self.value:,.0f}" if self.value >= 100 else f"{self.value:.3g}"
        return (
            f"| {self.what} | {measured} {self.unit} | {target}{' MISSED' * (not self.met)} | {self.detail} |"
        )


class Usage(NamedTuple):
    cpu_seconds: float
    megabytes: float
    clock_seconds: float


def cpu_seconds(*contenders: Callable[[], object], rounds: int = 5) -> list[float]:
    """The least CPU time of each contender. They take turns, so that a noisy machine hurts all alike."""
    best = [float("inf")] * len(contenders)
    for _ in range(rounds):
        for i, contender in enumerate(contenders):
            start = time.process_time()
            contender()
            best[i] = min(best[i], time.process_time() - start)
    return best


def usage_of(command: Sequence[str | os.PathLike[str]]) -> Usage:
    """What a whole process costs, with the children that it waited for."""
    return Usage(*map(float, subprocess.check_output([sys.executable, "-c", _LAUNCHER, *command]).split()))


def speed_up(what: str, ours: float, theirs: float, at_least: float | None, per: str = "") -> Row:
    """A row for two times in seconds."""
    return Row(
        what, theirs / ours, at_least=at_least, detail=f"{duration(ours)} against {duration(theirs)}{per}"
    )


def duration(seconds: float) -> str:
    scale, unit = next(
        ((s, u) for s, u in ((1, "s"), (1e-3, "ms"), (1e-6, "µs")) if seconds >= s), (1e-9, "ns")
    )
    return f"{seconds / scale:.3g} {unit}"
