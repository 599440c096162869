"""This checkout against the first release, which is taken from git's history."""

import io
import json
import os
import subprocess
import sys
import tarfile
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from .harness import Row, speed_up

RELEASE = "57eca59"

_SAMPLES = Path(__file__).with_name("samples.py")
_PAPERS = "estp", "lamarck", "xhc", "rma"
_TARGETS = {
    "estp": ("`estp`: a sample of the paper's own experiments", 1.8),
    "se1": ("`estp`: a sample of stress check SE1, after the paper's experiments", 3),
    "se1-alone": ("… by itself, when it must make its rival's runs too", None),
    "rma": ("`rma`: a sample of its runs at D = 50 and 100", 1.45),  # as measured; the manual says why
}


def measure() -> Iterator[Row]:
    archive = subprocess.run(["git", "archive", RELEASE], capture_output=True, check=False)
    if archive.returncode:
        print(f"\nSkipped: commit {RELEASE} is not in this checkout's history.")
        return
    with tempfile.TemporaryDirectory() as folder:
        with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
            files.extractall(Path(folder, "memetica"), filter="data")
        versions = dict(os.environ), os.environ | {"PYTHONPATH": folder}
        for what, command in (("list", ["list"]), ("tables", ["tables", *_PAPERS])):
            times = [[_clock_seconds(command, version) for version in versions] for _ in range(5)]
            yield speed_up(f"`memetica {what}`, on the clock", *np.min(times, axis=0), 2.5)
        for sample, (what, target) in _TARGETS.items():
            times = [[_cpu_seconds(sample, version) for version in versions] for _ in range(3)]
            yield speed_up(what, *np.min(times, axis=0).sum(axis=1), target)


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
