"""Each local search against a plain twin, or against an independent solver."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import lsq_linear

from memetica import problems
from memetica.algorithms.continuous import PartialLamarckian, RcmaXhc
from memetica.algorithms.continuous.base import open_run
from memetica.algorithms.continuous.local_search import sqp
from memetica.algorithms.continuous.local_search.cooper import cooper
from memetica.algorithms.continuous.local_search.one_opt import one_opt
from memetica.algorithms.continuous.local_search.solis_wets import solis_wets
from memetica.algorithms.continuous.run import SPENT
from tests.algorithms.test_minimize import BOUNDS, Bowl
from tests.problems.test_classic import efficacy


@given(n=st.integers(1, 8), seed=st.integers(0, 10**6))
def test_the_box_qp_is_solved_as_scipy_solves_it(n, seed):
    rng = np.random.default_rng(seed)
    a, target, d = rng.normal(size=(n + 2, n)), 3 * rng.normal(size=n + 2), np.empty(n)
    low, high = -rng.random(n) * (rng.random(n) < 0.8), rng.random(n)

    assert sqp.solve_box_qp(a.T @ a, -a.T @ target, low, high, d, sqp.workspace(n))
    assert d == pytest.approx(lsq_linear(a, target, (low, high), "bvls", tol=1e-14).x, abs=1e-8)


@pytest.mark.parametrize("least", [2.0, 0.0, -0.37])
def test_a_hessian_that_cannot_be_factorised_is_shifted_just_enough_and_stays_so(least):
    rotation = np.linalg.qr(np.random.default_rng(1).normal(size=(3, 3)))[0]
    before = rotation @ np.diag([least - 1e-9, 5, 40]) @ rotation.T
    b, g, d, wide = before.copy(), np.array([1.0, -2, 3]), np.empty(3), np.full(3, 1e30)

    assert sqp.solve_shifted_qp(b, g, -wide, wide, d, sqp.workspace(3))

    needed = max(0, 1e-9 - least)
    assert b - before == pytest.approx((b[0, 0] - before[0, 0]) * np.eye(3), abs=1e-13)
    assert needed <= b[0, 0] - before[0, 0] <= 2 * needed
    assert d == pytest.approx(np.linalg.solve(b, -g), rel=1e-3)


@pytest.mark.parametrize("entry", [0.0, np.nan])
def test_a_hessian_that_no_shift_can_mend_ends_the_search(entry):
    b, ones = np.full((2, 2), entry), np.ones(2)

    assert not sqp.solve_shifted_qp(b, ones, -ones, ones, np.empty(2), sqp.workspace(2))


def test_sqp_finds_a_minimum_on_the_boundary():
    """With x ≤ 0.5, Rosenbrock's function is least at (0.5, 0.25)."""
    f = problems.from_function(problems.get("classic/rosenbrock", 2), [(-2, 0.5), (-2, 2)])
    x, rng = np.array([0.0, 1.0]), np.random.default_rng(1)
    with open_run(f, 1000, rng) as run:
        value = sqp.sqp(run, x, 25, 1, sqp.workspace(2), rng)

    assert (value, *x) == pytest.approx((0.25, 0.5, 0.25), abs=1e-5)


def test_solis_wets_equals_its_plain_twin():
    f, start = problems.get("classic/rosenbrock", 3), np.array([5.0, -2, 1])
    x, rng, bias, rho, streak = start, np.random.default_rng(1), np.zeros(3), 0.2, 0
    for _ in range(200):
        d = bias + rho * rng.standard_normal(3)
        if f(forward := (x + d).clip(-5.12, 5.12)) < f(x):
            x, bias, streak = forward, 0.2 * bias + 0.4 * d, max(streak, 0) + 1
        elif f(backward := (x - d).clip(-5.12, 5.12)) < f(x):
            x, bias, streak = backward, bias - 0.4 * d, max(streak, 0) + 1
        else:
            bias, streak = bias / 2, min(streak, 0) - 1
        rho, streak = (2 * rho, 0) if streak == 5 else (rho / 2, 0) if streak == -3 else (rho, streak)

    with open_run(f, 1000, rng := np.random.default_rng(1)) as run:
        assert solis_wets(run, start.copy(), f(start), 200, np.empty((3, 3)), rng) == pytest.approx(f(x))


def test_cooper_s_alternation_equals_its_plain_twin():
    f, rng = problems.get("location/LA-200"), np.random.default_rng(1)
    start, places, weights = rng.uniform(0, 10_000, 40), f.customers[:, :2], f.customers[:, 2]
    sites, previous, passes = start.reshape(20, 2).copy(), None, 1
    while ((nearest := np.abs(places[:, None] - sites).sum(axis=2).argmin(axis=1)) != previous).any():
        for site in set(nearest):
            own = nearest == site
            sites[site] = np.quantile(places[own], 0.5, axis=0, weights=weights[own], method="inverted_cdf")
        previous, passes = nearest, passes + 1

    with open_run(f, 1000, rng) as run:
        value = cooper(run, start, np.empty((4, 256)), rng)

    assert start.tolist() == sites.ravel().tolist()
    assert (value, run.counts[SPENT]) == (f.error(start), passes)


def test_one_opt_equals_its_plain_twin():
    f, rng = problems.get("cell/Cell-1"), np.random.default_rng(1)
    expected = rng.integers(1, 7, 170).astype(float)
    labels, members = expected.copy(), np.arange(170)
    for member in members:
        cells = [expected[member], *range(1, 7)]  # staying wins a tie
        expected[member] = max(
            cells, key=lambda k: efficacy(f.incidence, np.where(members == member, k, expected))
        )

    with open_run(f, 10**6, rng) as run:
        value = one_opt(run, labels, np.empty((4, 256)), rng)

    assert labels.tolist() == expected.tolist()
    assert (value, run.counts[SPENT]) == (f.error(expected), 1 + 170 * 5)


@pytest.mark.parametrize("climb", [True, False])
@pytest.mark.parametrize(("p_ls", "local"), [(0, 0), (1, 900)])
def test_a_crossover_search_costs_nine_evaluations(p_ls, local, climb):
    outcome = RcmaXhc(p_ls=p_ls, climb=climb).run(
        problems.get("classic/sphere"), 1060, np.random.default_rng(1)
    )
    assert outcome.counts["local_evaluations"] == local


def searched(**settings):
    f = problems.from_function(bowl := Bowl(), BOUNDS)
    return bowl, PartialLamarckian(population=10, **settings).run(f, 3000, np.random.default_rng(1))


def test_leaving_gradients_out_of_the_count_leaves_out_three_calls_each():
    bowl, outcome = searched(counting="no_gradient")

    assert outcome.counts["objective_calls"] == len(bowl.values) > outcome.evaluations == 3000
    nudged = [0 < np.abs(a - b).max() < 1e-5 for a, b in zip(bowl.points, bowl.points[1:], strict=False)]
    assert len(bowl.values) - 3000 <= sum(nudged)


def test_the_paper_s_stop_waits_for_the_end_of_a_generation():
    bowl, outcome = searched(paper_stop=True)

    assert outcome.counts["generations"] == 1
    assert outcome.evaluations == len(bowl.values) > 1 + np.argmax(np.array(bowl.values) <= 1e-6)


def test_every_strategy_starts_from_the_same_population():
    first = [x.tolist() for x in searched(share=None)[0].points[:10]]
    for share in (0, 0.4, 1):
        visited = [x.tolist() for x in searched(share=share)[0].points]
        assert all(x in visited for x in first)
