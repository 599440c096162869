"""What every Steiner algorithm promises of its tree, and the tuned kernels against their literal twins."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components
from scipy.stats import wilcoxon

from memetica import algorithms
from memetica.algorithms.steiner import VARIANTS, Memetic, Restarted, RuinAndRecreate, network, restarts
from memetica.algorithms.steiner.geometry import fermat_point
from memetica.problems.steiner import RandomProblem, or_library
from tests.oracles import steiner as literal

SMALL = {
    **{
        name: replace(v, generations=2, population=6) if isinstance(v, Memetic) else v
        for name, v in VARIANTS.items()
    },
    "ruin-recreate": RuinAndRecreate(effort=0.1),
}
SEEDS = st.integers(0, 10**6)


def awkward_points(kind, n, rng):
    return {
        "uniform": lambda: rng.random((n, 2)),
        "grid with repeats": lambda: rng.integers(4, size=(n, 2)).astype(float),
        "triangular lattice": lambda: rng.integers(4, size=(n, 2)) @ [[1, 0], [0.5, 0.75**0.5]],
        "line": lambda: rng.random((n, 1)) * [3, 1],
        "nearly a line": lambda: rng.random((n, 2)) * [1, 1e-3],
        "clusters": lambda: rng.random((3, 2))[rng.integers(3, size=n)] + rng.normal(0, 1e-3, (n, 2)),
        "map": lambda: rng.random((n, 2)) * 1000 + [500_000, 5_400_000],
    }[kind]()


KINDS = ["uniform", "grid with repeats", "triangular lattice", "line", "nearly a line", "clusters", "map"]


def assert_valid(tree, terminals):
    points, (a, b) = tree.points, tree.edges.T
    assert (points[: len(terminals)] == terminals).all()
    assert len(tree.edges) == len(points) - 1
    assert (
        connected_components(coo_array((np.ones(len(a)), (a, b)), (len(points),) * 2), directed=False)[0] == 1
    )
    assert tree.length == pytest.approx(np.hypot(*(points[a] - points[b]).T).sum())
    assert tree.mst_length == pytest.approx(literal.prim(np.array(terminals, float))[1], rel=1e-9)
    assert 0.824 * tree.mst_length <= tree.length <= tree.mst_length  # Chung and Graham's bound
    for s in range(len(terminals), len(points)):
        arms = points[np.r_[b[a == s], a[b == s]]] - points[s]
        lengths = np.hypot(*arms.T)
        assert len(arms) == 3
        # Three unit vectors cancel exactly when they meet at 120°. Coordinates blur a short arm's direction.
        blur = 1e-15 * np.abs(points).max() / lengths.min()
        assert np.hypot(*(arms / lengths[:, None]).sum(axis=0)) < 1e-6 + blur


@pytest.mark.parametrize("name", SMALL)
@given(kind=st.sampled_from(KINDS), n=st.integers(1, 14), seed=SEEDS)
def test_every_tree_is_valid(name, kind, n, seed):
    terminals = awkward_points(kind, n, np.random.default_rng(seed))
    assert_valid(SMALL[name].solve(terminals, seed), terminals)


@pytest.mark.compiled
@pytest.mark.parametrize("kind", KINDS)
def test_the_solver_keeps_a_tree_valid_across_many_windows(kind):
    rng = np.random.default_rng(1)
    terminals = np.vstack([awkward_points(kind, 100, rng) + np.array([3 * i, 0]) for i in range(6)])
    assert_valid(algorithms.steiner_tree(terminals, effort=0.3), terminals)


@pytest.mark.compiled
@pytest.mark.parametrize("name", SMALL)
def test_no_tree_beats_a_proven_optimum(data, name):
    for problem in or_library("estein20")[:3]:
        assert problem.optimal_ratio - 1e-9 <= SMALL[name].solve(problem.terminals, 1).ratio <= 1


@pytest.mark.parametrize("name", ["nn5", pytest.param("ruin-recreate", marks=pytest.mark.compiled)])
def test_a_triangle_and_a_square_get_their_known_trees(name):
    solve = algorithms.get(name).solve
    assert solve([(0, 0), (2, 0), (1, 3**0.5)], 1).length == pytest.approx(2 * 3**0.5)
    assert solve([(0, 0), (1, 0), (0, 1), (1, 1)], 1).length == pytest.approx(1 + 3**0.5)


def test_a_fermat_point_exists_just_below_120_degrees_and_not_above():
    def at(degrees):
        return fermat_point(
            (0.0, 0.0), (1.0, 0.0), (np.cos(np.radians(degrees)), np.sin(np.radians(degrees)))
        )

    assert at(60) == pytest.approx((True, 0.5, 3**0.5 / 6))
    assert [at(degrees)[0] for degrees in (119.999, 120.001, 180, 0)] == [True, False, False, False]


@given(n=st.integers(3, 70), seed=SEEDS)
def test_prim_and_linear_time_insertion_equal_plain_prim(n, seed):
    points = np.random.default_rng(seed).random((n + 1, 2))
    z, larger = network.network_of(points[:n]), network.network_of(points[:n])

    network.build_tree(z)
    degree = network.plan_insertion(z, *points[n], larger.scratch)
    network.insert_point(z, *points[n], larger.scratch, larger)

    parent, length = literal.prim(points)
    assert z.length[0] == pytest.approx(literal.prim(points[:n])[1])
    assert (larger.length[0], degree) == (pytest.approx(length), 1 + (parent == n).sum())


@pytest.mark.compiled
@pytest.mark.parametrize("name", ["enorm", "cp0.0", "ip1.0"])
@pytest.mark.slow
def test_results_cannot_be_told_from_those_of_the_literal_form(name):
    variant, differences = replace(VARIANTS[name], generations=10), []
    for seed in range(30):
        terminals = RandomProblem(15, seed, 5).terminals
        rng = np.random.default_rng(seed)
        theirs = literal.evolve(terminals, variant.local_search, variant.prob_change, 10, True, rng, False)
        differences.append(round(variant.solve(terminals, seed).ratio - min(theirs, 1), 7))

    assert abs(np.mean(differences)) < 1e-3
    assert not any(differences) or wilcoxon(differences).pvalue > 0.01


def test_restarts_stay_within_their_rival_s_tries():
    problem, rival = RandomProblem(10, 1, 1), replace(VARIANTS["ip1.0"], generations=2, population=20)
    restarted, theirs, single = (
        algorithm.run(problem, None, np.random.default_rng(1))
        for algorithm in (Restarted(VARIANTS["nn5"], rival), rival, VARIANTS["nn5"])
    )

    assert 0.7 * theirs.counts["tries"] < restarted.counts["tries"] <= theirs.counts["tries"]
    assert restarted.counts["starts"] > 1
    assert restarted.value <= single.value + 1e-12


def test_the_compiled_restarts_equal_restarts_from_python():
    terminals, rival = (
        RandomProblem(12, 1, 1).terminals,
        replace(VARIANTS["ip1.0"], generations=12, population=40),
    )
    ours = Restarted(VARIANTS["nn5"], rival)._search(terminals, np.random.default_rng(1), None)
    allowed = rival._search(terminals, np.random.default_rng(1), None).counts["tries"]
    plain = restarts._restart(VARIANTS["nn5"], terminals, allowed, np.random.default_rng(1), None)

    assert ours.counts == plain.counts
    assert ours.counts["starts"] > 1
    np.testing.assert_array_equal(ours.steiner_points, plain.steiner_points)
    np.testing.assert_array_equal(ours.trace, plain.trace)


@pytest.mark.parametrize(
    ("points", "message"),
    [
        ([(0, 0), (1, np.nan)], "Point 2"),
        ([(0, 0, 0)], "x and y"),
        ([], "one or more"),
        (np.zeros((4001, 2)), "limit of 4,000"),
    ],
)
def test_bad_points_are_refused(points, message):
    with pytest.raises(ValueError, match=message):
        VARIANTS["nn3"].solve(points)
