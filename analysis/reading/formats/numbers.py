"""Numbers as people write them: decimal commas, grouped digits, `mean ± std`, significance marks."""

import math
import re
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from ...ranks import Array
from ..options import UnsettledError

_GROUPING = " '’\u00a0\u202f\u2009"
_AS_ASCII = str.maketrans("−–＋－．０１２３４５６７８９⁻⁺⁰¹²³⁴⁵⁶⁷⁸⁹", "--+-.0123456789-+0123456789")
_TIMES_TEN = re.compile(r"(?<=\d)\s*(?:[×x·*]|\\times)\s*10(?:\^\{?|(?=[-+−–⁻⁺⁰¹²³⁴⁵⁶⁷⁸⁹]))([^\s}±()]+)\}?")
_RAISED = re.compile("[⁻⁺⁰¹²³⁴⁵⁶⁷⁸⁹]")
_NUMBER = rf"[-+]?(?:\d+(?:[.,]\d+|[{_GROUPING}]\d{{3}}(?!\d))*[.,]?|[.,]\d+)(?:[eEdD][-+]?\d+)?"
_SPREAD = rf"(?:Â?±|\+/?-|\$?\\pm\$?)\s*{_NUMBER}\s*%?|[(\[]\s*±?\s*{_NUMBER}\s*%?\s*[)\]]"
_MARK = r"[-+=≈~*†‡]{1,3}|\([-+=≈~]\)"
_CELL = re.compile(
    rf"'?(?P<number>{_NUMBER})(?P<percent>\s*%)?(?P<spread>\s*(?:{_SPREAD}))?(?P<mark>\s*(?:{_MARK}))?",
    re.ASCII,
)
_PLAIN = re.compile(r"[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d+)?", re.ASCII)
_GROUPED = {
    mark: re.compile(rf"[-+]?[1-9]\d{{0,2}}(?:\d?[{mark}]\d{{2,3}})*[{mark}]\d{{3}}") for mark in ".,"
}
_MISSING = re.compile(
    r"|--?|[—–?]|n/?a|n\.a\.|null|none|[-+]?(?:nan|inf|infinity|∞)|#(?:n/a|num!|div/0!|value!|ref!)"
    r"|fail(?:ed)?|time ?out|dnf|oom|(?:nan|inf|n/a) ?(?:\(nan\)|(?:±|\+/-) ?(?:nan|inf|n/a))(?: ?[-+=≈])?",
    re.IGNORECASE,
)
_OTHER = {".": ",", ",": "."}

Describe = Callable[[int], str]  # a cell's text and place, from its index


def is_number(text: str) -> bool:
    return _match(text) is not None


def is_bare_number(text: str) -> bool:
    """A number with no spread or mark after it."""
    match = _match(text)
    return match is not None and not match["spread"] and not match["mark"]


def is_missing(text: str) -> bool:
    return _MISSING.fullmatch(text) is not None


def is_spread_alone(text: str) -> bool:
    return re.fullmatch(_SPREAD, text.replace("−", "-")) is not None


def is_mark_alone(text: str) -> bool:
    return re.fullmatch(_MARK, text.replace("−", "-")) is not None


def spread_of(text: str) -> str:
    """The second number of a cell such as `1.2 ± 0.3`."""
    match = _match(text)
    return (
        found[0]
        if match and (found := re.search(_NUMBER, (match["spread"] or "").replace("+/-", "")))
        else ""
    )


def parse_numbers(
    cells: NDArray[np.object_], place: Callable[[int, int], str], decimal: str | None, delimiter: str | None
) -> tuple[Array, list[str]]:
    """A block of cells as numbers, NaN where one is missing, with notes on how they were read.

    The cells decide the decimal mark together: one `0,25` settles what `1,234` means.
    """
    if decimal not in (None, ".", ","):
        raise ValueError(f"the decimal mark must be '.' or ',', not {decimal!r}")
    texts: list[str] = cells.ravel().tolist()

    def describe(index: int) -> str:
        return f"{texts[index]!r} at {place(*divmod(index, cells.shape[1]))}"

    numbers = list(texts)
    unusual = [index for index, text in enumerate(texts) if not _PLAIN.fullmatch(text)]
    extras: dict[str, dict[int, str]] = {"spread": {}, "mark": {}, "percent": {}}
    for index in unusual:
        if is_missing(texts[index]):
            numbers[index] = ""
        elif match := _match(texts[index]):
            numbers[index] = re.sub(f"[{_GROUPING}]", "", match["number"]).lower().replace("d", "e")
            for part in filter(match.group, extras):
                extras[part][index] = match[part]
        else:
            raise ValueError(f"{describe(index)} is not a number")
    _check_extras(numbers, extras, cells.shape[1], describe)

    has_commas = any("," in numbers[index] for index in unusual)
    mark = decimal or (_decimal_mark(numbers, describe) if has_commas or delimiter == ";" else ".")
    for index in range(len(numbers)) if mark == "," else unusual:
        whole, point, fraction = numbers[index].partition(mark)
        is_misgrouped = _OTHER[mark] in whole and not _GROUPED[_OTHER[mark]].fullmatch(whole)
        if is_misgrouped or "." in fraction or "," in fraction:
            raise ValueError(f"{describe(index)} is not a number with the decimal mark {mark!r}")
        numbers[index] = whole.replace(_OTHER[mark], "") + "." * len(point) + fraction

    notes = {
        "decimal commas": mark == ",",
        "only the mean of each cell that also gives a spread": extras["spread"],
        "significance marks after numbers ignored": extras["mark"],
    }
    values = np.fromiter((float(number) if number else math.nan for number in numbers), float, len(numbers))
    return values.reshape(cells.shape), [note for note, applies in notes.items() if applies]


def _match(text: str) -> re.Match[str] | None:
    if "10" in text:
        text = _TIMES_TEN.sub(lambda power: "e" + power[1].translate(_AS_ASCII), text)
    # Anywhere else a raised digit points to a footnote, and must not join the number.
    return None if _RAISED.search(text) else _CELL.fullmatch(text.translate(_AS_ASCII))


def _check_extras(
    numbers: list[str], extras: dict[str, dict[int, str]], width: int, describe: Describe
) -> None:
    """Refuse what could change a number's sign or scale."""
    if set(extras["mark"].values()) == {"-"} and not extras["spread"]:
        raise ValueError(
            f"{describe(min(extras['mark']))} may be negative or carry a significance mark; "
            "write a sign before its number, and a mark after a space"
        )
    for index in (index for index, spread in extras["spread"].items() if re.match(r"\s*[(\[]\s*-", spread)):
        raise ValueError(f"{describe(index)} cannot have a negative spread; write an exponent as in 1.5e-3")
    percentages = extras["percent"]
    for index, number in enumerate(numbers) if percentages else ():
        # The rows of a wide table are problems, and each may have a unit of its own.
        row = range(index - index % width, index - index % width + width) if width > 1 else percentages
        if (
            number
            and index not in percentages
            and (other := next((i for i in row if i in percentages), -1)) >= 0
        ):
            raise ValueError(f"{describe(other)} is a percentage, but {describe(index)} is not")


def _decimal_mark(numbers: list[str], describe: Describe) -> str:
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
            f"{describe(proves['.'])} has a decimal point, but {describe(proves[','])} has a decimal comma"
        )
    if not proves and either:
        raise UnsettledError(
            f"{describe(min(either.values()))} may have a decimal mark or a thousands separator",
            ({"decimal": mark} for mark in ",."),
        )
    return next(iter(proves), ".")
