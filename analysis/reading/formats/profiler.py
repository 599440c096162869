"""The logs of IOHprofiler and COCO: a .dat file for each function and dimension, and perhaps an index in JSON."""

import json
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from ...runs import ONLY_PROBLEM
from ...words import listing
from .text import decode, naming_the_file, read_bytes

_NO_VALUE = 1e300  # what `memetica export` writes until a point is feasible

# How a run's header begins, and the column of the best value so far, or of each better one.
_HEADERS = {
    "evaluations raw_y": 1,
    '"function evaluation"': 2,
    "% f evaluations": 2,
    "% function evaluation": 2,
}
_BATCH, _COUNTER = re.compile(r"[-_]batch\d+of\d+"), re.compile(r"(.+)-\d+")
_NAME = re.compile(r"_f(?P<function>\d+)_DIM(?P<dimension>\d+)", re.IGNORECASE)


@dataclass(frozen=True)
class Log:
    path: Path
    algorithm: str  # as the index names it, if there is one
    values: list[float]
    maximized: bool
    indexed_as: str = ONLY_PROBLEM  # for a file whose name does not tell its problem

    @property
    def folder(self) -> str:
        """Less the names that the loggers give by default."""
        if not self.path.parent.name.startswith("data_"):
            return self.path.stem
        folders = (folder.name for folder in self.path.parents[1:])
        return next((name for name in folders if name not in ("ioh_data", "exdata")), "")

    @property
    def batch_of(self) -> str:
        """The folder, less what a logger adds to tell the batches of one algorithm apart."""
        plain = _BATCH.sub("", self.folder)
        counted = _COUNTER.fullmatch(plain)  # as in DE-1, which is a name of its own unless there is a DE
        is_counted = counted and self.algorithm and (self.path.parents[2] / counted[1]).is_dir()
        return counted[1] if counted and is_counted else plain

    @property
    def problem(self) -> str:
        name = _NAME.search(self.path.stem)
        return f"F{name['function']} D{name['dimension']}" if name else self.indexed_as


def is_log(path: Path) -> bool:
    if path.suffix.lower() not in (".dat", ".json") or not path.is_file():
        return False
    with path.open("rb") as file:
        start = decode(file.read(2000))[0] if path.suffix.lower() == ".json" else _first_line(path)
    return start.startswith(tuple(_HEADERS)) or '"function_id"' in start


def read_logs(paths: Sequence[Path]) -> Iterator[tuple[Path, pd.DataFrame, str]]:
    """Each log's path, its runs, and how it was read. An index comes first, since it keeps every digit."""
    logs: dict[Path, Log] = {}
    indexed: dict[Path, dict[Path, Log]] = {}
    for path in map(Path.resolve, paths):
        with naming_the_file(path):
            if path.suffix.lower() == ".json":
                logs |= _from_index(path)
                continue
            if (root := path.parent.parent) not in indexed:
                indexed[root] = _indexes_in(root)
            logs[path] = indexed[root].get(path) or _from_lines(path)
    folders, batches = defaultdict(set), defaultdict(set)
    for log in logs.values():
        folders[log.algorithm, log.problem].add(log.batch_of)
        batches[log.algorithm, log.batch_of].add(log.folder)
    # People also leave a logger's default name on different algorithms.
    shared = {algorithm for (algorithm, _), places in folders.items() if len(places) > 1}
    has_constraints = any(_NO_VALUE in map(abs, log.values) for log in logs.values())
    for log in logs.values():
        name = log.batch_of if not log.algorithm or log.algorithm in shared else log.algorithm
        runs = pd.DataFrame({"problem": log.problem, "algorithm": name, "value": log.values})
        note = (
            f"an IOHprofiler or COCO log of {len(runs)} runs, and the {'greatest' if log.maximized else 'least'} value "
            f"of each the result of algorithm {name} on {log.problem}"
        )
        runs["run"] = [f"{log.folder} {number}" for number in range(len(runs))]
        if len(pooled := batches[log.algorithm, log.batch_of]) > 1:
            note += f"; the folders {listing(sorted(pooled))} are taken as batches of that one algorithm"
        if has_constraints:
            is_none = runs["value"].abs() == _NO_VALUE
            runs = runs.assign(feasible=~is_none, value=runs["value"].mask(is_none))
            note += f"; {is_none.sum()} found no feasible point, and tie, since only runs.csv has their violations"
        yield log.path, runs.assign(maximized=True) if log.maximized else runs, note


def _first_line(path: Path) -> str:
    with path.open(encoding="utf-8-sig", errors="replace") as file:
        return " ".join(file.readline(200).split())


def _indexes_in(folder: Path) -> dict[Path, Log]:
    logs: dict[Path, Log] = {}
    for index in filter(is_log, sorted(folder.glob("IOHprofiler*.json"))):
        with suppress(ValueError):  # the .dat file will do
            logs |= _from_index(index)
    return logs


def _from_index(path: Path) -> dict[Path, Log]:
    try:
        index = json.loads(decode(read_bytes(path))[0])
        logs = [
            Log(
                (path.parent / scenario["path"].replace("\\", "/")).resolve(),
                str(index["algorithm"]["name"]),
                [float(run["best"]["y"]) for run in scenario["runs"]],
                index["maximization"] is True,
                f"{index.get('function_name', ONLY_PROBLEM)} D{scenario.get('dimension', '?')}",
            )
            for scenario in index["scenarios"]
        ]
    except (ValueError, LookupError, TypeError, AttributeError) as error:
        raise ValueError(
            f"this index of IOHprofiler logs is damaged ({error}); name its .dat files instead"
        ) from None
    return {log.path: log for log in logs}


def _name_in_info(path: Path) -> str:
    """COCO names the algorithm in a file beside the folder of data."""
    for info in sorted(path.parent.parent.glob("*.info")):
        text = decode(read_bytes(info))[0]
        if path.name in text and (name := re.search(r"algId = '([^']*)'", text)):
            return name[1]
    return ""


def _from_lines(path: Path) -> Log:
    """A run logs each improvement, and then its last evaluation, which need not be its best."""
    runs: list[list[float]] = []
    column = 1
    for number, line in enumerate(decode(read_bytes(path))[0].splitlines(), start=1):
        cells = line.split()
        if header := next((header for header in _HEADERS if " ".join(cells[:3]).startswith(header)), None):
            runs, column = [*runs, []], _HEADERS[header]
        elif cells:
            try:
                runs[-1].append(float(cells[column]))
            except (ValueError, IndexError):
                raise ValueError(f"line {number} of this log holds no value in column {column + 1}") from None
    if not (runs := [run for run in runs if run]):
        raise ValueError("this log holds no run")
    steps = np.concatenate([np.diff(run[:-1]) for run in runs])
    maximized = bool((steps > 0).any() and not (steps < 0).any())
    return Log(path, _name_in_info(path), [max(run) if maximized else min(run) for run in runs], maximized)
