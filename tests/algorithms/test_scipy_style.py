"""`minimize`, as SciPy's users expect it."""

import time

import numpy as np
import pytest

from memetica import problems
from memetica.algorithms import METHODS, memetic, minimize

BOX = [(-5, 5), (0, 1e4), (2, 2)]


def bowl(x, centre=0.0):
    return float((x[0] - centre) ** 2 + (x[1] / 1e3) ** 2)


@pytest.mark.parametrize("method", [*METHODS, memetic("pso", "sqp")], ids=str)
def test_x0_is_the_first_point_and_is_evaluated_once(method):
    start, asked = np.array([1.5, 0.25, -3.0]), []

    def needle(x):
        asked.append(x)
        return float(np.abs(x - start).max() > 0)

    result = minimize(needle, [(-5, 5)] * 3, method, 5, x0=start, rng=1)

    assert [(x == start).all() for x in asked[:2]] == [True, False]
    assert (result.fun, result.x.tolist(), result.nit) == (0, start.tolist(), 1)


def test_x0_is_in_the_users_coordinates_and_centres_cma_es():
    asked = []
    minimize(lambda x: asked.append(x) or bowl(x), BOX, "cma-es", 7, seed=1, x0=[4, 9000, 2], step=1e-6)

    assert np.array(asked) == pytest.approx(np.tile([4, 9000, 2], (7, 1)), rel=1e-4)


@pytest.mark.parametrize("sign", [1, -1])
def test_the_run_ends_at_the_first_value_that_reaches_the_target(sign):
    values = []
    problem = problems.from_function(
        lambda x: values.append(5 + bowl(x)) or sign * values[-1], BOX, maximize=sign < 0
    )

    result = minimize(problem, method="de", budget=20_000, seed=1, target=sign * 5.001)

    assert min(values[:-1]) > 5.001 >= values[-1] == sign * result.fun
    assert (result.nfev, result.message) == (len(values), "The target was reached.")


@pytest.mark.parametrize("method", ["de", "cma-es", memetic("de", "sqp", frequency="always")], ids=str)
def test_the_callback_sees_every_new_best_point_and_changes_nothing(method):
    seen, problem = [], problems.get("cec2005/F4", 10)

    plain = minimize(problem, method=method, budget=2000, seed=1)

    def keep(intermediate_result):
        seen.append(intermediate_result)

    watched = minimize(problem, method=method, budget=2000, seed=1, callback=keep)

    assert (watched.fun, watched.nit) == (plain.fun, plain.nit) == (seen[-1].fun, len(seen))
    assert (np.diff([each.fun for each in seen]) < 0).all()
    assert seen[-1].x.tolist() == plain.x.tolist()


def test_a_callback_stops_the_run_in_each_of_scipys_ways():
    def by_raising(intermediate_result):
        if intermediate_result.nit == 3:
            raise StopIteration

    path = []
    for callback in (by_raising, lambda xk, convergence: path.append(xk) or len(path) == 3):
        result = minimize(bowl, BOX, "de", 20_000, seed=1, callback=callback)
        assert (result.nit, result.success, result.message) == (3, True, "The callback ended the run.")
        assert result.nfev < 100
    assert bowl(path[-1]) == result.fun
    assert minimize(bowl, BOX, "de", 100, callback=path.append).x.tolist() == path[-1].tolist()
    with pytest.raises(ZeroDivisionError):
        minimize(bowl, BOX, "de", 100, callback=lambda result: 1 / 0)


@pytest.mark.parametrize("fun", [lambda x: time.sleep(0.01) or bowl(x), problems.get("cec2005/F8", 10)])
def test_a_time_limit_returns_the_best_point_so_far(fun):
    """Without it, either run would take years."""
    method, bounds = memetic("de", "solis-wets", frequency="always"), getattr(fun, "bounds", BOX)

    result = minimize(fun, bounds, method, 1e14, time_limit=0.05)

    assert (result.message, result.fun) == ("The time is up.", fun(result.x))


def test_args_rng_and_vectorized_mean_what_they_do_in_scipy():
    def by_columns(x, centre):
        assert x.shape == (3, 1)
        return (x[0] - centre) ** 2 + (x[1] / 1e3) ** 2

    plain = minimize(lambda x: bowl(x, 3), BOX, "de", 500, seed=1)

    assert minimize(bowl, BOX, "de", 500, args=(3,), rng=1).fun == plain.fun
    assert minimize(by_columns, BOX, "de", 500, args=3, rng=1, vectorized=True).fun == pytest.approx(
        plain.fun
    )


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"maxiter": 5}, "give `budget`"),
        ({"polish": True}, "memetic"),
        ({"options": {}}, "as a keyword"),
        ({"seed": 1, "rng": 1}, "give one"),
        ({"x0": [1, 2]}, "3 finite numbers"),
        ({"x0": [1, -2, 2]}, r"x0\[1\] is -2, which is outside"),
        ({"target": float("nan")}, "target must be a finite number"),
        ({"time_limit": 0}, "positive number of seconds"),
        ({"callback": "print"}, "must be a function"),
    ],
)
def test_what_is_not_taken_is_explained(keywords, message):
    with pytest.raises(ValueError, match=message):
        minimize(bowl, BOX, "de", 10, **keywords)
