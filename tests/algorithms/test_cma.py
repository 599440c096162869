"""CMA-ES, its chains, and the regions of RMA-LSCh-CMA."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from memetica import problems
from memetica.algorithms import minimize
from memetica.algorithms.continuous import TUNED_RMA, MaLschCma, RmaLschCma
from memetica.algorithms.continuous.base import open_run
from memetica.algorithms.continuous.local_search.cma_chain import extend_chain
from memetica.algorithms.continuous.parts.cma import core as cma
from memetica.algorithms.continuous.parts.cma.eigen import SCRATCH_ROWS, eigendecompose
from memetica.algorithms.continuous.run import SPENT
from memetica.common.kernels.linear_algebra import padded


def default_search(n, mean, sigma):
    lam = 4 + int(3 * np.log(n))
    k, state = cma.constants(n, lam, lam // 2, 1.0), cma.new_cma(n, lam)
    cma.start(state, np.full(n, float(mean)), np.full(n, float(sigma)))
    return state, k, cma.new_workspace(n, k)


@pytest.mark.parametrize(
    ("n", "lam", "mu_eff", "c_sigma", "c_cov"),
    [
        (10, 10, 3.4148, 0.3299, 0.03246),
        (30, 14, 4.5409, 0.1742, 0.00657),
        (50, 15, 4.5409, 0.1137, 0.00249),
        (100, 17, 5.0962, 0.0656, 0.00075),
    ],
)
def test_the_default_constants(n, lam, mu_eff, c_sigma, c_cov):
    k = default_search(n, 0, 1)[1]
    assert (k.lam, round(k.mu_eff, 4), round(k.c_sigma, 4), round(k.c_cov, 5)) == (
        lam,
        mu_eff,
        c_sigma,
        c_cov,
    )


def check_eigensolver(matrix, tolerance):
    n = len(matrix)
    a, vectors, work = np.zeros((3, n, padded(n)))
    a[:, :n], values = (matrix + matrix.T) / 2, np.zeros(padded(n))

    assert eigendecompose(a, values, vectors, work, np.zeros((SCRATCH_ROWS, padded(n))))

    assert not vectors[:, n:].any()
    b, values = vectors[:, :n], values[:n]
    assert abs(np.sort(values) - np.linalg.eigvalsh(matrix)).max() < tolerance
    assert abs(b.T * values @ b - matrix).max() < tolerance
    assert abs(b @ b.T - np.eye(n)).max() < tolerance


def with_eigenvalues(values, rng):
    rotation = np.linalg.qr(rng.normal(size=(len(values), len(values))))[0]
    return rotation * values @ rotation.T


@given(n=st.integers(1, 20), decades=st.sampled_from([0, 1, 12]), seed=st.integers(0, 10**6))
def test_the_eigensolver_agrees_with_lapack(n, decades, seed):
    rng = np.random.default_rng(seed)
    check_eigensolver(with_eigenvalues(10 ** -(decades * rng.random(n)), rng), 1e-14)


@pytest.mark.compiled
@pytest.mark.parametrize("n", [2, 9, 25, 50, 100])
@pytest.mark.parametrize("gap", [1e-3, 1e-8, 1e-11, 2e-12, 1e-13, 0])
def test_the_eigensolver_keeps_close_eigenvalues_apart(n, gap):
    """On both sides of the gap at which it changes its method. Twisting may lose the digits of a gap of 1e-3."""
    rng = np.random.default_rng(n)
    pairs = np.repeat(rng.uniform(0.1, 1, n), 2)[:n] + gap * (np.arange(n) % 2)
    for values in (pairs, 1 - gap * np.arange(n), np.r_[1, 1e-9 + gap * np.arange(n - 1)]):
        check_eigensolver(with_eigenvalues(values, rng), 1e-11)
        check_eigensolver(np.diag(rng.permutation(values)), 1e-11)


@pytest.mark.compiled
@pytest.mark.parametrize(
    ("name", "n", "median"),
    [
        ("sphere", 10, 1469),
        ("ellipsoid", 10, 6303),
        ("rosenbrock", 10, 6165),
        ("sphere", 30, 4063),
        ("ellipsoid", 30, 42_711),
        ("rosenbrock", 30, 45_500),
    ],
)
@pytest.mark.slow
def test_it_needs_as_many_evaluations_as_an_independent_implementation(name, n, median):
    weights = 10 ** (6 * np.arange(n) / (n - 1))
    if name == "ellipsoid":
        f = problems.from_function(lambda x: weights.dot(x * x), [(-1e6, 1e6)] * n)
    else:
        f = problems.continuous.Classic(n, name, box=(-1e6, 1e6))
    costs = []
    for seed in range(11):
        search = default_search(n, *((0, 0.5) if name == "rosenbrock" else (3, 2)))
        with open_run(f, 2 * median, rng := np.random.default_rng(seed)) as run:
            while run.best[-1] > 1e-8 and run.counts[SPENT] < run.budget:
                cma.generation(run, *search, False, rng)
        costs += [run.counts[SPENT]] * (run.best[-1] <= 1e-8).item()

    assert len(costs) >= 8
    assert np.median(costs) == pytest.approx(median, rel=0.1)


def test_a_resumed_chain_equals_an_unbroken_search_whatever_ran_between():
    f = problems.get("classic/rosenbrock", 10)
    (unbroken, k, work), (resumed, _, _), (other, _, _) = (
        default_search(10, mean, 0.5) for mean in (0, 0, 2)
    )
    with open_run(f, 10**6, rng := np.random.default_rng(1)) as run:
        extend_chain(run, unbroken, k, work, 310, np.zeros(10), np.inf, rng)
        assert run.counts[SPENT] == 301  # whole generations, and the mean

        rng = np.random.default_rng(1)
        for _ in range(3):
            extend_chain(run, resumed, k, work, 110, np.zeros(10), np.inf, rng)
            extend_chain(run, other, k, work, 110, np.zeros(10), np.inf, np.random.default_rng(2))

    for ours, theirs in zip(resumed, unbroken, strict=True):
        assert ours.tobytes() == theirs.tobytes()


def final_population(algorithm, f, budget, seed=1):
    with open_run(f, budget, rng := np.random.default_rng(seed)) as run:
        return algorithm.evolve(run, rng, step_rule=2)


@pytest.mark.parametrize("algorithm", [RmaLschCma(updates=0, i_str=100), RmaLschCma(i_str=100), TUNED_RMA])
@pytest.mark.parametrize("name", ["sphere", "rastrigin"])
@pytest.mark.parametrize("budget", [900, 2500, 4321])
def test_no_region_holds_two_individuals(algorithm, name, budget):
    population, _ = final_population(algorithm, problems.get(f"classic/{name}", 3), budget)
    divisions = population.divisions[0]
    regions = np.floor(divisions * (population.points + 5.12) / 10.24).clip(max=divisions - 1)

    assert len(np.unique(regions, axis=0)) == algorithm.population


@pytest.mark.parametrize(
    ("algorithm", "divisions"), [(RmaLschCma(), 80), (TUNED_RMA, 96), (RmaLschCma(updates=0), 10)]
)
def test_the_grid_ends_as_fine_as_the_paper_says(algorithm, divisions):
    assert (
        final_population(algorithm, problems.get("classic/rastrigin", 3), 8000)[0].divisions[0] == divisions
    )


def test_a_run_ends_even_if_every_region_is_closed():
    algorithm = RmaLschCma(population=4, i_str=30, r=0.95, divisions=1, updates=0, delta=1e9)
    assert final_population(algorithm, problems.get("classic/sphere", 2), 200)[1].counts["escapes"] > 0


@pytest.mark.parametrize("step_rule", ["library", "paper"])
def test_diversity_starts_at_that_of_uniform_points_and_falls(step_rule):
    """Uniform points lie about √(1/12) of the diagonal from their centroid."""
    outcome = MaLschCma(step_rule=step_rule).run(
        problems.get("classic/sphere", 10), 5000, np.random.default_rng(1)
    )
    diversity = outcome.traces["diversity"][:, 1]

    assert diversity[0] == pytest.approx(12**-0.5, rel=0.06)
    assert diversity[-1] < diversity[0] / 2
    assert outcome.value < 1e-6


@pytest.mark.compiled
@pytest.mark.parametrize("name", ["mde-pbx", "3some"])
def test_confined_to_f7_s_starting_box_a_rival_ends_on_the_printed_error(name):
    f = problems.get("cec2005/F7")
    assert round(minimize(f, method=name, seed=1, confined=True).fun + 180, -1) == 1270
    assert minimize(f, method=name, seed=1).fun + 180 < 10
