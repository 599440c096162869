"""The settings that settle what a results file leaves open, and the refusal that asks for one."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

CHECKPOINTS_DOWN, CHECKPOINTS_ACROSS = "checkpoints-down", "checkpoints-across"
_HEADER_IN = {"wide": "algorithm", "long": "measure", "transposed": "problem", "runs": "run"}
LAYOUTS = (*_HEADER_IN, CHECKPOINTS_DOWN, CHECKPOINTS_ACROSS)
ROLES = ("algorithm", "problem", "dimension", "run", "budget", "statistic", "measure", "ignore", "result")

Remedy = dict[str, Any]  # fields of `ReadOptions`, to be added to the user's


@dataclass(frozen=True)
class ReadOptions:
    """Each is a flag of `memetica compare`, and `roles` is `--as`. A column goes by its header or number."""

    layout: str | None = None
    problem_column: Sequence[str] = ()
    algorithm_column: str | None = None
    value_column: str | None = None
    ignore_column: Sequence[str] = ()
    where: Mapping[str, str | Sequence[str]] = field(default_factory=dict)  # a key that ends in ! excludes
    sheet: str | None = None
    delimiter: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    roles: Mapping[str, str] = field(default_factory=dict)  # by coordinate
    header_rows: int | None = None
    show: bool = False

    def __post_init__(self) -> None:
        if self.layout not in (None, *LAYOUTS):
            raise ValueError(f"Unknown layout {self.layout!r}. Choose from {', '.join(LAYOUTS)}.")
        for role in set(self.roles.values()) - set(ROLES):
            raise ValueError(f"Unknown role {role!r}. Choose from {', '.join(ROLES)}.")
        if (self.header_rows or 0) < 0:
            raise ValueError(f"A header cannot have {self.header_rows} rows.")
        for name in ("problem_column", "ignore_column"):
            if isinstance(columns := getattr(self, name), str):
                object.__setattr__(self, name, [columns])

    @property
    def given(self) -> dict[str, str]:
        """The roles by coordinate, in whichever way they were spelt."""
        spelt = {name: "problem" for name in self.problem_column if name.lower() != "none"}
        spelt |= {self.algorithm_column: "algorithm"} if self.algorithm_column else {}
        spelt |= {self.value_column: "result"} if self.value_column else {}
        spelt |= {"header": _HEADER_IN[self.layout]} if self.layout in _HEADER_IN else {}
        return spelt | dict.fromkeys(self.ignore_column, "ignore") | dict(self.roles)


class UnsettledError(ValueError):
    """The file can be read in several ways, or in none so far. A remedy is offered only once it has been tried."""

    def __init__(self, cause: str, remedies: Iterable[Remedy] = ()) -> None:
        super().__init__(cause)
        self.remedies = list(remedies)
