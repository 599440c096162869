"""An experiment: problems x algorithms x runs. What identifies a run, and where its seed comes from."""

import hashlib
import json
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Self

from ...algorithms import Algorithm
from ...algorithms.catalogue import check_takes_constraints
from ...problems import Problem
from .identity import describe

DEFAULT_SEED = 1
MAX_RUNS = 10_000_000  # in one experiment

Values = Callable[["Experiment"], Sequence[float]]
"""The value of the first run of each cell, NaN if it failed. It raises LookupError if it has none."""


@dataclass(frozen=True, eq=False)
class Cell:
    """One algorithm on one problem. A run is identified by its cell's key and its number."""

    problem: Problem
    label: str
    algorithm: Algorithm
    budget: int | None
    seed: int
    key: str
    shipped: int = 0  # so many of its first runs are reference runs, and are not made
    builds_on: str | None = None  # the key of the cell whose search it repeats

    def seed_of(self, run: int) -> int:
        """The same for every algorithm, which gives them common random numbers."""
        digest = hashlib.sha256(f"{self.seed}/{self.problem.name}/{run}".encode()).digest()
        return int.from_bytes(digest[:8]) >> 1


@dataclass(frozen=True, eq=False)
class Experiment:
    """Every algorithm runs `runs` times on every problem. A budget of None is the problem's or algorithm's own."""

    name: str
    problems: Sequence[Problem]
    algorithms: Mapping[str, Algorithm]
    runs: int
    budget: int | None = None
    seed: int = DEFAULT_SEED

    def __post_init__(self) -> None:
        if not self.problems or not self.algorithms:
            raise ValueError("An experiment needs at least one problem and one algorithm.")
        for name, value, least in (
            ("runs", self.runs, 1),
            ("budget", self.budget, 1),
            ("seed", self.seed, 0),
        ):
            if (name, value) != ("budget", None) and (type(value) is not int or value < least):
                raise ValueError(f"{name} must be a whole number of at least {least}, not {value!r}.")
        if (total := len(self.problems) * len(self.algorithms) * self.runs) > MAX_RUNS:
            raise ValueError(f"{total:,} runs are past the limit of {MAX_RUNS:,} for one experiment.")
        name, count = Counter(problem.name for problem in self.problems).most_common(1)[0]
        if count > 1:
            raise ValueError(f"{count} problems are named {name!r}; each needs a name of its own.")

    @cached_property
    def cells(self) -> list[Cell]:
        general_identities = {label: _identities(algorithm) for label, algorithm in self.algorithms.items()}
        cells = []
        for problem in self.problems:
            budget = self.budget or problem.budget
            setting = json.dumps(
                [describe(problem), None if self.budget == problem.budget else self.budget, self.seed]
            )
            for label, general in self.algorithms.items():
                algorithm = general.as_applied_to(problem)
                own, base = general_identities[label] if algorithm is general else _identities(algorithm)
                key, builds_on = _key(setting + own), base and _key(setting + base)
                cells.append(Cell(problem, label, algorithm, budget, self.seed, key, builds_on=builds_on))
        return cells

    @property
    def adaptive_runs(self) -> int:
        """The most runs that `resolve` may ask for."""
        return 0

    def resolve(self, values_of: Values) -> "Experiment":
        """The experiment with all its cells. Only one that chooses its runs from earlier results needs them."""
        return self

    def check(self) -> None:
        """Refuse an algorithm that does not fit a problem."""
        for cell in self.cells:
            check_takes_constraints(cell.label, cell.algorithm, cell.problem)
            try:
                cell.algorithm.check(cell.problem, cell.budget)
            except ValueError as error:
                raise ValueError(f"{cell.label} cannot run: {error}.") from None

    def prepare(self) -> None:
        """Check, and load the problems' data."""
        self.check()
        for problem in self.problems:
            problem.load()


@dataclass(frozen=True, eq=False, kw_only=True)
class Selection(Experiment):
    """An experiment whose cells are listed, and need not fill a grid."""

    chosen: list[Cell]

    @classmethod
    def of(cls, whole: Experiment, chosen: list[Cell], **others: Any) -> Self:
        protocol = whole.runs, whole.budget, whole.seed
        return cls(whole.name, whole.problems, whole.algorithms, *protocol, chosen=chosen, **others)

    @cached_property
    def cells(self) -> list[Cell]:
        return self.chosen


def _identities(algorithm: Algorithm) -> tuple[str, str | None]:
    """Its own, and that of the algorithm that it builds on."""
    base = algorithm.builds_on
    return json.dumps(describe(algorithm)), None if base is None else json.dumps(describe(base))


def _key(identity: str) -> str:
    return hashlib.sha256(identity.encode()).hexdigest()[:24]
