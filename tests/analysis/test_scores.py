"""The competitions' scores, against their organisers' tables."""

import itertools

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from memetica import analysis, reports
from tests.suite.running import without_figures


def test_the_score_of_2017_by_hand():
    errors = {10: pd.DataFrame({"A": [0, 10], "B": [0, 20]}), 30: pd.DataFrame({"A": [5, 20], "B": [2, 48]})}

    assert analysis.cec2017_score(errors).loc["B"].tolist() == pytest.approx([25, 44.737, 69.737], abs=1e-3)
    assert analysis.cec2017_score({10: errors[10][:1]})["score"].tolist() == [100, 100]
    with pytest.raises(ValueError, match="dimensions 10, 30, 50 and 100"):
        analysis.cec2017_score({20: errors[10]})


def test_the_score_of_2017_on_the_official_runs_without_d_50(data):
    runs = pd.read_csv(data / "competition-results/cec2017.csv.gz").query("algorithm != 'MOS-CEC2012'")
    runs["mean"] = runs["error"].where(runs["error"] > 1e-8, 0)
    both = pd.concat([runs, pd.read_csv(data / "competition-results/cec2017-summary.csv.gz")]).query(
        "function != 2"
    )
    means = both.pivot_table("mean", ["dimension", "function"], "algorithm")

    scores = analysis.cec2017_score({d: means.loc[d] for d in (10, 30, 100)})

    entries = ["EBOwithCMAR", "jSO", "LSHADE-cnEpSin", "RB-IPOP-CMA-ES", "TLBO-FL"]
    assert scores.loc[entries, "score_1"].tolist() == pytest.approx(
        [50, 37.2947, 45.2904, 19.9965, 0.0025], abs=1e-4
    )
    assert scores.loc[entries, "score_2"].tolist() == pytest.approx(
        [50, 42.2739, 43.2519, 32.5278, 16.0697], abs=1e-4
    )


@pytest.mark.parametrize(
    ("year", "dimension", "expected"),
    [
        (2022, 10, {"NL-SHADE-LBC": 95266.5, "EA4eig": 92239, "IUMOEAII": 77085.5, "SPHH_Ensemble": 40337}),
        (2024, 30, {"L-SRTDE": 72975, "RDE": 59201, "IEACOP": 10200}),
    ],
)
def test_the_u_score_on_the_official_runs(data, year, dimension, expected):
    runs = pd.read_csv(data / f"competition-results/cec{year}.csv.gz").query(f"dimension == {dimension}")
    scores = analysis.u_score(runs.rename(columns={"function": "problem", "error": "value"}))

    assert scores[list(expected)].to_dict() == expected


@given(st.lists(st.tuples(st.sampled_from([0, 1e-9, 1, 2]), st.integers(1, 3)), min_size=9, max_size=9))
def test_the_u_score_counts_the_pairings_that_are_won(results):
    names, wins = [*"AAABBBCCC"], dict.fromkeys("ABC", 0.0)
    keys = [(0, time) if error <= 1e-8 else (error, 0) for error, time in results]
    for (a, x), (b, y) in itertools.product(zip(names, keys, strict=True), repeat=2):
        wins[a] += (a != b) * ((x < y) + (x == y) / 2)
    runs = pd.DataFrame(results, columns=["value", "evaluations"]).assign(algorithm=names, problem="F1")

    assert analysis.u_score(runs).to_dict() == wins
    with pytest.raises(ValueError, match="as many runs"):
        analysis.u_score(runs[1:])


def test_a_report_on_cec_2017_has_both_scores_without_f2_and_another_has_none(tmp_path):
    rows = [
        (f"cec2017/F{n}-D10", name, value, evaluations)
        for name, values in {"A": [0, 0, 9e9, 9e9, 1, 3], "B": [0, 0, 1, 1, 2, 6]}.items()
        for n, value, evaluations in zip([1, 1, 2, 2, 3, 3], values, [ord(name)] * 6, strict=True)
    ]
    runs = pd.DataFrame(rows, columns=["problem", "algorithm", "value", "evaluations"])
    with without_figures():
        reports.write_comparison(analysis.compare(runs), tmp_path / "cec")
        reports.write_comparison(
            analysis.compare(runs.replace("cec2017", "mine", regex=True)), tmp_path / "mine"
        )

    score, u = (
        pd.read_csv(tmp_path / f"cec/tables/{name}.csv") for name in ("cec2017-score", "u-score-cec2017")
    )
    assert score["score"].tolist() == pytest.approx([100, 25 + 50 * 2.5 / 3.5])
    assert u["u_score"].tolist() == [4 + 3, 1]
    assert "cec2017-score" in (tmp_path / "cec/section.tex").read_text(encoding="utf-8")
    assert not list((tmp_path / "mine/tables").glob("*score*"))
