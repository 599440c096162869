"""A user's own functions: loading them, telling when they have changed, and sending them to workers."""

import functools
import hashlib
import importlib.util
import sys
import sysconfig
import types
from collections.abc import Callable
from contextlib import ExitStack
from pathlib import Path
from typing import Any

import cloudpickle
import numpy as np

from ..problems.suggestions import unknown

_PLAIN = (bool, int, float, complex, str, bytes, range, type(None), type(...))
_PYTHON = tuple(sysconfig.get_path(name) for name in ("stdlib", "platstdlib"))
_NOT_BEHAVIOUR = {
    "__module__",
    "__doc__",
    "__dict__",
    "__weakref__",
    "__firstlineno__",
    "__slotnames__",
    "_abc_impl",
}


def load_function(reference: str, folder: Path) -> Callable[..., Any]:
    """The function named by `file.py:function`, with the file relative to `folder`."""
    file, _, name = reference.rpartition(":")
    if not file.endswith(".py"):
        raise ValueError(f"A function is named as file.py:function, not as {reference!r}.")
    if not (path := (folder / file).resolve()).is_file():
        raise ValueError(f"There is no file {path}.")
    # Under its own name, the file could shadow a library, or another file of that name.
    spec = importlib.util.spec_from_file_location(
        f"_user_{hashlib.sha256(bytes(path)).hexdigest()[:8]}", path
    )
    assert spec is not None
    module = sys.modules[spec.name] = importlib.util.module_from_spec(spec)
    if str(path.parent) not in sys.path:
        sys.path.append(str(path.parent))
    try:
        exec(
            compile(path.read_bytes(), path, "exec"), vars(module)
        )  # not from bytecode, which can miss a quick edit
    except (Exception, SystemExit) as error:
        raise ValueError(f"{path} could not be loaded: {type(error).__name__}: {error}") from None
    functions = {known: value for known, value in vars(module).items() if callable(value)}
    if name not in functions:
        raise ValueError(unknown(f"function in {file}:", name, functions))
    function: Callable[..., Any] = functions[name]
    return function


def pack(value: object) -> bytes:
    """Pickled, with the user's own modules inside if they allow it, so that a worker needs none of their files."""
    modules: set[types.ModuleType] = set()
    _Fingerprint(modules).of(value)
    try:
        with ExitStack() as stack:
            for module in modules:
                if (
                    sys.modules.get(module.__name__) is module
                    and module.__name__ not in cloudpickle.list_registry_pickle_by_value()
                ):
                    cloudpickle.register_pickle_by_value(module)
                    stack.callback(cloudpickle.unregister_pickle_by_value, module)
            return bytes(cloudpickle.dumps(value))
    except Exception:
        try:
            return bytes(cloudpickle.dumps(value))
        except Exception as error:
            raise ValueError(
                f"{value} cannot be sent to a worker process ({error}). Build such "
                "objects inside the function."
            ) from None


def fingerprint(value: object) -> str:
    """A hash of a function's code and of all that it can reach: defaults, closures, globals and helper modules.

    Comments and line numbers do not count. Nor do data files that the function opens as it runs.
    """
    return hashlib.sha256(repr(_Fingerprint(set()).of(value)).encode()).hexdigest()


class _Fingerprint:
    def __init__(self, modules: set[types.ModuleType]) -> None:
        self._modules = modules  # the user's, as they are met
        self._seen: dict[int, tuple[int, object]] = {}

    def of(self, value: Any) -> object:
        if type(value) in _PLAIN:
            return value
        if isinstance(value, np.ndarray) and not value.dtype.hasobject:
            return str(value.dtype), value.shape, hashlib.sha256(value.tobytes()).hexdigest()
        if type(value) is tuple:
            return [self.of(item) for item in value]
        if type(value) in (set, frozenset):
            return sorted(repr(_Fingerprint(self._modules).of(item)) for item in value)
        if id(value) in self._seen:
            return "again", self._seen[id(value)][0]
        self._seen[id(value)] = len(self._seen), value  # kept alive, or its id could be reused
        return self._of_compound(value)

    def _of_compound(self, value: Any) -> object:
        if type(value) is list:
            return [self.of(item) for item in value]
        if type(value) in (dict, types.MappingProxyType):
            return [(self.of(key), self.of(item)) for key, item in value.items()]
        if isinstance(value, types.CodeType):
            return (
                value.co_code,
                value.co_names,
                value.co_varnames,
                self.of(value.co_consts),
                value.co_exceptiontable,
            )
        if isinstance(value, types.ModuleType):
            if not self._is_users(value):
                return value.__name__, str(
                    vars(sys.modules.get(value.__name__.partition(".")[0], value)).get("__version__")
                )
            return self.of({name: item for name, item in vars(value).items() if not name.startswith("__")})
        if isinstance(value, types.FunctionType | type):
            return self._of_definition(value)
        if isinstance(value, property):
            return self.of((value.fget, value.fset))
        if isinstance(value, functools.cached_property):
            return self.of(value.func)
        if (inner := getattr(value, "__wrapped__", None)) is not None:  # numba, lru_cache, staticmethod
            return type(value).__name__, self.of(inner)
        try:
            recipe = value.__reduce_ex__(4)
        except Exception:
            return self.of(type(value)), self.of(getattr(value, "__dict__", None))
        return (
            recipe
            if isinstance(recipe, str)
            else [self.of(list(part) if i > 2 and part else part) for i, part in enumerate(recipe[:5])]
        )

    def _of_definition(self, value: Any) -> object:
        module = sys.modules.get(value.__module__ or "")
        closure = (
            []
            if isinstance(value, type)
            else [cell.cell_contents for cell in value.__closure__ or () if cell != types.CellType()]
        )
        if module is not None and not self._is_users(module):
            ours = value.__module__.startswith("memetica.")
            return value.__module__, value.__qualname__, None if ours else self.of(module), self.of(closure)
        if isinstance(value, type):
            return self.of(value.__bases__), self.of(
                {k: v for k, v in vars(value).items() if k not in _NOT_BEHAVIOUR}
            )
        names, folder = _names_in(value.__code__), Path(value.__code__.co_filename).parent
        used = {
            name: value.__globals__[name]
            for name in names
            if name in value.__globals__ and not name.startswith("__")
        }
        imported_inside = [
            path.read_bytes()
            for name in names
            if name not in used and (path := folder / f"{name}.py").is_file()
        ]
        return self.of(
            (
                value.__code__,
                value.__defaults__,
                value.__kwdefaults__,
                closure,
                used,
                vars(value),
                imported_inside,
            )
        )

    def _is_users(self, module: types.ModuleType) -> bool:
        file = getattr(module, "__file__", None) or ""
        installed = not file.endswith(".py") or file.startswith(_PYTHON) or "-packages" in file
        if module.__name__ != "__main__" and (installed or module.__name__.partition(".")[0] == "memetica"):
            return False
        self._modules.add(module)
        return True


def _names_in(code: types.CodeType) -> list[str]:
    inner = [
        name
        for constant in code.co_consts
        if isinstance(constant, types.CodeType)
        for name in _names_in(constant)
    ]
    return sorted({*code.co_names, *inner})
