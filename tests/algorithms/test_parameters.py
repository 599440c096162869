"""Declaring parameters, and naming algorithms."""

from dataclasses import dataclass

import numpy as np
import pytest

from memetica import algorithms
from memetica.algorithms.continuous import G3
from memetica.common.curves import pooled


@pytest.mark.parametrize(
    ("value", "is_valid"), [(0, True), (1, True), (1.001, False), (np.nan, False), (True, False)]
)
def test_a_range_includes_its_ends(value, is_valid):
    if is_valid:
        assert repr(algorithms.get("de", cr=value).cr) == f"{value}.0"
    else:
        with pytest.raises(ValueError, match="cr must be a number from 0 to 1, not"):
            algorithms.get("de", cr=value)


def test_the_annotation_says_whether_a_number_is_whole_and_whether_it_may_be_none():
    assert type(algorithms.get("de", population=np.int32(9)).population) is int
    assert algorithms.get("de", population=None).population is None
    for name, value in (("de", 9.5), ("g3", None)):
        with pytest.raises(ValueError, match="population must be a whole number"):
            algorithms.get(name, population=value)


def test_a_subclass_that_changes_a_default_keeps_the_check():
    @dataclass(frozen=True)
    class Larger(G3):
        population: int = 200

    with pytest.raises(ValueError, match="population must be a whole number of at least 2"):
        Larger(population=1)


@pytest.mark.parametrize(
    ("typed", "name"), [("ga-solis-wets", "sw"), ("Family_Competition", "fc"), ("jSO", "jso")]
)
def test_an_algorithm_is_found_by_its_other_name(typed, name):
    assert algorithms.get(typed) is algorithms.METHODS[name]
    assert algorithms.minimize(sum, [(0, 1)], typed, budget=5).nfev == 5


def test_an_algorithm_that_lacks_a_problem_is_left_out_of_the_pooled_curves():
    early, late = np.array([[1, 1.0]]), np.array([[5, 0.5]])

    [(name, curve)] = pooled([{"a": early, "b": early}, {"a": late}]).items()

    assert (name, curve.tolist()) == ("a", [[1, 0.5], [5, 0.75]])
