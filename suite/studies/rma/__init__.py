"""Lacroix, Molina and Herrera: a region-based memetic algorithm with local search chains."""

from pathlib import Path

from ...study import Study
from . import errors, figures, tables
from .audit import audit
from .claims import CLAIMS, STRESS_CHECKS
from .experiments import experiments
from .notes import DIFFERENCES, READINGS

STUDY = Study(
    folder=Path(__file__).parent,
    title="Region-based memetic algorithm",
    citation=(
        "B. Lacroix, D. Molina and F. Herrera, “Region based memetic algorithm for real-parameter "
        "optimisation”, Information Sciences, 2014."
    ),
    experiments=experiments,
    sections={
        "The suites": tables.SUITES,
        "Fixed regions": [figures.MEAN_RANKS, tables.IMAN_DAVENPORT, tables.HOLM, figures.STATIC_DIVERSITY],
        "Dynamic regions": [
            tables.DYNAMIC_REGIONS,
            tables.AGAINST_MA,
            figures.DYNAMIC_DIVERSITY,
            tables.DIVERSITY,
        ],
        "Tuning": [tables.TUNED, tables.TUNED_AGAINST_DEFAULT],
        "Other algorithms": [tables.ON_CEC, tables.ON_SOCO, figures.ECDF, figures.CONVERGENCE],
        "Mean errors": [*errors.APPENDIX_A, *errors.APPENDIX_B, errors.APPENDIX_C],
        "Fairer rivals (SR1, SR2)": tables.STRESSED,
    },
    claims=CLAIMS,
    stress_checks=STRESS_CHECKS,
    audit=audit,
    readings=READINGS,
    differences=DIFFERENCES,
)
