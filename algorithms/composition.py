"""A memetic algorithm made of a global search, a local search and a rule of learning."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from math import inf
from typing import Any, Self

from numpy.random import Generator

from ..common.suggestions import unknown
from ..problems.continuous import ContinuousProblem
from ..problems.continuous.own.cube import Cube
from ..problems.problem import Problem
from .algorithm import SERIES, Algorithm
from .catalogue import ALGORITHMS, get, known_name, name_of
from .continuous.base import ContinuousAlgorithm, Extras
from .continuous.global_search.base import GlobalSearch
from .continuous.learning import (
    ALWAYS,
    COUNTS,
    NEVER,
    NO_SEARCH,
    SELECTIONS,
    UNLIMITED,
    local_share,
    new_learner,
)
from .continuous.local_search.base import LocalSearch
from .continuous.run import Run
from .local_searches import local_search as as_local_search
from .parameters import Configurable, choice, number

GLOBAL_SEARCHES = [
    name
    for name, known in ALGORITHMS.items()
    if isinstance(known, GlobalSearch) and not known.has_local_search
]

_CHANCES = {"always": ALWAYS, "never": NEVER}
_AUTO_PER_DIMENSION = 100
_SHARE = SERIES + "share of local evaluations"


@dataclass(frozen=True)
class Composition(ContinuousAlgorithm):
    """Make one with `memetic`."""

    global_search: GlobalSearch
    local_search: LocalSearch
    select: str = choice(
        "any",
        SELECTIONS[1:],
        "Who may learn: any new point; one that beats the member it competes with; or the best of a generation.",
    )
    frequency: float | str = number(0.0625, 0, 1, "The chance that such a point learns.", words=_CHANCES)
    lamarckian: float | str = number(
        "always",
        0,
        1,
        "The chance that the learned point is written back. Never is Baldwinian.",
        words=_CHANCES,
    )
    evaluations: int | str = number(
        "auto",
        1,
        inf,
        "The most for one call of the local search. Auto is 100 D.",
        words=["auto", "unlimited"],
    )
    effort: float = number(
        0.2, 0, 1, "No local search starts while they have had more than this share of the evaluations."
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        # Names are taken here too, so that a grid or a tuning can vary the parts.
        object.__setattr__(self, "global_search", _as_global_search(self.global_search))
        object.__setattr__(self, "local_search", as_local_search(self.local_search))

    @property
    def parts(self) -> dict[str, Configurable]:
        return {"global_search": self.global_search, "local_search": self.local_search}

    def check(self, problem: Problem, budget: int | None) -> None:
        super().check(problem, budget)
        self.global_search.check(problem, budget)
        assert isinstance(problem, ContinuousProblem)
        self.local_search.check(problem)

    @property
    def takes_constraints(self) -> bool:
        return self.global_search.takes_constraints and self.local_search.takes_constraints

    @property
    def keeps_budget(self) -> bool:
        return self.global_search.keeps_budget

    def as_applied_to(self, problem: Any) -> Self:
        applied = self.global_search.as_applied_to(problem)
        assert isinstance(applied, GlobalSearch)
        return self if applied is self.global_search else replace(self, global_search=applied)

    def warm_up(self, problem: ContinuousProblem) -> None:
        self.global_search.warm_up(problem)
        self.local_search.warm_up()

    def _search_in(self, cube: Cube, run: Run, rng: Generator) -> Extras:
        most = {"auto": _AUTO_PER_DIMENSION * cube.problem.dimension, "unlimited": UNLIMITED}
        with self.local_search.opened(run, cube, rng) as search:
            learner = new_learner(
                run,
                NO_SEARCH if self.frequency == "never" else search,
                select=SELECTIONS.index(self.select),
                frequency=_as_number(self.frequency, _CHANCES),
                lamarckian=_as_number(self.lamarckian, _CHANCES),
                evaluations=min(_as_number(self.evaluations, most), UNLIMITED),
                effort=self.effort,
            )
            counts, traces = self.global_search.explore(run, learner, cube.problem, rng) or Extras()
        return Extras(
            {**counts, **dict(zip(COUNTS, learner.counts.tolist(), strict=True))},
            {**traces, _SHARE: local_share(run, learner)},
        )


def _as_number(setting: Any, words: dict[str, Any]) -> Any:
    return words.get(setting, setting)


def memetic(
    global_search: str | Algorithm, local_search: str | LocalSearch | Callable[..., Any], **rule: Any
) -> Composition:
    """A memetic algorithm: a global search, some of whose new points are improved by a local search.

    The two share one budget, and the result is the best point that either evaluated.

    Args:
        global_search: One of `GLOBAL_SEARCHES`, or such an algorithm from `get`.
        local_search: One of `LOCAL_SEARCHES`, a search from `local_search`, or a function of your own.
        **rule: `select`, `frequency`, `lamarckian`, `evaluations` and `effort`, as `Composition` explains them.
            A dotted name, such as `local_search.iterations`, sets a parameter of a part.

    Examples:
        >>> hybrid = memetic("l-shade", "solis-wets", frequency=0.01, lamarckian=0.5)
        >>> hybrid.with_parameters(**{"local_search.iterations": 20}).local_search
        SolisWets(iterations=20, step=0.2)
    """
    return Composition(_as_global_search(global_search), as_local_search(local_search)).with_parameters(
        **rule
    )


def _as_global_search(given: str | Algorithm) -> GlobalSearch:
    if isinstance(given, str) and known_name(given) not in ALGORITHMS:
        raise ValueError(unknown("global search", given, GLOBAL_SEARCHES))
    algorithm = get(given) if isinstance(given, str) else given
    if not isinstance(algorithm, GlobalSearch) or algorithm.has_local_search:
        name = (isinstance(algorithm, Algorithm) and name_of(algorithm)) or getattr(given, "__name__", "That")
        raise ValueError(
            f"{name} cannot take a local search: it has one already, or is not made for one. The global searches "
            f"are {', '.join(GLOBAL_SEARCHES)}."
        )
    return algorithm
