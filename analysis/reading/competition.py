"""The result files of the CEC competitions: a matrix of checkpoints by runs, named ALGORITHM_FUNCTION_DIMENSION."""

import re

import numpy as np
import pandas as pd

from .numbers import parse_numbers
from .table import Table

_NAME = re.compile(r"(?P<algorithm>.+)_F?(?P<function>\d+)_D?(?P<dimension>\d+)D?", re.IGNORECASE)
_ROWS_IN_2022 = 17  # sixteen checkpoints, then the evaluations used


def is_competition_matrix(table: Table) -> bool:
    named = _NAME.fullmatch(table.sheet.path.stem) is not None
    return named and table.header is None and all(map(table.is_numeric, range(len(table.names))))


def read_competition_matrix(table: Table, decimal: str | None) -> pd.DataFrame:
    sheet, name = table.sheet, _NAME.fullmatch(table.sheet.path.stem)
    assert name is not None
    errors, notes = parse_numbers(sheet.cells, table.place, decimal, sheet.delimiter)
    for row, column in np.argwhere(np.isnan(errors))[:1]:
        raise ValueError(f"the error at {table.place(row, column)} is missing")
    if len(errors) == _ROWS_IN_2022 and (errors[-1] > errors[-2]).any():
        errors = errors[:-1]
        notes.append("its last row counts evaluations, as in CEC 2022")
    if not (errors[1:] <= errors[:-1]).all():
        if not (errors[:, 1:] <= errors[:, :-1]).all():
            row, column = np.argwhere(errors[1:] > errors[:-1])[0]
            raise ValueError(
                f"it is named as a CEC matrix, but the error rises at {table.place(row + 1, column)}"
            )
        errors = errors.T
    problem = f"F{int(name['function'])} D{int(name['dimension'])}"
    shape = f"a CEC matrix of {len(errors)} checkpoints by {errors.shape[1]} runs"
    sheet.notes += [shape, f"the last checkpoint, as the runs of {name['algorithm']} on {problem}", *notes]
    return pd.DataFrame({"problem": problem, "algorithm": name["algorithm"], "value": errors[-1]})
