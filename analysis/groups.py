"""Groups of algorithms that cannot be told apart: bars for a diagram, and letters for a table."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations
from string import ascii_lowercase

Pair = tuple[str, str]


@dataclass(frozen=True)
class Grouping:
    """Algorithms in order, and the pairs that differ, each written in that order."""

    order: tuple[str, ...]
    different: frozenset[Pair]

    def differ(self, a: str, b: str) -> bool:
        return (a, b) in self.different or (b, a) in self.different

    @property
    def pairs(self) -> list[Pair]:
        return [pair for pair in combinations(self.order, 2) if pair in self.different]

    @cached_property
    def bars(self) -> list[tuple[str, ...]]:
        """The longest stretches of two or more neighbours among which no pair differs."""
        bars, end = [], 0
        for start in range(len(self.order)):
            previous_end, end = end, max(end, start + 1)
            while end < len(self.order) and self._fits(self.order[end], self.order[start:end]):
                end += 1
            if end > previous_end and end - start > 1:
                bars.append(self.order[start:end])
        return bars

    @cached_property
    def unbarred(self) -> list[Pair]:
        """Pairs that do not differ, yet share no bar, since it would cover a pair that does."""
        barred = {pair for bar in self.bars for pair in combinations(bar, 2)}
        return [
            pair for pair in combinations(self.order, 2) if pair not in barred and pair not in self.different
        ]

    @cached_property
    def groups(self) -> list[tuple[str, ...]]:
        """Two algorithms share a group exactly when they do not differ. Groups come in the algorithms' order."""
        groups = [set(bar) for bar in self.bars]
        for seed in [*self.unbarred, *((name,) for name in self.order)]:
            if not any(group.issuperset(seed) for group in groups):
                members = list(seed)
                for name in self.order:
                    members += [name] if self._fits(name, members) else []
                groups.append(set(members))
        places = [[i for i, name in enumerate(self.order) if name in group] for group in groups]
        return [tuple(self.order[i] for i in group) for group in sorted(places) if not _inside(group, places)]

    @cached_property
    def letters(self) -> dict[str, str]:
        """A letter for each group, from a. Past z they go on a2, b2, and are parted by spaces."""
        labels = [
            ascii_lowercase[i % 26] + (str(i // 26 + 1) if i >= 26 else "") for i in range(len(self.groups))
        ]
        gap = " " if len(labels) > 26 else ""
        named = list(zip(labels, self.groups, strict=True))
        return {name: gap.join(label for label, group in named if name in group) for name in self.order}

    def rank(self, name: str) -> int:
        """The number of the first group that `name` belongs to, from 1."""
        return next(number for number, group in enumerate(self.groups, start=1) if name in group)

    def _fits(self, name: str, members: Sequence[str]) -> bool:
        return not any(self.differ(name, member) for member in members)


def _inside(group: list[int], others: list[list[int]]) -> bool:
    return any(len(other) > len(group) and set(group) <= set(other) for other in others)
