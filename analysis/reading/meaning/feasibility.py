"""The columns that say whether each run is feasible. To pass one over could let an infeasible run win."""

import re
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ...words import option
from ..formats.numbers import is_missing, parse_numbers
from ..options import ReadOptions
from ..shape.table import SAMPLE, Table
from ..vocabulary import role_of

_HEADERS = {
    "feasible": "(?:is ?)?(?:in)?feas(?:ible|ibility)?",
    "violation": "(?:(?:mean|total|max|sum|overall) ?)?(?:constr(?:aints?)? ?)?viol(?:ations?)?|maxcv",
}
_TELLS = {"feasible": "whether a run is feasible", "violation": "the violations"}
_WORDS = {"feasible": True, "infeasible": False, "not feasible": False}
_ANSWERS = {
    **dict.fromkeys(["true", "1", "yes", "y", "t", "wahr", "vrai", "verdadero", "verdadeiro"], True),
    **dict.fromkeys(["false", "0", "no", "n", "f", "falsch", "faux", "falso"], False),
}


def feasibility_columns(table: Table, options: ReadOptions, named: set[int]) -> dict[str, int]:
    """Those that stand for our `feasible` and `violation`, less the columns that the user has `named`."""
    headers = {index: _in_words(name) for index, name in enumerate(table.names) if index not in named}
    _refuse_one_for_each_algorithm(table, headers)
    is_by_run = options.value_column or options.algorithm_column or options.layout == "long" or options.roles
    if not (is_by_run or {"algorithm", "value"} & set(map(role_of, table.names))):
        return {}  # each header is then an algorithm's name

    kinds = {index: _kind_of(table, index, header) for index, header in headers.items()}
    for index in (index for index, header in headers.items() if header == "cv"):
        if "feasible" in kinds.values():
            kinds[index] = "violation"
        elif "violation" not in kinds.values():  # it may be for cross-validation
            table.sheet.notes.append(
                f"if column {table.title(index)} holds constraint violations, rename it 'violation'"
            )
    found: dict[str, int] = {}
    for index, what in kinds.items():
        if what and found.setdefault(what, index) != index:
            raise ValueError(
                f"columns {table.titles([found[what], index])} both tell {_TELLS[what]}; leave one out with "
                f"{option('ignore_column', [table.names[index]])}"
            )
    return found


def read_feasibility(table: Table, what: str, index: int, decimal: str | None) -> NDArray[Any]:
    table.sheet.notes.append(f"{_TELLS[what]} from column {table.title(index)}")
    codes, texts = pd.factorize(table.column(index))
    cells = np.array([text.strip("[]") for text in texts], dtype=object)  # pymoo's are arrays

    def place(code: int, _: int = 0) -> str:
        return table.place(int(np.argmax(codes == code)), index)

    if what == "violation":
        return np.asarray(
            parse_numbers(cells[:, np.newaxis], place, decimal, table.sheet.delimiter)[0][codes, 0]
        )
    is_reversed, answers = "infeas" in table.names[index].casefold(), np.full(len(cells), None)
    for code, text in enumerate(cells):
        word = re.sub("[.,]0+$", "", text.casefold())
        if word in _WORDS or word in _ANSWERS:
            answers[code] = _WORDS[word] if word in _WORDS else _ANSWERS[word] != is_reversed
        elif not is_missing(text):
            raise ValueError(
                f"{place(code)} holds {text!r}, where True or False should say whether a run is feasible; if it "
                f"means something else, use {option('ignore_column', [table.names[index]])}"
            )
    return np.asarray(answers[codes])


def _kind_of(table: Table, index: int, header: str) -> str | None:
    """By its header, or by the words in it."""
    words = {text.casefold() for text in table.column(index)[:SAMPLE] if not is_missing(text)}
    by_words = "feasible" if words and words <= set(_WORDS) and not role_of(header) else None
    return next((what for what, pattern in _HEADERS.items() if re.fullmatch(pattern, header)), by_words)


def _refuse_one_for_each_algorithm(table: Table, headers: dict[int, str]) -> None:
    matches = {
        at: re.fullmatch(f"(.+?) (?:{'|'.join(_HEADERS.values())})", text) for at, text in headers.items()
    }
    results = [header for index, header in headers.items() if not matches[index]]
    owners = {*results, *(header.rpartition(" ")[0] for header in results)}  # as in `GA` or `GA mean`
    for index, match in matches.items():
        if (
            match
            and match[1] in owners
            and not re.fullmatch(_HEADERS["violation"], match[0])
            and not role_of(match[1])
        ):
            raise ValueError(
                f"column {table.title(index)} seems to tell which results of one algorithm are feasible. That is read "
                "only from a table with a row for each run, and the columns problem, algorithm, value and violation. "
                f"To compare regardless, leave out each such column with "
                f"{option('ignore_column', [table.names[index]])}"
            )


def _in_words(header: str) -> str:
    return " ".join(re.findall(r"[^\W_]+", header.casefold()))
