"""A store's runs for other tools: CSV, and IOHprofiler's logs."""

import json
import math
import re
from collections import defaultdict
from collections.abc import Sequence
from importlib.metadata import version
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ..problems.compiled import Matrix
from ..problems.suggestions import unknown
from ..reports import replacing, write_csv
from .curves import value_at
from .runs import runs_frame
from .store import Store, StoredExperiment, StoredRun

_NO_VALUE_YET = 1e300  # the logs have no way to say infinity


def export(store_path: Path, folder: Path, only: Sequence[str] = ()) -> int:
    """Write runs.csv, traces.csv and ioh/, and return the number of runs. `only` names studies or experiments."""
    if not store_path.is_file():
        raise ValueError(
            f"There is no store at {store_path}. Name the folder that a run or a reproduction wrote with "
            "--out."
        )
    with Store(store_path) as store:
        experiments = store.experiments()
        known = list(dict.fromkeys(name for experiment in experiments for name in experiment[:2]))
        for name in set(only) - set(known):
            raise ValueError(unknown("experiment", name, known))
        chosen = [e for e in experiments if e.cells and (not only or {e.study, e.name} & set(only))]
        frames = [
            runs_frame(e.name, [(p, a, store.runs(key, e.runs)) for p, _, a, key in e.cells]) for e in chosen
        ]
        if not (count := sum(map(len, frames))):
            raise ValueError(
                f"{store_path} holds no runs to export. Reference runs keep no traces, and are not exported."
            )
        with replacing(folder) as draft:
            write_csv(pd.concat(frames), draft / "runs.csv")
            traces = [
                _write_logs(
                    store, experiment, draft / "ioh" / _file_name(f"{experiment.study}-{experiment.name}")
                )
                for experiment in chosen
            ]
            write_csv(pd.concat(traces), draft / "traces.csv")
    return count


def _write_logs(store: Store, experiment: StoredExperiment, folder: Path) -> pd.DataFrame:
    """One folder for each algorithm. Returns the same traces in IOHanalyzer's long form."""
    labels = {
        label: i for i, label in enumerate(dict.fromkeys(cell[2] for cell in experiment.cells), start=1)
    }
    functions: dict[str, int] = {}
    logs: dict[tuple[str, str], list[dict[str, Any]]] = defaultdict(list)
    frames = [
        pd.DataFrame(
            columns=["evaluations", "raw_y", "function", "algorithm", "dimension", "run", "experiment"]
        )
    ]
    for problem, dimension, label, key in experiment.cells:
        traces = store.traces(key, experiment.runs)
        if not (runs := [run for run in store.runs(key, experiment.runs) if run.run in traces]):
            continue
        function = problem.replace(f"-D{dimension}", "")
        data = Path(
            f"data_f{functions.setdefault(function, len(functions) + 1)}", f"IOHprofiler_DIM{dimension}.dat"
        )
        (path := folder / f"{labels[label]}-{_file_name(label)}" / data).parent.mkdir(
            parents=True, exist_ok=True
        )
        best = [
            np.column_stack([trace[:, 0], np.minimum(trace[:, 1], _NO_VALUE_YET)])
            for trace in (traces[run.run]["best"] for run in runs)
        ]
        path.write_text("".join(map(_dat, runs, best)), encoding="utf-8")
        logs[label, function].append(
            {"dimension": dimension, "path": data.as_posix(), "runs": list(map(_summary, runs, best))}
        )

        # IOHanalyzer needs every run of a cell at the same evaluation counts.
        last = max(run.evaluations for run in runs)
        grid = np.unique(np.r_[np.floor(10 ** np.arange(0, math.log10(last), 0.1)), last]).astype(np.int64)
        columns = {
            "evaluations": np.tile(grid, len(runs)),
            "raw_y": np.concatenate([value_at(t, grid.astype(float), np.nan) for t in best]),
        }
        labelled = {
            "function": function,
            "algorithm": label,
            "dimension": dimension,
            "run": np.repeat([run.run for run in runs], len(grid)),
        }
        frames.append(pd.DataFrame(columns | labelled | {"experiment": experiment.name}))
    for (label, function), scenarios in logs.items():
        header = {
            "version": version("memetica"),
            "suite": experiment.name,
            "function_id": functions[function],
            "function_name": function,
        }
        details = {
            "maximization": False,
            "algorithm": {"name": label, "info": ""},
            "attributes": ["evaluations", "raw_y"],
        }
        path = folder / f"{labels[label]}-{_file_name(label)}" / f"IOHprofiler_f{functions[function]}.json"
        path.write_text(json.dumps(header | details | {"scenarios": scenarios}), encoding="utf-8")
    return pd.concat(frames[1:] or frames)


def _dat(run: StoredRun, trace: Matrix) -> str:
    rows = [(int(evaluations), value) for evaluations, value in trace.tolist()]
    rows += [(run.evaluations, rows[-1][1])] * (run.evaluations > rows[-1][0])
    return "evaluations raw_y\n" + "".join(f"{evaluations} {value!r}\n" for evaluations, value in rows)


def _summary(run: StoredRun, trace: Matrix) -> dict[str, Any]:
    return {
        "instance": 1,
        "evals": run.evaluations,
        "best": {"evals": int(trace[-1, 0]), "y": float(trace[-1, 1]), "x": []},
    }


def _file_name(label: str) -> str:
    return re.sub(r"[^\w.-]+", "_", label)[:60]
