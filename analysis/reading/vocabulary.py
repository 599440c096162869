"""The words by which researchers label their columns and rows."""

import re
from enum import Enum


class Role(Enum):
    """What a column holds. Each value lists the patterns of the headers that say so."""

    ALGORITHM = """algorithms? algs? algos? algoritmos? algorithmes? algorithmus methods? optimi[sz]ers? solvers?
        classifiers? models? approach(es)? strateg(y|ies) variants? estimators? techniques? (meta)?heuristics?
        config(uration)?s?"""
    PROBLEM = """problems? problemas? problèmes? prob functions? funcs? fun fn fid funci[oó]n função funktion
        fonction datasets? data instances? benchmarks? tasks? cases? env(ironment)?s?
        (test|benchmark)(problem|function|case)s?"""
    QUALIFIER = "dim(ension)?s? dimensionality sizes? suites? iid"
    EXPERIMENT = "experiments?"
    RUN = """runs? (random)?seeds? randomstate trials? reps? repeats? repetitions? replicat(e|ion)s? folds?
        resamples? executions?"""
    BUDGET = (
        "milestones? budgets? (max)?(evaluations|evals|n?fes?|nfev) checkpoints? iterations? generations?"
    )
    STATISTIC = "stat(istic)?s? metrics? measures? criteri(on|a) indicators?"
    VALUE = """(mean|avg|average|best|final|test|indicator)?(values?|errors?|err|fitness|results?|scores?)
        (mean|avg|average|best|final|test)?(accuracy|acc|costs?|objective|loss|performance|rawy)
        mean avg average best"""


def _any_of(words: str) -> str:
    return f"(?:{'|'.join(words.split())})"


_ROLES = {role: re.compile(_any_of(role.value) + "(?:names?|id|no|nr|number|index)?") for role in Role}
_MEAN = _any_of("mean avg ave aver average m[eé]dia promedio moyenne mittelwert 平均值?")
_SPREAD = _any_of("std sd stdev stddev stdv var variance sem iqr standarddeviation")
_EXTREME = _any_of("best worst min max")
_STATISTIC = f"(?:{_MEAN}|{_SPREAD}|{_EXTREME}|median)"
_TALLY = _any_of("median ranks? rankings? wins? ties? loss(?:es)? (?:sub)?totals? overall pvalue wtl wdl wlt")
_FILLER = _any_of(
    """sum count number no of all grand friedman final geometric arithmetic errors? values? accuracy fitness
    time scores? gap results? better worse equal similar"""
)
_SURE = f"(?:{_MEAN}|{_SPREAD}|{_TALLY})"
_SUMMARY = re.compile(f"(?:{_FILLER}|{_EXTREME})*{_SURE}(?:{_SURE}|{_FILLER}|{_EXTREME})*")
_PERHAPS_SUMMARY = re.compile(f"{_FILLER}*{_EXTREME}{_FILLER}*|sum|count|friedman|better|worse|equal|similar")
_REFERENCE = re.compile(
    _any_of(
        "(?:known|global)?opt(?:imum|imal)?(?:value)? bks bkv bestknown(?:solution|value)? lb ub fmin fopt"
    )
)
_COST = "(?:cpu|run|wall)?[ _]?time|seconds|cpu"
_BESIDE = r"sr|success rate|rank|n?fes|p[- ]?value"  # what else papers print for each algorithm
_AFTER_A_NAME = rf"std\.? dev|s\.d|{_MEAN} error|{_STATISTIC}|{_COST}|{_BESIDE}"
_FAMOUS_PROBLEM = re.compile(
    _any_of("sphere ackley rastrigin rosenbrock griewank schwefel levy zakharov weierstrass michalewicz")
    + r"|(?:zdt|dtlz|wfg)\d"
)


def role_of(header: str) -> Role | None:
    word = _squeeze(header)
    return next((role for role, pattern in _ROLES.items() if pattern.fullmatch(word)), None)


def names_a_column(header: str) -> bool:
    return role_of(header) is not None


def is_summary(label: str) -> bool:
    """Whether a row or column labelled so sums up others: `Average rank`, `Wins`, `+/=/-`."""
    return bool(
        re.fullmatch(r"[-+=≈~−](( ?/ ?[-+=≈~−]){2})?|R ?[-+−]", label) or _SUMMARY.fullmatch(_squeeze(label))
    )


def may_be_summary(label: str) -> bool:
    """Also `Best`, `Max` or `Sum`, which could be the name of a problem or an algorithm."""
    return is_summary(label) or _PERHAPS_SUMMARY.fullmatch(_squeeze(label)) is not None


def is_reference(header: str) -> bool:
    """Whether a column holds what the results are measured against: `Optimum`, `BKS`."""
    return bool(_REFERENCE.fullmatch(_squeeze(header)) or re.fullmatch(r"f ?\^?\*|f\(x ?\^?\*\)", header))


def is_cost(header: str) -> bool:
    return re.search(rf"(?:^|[ _])(?:{_COST})(?:$|[ _(\[])", header, re.IGNORECASE) is not None


def is_mean(label: str) -> bool:
    return re.fullmatch(f"{_MEAN}(?:error)?", _squeeze(label)) is not None


def is_spread(label: str) -> bool:
    return re.fullmatch(_SPREAD, _squeeze(label)) is not None


def is_statistic(label: str) -> bool:
    return re.fullmatch(f"{_STATISTIC}(?:error)?", _squeeze(label)) is not None


def split_statistic(header: str) -> tuple[str, str]:
    """`GA_mean` or `mean(GA)` as ("GA", "mean"). A header that names no statistic is returned with ""."""
    for pattern in (
        rf"(?P<name>.+?)[\s_.(-]+(?P<word>{_AFTER_A_NAME})[.)]?(?: ?\(\w+\))?",
        rf"(?P<word>{_MEAN}|{_SPREAD})[_.(](?P<name>.+?)\)?",
    ):
        if match := re.fullmatch(pattern, header, flags=re.IGNORECASE):
            return match["name"], match["word"]
    return header, ""


def are_runs(headers: list[str]) -> bool:
    """Whether columns are numbered repeats: 0, 1, 2 or run1, run2."""
    parts = [re.fullmatch(r"([a-z]*)(\d+)", _squeeze(header)) for header in headers]
    if len(headers) < 2 or not all(parts):
        return False
    named = all(part and (part[1] == "r" or role_of(part[1]) is Role.RUN) for part in parts)
    return named or counts_up(headers)


def counts_up(texts: list[str]) -> bool:
    return any(texts == [str(first + i) for i in range(len(texts))] for first in (0, 1))


def are_problems(labels: list[str]) -> bool:
    """Whether labels are numbered problems (f1, Problem 2, F3: Levy), or mostly the field's famous ones."""
    words = [_squeeze(label) for label in labels]
    parts = [re.fullmatch(r"([a-z]+)\d+", word) for word in words]
    numbered = all(part and (part[1] == "f" or role_of(part[1]) is Role.PROBLEM) for part in parts)
    numbered |= all(
        re.match(r"(?:cec[\W_]*\d*[\W_]*)?f\d+(?![a-z\d])", label, re.IGNORECASE) for label in labels
    )
    return numbered or 2 * sum(bool(_FAMOUS_PROBLEM.search(word)) for word in words) > len(words)


def _squeeze(text: str) -> str:
    """In lower case, without punctuation, and without a closing remark in brackets, such as a unit."""
    return re.sub(r"[\W_]+", "", re.sub(r"(?<=.)[(\[].*[)\]]$", "", text.casefold()))
