"""A store's runs for other tools: CSV, and IOHprofiler's logs."""

import json
import math
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from ...algorithms.algorithm import SERIES
from ...common.kernels.compiled import Matrix
from ...common.suggestions import unknown
from ...reports import replacing, write_csv
from .curves import value_at
from .runs import in_own_sign, points_as_text, runs_frame, with_feasibility
from .store import Store, StoredExperiment, StoredRun

_LOG_FORMAT = "0.3.3"  # IOHanalyzer takes a lower version for the format before JSON, and refuses the log
_NO_VALUE_YET = 1e300  # the logs have no way to say infinity
_BBOB, _PAST_BBOB = re.compile(r"bbob/F(\d+)(?:-I\d+)?"), 100  # beside those, other functions count from 101
_SERIES_COLUMNS = ["experiment", "problem", "algorithm", "run", "series", "evaluations", "value"]
_TRACE_COLUMNS = ["evaluations", "raw_y", "function", "algorithm", "dimension", "run", "experiment"]


def export(store_path: Path, folder: Path, only: Sequence[str] = ()) -> int:
    """Write runs.csv, traces.csv, ioh/ and any series.csv, and count the runs. `only` names studies or experiments."""
    if not store_path.is_file():
        raise ValueError(
            f"There is no store at {store_path}. Name the folder that a run or a reproduction wrote to."
        )
    with Store(store_path) as store:
        experiments = store.experiments()
        known = list(dict.fromkeys(name for experiment in experiments for name in experiment[:2]))
        for name in set(only) - set(known):
            raise ValueError(unknown("experiment", name, known))
        chosen = [e for e in experiments if e.cells and (not only or {e.study, e.name} & set(only))]
        frames = [_frame(store, experiment) for experiment in chosen]
        if not (count := sum(map(len, frames))):
            raise ValueError(
                f"{store_path} holds no runs to export. The shipped reference runs are not exported."
            )
        with replacing(folder) as draft:
            write_csv(with_feasibility(pd.concat(frames, ignore_index=True)), draft / "runs.csv")
            traces = []
            for experiment in chosen:
                cells = list(_traced_cells(store, experiment))
                _write_logs(
                    cells,
                    experiment.name,
                    draft / "ioh" / _file_name(f"{experiment.study}-{experiment.name}"),
                )
                traces += [_long_form(cell, experiment.name) for cell in cells]
            write_csv(pd.concat(traces or [pd.DataFrame(columns=_TRACE_COLUMNS)]), draft / "traces.csv")
            if series := [rows for experiment in chosen for rows in _series(store, experiment)]:
                write_csv(pd.concat(series), draft / "series.csv")
    return count


def _frame(store: Store, experiment: StoredExperiment) -> pd.DataFrame:
    cells, points = [], list[tuple[float, ...] | None]()
    for problem, _, label, key in experiment.cells:
        runs, best = store.runs(key, experiment.runs), store.best_points(key, experiment.runs)
        cells.append((problem, label, runs))
        points += [best.get(run.run) for run in runs]
    frame = runs_frame(experiment.name, cells).assign(best_x=pd.Series(points, dtype=object))
    return points_as_text(in_own_sign(frame, experiment.maximized))


def _series(store: Store, experiment: StoredExperiment) -> Iterator[pd.DataFrame]:
    for problem, _, label, key in experiment.cells:
        rows = [
            (experiment.name, problem, label, run, name.removeprefix(SERIES), int(evaluations), value)
            for run, traces in store.traces(key, experiment.runs).items()
            for name, trace in traces.items()
            if name.startswith(SERIES)
            for evaluations, value in trace.tolist()
        ]
        if rows:
            yield pd.DataFrame(rows, columns=_SERIES_COLUMNS)


class _TracedCell(NamedTuple):
    function: str
    dimension: int
    algorithm: str
    runs: list[StoredRun]  # those that did not fail
    traces: list[Matrix]
    points: dict[int, tuple[float, ...]]
    maximized: bool


def _traced_cells(store: Store, experiment: StoredExperiment) -> Iterator[_TracedCell]:
    for problem, dimension, label, key in experiment.cells:
        traces = store.traces(key, experiment.runs)
        if runs := [run for run in store.runs(key, experiment.runs) if run.run in traces]:
            maximized, points = problem in experiment.maximized, store.best_points(key, experiment.runs)
            signs = 1, -1 if maximized else 1
            best = [np.minimum(traces[run.run]["best"], _NO_VALUE_YET) * signs for run in runs]
            yield _TracedCell(
                problem.replace(f"-D{dimension}", ""), dimension, label, runs, best, points, maximized
            )


def _long_form(cell: _TracedCell, experiment: str) -> pd.DataFrame:
    """IOHanalyzer needs every run of a cell at the same evaluation counts."""
    last = max(run.evaluations for run in cell.runs)
    grid = np.unique(np.r_[np.floor(10 ** np.arange(0, math.log10(last), 0.1)), last])
    evaluations = np.tile(grid.astype(np.int64), len(cell.runs))
    values = np.concatenate([value_at(trace, grid, np.nan) for trace in cell.traces])
    numbers = np.repeat([run.run for run in cell.runs], len(grid))
    columns = evaluations, values, cell.function, cell.algorithm, cell.dimension, numbers, experiment
    frame = pd.DataFrame(dict(zip(_TRACE_COLUMNS, columns, strict=True)))
    return frame.assign(maximized=True) if cell.maximized else frame


def _write_logs(cells: Sequence[_TracedCell], experiment: str, folder: Path) -> None:
    """A folder for each algorithm, and in it a JSON file for each function."""
    algorithms = _numbered(cell.algorithm for cell in cells)
    official = {cell.function: int(match[1]) for cell in cells if (match := _BBOB.fullmatch(cell.function))}
    others = _numbered(cell.function for cell in cells if cell.function not in official)
    functions = official | {name: number + _PAST_BBOB * bool(official) for name, number in others.items()}
    homes = {label: folder / f"{number}-{_file_name(label)}" for label, number in algorithms.items()}
    scenarios: dict[tuple[str, str], dict[int, dict[str, Any]]] = defaultdict(dict)
    maximized = {cell.function for cell in cells if cell.maximized}
    for cell in cells:
        data = f"data_f{functions[cell.function]}/IOHprofiler_DIM{cell.dimension}.dat"
        (path := homes[cell.algorithm] / data).parent.mkdir(parents=True, exist_ok=True)
        with path.open("a", encoding="utf-8") as file:  # BBOB's instances are runs of one function
            file.writelines(map(_dat, cell.runs, cell.traces))
        function = f"bbob/F{official[cell.function]}" if cell.function in official else cell.function
        functions[function], empty = (
            functions[cell.function],
            {"dimension": cell.dimension, "path": data, "runs": []},
        )
        scenario = scenarios[cell.algorithm, function].setdefault(cell.dimension, empty)
        scenario["runs"] += [
            _summary(run, trace, cell) for run, trace in zip(cell.runs, cell.traces, strict=True)
        ]
    for (label, function), listed in scenarios.items():
        log = {
            "version": _LOG_FORMAT,
            "suite": "BBOB" if _BBOB.fullmatch(function) else experiment,
            "function_id": functions[function],
            "function_name": function,
            "maximization": function in maximized,
            "algorithm": {"name": label, "info": ""},
            "attributes": ["evaluations", "raw_y"],
            "scenarios": list(listed.values()),
        }
        (homes[label] / f"IOHprofiler_f{functions[function]}.json").write_text(
            json.dumps(log), encoding="utf-8"
        )


def _numbered(names: Iterable[str]) -> dict[str, int]:
    return {name: number for number, name in enumerate(dict.fromkeys(names), start=1)}


def _dat(run: StoredRun, trace: Matrix) -> str:
    rows = [(int(evaluations), value) for evaluations, value in trace.tolist()]
    if run.evaluations > rows[-1][0]:
        rows.append((run.evaluations, rows[-1][1]))
    return "evaluations raw_y\n" + "".join(f"{evaluations} {value!r}\n" for evaluations, value in rows)


def _summary(run: StoredRun, trace: Matrix, cell: _TracedCell) -> dict[str, Any]:
    x = cell.points.get(run.run, ())
    return {
        "instance": int(instance[1]) if (instance := re.search(r"-I(\d+)$", cell.function)) else 1,
        "evals": run.evaluations,
        "best": {
            "evals": int(trace[-1, 0]),
            "y": float(trace[-1, 1]),
            "x": x if len(x) == cell.dimension else [],
        },
    }


def _file_name(label: str) -> str:
    return re.sub(r"[^\w.-]+", "_", label)[:60]
