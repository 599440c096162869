"""The sixteen algorithms of Bereta's Table 1."""

from dataclasses import dataclass, field, replace
from typing import ClassVar

import numpy as np
from numpy.random import Generator

from ...common.kernels.compiled import Indices, Matrix
from ...problems.problem import Problem
from ...problems.steiner import SteinerProblem
from ..algorithm import Outcome, thin_trace
from .correction import CAPS_HIT, FINAL_EPSILON, TRIES, correct
from .evolution import Evolution, evolve
from .improvement import ANY_POINTS, Improvement, improve
from .network import MAX_TERMINALS, Network, build_tree, network_of
from .tree import Found, Pace, SteinerAlgorithm

_LOCAL_SEARCHES = ("none", "correction", "improvement")  # in the order of their codes in `evolution`


@dataclass(frozen=True)
class _PaperAlgorithm(SteinerAlgorithm):
    max_terminals: ClassVar[int] = MAX_TERMINALS

    nn: int = 3
    max_tries: int = 100
    iters_count_tries: bool = False
    """Whether `max_iters` counts every try, as printed, and not only the points accepted."""
    compare_first: bool = field(default=False, kw_only=True)
    """Whether a new point must shorten the tree before the others are corrected, and not only after."""

    def __post_init__(self) -> None:
        if self.nn != ANY_POINTS:
            self._require("nn", 3)
        self._require("max_tries", 1)
        self._require_one_of("iters_count_tries", False, True)
        self._require_one_of("compare_first", False, True)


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
    """The genetic algorithm, alone (`enorm`) or with a local search (`cp*`, `ip*`).

    `prob_change` is the chance that what the search learned is written back: 0 is the Baldwin effect and
    1 is Lamarckian evolution. An evaluation is the scoring of one chromosome.
    """

    local_search: str = "improvement"
    prob_change: float = 1.0
    correct_first: bool = True
    """Whether a chromosome's points are corrected before Procedure 3's first try; the paper is silent."""
    max_iters: int = 1
    epsilon: float = 1e-5
    population: int = 80
    generations: int = 200
    tournament: int = 3
    abits_init_prob: float = 0.8
    prob_cross: float = 0.7
    prob_mut_activation: float = 0.1
    prob_mut_coordinates: float = 0.1
    prob_mut_reset: float = 0.02
    mut_range: float = 0.1
    remember: str = "tree"
    """What is kept of the fittest individual: the `tree` that was scored, or its `chromosome`, as in the paper."""

    def __post_init__(self) -> None:
        super().__post_init__()
        self._require_one_of("local_search", *_LOCAL_SEARCHES)
        self._require_one_of("correct_first", False, True)
        self._require_one_of("remember", "tree", "chromosome")
        self._require("epsilon", 1e-12, 0.1)
        for name in ("max_iters", "population", "generations", "tournament"):
            self._require(name, 1)
        for name in Evolution._fields:
            if "prob" in name or name == "mut_range":
                self._require(name, 0, 1)

    def warm_up(self, problem: Problem | None) -> None:
        SteinerAlgorithm.warm_up(replace(self, generations=1), problem)

    @property
    def builds_on(self) -> "Memetic | None":
        return replace(self, remember="chromosome") if self.remember == "tree" else None

    def run_after(
        self, earlier: Outcome, problem: SteinerProblem, budget: int | None, rng: Generator
    ) -> Outcome:
        return self._outcome(problem, lambda _: earlier.leftover)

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
        return finished(chromosome, len(lengths), trace, tally)._replace(leftover=scored_tree)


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
