"""Houck, Joines, Kay and Wilson: the benefits of partial Lamarckianism."""

from pathlib import Path

from ....common.literature import HOUCK
from ...replication.study import HISTORY, TRANSCRIPTION, Study
from . import appendix, figures, letters, overview, paired, ranks
from .audit import audit
from .claims import CLAIMS, STRESS_CHECKS
from .experiments import experiments
from .notes import CAUSES, DIFFERENCES, FIXED_CHOICES, TERMS, UNEXPLAINED
from .readings import QUESTIONS

STUDY = Study(
    folder=Path(__file__).parent,
    title="Partial Lamarckianism",
    citation=str(HOUCK),
    experiments=experiments,
    sections={
        "Cost and ranks": [
            figures.COST,
            ranks.BY_FITNESS,
            ranks.BY_EVALUATIONS,
            overview.COSTS,
            overview.OPTIMAL_RUNS,
        ],
        "Letter groups": letters.TABLES,
        "Parameters and runs": [appendix.PARAMETERS, *appendix.SUMMARIES],
        "Under other readings": overview.CHANGES,
        "Tables of the stress checks": [
            ranks.COUNTING_ALL,
            overview.COUNTING_ALL,
            letters.COUNTING_ALL,
            ranks.LEFT_OUT,
            paired.PAIRED,
        ],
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
    rounding_levels={"every instance": 1e-6},
    share_curves=figures.share_curves,
    history=HISTORY,
    printed_source=TRANSCRIPTION,
)
