"""An unfair experiment says so, and a sound one says nothing."""

import json
import math
import warnings

import numpy as np
import pytest

from memetica import analysis, problems, reports, suite
from tests.suite.running import in_this_process, quick_main, without_figures

BOWL = problems.from_function(lambda x: x @ x, [(-1, 1)] * 2, "bowl", minimum=0)


def sound(problem, budget, rng):
    while True:
        problem(rng.uniform(problem.lower_bounds, problem.upper_bounds))


def in_rows(problem, budget, rng):
    problem(rng.uniform(problem.lower_bounds, problem.upper_bounds, (budget, problem.dimension)))


def fixed_seed(problem, budget, rng):
    in_rows(problem, budget, np.random.default_rng(1))


def quits(problem, budget, rng):
    in_rows(problem, 5, rng)


def centre_first(problem, budget, rng):
    problem(np.zeros(problem.dimension))
    sound(problem, budget, rng)


def centre_last(problem, budget, rng):
    problem(np.vstack([rng.normal(size=(budget - 1, problem.dimension)), np.zeros(problem.dimension)]))


def roams(problem, budget, rng):
    problem(rng.normal(0, 500, (budget, problem.dimension)))


def solves_and_stops(problem, budget, rng):
    in_rows(problem, 2, rng)
    problem(np.zeros(problem.dimension))


def notices(algorithms, *functions, **options):
    with warnings.catch_warnings(record=True) as warned, in_this_process():
        warnings.simplefilter("always")
        runs = suite.benchmark(algorithms, functions, runs=3, budget=40, **options)
    assert [str(warning.message) for warning in warned] == runs.attrs["notices"]
    return runs.attrs["notices"]


def function(f, **options):
    return problems.from_function(f, [(-1, 1)] * 2, "mine", **options)


@pytest.mark.parametrize(
    ("algorithm", "problem", "words"),
    [
        (fixed_seed, BOWL, "fixed_seed made identical runs on bowl: up to 3 of 3"),
        (fixed_seed, "cec2005/F9", "fixed_seed made identical runs on cec2005/F9-D10"),
        (quits, BOWL, "quits left most of its budget unused on bowl: 3 of its runs"),
        (quits, function(lambda x: x @ x - 9), "one after 5 of 40 evaluations"),
        (
            sound,
            function(lambda x: x @ x - 1, minimum=0),
            "sound found values below the stated minimum of mine",
        ),
        (sound, function(lambda x: x @ x + np.random.normal()), "The objective of mine is noisy"),  # noqa: NPY002
        ("mde-pbx", function(lambda x: np.random.normal(), maximize=True), "point of mde-pbx"),  # noqa: NPY002
        (sound, function(lambda x: -math.inf if x[0] > 0 else 1.0), "infinitely good value"),
        (sound, function(lambda x: 1e-9 * (x @ x + 1), minimum=1.5e-9), "below the stated minimum"),
        (sound, function(lambda x: 1e6 + 1e-4 * np.random.normal()), "is noisy"),  # noqa: NPY002
        (sound, "cec2005/F7", "sound never left the starting box of cec2005/F7-D10"),
        (in_rows, "cec2005/F25", "in_rows never left the starting box of cec2005/F25-D10"),
    ],
)
def test_each_fault_gets_its_one_notice(algorithm, problem, words):
    [notice] = notices([algorithm], problem)
    assert words in notice


@pytest.mark.parametrize(
    ("algorithm", "problem"),
    [
        (sound, function(lambda x: 7.0)),
        (sound, function(lambda x: x @ x - 1)),  # no minimum was stated
        (sound, function(lambda x: math.nan if x[0] > 0 else 1.0)),
        (centre_last, "cec2005/F9"),
        (sound, "cec2005/F4"),
        (roams, "cec2005/F7"),
        ("mde-pbx", "cec2005/F7"),
    ],
)
def test_a_sound_comparison_gets_none(algorithm, problem):
    assert notices([algorithm], problem) == []


@pytest.mark.parametrize(
    ("algorithm", "problem"),
    [
        (centre_first, BOWL),  # one trace, one best point and one value, by three courses
        (centre_first, function(lambda x: x @ x + 0.3, minimum=0.1 + 0.2)),
        (solves_and_stops, BOWL),
    ],
)
def test_solving_a_problem_at_its_centre_gets_that_notice_alone(algorithm, problem):
    [notice] = notices([algorithm], problem)

    assert "near the centre of the box" in notice


def test_notices_outlast_the_store_and_open_every_report(tmp_path):
    with without_figures():
        first = notices([sound, fixed_seed, quits], BOWL, out=tmp_path / "whole")
        with pytest.warns(UserWarning, match="identical|unused"), in_this_process() as batches:
            runs = suite.benchmark([sound, fixed_seed, quits], [BOWL], 3, 40, out=tmp_path / "whole")
        reports.write_comparison(analysis.compare(runs), tmp_path / "again")

    assert (batches, runs.attrs["notices"], len(first)) == ([], first, 2)
    for name in ("whole", "again"):
        page = (tmp_path / name / "index.html").read_text(encoding="utf-8")
        assert page.index("made identical runs") < page.index("budget unused") < page.index('class="lead"')


def test_the_command_line_tells_them_too(tmp_path, capsys):
    (tmp_path / "mine.py").write_text("def stuck(problem, budget, rng):\n    problem([1.0] * 10)\n")
    (file := tmp_path / "trial.toml").write_text(
        'runs = 2\nbudget = 50\nproblems = ["cec2005/F1"]\nalgorithms = ["mine.py:stuck", "mde-pbx"]'
    )

    output = quick_main(capsys, "run", file, "--out", tmp_path, "--json")

    assert [notice in output.err for notice in json.loads(output.out)["notices"]] == [True, True]
