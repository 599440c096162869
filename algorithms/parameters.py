"""Declaring a parameter once. Its check, its help and its row in the manual all come from that."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, fields
from typing import Any, TypeVar
from weakref import WeakKeyDictionary

import numpy as np

Value = TypeVar("Value")


@dataclass(frozen=True)
class Parameter:
    """It takes one of `choices`, or if there are none, a number from `low` to `high`."""

    help: str
    low: float = -math.inf
    high: float = math.inf
    choices: Sequence[object] = ()
    is_whole: bool = False
    may_be_none: bool = False

    @property
    def values(self) -> str:
        """In words, such as "a whole number of at least 2"."""
        if self.choices:
            return f"one of {', '.join(map(repr, self.choices))}"
        low, high = (f"{end:,.10g}" for end in (self.low, self.high))
        span = f"of at least {low}" if self.high == math.inf else f"from {low} to {high}"
        return f"a {'whole ' * self.is_whole}number {span}{', or None' * self.may_be_none}"

    def checked(self, name: str, value: Any) -> object:
        """`value` as the declared type, so that a kernel is compiled only once."""
        if self.choices:
            if value in self.choices:
                return self.choices[self.choices.index(value)]
        elif value is None and self.may_be_none:
            return None
        elif self._is_number(value) and self.low <= value <= self.high:
            return int(value) if self.is_whole else float(value)
        raise ValueError(f"{name} must be {self.values}, not {value!r}.")

    def _is_number(self, value: object) -> bool:
        kinds = (int, np.integer) if self.is_whole else (int, float, np.integer, np.floating)
        return isinstance(value, kinds) and not isinstance(value, bool)


def number(default: Value, low: float, high: float, help: str) -> Value:
    """A field of an algorithm. Its annotation says whether it is whole, and whether it may be None."""
    return field(default=default, metadata={"parameter": {"help": help, "low": low, "high": high}})


def choice(default: Value, others: Sequence[Value], help: str, *, kw_only: bool = False) -> Value:
    """A field of an algorithm, which takes its default or one of the `others`."""
    declared = {"help": help, "choices": (default, *others)}
    return field(default=default, kw_only=kw_only, metadata={"parameter": declared})


def flag(default: bool, help: str, *, kw_only: bool = False) -> bool:
    return choice(default, [not default], help, kw_only=kw_only)


def parameters_of(kind: type) -> dict[str, Parameter]:
    """Those that are declared, in the order of the fields. A subclass that changes a default keeps the rest."""
    if kind not in _known:
        _known[kind] = _declared_in(kind)
    return _known[kind]


_known = WeakKeyDictionary[type, dict[str, Parameter]]()


def _declared_in(kind: type) -> dict[str, Parameter]:
    declared = {
        each.name: Parameter(
            **each.metadata["parameter"],
            is_whole=each.type in (int, int | None, "int", "int | None"),
            may_be_none="None" in str(each.type),
        )
        for base in reversed(kind.__mro__)
        for each in vars(base).get("__dataclass_fields__", {}).values()
        if "parameter" in each.metadata
    }
    return {each.name: declared[each.name] for each in fields(kind) if each.name in declared}
