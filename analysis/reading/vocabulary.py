"""What the words of a label suggest. The words themselves are in vocabulary.toml."""

import re
import tomllib
import unicodedata
from collections.abc import Callable, Sequence
from functools import lru_cache
from pathlib import Path

_ROLES, _NUMBERS, _NAMES = (
    {kind: f"(?:{'|'.join(words.split())})" for kind, words in group.items()}
    for group in tomllib.loads(Path(__file__).with_suffix(".toml").read_text("utf-8")).values()
)
_ROLES = {role: words + "(?:names?|id|no|nr|num|number|index)?" for role, words in _ROLES.items()}
_ROLES["value"] = (
    "(?:(?:{mean}|best|final|test|indicator)?{value}(?:found|obt(?:ained|enido|ido))?|{mean}|best)".format(
        **_NUMBERS
    )
)
_SURE = "(?:{mean}|{median}|{spread}|{tally}|loss)".format(**_NUMBERS)
_SUMMARY = "(?:{filler}|{extreme})*{0}(?:{0}|{filler}|{extreme})*".format(_SURE, **_NUMBERS)
_PERHAPS = "{filler}*{extreme}{filler}*|s[uo]mm?[ae]?|count|friedman|better|worse|equal|similar".format(
    **_NUMBERS
)
_BESIDE = (
    "sr|successrate|rank|n?fes|pvalue|" + _NUMBERS["derived"]
)  # what else papers print for each algorithm


def _tells(pattern: str) -> Callable[[str], bool]:
    return lambda label: re.fullmatch(pattern, _squeeze(label)) is not None


is_mean, is_median, is_spread, is_extreme = (
    _tells("(?:{value}|best|final)*{0}(?:of)?(?:{value}|best|final)*".format(_NUMBERS[kind], **_NUMBERS))
    for kind in ("mean", "median", "spread", "extreme")
)
is_derived = _tells(_NUMBERS["derived"] + "(?:pct|percent)?")
_is_time = _tells("(?:{mean}|total)?{cost}(?:{mean}|m?s|sec|seconds)?".format(**_NUMBERS))


def role_of(header: str) -> str | None:
    """One of the roles, or else "experiment" or "value"."""
    return next((role for role, pattern in _ROLES.items() if re.fullmatch(pattern, _squeeze(header))), None)


def is_cost(label: str) -> bool:
    return _is_time(label) or bool(re.fullmatch(r"(?i)t ?[(\[]m?s(ec)?[)\]]", label))


def is_statistic(label: str) -> bool:
    return is_mean(label) or is_median(label) or is_spread(label) or is_extreme(label)


def is_aside(label: str) -> bool:
    """Whether numbers labelled so only accompany the results: a spread, a time, an optimum."""
    return is_spread(label) or is_cost(label) or is_reference(label) or _tells(_BESIDE)(label)


def is_summary(label: str) -> bool:
    """Whether a row or column labelled so sums up others: `Average rank`, `Wins`, `+/=/-`."""
    return bool(re.fullmatch(r"[-+=≈~−](( ?/ ?[-+=≈~−]){2})?|R ?[-+−]", label)) or _tells(_SUMMARY)(label)


def may_be_summary(label: str) -> bool:
    """Also `Best`, `Max` or `Sum`, which could be the name of a problem or an algorithm."""
    return is_summary(label) or _tells(_PERHAPS)(label)


def is_reference(header: str) -> bool:
    """Whether a column holds what the results are measured against: `Optimum`, `BKS`."""
    return _tells(_NUMBERS["reference"])(header) or bool(re.fullmatch(r"f ?\^?\*|f\(x ?\^?\*\)", header))


def is_no_result(header: str) -> bool:
    """Whether a column beside those of algorithms, problems or runs is none of them."""
    return (
        may_be_summary(header)
        or is_derived(header)
        or is_reference(header)
        or is_cost(header)
        or bool(re.match(r"#[^\W\d]", header))
    )


def split_statistic(header: str) -> tuple[str, str]:
    """`GA_mean` or `mean(GA)` as ("GA", "mean"), and `time_GA` likewise. Any other is returned with ""."""
    for gap in re.finditer(r"[\s_.(-]+", header):
        before, after = header[: gap.start()], header[gap.end() :].removesuffix(")" * ("(" in gap[0]))
        if before and (is_statistic(after) or is_aside(after) or role_of(after) == "value"):
            return before, after
        if after and gap[0] in "_.(" and (is_mean(before) or is_spread(before)):
            return after, before
        if after and (is_cost(before) or role_of(before) == "value"):
            return after, before
    return header, ""


def are_statistics(labels: Sequence[str]) -> bool:
    """As against names with a few summaries after them."""
    known = [is_statistic(label) or is_aside(label) or is_summary(label) for label in labels]
    has_centre = any(is_mean(label) or is_median(label) or is_spread(label) for label in labels)
    is_most = 2 * sum(known) > len(known) - any(known[:2]) or (any(map(is_spread, labels)) and known[0])
    return has_centre and is_most and sum(bool(re.search(r"\d$", label)) for label in labels) < 2


def are_numbered(labels: Sequence[str], role: str) -> bool:
    """Whether all are a number with a word for that role: run1, run2; or 1000 FEs, 2000 FEs."""
    pattern = {"run": "r|", "dimension": "d|", "problem": "f|"}.get(role, "") + _ROLES[role]
    return all(map(_tells(rf"第?(?:(?:{pattern})\d+(?:e\d+)?|\d+(?:e\d+)?(?:{pattern}))"), labels))


def are_runs(labels: Sequence[str]) -> bool:
    return len(labels) > 1 and (are_numbered(labels, "run") or counts_up(labels))


def counts_up(texts: Sequence[str]) -> bool:
    return any(
        all(text.removesuffix(".0") == str(i) for i, text in enumerate(texts, first)) for first in (0, 1)
    )


def are_problems(labels: Sequence[str]) -> bool:
    """Whether labels are numbered problems (f1, Problem 2, F3: Levy), or mostly the field's famous ones."""
    coded = all(re.match(r"(?i)(?:cec[\W_]*\d*[\W_]*)?f_?\d+(?![a-z\d])", label) for label in labels)
    famous = sum(bool(re.search(_NAMES["problem"], _squeeze(label))) for label in labels)
    return coded or are_numbered(labels, "problem") or 2 * famous > len(labels)


def are_algorithms(labels: Sequence[str]) -> bool:
    return 2 * sum(map(_tells(_NAMES["algorithm"]), labels)) >= max(len(labels), 3)


@lru_cache(maxsize=4096)
def _squeeze(text: str) -> str:
    """In lower case, without accents or punctuation, and without a closing remark in brackets, such as a unit."""
    plain = unicodedata.normalize("NFKD", text[:200].casefold().replace("ı", "i"))
    return re.sub(r"[\W_]+", "", re.sub(r"(?<=.)[(\[].*[)\]]$", "", plain))
