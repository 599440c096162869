"""Tuning an algorithm's parameters by iterated racing, as an experiment that chooses its own runs."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ....algorithms import Algorithm
from ..experiment import MAX_RUNS, Cell, Experiment, Selection, Values
from .racing import Setting, iterated_race, least_runs
from .spaces import Range, Space, space_of

__all__ = ["Range", "Tuned", "Tuning", "space_of"]


@dataclass(frozen=True, eq=False, kw_only=True)
class Tuned(Selection):
    """The runs that a tuning made, and the settings that survived, the best first."""

    elites: Sequence[Setting]


@dataclass(frozen=True, eq=False, kw_only=True)
class Tuning(Experiment):
    """Races settings of the one algorithm over the problems, in at most `max_runs` runs.

    Every choice follows from the seed and from the results so far. So a tuning resumes, and can be replayed
    from stored runs. A run's cost is its value, floored at its problem's target; a failed run ranks last.
    """

    space: Mapping[str, Space]
    max_runs: int
    runs: int = 1

    def __post_init__(self) -> None:
        super().__post_init__()
        if not self.space:
            raise ValueError("A tuning needs the range of at least one parameter.")
        if type(self.max_runs) is not int or self.max_runs < least_runs(len(self.space)):
            raise ValueError(
                f"runs must be at least {least_runs(len(self.space))} to race {', '.join(self.space)}, not "
                f"{self.max_runs!r}."
            )
        if self.max_runs > MAX_RUNS:
            raise ValueError(f"{self.max_runs:,} runs are past the limit of {MAX_RUNS:,} for one tuning.")
        for name, span in self.space.items():
            for value in span.extremes:
                self._algorithm.with_parameters(**{name: value})

    @cached_property
    def cells(self) -> list[Cell]:
        return []

    @property
    def adaptive_runs(self) -> int:
        return self.max_runs

    def check(self) -> None:
        Experiment(self.name, self.problems, self.algorithms, 1, self.budget).check()

    def resolve(self, values_of: Values) -> Tuned:
        rng, cells = np.random.default_rng(self.seed), {}

        def costs(settings: Sequence[Setting], instance: int) -> list[float]:
            problem = self.problems[instance]
            labels = [" ".join(f"{k}={v}" for k, v in s.items()) for s in settings]
            candidates = {
                label: self._algorithm.with_parameters(**s) for label, s in zip(labels, settings, strict=True)
            }
            step = Experiment(self.name, [problem], candidates, 1, self.budget, int(rng.integers(2**62)))
            values = dict(zip(candidates, values_of(step), strict=True))
            cells.update({cell.key: cell for cell in step.cells})
            floor = getattr(problem, "target", -math.inf)
            return [math.inf if math.isnan(values[label]) else max(values[label], floor) for label in labels]

        elites = iterated_race(self.space, len(self.problems), self.max_runs, costs, rng)
        if not all(isinstance(span, Range) for span in self.space.values()):  # few choices make many twins
            elites = [elite for place, elite in enumerate(elites) if elite not in elites[:place]]
        return Tuned.of(self, list(cells.values()), elites=elites)

    @property
    def _algorithm(self) -> Algorithm:
        [algorithm] = self.algorithms.values()
        return algorithm
