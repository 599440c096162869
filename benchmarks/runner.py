"""The runner and the store: two workers against one, their cost for each run and call, and how that grows."""

import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np

from memetica import algorithms, problems
from memetica.algorithms import CountedProblem, Outcome
from memetica.suite.engine.experiment import Experiment
from memetica.suite.engine.provenance import this_machine
from memetica.suite.engine.runner import Runner, open_runner
from memetica.suite.engine.store import Store
from memetica.suite.engine.tasks import Result
from memetica.suite.engine.workers import Workers
from memetica.suite.own.experiment_file import read_experiment

from .harness import Row, Usage, cpu_seconds, duration, speed_up, usage_of

_CALLS, _SHORT_RUNS = 10_000, 30_000
_ALGORITHMS, _RUNS = 10, 100  # for each problem of a large experiment

_SHORT_EXPERIMENT = """
import sys
from memetica import suite
def mine(problem, budget, rng): problem(problem.lower_bounds)
suite.benchmark([mine], [f"cec2005/F{n}" for n in range(1, 11)], int(sys.argv[1]) // 10, jobs=1, store=sys.argv[2])
"""


def measure() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as folder:
        yield from _calls()
        yield _overhead(Path(folder))
        yield _two_workers(Path(folder))
        yield from _growth(Path(folder))


def _calls() -> Iterator[Row]:
    """Counting, keeping the best and ending the run, over the bare compiled objective."""
    problem, rng = problems.get("cec2005/F9"), np.random.default_rng(0)
    objective, data = problem.definition.objective, problem.fresh_data(rng)
    points = rng.uniform(problem.lower_bounds, problem.upper_bounds, (_CALLS, problem.dimension))
    singly, hundreds = list(points), np.split(points, _CALLS // 100)

    def counted(arguments: list[np.ndarray]) -> object:
        call = CountedProblem(problem, _CALLS, rng)
        return [call(x) for x in arguments]

    bare, one, rows = (
        seconds / _CALLS
        for seconds in cpu_seconds(
            lambda: [objective(x, data, 0.0) for x in singly],
            partial(counted, singly),
            partial(counted, hundreds),
            rounds=25,
        )
    )
    detail = f"{duration(one)} against {duration(bare)} on F9; {duration(rows)} a point in rows of 100"
    yield Row("Added to each call of a built-in problem", (one - bare) * 1e6, "µs", at_most=2, detail=detail)


def _overhead(folder: Path) -> Row:
    """Runs of one evaluation, less the start of Python, which a small experiment has too."""

    def usage(runs: int, store: str) -> Usage:
        return usage_of([sys.executable, "-Wignore", "-c", _SHORT_EXPERIMENT, str(runs), folder / store])

    usage(10, "compiling")
    few, many = usage(10, "few"), usage(10 + _SHORT_RUNS, "many")
    cpu = (many.cpu_seconds - few.cpu_seconds) / _SHORT_RUNS
    clock = (many.clock_seconds - few.clock_seconds) / _SHORT_RUNS
    detail = f"CPU time of both processes, over {_SHORT_RUNS:,} runs; {duration(clock)} on the clock"
    return Row("Runner and store, for each run", cpu * 1e3, "ms", at_most=1, detail=detail)


def _two_workers(folder: Path) -> Row:
    functions = [problems.get(f"cec2005/F{number}") for number in range(6, 26)]
    experiment = Experiment("work", functions, {"mde": algorithms.get("mde-pbx")}, runs=10, budget=50_000)

    def seconds(jobs: int) -> float:
        with open_runner(folder / f"jobs-{jobs}", jobs) as runner:
            runner.complete([replace(experiment, runs=1, seed=2)])  # starts the workers
            start = time.perf_counter()
            runner.complete([experiment])
            return time.perf_counter() - start

    return speed_up("Two workers against one", seconds(2), seconds(1), 1.8, " on the clock, once started")


def _growth(folder: Path) -> Iterator[Row]:
    small, large = (_large_experiment(folder / str(count), count) for count in (50, 500))
    what = "500,000 runs against 50,000"

    short, long = cpu_seconds(partial(_plan, small), partial(_plan, large), rounds=5)
    yield Row(
        f"Planning {what}", long / short, at_most=12, detail=f"{duration(long)} against {duration(short)}"
    )

    few, many = _resume_and_report(small), _resume_and_report(large)
    detail = f"{duration(many.cpu_seconds)} against {duration(few.cpu_seconds)}, for the whole command"
    yield Row(f"Resuming and reporting {what}", many.cpu_seconds / few.cpu_seconds, at_most=12, detail=detail)
    yield Row("… the 500,000 by themselves, on one core", many.cpu_seconds, "s", at_most=60)
    detail = f"{few.megabytes:,.0f} MB for 50,000"
    yield Row("Memory for 500,000 runs", many.megabytes, "MB", at_most=2000, detail=detail)


def _large_experiment(folder: Path, problem_count: int) -> Path:
    folder.mkdir()
    entries = "".join(f'a{i} = {{ name = "mde-pbx", population = {20 + i} }}\n' for i in range(_ALGORITHMS))
    (file := folder / "large.toml").write_text(
        f"runs = {_RUNS}\nbudget = 1000\ndimension = {list(range(1, problem_count + 1))}\n"
        f'problems = ["classic/sphere"]\n[algorithms]\n{entries}'
    )
    return file


def _plan(file: Path) -> None:
    """From the file to the first batch."""

    def stop(*_: object) -> None:
        raise KeyboardInterrupt

    with Store(None) as store, suppress(KeyboardInterrupt):
        Runner(store, Workers(stop, lambda: 1, stop)).complete([read_experiment(file).experiment])


def _resume_and_report(file: Path) -> Usage:
    """The store is filled with made-up runs, but for the last one of a few cells."""
    rng, steps = np.random.default_rng(0), np.unique(np.geomspace(1, 1000, 40).round())
    with Store(file.with_name("store.sqlite")) as store:
        for index, cell in enumerate(read_experiment(file).experiment.cells):
            values = rng.lognormal(index % _ALGORITHMS / 4, size=_RUNS - (index < 100)).tolist()
            traces = {"best": np.column_stack([steps, values[0] * steps[::-1]])}
            outcomes = (Outcome(value, 1000, traces=traces) for value in values)
            results = [Result(cell.key, run, outcome, 0.001) for run, outcome in enumerate(outcomes, start=1)]
            store.save(results, this_machine())
    return usage_of(
        [sys.executable, "-m", "memetica.suite", "run", file, "--jobs", "1", "--out", file.parent]
    )
