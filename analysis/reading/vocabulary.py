"""The words by which researchers label their columns and rows."""

import re
from enum import Enum


class Role(Enum):
    ALGORITHM = (
        "algorithms? algs? algos? algoritmos? algorithmes? methods? optimi[sz]ers? solvers? "
        "classifiers? models? "
        "approach(es)? strateg(y|ies) variants? estimators? techniques? (meta)?heuristics? config(uration)?s?"
    )
    PROBLEM = (
        "problems? problemas? prob functions? funcs? fun fn fid datasets? data instances? benchmarks? tasks? "
        "cases? env(ironment)?s? (test|benchmark)(problem|function|case)s?"
    )
    QUALIFIER = "dim(ension)?s? dimensionality sizes? suites? iid"
    EXPERIMENT = "experiments?"
    RUN = "runs? seeds? trials? reps? repeats? repetitions? replicat(e|ion)s? folds? resamples?"
    BUDGET = (
        "milestones? budgets? (max)?(evaluations|evals|n?fes?|nfev) checkpoints? iterations? generations?"
    )
    STATISTIC = "stat(istic)?s? metrics? measures? criteri(on|a)"
    VALUE = (
        "(mean|avg|average|best|final|test)?(values?|errors?|err|fitness|results?|scores?|accuracy|acc|costs?|"
        "objective|loss|performance|rawy) mean avg average best"
    )


_PATTERNS = {
    role: re.compile(f"(?:{'|'.join(role.value.split())})(?:names?|id|no|nr|number|index)?") for role in Role
}
_MEAN = r"mean|avg|ave|average"
_STATISTIC = rf"{_MEAN}|std|sd|stdev|stddev|stdv|var|variance|sem|median|best|worst|min|max"
_SUMMARY = re.compile(
    rf"(?:{_STATISTIC}|dev|deviation|standard|ranks?|ranking|wins?|ties?|loss(?:es)?|totals?|subtotal|sum|overall|"
    r"grand|friedman|final|count|number|no|of|all|pvalue|wtl|wdl|wlt|geometric|arithmetic)+"
)


def role_of(header: str) -> Role | None:
    word = _squeeze(re.sub(r"[(\[].*[)\]]$", "", header))  # less a unit
    return next((role for role, pattern in _PATTERNS.items() if pattern.fullmatch(word)), None)


def is_summary(label: str) -> bool:
    """Whether a row or column labelled so sums up others: `Average rank`, `Wins`, `+/=/-`."""
    word = _squeeze(label)
    return bool(
        re.fullmatch(r"[-+=≈~−]( ?/ ?[-+=≈~−]){2}", label)
        or (word not in ("no", "all") and _SUMMARY.fullmatch(word))
    )


def is_mean(label: str) -> bool:
    return re.fullmatch(_MEAN, _squeeze(label)) is not None


def is_statistic(label: str) -> bool:
    return re.fullmatch(_STATISTIC, _squeeze(label)) is not None


def split_statistic(header: str) -> tuple[str, str]:
    """`GA_mean` as ("GA", "mean"); a header that names no statistic is returned with ""."""
    ending = re.fullmatch(rf"(.+?)[\s_.(-]+({_STATISTIC})[.)]?", header, flags=re.IGNORECASE)
    return (ending[1], ending[2]) if ending else (header, "")


def are_runs(headers: list[str]) -> bool:
    """Whether columns are numbered repeats: 0, 1, 2 or run1, run2."""
    parts = [re.fullmatch(r"([a-z]*)(\d+)", _squeeze(header)) for header in headers]
    if len(headers) < 2 or not all(parts):
        return False
    if all(part and (part[1] == "r" or role_of(part[1]) is Role.RUN) for part in parts):
        return True
    return any(headers == [str(number) for number in range(first, first + len(headers))] for first in (0, 1))


def are_problems(labels: list[str]) -> bool:
    """Whether labels are numbered problems: f1, F2, Problem 3."""
    parts = [re.fullmatch(r"([a-z]+)\d+", _squeeze(label)) for label in labels]
    return all(part and (part[1] == "f" or role_of(part[1]) is Role.PROBLEM) for part in parts)


def _squeeze(text: str) -> str:
    return re.sub(r"[\W_]+", "", text.casefold())
