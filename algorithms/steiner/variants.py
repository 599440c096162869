"""The sixteen algorithms of Bereta's Table 1."""

from dataclasses import dataclass, replace
from math import inf
from typing import ClassVar

import numpy as np
from numpy.random import Generator

from ...common.kernels.compiled import Indices, Matrix
from ...problems.problem import Problem
from ...problems.steiner import SteinerProblem
from ..algorithm import Outcome, thin_trace
from ..parameters import choice, flag, number
from .correction import CAPS_HIT, FINAL_EPSILON, TRIES, correct
from .evolution import Evolution, evolve
from .improvement import ANY_POINTS, Improvement, improve
from .network import MAX_TERMINALS, Network, build_tree, network_of
from .tree import Found, Pace, SteinerAlgorithm

_LOCAL_SEARCHES = ("none", "correction", "improvement")  # in the order of their codes in `evolution`


@dataclass(frozen=True)
class _PaperAlgorithm(SteinerAlgorithm):
    max_terminals: ClassVar[int] = MAX_TERMINALS

    nn: int = number(
        3, ANY_POINTS, inf, "A new junction joins three of so many nearest points. With −1, any three."
    )
    max_tries: int = number(
        100, 1, inf, "The search for a new junction gives up after so many failures in a row."
    )
    iters_count_tries: bool = flag(
        False, "Whether the limit on new junctions counts every try, as printed, or only those kept."
    )
    compare_first: bool = flag(
        False,
        "Whether a new junction must shorten the tree even before the others are corrected.",
        kw_only=True,
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.nn != ANY_POINTS:
            self._require("nn", 3)


@dataclass(frozen=True)
class Greedy(_PaperAlgorithm):
    """Procedure 3 alone, from no Steiner points: `nn3`, `nn5` and `nn1`. An evaluation is a try."""

    def settings(self, terminals: int) -> Improvement:
        return self._pack(
            Improvement, max_iters=3 * (terminals - 2), epsilon=FINAL_EPSILON, correct_first=True
        )

    def _search(self, terminals: Matrix, rng: Generator, pace: Pace) -> Found:
        z, tally = network_of(terminals), np.zeros(2, dtype=np.int64)
        build_tree(z)
        mst_length = z.length[0]
        length = improve(z, network_of(terminals), self.settings(len(terminals)), tally, rng)
        evaluations = 1 + int(tally[TRIES])
        return finished(z, evaluations, np.array([[1, 1], [evaluations, length / mst_length]]), tally)


@dataclass(frozen=True)
class Memetic(_PaperAlgorithm):
    """The GA, alone (`enorm`) or with a local search (`cp*`, `ip*`). An evaluation scores a chromosome."""

    local_search: str = choice(
        "improvement",
        ["correction", "none"],
        "Improvement adds junctions. Correction moves or removes those that a tree has.",
    )
    prob_change: float = number(
        1.0, 0, 1, "The chance of writing back what was learned: 0 is Baldwinian, 1 Lamarckian."
    )
    correct_first: bool = flag(True, "Whether improvement begins with a correction. The paper is silent.")
    max_iters: int = number(1, 1, inf, "The most junctions that one improvement adds.")
    epsilon: float = number(1e-5, 1e-12, 0.1, "Correction ends when the angles are so near 120°, in radians.")
    population: int = number(80, 1, inf, "The number of individuals.")
    generations: int = number(200, 1, inf, "The number of generations.")
    tournament: int = number(3, 1, inf, "A parent is the best of so many random individuals.")
    abits_init_prob: float = number(0.8, 0, 1, "The chance that a gene’s junction is active at the start.")
    prob_cross: float = number(0.7, 0, 1, "The chance of a one-point crossover.")
    prob_mut_activation: float = number(
        0.1, 0, 1, "The chance that mutation switches a gene’s junction on or off."
    )
    prob_mut_coordinates: float = number(0.1, 0, 1, "The chance that mutation moves it a little.")
    prob_mut_reset: float = number(0.02, 0, 1, "The chance that mutation moves it anywhere.")
    mut_range: float = number(
        0.1, 0, 1, "The longest of those little moves, as a share of the points’ bounding box."
    )
    remember: str = choice(
        "tree",
        ["chromosome"],
        "The result is the best tree that was scored; or, as in the paper, its genes’.",
    )

    def warm_up(self, problem: Problem | None) -> None:
        SteinerAlgorithm.warm_up(replace(self, generations=1), problem)

    @property
    def builds_on(self) -> "Memetic | None":
        return replace(self, remember="chromosome") if self.remember == "tree" else None

    def run_after(
        self, earlier: Outcome, problem: SteinerProblem, budget: int | None, rng: Generator
    ) -> Outcome:
        return self._outcome(problem, lambda _: earlier.for_follower)

    def _search(self, terminals: Matrix, rng: Generator, pace: Pace) -> Found:
        ga = self._pack(Evolution, local_search=_LOCAL_SEARCHES.index(self.local_search))
        chromosome, tree, z, trial = (network_of(terminals) for _ in range(4))
        build_tree(z)
        mst_length, tally = z.length[0], np.zeros(2, dtype=np.int64)
        lengths = evolve(chromosome, tree, z, trial, ga, self._pack(Improvement), tally, rng)
        trace = thin_trace(lengths / mst_length)
        scored_tree = finished(tree, len(lengths), trace, tally.copy())
        if self.remember == "tree":
            return scored_tree
        return finished(chromosome, len(lengths), trace, tally)._replace(for_follower=scored_tree)


def finished(z: Network, evaluations: int, trace: Matrix, tally: Indices) -> Found:
    """The points of `z` after their last correction, and what they cost."""
    build_tree(z)
    correct(z, FINAL_EPSILON, tally)
    points, edges = np.column_stack([z.x, z.y])[z.terminals : z.size[0]], _edges(z)
    z.size[0] = z.terminals
    build_tree(z)
    counts = {"tries": int(tally[TRIES]), "caps_hit": int(tally[CAPS_HIT])}
    return Found(points, edges, _edges(z), evaluations, counts, trace)


def _edges(z: Network) -> Indices:
    return z.edges[: z.size[0] - 1].astype(np.int64)


SHARES = (0.0, 0.2, 0.4, 0.6, 0.8, 1.0)

VARIANTS: dict[str, Memetic | Greedy] = {
    **{f"cp{share}": Memetic(local_search="correction", prob_change=share) for share in SHARES},
    **{f"ip{share}": Memetic(local_search="improvement", prob_change=share) for share in SHARES},
    "enorm": Memetic(local_search="none"),
    "nn3": Greedy(nn=3),
    "nn5": Greedy(nn=5),
    "nn1": Greedy(nn=ANY_POINTS),
}
