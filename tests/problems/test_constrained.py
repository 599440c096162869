"""The constrained suites, against the values of their organisers' and others' programs; and a user's constraints."""

import math
import pickle

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint, NonlinearConstraint

from memetica import problems
from memetica.problems.continuous.constrained.order import standing, violation_in

NAMES = [name for name in problems.names() if name.startswith(("cec2006/", "engineering/"))]
LOOSE = "g10", "g16", "g22", "pressure-vessel"  # terms of a million cancel there

pytestmark = pytest.mark.filterwarnings("ignore::RuntimeWarning")  # without compilation, 0/0 warns


def test_there_are_24_problems_and_23_variants_of_11():
    engineering = [problems.get(name) for name in NAMES[24:]]

    assert (len(NAMES), len({problem.variants[0] for problem in engineering})) == (47, 11)


@pytest.mark.parametrize("name", NAMES)
def test_the_values_are_those_of_the_reference_programs(data, name):
    problem, golden = problems.get(name), np.load(data / "constrained/golden.npz")
    x, f, g, h = (golden[f"{problem.variant}_{key}"] for key in "xfgh")
    tolerance, found = 1e-7 if problem.variant.startswith(LOOSE) else 1e-9, problem.evaluate(x)

    assert found[0] == pytest.approx(f, rel=1e-9, abs=0)
    for ours, theirs in zip(found[1:], (g, h), strict=True):
        assert ours.shape == theirs.shape
        assert ours == pytest.approx(theirs, rel=tolerance, abs=tolerance)
    assert all(np.array_equal(one, rows[5]) for one, rows in zip(problem.evaluate(x[5]), found, strict=True))
    assert np.array_equal(problem.optimum, x[0])
    assert ((problem.lower_bounds <= x) & (x <= problem.upper_bounds)).all()


@pytest.mark.parametrize("name", NAMES)
def test_the_optimum_is_feasible_and_has_its_stated_value(name):
    problem = pickle.loads(pickle.dumps(problems.get(name)))
    f, g, h = problem.evaluate(problem.optimum)

    assert f == pytest.approx(problem.best_known.value, rel=1e-11)
    assert problem.error(problem.optimum) == pytest.approx(0 if "cec" in name else f, abs=1e-9)
    if name == "cec2006/g20":
        assert problem.violation(problem.optimum) == pytest.approx(0.00718768, rel=1e-6)
    else:
        assert max([*g, *(abs(h) - 1e-4)], default=0) <= (1e-9 if "cec" in name else 0)


@pytest.mark.parametrize("name", ["cec2006/g02", "cec2006/g08", "cec2006/g14", "engineering/three-bar-truss"])
def test_a_point_where_a_formula_is_undefined_is_infeasible(name):
    problem = problems.get(name)

    assert problem.violation(np.zeros(problem.dimension)) == math.inf


def test_a_discrete_variable_takes_its_nearest_value_before_any_formula():
    vessel, beam = problems.get("engineering/pressure-vessel"), problems.get("engineering/concrete-beam")

    assert vessel.decoded([0.8, 0.01, 42.5, 177]).tolist() == [0.8125, 0.0625, 42.5, 177]
    assert beam.decoded([[6.25, 33.6, 8.5], [6.23, 99, 8.5]]).tolist() == [[6.32, 34, 8.5], [6.16, 40, 8.5]]
    assert beam([6.25, 33.6, 8.5]) == pytest.approx(359.208)


def test_an_equality_that_fails_counts_whole_in_the_mean_violation():
    g05 = problems.get("cec2006/g05")
    x = g05.optimum + np.array([0.5, 0, 0, 0])  # which adds to h1 alone

    assert problems.get("cec2006/g11").violation([[0, 0.0001], [0, 0.0002]]).tolist() == [0, 0.0002]
    assert g05.violation(x) == pytest.approx(0.5 / 5, rel=1e-3)


sizes = st.floats(1e-300, 1e300)


@given(st.floats(-1e300, 1e300), sizes, st.floats(1.001, 1000))
def test_a_standing_sorts_as_the_feasibility_rules_do(error, violation, factor):
    assert (
        standing(error, 0.0) < standing(-1e300, violation) < standing(-1e300, violation * factor) < math.inf
    )
    assert violation_in(standing(error, violation)) == pytest.approx(violation, rel=1e-15)
    assert (standing(min(error, 1e150), 0.0), violation_in(standing(error, 0.0))) == (min(error, 1e150), 0)


def own(constraints=(), **options):
    return problems.from_function(lambda x: x @ x, [(-5, 5)] * 2, constraints=constraints, **options)


@pytest.mark.parametrize(
    ("constraints", "g", "h"),
    [
        ({"type": "ineq", "fun": lambda x: x[0] - 3}, [2], []),
        ({"type": "eq", "fun": lambda x, c: x[1] - c, "args": (5,), "jac": None}, [], [-3]),
        (NonlinearConstraint(lambda x: x @ x, -np.inf, 4), [1], []),
        (NonlinearConstraint(lambda x: x, [0, 3], [4, 3]), [-1, -3], [-1]),
        (NonlinearConstraint(lambda x: [x[0], x[1]], 1.5, np.inf), [0.5, -0.5], []),
        (LinearConstraint([[1, 1], [1, -1]], ub=[2, 0]), [1, -1], []),
        (LinearConstraint(sparse.csr_array([[1.0, 1.0]]), 3, 3), [], [0]),
        ([{"type": "eq", "fun": sum}, Bounds([0, -np.inf], [np.inf, 1])], [-1, 1], [3]),
    ],
)
def test_each_of_scipy_s_forms_keeps_its_own_sign(constraints, g, h):
    f, *found = own(constraints).evaluate([1, 2])

    assert (f, [each.tolist() for each in found]) == (5, [g, h])


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"constraints": lambda x: x[0]}, "which sign is feasible"),
        ({"constraints": {"type": "le", "fun": sum}}, "'ineq' or 'eq'"),
        ({"constraints": {"type": "eq", "func": sum}}, "fun"),
        ({"constraints": NonlinearConstraint(sum, 2, 1)}, "No value lies between"),
        ({"constraints": NonlinearConstraint(sum, np.nan, 1)}, "No value lies between"),
        ({"constraints": LinearConstraint([[1, 2, 3]], 0, 1)}, "3 columns, for 2 variables"),
        ({"integrality": [True, False, True]}, "each of the 2 variables"),
        ({"integrality": [0, 2]}, "True or False"),
        ({"integrality": True, "tolerance": -1}, "tolerance"),
    ],
)
def test_a_mistake_is_refused_with_its_cause(options, cause):
    with pytest.raises(ValueError, match=cause):
        own(**options)


@pytest.mark.parametrize(
    ("function", "cause"),
    [
        (lambda x: x[0] > 0, "not True or False"),
        (lambda x: None, "real numbers"),
        (lambda x: x[x > 0], "at another"),
    ],
)
def test_a_constraint_that_returns_something_else_is_refused(function, cause):
    with pytest.raises((TypeError, ValueError), match=cause):
        own({"type": "ineq", "fun": function}).evaluate([[1, 2], [-1, 2]])


def test_nan_and_masked_constraints_are_infeasible_and_the_tolerance_can_be_set():
    undefined = own({"type": "ineq", "fun": lambda x: math.nan}), own({"type": "ineq", "fun": np.ma.log})

    assert [problem.violation([-1, 2]) for problem in undefined] == [math.inf] * 2
    assert [own({"type": "eq", "fun": sum}, tolerance=t).violation([0.25, 0]) for t in (0.3, 0.2)] == [
        0,
        0.25,
    ]


def test_integers_shrink_their_bounds_and_without_any_the_problem_is_a_plain_one():
    assert problems.from_function(sum, [(0.5, 3.7), (0.5, 1)], integrality=[1, 0]).bounds == [
        (1, 3),
        (0.5, 1),
    ]
    assert type(own(integrality=[False, False])) is problems.FunctionProblem
    with pytest.raises(ValueError, match="No whole number"):
        problems.from_function(sum, [(0.2, 0.8)], integrality=True)
    with pytest.raises(ValueError, match="lose its constraints"):
        problems.from_function(problems.get("cec2006/g06"), [(13, 100), (0, 100)])
