"""CEC'2005 and SOCO'2011 against their organisers' code, at the tolerances that go with the test values."""

import pickle

import numpy as np
import pytest
from numpy.testing import assert_allclose

from memetica import problems
from memetica.problems.continuous import Soco2011


def assert_close(got, want):
    assert (np.abs(got - want) <= 1e-8 * np.maximum(1, np.abs(want))).all()


@pytest.mark.parametrize("number", range(1, 26))
def test_cec2005_gives_the_official_vectors(data, number):
    numbers = np.array((data / f"cec2005/official/test_data_func{number}.txt").read_text().split(), float)
    f = problems.get(f"cec2005/F{number}", dimension=50, noise=False)

    assert_close(f(numbers[:500].reshape(10, 50)), numbers[500:])


@pytest.mark.parametrize("dimension", [10, 30, 50])
@pytest.mark.parametrize("number", range(1, 26))
def test_cec2005_gives_the_golden_points(data, number, dimension):
    golden, key = np.load(data / "cec2005/golden.npz"), f"F{number}_D{dimension}"
    f, x = problems.get(f"cec2005/F{number}", dimension, noise=False), golden[f"x_{key}"]

    assert_close(f(x), golden[f"f_{key}"])
    assert abs(f.error(x[0])) <= 1e-10
    assert abs(f.error(f.optimum)) <= 1e-10
    if number <= 23:
        assert_allclose(f.error(x), golden[f"e_{key}"], rtol=1e-8, atol=1e-10)
    if number in (4, 17, 24, 25):
        noisy = problems.get(f"cec2005/F{number}", dimension).definition
        values = [noisy.objective(point, noisy.data.copy(), -1.5) + noisy.bias for point in x]
        assert_close(np.array(values), golden[f"fnoise_{key}"])


@pytest.mark.parametrize("dimension", [50, 100])
@pytest.mark.parametrize("number", range(1, 20))
def test_soco2011_gives_the_golden_points(data, number, dimension):
    golden, key = np.load(data / "soco2011/golden.npz"), f"F{number}_D{dimension}"
    f, x = problems.get(f"soco2011/F{number}", dimension), golden[f"x_{key}"]

    assert_allclose(f(x), golden[f"f_{key}"], rtol=1e-10, atol=1e-12)
    assert_allclose(f.error(x), golden[f"e_{key}"], rtol=1e-10, atol=1e-12)
    assert f.error(f.optimum) == 0


def test_noise_follows_its_seed_and_its_law():
    """F4 is F2 times 1 + 0.4 |N(0, 1)|, whose mean is 1 + 0.4 √(2/π)."""
    points = np.zeros((4000, 10))
    noisy, again = (problems.get("cec2005/F4", seed=3).error(points) for _ in range(2))
    factors = noisy / problems.get("cec2005/F4", noise=False).error(points)

    assert (noisy == again).all()
    assert factors.min() >= 1
    assert factors.mean() == pytest.approx(1 + 0.4 * np.sqrt(2 / np.pi), abs=0.015)


def test_a_batch_a_point_a_list_and_a_pickle_agree():
    f = problems.get("cec2005/F16", 30)
    points = np.asfortranarray(np.random.default_rng(1).uniform(-5, 5, (3, 30)))

    assert f(points).tolist() == [f(x) for x in points] == [f(x.tolist()) for x in points]
    assert pickle.loads(pickle.dumps(f))(points[0]) == f(points[0])


@pytest.mark.parametrize(
    "name", ["cec2005/F7-D50", "cec2005/F4-D30-noiseless", "soco2011/F12-D200", "classic/schwefel12-D7"]
)
def test_the_name_in_a_result_finds_its_problem(name):
    assert problems.get(name).name == name


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: problems.get("cec2005/F1", 20), "10, 30 and 50"),
        (lambda: problems.get("cec2005/F1-D50", 30), "dimension 50, not 30"),
        (lambda: problems.get("soco2011/F1", 1001), "8 to 1000"),
        (lambda: problems.get("classic/fms", 7), "dimension 6"),
        (lambda: problems.get("classic/sphere", 2.5), "whole number"),
        (lambda: problems.get("location/LA-200", 3), "dimension 40"),
        (lambda: problems.get("classic/rastigin"), "classic/rastrigin"),
        (lambda: problems.get("cec2005/F1")(np.zeros(9)), "length 10"),
        (lambda: problems.get("cec2005/F1")(np.zeros((2, 3, 10))), "length 10"),
    ],
)
def test_a_mistake_is_named(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_a_soco_function_can_have_another_box_and_keeps_its_values(data):
    usual, narrow = Soco2011(100, 9), Soco2011(100, 9, limit=10)

    assert (usual.upper_bounds[0], narrow.lower_bounds[0], narrow.upper_bounds[0]) == (100, -10, 10)
    assert narrow.error(np.ones(100)) == usual.error(np.ones(100))
    with pytest.raises(ValueError, match="must be a positive number"):
        Soco2011(100, 9, limit=0)
