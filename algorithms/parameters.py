"""Declaring a parameter once. Its check, its help and its row in the manual all come from that."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from typing import Any, ClassVar, Self, TypeVar
from weakref import WeakKeyDictionary

import numpy as np

from ..common.suggestions import unknown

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
    words: Sequence[str] = ()  # that it takes besides numbers
    printed: str = ""  # as a paper would set it, with {} for the value; by default by its name

    @property
    def values(self) -> str:
        """In words, such as "a whole number of at least 2"."""
        if self.choices:
            return f"one of {', '.join(map(repr, self.choices))}"
        low, high = (f"{end:,.10g}" for end in (self.low, self.high))
        span = f"of at least {low}" if self.high == math.inf else f"from {low} to {high}"
        others = [*map(repr, self.words), *["None"] * self.may_be_none]
        return ", or ".join([f"a {'whole ' * self.is_whole}number {span}", *others])

    def checked(self, name: str, value: Any) -> object:
        """`value` as the declared type, so that a kernel is compiled only once."""
        if self.choices:
            if value in self.choices:
                return self.choices[self.choices.index(value)]
        elif (value is None and self.may_be_none) or (isinstance(value, str) and value in self.words):
            return value
        elif self._is_number(value) and self.low <= value <= self.high:
            return int(value) if self.is_whole else float(value)
        raise ValueError(f"{name} must be {self.values}, not {value!r}.")

    def _is_number(self, value: object) -> bool:
        kinds = (int, np.integer) if self.is_whole else (int, float, np.integer, np.floating)
        return isinstance(value, kinds) and not isinstance(value, bool)


def number(
    default: Value, low: float, high: float, help: str, *, words: Iterable[str] = (), printed: str = ""
) -> Value:
    """A field of an algorithm. Its annotation says whether it is whole, and whether it may be None."""
    declared = {"help": help, "low": low, "high": high, "words": tuple(words), "printed": printed}
    return field(default=default, metadata={"parameter": declared})


def choice(
    default: Value, others: Sequence[Value], help: str, *, kw_only: bool = False, printed: str = ""
) -> Value:
    """A field of an algorithm, which takes its default or one of the `others`."""
    declared = {"help": help, "choices": (default, *others), "printed": printed}
    return field(default=default, kw_only=kw_only, metadata={"parameter": declared})


def flag(default: bool, help: str, *, kw_only: bool = False) -> bool:
    return choice(default, [not default], help, kw_only=kw_only)


@dataclass(frozen=True)
class Configurable:
    """An algorithm or a part of one. It is identified by its class, its fields and its revision."""

    revision: ClassVar[int] = 1
    """Raise this when a seed would give another run, so that stored runs are not reused."""

    def __post_init__(self) -> None:
        for name, parameter in parameters_of(type(self)).items():
            object.__setattr__(self, name, parameter.checked(name, getattr(self, name)))

    @property
    def parts(self) -> Mapping[str, "Configurable"]:
        """The fields whose own parameters a dotted name reaches."""
        return {}

    def with_parameters(self, /, **parameters: Any) -> Self:
        known, own, of_parts = [known.name for known in fields(self)], {}, dict[str, dict[str, Any]]()
        for name, value in parameters.items():
            part, dot, inner = name.partition(".")
            if dot and part in self.parts:
                of_parts.setdefault(part, {})[inner] = value
            elif name in known:
                own[name] = value
            else:
                raise ValueError(unknown("parameter", name, [*known, *self._dotted_names()]))
        changed = replace(self, **own) if own else self
        for part, inner_parameters in of_parts.items():
            changed = replace(changed, **{part: changed.parts[part].with_parameters(**inner_parameters)})
        return changed

    def _dotted_names(self) -> list[str]:
        return [f"{name}.{inner}" for name, part in self.parts.items() for inner in parameters_of(type(part))]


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
            is_whole=each.type in (int, int | None, int | str, "int", "int | None"),
            may_be_none="None" in str(each.type),
        )
        for base in reversed(kind.__mro__)
        for each in vars(base).get("__dataclass_fields__", {}).values()
        if "parameter" in each.metadata
    }
    return {each.name: declared[each.name] for each in fields(kind) if each.name in declared}
