import os
import sqlite3
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from pathlib import Path

import numpy as np
import pytest

from memetica.algorithms import Outcome
from memetica.suite.engine import store as store_module
from memetica.suite.engine.provenance import Provenance
from memetica.suite.engine.store import SCHEMA_VERSION, Store, StoredExperiment, StoredRun, StoreError
from memetica.suite.engine.tasks import Result
from tests.suite.running import Script, query, quick_main, rows_of

HERE = Provenance("2026-01-02", "abc", "a CPU", "a system", "some versions")
OLD_STORES = Path(__file__).with_name("stores")


def result(run, value=1.0, failure=None, rows=1):
    return Result("cell", run, Outcome(value, 10, traces={"best": np.ones((rows, 2))}), 0.5, failure)


@pytest.fixture
def path(tmp_path):
    """A store of 200 runs, over many pages."""
    with Store(path := tmp_path / "store.sqlite") as store:
        store.save([result(run, rows=50) for run in range(1, 201)], HERE)
    return path


def execute(path, script):
    with closing(sqlite3.connect(path)) as db:
        db.executescript(script)


def test_a_run_comes_back_to_the_last_bit():
    traces = {"best": np.array([[1, np.inf], [3, 5e-324]]), "diversity": np.array([[2, 0.1]])}
    with Store(None) as store:
        store.save([Result("cell", 2, Outcome(0.1 + 0.2, 10**15, {"tries": 4}, traces), 0.25)], HERE)

        assert store.runs("cell", 2) == [StoredRun(2, 0.1 + 0.2, 10**15, 0.25, '{"tries": 4}', None, 1)]
        assert store.runs("cell", 1) == []
        np.testing.assert_equal(store.traces("cell", 2), {2: traces})
        assert store.provenance() == {1: HERE}


def test_numpy_s_numbers_are_stored_as_numbers():
    outcome = Outcome(np.float32(0.5), np.int64(7), {"tries": np.int64(4), "share": np.float32(0.25)})
    with Store(None) as store:
        store.save([Result("cell", 1, outcome, 0.25)], HERE)

        assert store.runs("cell", 1) == [StoredRun(1, 0.5, 7, 0.25, '{"tries": 4, "share": 0.25}', None, 1)]


def test_a_finished_run_is_never_replaced_and_a_failed_one_is():
    with Store(None) as store:
        store.save([result(1, 1.0), result(2, np.nan, "crashed")], HERE)
        assert store.finished("cell", 9) == {1}

        store.save([result(1, np.nan, "crashed"), result(1, 5.0), result(2, 2.0)], HERE)
        assert [(run.value, run.failure) for run in store.runs("cell", 9)] == [(1.0, None), (2.0, None)]


@pytest.mark.parametrize("version", [1, 2, 3])
def test_a_store_of_each_schema_opens_whole(version, tmp_path, capsys):
    execute(path := tmp_path / "store.sqlite", (OLD_STORES / f"schema-{version}.sql").read_text())

    with Store(path) as store:
        assert store.experiments() == [
            StoredExperiment("own", "trial", 2, [["bowl", 2, "mine", "c0ffee"]], [])
        ]
        assert store.seeds("own") == [7]
        assert store.runs("c0ffee", 2) == [
            StoredRun(1, 0.5, 20, 0.25, '{"tries": 3}', None, 1, 0.25 if version > 2 else None),
            StoredRun(2, None, 0, 0.0, "{}", "its process died", 1),
        ]
        np.testing.assert_equal(
            store.traces("c0ffee", 2), {1: {"best": [[1, 2], [4, 0.5]], "diversity": [[2, 1]]}}
        )
        assert store.provenance() == {1: HERE}
        assert store.best_points("c0ffee", 2) == ({1: (0.5, 0.5)} if version > 1 else {})
        store.save([result(1)], HERE)
    quick_main(capsys, "export", "--out", tmp_path)
    assert [row["value"] for row in rows_of(tmp_path / "export/runs.csv")] == ["0.5", ""]


def test_a_change_of_schema_needs_a_new_version_and_a_store_to_test_it_with(tmp_path, path):
    execute(old := tmp_path / "old.sqlite", (OLD_STORES / f"schema-{SCHEMA_VERSION}.sql").read_text())
    columns = "SELECT t.name, c.* FROM sqlite_master t, pragma_table_info(t.name) c ORDER BY 1, 2"

    assert query(path, columns) == query(old, columns) != []


def overwrite(path, offset, data):
    with path.open("r+b") as file:
        file.seek(offset)
        file.write(data)


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda path: path.write_text("problem,value\n" * 20), "is damaged, or is not a store"),
        (lambda path: os.truncate(path, path.stat().st_size // 2), "is damaged"),
        (lambda path: overwrite(path, 4096 * 20, b"\xff" * 4096), "is damaged"),
        (lambda path: execute(path, "DROP TABLE runs"), "is damaged"),
        (lambda path: execute(path, "PRAGMA application_id = 0"), "not a Memetica store"),
        (lambda path: execute(path, f"PRAGMA user_version = {SCHEMA_VERSION + 1}"), "newer Memetica"),
    ],
    ids=["text", "cut short", "bad page", "lost table", "another database", "newer schema"],
)
def test_a_store_that_cannot_be_used_is_explained_and_left_as_it_was(path, capsys, spoil, message):
    spoil(path)
    before, file = path.read_bytes(), Script(path.parent).file

    for arguments in (["run", file], ["export"], ["reproduce", "estp", "--quick", "--only", "random10"]):
        told = quick_main(capsys, *arguments, "--out", path.parent, status=2).err
        assert told.startswith(f"Error: {path} ")
        assert message in told
        assert path.read_bytes() == before


def test_a_full_disk_is_explained_and_the_store_is_left_as_it_was(path):
    resource = pytest.importorskip("resource")
    before, limits = path.read_bytes(), resource.getrlimit(resource.RLIMIT_FSIZE)
    more = [result(run, rows=50) for run in range(201, 401)]

    with Store(path) as store:
        resource.setrlimit(resource.RLIMIT_FSIZE, (len(before) + 8192, limits[1]))
        try:
            with pytest.raises(StoreError, match="the disk is full"):
                store.save(more, HERE)
        finally:
            resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert path.read_bytes() == before

    with Store(path) as store:
        store.save(more, HERE)
        assert store.finished("cell", 999) == set(range(1, 401))


def test_a_place_that_cannot_hold_a_store_is_explained(tmp_path):
    with pytest.raises(StoreError, match="cannot be opened for writing"):
        Store(tmp_path)
    (tmp_path / "out").touch()
    with pytest.raises(StoreError, match="out is a file"):
        Store(tmp_path / "out/store.sqlite")


def test_a_store_that_stays_locked_is_refused_plainly(path, monkeypatch):
    monkeypatch.setattr(store_module, "_SECONDS_TO_WAIT", 0)
    with closing(sqlite3.connect(path)) as other:
        other.execute("BEGIN EXCLUSIVE")
        with pytest.raises(StoreError, match="is locked by another program"):
            Store(path)


def test_writers_that_create_and_fill_one_store_at_once_neither_lose_nor_double_a_run(tmp_path):
    def write(first):
        with Store(tmp_path / "store.sqlite") as store:
            for run in range(first, first + 10):
                store.save([result(run)], HERE)

    with ThreadPoolExecutor(4) as threads:
        list(threads.map(write, [1, 6, 11, 16]))

    assert query(tmp_path / "store.sqlite", "SELECT run FROM runs ORDER BY run") == [
        (n,) for n in range(1, 26)
    ]
