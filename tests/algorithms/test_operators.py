"""The variation operators keep to the box, and follow their published distributions."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import kstest, uniform

from memetica import problems
from memetica.algorithms.continuous.base import open_run
from memetica.algorithms.continuous.global_search import family_competition
from memetica.algorithms.continuous.global_search.chc import gray_distance
from memetica.algorithms.continuous.parts import houck_operators as houck
from memetica.algorithms.continuous.parts import operators

DRAWS = 3000
LOW, HIGH = np.array([0.0, -10, 5]), np.array([10.0, 10, 6])
SEEDS = st.integers(0, 10**6)


@pytest.fixture(scope="module")
def run():
    box = problems.from_function(sum, np.column_stack([LOW, HIGH]))
    with open_run(box, 1, np.random.default_rng()) as opened:
        yield opened


@pytest.fixture
def rng():
    return np.random.default_rng(1)


def children(operate, start):
    points = np.tile(np.array(start, float), (DRAWS, 1))
    for point in points:
        operate(point)
    return points


def is_uniform(sample, low, high):
    return kstest(sample, uniform(low, high - low).cdf).pvalue > 0.001


@given(seed=SEEDS, alpha=st.floats(0, 10))
def test_no_operator_leaves_the_box(run, seed, alpha):
    rng = np.random.default_rng(seed)
    x, y, child = rng.uniform(LOW, HIGH, (3, 3))
    steps = [
        lambda: operators.pbx(run, x, y, alpha, child, rng),
        lambda: operators.blx(run, x, y, alpha, child, rng),
        lambda: operators.bga_each_gene(run, x, rng),
        *(lambda k=k: houck.cross(k, x, y, seed % 2 == 0, run.box, rng) for k in range(3)),
        *(lambda k=k: houck.mutate(k, x, alpha / 10, False, run.box, rng) for k in range(3, 8)),
    ]
    for step in rng.permutation(steps * 2):
        step()
        assert (([x, y, child] >= LOW) & ([x, y, child] <= HIGH)).all()


def test_pbx_picks_one_centre_for_the_whole_child_and_cuts_its_interval(run, rng):
    x, y = np.array([0.5, -4, 5.5]), np.array([8.5, 4, 5.5])
    born = children(lambda child: operators.pbx(run, x, y, 0.25, child, rng), x)
    of_x = born[:, 0] < 4

    assert of_x.mean() == pytest.approx(0.5, abs=0.03)
    assert is_uniform(born[of_x, 0], 0, 2.5)
    assert is_uniform(born[of_x, 1], -6, -2)
    assert is_uniform(born[~of_x, 0], 6.5, 10)
    assert (born[:, 2] == 5.5).all()


def test_blx_is_uniform_on_the_widened_and_cut_interval(run, rng):
    x, y = np.array([1, -2, 5.5]), np.array([5, 2, 5.5])
    born = children(lambda child: operators.blx(run, x, y, 0.5, child, rng), x)

    assert is_uniform(born[:, 0], 0, 7)
    assert is_uniform(born[:, 1], -4, 4)


def test_bga_steps(run, rng):
    """No term is drawn with chance (15/16)^16. The mean size is 0.1 of the range, times 2/16."""
    steps = children(lambda x: operators.bga(run, x, 1, rng), [0, 0, 5])[:, 1]

    assert (steps == 0).mean() == pytest.approx((15 / 16) ** 16, abs=0.03)
    assert np.abs(steps).mean() == pytest.approx(2 * 2 / 16, rel=0.15)
    assert (steps[steps != 0] > 0).mean() == pytest.approx(0.5, abs=0.04)


def test_bga_mutates_one_gene_on_average(run, rng):
    changed = children(lambda x: operators.bga_each_gene(run, x, rng), [5, 0, 5.5]) != [5, 0, 5.5]
    assert changed.mean(axis=0) == pytest.approx([(1 - (15 / 16) ** 16) / 3] * 3, abs=0.03)


def test_negative_assortative_mating_takes_the_farthest_candidate():
    population = np.array([[0.0, 0], [9, 9], [3, 3], [0, 4], [1, 1]])
    assert operators.farthest(population, 0, np.array([4, 2, 3])) == 2


@given(SEEDS)
def test_gray_distance_equals_its_plain_twin(run, seed):
    x, y = np.random.default_rng(seed).uniform(LOW, HIGH, (2, 3))
    a, b = (np.floor((z - LOW) / ((HIGH - LOW) / (2**30 - 1)) + 0.5).astype(int) for z in (x, y))

    assert gray_distance(run, x, y) == np.bitwise_count((a ^ a >> 1) ^ (b ^ b >> 1)).sum()


def test_houck_s_crossovers(run, rng):
    def cross(operator):
        x, y = np.array([4, 0, 5.5]), np.array([5, 1, 5.6])
        houck.cross(operator, x, y, False, run.box, rng)
        return x, y

    arithmetic, heuristic, simple = (np.array([cross(k) for _ in range(DRAWS)]) for k in range(3))

    assert np.allclose(arithmetic.sum(axis=1), [9, 1, 11.1])
    assert is_uniform(arithmetic[:, 0, 0], 4, 5)
    assert is_uniform(heuristic[:, 0, 0], 5, 6)  # beyond the fitter parent
    assert (heuristic[:, 1] == [5, 1, 5.6]).all()
    assert {tuple(x) for x in simple[:, 0]} == {(4, 1, 5.6), (4, 0, 5.6)}


def test_houck_s_mutations(run, rng):
    start = np.array([5, 0, 5.5])

    def mutants(operator, progress=0.0, integer=False):
        return children(lambda x: houck.mutate(operator, x, progress, integer, run.box, rng), start)

    for operator in (houck.BOUNDARY, houck.NON_UNIFORM, houck.UNIFORM):
        assert ((mutants(operator) != start).sum(axis=1) == 1).all()
    assert set(mutants(houck.BOUNDARY)[:, 0]) == {0, 5, 10}
    assert is_uniform(mutants(houck.MULTI_UNIFORM)[:, 1], -10, 10)
    assert set(mutants(houck.MULTI_UNIFORM, integer=True)[:, 0]) == set(range(11))
    share_of_the_way = np.abs(mutants(houck.MULTI_NON_UNIFORM, progress=0.4)[:, 1]) / 10
    assert is_uniform(np.cbrt(share_of_the_way), 0, 0.6)


def test_a_cauchy_success_in_family_competition_lifts_the_decreasing_steps_to_a_fifth_of_its_mean_step():
    father, child = np.zeros((3, 2)), np.array([[1.0, 2.0], [0.1, 5.0], [4.0, 6.0]])

    assert family_competition._select(father, 1.0, child, 0.5, family_competition.CAUCHY) == 0.5
    assert father.tolist() == [[1, 2], [1, 5], [4, 6]]
