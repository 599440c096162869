"""Numbers as people write them: decimal commas, grouped digits, `mean ± std`, significance marks."""

import math
import re
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from ..ranks import Array

_GROUPING = " '’\u00a0\u202f\u2009"
_SIGNS = str.maketrans("−–＋", "--+")
_NUMBER = rf"[-+]?(?:\d+(?:[.,]\d+|[{_GROUPING}]\d{{3}}(?!\d))*[.,]?|[.,]\d+)(?:[eEdD][-+]?\d+)?"
_CELL = re.compile(
    rf"'?(?P<number>{_NUMBER})\s*%?"
    rf"(?P<spread>\s*(?:Â?±|\+/?-|\$?\\pm\$?)\s*{_NUMBER}\s*%?|\s*[(\[]\s*±?\s*{_NUMBER}\s*%?\s*[)\]])?"
    r"(?P<mark>\s*(?:[-+=≈~*†‡]{1,3}|\([-+=≈~]\)))?",
    re.ASCII,
)
_PLAIN = re.compile(r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?", re.ASCII)
_GROUPED = {
    mark: re.compile(rf"[-+]?[1-9]\d{{0,2}}(?:\d?[{mark}]\d{{2,3}})*[{mark}]\d{{3}}") for mark in ".,"
}
_MISSING = frozenset(
    [
        "",
        "-",
        "--",
        "—",
        "–",
        "?",
        "na",
        "n/a",
        "n.a.",
        "nan",
        "-nan",
        "null",
        "none",
        "#n/a",
        "#num!",
        "#div/0!",
    ]
    + [sign + word for sign in ("", "+", "-") for word in ("inf", "infinity", "∞")]
)
_OTHER = {".": ",", ",": "."}


def is_number(text: str) -> bool:
    return _CELL.fullmatch(text.translate(_SIGNS)) is not None


def is_bare_number(text: str) -> bool:
    """A number with no spread or mark after it."""
    match = _CELL.fullmatch(text.translate(_SIGNS))
    return match is not None and not match["spread"] and not match["mark"]


def is_missing(text: str) -> bool:
    return text.lower() in _MISSING


def parse_numbers(
    cells: NDArray[np.object_], place: Callable[[int, int], str], decimal: str | None, delimiter: str | None
) -> tuple[Array, list[str]]:
    """A block of cells as numbers, NaN where one is missing, with notes on how they were read.

    The cells decide the decimal mark together: one `0,25` settles what `1,234` means.
    """
    if decimal not in (None, ".", ","):
        raise ValueError(f"the decimal mark must be '.' or ',', not {decimal!r}")
    texts: list[str] = cells.ravel().tolist()

    def where(index: int) -> str:
        return f"{texts[index]!r} at {place(*divmod(index, cells.shape[1]))}"

    extras, numbers = set(), list(texts)
    unusual = [index for index, text in enumerate(texts) if not _PLAIN.fullmatch(text)]
    for index in unusual:
        if is_missing(texts[index]):
            numbers[index] = ""
        elif match := _CELL.fullmatch(texts[index].translate(_SIGNS)):
            numbers[index] = re.sub(f"[{_GROUPING}]", "", match["number"]).lower().replace("d", "e")
            extras |= {part for part in ("spread", "mark") if match[part]}
        else:
            raise ValueError(f"{where(index)} is not a number")

    has_commas = any("," in numbers[index] for index in unusual)
    mark = decimal or (_decimal_mark(numbers, where) if has_commas or delimiter == ";" else ".")
    for index in range(len(numbers)) if mark == "," else unusual:
        whole, point, fraction = numbers[index].partition(mark)
        if (
            _OTHER[mark] in fraction
            or mark in fraction
            or (_OTHER[mark] in whole and not _GROUPED[_OTHER[mark]].fullmatch(whole))
        ):
            raise ValueError(f"{where(index)} is not a number with the decimal mark {mark!r}")
        numbers[index] = whole.replace(_OTHER[mark], "") + "." * len(point) + fraction

    notes = ["decimal commas"] * (mark == ",")
    notes += ["the mean of each `mean ± spread` cell"] * ("spread" in extras)
    notes += ["significance marks after numbers ignored"] * ("mark" in extras)
    return np.array([float(number) if number else math.nan for number in numbers]).reshape(cells.shape), notes


def _decimal_mark(numbers: list[str], where: Callable[[int], str]) -> str:
    proves: dict[str, int] = {}  # the first cell that can only have this decimal mark
    either: dict[str, int] = {}  # the first cell like 1,234
    for index, number in enumerate(numbers):
        if (last := max(number.rfind("."), number.rfind(","))) >= 0:
            mark = number[last]
            if not _GROUPED[mark].fullmatch(number):
                proves.setdefault(mark, index)
            elif number.count(mark) > 1:
                proves.setdefault(_OTHER[mark], index)
            else:
                (proves if len(number.lstrip("+-")) > 7 else either).setdefault(mark, index)
    if len(proves) == 2:
        raise ValueError(
            f"{where(proves['.'])} has a decimal point, but {where(proves[','])} has a decimal comma"
        )
    if not proves and either:
        raise ValueError(
            f"{where(min(either.values()))} may have a decimal mark or a thousands separator; "
            "settle it with --decimal , or --decimal ."
        )
    return next(iter(proves), ".")
