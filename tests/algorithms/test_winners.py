"""The competitions' winners against their official runs, and the textbook baselines against independent programs."""

import contextlib
import math

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import optimize, stats

from memetica import algorithms, problems
from memetica.algorithms.continuous.global_search.differential import parts
from memetica.algorithms.continuous.parts.cma import core as cma
from memetica.algorithms.continuous.parts.draws import new_key, uniform
from memetica.algorithms.continuous.parts.ranking import ranking
from memetica.suite.studies.cec.summaries import six_digits
from tests.conftest import needed

compiled = pytest.mark.compiled
NEW = ["l-shade", "l-shade-paper", "l-shade-1.0.1", "jso", "l-srtde", "nl-shade-lbc", "de", "pso", "cma-es"]


def outcomes(method, f, runs):
    return [algorithms.get(method).run(f, f.budget, np.random.default_rng(seed)) for seed in range(runs)]


def official(data, year, name, number, dimension):
    runs = pd.read_csv(data / f"competition-results/cec{year}.csv.gz")
    return runs[(runs["algorithm"] == name) & (runs["function"] == number) & (runs["dimension"] == dimension)]


@compiled
@pytest.mark.parametrize(
    ("method", "entry", "year", "problem"),
    [
        ("l-shade", "L-SHADE", 2014, "cec2014/F11-D10"),
        ("jso", "jSO", 2017, "cec2017/F7-D10"),
        ("l-srtde", "L-SRTDE", 2024, "cec2017/F7-D10"),
    ],
)
def test_a_winners_errors_cannot_be_told_from_its_official_ones(data, method, entry, year, problem):
    f = problems.get(problem)
    theirs = six_digits(official(data, year, entry, f.number, f.dimension)["error"])

    assert stats.mannwhitneyu(six_digits([o.value for o in outcomes(method, f, 25)]), theirs).pvalue > 0.01


@compiled
@pytest.mark.parametrize("number", [1, 3, 5])
def test_nl_shade_lbc_needs_its_official_evaluations_to_the_target(data, number):
    ours = [
        outcome.evaluations for outcome in outcomes("nl-shade-lbc", problems.get(f"cec2022/F{number}"), 15)
    ]
    theirs = official(data, 2022, "NL-SHADE-LBC", number, 10)["evaluations"]

    assert np.median(ours) == pytest.approx(theirs.median(), rel=0.02)


class ReachedError(Exception):
    pass


def calls_to_target(f, minimise):
    calls = []

    def counted(x):
        calls.append(value := f(np.asarray(x)))
        if value < 1e-8:
            raise ReachedError
        return value

    with contextlib.suppress(ReachedError):
        minimise(counted)
        return math.inf
    return len(calls)


def ours_to_target(f, method, d, runs):
    box = [(-5, 5)] * d
    return np.median(
        [
            calls_to_target(f, lambda g, s=s: algorithms.minimize(g, box, method, 10**5, s))
            for s in range(runs)
        ]
    )


@compiled
def test_de_needs_as_many_evaluations_as_scipys():
    options = {
        "popsize": 10,
        "mutation": 0.5,
        "recombination": 0.9,
        "updating": "deferred",
        "init": "random",
        "tol": 0,
    }

    def theirs(seed):
        return lambda g: optimize.differential_evolution(
            g, [(-5, 5)] * 5, strategy="rand1bin", rng=seed, **options
        )

    expected = np.median([calls_to_target(lambda x: x @ x, theirs(seed)) for seed in range(5)])
    assert ours_to_target(lambda x: x @ x, "de", 5, 15) == pytest.approx(expected, rel=0.08)


def plain_pso(g, seed, d=5, size=50, chi=0.729844):
    rng = np.random.default_rng(seed)
    x = rng.uniform(-5, 5, (size, d))
    v, p, values = (rng.uniform(-5, 5, (size, d)) - x) / 2, x.copy(), np.array(list(map(g, x)))
    while True:
        ring = (np.arange(size)[:, np.newaxis] + [-1, 0, 1]) % size
        leaders = p[ring[np.arange(size), values[ring].argmin(axis=1)]]
        v = chi * (v + 2.05 * rng.random(x.shape) * (p - x) + 2.05 * rng.random(x.shape) * (leaders - x))
        x, v = (x + v).clip(-5, 5), np.where(np.abs(x + v) > 5, 0, v)
        new = np.array(list(map(g, x)))
        p[new < values], values = x[new < values], np.minimum(new, values)


@compiled
def test_pso_needs_as_many_evaluations_as_its_plain_form():
    expected = np.median([calls_to_target(lambda x: x @ x, lambda g, s=s: plain_pso(g, s)) for s in range(9)])
    assert ours_to_target(lambda x: x @ x, "pso", 5, 15) == pytest.approx(expected, rel=0.08)


@compiled
def test_active_cma_es_needs_as_many_evaluations_as_pycma_on_a_rotated_ellipsoid():
    """Without the negative weights it needs half as many again."""
    pycma, axes = (
        needed("cma"),
        stats.ortho_group.rvs(10, random_state=1) * np.logspace(0, 3, 10)[:, np.newaxis],
    )

    def f(x):
        return float(((axes @ x) ** 2).sum())

    def theirs(seed):
        return lambda g: pycma.fmin2(
            g, np.random.default_rng(seed).uniform(-5, 5, 10), 3, {"seed": seed, "verbose": -9}
        )

    expected = np.median([calls_to_target(f, theirs(seed)) for seed in (1, 2, 3)])
    assert ours_to_target(f, "cma-es", 10, 11) == pytest.approx(expected, rel=0.15)


def test_the_active_rates_are_the_tutorials():
    k = cma.active_constants(10, 10, 1.0)

    assert (k.mu_eff, k.c_c, k.c_1, k.c_sigma, k.d_sigma, k.c_mu, k.negative_weights.sum()) == pytest.approx(
        (3.167299, 0.294990, 0.015284, 0.284429, 1.284429, 0.020154, 1.758341), abs=1e-6
    )


@compiled
def test_bipop_restarts_more_often_than_ipop_since_half_its_runs_are_small():
    f = problems.get("cec2017/F10")
    bipop, ipop = (
        algorithms.get("cma-es", bipop=b).run(f, 10**5, np.random.default_rng(1)) for b in (True, False)
    )

    assert ipop.counts["restarts"] <= math.log2(10**5 / 10 / 50) < bipop.counts["restarts"]


@compiled
@pytest.mark.parametrize("method", NEW)
def test_each_takes_one_variable_values_that_are_not_finite_and_a_problem_without_bounds(method):
    half = algorithms.minimize(
        lambda x: math.nan if x[0] < 0 else (x[0] - 1) ** 2, [(-5, 5)], method, 3000, 1
    )
    flat = algorithms.minimize(lambda x: 1.0, [(0, 1)] * 3, method, 2001, 1)
    free = algorithms.minimize(problems.get("cec2005/F7"), method=method, budget=30_000, seed=1)

    assert (half.fun < 1e-6, flat.nfev) == (True, 2001)
    assert free.x.min() < 0  # the box starts at 0, and the optimum is below


@given(st.lists(st.sampled_from([0.0, 1.0, math.inf]) | st.floats(allow_nan=False), max_size=70))
def test_ranking_is_a_stable_sort(values):
    assert ranking(np.array(values, dtype=float)).tolist() == np.argsort(values, kind="stable").tolist()


def test_a_keys_numbers_are_uniform_and_independent():
    rng = np.random.default_rng(1)
    draws = np.array([[uniform(key, j) for j in range(12)] for key in (new_key(rng) for _ in range(5000))])
    triples = (4 * draws).astype(int).reshape(-1, 3) @ [16, 4, 1]

    assert stats.kstest(draws.ravel(), "uniform").pvalue > 0.001
    assert stats.chisquare(np.bincount(triples)).pvalue > 0.001
    assert np.abs(np.corrcoef(draws.T) - np.eye(12)).max() < 4 / math.sqrt(5000)


def test_a_rank_is_drawn_with_its_exponential_weight():
    rng, weights = np.random.default_rng(1), np.exp(-3 * np.arange(7) / 7)
    counts = np.bincount([parts.any_rank(7, 3.0, rng) for _ in range(5000)])

    assert stats.chisquare(counts, 5000 * weights / weights.sum()).pvalue > 0.001


def test_the_shared_parts_by_hand():
    points, values = np.arange(5.0).reshape(5, 1), np.array([3.0, 9, 1, 8, 2])
    parts.drop_worst(points, values, 5, 3)

    assert (points[:3, 0].tolist(), values[:3].tolist()) == ([0, 2, 4], [3, 1, 2])
    assert parts.lehmer_mean(np.array([0.5, 1, 0.9]), np.array([2e307, 1e307, 0])) == pytest.approx(1.5 / 2)
    assert [parts.rounded(2.5), parts.shrunken_size(180, 0.5), parts.gain_of(math.inf, 1.0)] == [3, 92, 0]
