"""Printed designs, typed or in a table, and their check."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from pathlib import Path

from ... import problems
from ...analysis.reading.formats.numbers import is_missing, is_number
from ...analysis.reading.formats.sheet import read_sheet
from ...analysis.reading.formats.text import naming_the_file
from ...analysis.words import listing
from ...common.suggestions import unknown
from ...problems.continuous.suites.constrained import Cec2006, Engineering, PublishedProblem
from ...problems.continuous.suites.constrained.printed import DesignCheck, check_printed

MAX_DESIGNS = 10_000

_HEADERS = {
    "problem": ("variant", "problem"),
    "x": ("x", "x_printed", "design"),
    "f": (
        "f",
        "f_printed",
        "f(x)",
        "fx",
        "cost",
        "objective",
        "value",
        "weight",
        "optimum cost",
        "optimal cost",
        "fmin",
    ),
    "label": ("id", "name", "label", "algorithm", "method"),
}
_NAMES_X = re.compile("x_?1?|x_printed|design", re.IGNORECASE)
_TIMES_TEN = re.compile(r"\s*[×x*·]\s*10\^?\{?([-+]?\d+)\}?")
_MINUS_SIGNS = str.maketrans("−–", "--")


def check_design(problem: str, x: str | Sequence[str], f: str | None = None) -> DesignCheck:
    """Say whether a printed design is feasible, and has its printed f, allowing for its rounding.

    Args:
        problem: One of `engineering` or `cec2006`, such as "welded-beam" or "cec2006/g06".
        x: The design as text, since its digits tell its precision. If it is empty, only f is held to the optimum.
        f: The printed value of the objective, as text.

    Returns:
        The `verdict`, the recomputed `f`, the `violations`, and the variants that the design `passes_under`.

    Examples:
        >>> check_design("welded-beam", "0.1988 3.3374 9.1920 0.1988", "1.6702").passes_under
        ['welded-beam-rc19']
    """
    given = [x] if isinstance(x, str) else list(x)
    if not all(isinstance(text, str) for text in [*given, "" if f is None else f]):
        raise TypeError(
            "x and f must be text, as printed, since a float does not tell how many digits it had."
        )
    numbers = _split(x) if isinstance(x, str) else list(map(_one_number, given))
    return check_printed(_published(problem), numbers, None if f is None else _one_number(f))


def check_file(path: Path, problem: str | None = None) -> Iterator[tuple[str, DesignCheck]]:
    """Each row's label and check. x is one column, or the columns x1, x2 and so on."""
    with naming_the_file(path):
        sheet = read_sheet(path)
        lines = sheet.cells.tolist()
        top = next(
            (at for at, row in enumerate(lines) if any(map(_NAMES_X.fullmatch, row))), 0
        )  # under any title
        header, *rows = lines[top:]
        names = [re.sub(r"^x_(?=\d)", "x", title.casefold()) for title in header]
        at = {
            what: next((names.index(n) for n in known if n in names), None)
            for what, known in _HEADERS.items()
        }
        axes = sorted(
            (int(name[1:]), index) for index, name in enumerate(names) if re.fullmatch(r"x\d{1,3}", name)
        )
        if at["x"] is None and not axes:
            raise ValueError(f"it needs a column x, or x1, x2 and so on, but has {listing(header, 20)}")
        if (at["problem"] is None) == (problem is None):
            raise ValueError(
                "name the problem once: in a column `problem`, or before the file in the command"
            )
        if at["f"] is None and (
            spare := _other_numbers(header, rows, {*at.values(), *(index for _, index in axes)})
        ):
            raise ValueError(
                f"no column is named f; if one of {listing(spare, 20)} holds it, rename that, or else remove them"
            )
        if not 0 < len(rows) <= MAX_DESIGNS:
            raise ValueError(f"it has {len(rows):,} designs, and must have from 1 to {MAX_DESIGNS:,}")
        for number, row in enumerate(rows, start=top + 1):
            cells = {
                what: "" if index is None else row[index].removeprefix("'") for what, index in at.items()
            }
            x = cells["x"] if at["x"] is not None else _without_empty_end([row[index] for _, index in axes])
            x = "" if all(map(is_missing, _split(x) if isinstance(x, str) else x)) else x
            try:
                found = check_design(
                    problem or cells["problem"], x, None if is_missing(cells["f"]) else cells["f"]
                )
            except ValueError as error:
                raise ValueError(f"{sheet.place(number)}: {error}") from None
            yield cells["label"] or sheet.place(number), found


def _published(name: str) -> PublishedProblem:
    known = {f"{kind.suite}/{variant}": kind for kind in (Engineering, Cec2006) for variant in kind.models}
    typed = re.sub(r"[\s_]+", "-", name.strip().casefold())
    for full, kind in known.items():
        if typed in (full, variant := full.partition("/")[2]):
            return kind.named(variant)
    if name in problems.names():
        raise ValueError(
            f"{name} has no constraints. Designs are checked for the suites engineering and cec2006."
        )
    raise ValueError(unknown("problem", name.rpartition("/")[2], [full.partition("/")[2] for full in known]))


def _in_ascii(text: str) -> str:
    return _TIMES_TEN.sub(r"e\1", unicodedata.normalize("NFKC", text).translate(_MINUS_SIGNS))


def _split(text: str) -> list[str]:
    """A comma is a decimal mark only where there is no point, and something else parts the numbers."""
    text = _in_ascii(text).strip(" \t\r\n()[]{}")
    has_decimal_commas = "." not in text and re.search(r"\d,\d", text) and re.search(r"[\s;]", text)
    text = re.sub(r"(?<=\d),(?=\d)", ".", text) if has_decimal_commas else text
    return [part for part in re.split(r"[\s,;&|]+", text) if part]


def _one_number(text: str) -> str:
    text = _in_ascii(text).strip().removeprefix("'")
    if re.fullmatch(r"[-+]?[1-9]\d{0,2}(,\d{3})+\.\d*", text):
        return text.replace(",", "")
    return text if "." in text else text.replace(",", ".")


def _other_numbers(header: list[str], rows: list[list[str]], used: set[int | None]) -> list[str]:
    return [
        repr(title)
        for at, title in enumerate(header)
        if at not in used and any(is_number(row[at]) for row in rows)
    ]


def _without_empty_end(cells: list[str]) -> list[str]:
    """In a table of several problems, some have fewer variables."""
    while cells and not cells[-1]:
        cells.pop()
    return cells
