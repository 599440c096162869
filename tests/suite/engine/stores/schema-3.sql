-- A small store in schema 3. Every later Memetica must still open it, so it is never edited.
PRAGMA application_id = 1296387397;
PRAGMA user_version = 3;

CREATE TABLE provenance (id INTEGER PRIMARY KEY, details TEXT NOT NULL UNIQUE);
CREATE TABLE experiments (
    study TEXT NOT NULL, name TEXT NOT NULL, seed TEXT NOT NULL, runs INTEGER NOT NULL, cells TEXT NOT NULL,
    maximized TEXT NOT NULL DEFAULT '[]', UNIQUE (study, name, seed));
CREATE TABLE runs (
    cell TEXT NOT NULL, run INTEGER NOT NULL, value REAL, evaluations INTEGER NOT NULL, seconds REAL NOT NULL,
    counts TEXT NOT NULL, failure TEXT, provenance INTEGER NOT NULL REFERENCES provenance,
    trace_lengths TEXT NOT NULL, traces BLOB NOT NULL, best_x BLOB, course INTEGER, feasible INTEGER,
    violation REAL, PRIMARY KEY (cell, run));

INSERT INTO provenance VALUES (1,
    '{"date": "2026-01-02", "commit": "abc", "cpu": "a CPU", "system": "a system", "versions": "some versions"}');
INSERT INTO experiments VALUES ('own', 'trial', '7', 2, '[["bowl", 2, "mine", "c0ffee"]]', '[]');
-- The traces are the little-endian doubles 1, 2, 4, 0.5 and then 2, 1. The best point is 0.5, 0.5.
INSERT INTO runs VALUES ('c0ffee', 1, 0.5, 20, 0.25, '{"tries": 3}', NULL, 1, '{"best": 2, "diversity": 1}',
    X'000000000000F03F00000000000000400000000000001040000000000000E03F0000000000000040000000000000F03F',
    X'000000000000E03F000000000000E03F', 12345, 0, 0.25);
INSERT INTO runs VALUES ('c0ffee', 2, NULL, 0, 0.0, '{}', 'its process died', 1, '{}', X'', NULL, NULL, NULL, NULL);
