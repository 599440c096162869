"""Reference runs: one full execution of an experiment, shipped with its study as compressed JSON."""

import json
import lzma
import re
from collections.abc import Mapping, Sequence
from dataclasses import asdict
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from ...common.kernels.compiled import Matrix
from .experiment import Cell, Experiment
from .provenance import Provenance
from .runs import COLUMNS, Runs

FORMAT_VERSION = 1
SUFFIX = ".json.xz"

# A cell's curves are three quarters of a file, and few are ever drawn. So they stay text until they are asked for.
_CURVES = re.compile(rb'"curves": ?(\{(?:"(?:[^"\\]|\\.)*+"|[^}"]++)*+\})')


class ShippedCell(NamedTuple):
    """A cell's `runs` and `curves` as a file holds them, and where they were made."""

    content: dict[str, Any]
    rounds: int
    provenance: Sequence[Provenance]


def shipped_cells(runs: Runs, with_curves: bool = True) -> dict[str, ShippedCell]:
    """By key. Final values are kept to the last bit, CPU times to three digits, and curves to six."""
    cells, measures = {}, runs.frame.drop(columns=COLUMNS[:4])
    for index, cell in enumerate(runs.experiment.cells):
        rows = measures.iloc[index * runs.rounds : (index + 1) * runs.rounds].dropna(axis=1, how="all")
        columns = {name: column.tolist() for name, column in rows.items()}
        columns["seconds"] = _rounded(columns["seconds"], 3)
        kept = runs.curves_of(cell) if with_curves else {}
        curves = {name: [_rounded(axis, 6) for axis in curve.T] for name, curve in kept.items()}
        cells[cell.key] = ShippedCell({"runs": columns, "curves": curves}, runs.rounds, runs.provenance)
    return cells


def write_reference(experiment: Experiment, cells: Mapping[str, ShippedCell], folder: Path) -> Path:
    origins = dict.fromkeys(origin for cell in experiment.cells for origin in cells[cell.key].provenance)
    document = {
        "format": FORMAT_VERSION,
        "experiment": experiment.name,
        "seed": experiment.seed,
        "runs": experiment.runs,
        "provenance": [asdict(provenance) for provenance in origins],
        "cells": [
            {
                "problem": cell.problem.name,
                "algorithm": cell.label,
                "key": cell.key,
                **cells[cell.key].content,
            }
            for cell in experiment.cells
        ],
    }
    folder.mkdir(exist_ok=True)
    path = folder / (experiment.name + SUFFIX)
    path.write_bytes(lzma.compress(json.dumps(document, separators=(",", ":")).encode()))
    return path


class ReferenceRuns:
    """One file of reference runs. A cell is found by its key, so runs of other code are never mistaken for it."""

    def __init__(self, path: Path) -> None:
        try:
            pieces = _CURVES.split(lzma.decompress(path.read_bytes()))
            document = json.loads(b'"curves":null'.join(pieces[::2]))
        except (lzma.LZMAError, ValueError) as error:
            raise ValueError(
                f"The reference runs in {path} are damaged ({error}). Install Memetica again."
            ) from None
        if document["format"] > FORMAT_VERSION:
            raise ValueError(f"{path} was written by a newer Memetica (format {document['format']}).")
        self.rounds: int = document["runs"]
        self.provenance = [Provenance(**details) for details in document["provenance"]]
        self._cells: dict[str, Any] = {cell["key"]: cell for cell in document["cells"]}
        self._curves = dict(zip((cell["key"] for cell in document["cells"]), pieces[1::2], strict=True))

    def __contains__(self, cell: Cell) -> bool:
        return cell.key in self._cells

    def has_curves(self, cell: Cell) -> bool:
        return self._curves[cell.key] != b"{}"

    def cells(self) -> dict[str, ShippedCell]:
        parts = {
            key: {"runs": cell["runs"], "curves": json.loads(self._curves[key])}
            for key, cell in self._cells.items()
        }
        return {key: ShippedCell(each, self.rounds, self.provenance) for key, each in parts.items()}

    def measures(self, cell: Cell) -> dict[str, list[float]]:
        """`value`, `evaluations`, `seconds` and the algorithm's counts, each for runs 1, 2 and so on."""
        return dict(self._cells[cell.key]["runs"])

    def curves(self, cell: Cell) -> dict[str, Matrix]:
        return {
            name: np.array(axes, dtype=np.float64).T
            for name, axes in json.loads(self._curves[cell.key]).items()
        }

    def runs(self, experiment: Experiment) -> Runs | None:
        """None unless the file holds every run of the experiment."""
        try:
            experiment = experiment.resolve(
                lambda step: [self.measures(cell)["value"][0] for cell in step.cells]
            )
        except LookupError:
            return None
        if experiment.runs > self.rounds or not all(cell in self for cell in experiment.cells):
            return None
        cells, count = experiment.cells, experiment.runs
        measures = [self._cells[cell.key]["runs"] for cell in cells]
        columns = {
            "experiment": experiment.name,
            "problem": np.repeat([cell.problem.name for cell in cells], count),
            "algorithm": np.repeat([cell.label for cell in cells], count),
            "run": np.tile(np.arange(1, count + 1), len(cells)),
            **{
                name: [value for each in measures for value in each.get(name, [np.nan] * count)[:count]]
                for name in dict.fromkeys(name for each in measures for name in each)
            },
        }
        return Runs(experiment, count, pd.DataFrame(columns), "reference", self.provenance, self.curves)


def _rounded(values: Any, digits: int) -> list[float]:
    return [float(f"{value:.{digits}g}") for value in values]


Reference = ReferenceRuns  # its released name
