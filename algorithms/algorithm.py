"""What the runner needs of any algorithm, and what a run gives back."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, TypeVar

import numpy as np
from numpy.random import Generator

from ..common.kernels.compiled import Matrix, Vector
from ..common.old_names import formerly
from .parameters import Configurable, Parameter
from .traces import WINDOWS_PER_DECADE as WINDOWS_PER_DECADE
from .traces import thin_improvements as thin_improvements
from .traces import thin_trace as thin_trace

Settings = TypeVar("Settings")

SERIES, SERIES_WINDOWS = "series ", 100
"""A trace whose name begins so is plotted in a user's report. It keeps a value in each of so many equal windows."""


@formerly(points_checksum="course", for_follower="leftover")
@dataclass(frozen=True)
class Outcome:
    """`value` is the papers' measure: the Steiner ratio, or the final error. Lower is better."""

    value: float
    evaluations: int
    counts: Mapping[str, float] = field(default_factory=dict)
    traces: Mapping[str, Matrix] = field(default_factory=dict)  # rows of (evaluations, value)
    best_x: Vector | None = field(
        default=None, compare=False
    )  # of a Steiner tree: x and y of each Steiner point
    points_checksum: int | None = None  # of the points that a user's optimiser asked for
    for_follower: Any = field(default=None, compare=False, repr=False)  # for `run_after`; it is not stored
    violation: float | None = (
        None  # the mean violation of `best_x`, if the problem has constraints or integers
    )


def no_result(evaluations: int) -> RuntimeError:
    return RuntimeError(f"none of its {evaluations:,} evaluations gave a finite value inside the bounds")


@dataclass(frozen=True)
class Algorithm(Configurable):
    """An algorithm is identified by its class, its fields and its revision."""

    def run(self, problem: Any, budget: int | None, rng: Generator) -> Outcome:
        """One run. It must depend on its arguments and on this algorithm's fields alone."""
        raise NotImplementedError

    @property
    def builds_on(self) -> "Algorithm | None":
        """Another algorithm whose search, from the same seed, this one repeats. The runner makes it only once."""
        return None

    def run_after(self, earlier: Outcome, problem: Any, budget: int | None, rng: Generator) -> Outcome:
        """What `run` would give, from what `builds_on` gave for the same arguments."""
        return self.run(problem, budget, rng)

    def check(self, problem: Any, budget: int | None) -> None:
        """Raise ValueError if this algorithm cannot take on `problem` with that budget."""

    @property
    def takes_constraints(self) -> bool:
        """True for a search that only compares values, which the feasibility rules then order."""
        return False

    @property
    def keeps_budget(self) -> bool:
        """False only for settings that copy a paper's looser way of counting."""
        return True

    def as_applied_to(self, problem: Any) -> "Algorithm":
        """This algorithm, with any setting that cannot act on `problem` at its default. Such runs are shared."""
        return self

    def warm_up(self, problem: Any) -> None:
        """Compile or load the kernels, so that no run's clock includes that."""

    def _pack(self, kind: type[Settings], **others: object) -> Settings:
        """This algorithm's fields as the named tuple that its kernel takes, each of its declared type."""
        values = {**vars(self), **others}
        return kind(**{name: declared(values[name]) for name, declared in kind.__annotations__.items()})

    def _require(self, parameter: str, low: float, high: float = np.inf) -> None:
        """For a range that depends on other parameters."""
        is_whole = self.__dataclass_fields__[parameter].type in (int, int | None)
        Parameter("", low, high, is_whole=is_whole).checked(parameter, getattr(self, parameter))

    def _require_one_of(self, parameter: str, *choices: object) -> None:
        Parameter("", choices=choices).checked(parameter, getattr(self, parameter))
