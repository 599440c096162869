"""Values that are not finite, boxes that are not cubes, and objectives that raise."""

import gc
import math
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from multiprocessing.pool import ThreadPool

import numpy as np
import psutil
import pytest
from hypothesis import given
from hypothesis import strategies as st

from memetica import problems
from memetica.algorithms import METHODS, OwnAlgorithm, minimize
from memetica.problems.continuous.own.cube import Cube

compiled = pytest.mark.compiled
NOT_FINITE = [math.nan, math.inf, -math.inf, np.ma.masked, np.ma.array([0.0], mask=True), np.float32("nan")]


def run(optimiser, problem, budget):
    return OwnAlgorithm(optimiser).run(problem, budget, np.random.default_rng(1))


@pytest.mark.filterwarnings("ignore:The objective gave")
@pytest.mark.parametrize("value", NOT_FINITE, ids=repr)
def test_a_value_that_is_not_finite_is_the_worst_for_ours_and_for_a_users(value):
    problem, seen = problems.from_function(lambda x: value if x[0] > 0.5 else 3 + x[0], [(0, 1)]), []

    outcome = run(lambda problem, *_: seen.extend(problem([[0.75], [0.25]])), problem, 2)

    assert (seen, outcome.value) == ([math.inf, 3.25], 3.25)
    assert 3 <= minimize(problem, method="mde-pbx", budget=300, seed=1).fun < 3.1


def test_minus_infinity_does_not_pass_in_silence():
    with pytest.warns(UserWarning, match="infinitely good"):
        minimize(lambda x: -math.inf if x[0] > 0.5 else 1.0, [(0, 1)], "mde-pbx", 50, 1)


def test_a_run_without_a_finite_value_fails_alike():
    never = problems.from_function(lambda x: math.nan, [(0, 1)])
    for algorithm in METHODS["mde-pbx"], OwnAlgorithm(lambda problem, *_: problem(np.zeros((10, 1)))):
        with pytest.raises(RuntimeError, match="none of its 10 evaluations gave a finite value"):
            algorithm.run(never, 10, np.random.default_rng(1))


@compiled
def test_no_built_in_problem_has_a_finite_value_at_a_point_with_nan(data):
    finite = []
    for problem in [problems.get(name) for name in problems.names()]:
        for axis in (0, problem.dimension - 1):
            x = np.where(np.arange(problem.dimension) == axis, np.nan, problem.upper_bounds / 3)
            finite += [problem.name] * math.isfinite(problem(x))

    assert finite == []


@compiled
@pytest.mark.parametrize("method", ["rma-lsch-cma", "rma-lsch-cma-tuned", "ipop-cma-es"])
@pytest.mark.parametrize(
    "box", [[(0, 1e-8), (0, 1)], [(0, 1e-200), (0, 1e140)], [(1e6, 1e6 + 1), (-1, 1)]], ids=str
)
def test_the_units_of_a_variable_do_not_matter(method, box):
    low, high = np.transpose(box)
    result = minimize(lambda x: (((x - low) / (high - low) - 0.3) ** 2).sum(), box, method, 5000, 1)

    assert result.fun < 1e-11


@compiled
@pytest.mark.parametrize("method", METHODS)
def test_equal_bounds_fix_a_variable_and_what_the_objective_raises_reaches_the_caller(method):
    result = minimize(lambda x: ((x - 1) ** 2).sum(), [(-5, 5), (2, 2)], method, 3000, 1)
    assert result.x[1] == 2
    assert result.fun == pytest.approx(1, abs=1e-3)

    for calls in (0, 7, 700):
        values = iter(np.random.default_rng(1).random(calls))
        with pytest.raises(StopIteration):
            minimize(lambda x, values=values: next(values), [(0, 1)] * 3, method, 10**12, 1)


def test_every_variable_may_be_fixed():
    result = minimize(lambda x: x.sum(), [(2, 2), (3, 3)], "mde-pbx", 10, 1)
    assert (result.x.tolist(), result.fun) == ([2, 3], 5)


bound = st.floats(-1e150, 1e150)


@given(st.lists(st.tuples(bound, bound).map(sorted), min_size=1, max_size=4), st.floats(0, 1))
def test_a_cube_maps_into_its_box_and_its_corners_onto_the_corners(box, share):
    original = problems.from_function(sum, box)
    cube = Cube.around(original)
    low, high = cube.problem.lower_bounds, cube.problem.upper_bounds
    inside = cube.in_box(np.minimum(low + share * (high - low), high))

    assert high - low == pytest.approx(np.full(len(low), high[0] - low[0]))
    assert [*zip(cube.in_box(low), cube.in_box(high), strict=True)] == original.bounds
    assert all(a <= x <= b for x, (a, b) in zip(inside, box, strict=True))


def test_a_usual_cube_is_searched_as_it_is():
    usual = problems.from_function(sum, [(-100, 100)] * 3)
    assert Cube.around(usual).problem is usual


def test_refusals_name_the_true_limit():
    with pytest.raises(ValueError, match=r"within ±1e\+150"):
        problems.from_function(sum, [(-1e200, 1e200)])
    with pytest.raises(ValueError, match="low must not be above high"):
        problems.from_function(sum, [(1, 0)])
    with pytest.raises(TypeError, match="as `constraints`"):
        minimize(lambda x: (1.0, [0.0, 2.0]), [(0, 1)], "mde-pbx", 5)
    assert problems.from_function(sum, [(3, 4)], minimum=np.int64(3)).error([3.5]) == 0.5


@compiled
@pytest.mark.slow
def test_a_failed_run_frees_its_memory():
    def bytes_after_a_failure():
        with suppress(ZeroDivisionError):
            minimize(lambda x: 1 / 0, [(-1, 1)] * 2000, "ipop-cma-es", 10, 1)  # 128 MB of matrices
        gc.collect()
        return psutil.Process().memory_info().vms

    first, *_, last = (bytes_after_a_failure() for _ in range(4))
    assert last - first < 50e6


@compiled
@pytest.mark.slow
def test_many_variables_run_or_are_explained():
    script = """
import resource; resource.setrlimit(resource.RLIMIT_AS, (3 << 30, 3 << 30))
from memetica.algorithms import minimize
print(minimize(lambda x: x @ x, [(-1, 1)] * 3000, budget=10, seed=1).nfev)
minimize(lambda x: x @ x, [(-1, 1)] * 10000, "ipop-cma-es", budget=10, seed=1)
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=False)

    assert done.stdout == "10\n"
    assert "more memory than there is, in dimension 10,000" in done.stderr


def test_minimize_gives_a_maximised_problem_in_its_own_sign():
    hill = problems.from_function(lambda x: 100 - x @ x, [(-5, 5)] * 2, maximize=True)

    assert (hill([1, 2]), hill.error([1, 2])) == (95, -95)
    assert 99.9 < minimize(hill, method="3some", budget=1000, seed=1).fun <= 100


def by_executor(problem, points):
    with ThreadPoolExecutor(3) as pool:
        list(pool.map(problem, points))


def by_pool(problem, points):
    with ThreadPool(3) as pool:
        pool.map(problem, points, chunksize=1)


def by_threads(problem, points):
    threads = [threading.Thread(target=problem, args=[x]) for x in points]
    for step in (threading.Thread.start, threading.Thread.join):
        for thread in threads:
            step(thread)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("evaluate", [by_executor, by_pool, by_threads])
def test_a_threaded_optimiser_ends_quietly_at_its_budget(evaluate, capfd, caplog):
    values = []
    bowl = problems.from_function(lambda x: values.append(x @ x) or x @ x, [(-1, 1)] * 2)

    outcome = run(lambda problem, _, rng: evaluate(problem, rng.uniform(-1, 1, (90, 2))), bowl, 50)

    assert (outcome.evaluations, len(values), outcome.value) == (50, 50, min(values))
    assert (capfd.readouterr().err, caplog.text) == ("", "")
