"""Writing files that are whole or absent, and CSV that no spreadsheet runs."""

import os
import re
import shutil
import signal
import socket
import tempfile
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import pandas as pd
import psutil

_FORMULA = re.compile(r"[=+\-@\t\r]")
_HARMLESS = re.compile(r"[-+]|[-+]?[\d.]+(e[-+]?\d+)?", re.IGNORECASE)
_MANIFEST = ".memetica-files"
_DRAFT = re.compile(r"\.writing-(\d+)-\w{8}")  # with the id of its process
_IDLE_SECONDS = 600


def write_csv(frame: pd.DataFrame, path: Path) -> None:
    """Text that a spreadsheet would take for a formula gets a leading apostrophe."""

    def as_text(value: object) -> object:
        is_formula = isinstance(value, str) and _FORMULA.match(value) and not _HARMLESS.fullmatch(value)
        return f"'{value}" if is_formula else value

    safe = frame.rename(columns=as_text)
    for position, dtype in enumerate(safe.dtypes):
        if not pd.api.types.is_numeric_dtype(dtype):
            column = safe.iloc[:, position]
            texts = {value: as_text(value) for value in column.unique()}
            if any(text is not value for value, text in texts.items()):
                safe.isetitem(position, column.astype(object).map(as_text))
    safe.to_csv(path, index=False, lineterminator="\n")


@contextmanager
def replacing(folder: Path) -> Iterator[Path]:
    """Yields an empty folder, whose entries replace those of `folder` only if the block succeeds.

    Files of an earlier report go; anything else in `folder` stays, and is never overwritten.
    """
    folder.mkdir(parents=True, exist_ok=True)
    _remove_abandoned_drafts(folder)
    work = Path(tempfile.mkdtemp(prefix=f".writing-{os.getpid()}-", dir=folder))
    try:
        (work / _machine()).touch()
        (draft := work / "draft").mkdir()
        yield draft
        with _uninterrupted():
            _swap_in(draft, folder, work / "manifest")
    finally:
        shutil.rmtree(work, ignore_errors=True)


def _remove_abandoned_drafts(folder: Path) -> None:
    """Those of a killed command. A draft that is still changing may be of another machine on a shared disk."""
    for work in folder.glob(".writing-*"):
        with suppress(OSError):
            if (named := _DRAFT.fullmatch(work.name)) and not psutil.pid_exists(int(named[1])):
                changed = max(path.lstat().st_mtime for path in [work, *work.rglob("*")])
                if time.time() - changed > _IDLE_SECONDS or (work / _machine()).exists():
                    shutil.rmtree(work)


@contextmanager
def _uninterrupted() -> Iterator[None]:
    """Hold back Ctrl-C and SIGTERM for the moment that the renames take."""
    held: list[int] = []
    numbers = (signal.SIGINT, signal.SIGTERM) if threading.current_thread() is threading.main_thread() else ()
    handlers = {number: signal.signal(number, lambda number, _: held.append(number)) for number in numbers}
    try:
        yield
    finally:
        for number, handler in handlers.items():
            signal.signal(number, handler)
        for received in held[:1]:
            signal.raise_signal(received)


def _swap_in(draft: Path, folder: Path, scratch: Path) -> None:
    manifest = folder / _MANIFEST
    earlier = set(manifest.read_text(encoding="utf-8").splitlines()) if manifest.exists() else set()
    new = {path.relative_to(draft).as_posix() for path in draft.rglob("*") if path.is_file()}
    for name in sorted(new - earlier):
        if (folder / name).exists():
            raise FileExistsError(
                f"{folder / name} is not from a Memetica report, and would be lost. Choose another folder."
            )
    # Claim the new names first: if the renames below are cut short, the next report can still replace them.
    scratch.write_text("\n".join(sorted(new | earlier)), encoding="utf-8")
    scratch.replace(manifest)
    _set_aside([folder / name for name in earlier], folder, scratch.parent)
    for name in sorted(new, key=lambda name: name == "index.html"):
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (draft / name).replace(folder / name)
    scratch.write_text("\n".join(sorted(new)), encoding="utf-8")
    scratch.replace(manifest)


def _set_aside(files: list[Path], folder: Path, work: Path) -> None:
    """All or none. Windows will not move a file that is open in Excel, and two reports must not mix."""
    inside = [
        path
        for path in files
        if os.path.lexists(path) and path.parent.resolve().is_relative_to(folder.resolve())
    ]
    moved: dict[Path, Path] = {}
    try:
        for number, path in enumerate(path for path in inside if not path.is_dir()):
            moved[path] = path.replace(work / f"earlier-{number}")
    except OSError as error:
        for original, aside in moved.items():
            aside.replace(original)
        raise OSError(
            f"{path} cannot be replaced ({error.strerror}). Close any program that has it open. The earlier "
            "report stays."
        ) from None


def _machine() -> str:
    return f"on-{socket.gethostname()}"
