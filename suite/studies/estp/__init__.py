"""Bereta: the Baldwin effect and Lamarckian evolution on Euclidean Steiner trees."""

from pathlib import Path

from ...study import Study
from . import figures, tables
from .audit import audit
from .claims import CLAIMS, STRESS_CHECKS
from .experiments import SIZES, experiments
from .notes import DIFFERENCES, READINGS

STUDY = Study(
    folder=Path(__file__).parent,
    title="Baldwin and Lamarck on Steiner trees",
    citation=(
        "M. Bereta, “Baldwin effect and Lamarckian evolution in a memetic algorithm for Euclidean Steiner "
        "tree problem”."
    ),
    experiments=experiments,
    sections={
        "Problem and algorithms": [figures.EXAMPLE_TREE, tables.SETTINGS, figures.RANK_AGAINST_SHARE],
        **{
            f"{size} terminals": [*tables.tables_for(size), figures.critical_difference(size)]
            for size in SIZES
        },
        "OR-Library": [*figures.QUOTIENTS, tables.OR_LIBRARY],
        "Beyond the paper: our solver": [
            figures.GAP_AGAINST_TIME,
            tables.GAP_AGAINST_TIME,
            tables.EQUAL_TRIES,
        ],
        "Counting tries (SE2)": [spec for size in SIZES for spec in tables.tables_for(size, as_printed=True)],
    },
    claims=CLAIMS,
    stress_checks=STRESS_CHECKS,
    audit=audit,
    readings=READINGS,
    differences=DIFFERENCES,
    share_curves=figures.share_curves,
)
