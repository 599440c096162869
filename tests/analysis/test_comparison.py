import math

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from memetica.analysis import compare, prose
from memetica.analysis.oneway import mean
from memetica.analysis.words import listing

T = {"A": [1, 1, 1, 2], "B": [2, 3, 2, 1], "C": [3, 2, 3, 3]}
CLEAR = {"A": [1] * 10, "B": [2] * 10, "C": [3] * 10}


def long(problem="F1", **samples):
    rows = [(problem, name, run, value) for name, runs in samples.items() for run, value in enumerate(runs)]
    return pd.DataFrame(rows, columns=["problem", "algorithm", "run", "value"])


def test_the_answer_says_when_the_omnibus_test_did_not_reject():
    """Of the 6^4 tables of ranks, 162 have rank sums as far apart as T's."""
    assert "did not reject that all algorithms are alike (p = 0.125)" in str(compare(T))
    assert "did not reject" not in str(compare(T, alpha=0.2))
    assert "exact p = 0.125, did not reject" in prose.methods(compare(T))
    assert "exact p = 0.125, rejected" in prose.methods(compare(T, alpha=0.2))


def test_a_large_table_is_decided_by_the_iman_davenport_test():
    """Nine copies of T: Friedman's statistic is 40.5, and F = 35 * 40.5 / (72 - 40.5)."""
    result = compare({name: 9 * values for name, values in T.items()})

    assert "exact_p" not in result.to_dict()["friedman"]
    assert "Its Iman-Davenport form, F(2, 70) = 45, " in prose.methods(result)


def test_a_chosen_control_is_held_against_the_others():
    """Both are one rank from B: z = sqrt(5), p = 0.0253, doubled by Holm."""
    result = compare(CLEAR, control="B")

    assert result.to_dict()["holm"] == pytest.approx({"A": 0.0507, "C": 0.0507}, abs=1e-4)
    assert "Against the control, B: A significantly better; C significantly worse." in str(result)


def test_one_problem_is_decided_by_its_runs():
    spread = np.arange(-2, 3)

    result = compare(long(C=spread + 4, A=spread, B=spread + 2), within="anova")

    assert (result.across, result.best, result.like_the_best) == (None, ["A"], ["B"])
    assert "ANOVA F(2, 12) = 8, p = 0.00620" in str(result)


def test_a_lost_run_can_be_skipped():
    runs = long(A=[1, 2, math.nan, 3], B=[5, 6, 7, 8])

    result = compare(runs, missing="skip")

    assert result.cells.means.loc["F1"].to_dict() == {"A": 2, "B": 6.5}
    assert "1 of 8 runs have no result" in str(result)


def test_the_order_of_runs_breaks_no_tie():
    """In floating point, 0.1 + 0.2 + 0.3 is not 0.3 + 0.2 + 0.1, and neither is three times 0.2."""
    runs = pd.concat(long(p, A=[0.1, 0.2, 0.3], B=[0.3, 0.2, 0.1], C=[0.2] * 3) for p in ("F1", "F2"))

    assert compare(runs).mean_ranks == {"A": 2, "B": 2, "C": 2}


def test_experiments_that_share_a_problem_are_kept_apart():
    runs = pd.concat(long(A=[1, 2], B=[3, 4]).assign(experiment=name) for name in ("small", "large"))

    assert compare(runs).problems == ("small F1", "large F1")


@pytest.mark.parametrize("header", ["problem", "Data set"])
def test_a_wide_frame_may_name_its_problems_in_a_column(header):
    assert compare({header: list("wxyz"), **T}).problems == tuple("wxyz")


@pytest.mark.parametrize(
    ("results", "options", "message"),
    [
        ({"A": [1, 2]}, {}, "needs two algorithms, and the results hold A alone"),
        ({"A": [1], "B": [2]}, {}, "needs two problems, or complete repeated runs"),
        ({"A": [1, 2], "B": [2, "n.d."]}, {}, "B on 1 is 'n.d.', which is not a number"),
        ({"algorithm": ["A"], "error": [1]}, {}, "needs the columns problem, algorithm and value"),
        ({"algorithm": ["A", None], "value": [1, 2]}, {}, "Row 2 of the results names no algorithm"),
        (pd.DataFrame([[1, 2]] * 2, columns=["A", "A"]), {}, "a name of its own"),
        (pd.concat([long(GA=[1], DE=[2]), long("F2", ga=[1], DE=[2])]), {}, "'GA' and 'ga' are the same"),
        (pd.DataFrame(np.zeros((2, 201))), {}, "201 algorithms are past the limit of 200"),
        (pd.DataFrame(np.zeros((25_001, 200), dtype=np.int8)), {}, "5,000,200 results are past the limit"),
        (T, {"alpha": 0}, "alpha must be"),
        (T, {"alpha": math.nan}, "alpha must be"),
        (T, {"control": "D"}, "not among the algorithms: A, B and C"),
        (T, {"zero_below": -1}, "at least 0"),
        (T, {"missing": "zero"}, "Choose from refuse"),
        (T, {"within": "t"}, "Choose from kruskal, anova"),
        (T, {"marks": "stars"}, "Choose from plain, holm"),
        (T, {"rope": -1}, "at least 0"),
        (T, {"posthoc": "tukey"}, "Choose from shaffer"),
    ],
)
def test_a_mistake_is_named(results, options, message):
    with pytest.raises(ValueError, match=message):
        compare(results, **options)


def test_rounding_does_not_rank_a_worse_algorithm_ahead_of_a_constant_one():
    v = 200.00000000000006
    runs = {"A": [v, v, v], "B": [v, v, 200.00000000000011]}
    rows = [(problem, name, value) for problem in "PQ" for name, values in runs.items() for value in values]

    assert compare(pd.DataFrame(rows, columns=["problem", "algorithm", "value"])).mean_ranks == {
        "A": 1.5,
        "B": 1.5,
    }


@given(
    value=st.floats(-1e12, 1e12),
    steps=st.lists(st.tuples(st.integers(0, 2), st.integers(0, 3)), min_size=2, max_size=6),
)
def test_an_algorithm_that_is_no_worse_in_any_run_never_has_the_worse_mean(value, steps):
    noise, excess = math.ulp(value) * np.transpose(steps)
    assert mean(value + noise) <= mean(value + noise + excess)


@pytest.mark.parametrize(
    ("names", "text"),
    [
        (["A", "B", "C"], "A, B and C"),
        (["A", "B, tuned", "C"], "A; B, tuned; and C"),
        (["F1 (2, printed 3)", "1,000 runs"], "F1 (2, printed 3) and 1,000 runs"),
    ],
)
def test_a_list_of_names_with_commas_can_be_counted(names, text):
    assert listing(names) == text


@pytest.mark.parametrize("sign", [1, -1])
def test_the_problems_that_the_control_loses_are_known_by_name(sign):
    comparison = compare(sign * pd.DataFrame(T, index=list("pqrs")), control="A", lower_is_better=sign > 0)

    assert comparison.losses(list("pqrs")) == {"B": ["s"], "C": []}


def test_a_control_that_was_picked_with_hindsight_is_called_so():
    picked, named = (compare(pd.DataFrame(CLEAR), control=control) for control in (None, "A"))

    assert "picked after the results were seen" in next(prose.hindsight(picked))
    assert list(prose.hindsight(named)) == []
