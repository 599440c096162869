"""What the runner needs of any problem."""

from dataclasses import dataclass
from typing import Any, ClassVar


@dataclass(frozen=True)
class Problem:
    """A problem is identified by its class, its fields and its revision."""

    revision: ClassVar[int] = 1
    """Raise this when the problem's values change, so that stored runs are not reused."""

    @property
    def name(self) -> str:
        """The label in tables. It also seeds the problem's runs."""
        raise NotImplementedError

    @property
    def budget(self) -> int | None:
        """The evaluations that the problem's own protocol allows, if it has one."""
        return None

    @property
    def runs(self) -> int:
        """The runs that its protocol asks for, or else the usual number."""
        return 25

    @property
    def has_constraints(self) -> bool:
        return False

    def review(self, best_x: Any, error: float, again: bool) -> dict[str, float]:
        """After a run: what was odd about the objective. With `again`, it may evaluate the best point once more."""
        return {}

    def load(self) -> None:
        """Fetch any third-party data and keep it, so that it travels to workers with the problem."""
