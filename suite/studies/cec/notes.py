"""What the page says in words."""

from collections.abc import Iterator

import pandas as pd

from ....analysis.words import listing
from ...replication.agreement import PRINTED
from ...replication.causes import Cause
from ...replication.evidence import Evidence
from ...replication.study import Miss
from .experiments import JSO, L_SHADE, L_SRTDE
from .official import DOUBTFUL, ENTRIES, with_official

TERMS = {
    "CEC": "The IEEE Congress on Evolutionary Computation, which holds a yearly competition of optimisers.",
    "D": "The dimension: the number of variables.",
    "Error": "The least value that a run found, less the function’s minimum. Up to 1e-8 it counts as 0.",
    "Official runs": "The final errors that an entry’s authors submitted to its competition.",
    "L-SHADE, jSO, NL-SHADE-LBC, L-SRTDE": "Four kinds of adaptive differential evolution. L-SHADE won in 2014, jSO "
    "came second in 2017, NL-SHADE-LBC came second in 2022, and L-SRTDE won in 2024, on the functions of 2017.",
    "DE, PSO, CMA-ES": "Textbook differential evolution, particle swarm optimisation, and the evolution strategy with "
    "covariance matrix adaptation, here active and with BIPOP restarts.",
    "RMA, MA": "The region-based memetic algorithm of the study rma, and its parent, MA-LSCh-CMA.",
}

FIXED_CHOICES = [
    "Each winner follows its authors’ program where that departs from its paper, since the program made the official "
    "results. So L-SHADE has the slip of version 1.0.0, which puts the winning trial in the archive.",
    "NL-SHADE-LBC weights ranks as its paper does, and not as its published program: only that gives the official "
    "evaluations to the target. This was chosen on two of the twelve functions.",
    "The runs have our own seeds. CEC 2022 lists seeds but no generator, so they would repeat nobody’s runs.",
    "The signed-rank tests compare mean errors: of 51 runs for the winners, and of 25 for the stress checks’ others.",
]


def _unmatched(evidence: Evidence) -> Iterator[str]:
    for entry in ENTRIES.values():
        both = with_official(evidence.table(entry.table), evidence.study.to_compare(entry.table))
        apart = both["function"].isin(DOUBTFUL) & (entry.algorithm == L_SRTDE)
        if missed := [_medians(row) for _, row in both[~both["matches"] & ~apart].iterrows()]:
            yield f"{entry.algorithm}’s median is outside the official range on {listing(missed, 60)}."


def _doubtful(evidence: Evidence) -> Iterator[str]:
    table = ENTRIES[L_SRTDE].table
    both = with_official(evidence.table(table), evidence.study.to_compare(table))
    shown = [_medians(row) for _, row in both[both["function"].isin(DOUBTFUL)].iterrows()]
    yield (
        f"Three functions are left out of C3, because L-SRTDE’s published program does not give its official results "
        f"on them. The medians are: {listing(shown)}."
    )


def _medians(row: pd.Series) -> str:
    return (
        f"{row['function']} at D = {row['dimension']} ({row['median']:g} against {row['median' + PRINTED]})"
    )


DIFFERENCES = [_unmatched, _doubtful]
CAUSES = [
    Cause(
        "C3",
        "known",
        "Our median is in the official range on 25 of these 26 functions, but on several it is too near an end of that "
        "range to be sure. With the three functions that are left out, it is in range on 26 of 29, just under the "
        "rule’s 90%.",
    ),
    Cause(
        "C5",
        "likely",
        "jSO has the lower mean error on more functions at each dimension, but by too little for this test. Our jSO is "
        "not the cause: with its official means in place of ours, the test finds no difference at D = 10 or 30 either. "
        "L-SHADE did not enter in 2017, so its runs there have no official ones to be checked against.",
        parts=[f"{JSO} against {L_SHADE}, D = {d}" for d in (10, 30, 50)],
    ),
    Cause(
        "C5",
        "likely",
        "L-SRTDE won at D = 30, and its lead grows with the dimension. At D = 10, its authors’ own runs cannot be told "
        "from jSO’s official ones either.",
        parts=[f"{L_SRTDE} against {JSO}, D = 10"],
    ),
]
UNEXPLAINED = [
    Miss(
        "L-SRTDE’s median on F19 at D = 30 is above the official range.",
        "the function, which gives its organisers’ values. It shuffles its coordinates, as do the three on which the "
        "authors’ own program misses their official results; we did not run that program on it.",
    )
]
