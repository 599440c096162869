"""The tables of constrained problems: which they are, CEC 2006's two tables, and the best designs."""

import math
import re
from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd

from ..analysis.dimensions import short_names
from ..analysis.feasibility import places
from ..analysis.words import percent
from .grids import MAX_ROWS_SHOWN, plain_grid, scientific, shown_note
from .model import Table
from .setup import Setup

DESIGN_DIGITS = 10
_AT_A_CHECKPOINT = re.compile(r"value_at_(\d+)")
_LONGEST_DESIGN = 12  # variables
_FOLDED_FROM = 40  # rows

CellRuns = dict[tuple[str, str], pd.DataFrame]  # by problem and algorithm


def constrained_tables(runs: pd.DataFrame | None, order: Sequence[str], setup: Setup) -> Iterator[Table]:
    """`runs` have the columns that `suite.benchmark` gives them. A table that they cannot fill is left out."""
    if runs is None or "violation" not in runs:
        return
    groups = dict(list(runs.groupby(["problem", "algorithm"], sort=False)))
    problems = list(runs["problem"].unique())
    cells = {(p, a): groups[p, a] for p in problems for a in order if (p, a) in groups}
    names = short_names(list(map(str, problems)))
    yield from _variants([str(problem) for problem in problems], names, setup)
    yield from _successes({key: each for key, each in cells.items() if key[0] in setup.goals}, names, setup)
    if "best_x" in runs:
        yield from _designs(
            {key: each for key, each in cells.items() if key[0] in setup.offsets}, names, setup
        )
    yield from _checkpoints(cells, names)


def success_row(runs: pd.DataFrame) -> dict[str, float]:
    """CEC 2006's second table, for one algorithm on one problem."""
    spent = runs["success_at"].dropna() if "success_at" in runs else pd.Series(dtype=float)
    rate = len(spent) / len(runs)
    return {
        "best": spent.min(),
        "median": spent.median(),
        "worst": spent.max(),
        "mean": spent.mean(),
        "std": spent.std(),
        "feasible_rate": float((runs["violation"] == 0).mean()),
        "success_rate": rate,
        "success_performance": spent.mean() / rate if rate else math.nan,
    }


def _variants(problems: Sequence[str], names: dict[str, str], setup: Setup) -> Iterator[Table]:
    if known := [(problem, *setup.optima[problem]) for problem in problems if problem in setup.optima]:
        data = pd.DataFrame(known, columns=["problem", "about", "optimum", "status"])
        rows = [(names[problem], about, f"{value:.10g}", status) for problem, about, value, status in known]
        caption = (
            "The constrained problems, each with its optimum f*. Proven means by a global solver’s lower bound, by "
            "enumeration or in closed form."
        )
        if any(problem.startswith("engineering/") for problem in problems):
            caption += (
                " One name covers several variants in the literature, and a result holds for its own alone."
            )
        grid = plain_grid(["Problem", "What it is", "f*", "Status"], rows, stubs=2)
        yield Table("variants", "The problems", caption, grid, data)


def _successes(cells: CellRuns, names: dict[str, str], setup: Setup) -> Iterator[Table]:
    if not cells:
        return
    data = pd.DataFrame(
        [{"problem": p, "algorithm": a} | success_row(runs) for (p, a), runs in cells.items()]
    )
    rows = [
        [
            names[problem],
            name,
            *map(whole, spent),
            percent(feasible),
            percent(successful),
            whole(performance),
        ]
        for problem, name, *spent, feasible, successful, performance in data.itertuples(index=False)
    ]
    goals = " or ".join(dict.fromkeys(setup.goals[problem] for problem, _ in cells))
    caption = (
        f"The evaluations until success, over the successful runs. A run succeeds at a feasible point with {goals}. "
        "SP, the success performance, is their mean divided by the success rate."
    )
    header = ["Best", "Median", "Worst", "Mean", "Deviation", "Feasible", "Successful", "SP"]
    yield _table("successes", "Evaluations to success", caption, header, rows, data)


def _designs(cells: CellRuns, names: dict[str, str], setup: Setup) -> Iterator[Table]:
    records = []
    for (problem, name), runs in cells.items():
        known = runs[runs["best_x"].map(lambda x: isinstance(x, Sequence) and not isinstance(x, str))]
        if len(known):
            sign = -1 if "maximized" in known and known["maximized"].any() else 1
            best = known.iloc[
                int(places(sign * known["value"].to_numpy(), known["violation"].to_numpy()).argmin())
            ]
            records.append(
                (problem, name, best["value"] + setup.offsets[problem], best["violation"], best["best_x"])
            )
    if not records:
        return
    rows = [
        [names[problem], name, _in_full(x), _in_full([f]), f"no, v = {scientific(v)}" if v else "yes"]
        for problem, name, f, v, x in records
    ]
    data = pd.DataFrame(records, columns=["problem", "algorithm", "f", "violation", "x"])
    data["x"] = [" ".join(map(repr, x)) for x in data["x"]]
    caption = (
        f"Each algorithm’s best design, to {DESIGN_DIGITS} digits. An optimum lies on its constraints, so the rounded "
        "design may miss them by that rounding."
    )
    yield _table("designs", "Best designs", caption, ["x", "f", "Feasible"], rows, data, stubs=3)


def _checkpoints(cells: CellRuns, names: dict[str, str]) -> Iterator[Table]:
    records = [
        {"problem": problem, "algorithm": name, "evaluations": int(at[1])}
        | _checkpoint_row(runs.dropna(subset=at[0]), at[1])
        for (problem, name), runs in cells.items()
        for at in map(_AT_A_CHECKPOINT.fullmatch, runs.columns)
        if at and runs[at[0]].notna().any()
    ]
    if not records:
        return
    rows = [
        [
            names[str(row["problem"])],
            row["algorithm"],
            f"{row['evaluations']:,}",
            *(f"{scientific(row[run])} ({row[f'{run}_violated']})" for run in ("best", "median", "worst")),  # type: ignore[arg-type]
            row["c"],
            *(scientific(row[key]).replace("nan", "–") for key in ("v", "mean", "std")),  # type: ignore[arg-type]
        ]
        for row in records
    ]
    caption = (
        "CEC 2006’s table of errors after so many evaluations. Runs are ordered with the feasible ones first, and the "
        "number of violated constraints is in brackets. Of the median run, c counts those violated by more than 1, by "
        "0.01 to 1, and by less; v is its mean violation. As the organisers ask, the mean and the deviation are of "
        "all runs, feasible or not. Failed runs are left out, and of two middle runs the worse is the median."
    )
    header = ["Evaluations", "Best", "Median", "Worst", "c", "v", "Mean", "Deviation"]
    yield _table("checkpoints", "Errors at the checkpoints", caption, header, rows, pd.DataFrame(records))


def _checkpoint_row(runs: pd.DataFrame, at: str) -> dict[str, object]:
    error, v, violated, above_1, above_hundredth = (
        runs[f"{name}_at_{at}"].to_numpy(np.float64)
        for name in ("value", "violation", "violated", "above_1", "above_0.01")
    )
    ordered, row = np.lexsort((error, v)), dict[str, object]()
    middle = ordered[len(ordered) // 2]
    for name, run in (("best", ordered[0]), ("median", middle), ("worst", ordered[-1])):
        row |= {name: error[run], f"{name}_violated": int(violated[run])}
    c = np.diff([0, above_1[middle], above_hundredth[middle], violated[middle]])
    spread = error.std(ddof=1) if len(error) > 1 else math.nan
    return row | {"c": ", ".join(f"{n:.0f}" for n in c), "v": v[middle], "mean": error.mean(), "std": spread}


def _table(
    name: str,
    label: str,
    caption: str,
    header: Sequence[str],
    rows: Sequence[Sequence[object]],
    data: pd.DataFrame,
    stubs: int = 2,
) -> Table:
    grid = plain_grid(["Problem", "Algorithm", *header], rows[:MAX_ROWS_SHOWN], stubs)
    notes = shown_note(len(grid.rows), len(rows), "rows")
    return Table(name, label, caption, grid, data, notes=notes, folded=len(rows) > _FOLDED_FROM)


def whole(evaluations: float) -> str:
    return "–" if math.isnan(evaluations) else f"{evaluations:,.0f}"


def _in_full(numbers: Sequence[float]) -> str:
    shown = ", ".join(f"{number:.{DESIGN_DIGITS}g}" for number in numbers[:_LONGEST_DESIGN])
    return shown + ", … (the CSV file has all)" * (len(numbers) > _LONGEST_DESIGN)
