"""Readings and resamples, on a small study whose runs are written down here."""

import json
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
import pytest

from memetica.algorithms import Algorithm, Outcome
from memetica.problems.steiner import RandomProblem
from memetica.suite.engine.experiment import Experiment
from memetica.suite.engine.runner import open_runner
from memetica.suite.replication import reproduction, resampling
from memetica.suite.replication.agreement import rank_correlation
from memetica.suite.replication.changed_means import TablesOfMeans
from memetica.suite.replication.claims import Claim, Finding
from memetica.suite.replication.design import Design
from memetica.suite.replication.effects import Effect, Margin, by_run
from memetica.suite.replication.measures import Difference
from memetica.suite.replication.readings import Question, Reading
from memetica.suite.replication.study import Study, TableSpec
from tests.suite.running import in_this_process, query, without_figures


@dataclass(frozen=True)
class Level(Algorithm):
    """Its value is its two parameters, plus the problem's number, plus a draw that all algorithms share."""

    x: float = 0
    y: float = 0

    def run(self, problem, budget, rng):
        return Outcome(self.x + self.y + problem.index + rng.random(), 1, traces={"best": np.ones((1, 2))})


def experiments(design):
    problems, runs = [RandomProblem(3, i, design.seed) for i in range(3)], design.count_runs(4, quick=2)
    return [
        Experiment("own", problems, {"a": Level(), "b": Level(x=10)}, runs, seed=design.seed),
        Experiment("extra", problems, {"a": Level(y=0.5)}, runs, seed=design.seed),
    ]


def reading(name, basis, only_on=("*",), **parameters):
    return Reading(name, name, "", basis, "", {"a": parameters}, only_on=only_on)


def lead_over(least):
    def part(tables):
        means = tables("means").set_index("algorithm")["value"]
        return Finding(means["b"] - means["a"] > least, f"{means['b'] - means['a']:.6f}")

    return Claim(f"C{least}", "", f"over {least}", {"lead": part})


def means(evidence):
    return evidence.runs("own").frame.groupby("algorithm", as_index=False)["value"].mean()


def agree(ours, printed):
    return {"rank_correlation": rank_correlation(ours["value"], printed["value"].astype(float))}


@pytest.fixture
def study(tmp_path):
    """b leads a by 9 under the main reading, by 7 under `far`, by 8 under `part` and by 29 under `fitted`."""
    (folder := tmp_path / "fifth/published").mkdir(parents=True)
    (folder / "means.csv").write_text("algorithm,value\na,2\nb,1\n")
    questions = [
        Question("x?", ["*"], reading("near", "text", x=1), [reading("far", "ours", x=3)]),
        Question("y?", ["own"], reading("zero", "text", y=0), [reading("fitted", "fit", y=-20)]),
        Question("z?", ["own"], reading("none", "text"), [reading("part", "source", ["*2"], y=3)]),
    ]
    table, claims = TableSpec("means", "Table 1", "", means, agree=agree), [*map(lead_over, (5, 7.5, 20))]
    parts = experiments, {"All": [table]}, claims, [], list, [], []
    return Study(folder.parent, "Fifth", "", *parts, questions=questions, beyond_the_paper=["extra"])


def reproduce(study, out, *only, **design):
    with in_this_process(), without_figures(), open_runner(out / "store.sqlite") as runner:
        return reproduction.reproduce(study, Design(**design), runner, out, only).summary


@pytest.fixture(autouse=True)
def few_resamples(monkeypatch):
    monkeypatch.setattr(resampling, "RESAMPLES", 6)


def test_an_alternative_changes_one_answer_in_the_cells_that_it_touches(study):
    plans = {name: (len(plan.problems), dict(plan.algorithms)) for name, plan in study.protocol.items()}

    assert plans == {
        "own": (3, {"a": Level(1), "b": Level(10)}),
        "extra": (3, {"a": Level(1, 0.5)}),
        "far-own": (3, {"a": Level(3)}),
        "far-extra": (3, {"a": Level(3, 0.5)}),
        "fitted-own": (3, {"a": Level(1, -20)}),
        "part-own": (1, {"a": Level(1, 3)}),
    }
    assert list(replace(study, title="Again").protocol) == list(plans)


def test_a_claim_holds_depends_or_fails_and_a_fit_cannot_rescue_it(study, tmp_path):
    claims = reproduce(study, tmp_path)["claims"]

    assert [(c["verdict"], c["across_readings"], c["depends_on"]) for c in claims] == [
        ("reproduced", "holds", []),
        ("reproduced", "depends", ["x?"]),
        ("not reproduced", "fails", []),
    ]
    assert {r["id"]: r["verdict"] for r in claims[2]["readings"] if r["basis"] == "fit"} == {
        "fitted": "reproduced"
    }


def test_the_runs_of_an_alternative_stand_in_for_their_cells_alone(study, tmp_path):
    reproduce(study, tmp_path)
    reproduction.ship_reference_runs(study, tmp_path)
    evidence = reproduction.shipped_evidence(study)

    leads = [
        evidence.table(f"{name}means")["value"].diff().iloc[1] for name in ("", "far/", "part/", "fitted/")
    ]
    assert leads == pytest.approx([9, 7, 8, 29])


def test_only_paper_makes_the_paper_s_own_runs_and_leaves_the_standing_open(study, tmp_path):
    summary = reproduce(study, tmp_path, "paper")

    assert list(summary["experiments"]) == ["own"]
    assert [(claim["across_readings"], claim["stability"]) for claim in summary["claims"]] == [
        (None, 1.0)
    ] * 3
    assert list(reproduce(study, tmp_path, "far-own")["experiments"]) == ["own", "far-own"]


def test_a_new_reading_is_shipped_from_its_own_runs_and_the_cells_shipped_before(study, tmp_path):
    reproduce(before := replace(study, questions=[]), tmp_path / "before")
    reproduction.ship_reference_runs(before, tmp_path / "before")
    only_a = replace(
        study, claims=[], experiments=lambda d: [replace(experiments(d)[0], algorithms={"a": Level()})]
    )
    reproduce(only_a, tmp_path / "after", "paper")

    reproduction.ship_reference_runs(study, tmp_path / "after")

    assert reproduction.shipped_evidence(study).table("means")["value"].diff().iloc[1] == pytest.approx(9)


def test_an_alternative_is_never_mixed_with_other_random_problems(study, tmp_path):
    reproduce(study, tmp_path / "shipped")
    reproduction.ship_reference_runs(study, tmp_path / "shipped")
    reproduce(study, tmp_path, "paper", seed=2)

    with without_figures():
        claim = reproduction.tables(study, tmp_path)["claims"][0]

    assert (claim["verdict"], claim["across_readings"]) == ("reproduced", None)


@pytest.mark.parametrize("random_sets", [[], ["own"]])
def test_resamples_keep_pairs_and_draw_problems_only_from_a_random_set(study, tmp_path, random_sets):
    reproduce(study := replace(study, random_sets=random_sets), tmp_path)
    reproduction.ship_reference_runs(study, tmp_path)
    evidence = reproduction.shipped_evidence(study)
    frames = [resampling.resampled(study, evidence, number).runs("own").frame for number in range(20)]
    values = np.array([frame["value"] for frame in frames]).reshape(20, 3, 2, 4)

    assert values[:, :, 1] - values[:, :, 0] == pytest.approx(9)
    assert set(values.ravel()) == set(evidence.runs("own").frame["value"])
    assert len({draw.tobytes() for draw in values}) == 20
    assert (np.floor(values[:, :, 0, 0]) == [1, 2, 3]).all() == (not random_sets)
    pd.testing.assert_frame_equal(
        frames[0].drop(columns=["value", "seconds"]), frames[1].drop(columns=["value", "seconds"])
    )


def test_stability_is_the_share_of_resamples_with_the_main_verdict(study, tmp_path, monkeypatch):
    """The first of four runs is the least or not; a resample has it with chance 1 - (3/4)⁴."""
    monkeypatch.setattr(resampling, "RESAMPLES", 200)
    first = TableSpec("first", "", "", lambda evidence: evidence.runs("own").frame[["value"]][:4])
    reproduce(
        study := replace(study, sections={"All": [first]}, claims=[], questions=[]),
        tmp_path,
        quick=True,
        runs=4,
    )
    value = float((tmp_path / "fifth/tables/first.csv").read_text().split()[1])
    claim = Claim("C", "", "", {"has it": lambda tables: Finding(value in tables("first").to_numpy(), "")})

    [verdict] = reproduce(replace(study, claims=[claim]), tmp_path)["claims"]

    assert verdict["stability"] == pytest.approx(1 - 0.75**4, abs=0.1)


def test_a_ceiling_is_the_agreement_of_our_runs_with_themselves(study, tmp_path):
    summary = reproduce(study, tmp_path)

    assert summary["agreement"]["means"] == {"rank_correlation": pytest.approx(-1)}
    assert summary["ceilings"]["means"] == {"rank_correlation": 1}
    assert "(ceiling 1.00)" in (tmp_path / "fifth/index.html").read_text(encoding="utf-8")


def test_single_runs_have_no_stability_and_kept_resamples_serve_only_their_own_runs(study, tmp_path):
    reproduce(study, tmp_path)
    kept = json.loads((path := tmp_path / "fifth/resamples.json").read_text())
    path.write_text(json.dumps(kept | {"verdicts": {"C5": "RN"}}))

    assert reproduce(study, tmp_path)["claims"][0]["stability"] == 0.5
    assert reproduce(study, tmp_path, runs=3)["claims"][0]["stability"] == 1
    assert reproduce(study, tmp_path, runs=1)["claims"][0]["stability"] is None


def lead_of_at_least(least):
    def sample(evidence):
        return by_run(evidence.runs("own").frame)

    effect = Effect("", sample, Difference("b", "a"), "means", margin=Margin(least, np.inf, "made up"))
    return replace(lead_over(least), effects={"lead": effect})


def test_a_claim_hangs_on_a_reading_that_changes_its_word_unless_that_is_a_fit(study, tmp_path):
    """On its worst problem, b leads by 9, by 7 under `far`, by 6 under `part` and by 29 under `fitted`."""
    claims = [lead_of_at_least(least) for least in (5, 6.5, 8, 20)]
    claims = reproduce(replace(study, claims=claims), tmp_path, runs=8)["claims"]

    assert [(claim["outcome"], claim["hangs_on"]) for claim in claims] == [
        ("confirmed", []),
        ("confirmed", ["z?"]),
        ("confirmed", ["x?", "z?"]),
        ("contradicted", []),
    ]
    assert [r["outcome"] for r in claims[3]["readings"] if r["basis"] == "fit"] == ["confirmed"]


def test_a_table_of_changed_means_has_only_the_cells_that_a_reading_touches(study, tmp_path):
    def cells(evidence):
        runs = evidence.runs("own").frame.groupby(["problem", "algorithm"])["value"]
        return runs.agg(mean="mean", sd="std", runs="size").reset_index()

    spec, names = (
        TableSpec("cells", "", "", cells),
        [problem.name for problem in study.protocol["own"].problems],
    )
    printed = "".join(f"{name},{algorithm},6.5\n" for name in names for algorithm in "ab")
    (study.folder / "published/cells.csv").write_text("problem,algorithm,mean\n" + printed)
    tables = TablesOfMeans([spec], ["problem", "algorithm"], "mean", "sd", 4)
    sections = {"All": [spec, *tables.changed_by(study.questions, "part")]}
    reproduce(replace(study, sections=sections, claims=[]), tmp_path)
    changed = pd.read_csv(tmp_path / "fifth/tables/part-changes.csv")
    latex = (tmp_path / "fifth/tables/part-changes.tex").read_text(encoding="utf-8")

    assert changed.iloc[:, :3].to_numpy().tolist() == [[name, names[2], "a"] for name in ("main", "part")]
    assert changed["mean"].diff().iloc[1] == pytest.approx(3)
    assert "0 of 1 & 1 of 1" in latex
    assert "Source: 8 local runs" in latex


def test_a_reading_can_change_a_field_of_the_problems(study):
    other = Reading("wide", "wide", "", "fit", "", {"a": {}}, only_on=["*2"], problem={"size": 5})
    study = replace(study, questions=[Question("n?", ["own"], reading("three", "text"), [other])])

    assert list(study.protocol["wide-own"].problems) == [RandomProblem(5, 2, 1)]


def test_the_paper_s_own_runs_are_reported_before_any_alternative_is_run(study, tmp_path, monkeypatch):
    reports, write = [], reproduction.write_study_report

    def noting(assessment, out):
        reports.append(
            (
                list(assessment.evidence.available),
                query(tmp_path / "store.sqlite", "SELECT count(*) FROM runs"),
            )
        )
        return write(assessment, out)

    monkeypatch.setattr(reproduction, "write_study_report", noting)
    reproduce(study, tmp_path)
    reproduce(study, tmp_path)

    assert reports[0] == (["own"], [(3 * 2 * 4,)])
    assert [names for names, _ in reports[1:]] == [list(study.protocol)] * 2
