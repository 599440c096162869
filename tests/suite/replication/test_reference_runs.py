"""Shipping and verifying reference runs, on a fifth study of one small experiment."""

import json
import lzma
import shutil
from dataclasses import replace

import numpy as np
import pytest

from memetica.algorithms.continuous import RcmaXhc
from memetica.problems.continuous import Classic
from memetica.suite.engine.experiment import Experiment
from memetica.suite.engine.runner import open_runner
from memetica.suite.replication import exact_runs, reproduction
from memetica.suite.replication.design import Design
from memetica.suite.replication.study import TableSpec, load_study
from memetica.suite.replication.verification import verify


def experiments(design):
    algorithms = {"a": RcmaXhc(), "b": RcmaXhc(n_it=1)}
    return [
        Experiment(
            "only",
            [Classic(2, "rastrigin")],
            algorithms,
            design.count_runs(20, quick=2),
            100,
            design.seed,
        )
    ]


@pytest.fixture(scope="module")
def runner():
    with open_runner(None, 1) as opened:
        yield opened


@pytest.fixture(scope="module")
def shipped(tmp_path_factory):
    out = tmp_path_factory.mktemp("fifth")
    (folder := out / "source/fifth").mkdir(parents=True)
    means = TableSpec("means", "Table 1", "", lambda evidence: evidence.runs("only").frame[["value"]])
    nothing = dict.fromkeys(["claims", "stress_checks", "readings", "differences"], ())
    study = replace(
        load_study("xhc"),
        folder=folder,
        experiments=experiments,
        sections={"All": [means]},
        audit=list,
        **nothing,
    )
    with open_runner(out / "store.sqlite", 1) as runner:
        reproduction.reproduce(study, Design(), runner, out)
    reproduction.ship_reference_runs(study, out)
    return study, out


def tampered(study, folder, change, cpu=None):
    shutil.copytree(study.folder, folder)
    path = folder / "reference/only.json.xz"
    document = json.loads(lzma.decompress(path.read_bytes()))
    for cell in document["cells"]:
        cell["runs"]["value"] = [change(value) for value in cell["runs"]["value"]]
    for machine in document["provenance"]:
        machine["cpu"] = cpu or machine["cpu"]
    path.write_bytes(lzma.compress(json.dumps(document).encode()))
    return replace(study, folder=folder)


def test_tables_prefer_local_runs_and_the_reference_gives_the_same(shipped, tmp_path):
    study, out = shipped
    local, fresh = reproduction.tables(study, out), reproduction.tables(study, tmp_path)

    assert [summary["experiments"]["only"]["origin"] for summary in (local, fresh)] == [
        "local",
        "reference",
    ]
    assert (out / "fifth/tables/means.csv").read_bytes() == (tmp_path / "fifth/tables/means.csv").read_bytes()


@pytest.mark.parametrize(
    ("change", "cpu", "verdict"),
    [
        (float, None, "identical"),
        (lambda value: value * 1.001, None, "different"),
        (lambda value: value * 1.001, "another", "statistically consistent"),
        (lambda value: value * 10, "another", "different"),
    ],
)
def test_verify(shipped, runner, tmp_path, change, cpu, verdict):
    study = tampered(shipped[0], tmp_path / "fifth", change, cpu)
    assert verify(study, runner, 24, np.random.default_rng(1)).verdict == verdict


def test_verify_demands_equal_bits_of_the_exact_runs_or_says_why_it_cannot(shipped, runner, tmp_path):
    def verified():
        return verify(study, runner, 2, np.random.default_rng(1))

    study = tampered(shipped[0], tmp_path / "fifth", float, "another")
    path = exact_runs.ship(study, runner)
    assert "all 1 exact runs are the same" in verified().detail

    document = json.loads(path.read_bytes())
    for ending in document["runs"].values():
        ending[0] = np.nextafter(ending[0], np.inf)
    path.write_text(json.dumps(document))
    assert verified().verdict == "different"
    with pytest.raises(ValueError, match="Raise its `revision`"):
        exact_runs.ship(study, runner)

    path.write_text(json.dumps(document).replace("numba ", "numba 0.0."))
    assert verified().verdict == "identical"
    assert "cannot be demanded, since the exact runs were made with numba 0.0." in verified().detail
