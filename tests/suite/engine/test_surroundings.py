"""Folders, libraries and file systems as users have them."""

import sqlite3
from pathlib import Path

import pytest

from memetica import suite
from memetica.reports.latex import escape
from memetica.suite.engine.fingerprint import fingerprint
from memetica.suite.engine.store import Store, StoreError
from memetica.suite.engine.user_code import is_users_file


def test_only_pythons_own_folders_of_packages_hold_libraries():
    folders = ["my-packages", "site-packages", "dist-packages"]
    assert [is_users_file(f"/home/a/{folder}/mine.py") for folder in folders] == [True, False, False]


def test_each_file_of_a_library_is_read_and_listed_once_and_each_counts(tmp_path, monkeypatch):
    (package := tmp_path / "long_chain").mkdir()
    (package / "__init__.py").touch()
    for i in range(1200):
        (package / f"m{i}.py").write_text(f"import long_chain.m{i + 1}\n")
    monkeypatch.syspath_prepend(tmp_path)
    calls = []
    for name in ("rglob", "read_bytes"):
        method = getattr(Path, name)
        monkeypatch.setattr(Path, name, lambda *given, method=method: calls.append(method) or method(*given))

    def mine():
        import long_chain.m0  # noqa: F401

    before = fingerprint(mine)
    assert len(calls) == 1 + 1201
    (package / "m1199.py").write_text("changed = True")
    assert fingerprint(mine) != before


def test_a_file_system_without_locks_is_not_called_full(tmp_path, monkeypatch):
    def fail(*_, **__):
        error = sqlite3.OperationalError("disk I/O error")
        error.sqlite_errorcode = sqlite3.SQLITE_IOERR_LOCK
        raise error

    monkeypatch.setattr(sqlite3, "connect", fail)
    with pytest.raises(StoreError, match="without working file locks"):
        Store(tmp_path / "store.sqlite")


def test_a_tuning_past_the_limit_is_refused_at_once():
    with pytest.raises(ValueError, match="past the limit of 10,000,000"):
        suite.tune("rcma-xhc", {"n_it": (1, 9)}, ["classic/sphere"], runs=10**9, budget=10)


def test_only_greek_letters_that_latex_knows_become_its_commands():
    assert escape("λΩ") == r"$\lambda$$\Omega$"
    assert all("[U+" in escape(letter) for letter in "ϝϛϟϡϸϻͱ")
