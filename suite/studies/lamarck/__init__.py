"""Houck, Joines, Kay and Wilson: the benefits of partial Lamarckianism."""

from pathlib import Path

from ...study import Study
from . import figures, tables
from .audit import audit
from .claims import CLAIMS, STRESS_CHECKS
from .experiments import experiments
from .notes import DIFFERENCES, READINGS

STUDY = Study(
    folder=Path(__file__).parent,
    title="Partial Lamarckianism",
    citation=(
        "C. R. Houck, J. A. Joines, M. G. Kay and J. R. Wilson, “Empirical investigation of the benefits of "
        "partial Lamarckianism”, Evolutionary Computation 5(1), 1997."
    ),
    experiments=experiments,
    sections={
        "Cost and ranks": [figures.COST, *tables.RANKS],
        "Letter groups": tables.LETTERS,
        "Parameters and runs": [tables.PARAMETERS, *tables.SUMMARIES],
        "Fairer counts (SL1, SL2)": tables.STRESSED,
    },
    claims=CLAIMS,
    stress_checks=STRESS_CHECKS,
    audit=audit,
    readings=READINGS,
    differences=DIFFERENCES,
    share_curves=figures.share_curves,
)
