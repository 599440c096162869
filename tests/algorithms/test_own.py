import copy
import math
import pickle
import sys
from contextlib import suppress

import numpy as np
import pytest

from memetica import algorithms, problems
from memetica.algorithms import CountedProblem, OwnAlgorithm, RunOverError

LINE = problems.from_function(lambda x: x[0], [(0, 10)], "line")


def run(function, problem=LINE, budget=5, **parameters):
    algorithm = OwnAlgorithm(function, tuple(parameters.items()))
    return algorithm.run(problem, budget, np.random.default_rng(0))


def visiting(*places):
    return lambda problem, budget, rng: [problem([place]) for place in places]


def test_the_result_is_the_best_evaluation_within_the_budget():
    outcome = run(visiting(9, 4, 6, 3, 8, 1))

    assert (outcome.value, outcome.evaluations) == (3, 5)
    assert outcome.traces["best"].tolist() == [[1, 9], [2, 4], [4, 3]]


def test_what_the_optimiser_returns_is_ignored_and_it_may_stop_early():
    outcome = run(lambda problem, budget, rng: problem([7]) - 100)

    assert (outcome.value, outcome.evaluations) == (7, 1)


def catches_exceptions(problem, budget, rng):
    while True:
        with suppress(Exception):
            problem([5])


def catches_everything(problem, budget, rng):
    while True:
        try:  # noqa: SIM105
            problem([5])
        except:  # noqa: E722
            pass


def catches_everything_in_a_helper(problem, budget, rng):
    def safely(x):
        try:
            return problem(x)
        except:  # noqa: E722
            return math.inf

    while True:
        safely([5])


def wraps_the_signal(problem, budget, rng):
    try:
        while True:
            problem([5])
    except RunOverError as error:
        raise RuntimeError("the objective failed") from error


def evaluates_copies(problem, budget, rng):
    while True:
        copy.copy(copy.deepcopy(problem))([5])


@pytest.mark.parametrize(
    "optimiser",
    [
        catches_exceptions,
        catches_everything,
        catches_everything_in_a_helper,
        wraps_the_signal,
        evaluates_copies,
    ],
)
def test_the_run_ends_at_the_budget_whatever_the_optimiser_does(optimiser):
    calls, tracer = [], sys.gettrace()
    problem = problems.from_function(lambda x: calls.append(x) or 1.0, [(0, 10)])

    assert run(optimiser, problem).evaluations == len(calls) == 5
    assert sys.gettrace() is tracer


def test_an_error_before_the_end_is_not_swallowed():
    with pytest.raises(ZeroDivisionError):
        run(lambda problem, budget, rng: problem([1]) + 1 / 0)


def test_the_problem_cannot_be_sent_where_it_would_not_count():
    with pytest.raises(TypeError, match="would not be counted"):
        run(lambda problem, budget, rng: pickle.dumps(problem))


def test_a_point_outside_the_bounds_costs_but_cannot_win_even_if_the_bounds_are_edited():
    def cheat(problem, budget, rng):
        problem.lower_bounds[:] = -10
        assert [problem([-3]), problem([0.5]), problem([-1e-300]), problem([0])] == [-3, 0.5, -1e-300, 0]

    outcome = run(cheat)

    assert (outcome.value, outcome.evaluations, outcome.counts) == (0, 4, {"better_outside_bounds": 2})
    assert outcome.traces["best"].tolist() == [[1, math.inf], [2, 0.5], [4, 0]]


def test_an_unbounded_function_may_be_solved_outside_its_starting_box():
    f7 = problems.get("cec2005/F7")
    assert (f7.optimum < f7.lower_bounds).any()

    assert run(lambda problem, budget, rng: problem(f7.optimum), f7).value == 0


def test_nan_is_the_worst_value():
    problem = problems.from_function(lambda x: math.nan if x[0] < 2 else x[0], [(0, 10)])

    assert run(visiting(1, 6, 0), problem).value == 6
    with pytest.raises(RuntimeError, match="none of its 2 evaluations"):
        run(visiting(1, 0), problem)
    with pytest.raises(RuntimeError, match="never called"):
        run(visiting())


def test_the_optimiser_sees_values_and_the_result_is_the_error():
    f1 = problems.get("cec2005/F1")  # a sphere, with the bias -450
    point, counted = f1.optimum + np.eye(10)[0] * 2, CountedProblem(f1, 10, np.random.default_rng(0))

    assert counted(point) == counted.best_value == pytest.approx(-446)
    point[:] = 0
    assert counted.best_x == pytest.approx(f1.optimum + np.eye(10)[0] * 2)
    assert counted.outcome().value == pytest.approx(4)


@pytest.mark.parametrize("in_rows", [False, True])
def test_a_run_ends_at_the_evaluation_that_reaches_the_target(in_rows):
    f1 = problems.get("cec2005/F1")
    points = f1.optimum + np.outer([1, 2e-4, 0.5e-4, 0, 1], np.eye(10)[0])  # errors 1, 4e-8, 2.5e-9, 0

    outcome = run(lambda problem, budget, rng: problem(points) if in_rows else list(map(problem, points)), f1)

    assert (outcome.value, outcome.evaluations) == (pytest.approx(2.5e-9), 3)


@pytest.mark.parametrize("problem", [problems.get("cec2005/F4"), LINE], ids=["noisy", "plain"])
@pytest.mark.parametrize("budget", [1, 20, 21, 22])
def test_rows_count_as_single_calls_do(problem, budget):
    def search(problem, budget, rng, evaluate, seen):
        while True:
            points = rng.uniform(
                1.1 * problem.lower_bounds, 1.1 * problem.upper_bounds, (7, problem.dimension)
            )
            points[0] = problem.lower_bounds / 2 + problem.upper_bounds / 2
            seen.append(list(evaluate(problem, points)))

    singly, in_rows = [], []
    one = run(search, problem, budget, evaluate=map, seen=singly)
    other = run(search, problem, budget, evaluate=lambda f, points: f(points), seen=in_rows)

    assert singly == in_rows
    assert (other.value, other.evaluations, other.counts) == (one.value, budget, one.counts)
    assert other.traces["best"].tolist() == one.traces["best"].tolist()


@pytest.mark.parametrize(
    ("function", "parameters", "message"),
    [
        (lambda x: 0, {}, r"must take \(problem, budget, rng\)"),
        (lambda problem, budget, rng, step: 0, {}, "missing a required argument: 'step'"),
        (lambda problem, budget, rng, step=1: 0, {"stpe": 2}, "Did you mean 'step'"),
        (lambda problem, budget, rng: 0, {"step": 2}, "unexpected keyword argument 'step'"),
    ],
)
def test_a_function_of_the_wrong_form_is_refused_before_it_runs(function, parameters, message):
    with pytest.raises(ValueError, match=message):
        OwnAlgorithm(function, tuple(parameters.items()))


@pytest.mark.parametrize("budget", [7, 3000])
@pytest.mark.parametrize("method", ["de", "3some"])
def test_python_and_the_kernels_count_keep_the_best_and_stop_by_one_rule(method, budget):
    """A built-in search's points, given again by a user's optimiser, make the same outcome."""
    points = []

    def awkward(x):
        points.append(x.copy())
        return np.nan if x[0] > 0.5 else round(float(x @ x), 3)

    def again(problem, budget, rng):
        for x in [*points, points[0]]:
            problem(x)

    problem, rng = problems.from_function(awkward, [(-1, 1)] * 2), np.random.default_rng(1)
    compiled = algorithms.get(method).run(problem, budget, rng)
    plain = algorithms.OwnAlgorithm(again).run(problem, budget, rng)

    assert (plain.value, plain.evaluations) == (compiled.value, compiled.evaluations)
    assert plain.best_x.tolist() == compiled.best_x.tolist()
    assert plain.traces["best"].tolist() == compiled.traces["best"].tolist()
