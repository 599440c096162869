"""A user's own experiment, on the same path as the studies."""

import os
import sys
import warnings
from collections.abc import Callable, Iterable, Mapping
from contextlib import AbstractContextManager
from functools import partial
from numbers import Real
from pathlib import Path
from typing import Any

import pandas as pd

from ...algorithms import Algorithm, Composition, OwnAlgorithm
from ...algorithms import get as get_algorithm
from ...common.suggestions import unknown
from ...problems import Problem
from ...problems import get as get_problem
from ...problems.catalogue import members
from ...problems.continuous.suites.ioh_and_coco import as_problem
from ..engine.experiment import DEFAULT_SEED, Experiment
from ..engine.folders import STORE_NAME
from ..engine.runner import Runner, open_runner
from ..engine.runs import Runs, local_runs
from ..engine.store import Store
from ..engine.tuning import Tuned, Tuning, space_of
from ..engine.user_code import load_function
from .benchmark_notes import source_of
from .complexity import complexity as time_algorithms
from .grids import Variant, as_level, variants
from .session import OWN, Benchmark

__all__ = [
    "OWN",
    "Benchmark",
    "as_algorithm",
    "benchmark",
    "grid",
    "race",
    "tune",
    "tuning_warning",
    "usual_runs",
]

AlgorithmLike = str | Algorithm | Callable[..., object]
PathLike = str | os.PathLike[str]


def benchmark(
    algorithms: Mapping[str, AlgorithmLike] | Iterable[AlgorithmLike],
    problems: Iterable[Problem | str],
    runs: int | None = None,
    budget: int | None = None,
    seed: int = DEFAULT_SEED,
    jobs: int | None = None,
    *,
    out: PathLike | None = None,
    control: str | None = None,
    store: PathLike | None = None,
    time_limit: float | None = None,
    scheduler: str | None = None,
    reference: bool = True,
    progress: bool | None = None,
    complexity: bool = False,
) -> pd.DataFrame:
    """Run each algorithm on each problem.

    Args:
        algorithms: A list, or a dictionary by label. Each is a function `(problem, budget, rng)`,
            "file.py:function", a built-in name, `algorithms.get(name, **parameters)`, or `algorithms.memetic(...)`.
        problems: Problems, the names of built-in ones or of whole suites, or problems of `ioh` or `cocoex`.
        runs: Of each algorithm on each problem. By default those of the problems' suite: 51 on CEC 2014 and 2017, 30
            on CEC 2022, and otherwise 25.
        budget: Evaluations for one run; by default that of each problem's suite.
        seed: The master seed, from which each run's follows.
        jobs: Worker processes; by default one for each core.
        out: A folder for the whole report and for the store. After Ctrl-C, the report covers the complete rounds.
        control: The algorithm against which that report tests the others; by default the best.
        store: A file that keeps finished runs, so that none is made twice; by default in `out`.
        time_limit: Seconds on the clock for one run.
        scheduler: The address of a Dask scheduler, whose workers then make the runs.
        reference: Whether to take a built-in algorithm's runs from a study that has made the same ones. The
            column `source` says where it did.
        progress: Whether to show progress; by default, in a terminal or a notebook.
        complexity: Whether to time every algorithm for the competitions' table of T0, T1 and T2.

    Returns:
        A row for each run, ready for `analysis.compare`. `best_x` is the best point of each run made here. A run
        that raises, crashes or passes `time_limit` has the value NaN, and the reason in the column `failure`.
        `attrs["notices"]` lists whatever makes the comparison unfair; each is also a warning. The other `attrs` tell
        `reports.write_comparison` what was run and where, and hold the curves.

    Examples:
        >>> def sample(problem, budget, rng):
        ...     problem(rng.uniform(problem.lower_bounds, problem.upper_bounds, (budget, problem.dimension)))
        >>> runs = benchmark([sample, "mde-pbx"], ["cec2005/F1"], runs=3, budget=1000, jobs=1)
        >>> runs.groupby("algorithm")["value"].mean().idxmin()
        'mde-pbx'
    """
    listed = _listed(problems)
    protocol = map(_whole, (usual_runs(listed) if runs is None else runs, budget, seed))
    experiment = Experiment("benchmark", listed, _labelled(algorithms), *protocol)
    if control is not None and control not in experiment.algorithms:
        raise ValueError(unknown("control", control, experiment.algorithms))
    session, interruption, times = Benchmark(experiment, reference), None, None
    with _open(store or (out and Path(out, STORE_NAME)), jobs, scheduler, time_limit, progress) as runner:
        try:
            session.run(runner)
            times = time_algorithms(experiment.algorithms, runner) if complexity else None
        except KeyboardInterrupt as error:
            if not out:
                raise
            interruption = error
        runner.workers.stop()
        if finished := session.collect(runner.store):
            attrs = _report(session, finished, runner.store, out, control, times)
    if interruption:
        raise interruption
    assert finished is not None
    for notice in attrs["notices"]:
        warnings.warn(notice, stacklevel=2)
    finished.frame.attrs.update(attrs)
    return finished.frame


def _report(
    session: Benchmark, runs: Runs, store: Store, out: PathLike | None, control: str | None, times: Any
) -> dict[str, Any]:
    """Write the report, if there is a folder for it. Returns the `attrs` of the runs' frame."""
    from .benchmark_report import write_benchmark_report  # only now: plotting is slow to import
    from .benchmark_setup import setup_of, threshold_of

    notes, notices = session.notes(runs), session.notices(runs, store)
    if out:
        write_benchmark_report(runs, notes, Path(out), {"control": control}, notices, times)
    attrs = {
        "notes": notes,
        "source": source_of(runs),
        "setup": setup_of(runs, times).to_text(),
        "notices": notices,
    }
    return attrs | threshold_of(runs)


def grid(
    algorithm: AlgorithmLike, levels: Mapping[str, Iterable[Any]], name: str = ""
) -> dict[str, Algorithm]:
    """The variants of an algorithm, one for each combination of levels, to give to `benchmark`.

    The runs then have a column for each parameter, and the report says which of them matter. If a parameter's name is
    that of another column, such as `evaluations`, its own is `parameter.evaluations`.

    Args:
        algorithm: As in `benchmark`. A function gets its parameters by keyword.
        levels: The values to try, by parameter. In a memetic algorithm, a parameter may be `global_search` or
            `local_search`, or a dotted name such as `local_search.iterations`.
        name: Begins each label, to tell two grids apart.

    Examples:
        >>> list(grid("de", {"f": [0.5, 0.8], "cr": [0.9]}))
        ['f=0.5, cr=0.9', 'f=0.8, cr=0.9']
    """
    return variants(partial(as_algorithm, algorithm, Path()), levels, name)


def tune(
    algorithm: AlgorithmLike,
    ranges: Mapping[str, Any],
    problems: Iterable[Problem | str],
    runs: int = 1000,
    budget: int | None = None,
    seed: int = DEFAULT_SEED,
    jobs: int | None = None,
    *,
    store: PathLike | None = None,
    time_limit: float | None = None,
    scheduler: str | None = None,
    progress: bool | None = None,
) -> list[dict[str, Any]]:
    """Find good values of an algorithm's parameters by iterated racing.

    Args:
        algorithm: As in `benchmark`. A function gets its parameters by keyword.
        ranges: For each parameter, `(low, high)`, `(low, high, "log")` or `{"choices": [...]}`. Between two whole
            numbers, only whole numbers are tried. A dotted name reaches into a part of a memetic algorithm.
        problems: Problems, or the names of built-in ones.
        runs: The most runs to make in all.
        budget: Evaluations for one run; by default that of each problem's suite.
        seed: The master seed, from which each run's follows.
        jobs: Worker processes; by default one for each core.
        store: A file that keeps finished runs, so that none is made twice.
        time_limit: Seconds on the clock for one run.
        scheduler: The address of a Dask scheduler, whose workers then make the runs.
        progress: Whether to show progress; by default, in a terminal or a notebook.

    Returns:
        The settings that survived the last race, the best first.

    Examples:
        >>> best, *others = tune("rcma-xhc", {"n_it": (1, 9)}, ["classic/sphere"], runs=100, budget=200, jobs=1)
        >>> list(best)
        ['n_it']
    """
    space = {name: space_of(ends) for name, ends in ranges.items()}
    tuning = Tuning(
        "tuning",
        _listed(problems),
        {
            "tuned": as_algorithm(
                algorithm, Path(), **{name: span.extremes[0] for name, span in space.items()}
            )
        },
        budget=_whole(budget),
        seed=_whole(seed),
        space=space,
        max_runs=_whole(runs),
    )
    with _open(store, jobs, scheduler, time_limit, progress) as runner:
        tuned, failures = race(tuning, runner)
    if len(failures):
        warnings.warn(tuning_warning(tuned, failures), stacklevel=2)
    return list(tuned.elites)


def race(tuning: Tuning, runner: Runner) -> tuple[Tuned, pd.DataFrame]:
    """Carry out a tuning. Also returns its failed runs."""
    tuning.prepare()
    runner.complete([tuning])
    runs = local_runs(runner.store, tuning)
    assert runs is not None
    assert isinstance(runs.experiment, Tuned)
    return runs.experiment, runs.failures


def tuning_warning(tuned: Tuned, failures: pd.DataFrame) -> str:
    total, first = len(tuned.cells), failures["failure"].iloc[0]
    effect = "so the settings mean nothing" if len(failures) == total else "and ranked last"
    return f"{len(failures):,} of {total:,} runs failed, {effect}. The first: {first}."


def usual_runs(problems: Iterable[Problem]) -> int:
    return max((problem.runs for problem in problems), default=1)


def names_a_file(name: str) -> bool:
    return ":" in name or name.endswith(".py")


def as_algorithm(given: AlgorithmLike, folder: Path = Path(), /, **parameters: Any) -> Algorithm:
    """A file that is named is looked for from `folder`."""
    if isinstance(given, str):
        given = load_function(given, folder) if names_a_file(given) else get_algorithm(given)
    if isinstance(given, Algorithm):
        return given.with_parameters(**parameters)
    if not callable(given):
        raise ValueError(f"An algorithm is a function or a built-in one's name, not {given!r}.")
    return OwnAlgorithm(given, tuple(sorted(parameters.items())))


def _labelled(given: Mapping[str, AlgorithmLike] | Iterable[AlgorithmLike]) -> dict[str, Algorithm]:
    if not isinstance(given, Mapping):
        items = _as_list(given)
        given = {label_of(item): item for item in items}
        if len(given) < len(items):
            raise ValueError(
                "Two algorithms have the same name. Pass a dictionary from labels to algorithms."
            )
    return {
        label if isinstance(label, Variant) else str(label): as_algorithm(algorithm)
        for label, algorithm in given.items()
    }


def label_of(item: object) -> str:
    if isinstance(item, Composition):
        return " + ".join(str(as_level(part)) for part in item.parts.values())
    if isinstance(item, partial):
        settings = ", ".join(f"{name}={as_level(value)}" for name, value in item.keywords.items())
        return label_of(item.func) + f" ({settings})" * bool(settings)
    return item if isinstance(item, str) else getattr(item, "__name__", type(item).__name__)


def _listed(given: Iterable[Problem | str]) -> list[Problem]:
    # One at a time, since cocoex frees a suite's problem as it gives the next.
    items = given if isinstance(given, Iterable) and not isinstance(given, str) else [given]
    problems: list[Any] = []
    for item in items:
        problems += map(get_problem, members(item)) if isinstance(item, str) else [as_problem(item) or item]
    for problem in problems:
        if not isinstance(problem, Problem):
            raise ValueError(
                f"{problem!r} is not a problem. For a function of your own, use problems.from_function(f, bounds)."
            )
    return problems


def _as_list(given: object) -> list[Any]:
    return list(given) if isinstance(given, Iterable) and not isinstance(given, str) else [given]


def _whole(number: Any) -> Any:
    """1e5 and NumPy's integers as int. The experiment refuses anything else."""
    is_whole = isinstance(number, Real) and not isinstance(number, bool) and float(number).is_integer()
    return int(number) if is_whole else number


def _open(
    store: PathLike | None,
    jobs: int | None,
    scheduler: str | None,
    time_limit: float | None,
    progress: bool | None,
) -> AbstractContextManager[Runner]:
    if progress is None:
        progress = sys.stderr.isatty() or "ipykernel" in sys.modules
    return open_runner(Path(store) if store else None, _whole(jobs), scheduler, time_limit, progress)
