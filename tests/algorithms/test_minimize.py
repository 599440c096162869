"""`minimize` on plain Python functions, with every method."""

import math

import numpy as np
import pytest
from scipy.optimize import Bounds, OptimizeResult

from memetica import algorithms, problems
from memetica.algorithms import METHODS, minimize

BOUNDS = [(-5, 5), (100, 300), (0, 0.01)]
LOW, HIGH = np.transpose(BOUNDS)
CENTRE = np.array([1, 170, 0.007])

every_method = pytest.mark.parametrize("method", METHODS)


class Bowl:
    """Keeps its own account of the calls."""

    def __init__(self):
        self.points, self.values = [], []

    def __call__(self, x):
        self.points.append(x)
        self.values.append(float((((x - CENTRE) / (HIGH - LOW)) ** 2).sum()))
        return self.values[-1]


@every_method
def test_it_finds_the_bottom_of_a_bowl_without_leaving_the_box(method):
    result = minimize(bowl := Bowl(), BOUNDS, method=method, budget=15_000, seed=1)

    assert isinstance(result, OptimizeResult)
    assert ((bowl.points >= LOW) & (bowl.points <= HIGH)).all()
    assert result.fun == min(bowl.values) == bowl(result.x)
    assert result.fun < (3e-3 if method == "random-search" else 1e-4)  # uniform points reach about 6e-4


@every_method
@pytest.mark.parametrize("budget", [1, 7, 100, 1111])
def test_the_function_is_called_exactly_as_often_as_the_budget_allows(method, budget):
    result = minimize(bowl := Bowl(), BOUNDS, method=method, budget=budget, seed=1)
    assert len(bowl.values) == result.nfev == budget


@pytest.mark.parametrize("method", ["rcma-xhc", "partial-lamarckian", "mde-pbx"])
def test_a_generation_that_the_budget_cuts_short_gains_nothing_from_its_rest(method):
    calls = iter(range(1, 1000))
    result = minimize(
        lambda x: 0 if next(calls) == 110 else 1, BOUNDS, method, budget=100, seed=1, population=30
    )

    assert (result.fun, result.nfev, next(calls)) == (1, 100, 101)


@every_method
def test_a_seed_fixes_the_run_and_a_compiled_problem_runs_as_its_python_wrapper(method):
    f = problems.get("classic/rastrigin", 4)
    compiled, wrapped, other = (
        minimize(g, f.bounds, method, budget=700, seed=seed)
        for g, seed in ((f, 1), (lambda x: f(x), 1), (f, 2))
    )
    assert compiled.x.tolist() == wrapped.x.tolist() != other.x.tolist()


@every_method
@pytest.mark.parametrize("error", [ZeroDivisionError, KeyboardInterrupt])
def test_an_exception_reaches_the_caller_at_once(method, error):
    calls = []

    def failing(x):
        calls.append(x)
        if len(calls) == 150:
            raise error("mine")
        return x.sum()

    with pytest.raises(error, match="mine"):
        minimize(failing, BOUNDS, method, budget=1000, seed=1)
    assert len(calls) == 150


@pytest.mark.compiled  # interpreted, NumPy warns of inf - inf
@every_method
def test_nan_is_the_worst_value(method):
    half = minimize(lambda x: math.nan if x[0] < 0 else x[0] + 1, BOUNDS, method, budget=1500, seed=1)
    never = minimize(lambda x: math.nan, BOUNDS, method, budget=1500, seed=1)

    assert half.success
    assert 1 <= half.fun < 1.1
    assert (never.success, never.nfev) == (False, 1500)


@every_method
def test_one_dimension_and_a_flat_function_are_no_special_cases(method):
    assert minimize(lambda x: abs(x[0] - 2), [(0, 3)], method, budget=1500, seed=1).fun < 0.01
    assert minimize(lambda x: 0, [(0, 3)] * 2, method, budget=1500, seed=1).nfev == 1500


def test_scipy_s_bounds_a_float_budget_and_a_built_in_problem_s_own_settings():
    assert minimize(sum, Bounds([0, 1], [1, 2]), "3some", budget=1e3, seed=1).nfev == 1000

    result = minimize(problems.get("cec2005/F1"), method="ipop-cma-es", seed=1)
    assert result.fun == pytest.approx(-450, abs=1e-8)
    assert result.nfev < 5000


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"bounds": [(1, 0)]}, "axis 0"),
        ({"bounds": [(0, 1), (0, np.inf)]}, "axis 1"),
        ({"bounds": (0, 1)}, "pair for each axis"),
        ({"bounds": None}, "pair for each axis"),
        ({"method": "rcma_xch"}, "rcma-xhc"),
        ({"method": "nn3"}, "method"),
        ({"budget": 0}, "budget"),
        ({"budget": 10.5}, "budget"),
        ({"populaton": 10}, "population"),
        ({"population": 1}, "population must be"),
        ({"method": "partial-lamarckian", "counting": "no_gradient"}, "within a budget"),
        ({"fun": 3}, "must be a function"),
    ],
)
def test_a_mistake_is_named(arguments, message):
    with pytest.raises(ValueError, match=message):
        minimize(**{"fun": sum, "bounds": BOUNDS, "method": "rcma-xhc", "budget": 10} | arguments)


def test_a_function_must_return_one_number():
    with pytest.raises(TypeError, match="one real number"):
        minimize(lambda x: x, BOUNDS, "3some", budget=5)


def test_names_are_forgiving_and_parameters_are_set():
    assert algorithms.get("MDE_pBX", population=20) == algorithms.continuous.MdePbx(population=20)
