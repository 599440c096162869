"""Telling when a user's function has changed, so that its stored runs are not reused."""

import copyreg
import dis
import functools
import hashlib
import importlib.util
import random
import sys
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from types import CellType, CodeType, FunctionType, MappingProxyType, MethodType, ModuleType
from typing import Any

import numpy as np

from ...common.old_names import first_name
from ...problems.continuous.suites.ioh_and_coco import recipe_of
from .user_code import is_users_file, is_users_module

GENERATORS = (np.random.Generator, np.random.RandomState, random.Random)
"""Their state does not count: each run seeds them anew."""

_PLAIN = (bool, int, float, complex, str, bytes, range, type(None), type(...))
_NOT_BEHAVIOUR = {
    *("__module__", "__doc__", "__dict__", "__weakref__"),
    *("__firstlineno__", "__slotnames__", "_abc_impl"),
}


def fingerprint(value: object) -> str:
    """A hash of a function's code and of all that it can reach: defaults, closures, globals and helper modules.

    Comments and line numbers do not count. Nor do data files that the function opens as it runs.
    """
    return hashlib.sha256(repr(_Walk().over(value)).encode()).hexdigest()


def users_modules_in(value: object) -> set[ModuleType]:
    """The user's own modules that `value` draws on."""
    return users_definitions_in(value)[0]


def users_definitions_in(value: object) -> tuple[set[ModuleType], list[type]]:
    """Those modules; and the classes that the user had its libraries make, as with DEAP's `creator.create`."""
    (walk := _Walk()).over(value)
    return walk.modules, list(walk.made)


def recipe_of_made_class(value: object) -> Any:
    """A library that makes classes on request says how to make them again by registering their metaclass."""
    reduce = copyreg.dispatch_table.get(type(value)) if isinstance(value, type) else None
    return reduce and reduce(value)


class _Walk:
    """Turns any object into plain data."""

    def __init__(self) -> None:
        self.modules: set[ModuleType] = set()
        self.made: dict[type, None] = {}
        self._seen: dict[int, tuple[int, object]] = {}
        self._files_of = functools.cache(_users_files_of)
        self._sources: dict[frozenset[str], list[bytes]] = {}

    def over(self, value: object) -> object:
        try:
            return self._of(value)
        except RecursionError:
            raise ValueError(
                f"{getattr(value, '__name__', 'A function')} uses an object that is too deeply nested to be "
                "sent to a worker process. Build it inside the function."
            ) from None

    def _of(self, value: Any) -> object:
        if type(value) in _PLAIN:
            return value
        if type(value) is np.ndarray and not value.dtype.hasobject:
            return str(value.dtype), value.shape, hashlib.sha256(value.tobytes()).hexdigest()
        if type(value) is tuple:
            return [self._of(item) for item in value]
        if isinstance(value, GENERATORS):
            return type(getattr(value, "bit_generator", value)).__name__
        if id(value) in self._seen:
            return "again", self._seen[id(value)][0]
        self._seen[id(value)] = len(self._seen), value  # kept alive, or its id could be reused
        return self._of_compound(value)

    def _of_compound(self, value: Any) -> object:
        if type(value) is list:
            return "list", [self._of(item) for item in value]
        if type(value) in (dict, MappingProxyType):
            return [self._of(pair) for pair in value.items() if not _is_noise(pair[0])]
        if type(value) in (set, frozenset):  # their order changes from one process to the next
            plain = sorted(repr(item) for item in value if type(item) in _PLAIN)
            others = [item for item in value if type(item) not in _PLAIN]
            return plain, [self._of(item) for item in sorted(others, key=repr)]
        if isinstance(value, CodeType):
            names = value.co_names, value.co_varnames, value.co_argcount, value.co_flags
            return value.co_code, names, self._of(value.co_consts), value.co_exceptiontable
        if isinstance(value, ModuleType):
            return self._of_module(value)
        if isinstance(value, FunctionType | type):
            return self._of_definition(value)
        if isinstance(value, MethodType):
            return self._of((value.__func__, value.__self__))
        if isinstance(value, property):
            return self._of((value.fget, value.fset))
        if isinstance(value, functools.cached_property):
            return self._of(value.func)
        return self._of_instance(value)

    def _of_instance(self, value: Any) -> object:
        kind = type(value)
        inner = getattr(value, "__wrapped__", None) if callable(value) or kind is classmethod else None
        if inner is not None and kind.__module__.startswith(("builtins", "functools", "numba")):
            return kind.__name__, self._of(inner)  # the rest of such a wrapper is its cache
        try:
            recipe: Any = recipe_of(value) or value.__reduce_ex__(4)
        except Exception:
            return self._of(kind), self._of(getattr(value, "__dict__", None))
        if isinstance(recipe, str):
            return recipe, self._of(inner)
        return [self._of(list(part) if i > 2 and part else part) for i, part in enumerate(recipe[:5])]

    def _of_module(self, module: ModuleType) -> object:
        if is_users_module(module):
            self.modules.add(module)
            return self._of({name: item for name, item in vars(module).items() if not name.startswith("__")})
        package = sys.modules.get(module.__name__.partition(".")[0], module)
        return (
            first_name(module.__name__),
            str(vars(package).get("__version__")),
            *self._made_in(package.__name__),
        )

    def _made_in(self, package: str) -> list[object]:
        homes = {kind.__module__ for kind in copyreg.dispatch_table if issubclass(kind, type)}
        modules = [sys.modules[home] for home in sorted(homes) if home.partition(".")[0] == package]
        made = [item for module in modules for item in vars(module).values() if recipe_of_made_class(item)]
        self.made |= dict.fromkeys(made)
        return [self._of(recipe_of_made_class(kind)[1]) for kind in made]

    def _of_definition(self, value: Any) -> object:
        cells = getattr(value, "__closure__", None) if isinstance(value, FunctionType) else None
        closure = [cell.cell_contents for cell in cells or () if not _is_empty(cell)]
        if (module := sys.modules.get(value.__module__ or "")) is not None:
            if not is_users_module(module):
                version = None if value.__module__.startswith("memetica.") else self._of(module)
                return first_name(value.__module__), value.__qualname__, version, self._of(closure)
            self.modules.add(module)
        if isinstance(value, type):
            return self._of((value.__bases__, vars(value)))
        code, scope = value.__code__, value.__globals__
        names = _arguments_of(code, "LOAD_GLOBAL", "LOAD_NAME")
        used = {name: scope[name] for name in names if name in scope and not name.startswith("__")}
        imported: list[Any] = self._sources_imported_by(code, scope.get("__package__") or "")
        if made := [each for name in sorted(_packages_imported_by(code)) for each in self._made_in(name)]:
            imported = [*imported, *made]
        return self._of(
            (code, value.__defaults__, value.__kwdefaults__, closure, used, vars(value), imported)
        )

    def _sources_imported_by(self, code: CodeType, package: str) -> list[bytes]:
        """The user's files that a function imports as it runs, and those that they import."""
        # An import that finds no files may be relative.
        names = (
            name if self._files_of(name) else package.partition(".")[0]
            for name in _packages_imported_by(code)
        )
        if not (packages := frozenset(filter(self._files_of, names))):
            return []
        if packages not in self._sources:
            sources, seen, pending = [], set(packages), list(packages)
            while pending:
                for path in self._files_of(pending.pop()):
                    sources.append(path.read_bytes())
                    with suppress(SyntaxError):  # the run will fail, and say so
                        pending += (new := _packages_imported_by(compile(sources[-1], path, "exec")) - seen)
                        seen |= new
            self._sources[packages] = sorted(sources)
        return self._sources[packages]


def _is_noise(key: object) -> bool:
    return isinstance(key, str) and key in _NOT_BEHAVIOUR


def _is_empty(cell: CellType) -> bool:
    try:
        _ = cell.cell_contents
    except ValueError:
        return True
    return False


def _arguments_of(code: CodeType, *operations: str) -> Iterator[str]:
    """The names that these operations take, in `code` and in the functions inside it."""
    yield from (step.argval for step in dis.get_instructions(code) if step.opname in operations)
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _arguments_of(constant, *operations)


def _packages_imported_by(code: CodeType) -> set[str]:
    return {name.partition(".")[0] for name in _arguments_of(code, "IMPORT_NAME")}


def _users_files_of(package: str) -> list[Path]:
    try:
        spec = importlib.util.find_spec(package)
    except (ImportError, ValueError):
        spec = None
    if spec is None or package == "memetica":
        return []
    folders = [Path(folder) for folder in spec.submodule_search_locations or ()]
    files = [
        file for folder in folders if is_users_file(str(folder / "*.py")) for file in folder.rglob("*.py")
    ]
    return files or [Path(file) for file in [spec.origin or ""] if is_users_file(file)]
