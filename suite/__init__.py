"""Experiments, the runner and the store; the studies; the command line."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from .benchmarking import benchmark, tune
    from .design import Design
    from .experiment import Experiment
    from .study import load_study, study_names
    from .terminals import read_terminals

__all__ = ["Design", "Experiment", "benchmark", "load_study", "read_terminals", "study_names", "tune"]

_HOMES = {
    "benchmark": "benchmarking",
    "tune": "benchmarking",
    "Design": "design",
    "Experiment": "experiment",
    "load_study": "study",
    "study_names": "study",
    "read_terminals": "terminals",
}


def __getattr__(name: str) -> object:
    """Names are imported on first use, because `memetica --help` passes through here."""
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)
