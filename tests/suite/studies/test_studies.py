"""Running the four studies."""

import json

import pytest

from memetica.suite.engine.runner import open_runner
from memetica.suite.replication import reproduction
from memetica.suite.replication.design import Design
from memetica.suite.replication.study import TableSpec, load_study, study_names

pytestmark = pytest.mark.slow


@pytest.mark.compiled
@pytest.mark.parametrize("name", study_names())
def test_a_quick_run_fills_every_table_and_figure_and_says_that_it_is_reduced(memetica, data, tmp_path, name):
    memetica("reproduce", name, "--quick", "--jobs", 1, "--out", tmp_path)
    summary = json.loads((tmp_path / name / "summary.json").read_text(encoding="utf-8"))

    assert (summary["protocol"], summary["not_run"]) == ("reduced", {})
    assert all(claim["provisional"] for claim in summary["claims"] + summary["stress_checks"])
    for spec in (spec for specs in load_study(name).sections.values() for spec in specs):
        folder, kinds = (
            ("tables", ["csv", "tex"]) if isinstance(spec, TableSpec) else ("figures", ["svg", "pdf"])
        )
        assert all((tmp_path / name / folder / f"{spec.name}.{kind}").stat().st_size > 50 for kind in kinds)


@pytest.mark.compiled
def test_this_code_makes_the_shipped_runs(memetica):
    done = memetica("verify", "--sample", 5, "--seed", 1, "--jobs", 1)
    assert done.stdout.count("identical") + done.stdout.count("statistically consistent") == len(
        study_names()
    )


def test_without_its_data_an_experiment_is_skipped_by_name(tmp_path, monkeypatch):
    monkeypatch.delenv("MEMETICA_DATA", raising=False)
    monkeypatch.setattr("memetica.problems.data.cache_folder", lambda: tmp_path)
    with open_runner(None, 1) as runner:
        summary = reproduction.reproduce(
            load_study("estp"), Design(quick=True), runner, tmp_path, ["orlib", "solver"]
        ).summary

    reason = summary["not_run"]["orlib"]
    assert reason == summary["not_run"]["solver"]
    assert reason.startswith("Skipped orlib and solver: orlib/estein10.txt")
    assert "MEMETICA_DATA" in reason
    assert {claim["verdict"] for claim in summary["claims"]} == {"not run"}


@pytest.mark.parametrize(
    ("arguments", "hint"),
    [(["reproduce", "esp"], "estp"), (["reproduce", "estp", "--only", "random11"], "random10")],
)
def test_a_misspelt_name_gets_the_nearest(memetica, tmp_path, arguments, hint):
    assert hint in memetica(*arguments, "--out", tmp_path, status=2).stderr
