"""Bereta: the Baldwin effect and Lamarckian evolution on Euclidean Steiner trees."""

from pathlib import Path

from ....common.literature import BERETA
from ...replication.study import HISTORY, TRANSCRIPTION, Study
from . import advantage, equal_tries, figures, optima, tables
from .audit import audit
from .claims import CLAIMS, STRESS_CHECKS
from .experiments import SIZES, experiments
from .notes import CAUSES, DIFFERENCES, FIXED_CHOICES, TERMS, UNEXPLAINED
from .readings import QUESTIONS

STUDY: Study = Study(
    folder=Path(__file__).parent,
    title="Baldwin and Lamarck on Steiner trees",
    citation=str(BERETA),
    experiments=experiments,
    sections={
        "Problem and algorithms": [figures.EXAMPLE_TREE, tables.SETTINGS, figures.RANK_AGAINST_SHARE],
        **{
            f"{size} terminals": [*tables.tables_for(size), figures.critical_difference(size)]
            for size in SIZES
        },
        "OR-Library": [*figures.QUOTIENTS, optima.OR_LIBRARY],
        "What is left of Lamarck’s advantage": [advantage.ADVANTAGE],
        "Beyond the paper: our solver": [
            figures.GAP_AGAINST_TIME,
            optima.GAP_AGAINST_TIME,
            equal_tries.EQUAL_TRIES,
        ],
        "Counting tries (SE2)": tables.COUNTING_TRIES,
        "The greedy heuristics, under a fitted reading": tables.COMPARING_FIRST,
    },
    claims=CLAIMS,
    stress_checks=STRESS_CHECKS,
    audit=audit,
    fixed_choices=FIXED_CHOICES,
    differences=DIFFERENCES,
    causes=CAUSES,
    terms=TERMS,
    exhibits_to_ship={figures.TREE_FILE: lambda: figures.first_tree(STUDY.protocol["random50"])},
    questions=QUESTIONS,
    beyond_the_paper=["solver", "se1-*"],
    random_sets=["*random*"],
    highlights=[advantage.in_words],
    unexplained=UNEXPLAINED,
    rounding_levels={"the Steiner ratio": tables.TIE},
    share_curves=figures.share_curves,
    history=HISTORY,
    printed_source=TRANSCRIPTION,
)
