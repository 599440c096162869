"""The tests of a user's comparison, against SciPy, scikit-posthocs and counts by enumeration."""

import itertools

import numpy as np
import pandas as pd
import pytest
import scikit_posthocs
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from memetica import analysis
from memetica.analysis import compare, prose
from memetica.analysis.dimensions import by_dimension, short_names
from memetica.analysis.exact import problems_needed
from memetica.analysis.precision import rounded, saved_digits


def long(**problems):
    rows = [
        (p, name, value)
        for p, samples in problems.items()
        for name, runs in samples.items()
        for value in runs
    ]
    return pd.DataFrame(rows, columns=["problem", "algorithm", "value"])


def random_runs(seed, size, names="ABCD"):
    rng = np.random.default_rng(seed)
    return {
        name: rng.lognormal(0.4 * place, 1, size) * (rng.random(size) > 0.2)
        for place, name in enumerate(names)
    }


def share_as_extreme(table):
    ranks = stats.rankdata(table, axis=1)
    spreads = [
        (np.sum(rows, axis=0) ** 2).sum() for rows in itertools.product(*map(itertools.permutations, ranks))
    ]
    return np.mean(np.array(spreads) >= (ranks.sum(axis=0) ** 2).sum())


@pytest.mark.parametrize("shape", [(9, 2), (5, 3), (3, 4), (2, 5)])
@pytest.mark.parametrize("levels", [3, 1000], ids=["ties", "no ties"])
def test_friedmans_exact_p_is_a_count_of_all_orders(shape, levels):
    table = np.random.default_rng(levels).integers(levels, size=shape)

    assert compare(pd.DataFrame(table)).to_dict()["friedman"]["exact_p"] == pytest.approx(
        share_as_extreme(table)
    )


def test_with_too_many_orders_they_are_sampled_whatever_the_order_of_the_table():
    """On two problems, Friedman's statistic rises with Spearman's correlation."""
    table = pd.DataFrame([range(10), [3, 0, 5, 1, 9, 2, 8, 4, 7, 6]])
    rng = np.random.default_rng(1)
    products = rng.permuted(np.tile(np.arange(10), (200_000, 1)), axis=1) @ np.arange(10)

    result = analysis.friedman_exact(table)

    assert result.permutations
    assert result.pvalue == pytest.approx((products >= table.prod().sum()).mean(), abs=0.004)
    assert analysis.friedman_exact(table.iloc[::-1, ::-1]) == result


def test_four_wins_in_four_are_not_significant():
    result = compare({"A": [1, 2, 3, 4], "B": [1.1, 2.2, 3.3, 4.4]})
    data = result.to_dict()

    assert data["friedman"] == pytest.approx({"statistic": 4, "p": 0.0455, "exact_p": 0.125}, abs=1e-4)
    assert data["signed_rank"] == {"B": {"r_plus": 10, "r_minus": 0, "p": 0.125, "holm": 0.125}}
    assert (data["letters"], data["omnibus_rejects"]) == ({"A": "a", "B": "a"}, False)
    for text in (str(result), prose.methods(result)):
        assert "no result could be significant at 0.05. That takes at least 6." in text
        assert "1e-300" not in text


@pytest.mark.parametrize(("k", "alpha"), list(itertools.product([2, 3, 4], [0.25, 0.125, 0.05, 0.01])))
def test_a_table_is_too_small_just_when_one_order_throughout_is_not_significant(k, alpha):
    n = problems_needed(k, alpha)

    def least_p(problems):
        return analysis.friedman_exact(pd.DataFrame([range(k)] * problems)).pvalue if problems > 1 else 1

    assert least_p(n) < alpha <= least_p(n - 1)


def test_two_algorithms_are_decided_by_the_sizes_of_their_differences():
    """A wins narrowly 21 times, and B widely 19 times; so Friedman's ranks favour the worse of the two."""
    gains = np.r_[np.arange(1, 22), -np.arange(100, 119)]

    result = compare({"A": np.zeros(40), "B": gains})

    assert result.across.pvalue == pytest.approx(stats.wilcoxon(gains, method="exact").pvalue)
    assert result.mean_ranks["A"] < result.mean_ranks["B"]
    assert (result.best, result.like_the_best) == (["B"], [])
    assert str(result).startswith("B is the better by the signed-rank test")


def test_a_failure_is_the_largest_loss_in_the_signed_rank_test():
    result = compare({"A": [1, 1, np.nan, np.nan], "B": [2, 3, 0, np.nan]}, missing="worst", control="A")

    assert result.to_dict()["signed_rank"]["B"] == {"r_plus": 3, "r_minus": 3, "p": 1, "holm": 1}


@pytest.mark.parametrize("size", [6, 25])
@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.slow
def test_rank_tests_on_runs_agree_with_scipy_and_scikit_posthocs(size, sign):
    problems = {f"F{seed}": random_runs(seed, size) for seed in range(6)}
    runs = long(**problems)

    data = compare(runs.assign(value=sign * runs["value"]), lower_is_better=sign > 0, control="B").to_dict()

    for problem, samples in problems.items():
        for rival in "ACD":
            p = stats.mannwhitneyu(samples["B"], samples[rival]).pvalue
            a12 = np.mean([(x < y) + (x == y) / 2 for x in samples["B"] for y in samples[rival]])
            found = data["rank_sum"][problem][rival]
            assert (found["p"], found["a12"]) == pytest.approx((p, a12))
            assert found["mark"] == ("=" if p >= 0.05 else "+" if a12 > 0.5 else "-")
        kruskal, within = stats.kruskal(*samples.values()), data["per_problem"][problem]
        conover = scikit_posthocs.posthoc_conover(list(samples.values()), p_adjust="holm").to_numpy()
        assert within["kruskal"] == pytest.approx({"statistic": kruskal.statistic, "p": kruskal.pvalue})
        assert {frozenset(pair) for pair in within["conover"]} == {
            frozenset(["ABCD"[i], "ABCD"[j]]) for i, j in np.argwhere(conover < 0.05)
        }
    for rival, counts in data["tally"].items():
        assert counts == [
            sum(row[rival]["mark"] == mark for row in data["rank_sum"].values()) for mark in "+=-"
        ]
        means = runs.pivot_table("value", "problem", "algorithm")
        assert data["signed_rank"][rival]["p"] == pytest.approx(
            stats.wilcoxon(means["B"], means[rival]).pvalue
        )


def test_marks_may_use_holms_adjustment():
    """B is beaten but for two pairs of runs: p = 8 / 252, which Holm doubles."""
    runs = long(F1={"A": [1, 2, 3, 4, 7], "B": [5, 6, 8, 9, 10], "C": [0, 2.5, 3.5, 5.5, 6.5]})

    plain, holm = (compare(runs, control="A", marks=rule).rank_sum["F1"]["B"] for rule in ("plain", "holm"))

    assert (plain.p, plain.holm) == pytest.approx((8 / 252, 16 / 252))
    assert (plain.mark, holm.mark) == ("+", "=")


def test_a_wild_rival_does_not_hide_a_clear_difference():
    steps = np.arange(25.0)
    runs = long(F1={"Solved": 0 * steps, "Fair": 2 + steps, "Wild": 1e6 * (1 + steps) ** 2})

    assert compare(runs).grouping.letters == {"Solved": "a", "Fair": "b", "Wild": "c"}
    assert compare(runs, within="anova").grouping.letters == {"Solved": "a", "Fair": "a", "Wild": "b"}


def test_constant_runs_differ_just_when_their_values_do():
    runs = long(F1={"A": [0] * 10, "B": [0] * 10, "C": [1] * 10}, F2={name: [5] * 10 for name in "ABC"})

    data = compare(runs).to_dict()

    assert [tests["conover"] for tests in data["per_problem"].values()] == [[["A", "C"], ["B", "C"]], []]
    assert data["tally"] == {"B": [0, 2, 0], "C": [1, 1, 0]}


def test_three_runs_each_cannot_tell_two_algorithms_apart():
    result = compare(long(F1={"A": [1, 1, 1], "B": [2, 2, 2]}))

    assert (result.like_the_best, result.tally()) == (["B"], {"B": (0, 1, 0)})
    assert "too small" in str(result)


def test_the_last_digits_break_no_tie_but_the_eighth_does():
    runs = {
        "A": [200.00000000000006] * 25,
        "B": [200.0000000000011] * 25,
        "C": 200.00001 + np.arange(25) / 7e8,
    }

    assert compare(long(F1=runs), control="A").tally() == {"B": (0, 1, 0), "C": (1, 0, 0)}


def test_results_saved_to_six_digits_tie_with_the_same_optima_in_full():
    optima = 0.9949590570932898 * np.repeat([1, 2], [45, 6])
    runs = long(F1={"Full": optima, "Cut": [float(f"{value:.6g}") for value in optima]})

    result = compare(runs)

    assert result.rank_sum["F1"][result.rivals[0]].a12 == 0.5
    assert "(6 for Cut)" in prose.methods(result)


@pytest.mark.parametrize(
    ("written", "digits"),
    [("{:.2e}", 3), ("{:.6g}", 6), ("{:.7e}", 8), ("{!r}", 10), ("{:.0f}", 10), ("{:.1f}", 10)],
)
def test_the_digits_that_were_saved_are_seen(written, digits):
    values = np.random.default_rng(1).uniform(1, 30, 200) ** 2

    assert saved_digits(np.array([float(written.format(value)) for value in values.tolist()])) == digits


@given(st.lists(st.floats(allow_nan=False), min_size=2, max_size=9), st.integers(3, 10))
def test_rounding_keeps_the_order(values, digits):
    result = rounded(np.sort(values), digits)
    assert (result[1:] >= result[:-1]).all()


@given(st.integers(0, 2**32), st.integers(2, 5))
def test_an_algorithm_that_is_no_worse_in_any_run_is_never_ranked_or_marked_worse(seed, size):
    rng = np.random.default_rng(seed)
    ours = rng.choice([0, 1e-9, 200, 200.00000000000006], (2, 1)) * np.ones(size)
    theirs = ours + np.spacing(ours) * rng.choice([0, 1, 3, 1e6], (2, size))

    result = compare(long(P={"B": theirs[0], "A": ours[0]}, Q={"B": theirs[1], "A": ours[1]}), control="A")

    assert result.mean_ranks["A"] <= result.mean_ranks["B"]
    assert result.tally()["B"][2] == 0


@pytest.mark.parametrize("rope", [0, 0.5, 2])
def test_the_bayesian_test_agrees_with_its_plain_form(rope):
    gains = np.array([-3, -1, 0, 0.25, 0.5, 1, 1, 2.5, 4, 6])
    z, weights = np.r_[0, gains], np.random.default_rng(7).dirichlet([0.5] + [1] * 10, 40_000)
    means = np.add.outer(z, z) / 2
    better, worse = np.heaviside(means - rope, 0.5), np.heaviside(-means - rope, 0.5)  # an edge is shared
    sums = [((weights @ pairs) * weights).sum(axis=1) for pairs in (better, 1 - better - worse, worse)]

    found = compare({"A": np.zeros(10), "B": gains}, control="A", rope=rope).to_dict()["bayesian"]["B"]

    assert list(found) == ["better", "equivalent", "worse"]
    assert list(found.values()) == pytest.approx(
        np.bincount(np.argmax(sums, axis=0), minlength=3) / 40_000, abs=0.01
    )


def test_each_dimension_is_also_compared_alone():
    first, second = {"A": range(10), "B": range(20, 30)}, {"A": range(20, 30), "B": range(10)}
    runs = pd.concat(
        [long(F1=first, F2=first).assign(dimension=10), long(F1=second, F2=first).assign(dimension=30)]
    )

    parts = compare(runs, control="A").to_dict()["by_dimension"]

    assert {d: (part["mean_ranks"], part["tally"]) for d, part in parts.items()} == {
        "10": ({"A": 1, "B": 2}, {"B": [2, 0, 0]}),
        "30": ({"A": 1.5, "B": 1.5}, {"B": [1, 0, 1]}),
    }


@pytest.mark.parametrize(
    "pattern", ["cec2005/F{}-D{}", "F{} D{}", "function={} dimension={}", "F{}_{}D", "F{} (D={})"]
)
def test_a_dimension_is_found_in_a_name_and_left_out_of_a_row(pattern):
    groups = by_dimension([pattern.format(f, d) for d in (30, 10) for f in (1, 2)])

    assert {d: list(short_names(names).values()) for d, names in groups.items()} == {
        10: ["F1", "F2"],
        30: ["F1", "F2"],
    }


def test_functions_that_each_have_their_own_dimension_stay_in_one_table():
    assert by_dimension(["F1 Dim=30", "F2 Dim=30", "F14 Dim=2"]) == {}


def test_two_algorithms_on_one_problem_have_one_test_for_their_letters_and_their_mark():
    """The exact p is 4 / 70, where Kruskal and Wallis's approximation gives 0.043."""
    result = compare(long(F1={"A": [1, 2, 3, 5], "B": [4, 6, 7, 8]}))

    assert (result.like_the_best, result.tally()) == (["B"], {"B": (0, 1, 0)})
    assert "Rank-sum p = 0.0571" in str(result)


def test_results_that_differ_in_the_last_digits_tie_and_are_pointed_out():
    result = compare({"A": [100, 200, 300], "B": [100 + 1e-11, 200 + 1e-11, 301]})

    assert "tell some results apart on 2 of the 3 problems" in str(result)
    assert result.mean_ranks == pytest.approx({"A": 4 / 3, "B": 5 / 3})
