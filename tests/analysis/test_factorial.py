"""Main effects and interactions, on ranks within each problem."""

from itertools import product

import numpy as np
import pandas as pd
import pytest
import statsmodels.formula.api as smf
from statsmodels.stats.anova import AnovaRM, anova_lm

from memetica.analysis import factorial
from memetica.analysis.factors import _huynh_feldt


def made_up(rng, problems=8, runs=3, idle_varies=0.0):
    """`a` and `b` matter, and interact. `idle` matters to no problem, or with `idle_varies` to each in its own way."""
    design = pd.DataFrame(
        product(range(problems), "xyz", (0, 1), (1, 2, 3, 4), range(runs)),
        columns=["problem", "a", "b", "idle", "run"],
    )
    a, problem = design["a"].map("xyz".index), design["problem"]
    own_way = idle_varies * rng.standard_normal(problems)[problem] * (design["idle"] - 2.5)
    decades = a + design["b"] * (a - 0.5) + own_way + rng.standard_normal(len(design))
    return design.assign(value=10.0 ** (decades + 5 * rng.standard_normal(problems)[problem]))


def with_ranks(runs):
    ranks = runs.groupby("problem")["value"].rank()
    return runs.assign(rank=(ranks - 1) / (ranks.max() - 1))


def test_over_problems_it_agrees_with_the_repeated_measures_analysis_of_statsmodels():
    runs = made_up(np.random.default_rng(1))
    theirs = (
        AnovaRM(with_ranks(runs), "rank", "problem", ["a", "b", "idle"], aggregate_func="mean")
        .fit()
        .anova_table
    )

    ours = factorial(runs, ["a", "b", "idle"], order=3).terms.set_index("term")

    assert ours["statistic"].to_dict() == pytest.approx(theirs["F Value"].to_dict())
    assert ours.loc["b", "p"] == pytest.approx(theirs.loc["b", "Pr > F"])  # two levels need no correction
    assert (ours["df"] <= theirs["Num DF"]).all()


def test_over_runs_it_agrees_with_the_linear_model_of_statsmodels():
    runs = made_up(np.random.default_rng(2), problems=3)
    model = smf.ols("rank ~ C(problem) * a * C(b) * C(idle)", with_ranks(runs)).fit()
    theirs = anova_lm(model).rename(index=lambda term: term.replace("C(", "").replace(")", ""))

    result = factorial(runs, ["a", "b", "idle"])
    ours = result.terms.set_index("term")

    assert result.over == "runs"
    assert ours["statistic"].to_numpy() == pytest.approx(theirs.loc[ours.index, "F"].to_numpy())
    assert ours["p"].to_numpy() == pytest.approx(theirs.loc[ours.index, "PR(>F)"].to_numpy())
    assert ours["effect"].to_numpy() == pytest.approx(
        theirs.loc[ours.index, "sum_sq"] / theirs["sum_sq"].sum()
    )


@pytest.mark.slow
@pytest.mark.parametrize(("problems", "idle_varies"), [(2, 0.0), (10, 0.0), (10, 1.0)])
def test_an_idle_factor_is_flagged_about_once_in_twenty(problems, idle_varies):
    rng = np.random.default_rng(3)
    p = pd.concat(
        factorial(made_up(rng, problems, 2, idle_varies), ["a", "b", "idle"], order=1).terms
        for _ in range(400)
    ).set_index("term")["p"]

    assert 0.025 <= (p["idle"] < 0.05).mean() <= 0.08  # 0.05, within 2.5 standard errors
    assert (p["a"] < 0.05).mean() > 0.95


def test_huynh_and_feldts_correction_matches_a_hand_calculation():
    """Variances 3 and 1 give Box's ε = 16/20. With 10 problems, theirs is (10·2ε − 2) / (2·(9 − 2ε))."""
    assert _huynh_feldt(np.diag([3.0, 1.0]), 10) == pytest.approx(14 / 14.8)
    assert _huynh_feldt(np.eye(2), 10) == 1


def test_the_mean_ranks_match_a_hand_calculation():
    """Ranks 0, 1/3, 2/3 and 1 on each problem. Level 1 has the means 1/6 and 1/3, so its deviation is 1/(6√2)."""
    rows = zip("ppppqqqq", [1, 1, 2, 2] * 2, [1, 2, 3, 4, 10, 3000, 200, np.nan], strict=True)
    result = factorial(pd.DataFrame(rows, columns=["problem", "a", "value"]), "a", over="problems")

    first = result.means("a").iloc[0]

    assert (first["a"], first["rank"]) == (1, pytest.approx(1 / 4))
    assert first["high"] == pytest.approx(1 / 4 + 12.7062 / 12, abs=1e-4)
    assert "other problems like these 2" in str(result)


def test_scale_direction_order_and_a_control_change_nothing():
    runs = made_up(np.random.default_rng(4))
    flipped = runs["problem"] % 2 == 1
    other = runs.assign(value=np.log(runs["value"]) * np.where(flipped, -1, 1), maximized=flipped)
    other = pd.concat([other, other[:50].assign(a=None, value=0.0)]).sample(frac=1, random_state=0)
    other = other.rename(columns={"b": "parameter.b"}).assign(b=7)

    first, second = (factorial(each, ["a", "b"]).terms for each in (runs, other))

    pd.testing.assert_frame_equal(first, second)


def test_exact_ties_and_exact_agreement_give_no_false_certainty():
    runs = pd.DataFrame(product(range(5), (0, 1), (0, 1)), columns=["problem", "a", "b"])

    terms = factorial(runs.assign(value=runs["a"]), ["a", "b"]).terms

    assert terms[["p", "effect"]].to_numpy() == pytest.approx(np.array([[1 / 16, 1], [1, 0], [1, 0]]))


@pytest.mark.parametrize(
    ("change", "factors", "message"),
    [
        (lambda runs: runs, ["idel"], "Did you mean 'idle'"),
        (lambda runs: runs[runs["b"] == 1], ["a", "b"], "b needs at least two levels"),
        (lambda runs: runs[12:], ["a", "b"], "no run with a = x and b = 0 on 0"),
        (
            lambda runs: runs[(runs["run"] == 0) & (runs["problem"] == 0)],
            ["a", "b", "idle"],
            "at least two runs",
        ),
    ],
)
def test_a_design_that_cannot_be_analysed_is_explained(change, factors, message):
    with pytest.raises(ValueError, match=message):
        factorial(change(made_up(np.random.default_rng(5))), factors)
