"""The built-in constrained problems, each with its optimum and its suite's protocol."""

import csv
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import ClassVar, NamedTuple, Self

import numpy as np

from .....common.kernels.compiled import Matrix, Vector
from .....common.suggestions import unknown
from ...by_address import Objective
from ...constrained.formulas import address_of_formulas, apply_to_rows
from ...constrained.ledger import Ledger, Protocol, judge
from ...constrained.problem import ConstrainedProblem, Outputs
from ...constrained.variables import Variable
from ...problem import Definition
from . import cec2006, engineering
from .model import Model


class Optimum(NamedTuple):
    """`status` is "proven", "best known", or for g20 and g22 what is wrong with the official one."""

    status: str
    value: float
    design: tuple[float, ...]


@dataclass(frozen=True)
class PublishedProblem(ConstrainedProblem):
    suite: ClassVar[str]
    models: ClassVar[dict[str, Model]]
    goal: ClassVar[str]  # that of its `protocol`, in words

    variant: str

    @classmethod
    def named(cls, variant: str) -> Self:
        if variant not in cls.models:
            raise ValueError(unknown("problem", variant, cls.models))
        return cls(len(cls.models[variant].variables), variant)

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.dimension != len(self.variables):
            raise ValueError(f"{self.name} has dimension {len(self.variables)}, not {self.dimension}.")

    @property
    def name(self) -> str:
        return f"{self.suite}/{self.variant}"

    @property
    def model(self) -> Model:
        return self.models[self.variant]

    @property
    def variables(self) -> tuple[Variable, ...]:
        return self.model.variables

    @property
    def has_constraints(self) -> bool:
        return self.model.inequalities + self.model.equalities > 0

    @property
    def best_known(self) -> Optimum:
        return _optima()[self.variant]

    @property
    def variants(self) -> list[Self]:
        """All the problems that are published under its name, itself included."""
        return [self]

    @property
    def about(self) -> str:
        counts = {"inequalit": self.model.inequalities, "equalit": self.model.equalities}
        sizes = [f"{count} {kind}{'y' if count == 1 else 'ies'}" for kind, count in counts.items() if count]
        return "; ".join(filter(None, [self.model.about, " and ".join(sizes)]))

    @property
    def title(self) -> str:
        return f"{self.about}; f* = {self.best_known.value:.10g} ({self.best_known.status})"

    def open_ledger(self, by_index: bool = False) -> tuple[Ledger, Objective]:
        ledger, model = self._new_ledger(), self.model
        address = address_of_formulas(model.formulas)
        ledger.use_formulas(address, model.inequalities, model.equalities, self.definition.bias, by_index)
        return ledger, judge

    def _outputs_of(self, design: Vector) -> Outputs:
        model = self.model
        g, h = np.empty(model.inequalities), np.empty(model.equalities)
        return model.formulas(design, g, h), g, h

    def outputs_of_rows(self, designs: Matrix) -> Outputs:
        model, count = self.model, len(designs)
        f, g, h = np.empty(count), np.empty((count, model.inequalities)), np.empty((count, model.equalities))
        apply_to_rows(address_of_formulas(model.formulas), designs, f, g, h)
        return f, g, h

    def _defined(self, bias: float) -> Definition:
        low, high = np.transpose([variable[:2] for variable in self.variables])
        return Definition(judge, np.empty(0), low, high, bias, np.array(self.best_known.design))


@dataclass(frozen=True)
class Cec2006(PublishedProblem):
    """A result is the error: f less the official optimum. A run goes on after it has succeeded."""

    suite = "cec2006"
    models = cec2006.MODELS
    goal = "an error of at most 0.0001"

    @property
    def budget(self) -> int:
        return 500_000

    @property
    def protocol(self) -> Protocol:
        return Protocol(goal=1e-4, checkpoints=(5_000, 50_000, 500_000))

    def _define(self) -> Definition:
        return self._defined(self.best_known.value)


@dataclass(frozen=True)
class Engineering(PublishedProblem):
    """A result is f itself, as the papers print it. The budget is that of CEC 2020, and the goal is ours."""

    suite = "engineering"
    models = engineering.MODELS
    goal = "f within a millionth of f*"

    @property
    def budget(self) -> int:
        return 100_000

    @property
    def protocol(self) -> Protocol:
        return Protocol(goal=self.best_known.value * (1 + 1e-6))

    @property
    def variants(self) -> list[Self]:
        families = ([name + suffix for suffix in each] for name, each in engineering.FAMILIES.items())
        return list(map(self.named, next(family for family in families if self.variant in family)))

    def _define(self) -> Definition:
        return self._defined(0.0)


@cache
def _optima() -> dict[str, Optimum]:
    with Path(__file__).with_name("optima.csv").open(encoding="utf-8", newline="") as file:
        return {
            row["problem"]: Optimum(row["status"], float(row["f"]), tuple(map(float, row["x"].split())))
            for row in csv.DictReader(file)
        }
