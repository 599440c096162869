"""How the paper was read, and where our results part from it."""

from collections.abc import Iterator
from functools import partial

from ....analysis.words import listing
from ...replication.causes import Cause
from ...replication.evidence import Evidence
from ...replication.study import Difference, Miss
from .claims import mean_ranks

TERMS = {
    "Terminal, Steiner point": "The task is the shortest network that joins given points, the terminals. It may add "
    "junctions, the Steiner points. A chromosome is a list of those.",
    "Ratio": "A tree’s length over that of the minimum spanning tree of the terminals alone. Lower is better.",
    "Correction, improvement": "The two local searches. Correction moves the junctions to their best places and drops "
    "the useless ones. Improvement also tries new junctions.",
    "Baldwin, Lamarck": "Scoring a chromosome by the result of its local search without changing it, and writing that "
    "result back into it.",
    "ip0.0 to ip1.0, cp0.0 to cp1.0": "The genetic algorithm with improvement (ip) or correction (cp). The number is "
    "prob_change, the chance of writing back: 0.0 is pure Baldwin and 1.0 pure Lamarck.",
    "enorm": "The genetic algorithm with no local search.",
    "nn1, nn3, nn5": "Greedy heuristics: improvement alone, from the minimum spanning tree. A new junction "
    "joins points among the 3 or 5 nearest, or for nn1 any points.",
    "OR-Library, estein10": "A public collection of test problems, and its set of 15 with 10 terminals each.",
}

FIXED_CHOICES = [
    "The author’s random problems are not published. Ours are drawn from the master seed, so ranks can agree "
    "only statistically.",
    "A chromosome’s points are corrected before Procedure 3’s first try; the paper does not say. This was "
    "chosen on master seed 2, by the mean rank correlation with Tables 2, 5 and 8, and the two readings "
    "were close.",
    "Procedure 4 settles the points on a fixed topology before it rebuilds the tree, and Procedure 2 gives "
    "up on a point that joins a corrected tree with a degree other than 3. The benchmark compares both "
    "with the literal form.",
    "A point’s violation is the largest of its three angles’ distances from 120°, in radians. A terminal "
    "may have three edges; the paper says two.",
    "Crossover makes one child for each slot, with one cut between genes. Mutation does not "
    "clip to the bounding box.",
    "The best solution is corrected before it is reported, for enorm too. If it is then longer than the "
    "minimum spanning tree, that tree is reported.",
    "Mean ratios within 1e-9 are tied. A run finds the best known tree if it is within 1e-7 of the best of "
    "any algorithm.",
]

CAUSES = [
    Cause(
        "E3",
        "known",
        "The lead is real, but the paper’s test is corrected for all 120 pairs and misses it. It is smaller than "
        "printed because of a reading: if max_iters counts accepted points, the greedy heuristic nn5 goes on until it "
        "stalls. If it counts tries, as Procedure 3 is printed, nn5 stops early and that test passes too.",
    ),
    Cause(
        "E8",
        "known",
        "The true statement is “about 1%”. On the hardest problems of these sets few runs come within 1%, so whether "
        "the best of ten does is chance.",
    ),
]

UNEXPLAINED = [
    Miss(
        "The greedy heuristic nn5 ranks better here than in the paper (Tables 2, 5 and 8), and worse if tries are "
        "counted. Judging each new junction before the tree is corrected gives the printed ranks, but that is a fit: "
        "the paper gives the other order.",
        "never resetting the count of failed tries, and accepting gains that are only rounding.",
    )
]


def _ranks(size: int, names: list[str], evidence: Evidence) -> Iterator[str]:
    ours, theirs = (
        listing([f"{ranks[name]:.1f}" for name in names])
        for ranks in evidence.ours_and_printed(partial(mean_ranks, size=size))
    )
    yield f"At {size} terminals {listing(names)} rank {ours}; the paper has {theirs}."


def _optimum(evidence: Evidence) -> Iterator[str]:
    yield (
        f"On OR-Library the best run is at worst {evidence.table('orlib')['best_max'].max() - 1:.3%} above the "
        "optimum; the paper says at most 1%. We compare with that sentence, and not with its Figures 8 and 9, "
        "which we do not have."
    )


DIFFERENCES: list[Difference] = [
    partial(_ranks, 10, ["ip0.0", "ip1.0"]),
    partial(_ranks, 50, ["ip0.0", "nn5"]),
    _optimum,
]
