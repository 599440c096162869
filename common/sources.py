"""Memetica's own source files."""

import hashlib
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
PACKAGES = ("common", "problems", "algorithms", "analysis", "reports", "suite")


def is_ours(file: str) -> bool:
    path = Path(file).resolve()
    return any(path.is_relative_to(ROOT / package) for package in PACKAGES)


def digest_of_runs() -> str:
    """A hash of all the source that a worker needs to make a run. Line endings do not count."""
    folders = "common", "problems", "algorithms", "suite/engine"
    files = {
        path.relative_to(ROOT).as_posix(): path for name in folders for path in (ROOT / name).rglob("*.py")
    }
    digest = hashlib.sha256()
    for name in sorted(files):
        digest.update(name.encode() + files[name].read_bytes().replace(b"\r\n", b"\n"))
    return digest.hexdigest()[:12]
