"""What a probe found, as data and in words."""

import math
import textwrap
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ....common.kernels.compiled import Matrix

LIMIT = 10  # a ratio of errors above this is a bias (Kudela, 2022)
_BINS, _BAR = 10, 30


@dataclass(frozen=True, repr=False)
class Probe:
    """The result of `probe`. Only the ratios are verdicts. `depends_on_origin` is None if the runs do not repeat."""

    algorithm: str
    repeatable: bool
    centre_ratio: float
    diagonal_ratio: float
    depends_on_origin: bool | None
    ends: Matrix = field(compare=False)  # a row for each run on the random function
    kudela: Mapping[str, float] | None = None  # by function, the ratio of its full test

    @property
    def kudela_ratio(self) -> float | None:
        return None if self.kudela is None else math.exp(np.mean(np.log(list(self.kudela.values()))))

    @property
    def centre_biased(self) -> bool:
        """By the quick test, or by Kudela's if that was made too."""
        return max(self.centre_ratio, self.kudela_ratio or 0) > LIMIT

    @property
    def diagonal_biased(self) -> bool:
        return self.diagonal_ratio > LIMIT

    def to_dict(self) -> dict[str, Any]:
        keys = (
            "algorithm repeatable centre_biased centre_ratio diagonal_biased diagonal_ratio depends_on_origin"
        )
        full = {"kudela_ratio": self.kudela_ratio, "kudela": dict(self.kudela)} if self.kudela else {}
        return {key: getattr(self, key) for key in keys.split()} | full

    def __getitem__(self, key: str) -> Any:
        return self.to_dict()[key]

    def __repr__(self) -> str:
        paragraphs = [textwrap.fill(text, 100, subsequent_indent="  ") for text in self._findings()]
        return "\n".join([f"Probe of {self.algorithm}", "", *paragraphs, "", *self._histogram()])

    def _findings(self) -> Iterator[str]:
        yield "Repeatable: " + (
            "yes. The same seed gives the same run."
            if self.repeatable
            else "NO. Two runs with one seed asked for different points, so nobody can repeat your results. Take every "
            "random number from `rng`, or give your library a seed that is drawn from it."
        )
        full = f"; by Kudela's full test, {self.kudela_ratio:.3g} times" if self.kudela else ""
        measured = (
            f"Its error on a sphere is {self.centre_ratio:.3g} times as great when the optimum is off "
            f"the centre{full}."
        )
        yield (
            f"Drawn to the centre: YES. {measured} On functions whose optimum is at the centre, as with most textbook "
            "ones, it will seem far better than it is. Benchmark it on a shifted suite such as cec2017, or pass each "
            "problem through `problems.shifted`."
            if self.centre_biased
            else f"Drawn to the centre: no. {measured} A bias starts at {LIMIT}."
        )
        measured = f"Its error is {self.diagonal_ratio:.3g} times as great when the optimum is off the box's diagonal."
        yield (
            f"Drawn to the diagonal: YES. {measured} Shifting every variable by the same amount will "
            "not give it a fair "
            "test. `problems.shifted` moves each by its own."
            if self.diagonal_biased
            else f"Drawn to the diagonal: no. {measured}"
        )
        yield (
            "Depends on the origin: "
            + {
                None: "unknown, since its runs do not repeat.",
                False: "no. Moving the box and the function together changes nothing.",
                True: "yes. Moving the box and the function together changes its run. "
                + (
                    "That is the likely cause of its bias: look for a step that scales a position, "
                    "not a difference of two."
                    if self.centre_biased
                    else "That is no fault in itself, and sound methods such as pycma do so through their rules "
                    "for bounds."
                ),
            }[self.depends_on_origin]
        )

    def _histogram(self) -> Iterator[str]:
        counts, edges = np.histogram(self.ends, _BINS, (-1, 1))
        yield (
            f"Where {len(self.ends)} runs end on a random function, over all variables. "
            "With no preference, the bars are level."
        )
        for low, high, count in zip(edges, edges[1:], counts, strict=False):
            yield (
                f"  {low:+.1f} to {high:+.1f}  {count / self.ends.size:4.0%}  "
                f"{'#' * round(_BAR * count / counts.max())}"
            )
