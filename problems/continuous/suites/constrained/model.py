"""What defines a built-in constrained problem."""

from typing import NamedTuple

from ...constrained.formulas import Formulas
from ...constrained.variables import Variable


class Model(NamedTuple):
    """`about` says what it is; for a variant, how it differs from the problem that it is named after."""

    formulas: Formulas
    variables: tuple[Variable, ...]
    inequalities: int
    equalities: int = 0
    about: str = ""
    hint: str = ""  # another way in which papers print its designs


def real(low: float, high: float, count: int = 1) -> tuple[Variable, ...]:
    return (Variable(low, high),) * count


def stepped(low: float, high: float, step: float = 1, count: int = 1) -> tuple[Variable, ...]:
    return (Variable(low, high, step),) * count


def listed(*values: float) -> tuple[Variable, ...]:
    return (Variable(values[0], values[-1], values=values),)
