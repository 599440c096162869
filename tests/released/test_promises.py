"""A program written against a release keeps working, and what it stored still opens."""

import dataclasses
import hashlib
import importlib
import json
import lzma
import shutil
from pathlib import Path

import pandas as pd
import pytest

from memetica import algorithms, problems
from memetica.suite import load_study
from memetica.suite.engine.fingerprint import fingerprint
from memetica.suite.engine.reference import ReferenceRuns
from memetica.suite.engine.store import Store
from memetica.suite.replication.design import Design
from memetica.suite.replication.front_page import write_front_page
from tests.released import interface, record, seeded
from tests.suite.running import in_this_process, main, without_figures

pytestmark = pytest.mark.slow

RELEASES = sorted(path.parent for path in Path(__file__).parent.glob("*/interface.json"))
every_release = pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.name)


def read(path):
    return json.loads(path.read_text(encoding="utf-8"))


@pytest.fixture
def out(release, tmp_path):
    """A copy, since opening a store may migrate it."""
    return Path(shutil.copytree(release, tmp_path / "out"))


@every_release
def test_nothing_of_the_interface_is_lost(release):
    assert list(interface.losses(read(release / "interface.json"))) == []


def test_each_kind_of_loss_would_be_found():
    offered = read(RELEASES[0] / "interface.json")
    analysis = offered["modules"]["memetica.analysis"]
    offered["modules"]["memetica.gone"], analysis["gone"] = {}, {"parameters": []}
    analysis["friedman"]["parameters"].append(["gone", "KEYWORD_ONLY", True])
    analysis["Comparison"]["members"].append("gone")
    for names in (offered["commands"]["compare"], offered["algorithms"], offered["problems"]):
        names.append("gone")

    assert len(list(interface.losses(offered))) == 7


@every_release
def test_every_module_path_still_imports(release):
    names = (release / "modules.txt").read_text(encoding="utf-8").split()
    # Of the reader's inner modules, only those that export names are promised.
    names = [name for name in names if ".analysis.reading." not in name or name.endswith(".sheet")]
    assert [name for name in names if not importlib.import_module(name).__file__] == []


def test_an_old_name_is_the_new_module_itself_and_keys_use_the_old_name():
    from memetica.suite.store import Store as Old

    assert Old is Store
    assert (
        fingerprint(Store)
        == hashlib.sha256(b"('memetica.suite.store', 'Store', None, ('list', []))").hexdigest()
    )


@every_release
def test_its_store_exports_the_same_rows(release, out, capsys):
    main(capsys, "export", "--out", out)
    then, now = (pd.read_csv(path, dtype=str) for path in (release / "runs.csv", out / "export/runs.csv"))

    pd.testing.assert_frame_equal(now[then.columns], then)


@every_release
def test_none_of_its_built_in_runs_is_made_again(out, capsys):
    with Store(out / "store.sqlite") as store:
        cells = {
            experiment.name: {key: label for *_, label, key in experiment.cells}
            for experiment in store.experiments()
        }
    with in_this_process() as batches, without_figures():
        main(capsys, "run", out / "trial.toml", "--out", out, status=1)
    planned = {
        cell.key for plan in load_study("estp").experiments(Design(11, quick=True)) for cell in plan.cells
    }

    # A function's key follows its byte code, which changes with Python.
    assert {cells["trial"].get(parcel.cell) for batch in batches for parcel in batch} <= {"Broken", None}
    assert len({parcel.cell for batch in batches for parcel in batch}) <= 4
    assert set(cells["random10"]) <= planned


@every_release
def test_a_seed_gives_its_run_again_unless_the_revision_has_risen(release):
    """Stored runs are reused on the strength of this."""
    then = read(release / "seeded.json")
    now = {method: seeded.ending(method) for method in then}
    same = [method for method in then if now[method]["revision"] == then[method]["revision"]]

    assert same
    assert {m: now[m]["value"] for m in same} == pytest.approx({m: then[m]["value"] for m in same}, rel=1e-6)


@every_release
def test_its_reference_runs_open_whole(release):
    path = release / "se1-random10.json.xz"
    values = [
        value
        for cell in json.loads(lzma.decompress(path.read_bytes()))["cells"]
        for value in cell["runs"]["value"]
    ]

    assert (
        ReferenceRuns(path).runs(load_study("estp").protocol["se1-random10"]).frame["value"].tolist()
        == values
    )


@every_release
def test_its_summary_still_makes_a_front_page(release, tmp_path):
    summary = read(release / "summary.json")
    (tmp_path / summary["study"]).mkdir()
    shutil.copy(release / "summary.json", tmp_path / summary["study"])

    write_front_page(tmp_path)

    page = (tmp_path / "index.html").read_text(encoding="utf-8")
    assert [claim["id"] for claim in summary["claims"] if claim["claim"] not in page] == []


@pytest.mark.compiled
def test_a_new_release_can_be_recorded(tmp_path):
    record.record(folder := tmp_path / "next")

    assert {path.name for path in folder.iterdir()} >= {path.name for path in RELEASES[0].glob("*.*")}
    assert list(interface.losses(read(folder / "interface.json"))) == []


def test_a_module_that_was_split_or_whose_names_changed_offers_the_old_ones():
    from memetica.algorithms.continuous.operators import any_of, random_index
    from memetica.algorithms.continuous.rcma import RcmaXhc, SteadyStateSolisWets, crossover_hill_climbing
    from memetica.problems.compiled import kernel_without_allocation, lean_kernel

    assert (any_of, lean_kernel) == (random_index, kernel_without_allocation)
    assert (RcmaXhc, SteadyStateSolisWets) == (type(algorithms.get("rcma-xhc")), type(algorithms.get("sw")))
    assert crossover_hill_climbing.__name__ == "crossover_hill_climbing"
    assert problems.continuous.cec2005.Cec2005 is problems.continuous.Cec2005


def test_a_renamed_field_is_given_and_read_under_either_name():
    outcome = algorithms.Outcome(1.0, 5, course=7, leftover="tree")
    study = dataclasses.replace(load_study("cec"), readings=["One choice."])

    assert (outcome.points_checksum, outcome.course, outcome.for_follower) == (7, 7, "tree")
    assert dataclasses.replace(outcome, points_checksum=8).course == 8
    assert study.fixed_choices == study.readings == ["One choice."]
