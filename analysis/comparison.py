"""The whole comparison of several algorithms. Prose, JSON, tables and diagrams all read this one result."""

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import pandas as pd

from . import prose
from .bayesian import check_rope
from .feasibility import cells_in_order
from .omnibus import OmnibusResult
from .oneway import RANGE_TESTS, AnovaResult, check_alpha
from .posthoc import ALL_PAIRS_METHODS, PostHocResult
from .precision import MOST_DIGITS, rounded
from .ranks import Scores, rank_rows
from .reading.frames import as_runs
from .rivals import MARK_RULES
from .runs import Cells, with_direction
from .standings import AcrossProblems, Standings, across_problems
from .within import WITHIN_METHODS, KruskalResult, WithinProblem
from .words import listing, option

POSTHOC_METHODS = (*ALL_PAIRS_METHODS, "wilcoxon-holm")
ON_DIGITS = "Digits past the first"  # opens the one note that is no warning
_USUAL_THRESHOLD = 1e-8  # that of the CEC and BBOB suites
_OF_CONSTRAINED_RUNS = re.compile(r"violation|best_x|maximized|success_at|.+_at_\d+")
_MINIMISED = (
    "Higher is taken as better here, but each of these runs kept the lowest value that it saw. To maximise a "
    "function, make its problem with from_function(..., maximize=True)."
)


@dataclass(frozen=True, repr=False)
class Comparison(Standings):
    """The result of `compare`. Print it for the answer.

    `effort` holds the runs, if they tell their `evaluations` or `seconds`, or have constraints. `attrs` are
    those of the results' frame.
    """

    effort: pd.DataFrame | None = field(default=None, compare=False, kw_only=True)
    attrs: Mapping[str, Any] = field(default_factory=dict, compare=False, kw_only=True)

    negated: tuple[str, ...] = field(default=(), kw_only=True)
    """The maximised problems among minimised ones. In `cells` their results have the sign changed."""

    def sign_of(self, problem: str) -> int:
        """What turns a result in `cells` back into the one that was given."""
        return -1 if problem in self.negated else 1

    def renamed(self, names: Mapping[str, str]) -> "Comparison":
        """The same comparison, with some algorithms under other names."""
        cells, across, effort = self.cells.renamed(names), self.across, self.effort
        chosen = self.chosen_control and names.get(self.chosen_control, self.chosen_control)
        if across:
            control = names.get(across.control, across.control)
            across = across_problems(
                cells.ranked_means, self.lower_is_better, self.alpha, control, across.pairs.method
            )
        if effort is not None:
            effort = effort.assign(algorithm=effort["algorithm"].astype(str).replace(dict(names)))
        return replace(self, cells=cells, across=across, chosen_control=chosen, effort=effort)

    def to_dict(self) -> dict[str, Any]:
        """Strict JSON data: an infinite statistic is None."""
        data: dict[str, Any] = {
            "problems": list(self.problems),
            "algorithms": list(self.cells.algorithms),
            "lower_is_better": self.lower_is_better,
            "alpha": self.alpha,
            "zero_below": self.zero_below,
            "best": self.best,
            "like_the_best": self.like_the_best,
            "letters": self.grouping.letters,
            "notes": list(self.notes),
            "control": self.control,
            "too_small": self.is_too_small,
        }
        if self.negated:
            data["higher_is_better_on"] = list(self.negated)
        if (rates := self.cells.feasible_rates) is not None:
            data["feasible_rate"] = rates.to_dict("index")
        if across := self.across:
            data["mean_ranks"], data["first_places"] = dict(self.mean_ranks), self.first_places
            data["friedman"], data["iman_davenport"] = _friedman(across), _test(across.iman_davenport)
            data["omnibus_rejects"] = across.pvalue < self.alpha
            data["holm"] = {name: p for (_, name), p in across.holm.adjusted.items()}
            data["shaffer"] = self._pairs(across.shaffer)
            if across.pairs is not across.shaffer:
                data["posthoc"] = {"method": across.pairs.method, "pairs": self._pairs(across.pairs)}
            data["signed_rank"] = {
                rival: {"r_plus": test.r_plus, "r_minus": test.r_minus, "p": test.pvalue, "holm": holm}
                for rival, (test, holm) in self.signed_rank.items()
            }
            if self.by_dimension:
                data["by_dimension"] = {
                    str(d): self._dimension(part) for d, part in self.by_dimension.items()
                }
            if self.bayesian:
                data["bayesian"] = {rival: chances._asdict() for rival, chances in self.bayesian.items()}
        if self.rank_sum:
            data["rank_sum"] = {
                problem: {rival: test._asdict() for rival, test in tests.items()}
                for problem, tests in self.rank_sum.items()
            }
            data["tally"], data["detectable_a12"] = self._tally(self.problems), self.detectable_a12
        if self.per_problem:
            data["per_problem"] = {problem: _within(tests) for problem, tests in self.per_problem.items()}
        return data

    def _dimension(self, part: Standings) -> dict[str, Any]:
        ranks = (
            part.mean_ranks
            or part.cells.ranked_means.iloc[0].rank(ascending=self.lower_is_better).sort_values()
        )
        data = {
            "mean_ranks": {name: float(rank) for name, rank in ranks.items()},
            "tally": self._tally(part.problems),
        }
        return data | ({"friedman": _friedman(part.across)} if part.across else {})

    def _tally(self, problems: Sequence[str]) -> dict[str, Any]:
        return {rival: list(counts) for rival, counts in self.tally(problems).items()}

    def _pairs(self, tested: PostHocResult) -> list[dict[str, Any]]:
        return [
            {"a": a, "b": b, "p": p, "significant": p < self.alpha} for (a, b), p in tested.adjusted.items()
        ]

    def __repr__(self) -> str:
        return prose.answer(self)


def compare(
    results: Scores,
    *,
    lower_is_better: bool | None = None,
    alpha: float = 0.05,
    control: str | None = None,
    zero_below: float | None = None,
    missing: str = "refuse",
    posthoc: str = "shaffer",
    within: str = "kruskal",
    marks: str = "plain",
    rope: float | None = None,
) -> Comparison:
    """Compare algorithms across problems by their mean results, and within each problem by their runs.

    Args:
        results: The columns problem, algorithm and value, with a row for each run; or else a row for each
            problem and a column for each algorithm. With a column `feasible` or `violation`, an infeasible run never
            beats a feasible one.
        lower_is_better: False for scores such as accuracy. By default True, unless a column `maximized` says otherwise.
        alpha: The level of significance.
        control: The algorithm against which the others are tested; by default the best.
        zero_below: Results no larger in size than this count as 0. For `suite.benchmark`'s runs on CEC 2006, it is
            1e-8 by default.
        missing: For a missing result: "refuse", "drop" its problem, "skip" that run, or rank it "worst".
        posthoc: The test of all pairs, one of `POSTHOC_METHODS`. Two algorithms always get the signed-rank test.
        within: Within a problem, "kruskal" for the Kruskal-Wallis and Conover tests, or "anova" for the analysis of
            variance and the REGWQ range test.
        marks: Whether the marks against the control use the "plain" p-value, or that adjusted by "holm".
        rope: Adds the Bayesian signed-rank test, in which mean results within this distance are equivalent.

    Examples:
        >>> compare({"A": [1, 1, 1, 2], "B": [2, 3, 2, 1], "C": [3, 2, 3, 3]}).mean_ranks
        {'A': 1.25, 'B': 2.0, 'C': 2.75}
    """
    given, read = as_runs(results)
    runs, lower_is_better, negated = with_direction(given, lower_is_better)
    attrs = dict(results.attrs) if isinstance(results, pd.DataFrame) else {}
    zero_below = attrs.get("zero_below") if zero_below is None and "setup" in attrs else zero_below
    is_backwards = not lower_is_better and "notices" in attrs and "maximized" not in runs
    cells = cells_in_order(runs, missing, lower_is_better)
    check_options(cells.algorithms, alpha, control, zero_below, posthoc, within, marks, rope)
    if cells.is_ranked and (rope is not None or within == "anova"):
        asked = option("within", "anova") if rope is None else option("rope", rope)
        raise ValueError(f"Some runs are infeasible, so only their order can be tested. Leave out {asked}.")
    if zero_below:
        cells = cells.with_zero_below(zero_below)
    across, notes = None, (_MINIMISED,) * is_backwards + read + cells.notes
    if len(cells.problems) > 1:
        across = across_problems(cells.ranked_means, lower_is_better, alpha, control, posthoc)
        notes += (_noise_warning(cells) if zero_below is None else ()) + _digits_warning(cells)
    spent = [name for name in ("evaluations", "seconds") if name in runs]
    if cells.feasible_rates is not None:
        spent += [name for name in runs if _OF_CONSTRAINED_RUNS.fullmatch(name)]
    comparison = Comparison(
        cells,
        lower_is_better,
        alpha,
        zero_below,
        across,
        notes,
        chosen_control=control,
        within=within,
        marks=marks,
        rope=rope,
        effort=(runs if cells.feasible_rates is None else given)[["problem", "algorithm", "value", *spent]]
        if spent
        else None,
        attrs=attrs,
        negated=negated,
    )
    if not across and not comparison.per_problem:
        found = f"one, {cells.problems[0]}, without them" if cells.problems else "none"
        needs = "A comparison needs two problems, or complete repeated runs on one"
        raise ValueError(" ".join([f"{needs}; the results hold {found}.", *cells.notes]))
    return comparison


def check_options(
    algorithms: Sequence[str],
    alpha: float = 0.05,
    control: str | None = None,
    zero_below: float | None = None,
    posthoc: str = "shaffer",
    within: str = "kruskal",
    marks: str = "plain",
    rope: float | None = None,
) -> None:
    check_alpha(alpha)
    check_rope(rope or 0)
    for what, given, known in (
        ("post-hoc procedure", posthoc, POSTHOC_METHODS),
        ("test within a problem", within, WITHIN_METHODS),
        ("rule for marks", marks, MARK_RULES),
    ):
        if given not in known:
            raise ValueError(f"Unknown {what} {given!r}. Choose from {', '.join(known)}.")
    if zero_below is not None and not 0 <= zero_below < math.inf:
        raise ValueError(f"The threshold for zero must be a finite number of at least 0, not {zero_below}.")
    if control is not None and control not in algorithms:
        raise ValueError(
            f"The control {control!r} is not among the algorithms: {listing(list(algorithms), 30)}."
        )


def _noise_warning(cells: Cells) -> tuple[str, ...]:
    means = cells.ranked_means.to_numpy()
    floored = cells.with_zero_below(_USUAL_THRESHOLD).ranked_means.to_numpy() if _has_tiny(cells) else means
    if decided := int((rank_rows(means) != rank_rows(floored)).any(axis=1).sum()):
        threshold = option("zero_below", _USUAL_THRESHOLD).replace("e-08", "e-8")
        return (
            f"Values smaller than 1e-8 decide the ranks on {decided} of the {len(means)} problems. "
            f"If they are rounding noise, count them as 0 with {threshold}.",
        )
    return ()


def _digits_warning(cells: Cells) -> tuple[str, ...]:
    means = cells.means.to_numpy()
    if decided := int((rank_rows(means) != rank_rows(rounded(means))).any(axis=1).sum()):
        return (
            f"{ON_DIGITS} {MOST_DIGITS} tell some results apart on {decided} of the {len(means)} problems. "
            "Every test counts those as ties.",
        )
    return ()


def _has_tiny(cells: Cells) -> bool:
    sizes = np.abs(np.concatenate([cell for row in cells.feasible.values for cell in row]))
    return bool(((sizes > 0) & (sizes <= _USUAL_THRESHOLD)).any())


def _friedman(across: AcrossProblems) -> dict[str, float | None]:
    return _test(across.friedman) | ({"exact_p": across.exact.pvalue} if across.exact else {})


def _within(tests: WithinProblem) -> dict[str, Any]:
    assert tests.kruskal is not None
    groupings = {method: getattr(tests, method).grouping for method in RANGE_TESTS} | {
        "conover": tests.kruskal.grouping
    }
    pairs = {method: [list(pair) for pair in grouping.pairs] for method, grouping in groupings.items()}
    return {"anova": _test(tests.anova), "kruskal": _test(tests.kruskal), **pairs}


def _test(result: OmnibusResult | AnovaResult | KruskalResult) -> dict[str, float | None]:
    return {"statistic": result.statistic if math.isfinite(result.statistic) else None, "p": result.pvalue}
