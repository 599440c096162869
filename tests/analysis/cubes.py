"""A random cube of results, spread at random over folders, names, sheets, columns of labels and rows of headers."""

import json
from itertools import product
from typing import NamedTuple

import numpy as np
import openpyxl
import pandas as pd

PLACES = ["folder", "name", "sheet", "column", "column", "header", "header"]


class Case(NamedTuple):
    cube: dict  # by algorithm, the sorted runs on each problem
    options: dict  # that say everything
    is_plain: bool  # one table with the algorithms down, so that the convention for a plain table misleads


def as_cube(runs):
    cells = runs.groupby(["algorithm", "problem"])["value"].agg(lambda values: tuple(sorted(values)))
    return {name: sorted(each) for name, each in cells.groupby(level=0)}


def write_case(seed, folder):
    rng = np.random.default_rng(seed)

    def words(count):
        return ["Zq" + "".join(rng.choice(list("bdgkvwxzj"), 3)) + "aeiouy"[i] for i in range(count)]

    labels = {"algorithm": words(rng.integers(2, 5)), "problem": words(rng.integers(4, 7))}
    labels |= {"dimension": ["10", "30"]} if rng.random() < 0.3 else {}
    inner = rng.choice(["", "run", "statistic", "budget", "measure"])
    inners = {
        "run": list("1234"),
        "statistic": words(3),
        "budget": ["700", "1400", "2800"],
        "measure": words(2),
    }
    labels |= {str(inner): inners[inner]} if inner else {}
    cube = _numbers(rng, labels, inner)
    kept = {"statistic": 1, "budget": 2, "measure": 0}.get(inner)
    truth = cube if kept is None else cube[cube[inner] == labels[inner][kept]]
    truth = truth.assign(problem=truth["problem"] + truth.get("dimension", ""))

    places = dict(zip(labels, rng.choice(PLACES, len(labels)), strict=True))
    if inner in ("", "run") and places["problem"] in ("column", "header") and rng.random() < 0.4:
        totals = cube.groupby([c for c in labels if c != "problem"])["value"].agg(rng.choice(["sum", "mean"]))
        cube = pd.concat([cube, totals.map(_saved).reset_index().assign(problem=words(1)[0] + "t")])
    at = {place: [str(c) for c in rng.permutation(list(labels)) if places[c] == place] for place in PLACES}
    cube = cube.sort_values(
        at["column"] + at["header"] or "problem", key=lambda each: pd.Series(pd.factorize(each)[0])
    )
    names = dict(zip(at["column"], words(len(at["column"])), strict=True))
    _write(rng, cube, at, names, words(1)[0], folder)

    for place in ("folder", "name", "sheet", "header"):
        order = at[place][:: -1 if place == "folder" else 1]
        names |= {role: place + str(i) * (len(order) > 1) for i, role in enumerate(order, start=1)}
    where = {names[inner]: labels[inner][kept]} if inner in ("statistic", "measure") else {}
    options = {"roles": {name: role for role, name in names.items()}, "where": where}
    is_plain = (places["algorithm"], places["problem"]) == ("column", "header")
    return Case(as_cube(truth), options | {"header_rows": max(1, len(at["header"]))}, is_plain)


def _saved(value):
    return float(f"{value:.6g}")


def _numbers(rng, labels, inner):
    cube = pd.DataFrame(product(*labels.values()), columns=list(labels))
    scales = {role: rng.choice([0, spread]) for role, spread in (("problem", 5), ("algorithm", 0.5))}
    sizes = sum(cube[r].map({label: rng.normal(0, s) for label in labels[r]}) for r, s in scales.items())
    values = np.exp(sizes.to_numpy() + rng.normal(0, 0.5, len(cube))).reshape(-1, len(labels.get(inner, [0])))
    if inner == "statistic":
        values = np.c_[values.min(axis=1), values.mean(axis=1), values.std(axis=1)]
    values = -np.sort(-values) if inner == "budget" else values
    return cube.assign(value=list(map(_saved, values.ravel())))


def _groups(frame, keys):
    return frame.groupby(keys, sort=False) if keys else [((), frame)]


def _write(rng, cube, at, names, measure, folder):
    kinds = ["xlsx"] if at["sheet"] else ["csv", "tsv", "md", "xlsx", *["json"] * (len(at["header"]) < 2)]
    kinds += ["tex"] * (len(kinds) > 1 and bool(at["column"] or at["header"]))
    kind, merges = rng.choice(kinds), rng.random() < 0.5
    for folders, inside in _groups(cube, at["folder"]):
        for parts, file in _groups(inside, at["name"]):
            (path := folder.joinpath(*folders, "_".join([*parts, "out"]) + "." + kind)).parent.mkdir(
                parents=True, exist_ok=True
            )
            grids = {
                "_".join(sheet) or "Sheet": _grid(table, at, names, measure, merges and kind != "json")
                for sheet, table in _groups(file, at["sheet"])
            }
            _save(path, grids)


def _grid(table, at, names, measure, merges):
    rows, columns = (
        list(dict.fromkeys(map(tuple, table[at[place]].to_numpy()))) for place in ("column", "header")
    )
    values = dict(zip(map(tuple, table[at["column"] + at["header"]].to_numpy()), table["value"], strict=True))

    def shown(keys, i):
        return [
            ""
            if merges and i and depth < len(keys[i]) - 1 and keys[i - 1][: depth + 1] == keys[i][: depth + 1]
            else label
            for depth, label in enumerate(keys[i])
        ]

    levels = list(zip(*(shown(columns, i) for i in range(len(columns))), strict=True)) or [[measure]]
    head = [[name * (not i) for name in names.values()] + list(level) for i, level in enumerate(levels)]
    return head + [
        shown(rows, i) + [values[row + column] for column in columns] for i, row in enumerate(rows)
    ]


def _save(path, grids):
    if path.suffix == ".xlsx":
        book = openpyxl.Workbook(write_only=True)
        for name, grid in grids.items():
            sheet = book.create_sheet(name)
            for row in grid:
                sheet.append(row)
        return book.save(path)
    [grid] = grids.values()
    if path.suffix == ".json":
        return path.write_text(json.dumps([dict(zip(grid[0], row, strict=True)) for row in grid[1:]]))
    before, gap, after = {
        ".csv": ("", ",", ""),
        ".tsv": ("", "\t", ""),
        ".md": ("| ", " | ", " |"),
        ".tex": ("", " & ", r" \\"),
    }[path.suffix]
    lines = [before + gap.join(map(str, row)) + after for row in grid]
    lines[1:1] = ["|---" * len(grid[0]) + "|"] * (path.suffix == ".md")
    lines = [r"\begin{tabular}{ll}", *lines, r"\end{tabular}"] if path.suffix == ".tex" else lines
    return path.write_text("\n".join(lines) + "\n")
