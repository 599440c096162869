"""Do the papers' lessons on learning hold for today's global searches, on today's problems?"""

from pathlib import Path

from ...replication.study import Study
from . import advice, tables
from .claims import CLAIMS, STRESS_CHECKS
from .experiments import experiments
from .notes import CAUSES, FIXED_CHOICES, HIGHLIGHTS, TERMS
from .ranks import TARGET

STUDY = Study(
    folder=Path(__file__).parent,
    title="The papers’ lessons on today’s problems",
    citation="five global searches on CEC 2017, each alone and with three local searches at four Lamarckian shares.",
    experiments=experiments,
    sections={
        "The three lessons": [tables.MEAN_RANKS, tables.LESSONS, tables.WORST_CASES],
        "Which hybrids are worth trying": [advice.GAINS, advice.LEADS, advice.LEAGUE, advice.TERMS],
    },
    claims=CLAIMS,
    stress_checks=STRESS_CHECKS,
    fixed_choices=FIXED_CHOICES,
    causes=CAUSES,
    highlights=HIGHLIGHTS,
    terms=TERMS,
    share_curves=advice.share_curves,
    rounding_levels={"every function": TARGET},
    is_paper=False,
    ships_curves=False,
    history="The claims and stress checks, with their rules and effects, were fixed before any full run.",
)
