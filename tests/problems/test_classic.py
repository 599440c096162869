"""The functions of the xhc and lamarck papers, against values from an independent program."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from memetica import problems
from memetica.common.kernels import trig
from memetica.problems.continuous.applied import location
from memetica.problems.continuous.suites import classic
from tests.oracles import objectives as plain

LA_200 = """827 4385 1130 1836 1430 9030 1469 6368 2086 661 2645 3682 3700 6393 3759 2805 4399 9496 4667 4940
    5364 3021 6009 6727 6539 1171 6933 9757 7295 4423 7651 3031 9013 9294 9051 671 9115 5354 9652 2616"""
LA_250 = """493 3077 521 5232 921 8764 1192 1913 1488 770 2131 5589 2272 3234 2655 865 2717 6685 3603 2244
    3952 8548 4337 6641 5045 3657 5359 9550 5853 962 6009 5402 6577 2677 6577 7796 7180 4451 8085 6808
    8455 8813 8483 3229 8676 5324 8825 1038 9763 6755"""


@pytest.mark.parametrize(
    ("name", "dimension", "gene", "value"),
    [
        ("sphere", 25, 0.5, 6.25),
        ("rosenbrock", 25, 0.5, 156),
        ("schwefel12", 25, 0.5, 1381.25),
        ("rastrigin", 25, 0.5, 506.25),
        ("griewank", 25, 0.5, 0.386361333567),
        ("sle", 10, 0, 474),
        ("cheb", 9, 0, 10559.1450229),
        ("cheb", 9, 1, 7969.75788741),
        ("fms", 6, 0, 31.0140469181),
        ("fms", 6, 1, 93.1153136881),
        ("brown", 10, 0.43, 354.815667817),
        ("corana", 10, 0.43, 67.827375),
        ("griewank", 10, 0.43, 0.241175430389),
        ("rastrigin", 10, 0.43, 192.331705247),
        ("schwefel", 10, 0.43, 4187.20695208),
    ],
)
def test_check_values(name, dimension, gene, value):
    assert problems.get(f"classic/{name}", dimension)([gene] * dimension) == pytest.approx(value, rel=1e-11)


@pytest.mark.parametrize("name", sorted(set(classic.FUNCTIONS) - {"schwefel", "cheb"}))
def test_the_optimum_is_exactly_zero(name):
    f = problems.get(f"classic/{name}")
    assert f(f.optimum) == 0


def test_the_papers_inexact_constants():
    schwefel, cheb = problems.get("classic/schwefel", 10), problems.get("classic/cheb")

    assert schwefel(schwefel.optimum) == pytest.approx(-2.7e-9, rel=0.03)
    assert cheb(cheb.optimum) < 1e-20
    assert problems.get("classic/corana", 10)([0, 0, 0, 0.4, *[0] * 6]) == pytest.approx(3.0375)


def test_the_linear_system_has_the_known_determinant():
    matrix = problems.get("classic/sle").definition.data[:100].reshape(10, 10)
    assert np.linalg.det(matrix) == pytest.approx(7_100_854)


@given(st.floats(-1e4, 1e4))
def test_the_polynomial_sines_are_the_library_s(x):
    assert trig.sin(x) == pytest.approx(np.sin(x), abs=1e-15 + 2e-16 * abs(x))
    assert trig.cos_turns(x) == pytest.approx(np.cos(2 * np.pi * (x % 1)), abs=2e-15)


def test_fm_sound_equals_its_plain_twin():
    f = problems.get("classic/fms")
    wave = np.array([plain.fm_wave(f.optimum, t) for t in range(101)])
    points = np.random.default_rng(1).uniform(-6.4, 6.35, (50, 6))

    assert f(points) == pytest.approx([plain.fm_sound(x, wave) for x in points], rel=1e-11)


@pytest.mark.parametrize(
    ("name", "first", "sums", "solution", "cost"),
    [
        ("LA-200", [2822, 964, 1461], [941875, 938955, 1042274], LA_200, 873_321_626),
        ("LA-250", [6131, 3126, 6351], [1289726, 1213671, 1367417], LA_250, 987_826_880),
    ],
    ids=["LA-200", "LA-250"],
)
def test_location_allocation(name, first, sums, solution, cost):
    f, best = problems.get(f"location/{name}"), np.array(solution.split(), float)
    points = np.random.default_rng(1).uniform(0, 10_000, (5, f.dimension))

    assert "stand-in" in f.name
    assert (f.customers[0].tolist(), f.customers.sum(axis=0).tolist()) == (first, sums)
    assert (f(best), f.error(best)) == (cost, 0)
    assert f(points) == pytest.approx([plain.location_cost(x, f.customers) for x in points], rel=1e-12)


@pytest.mark.parametrize("count", [1, 7, 20])
def test_a_customer_goes_to_the_first_of_its_nearest_sites(count):
    f, rng = problems.get("location/LA-200"), np.random.default_rng(count)
    sites, data = 2500.0 * rng.integers(5, size=(count, 2)), f.fresh_data(rng)  # a coarse grid, for ties
    distances = np.abs(f.customers[:, None, :2] - sites).sum(axis=2)

    location.allocate(sites.ravel(), data, 0.0)

    facility = data[:-1].reshape(location.ROWS, -1)[location.FACILITY]
    assert facility[:200].tolist() == distances.argmin(axis=1).tolist()


def efficacy(incidence, labels):
    together = labels[: len(incidence), None] == labels[None, len(incidence) :]
    return (incidence & together).sum() / (incidence | together).sum()


def test_the_cell_stand_in_and_its_planted_solution():
    f, target = problems.get("cell/Cell-1"), 326 / 736
    machines = np.arange(22) % 6
    gains = [
        (1 + target) * f.incidence[machines == k].sum(0) - target * (machines == k).sum() for k in range(6)
    ]
    labels = 1 + np.r_[machines, np.argmax(gains, axis=0)]

    assert "stand-in" in f.name
    assert f.incidence.sum() == 520
    assert np.flatnonzero(f.incidence[:, 0]).tolist() == [8, 9, 13, 14, 15, 21]
    assert efficacy(f.incidence, labels) == target
    assert f.error(labels) == 0


def test_cell_two_scores_as_the_formula_does(data):
    f, rng = problems.get("cell/Cell-2"), np.random.default_rng(1)
    lines = (data / "cell/cr_40x100_solution.txt").read_text().splitlines()
    best = np.zeros(140)
    for cell, line in enumerate((line for line in lines if line.strip() and line[0] != "#"), start=1):
        machines, parts = (np.array(side.split(), int) for side in line.split("-"))
        best[machines - 1] = best[39 + parts] = cell

    assert f(best) == pytest.approx(-384 / 457)
    for labels in rng.integers(1, 11, (5, 140)):
        assert -f(labels) == pytest.approx(efficacy(f.incidence, labels))


@pytest.mark.parametrize("name", ["brown", "corana", "griewank", "rastrigin", "schwefel"])
@given(n=st.sampled_from([2, 10, 20]), seed=st.integers(0, 10**6))
def test_an_exact_gradient_equals_central_differences(name, n, seed):
    problem, rng = problems.get(f"classic/{name}", n), np.random.default_rng(seed)
    x = rng.uniform(-1.5, 1.5, n) * (1 if name in ("brown", "corana") else 200)
    x = np.round(x, 2) + 0.003  # away from the edges of Corana's troughs, and from Schwefel's cusp at 0
    gradient = np.empty(n)

    problem.definition.gradient(x, gradient, 0.0)

    differences = [(problem(x + step) - problem(x - step)) / 2e-5 for step in 1e-5 * np.eye(n)]
    assert gradient == pytest.approx(differences, rel=1e-5, abs=1e-5 + 1e-10 * abs(problem(x)))


@pytest.mark.parametrize("x", [[1.0, 2, 3], [0.5, 4.5, 0], [1.0, 0, 0]])
def test_the_gradients_of_products_hold_near_the_origin_and_at_a_zero_factor(x):
    for problem in (problems.get(f"classic/{name}", 3) for name in ("brown", "griewank")):
        problem.definition.gradient(np.array(x), gradient := np.empty(3), 0.0)

        differences = [(problem(x + step) - problem(x - step)) / 2e-6 for step in 1e-6 * np.eye(3)]
        assert gradient == pytest.approx(differences, abs=1e-6)
