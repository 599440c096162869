"""The winners of the CEC competitions since 2014, against their official runs and against each other."""

from pathlib import Path

from ...replication.study import HISTORY, Study
from . import contests, official
from .claims import CLAIMS, STRESS_CHECKS
from .experiments import experiments
from .notes import CAUSES, DIFFERENCES, FIXED_CHOICES, TERMS, UNEXPLAINED
from .summaries import TARGET

STUDY = Study(
    folder=Path(__file__).parent,
    title="Today’s suites and winners",
    citation="the official results of L-SHADE, jSO, NL-SHADE-LBC and L-SRTDE in the CEC competitions of 2014 to 2024.",
    experiments=experiments,
    sections={
        "Against the official runs": official.TABLES,
        "Against each other": [contests.SUCCESSION, *contests.SCORES, contests.ECDF],
        "The memetic algorithm on CEC 2017": [contests.STRESS],
        "Mean errors": contests.MEAN_ERRORS,
    },
    claims=CLAIMS,
    stress_checks=STRESS_CHECKS,
    audit=list,
    fixed_choices=FIXED_CHOICES,
    differences=DIFFERENCES,
    causes=CAUSES,
    unexplained=UNEXPLAINED,
    terms=TERMS,
    beyond_the_paper=["textbook-*", "stress-*", "random*", "cec2022-d20"],
    rounding_levels={"every function": TARGET},
    is_paper=False,
    printed_source="The printed numbers summarise the runs that each entry’s authors submitted to its competition. "
    "They were computed from copies of those files, and the runs are their authors’ work.",
    history=HISTORY,
)
