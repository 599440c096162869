"""Experiments, the runner and the store; the studies; the command line."""

from importlib import import_module
from typing import TYPE_CHECKING

from ..common import old_names

if TYPE_CHECKING:
    from .engine.experiment import Experiment
    from .own.benchmarking import benchmark, grid, tune
    from .own.designs import check_design
    from .own.probing import probe
    from .own.terminals import read_terminals
    from .replication.claims import Claim, Finding
    from .replication.design import Design
    from .replication.effects import Effect, Margin, by_run
    from .replication.measures import Difference, Ratio, SignedRanks, Tally
    from .replication.reproducing import reproduce
    from .replication.study import FigureSpec, Study, TableSpec, load_study, study_names

__all__ = [
    "Claim",
    "Design",
    "Difference",
    "Effect",
    "Experiment",
    "FigureSpec",
    "Finding",
    "Margin",
    "Ratio",
    "SignedRanks",
    "Study",
    "TableSpec",
    "Tally",
    "benchmark",
    "by_run",
    "check_design",
    "grid",
    "load_study",
    "probe",
    "read_terminals",
    "reproduce",
    "study_names",
    "tune",
]

_HOMES = {
    "Claim": "replication.claims",
    "Finding": "replication.claims",
    "Effect": "replication.effects",
    "Margin": "replication.effects",
    "by_run": "replication.effects",
    "Difference": "replication.measures",
    "Ratio": "replication.measures",
    "SignedRanks": "replication.measures",
    "Tally": "replication.measures",
    "Study": "replication.study",
    "TableSpec": "replication.study",
    "FigureSpec": "replication.study",
    "reproduce": "replication.reproducing",
    "benchmark": "own.benchmarking",
    "grid": "own.benchmarking",
    "tune": "own.benchmarking",
    "Design": "replication.design",
    "Experiment": "engine.experiment",
    "load_study": "replication.study",
    "study_names": "replication.study",
    "check_design": "own.designs",
    "probe": "own.probing",
    "read_terminals": "own.terminals",
}


def __getattr__(name: str) -> object:
    """Names are imported on first use, because `memetica --help` passes through here."""
    if name not in _HOMES:
        return old_names.old_module(__name__, name)
    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)


old_names.keep_in(__name__)
