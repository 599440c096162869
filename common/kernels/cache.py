"""Compiled kernels on disk. A cache that is read-only, full, damaged or shared costs only time.

numba recompiles only when the file that defines a function changes, so an edited callee in another file would live
on inside its cached callers. Here an entry is named after the contents of its module and of everything that this
imports from the package, and after the signature, the processor and the versions. So there is no index for two
writers to race on, and an entry that fails its checksum is compiled again.
"""

import hashlib
import os
import pickle
import re
import stat
import sys
import tempfile
import time
import uuid
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

import numba
from numba.core.caching import NullCache
from numba.core.compiler import CompileResult
from numba.core.runtime import rtsys
from numba.core.serialize import dumps

from ..cache_folder import cache_folder

_RELATIVE_IMPORT = re.compile(r"^ *from (\.+)([\w.]*) import (\([^)]*\)|.*)", re.MULTILINE)
_FOLDER = re.compile(r"\w+-[0-9a-f]{16}")
_ENTRY = re.compile(r".+-\d+-[0-9a-f]{24}\.(nbc|[0-9a-f]{32})")  # or its draft
_UNUSED_SECONDS = 14 * 24 * 3600
_CHECKSUM_BYTES = 32


class KernelCache(NullCache):  # type: ignore[misc]
    """Takes the place of numba's own cache in one dispatcher."""

    def __init__(self, function: Callable[..., Any]) -> None:
        code = function.__code__
        self._folder = _folder_name(code.co_filename)
        self._name = f"{function.__name__}-{code.co_firstlineno}"

    def load_overload(self, signature: Any, context: Any) -> Any:
        rtsys.initialize(context)  # all that machine code needs; numba's own cache sets up its whole compiler
        for root in _roots():
            path = root / self._entry(signature, context.codegen())
            try:
                content = path.read_bytes()
            except OSError:
                continue
            checksum, payload = content[:_CHECKSUM_BYTES], content[_CHECKSUM_BYTES:]
            if hashlib.sha256(payload).digest() == checksum:
                with suppress(OSError):
                    os.utime(path.parent)  # marks it as in use
                return CompileResult._rebuild(context, *pickle.loads(payload))
        return None

    def save_overload(self, signature: Any, compiled: Any) -> None:
        if compiled.library.has_dynamic_globals:  # their addresses hold in this process alone
            return
        payload = dumps(compiled._reduce())
        for root in _roots():
            with suppress(OSError):
                _remove_unused(root)
                _write(
                    root / self._entry(signature, compiled.codegen),
                    hashlib.sha256(payload).digest() + payload,
                )
                return
        _tell_once(cache_folder())

    def _entry(self, signature: Any, codegen: Any) -> Path:
        facts = signature, codegen.magic_tuple(), numba.__version__, sys.implementation.cache_tag
        return Path(self._folder, f"{self._name}-{hashlib.sha256(repr(facts).encode()).hexdigest()[:24]}.nbc")


def _write(path: Path, content: bytes) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_suffix(f".{uuid.uuid4().hex}")
    try:
        draft.write_bytes(content)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


def _roots() -> Iterator[Path]:
    """The cache, and then a temporary folder that no one else can write to: an entry is code."""
    yield cache_folder() / "kernels"
    with suppress(OSError, AttributeError):  # Windows has no getuid
        spare = Path(tempfile.gettempdir(), f"memetica-kernels-{os.getuid()}")
        spare.mkdir(mode=0o700, exist_ok=True)
        found = spare.lstat()
        if stat.S_ISDIR(found.st_mode) and found.st_uid == os.getuid() and not found.st_mode & 0o022:
            yield spare


@cache
def _tell_once(folder: Path) -> None:
    print(
        f"Compiled code cannot be saved in {folder}, so each process compiles anew. Set MEMETICA_CACHE to a folder "
        "that can be written.",
        file=sys.stderr,
    )


@cache
def _remove_unused(root: Path) -> None:
    """Only what has the names that we give: the user may keep other things in the same place."""
    for folder in root.glob("*-*"):
        with suppress(OSError):
            is_old = time.time() - folder.lstat().st_mtime > _UNUSED_SECONDS
            if is_old and _FOLDER.fullmatch(folder.name) and not folder.is_symlink():
                for entry in filter(_ENTRY.fullmatch, os.listdir(folder)):  # noqa: PTH208
                    (folder / entry).unlink()
                folder.rmdir()


@cache
def _folder_name(module: str) -> str:
    sources, pending = set(), [module]
    while pending:
        if (source := pending.pop()) not in sources:
            sources.add(source)
            pending += _read(source).imports
    digest = hashlib.sha256(b"".join(_read(source).digest for source in sorted(sources)))
    return f"{Path(module).stem}-{digest.hexdigest()[:16]}"


class _Source(NamedTuple):
    digest: bytes
    imports: list[str]


@cache
def _read(module: str) -> _Source:
    """Every start of a process comes through here, so paths are plain strings."""
    content, candidates = Path(module).read_bytes(), []
    for dots, dotted, names in _RELATIVE_IMPORT.findall(content.decode()):
        target = os.path.normpath(module + "/.." * len(dots) + "/" + dotted.replace(".", "/"))
        submodules = [f"{target}{os.sep}{name}.py" for name in re.findall(r"\w+", names)]
        candidates += [f"{target}.py", *submodules]
        if not all(map(os.path.isfile, submodules)):
            candidates.append(f"{target}{os.sep}__init__.py")
    return _Source(hashlib.sha256(content).digest(), list(filter(os.path.isfile, candidates)))
