"""A user's own Python files: loading them, and telling them from installed libraries."""

import hashlib
import importlib.util
import os
import sys
import sysconfig
import traceback
from collections.abc import Callable
from functools import cache
from pathlib import Path
from types import ModuleType
from typing import Any

from ...common.sources import is_ours
from ...common.suggestions import unknown

LOADED_PREFIX = "_user_"  # under its own name, a file could shadow a library, or another file of that name

_PYTHON = tuple(sysconfig.get_path(name) + os.sep for name in ("stdlib", "platstdlib"))
_LIBRARIES = {"site-packages", "dist-packages"}


def load_function(reference: str, folder: Path) -> Callable[..., Any]:
    """The function named by `file.py:function`, with the file relative to `folder`."""
    function: Callable[..., Any] = load_value(reference, folder, "function", callable)
    return function


def load_value(
    reference: str, folder: Path, kind: str = "name", fits: Callable[[Any], bool] = lambda _: True
) -> Any:
    file, _, name = reference.rpartition(":")
    if not file.endswith(".py"):
        raise ValueError(f"A {kind} is named as file.py:{kind}, not as {reference!r}.")
    module = load_file((folder / Path(file).expanduser()).resolve())
    values = {known: value for known, value in vars(module).items() if fits(value)}
    if name not in values:
        raise ValueError(
            unknown(f"{kind} in {file}:", name, values) if values else f"{file} holds no {kind}."
        )
    return values[name]


def load_file(path: Path) -> ModuleType:
    """Run a file as a module. It may import the files beside it."""
    if not path.is_file():
        raise ValueError(f"There is no file {path}.")
    name = LOADED_PREFIX + hashlib.sha256(bytes(path)).hexdigest()[:8]
    spec = importlib.util.spec_from_file_location(name, path)
    assert spec is not None
    module = sys.modules[name] = importlib.util.module_from_spec(spec)
    if str(path.parent) not in sys.path:
        sys.path.append(str(path.parent))
    try:
        exec(compile(path.read_bytes(), path, "exec"), vars(module))  # cached bytecode can miss a quick edit
    except (Exception, SystemExit) as error:
        raise ValueError(f"{path} could not be loaded: {explain(error)}") from None
    return module


def explain(error: BaseException) -> str:
    """An exception in one line, with the place in the user's code that led to it."""
    places = [place for place in traceback.extract_tb(error.__traceback__) if is_users_file(place.filename)]
    where = f" ({_place(places[-1])})" if places else ""
    chain = filter(None, [error, error.__cause__])  # a library's own message may hide the cause
    lines = (f"{type(link).__name__}: {' '.join(str(link).split())[:500]}".rstrip(": ") for link in chain)
    return "; caused by ".join(lines) + where


def _place(frame: traceback.FrameSummary) -> str:
    path = Path(frame.filename)
    is_cell = path.stem.isdecimal()  # Jupyter names a cell's file by a number that the user never sees
    return (
        f"in {frame.name}, line {frame.lineno} of its cell"
        if is_cell
        else f"{path.name}, line {frame.lineno}"
    )


def is_users_module(module: ModuleType) -> bool:
    return module.__name__ == "__main__" or is_users_file(vars(module).get("__file__") or "")


@cache
def is_users_file(file: str) -> bool:
    """False for Python's own files, for installed libraries and for Memetica."""
    if not file.endswith(".py") or file.startswith(_PYTHON) or _LIBRARIES.intersection(Path(file).parts):
        return False
    return not is_ours(file)
