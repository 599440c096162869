"""Lozano, Herrera, Krasnogor and Molina: a real-coded memetic algorithm with crossover hill-climbing."""

from pathlib import Path

from ....common.literature import LOZANO
from ...replication.study import HISTORY, TRANSCRIPTION, Study
from . import figures, tables
from .audit import audit
from .claims import CLAIMS, STRESS_CHECKS
from .experiments import ROUNDING_LEVELS, experiments
from .notes import CAUSES, DIFFERENCES, FIXED_CHOICES, TERMS, UNEXPLAINED
from .readings import QUESTIONS

STUDY = Study(
    folder=Path(__file__).parent,
    title="Crossover hill-climbing",
    citation=str(LOZANO),
    experiments=experiments,
    sections={
        "The algorithm’s parts": [tables.ITERATIONS, tables.ABLATIONS, tables.CLIMBING],
        "The share of local search": [figures.LOCAL_SHARE, tables.LOCAL_SHARE, tables.SHARES],
        "Other algorithms": [tables.RIVALS, figures.CONVERGENCE, *tables.CHANGES],
        "Skewed starts": [tables.START_RANGES, tables.STARTS, tables.FROZEN_STARTS],
        "Rank tests (SX1)": tables.BY_RANKS,
    },
    claims=CLAIMS,
    stress_checks=STRESS_CHECKS,
    audit=audit,
    fixed_choices=FIXED_CHOICES,
    differences=DIFFERENCES,
    causes=CAUSES,
    terms=TERMS,
    questions=QUESTIONS,
    unexplained=UNEXPLAINED,
    rounding_levels=ROUNDING_LEVELS,
    history=HISTORY,
    printed_source=TRANSCRIPTION,
)
