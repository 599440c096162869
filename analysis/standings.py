"""Where the algorithms of a comparison stand, across problems and within each."""

from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, replace
from functools import cached_property
from itertools import combinations

import numpy as np
import pandas as pd

from .adjustments import adjust
from .bayesian import BayesianResult, bayesian_signed_rank
from .certainty import detectable_a12, first_places
from .dimensions import by_dimension
from .exact import ExactResult, friedman_exact, is_small, problems_needed
from .groups import Grouping
from .omnibus import OmnibusResult, friedman, iman_davenport
from .oneway import RANGE_TESTS, AnovaResult, RangeTestResult, anova
from .posthoc import PostHocResult, against_control, all_pairs, all_pairs_wilcoxon
from .precision import rounded
from .rivals import RankSum, Tally, gains, rank_sums, signed_rank, tally
from .runs import Cells
from .two_samples import WilcoxonResult, mann_whitney
from .within import KruskalResult, WithinProblem, are_too_few, kruskal_conover


@dataclass(frozen=True)
class AcrossProblems:
    friedman: OmnibusResult
    iman_davenport: OmnibusResult
    control: str
    holm: PostHocResult
    shaffer: PostHocResult
    pairs: PostHocResult  # the procedure behind the answer, the bars and the letters
    exact: ExactResult | None = None  # Friedman's test again, if the table is small

    @property
    def has_two(self) -> bool:
        return len(self.pairs.mean_ranks) == 2

    @property
    def pvalue(self) -> float:
        """That of the test which decides whether any algorithms differ."""
        if self.has_two:
            return next(iter(self.pairs.adjusted.values()))
        return (self.exact or self.iman_davenport).pvalue


def across_problems(
    means: pd.DataFrame, lower_is_better: bool, alpha: float, control: str | None, posthoc: str
) -> AcrossProblems:
    ranked, (n, k) = friedman(means, lower_is_better=lower_is_better), means.shape
    holm = against_control(ranked.mean_ranks, n, control, alpha=alpha)
    pairs = shaffer = all_pairs(ranked.mean_ranks, n, alpha=alpha)
    if posthoc == "wilcoxon-holm" or k == 2:
        pairs = all_pairs_wilcoxon(means, lower_is_better=lower_is_better, alpha=alpha)
    elif posthoc != "shaffer":
        pairs = all_pairs(ranked.mean_ranks, n, posthoc, alpha=alpha)
    exact = friedman_exact(means, lower_is_better=lower_is_better) if is_small(n, k) else None
    omnibus = iman_davenport(means, lower_is_better=lower_is_better)
    return AcrossProblems(ranked, omnibus, next(iter(holm.adjusted))[0], holm, shaffer, pairs, exact)


@dataclass(frozen=True, repr=False)
class Standings:
    """`across` is None for a single problem. The options are those of `compare`."""

    cells: Cells
    lower_is_better: bool
    alpha: float
    zero_below: float | None
    across: AcrossProblems | None
    notes: tuple[str, ...] = ()
    _: KW_ONLY
    chosen_control: str | None = None
    within: str = "kruskal"
    marks: str = "plain"
    rope: float | None = None

    @property
    def problems(self) -> tuple[str, ...]:
        return self.cells.problems

    @property
    def mean_ranks(self) -> Mapping[str, float]:
        """The best first; empty for a single problem."""
        return self.across.pairs.mean_ranks if self.across else {}

    @property
    def by_anova(self) -> bool:
        return self.within == "anova"

    @cached_property
    def per_problem(self) -> dict[str, WithinProblem]:
        """Tests within each problem that has repeated runs and no failure."""
        tests = {}
        for index, problem in enumerate(self.problems):
            samples = self.cells.samples(index)
            if max(map(len, samples.values())) > 1 and all(
                np.isfinite(runs).all() for runs in samples.values()
            ):
                variance, digits = anova(samples), self.cells.digits_of(samples)
                duncan, snk, regwq = (
                    RangeTestResult(m, self.alpha, self.lower_is_better, variance) for m in RANGE_TESTS
                )
                cut = {name: rounded(runs, digits) for name, runs in samples.items()}
                ranked = kruskal_conover(cut, lower_is_better=self.lower_is_better, alpha=self.alpha)
                tests[problem] = WithinProblem(variance, duncan, snk, regwq, ranked)
        return tests

    def omnibus_on(self, problem: str) -> AnovaResult | KruskalResult:
        """For two algorithms, the p-value is that of the rank-sum test, which their marks use too."""
        tests = self.per_problem[problem]
        if self.by_anova or not tests.kruskal:
            return tests.anova
        if len(samples := self.cells.samples(self.problems.index(problem))) > 2:
            return tests.kruskal
        p = mann_whitney(*(rounded(runs, self.cells.digits_of(samples)) for runs in samples.values())).pvalue
        return replace(tests.kruskal, pvalue=p, pairs=dict.fromkeys(tests.kruskal.pairs, p))

    def grouping_on(self, problem: str) -> Grouping:
        """By Conover's test, or by REGWQ if the analysis of variance was asked for."""
        test = self.omnibus_on(problem)
        if isinstance(test, AnovaResult):
            return self.per_problem[problem].regwq.grouping
        return (
            replace(test.grouping, different=frozenset())
            if self._has_too_few_runs(problem)
            else test.grouping
        )

    @cached_property
    def grouping(self) -> Grouping:
        """The algorithms from the best down, and the pairs that differ."""
        if not (across := self.across):
            return self.grouping_on(self.problems[0])
        grouping = across.pairs.grouping
        if across.exact and across.pvalue >= self.alpha:
            return replace(grouping, different=frozenset())
        if across.has_two and grouping.different:
            test = self._signed_rank(*grouping.order)
            if (
                test.r_plus < test.r_minus
            ):  # many narrow wins gave the better mean rank to the worse of the two
                first, second = grouping.order
                return Grouping((second, first), frozenset({(second, first)}))
        return grouping

    @property
    def is_too_small(self) -> bool:
        """Whether no results at all could be significant."""
        if self.across:
            return len(self.problems) < problems_needed(len(self.cells.algorithms), self.alpha)
        return not self.by_anova and self._has_too_few_runs(self.problems[0])

    @property
    def merit(self) -> Mapping[str, float]:
        """What the algorithms are ordered by: their mean rank, across the problems or among the runs on the one."""
        if self.across:
            return self.mean_ranks
        test = self.omnibus_on(self.problems[0])
        return test.means if isinstance(test, AnovaResult) else test.mean_ranks

    @property
    def best(self) -> list[str]:
        """More than one if they are level."""
        merit, grouping = self.merit, self.grouping
        first = grouping.order[0]
        return [
            name
            for name in grouping.order
            if merit[name] == merit[first] and not grouping.differ(first, name)
        ]

    @property
    def like_the_best(self) -> list[str]:
        """The others that cannot be told from the best."""
        best, grouping = self.best, self.grouping
        return [
            name
            for name in grouping.order
            if name not in best and not all(grouping.differ(b, name) for b in best)
        ]

    @property
    def control(self) -> str:
        return self.across.control if self.across else self.chosen_control or self.grouping.order[0]

    @property
    def rivals(self) -> list[str]:
        """In the order of the results."""
        return [name for name in self.cells.algorithms if name != self.control]

    @cached_property
    def rank_sum(self) -> dict[str, dict[str, RankSum]]:
        """The control against each rival, by problem."""
        return rank_sums(self.cells, self.control, self.lower_is_better, self.alpha, self.marks)

    def tally(self, problems: Sequence[str] | None = None) -> dict[str, Tally]:
        """The control's wins, ties and losses by the rank-sum test, on these problems or on all."""
        return tally(self.rank_sum.get(problem, {}) for problem in problems or self.problems)

    def losses(self, problems: Sequence[str]) -> dict[str, list[str]]:
        """By rival, where the control is worse: by the rank-sum test, or with no runs to test, by its result."""
        if any(self.rank_sum.get(problem) for problem in problems):
            marks = {
                (p, rival): test.mark for p in problems for rival, test in self.rank_sum.get(p, {}).items()
            }
            return {rival: [p for p in problems if marks.get((p, rival)) == "-"] for rival in self.rivals}
        means = self.cells.ranked_means.loc[list(problems)] * (1 if self.lower_is_better else -1)
        return {rival: list(means.index[means[self.control] > means[rival]]) for rival in self.rivals}

    @cached_property
    def signed_rank(self) -> dict[str, tuple[WilcoxonResult, float]]:
        """The control against each rival across problems, and the p-value with Holm's adjustment."""
        if not self.across:
            return {}
        tests = [self._signed_rank(self.control, rival) for rival in self.rivals]
        adjusted = adjust([test.pvalue for test in tests], "holm").tolist()
        return dict(zip(self.rivals, zip(tests, adjusted, strict=True), strict=True))

    @cached_property
    def bayesian(self) -> dict[str, BayesianResult]:
        """The control against each rival, if a region of practical equivalence was given."""
        rope, means = self.rope, self.cells.means
        if rope is None or not self.across:
            return {}
        leads = {name: gains(means[self.control], means[name], self.lower_is_better) for name in self.rivals}
        return {name: bayesian_signed_rank(lead, rope) for name, lead in leads.items()}

    @cached_property
    def first_places(self) -> dict[str, float]:
        """The share of resampled sets of problems in which each algorithm has the best mean rank."""
        return (
            first_places(self.cells.ranked_means * (1 if self.lower_is_better else -1)) if self.across else {}
        )

    @property
    def detectable_a12(self) -> float | None:
        """The least effect on one problem that its runs would probably show, if there is one."""
        return detectable_a12(self.cells.run_counts[0], self.alpha)

    @cached_property
    def by_dimension(self) -> dict[int, "Standings"]:
        """The same comparison on the problems of each dimension, if their names tell it."""
        return {dimension: self._on(problems) for dimension, problems in by_dimension(self.problems).items()}

    @cached_property
    def win_tie_loss(self) -> dict[tuple[str, str], tuple[int, int, int]]:
        """For each ordered pair, the problems where the first has the better, the same, and the worse mean."""
        losses, counts = self.cells.ranked_means * (1 if self.lower_is_better else -1), {}
        columns = {name: column.to_numpy() for name, column in losses.items()}
        for a, b in combinations(self.cells.algorithms, 2):
            wins, defeats = int((columns[a] < columns[b]).sum()), int((columns[a] > columns[b]).sum())
            counts[a, b] = wins, len(losses) - wins - defeats, defeats
            counts[b, a] = counts[a, b][::-1]
        return counts

    def _on(self, problems: Sequence[str]) -> "Standings":
        if len(problems) == len(self.problems):
            return self
        cells, across = self.cells.on(problems), None
        if self.across and len(problems) > 1:
            across = across_problems(
                cells.ranked_means, self.lower_is_better, self.alpha, self.control, self.across.pairs.method
            )
        return replace(self, cells=cells, across=across, notes=(), chosen_control=self.control)

    def _signed_rank(self, a: str, b: str) -> WilcoxonResult:
        return signed_rank(self.cells.means[a], self.cells.means[b], self.lower_is_better)

    def _has_too_few_runs(self, problem: str) -> bool:
        return are_too_few(list(map(len, self.cells.values[self.problems.index(problem)])), self.alpha)
