"""Our own Steiner solver, and its two data structures against plain twins."""

import itertools
import json

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from memetica.algorithms import steiner_tree
from memetica.algorithms.steiner import shortest
from memetica.algorithms.steiner.windows import link_cut
from memetica.algorithms.steiner.windows.neighbours import yao_graph
from memetica.problems.steiner import or_library
from tests.algorithms.test_steiner import KINDS, SEEDS, assert_valid, awkward_points
from tests.oracles.grids import full_grid, optimum_of_grid

POINTS = np.random.default_rng(1).random((40, 2))


@given(kind=st.sampled_from(KINDS), n=st.integers(2, 90), seed=SEEDS)
def test_the_yao_graph_holds_the_nearest_point_of_each_octant(kind, n, seed):
    points = np.unique(awkward_points(kind, n, np.random.default_rng(seed)), axis=0)

    for point, row in zip(points, yao_graph(points), strict=True):
        for octant, found in enumerate(row):
            x, y = ((points - point) * [(-1) ** (octant & 1), (-1) ** (octant >> 1 & 1)]).T[
                :: 1 - 2 * (octant > 3)
            ]
            squares = np.where((x >= y) & (y >= 0) & (x > 0), x * x + y * y, np.inf)
            assert (np.inf if found < 0 else squares[found]) == squares.min()


@given(SEEDS)
def test_a_link_cut_forest_answers_as_a_search_does(seed):
    rng, forest, neighbours = (
        np.random.default_rng(seed),
        link_cut.new_forest(12),
        {i: set() for i in range(1, 13)},
    )
    for node in neighbours:
        link_cut.set_weight(forest, node, float(node))

    def path(a, b, before=None):
        onward = (path(c, b, a) for c in neighbours[a] - {before})
        return [a] if a == b else next(([a, *rest] for rest in onward if rest), None)

    for _ in range(80):
        a, b = (1 + rng.choice(12, 2, replace=False)).tolist()
        between = path(a, b)
        assert (link_cut.root_of(forest, a) == link_cut.root_of(forest, b)) == bool(between)
        if between:
            assert link_cut.heaviest_between(forest, a, b) == max(between)
            b = between[1]
        (link_cut.cut if between else link_cut.link)(forest, a, b)
        neighbours[a] ^= {b}
        neighbours[b] ^= {a}


@pytest.mark.compiled
@pytest.mark.parametrize(
    ("collection", "count", "gap"), [("estein1", 46, 5e-4), ("estein50", 15, 1e-4), ("estein500", 2, 3e-4)]
)
def test_it_comes_near_the_proven_optima(data, collection, count, gap):
    gaps = [steiner_tree(p.terminals).ratio / p.optimal_ratio - 1 for p in or_library(collection)[:count]]

    assert min(gaps) > -1e-8
    assert np.mean(gaps) < gap


@pytest.mark.compiled
@pytest.mark.parametrize("rungs", [3, 6, 9])
def test_it_finds_chung_and_graham_s_ladders(rungs):
    along = rungs * (1 + 3**0.5 / 2) - 1
    tree = steiner_tree(list(itertools.product(range(rungs), range(2))))

    assert tree.length == pytest.approx(np.hypot(along, rungs % 2 / 2))


@pytest.mark.compiled
@pytest.mark.parametrize("seed", range(5))
def test_points_that_differ_only_by_rounding_noise_close_no_cycle(seed):
    rng = np.random.default_rng(seed)
    points = np.vstack([rng.random((30, 2)), rng.random((30, 2)) * 1e-18])
    assert_valid(steiner_tree(points, effort=0.3), points)


@pytest.mark.compiled
def test_the_same_seed_and_effort_give_the_same_tree_and_progress_rises():
    shares = []
    tree, again = (
        steiner_tree(POINTS, effort=0.1),
        steiner_tree(POINTS, effort=0.1, time_limit=1e6, progress=shares.append),
    )

    assert (tree.points == again.points).all()
    assert (tree.edges == again.edges).all()
    assert shares == sorted(shares)
    assert 0 <= shares[0] < shares[-1] < 1


@pytest.mark.compiled
@pytest.mark.slow
def test_a_time_limit_ends_the_search_with_a_valid_tree(monkeypatch):
    clock, shares = itertools.count(), []
    monkeypatch.setattr(shortest, "time", type("Clock", (), {"monotonic": clock.__next__}))

    tree = steiner_tree(POINTS, effort=1000, time_limit=4, progress=shares.append)

    assert (len(shares), shares[-1]) == (4, 1)
    assert tree.ratio < 1
    assert_valid(tree, POINTS)


@pytest.mark.parametrize(
    "settings", [{"effort": 0}, {"effort": np.nan}, {"time_limit": 0}, {"time_limit": np.nan}]
)
def test_bad_settings_are_named(settings):
    with pytest.raises(ValueError, match=next(iter(settings))):
        steiner_tree(POINTS, **settings)


@pytest.mark.compiled
@pytest.mark.slow
def test_it_is_the_default_of_the_command(memetica, tmp_path):
    np.savetxt(file := tmp_path / "points.csv", np.vstack([POINTS, POINTS[:1]]), delimiter=",")
    done = memetica("steiner", file, "--json", "--effort", 0.1, "--seed", 3, "--plot", tmp_path / "tree.png")
    tree, expected = (
        json.loads(done.stdout),
        steiner_tree(np.vstack([POINTS, POINTS[:1]]), effort=0.1, seed=3),
    )

    assert set(tree) == {"length", "mst_length", "ratio", "steiner_points", "edges"}
    assert (tree["length"], tree["edges"]) == (expected.length, expected.edges.tolist())
    assert (tmp_path / "tree.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.slow
def test_the_command_offers_the_paper_s_algorithms_at_the_paper_s_settings(memetica, tmp_path):
    np.savetxt(file := tmp_path / "triangle.csv", [[0, 0], [2, 0], [1, 3**0.5]], delimiter=",")

    assert "Steiner points: 1" in memetica("steiner", file, "--algorithm", "nn3").stdout
    assert "--effort" in memetica("steiner", file, "--algorithm", "nn3", "--effort", 2, status=2).stderr


@pytest.mark.compiled
@pytest.mark.parametrize("side", [4, 5, 7, 9, 16])
def test_a_square_grid_gets_its_known_optimum_however_it_lies(side):
    rng, turn = np.random.default_rng(1), np.array([[0.8, 0.6], [-0.6, 0.8]])
    points = rng.permutation(full_grid(side)) @ turn * 3 + 7

    assert steiner_tree(points, effort=0.2).length == pytest.approx(3 * optimum_of_grid(side), rel=1e-9)
