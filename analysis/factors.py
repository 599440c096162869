"""Which of an algorithm's settings matter: an analysis of variance on ranks within each problem."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import reduce
from itertools import combinations, product
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy import special
from scipy.linalg import helmert

from ..common.suggestions import unknown
from .adjustments import adjust
from .feasibility import places, violations_of, with_stand_ins
from .runs import as_long, as_numbers, with_direction
from .words import format_p, listing

Array = NDArray[np.float64]

PREFIX = "parameter."  # of the column of a parameter whose own name is taken, such as `evaluations`
FEWEST_PROBLEMS = 5  # with fewer, a test over problems has next to no power
_MOST_CELLS = 10_000


@dataclass(frozen=True, repr=False)
class FactorialResult:
    """The result of `factorial`. Print it for the answer.

    `terms` has a row for each main effect and interaction: `term`, such as `a` or `a:b`; `statistic`, which is F;
    `p`; `effect`, the share of the variation in ranks that the term explains; its degrees of freedom, `df` and
    `df_error`; and `holm`, the p-value adjusted for the number of terms.
    """

    terms: pd.DataFrame
    levels: Mapping[str, Sequence[Any]]
    over: str  # "problems" or "runs"
    ranks: Array = field(compare=False)  # each cell's mean, by problem and by the level of each factor
    noise: tuple[float, float] = field(compare=False)  # over runs: the variance of such a mean, and its df

    def means(self, *factors: str) -> pd.DataFrame:
        """The mean `rank` of each level, or of each combination, with its 95% interval from `low` to `high`.

        Ranks run from 0, the best run on a problem, to 1, the worst.
        """
        for name in set(factors) - set(self.levels):
            raise ValueError(unknown("factor", name, self.levels))
        axes = [1 + list(self.levels).index(name) for name in factors]
        kept = np.moveaxis(self.ranks, axes, range(1, len(axes) + 1))
        by_problem = kept.reshape(len(kept), math.prod(kept.shape[1 : len(axes) + 1]), -1)
        if self.over == "problems":
            variance, df = by_problem.mean(axis=2).var(axis=0, ddof=1) / len(kept), len(kept) - 1.0
        else:
            variance, df = self.noise[0] / (len(kept) * by_problem.shape[2]), self.noise[1]
        centre, reach = by_problem.mean(axis=(0, 2)), special.stdtrit(df, 0.975) * np.sqrt(variance)
        table = pd.DataFrame(product(*(self.levels[name] for name in factors)), columns=factors, dtype=object)
        numbers = pd.DataFrame({"rank": centre, "low": centre - reach, "high": centre + reach})
        return pd.concat([table, numbers], axis=1)

    @property
    def scope(self) -> str:
        """What the tests generalise over, as a sentence."""
        count = len(self.ranks)
        if self.over == "problems":
            return f"The tests generalise to other problems like these {count}."
        problems = f"these {count} problems" if count > 1 else "this problem"
        return f"The tests generalise to other runs on {problems} alone."

    def __repr__(self) -> str:
        width = self.terms["term"].str.len().max()
        rows = [
            f"  {row.term:{width}}  {row.effect:6.1%}  p = {format_p(row.p)}, Holm's p = {format_p(row.holm)}"
            for row in self.terms.itertuples()
        ]
        return "\n".join(["The share of the variation in ranks that each term explains:", *rows, self.scope])


def factorial(
    runs: pd.DataFrame,
    factors: Sequence[str] | str,
    *,
    order: int = 2,
    over: str | None = None,
    lower_is_better: bool | None = None,
) -> FactorialResult:
    """The main effects and interactions of an algorithm's settings.

    Errors span decades and problems differ in scale, so the ranks of the runs on each problem are analysed.
    A failed run ranks last. An interaction is one of ranks: where both factors matter, it may come from that scale.

    Args:
        runs: A row for each run, with `problem`, `value` and a column for each factor, as `suite.benchmark` gives them
            for a `suite.grid`. Rows without a level, such as those of a plain control, are left out. Rows with
            the same levels are pooled, so select one grid's if two share a parameter.
        factors: The columns to analyse. Every combination of their levels needs runs on every problem.
        order: The most factors in an interaction.
        over: With "problems", a term is tested against its variation from problem to problem, as in a
            repeated-measures analysis with Huynh and Feldt's correction. With "runs", it is tested against the
            variation between runs, and holds for these problems alone. By default the first, from five problems on.
        lower_is_better: The direction; by default that of the runs.

    Examples:
        >>> rows = [(p, a, b, 10**a + p % (b + 2)) for p in range(6) for a in (1, 2) for b in (0, 1)]
        >>> result = factorial(pd.DataFrame(rows, columns=["problem", "a", "b", "value"]), ["a", "b"])
        >>> result.terms.set_index("term")["effect"].idxmax()
        'a'
    """
    names = [factors] if isinstance(factors, str) else list(dict.fromkeys(factors))
    if over not in (None, "problems", "runs"):
        raise ValueError(f"over must be 'problems' or 'runs', not {over!r}.")
    if not names or order < 1:
        raise ValueError("Name at least one factor, and an order of at least 1.")
    ranked, levels = _ranked(runs, names, lower_is_better)
    cells = ranked.groupby(["problem", "cell"])["rank"]
    shape = ranked["problem"].max() + 1, *map(len, levels.values())
    ranks, counts = cells.mean().to_numpy().reshape(shape), cells.size().to_numpy()

    over = over or ("problems" if len(ranks) >= FEWEST_PROBLEMS else "runs")
    df_within = float(len(ranked) - len(counts))
    if (len(ranks) < 2) if over == "problems" else not df_within:
        raise ValueError(f"A test over {over} needs at least two {over}{' in a cell' * (over == 'runs')}.")
    spread = float(((ranked["rank"] - cells.transform("mean")) ** 2).sum())
    noise = spread / max(df_within, 1) * float(np.mean(1 / counts)), df_within
    total = float(((ranks - ranks.mean(axis=tuple(range(1, ranks.ndim)), keepdims=True)) ** 2).sum())
    total += float((cells.var(ddof=0)).sum())

    rows = []
    for size in range(1, min(order, len(names)) + 1):
        for term in combinations(names, size):
            contrasts = ranks.reshape(len(ranks), -1) @ _contrasts(levels, term).T
            explained = len(ranks) * float((contrasts.mean(axis=0) ** 2).sum())
            test = _f_test(explained, contrasts, noise if over == "runs" else None)
            rows.append({"term": ":".join(term), "effect": explained / total if total else 0.0, **test})
    terms = pd.DataFrame(rows)[["term", "statistic", "p", "effect", "df", "df_error"]]
    return FactorialResult(
        terms.assign(holm=adjust(terms["p"].to_numpy(), "holm")), levels, over, ranks, noise
    )


def _ranked(
    runs: pd.DataFrame, names: Sequence[str], lower_is_better: bool | None
) -> tuple[pd.DataFrame, dict[str, list[Any]]]:
    """For each run, the numbers of its problem and of its cell, and its rank from 0 to 1; and the factors' levels."""
    columns = [PREFIX + name if PREFIX + name in runs else name for name in names]
    for name in (name for name in [*columns, "value"] if name not in runs):
        raise ValueError(unknown("column", name, list(map(str, runs.columns))))
    chosen = runs.dropna(subset=columns)
    codes, levels = [], {}
    for name, column in zip(names, columns, strict=True):
        code, found = pd.factorize(chosen[column])
        if len(found) < 2:
            raise ValueError(f"The factor {name} needs at least two levels, and has {len(found)}.")
        codes.append(code)
        levels[name] = found.tolist()
    if (count := math.prod(map(len, levels.values()))) > _MOST_CELLS:
        raise ValueError(f"{count:,} combinations of levels are past the limit of {_MOST_CELLS:,}.")

    cell = np.ravel_multi_index(codes, [len(each) for each in levels.values()])
    long, is_lower_better, _ = with_direction(as_long(chosen.assign(algorithm=cell)), lower_is_better)
    problem, problems = pd.factorize(long["problem"], use_na_sentinel=False)
    for gap in np.setdiff1d(np.arange(len(problems) * count), problem * count + cell)[:1]:
        combination = list(product(*levels.values()))[gap % count]
        settings = listing([f"{name} = {level}" for name, level in zip(names, combination, strict=True)])
        raise ValueError(
            f"There is no run with {settings} on {problems[gap // count]}; every combination needs one."
        )

    losses = as_numbers(long) * (1 if is_lower_better else -1)
    if (violations := violations_of(long)) is not None:
        losses = places(with_stand_ins(losses, violations, True), violations)
    by_problem = pd.Series(np.where(np.isfinite(losses), losses, np.inf)).groupby(problem)
    rank = (by_problem.rank() - 1) / (by_problem.transform("size") - 1)
    return pd.DataFrame({"problem": problem, "cell": cell, "rank": rank}), levels


def _contrasts(levels: Mapping[str, Sequence[Any]], term: Sequence[str]) -> Array:
    """Orthonormal rows that span the term, with a column for each cell."""
    blocks = [helmert(len(each), full=True) for each in levels.values()]  # the first row is the mean's
    chosen = (block[1:] if name in term else block[:1] for name, block in zip(levels, blocks, strict=True))
    return np.asarray(reduce(np.kron, chosen))


def _f_test(explained: float, contrasts: Array, noise: tuple[float, float] | None) -> dict[str, float]:
    """Against the `noise` of runs, or if there is none, against the contrasts' variation over problems."""
    n, df = contrasts.shape
    if noise:
        (error, df_error), sphericity = noise, 1.0
    else:
        covariance = np.atleast_2d(np.cov(contrasts, rowvar=False))
        error, df_error, sphericity = (
            float(np.trace(covariance)) / df,
            (n - 1) * df,
            _huynh_feldt(covariance, n),
        )
    if explained < 1e-24 or error < 1e-24:  # but for rounding, there is no effect, or no variation
        statistic = 0.0 if explained < 1e-24 else math.inf
    else:
        statistic = explained / df / error
    p = float(special.fdtrc(sphericity * df, sphericity * df_error, statistic))
    if statistic == math.inf and not noise:
        p = 2.0 ** (1 - n)  # all problems agree exactly, so only the sign test is left
    return {"statistic": statistic, "p": p, "df": sphericity * df, "df_error": sphericity * df_error}


def _huynh_feldt(covariance: Array, n: int) -> float:
    """The factor on the degrees of freedom, for contrasts that vary unequally (Huynh and Feldt, 1976)."""
    df, squares = len(covariance), float((covariance**2).sum())
    effective = float(np.trace(covariance)) ** 2 / squares if squares > 0 else df  # df times Box's ε
    if n - 1 - effective < 1e-9:  # too few problems to tell
        return effective / df
    return min(1.0, max(1 / df, (n * effective - 2) / (df * (n - 1 - effective))))
