"""Experiments, the runner and the store; the studies; the command line."""

from importlib import import_module
from typing import TYPE_CHECKING

from ..common import old_names

if TYPE_CHECKING:
    from .engine.experiment import Experiment
    from .own.benchmarking import benchmark, tune
    from .own.terminals import read_terminals
    from .replication.design import Design
    from .replication.study import load_study, study_names

__all__ = ["Design", "Experiment", "benchmark", "load_study", "read_terminals", "study_names", "tune"]

_HOMES = {
    "benchmark": "own.benchmarking",
    "tune": "own.benchmarking",
    "Design": "replication.design",
    "Experiment": "engine.experiment",
    "load_study": "replication.study",
    "study_names": "replication.study",
    "read_terminals": "own.terminals",
}


def __getattr__(name: str) -> object:
    """Names are imported on first use, because `memetica --help` passes through here."""
    if name not in _HOMES:
        return old_names.old_module(__name__, name)
    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)


old_names.keep_in(__name__)
