"""Comparisons in which some runs are infeasible."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from memetica import analysis, reports
from tests.tex import unwrapped

# On each problem, Cheat has the lowest values, by breaking the constraints in three runs of six.
ROWS = [
    (f"P{p}", name, run, 6059.714 + p + offset + run / 100, 0.5 + run if name == "Cheat" and run > 2 else 0)
    for p in range(6)
    for name, offset in (("Good", 0), ("Fair", 1), ("Cheat", 2))
    for run in range(6)
]
RUNS = pd.DataFrame(ROWS, columns=["problem", "algorithm", "run", "value", "violation"])
RUNS.loc[RUNS["violation"] > 0, "value"] = -1e5
ORDER = {"Good": 1, "Fair": 2, "Cheat": 3}


@pytest.mark.parametrize(
    "runs",
    [
        RUNS,
        RUNS.assign(feasible=RUNS["violation"] == 0).drop(columns="violation"),
        RUNS.assign(
            feasible=np.where(RUNS["violation"] == 0, "yes", "no"), violation=RUNS["violation"] + 1e-9
        ),
        RUNS.assign(violation=RUNS["violation"].replace(0, -3)),
        RUNS.assign(value=RUNS["value"].where(RUNS["violation"] == 0)),
        RUNS.assign(value=-RUNS["value"], maximized=True),
    ],
    ids=["sizes", "flags", "a tolerance", "slack", "no result if infeasible", "maximised"],
)
def test_an_infeasible_run_never_wins(runs, tmp_path):
    comparison = analysis.compare(runs)
    reports.write_comparison(comparison, tmp_path)
    table = pd.read_csv(tmp_path / "tables/paper.csv").set_index(["problem", "algorithm"]).loc["P0", "Cheat"]

    assert comparison.mean_ranks == ORDER
    assert comparison.tally() == {"Fair": (6, 0, 0), "Cheat": (6, 0, 0)}
    assert comparison.to_dict()["feasible_rate"]["P0"] == {"Good": 1, "Fair": 1, "Cheat": 0.5}
    assert abs(table[["feasible_rate", "mean", "best"]].to_numpy()) == pytest.approx(
        [0.5, 6061.724, 6061.714]
    )
    assert table[["median", "worst"]].isna().all()
    assert r"6061.724 $\pm$ 1.0e$-$02 (50\%) +" in unwrapped(
        (tmp_path / "tables/paper.tex").read_text("utf-8")
    )
    assert "00000" not in (tmp_path / "section.tex").read_text(encoding="utf-8")


def test_without_the_columns_the_cheat_would_win():
    assert analysis.compare(RUNS.drop(columns="violation")).best == ["Cheat"]


run = st.tuples(st.sampled_from([0, 0, 0.5, 2]), st.integers(-3, 3))


@given(st.lists(run, min_size=10, max_size=10), st.lists(run, min_size=10, max_size=10))
def test_the_rank_sum_test_is_scipy_s_on_the_order_of_the_runs(first, second):
    runs = pd.DataFrame([*first, *second], columns=["violation", "value"]).assign(
        algorithm=[*"A" * 10, *"B" * 10]
    )
    [[test]] = (row.values() for row in analysis.compare(runs, control="A").rank_sum.values())
    keys = [[100 * violation + value for violation, value in each] for each in (first, second)]
    expected = stats.mannwhitneyu(*keys)

    assert (test.p, test.a12) == pytest.approx(
        (np.nan_to_num(expected.pvalue, nan=1), 1 - expected.statistic / 100)
    )


def test_the_factorial_analysis_and_the_u_score_follow_the_order_too():
    means = analysis.factorial(RUNS.assign(kind=RUNS["algorithm"]), "kind").means("kind")

    assert list(means.sort_values("rank")["kind"]) == list(analysis.u_score(RUNS).index) == list(ORDER)


def test_a_failed_run_ranks_after_an_infeasible_one_and_a_problem_without_constraints_may_join():
    runs = RUNS.copy()
    runs.loc[runs["algorithm"] == "Good", ["value", "violation"]] = np.nan
    runs.loc[runs["problem"] == "P0", "violation"] = (
        np.nan
    )  # there, Cheat has the best three places and the worst

    assert analysis.compare(runs, missing="worst").mean_ranks == pytest.approx(
        {"Fair": 13 / 12, "Cheat": 23 / 12, "Good": 3}
    )


@pytest.mark.parametrize(
    ("runs", "options", "cause"),
    [
        (
            RUNS.assign(violation=RUNS["violation"].where(RUNS["algorithm"] != "Fair")),
            {},
            "Fair on P0 does not say",
        ),
        (RUNS.assign(feasible=RUNS["violation"] != 3.5), {}, "is called feasible"),
        (RUNS.assign(feasible=0.96), {}, "True or False"),
        (RUNS.assign(violation="some"), {}, "violation of Good on P0"),
        (RUNS, {"within": "anova"}, "only their order"),
        (RUNS, {"rope": 1}, "only their order"),
    ],
)
def test_what_is_ambiguous_or_would_mix_the_two_kinds_is_refused(runs, options, cause):
    with pytest.raises(ValueError, match=cause):
        analysis.compare(runs, **options)


FLAGS = RUNS["violation"] == 0


@pytest.mark.parametrize(
    ("columns", "options"),
    [
        ({"violation": RUNS["violation"]}, {}),
        ({"Constraint violation": RUNS["violation"]}, {"sep": ";", "decimal": ","}),
        ({"Feasible?": FLAGS}, {"sep": "\t"}),
        ({"infeasible": ~FLAGS}, {}),
        ({"status": FLAGS.map({True: "feasible", False: "Infeasible"})}, {}),
        ({"feas": FLAGS.map("[{}]".format), "CV": RUNS["violation"].map("[{}]".format)}, {}),
        ({"is_feasible": FLAGS.astype(int), "CV": RUNS["violation"]}, {}),
        ({"feasible": FLAGS.map({True: "WAHR", False: "FALSCH"})}, {"sep": ";"}),
    ],
)
def test_a_file_s_columns_of_feasibility_are_read(columns, options, tmp_path):
    RUNS.drop(columns="violation").assign(**columns).to_csv(tmp_path / "runs.csv", index=False, **options)
    results = analysis.read_results(tmp_path / "runs.csv")

    assert analysis.compare(results.runs).mean_ranks == ORDER
    assert "not used" not in results.notes[0]


@pytest.mark.parametrize("header", ["A,A_violation,B,B_violation", "A mean,A feasible,B mean,B feasible"])
def test_a_column_of_feasibility_for_each_algorithm_is_refused(header, tmp_path):
    (path := tmp_path / "wide.csv").write_text(
        f"problem,{header}\nF1,1,0,2,1\nF2,3,1,4,0\n", encoding="utf-8"
    )

    with pytest.raises(ValueError, match="which results of one algorithm are feasible"):
        analysis.read_results(path)


def test_one_failed_run_does_not_put_an_algorithm_behind_one_that_is_never_feasible():
    runs = RUNS[RUNS["algorithm"] != "Fair"].copy()
    runs.loc[runs["algorithm"] == "Cheat", "violation"] = 1
    runs.loc[(runs["algorithm"] == "Good") & (runs["run"] == 5), ["value", "violation"]] = np.nan
    comparison = analysis.compare(runs, missing="worst")

    assert comparison.mean_ranks == {"Good": 1, "Cheat": 2}
    assert comparison.cells.feasible_means.at["P0", "Good"] == pytest.approx(6059.734)


def test_a_column_that_may_mean_something_else_is_left_or_refused(tmp_path):
    RUNS.drop(columns="violation").assign(cv=5, feasible=0.96).to_csv(
        path := tmp_path / "runs.csv", index=False
    )

    with pytest.raises(ValueError, match=r"line 2, column 'feasible' holds '0.96'.*ignore_column"):
        analysis.read_results(path)
    assert "violation" not in analysis.read_results(path, ignore_column="feasible").runs
