"""Finished runs, in one SQLite file. Every write is one transaction, so a crash loses no saved run."""

import json
import sqlite3
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import asdict
from pathlib import Path
from typing import Any, NamedTuple, Self

import numpy as np

from ...common.kernels.compiled import Matrix
from ...problems.continuous.constrained.order import standing
from .experiment import Experiment
from .provenance import Provenance
from .tasks import Result

SCHEMA_VERSION = 3
_APPLICATION_ID = 0x4D454D45  # "MEME"
_SECONDS_TO_WAIT = 30  # for another command's transaction

_SCHEMA = (
    "CREATE TABLE provenance (id INTEGER PRIMARY KEY, details TEXT NOT NULL UNIQUE)",
    """CREATE TABLE experiments (
        study TEXT NOT NULL, name TEXT NOT NULL, seed TEXT NOT NULL, runs INTEGER NOT NULL, cells TEXT NOT NULL,
        UNIQUE (study, name, seed))""",
    """CREATE TABLE runs (
        cell TEXT NOT NULL, run INTEGER NOT NULL, value REAL, evaluations INTEGER NOT NULL, seconds REAL NOT NULL,
        counts TEXT NOT NULL, failure TEXT, provenance INTEGER NOT NULL REFERENCES provenance,
        trace_lengths TEXT NOT NULL, traces BLOB NOT NULL, PRIMARY KEY (cell, run))""",
    f"PRAGMA application_id = {_APPLICATION_ID}",
    "PRAGMA user_version = 1",
)
_MIGRATIONS = {  # from each version to the next
    1: (
        "ALTER TABLE runs ADD COLUMN best_x BLOB",
        "ALTER TABLE runs ADD COLUMN course INTEGER",
        "ALTER TABLE experiments ADD COLUMN maximized TEXT NOT NULL DEFAULT '[]'",
    ),
    2: ("ALTER TABLE runs ADD COLUMN feasible INTEGER", "ALTER TABLE runs ADD COLUMN violation REAL"),
}
_LOCKING_ERRORS = (
    *(sqlite3.SQLITE_IOERR_LOCK, sqlite3.SQLITE_IOERR_RDLOCK, sqlite3.SQLITE_IOERR_UNLOCK),
    sqlite3.SQLITE_IOERR_CHECKRESERVEDLOCK,
)


class StoreError(OSError):
    """The store cannot be used. The file is as it was."""


class StoredRun(NamedTuple):
    run: int
    value: float | None  # SQLite has no NaN
    evaluations: int
    seconds: float
    counts: str  # a JSON object
    failure: str | None
    provenance: int
    violation: float | None = None  # None if the problem has neither constraints nor integers


class StoredExperiment(NamedTuple):
    study: str
    name: str
    runs: int
    cells: list[tuple[str, int, str, str]]  # problem, dimension, algorithm, key
    maximized: Sequence[str] = ()  # the problems whose values are stored with the sign changed


class Store:
    """Opens or creates the store at `path`; with None, one that lasts until it is closed.

    A store of an earlier version is migrated by the first write, so one that is only read stays as it is.
    """

    def __init__(self, path: Path | None) -> None:
        self.path = path
        if path is not None:
            if path.parent.is_file():
                raise StoreError(f"{path.parent} is a file, where a folder is needed.")
            path.parent.mkdir(parents=True, exist_ok=True)
        with self._explaining_errors():
            self._db = sqlite3.connect(path or "", timeout=_SECONDS_TO_WAIT, isolation_level=None)
            try:
                self._check_or_create()
            except BaseException:
                self._db.close()
                raise

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self._db.close()

    def save(self, results: Iterable[Result], provenance: Provenance) -> None:
        """Add runs. One that is stored already stays, unless it had failed."""
        details = json.dumps(asdict(provenance))
        with self._transaction():
            self._migrate()
            self._db.execute("INSERT OR IGNORE INTO provenance (details) VALUES (?)", [details])
            [(origin,)] = self._db.execute("SELECT id FROM provenance WHERE details = ?", [details])
            rows = [_row(result, origin) for result in results]
            failed = "DELETE FROM runs WHERE cell = ? AND run = ? AND failure IS NOT NULL"
            self._db.executemany(failed, [row[:2] for row in rows])
            self._db.executemany(f"INSERT OR IGNORE INTO runs VALUES ({', '.join('?' * 14)})", rows)

    def register(self, study: str, experiment: Experiment) -> None:
        """Record the labels of an experiment's cells, so that the file can be read by itself."""
        cells = json.dumps(
            [
                [cell.problem.name, getattr(cell.problem, "dimension", 2), cell.label, cell.key]
                for cell in experiment.cells
            ]
        )
        maximized = [problem.name for problem in experiment.problems if getattr(problem, "maximized", False)]
        row = study, experiment.name, str(experiment.seed), experiment.runs, cells, json.dumps(maximized)
        with self._transaction():
            self._migrate()
            self._db.execute("INSERT OR REPLACE INTO experiments VALUES (?, ?, ?, ?, ?, ?)", row)

    def experiments(self) -> list[StoredExperiment]:
        """Each experiment as it was last run."""
        maximized = "maximized" if self._version() > 1 else "'[]'"
        rows = self._select(f"SELECT study, name, runs, cells, {maximized} FROM experiments ORDER BY rowid")
        latest = {row[:2]: row for row in rows}
        return [StoredExperiment(*row[:3], *map(json.loads, row[3:])) for row in latest.values()]

    def seeds(self, study: str) -> list[int]:
        """The master seeds with which a study was run here, the latest first."""
        rows = self._select("SELECT seed FROM experiments WHERE study = ? ORDER BY rowid DESC", study)
        return list(dict.fromkeys(int(seed) for (seed,) in rows))

    def finished(self, cell: str, count: int) -> set[int]:
        """The numbers of those of a cell's first `count` runs that need not be made again."""
        query = "SELECT run FROM runs WHERE cell = ? AND run <= ? AND failure IS NULL"
        return {run for (run,) in self._select(query, cell, count)}

    def runs(self, cell: str, count: int) -> list[StoredRun]:
        """Those of a cell's first `count` runs that are stored, in order."""
        columns = ", ".join([*StoredRun._fields[:-1], "violation" if self._version() > 2 else "NULL"])
        query = f"SELECT {columns} FROM runs WHERE cell = ? AND run <= ? ORDER BY run"
        return list(map(StoredRun._make, self._select(query, cell, count)))

    def first_values(self, experiment: Experiment) -> list[float]:
        """The value of run 1 of each cell, NaN if it failed. IndexError if one is missing.

        That of an infeasible run is above all feasible ones, and rises with its violation.
        """
        firsts = (self.runs(cell.key, 1)[0] for cell in experiment.cells)
        return [
            np.nan
            if run.value is None
            else standing(run.value, run.violation)
            if run.violation
            else run.value
            for run in firsts
        ]

    def traces(self, cell: str, count: int) -> dict[int, dict[str, Matrix]]:
        """The traces of a cell's first `count` runs, by run and name. Failed runs have none."""
        query = "SELECT run, trace_lengths, traces FROM runs WHERE cell = ? AND run <= ? AND failure IS NULL"
        return {
            run: _unpack(json.loads(lengths), blob) for run, lengths, blob in self._select(query, cell, count)
        }

    def best_points(self, cell: str, count: int) -> dict[int, tuple[float, ...]]:
        """By run, for those of a cell's first `count` runs that have one."""
        blobs = self._since_version_2("best_x", cell, count)
        return {run: tuple(np.frombuffer(blob, dtype="<f8").tolist()) for run, blob in blobs.items()}

    def courses(self, cell: str, count: int) -> dict[int, int]:
        """By run, the checksum of the points that a user's optimiser asked for."""
        return self._since_version_2("course", cell, count)

    def provenance(self) -> dict[int, Provenance]:
        rows = self._select("SELECT id, details FROM provenance")
        return {origin: Provenance(**json.loads(details)) for origin, details in rows}

    def _since_version_2(self, column: str, cell: str, count: int) -> dict[int, Any]:
        query = f"SELECT run, {column} FROM runs WHERE cell = ? AND run <= ? AND {column} IS NOT NULL"
        return dict(self._select(query, cell, count)) if self._version() > 1 else {}

    def _version(self) -> int:
        return int(self._select("PRAGMA user_version")[0][0])

    def _migrate(self) -> None:
        """Within a transaction, so that it happens wholly or not at all."""
        for version in range(self._version(), SCHEMA_VERSION):
            for statement in (*_MIGRATIONS[version], f"PRAGMA user_version = {version + 1}"):
                self._db.execute(statement)

    def _check_or_create(self) -> None:
        def is_new() -> bool:
            return not self._select("SELECT 1 FROM sqlite_master")

        if is_new():
            with self._transaction():
                if is_new():  # another command may have been quicker
                    for statement in _SCHEMA:
                        self._db.execute(statement)
                    self._migrate()
        if self._select("PRAGMA application_id") != [(_APPLICATION_ID,)]:
            raise StoreError(f"{self.path} is a database, but not a Memetica store. Choose another folder.")
        if (version := self._version()) > SCHEMA_VERSION:
            raise StoreError(
                f"{self.path} was written by a newer Memetica (schema {version}; this one reads up to "
                f"{SCHEMA_VERSION}). Upgrade Memetica, or choose another folder."
            )
        self._select("SELECT 1 FROM provenance, experiments, runs LIMIT 0")
        if (damage := self._select("PRAGMA quick_check(1)")[0][0]) != "ok":
            raise sqlite3.DatabaseError(damage.splitlines()[-1])

    def _select(self, query: str, *parameters: object) -> list[Any]:
        with self._explaining_errors():
            return self._db.execute(query, parameters).fetchall()

    @contextmanager
    def _transaction(self) -> Iterator[None]:
        with self._explaining_errors(), self._db:
            self._db.execute("BEGIN IMMEDIATE")
            yield

    @contextmanager
    def _explaining_errors(self) -> Iterator[None]:
        try:
            yield
        except sqlite3.DatabaseError as error:
            extended = getattr(error, "sqlite_errorcode", sqlite3.SQLITE_CORRUPT)
            code = extended & 0xFF
            if extended in _LOCKING_ERRORS:
                cause = "is on a file system without working file locks. Choose a folder on a local disk"
            elif code in (sqlite3.SQLITE_BUSY, sqlite3.SQLITE_LOCKED):
                cause = "is locked by another program. Try again when that has finished"
            elif code in (sqlite3.SQLITE_FULL, sqlite3.SQLITE_IOERR):
                cause = (
                    "cannot be written: the disk is full or failing. Make room, and the same command resumes"
                )
            elif code in (sqlite3.SQLITE_CANTOPEN, sqlite3.SQLITE_READONLY, sqlite3.SQLITE_PERM):
                cause = "cannot be opened for writing. Check its permissions, or choose another folder"
            else:
                cause = "is damaged, or is not a store. It was left as it is: move it away to start afresh"
            raise StoreError(f"{self.path or 'The temporary store'} {cause} ({error}).") from None


def _row(result: Result, origin: int) -> tuple[object, ...]:
    outcome = result.outcome
    lengths = json.dumps({name: len(trace) for name, trace in outcome.traces.items()})
    traces = b"".join(np.asarray(trace, dtype="<f8").tobytes() for trace in outcome.traces.values())
    # An algorithm may count with NumPy's numbers, which JSON refuses and SQLite would keep as bytes.
    counts = json.dumps(outcome.counts, default=np.generic.item)
    measures = float(outcome.value), int(outcome.evaluations), result.seconds, counts
    best_x = None if outcome.best_x is None else np.asarray(outcome.best_x, dtype="<f8").tobytes()
    violation = None if outcome.violation is None else float(outcome.violation)
    since_2 = best_x, outcome.points_checksum, None if violation is None else violation == 0, violation
    return result.cell, result.run, *measures, result.failure, origin, lengths, traces, *since_2


def _unpack(lengths: Mapping[str, int], blob: bytes) -> dict[str, Matrix]:
    rows, traces = np.frombuffer(blob, dtype="<f8").reshape(-1, 2), {}
    for name, length in lengths.items():
        traces[name], rows = rows[:length], rows[length:]
    return traces
