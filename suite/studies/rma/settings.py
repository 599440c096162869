"""Tables 1, 2 and 7: the two suites, and the parameters with their tuned values."""

from collections.abc import Callable, Mapping
from typing import Any

import pandas as pd

from ....algorithms.continuous import RmaLschCma
from ....problems.continuous.suites import cec2005, soco2011
from ....reports import Grid, TableCell, frame_grid, plain_grid
from ...engine.tuning import Tuned
from ...replication.agreement import Agreement, beside, share
from ...replication.evidence import Evidence
from ...replication.study import TableSpec
from .experiments import PARAMETERS


def _suite(number: int, title: str, functions: Mapping[int, Any], span: Callable[[Any], str]) -> TableSpec:
    def compute(_: Evidence) -> pd.DataFrame:
        rows = [(f"F{n}", function.title, span(function), function.bias) for n, function in functions.items()]
        return pd.DataFrame(rows, columns=["function", "name", "range", "optimum"])

    caption = f"The functions of {title}."
    return TableSpec.numbered(number, caption, compute, lambda ours, _: frame_grid(ours, 2), folded=True)


def _tuned(evidence: Evidence) -> pd.DataFrame:
    tuning = evidence.runs("tuning").experiment
    assert isinstance(tuning, Tuned)
    rows = [
        (symbol, span.low, span.high, getattr(RmaLschCma(), name), tuning.elites[0][name])
        for symbol, (name, span) in PARAMETERS.items()
    ]
    return pd.DataFrame(
        rows, columns=["parameter", "range_low", "range_high", "default", "tuned"], dtype=object
    )


def _show_tuned(ours: pd.DataFrame, printed: pd.DataFrame | None) -> Grid:
    rows = []
    for row in beside(ours, printed, ["parameter"]).itertuples():
        tuned = TableCell(str(row.tuned), printed=row.tuned_printed)
        rows.append((row.parameter, f"{row.range_low} to {row.range_high}", row.default, tuned))
    return plain_grid(["Parameter", "Range", "Default", "Tuned"], rows)


def _same_side(ours: pd.DataFrame, printed: pd.DataFrame) -> Agreement:
    rows = beside(ours, printed, ["parameter"]).itertuples()
    products = ((row.tuned - row.default) * (float(row.tuned_printed) - row.default) for row in rows)
    return {"same_side_of_the_default": share(product > 0 for product in products)}


SUITES = [
    _suite(1, "CEC’2005", cec2005.FUNCTIONS, lambda function: f"[{function.low:.4g}, {function.high:.4g}]"),
    _suite(2, "SOCO’2011", soco2011.FUNCTIONS, lambda function: f"±{function.limit}"),
]
TUNED = TableSpec.numbered(
    7,
    "The parameters, and the values that iterated racing finds.",
    _tuned,
    _show_tuned,
    _same_side,
    "Every other table uses the printed tuned values, not ours.",
)
