"""Lacroix, Molina and Herrera: a region-based memetic algorithm with local search chains."""

from pathlib import Path

from ....common.literature import LACROIX
from ...replication.study import HISTORY, TRANSCRIPTION, Study
from . import errors, figures, settings, significance
from .audit import audit
from .claims import CLAIMS, STRESS_CHECKS
from .experiments import experiments
from .notes import CAUSES, DIFFERENCES, FIXED_CHOICES, TERMS, UNEXPLAINED
from .readings import QUESTIONS

STUDY = Study(
    folder=Path(__file__).parent,
    title="Region-based memetic algorithm",
    citation=str(LACROIX),
    experiments=experiments,
    sections={
        "The suites": settings.SUITES,
        "Fixed regions": [
            figures.MEAN_RANKS,
            significance.IMAN_DAVENPORT,
            significance.HOLM,
            figures.STATIC_DIVERSITY,
        ],
        "Dynamic regions": [
            significance.DYNAMIC_REGIONS,
            significance.AGAINST_MA,
            figures.DYNAMIC_DIVERSITY,
            figures.MEAN_DIVERSITY,
        ],
        "Tuning": [settings.TUNED, significance.TUNED_AGAINST_DEFAULT],
        "Other algorithms": [significance.ON_CEC, significance.ON_SOCO, figures.ECDF, figures.CONVERGENCE],
        "Mean errors": [*errors.APPENDIX_A, *errors.APPENDIX_B, errors.APPENDIX_C],
        "Under other readings": [*significance.REREAD, errors.SINGLE_RUN_ON_SOCO, *errors.CHANGES],
        "Fairer rivals (SR1, SR2)": significance.STRESSED,
    },
    claims=CLAIMS,
    stress_checks=STRESS_CHECKS,
    audit=audit,
    fixed_choices=FIXED_CHOICES,
    differences=DIFFERENCES,
    causes=CAUSES,
    terms=TERMS,
    questions=QUESTIONS,
    beyond_the_paper=["sr1-*"],
    unexplained=UNEXPLAINED,
    rounding_levels=errors.ROUNDING_LEVELS,
    history=HISTORY,
    printed_source=TRANSCRIPTION,
)
