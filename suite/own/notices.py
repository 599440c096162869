"""What makes a user's comparison unfair or unsound, by algorithm and problem, and what to do about it."""

from collections import Counter
from collections.abc import Iterator

import pandas as pd

from ...algorithms import OwnAlgorithm
from ...algorithms.continuous.confinable import ConfinableAlgorithm
from ...analysis.words import listing
from ...problems import ContinuousProblem, FunctionProblem
from ...problems.steiner import SteinerProblem
from ..engine.experiment import Cell
from ..engine.runs import Runs
from ..engine.store import Store
from .benchmark_notes import unbounded
from .referee import centred_optima, no_better_than_chance

_SOLVED = 1e-8  # the suites' usual target, for a problem that has none
_ROUNDING = 1e-9  # of a stated minimum
_NAMES_SHOWN = 30


def notices_on(runs: Runs, store: Store) -> Iterator[str]:
    """A sound comparison gets none."""
    yield from _on_the_protocol(runs)
    yield from centred_optima(runs)
    yield from no_better_than_chance(runs)
    yield from _identical_runs(runs, store)
    yield from _unspent_budgets(runs)
    yield from _values_below_the_minimum(runs)
    yield from _odd_objectives(runs.frame)
    yield from _misread_bounds(runs)
    yield from _ignored_constraints(runs.frame)


def _on_the_protocol(runs: Runs) -> Iterator[str]:
    experiment, frame = runs.experiment, runs.frame
    if runs.rounds < experiment.runs:
        yield f"Stopped early: this covers {runs.rounds} of {experiment.runs} runs of each algorithm on each problem."
    if len(failures := runs.failures):
        first = failures.iloc[0]
        yield (
            f"{len(failures):,} of {len(frame):,} runs failed. The first was run {first['run']} of "
            f"{first['algorithm']} on {first['problem']}: {first['failure']}."
        )
    trees = [problem.name for problem in experiment.problems if isinstance(problem, SteinerProblem)]
    if experiment.budget and len(trees) == len(experiment.problems):
        yield "The budget had no effect: an algorithm for Steiner trees ends by its own parameters."
    budgets = frame["problem"].map(
        {c.problem.name: c.budget for c in experiment.cells if c.problem.name not in trees}
    )
    for label, rows in frame[frame["evaluations"] > budgets.astype(float)].groupby("algorithm", sort=False):
        most = rows["evaluations"].idxmax()
        yield (
            f"{label} went past its budget on {_names(rows['problem'])}, with up to {rows['evaluations'][most]:,} "
            f"evaluations against {budgets[most]:,.0f}. "
            "Nothing counts for an algorithm of your own class, so its `run` "
            "must stop by itself."
        )
    if foreign := [p.name for p in experiment.problems if p.name.startswith("ioh-cec2022/")]:
        yield (
            f"The functions of {listing(foreign)} are ioh's, and its F3, "
            "F5 and F9 differ from those of the official CEC "
            "2022. For results that compare with published ones, use the built-in suite cec2022."
        )


def _identical_runs(runs: Runs, store: Store) -> Iterator[str]:
    copies: dict[str, dict[str, int]] = {}
    for cell in runs.experiment.cells:
        if isinstance(cell.algorithm, OwnAlgorithm):
            most = max(Counter(_courses(cell, runs.rounds, store)).values(), default=0)
            if most > 1:
                copies.setdefault(cell.label, {})[cell.problem.name] = most
    for label, by_problem in copies.items():
        yield (
            f"{label} made identical runs on {listing(list(by_problem), _NAMES_SHOWN)}: up to "
            f"{max(by_problem.values())} of {runs.rounds} asked for the very same points. Copies are not independent "
            "samples, so the tests overstate their evidence. Remove any fixed seed, and draw the seed from `rng`."
        )


def _courses(cell: Cell, rounds: int, store: Store) -> Iterator[object]:
    """Runs that were stored without a checksum of their points are told apart by their improvements."""
    courses, finished = store.courses(cell.key, rounds), store.finished(cell.key, rounds)
    yield from courses.values()
    if finished - set(courses):
        traces = [
            traces["best"] for run, traces in store.traces(cell.key, rounds).items() if run not in courses
        ]
        yield from (trace.tobytes() for trace in traces if len(trace) > 1)


def _unspent_budgets(runs: Runs) -> Iterator[str]:
    frame, cells = runs.frame, runs.experiment.cells
    budgets = {c.problem.name: c.budget for c in cells if isinstance(c.problem, ContinuousProblem)}
    frame = frame.assign(budget=frame["problem"].map(budgets).astype(float))
    minima = {
        p.name: isinstance(p, FunctionProblem) and not p.minimum_is_known for p in runs.experiment.problems
    }
    # Without a known minimum, a value below 0 proves nothing.
    is_solved = (frame["value"] <= _SOLVED) & ((frame["value"] >= 0) | ~frame["problem"].map(minima))
    is_solved &= ~frame["maximized"] if "maximized" in frame else True
    is_solved &= frame.get("feasible", True)
    short = frame[frame["value"].notna() & ~is_solved & (2 * frame["evaluations"] < frame["budget"])]
    for label, rows in short.groupby("algorithm", sort=False):
        least = rows.loc[(rows["evaluations"] / rows["budget"]).idxmin()]
        yield (
            f"{label} left most of its budget unused on {_names(rows['problem'])}: {len(rows):,} of its runs stopped "
            f"early without reaching the target, one after {least['evaluations']:,} of {least['budget']:,.0f} "
            "evaluations. For a fair comparison, lift its own limit on generations or tolerances, or restart it "
            "until the problem ends the run."
        )


def _values_below_the_minimum(runs: Runs) -> Iterator[str]:
    for problem in runs.experiment.problems:
        if isinstance(problem, FunctionProblem) and problem.minimum_is_known:
            rows = runs.frame[(runs.frame["problem"] == problem.name) & runs.frame.get("feasible", True)]
            size = abs(problem.minimum)
            below = rows[rows["value"] < -min(_ROUNDING * max(1, size), size / 1000 or _ROUNDING)]
            if len(below):
                yield (
                    f"{_names(below['algorithm'])} found values below the stated minimum of {problem.name}, down to "
                    f"{below['value'].min() + problem.minimum:.10g} against {problem.minimum:.10g}, so the errors are "
                    "negative. Correct `minimum`, or leave it out."
                )


def _odd_objectives(frame: pd.DataFrame) -> Iterator[str]:
    if len(rows := _marked(frame, "gave_two_values")):
        yield (
            f"The objective of {_names(rows['problem'])} is noisy: it gave two different values for the best point of "
            f"{_names(rows['algorithm'])}. A run's result is then its luckiest draw. Evaluate each run's `best_x` "
            "again, many times or without noise, and compare those means."
        )
    if len(rows := _marked(frame, "infinitely_good")):
        yield (
            f"The objective of {_names(rows['problem'])} gave {_names(rows['algorithm'])} an infinitely good value, "
            "such as −inf. Like NaN, that counts as the worst value. If it marks an optimum, return a finite number."
        )


def _misread_bounds(runs: Runs) -> Iterator[str]:
    frame = runs.frame
    for label, rows in _marked(frame, "stayed_in_box").groupby("algorithm", sort=False):
        finished = frame[frame["algorithm"] == label].groupby("problem")["value"].count()
        stayed = rows.groupby("problem")["run"].transform("size")
        if len(problems := rows["problem"][stayed == rows["problem"].map(finished)]):
            yield (
                f"{label} never left the starting box of {_names(problems)}, where the optimum lies outside that "
                "box. Where `problem.bounded` is False, start inside the bounds, but do not keep to them."
            )
    for label, rows in _marked(frame, "better_outside_bounds").groupby("algorithm", sort=False):
        yield (
            f"{label} found better values outside the bounds of {_names(rows['problem'])}. Those used budget, but do "
            "not count as results. Clip its points to the bounds."
        )
    for label, algorithm in runs.experiment.algorithms.items():
        if isinstance(algorithm, ConfinableAlgorithm) and algorithm.confined and unbounded(runs):
            yield f"{label} is handicapped on {unbounded(runs)}: it was confined to the starting box."
        if getattr(algorithm, "boundary", "") == "none" or getattr(algorithm, "reach", None):
            yield f"{label} was set to ignore the bounds, so its results may lie outside them."


def _ignored_constraints(frame: pd.DataFrame) -> Iterator[str]:
    for label, rows in _marked(frame, "ignored_constraints").groupby("algorithm", sort=False):
        yield (
            f"{label} never asked for the constraints of {_names(rows['problem'])}, so it was feasible only by chance. "
            "`problem(x)` gives f alone; call `f, g, h = problem.evaluate(x)`."
        )


def _marked(frame: pd.DataFrame, count: str) -> pd.DataFrame:
    return frame[frame[count] > 0] if count in frame else frame[:0]


def _names(column: pd.Series) -> str:
    return listing(list(column.unique()), _NAMES_SHOWN)
