"""Sending a problem or an algorithm to a worker, with the user's code inside."""

import functools
import io
import marshal
import operator
import pickle
import random
import sys
from collections.abc import Callable
from contextlib import ExitStack, suppress
from pathlib import Path
from types import CodeType, FunctionType
from typing import Any

import cloudpickle
import numpy as np

from ...problems.continuous.suites.ioh_and_coco import recipe_of
from .fingerprint import GENERATORS, recipe_of_made_class, users_definitions_in
from .user_code import LOADED_PREFIX, is_users_module, load_file

_GLOBAL_GENERATORS = [getattr(function, "__self__", None) for function in (np.random.rand, random.random)]
_CACHED_FUNCTION = type(functools.cache(len))
_seeds = random.Random()  # of the generators in whatever is being unpacked


def pack(value: object) -> bytes:
    """The user's modules go inside, so that a worker needs none of their files.

    If they hold what cannot be pickled, such as a handle on a C library, the worker must import them.
    """
    modules, made = users_definitions_in(value)
    whole = _After(made, value) if made else value
    with suppress(Exception), ExitStack() as stack:
        registered = cloudpickle.list_registry_pickle_by_value()
        for module in modules:
            if sys.modules.get(module.__name__) is module and module.__name__ not in registered:
                cloudpickle.register_pickle_by_value(module)
                stack.callback(cloudpickle.unregister_pickle_by_value, module)
        return _Pickler.dumps(whole)
    try:
        return _WithPaths.dumps(whole)
    except Exception as error:
        function = getattr(value, "function", value)
        raise ValueError(
            f"{getattr(function, '__name__', type(function).__name__)} uses something that cannot be sent to a "
            f"worker process ({error}). Build it inside the function."
        ) from None


def unpack(packed: bytes, seed: str) -> Any:
    """A random generator inside is seeded from `seed`: as a copy, it would give every run the same numbers."""
    _seeds.seed(seed)
    return pickle.loads(packed)


class _After:
    """Unpacks to `value`, once the classes are made again in their library."""

    def __init__(self, classes: list[type], value: object) -> None:
        self._contents = classes, value

    def __reduce__(self) -> tuple[Any, ...]:
        return operator.getitem, (self._contents, 1)


class _Pickler(cloudpickle.Pickler):  # type: ignore[misc]
    @classmethod
    def dumps(cls, value: object) -> bytes:
        cls(stream := io.BytesIO()).dump(value)
        return stream.getvalue()

    def reducer_override(self, value: Any) -> Any:
        if isinstance(value, CodeType):  # cloudpickle would drop its file's name, which a failure quotes
            return marshal.loads, (marshal.dumps(value),)
        if isinstance(value, GENERATORS):
            if value in _GLOBAL_GENERATORS:  # as after `from numpy.random import rand`
                return _global_generator, (_GLOBAL_GENERATORS.index(value),)
            return _new_generator, (type(getattr(value, "bit_generator", value)),)
        if recipe := recipe_of(value) or recipe_of_made_class(value):
            return recipe
        if isinstance(value, _CACHED_FUNCTION) and _is_users(value):  # it would go by its name alone
            return _cached, (value.__wrapped__, value.cache_parameters())
        return super().reducer_override(value)


class _WithPaths(_Pickler):
    """What was loaded as `file.py:function` has no name to be imported by."""

    def reducer_override(self, value: Any) -> Any:
        if isinstance(value, FunctionType | type) and (value.__module__ or "").startswith(LOADED_PREFIX):
            module = sys.modules[value.__module__]
            if value.__qualname__ in vars(module):
                return _from_file, (module.__file__, value.__qualname__)
        return super().reducer_override(value)


def _is_users(function: Any) -> bool:
    return function.__module__ not in sys.modules or is_users_module(sys.modules[function.__module__])


def _global_generator(index: int) -> object:
    return _GLOBAL_GENERATORS[index]


def _new_generator(kind: Any) -> object:
    seed = _seeds.getrandbits(64)
    if issubclass(kind, np.random.BitGenerator):
        return np.random.Generator(kind(seed))
    return kind(np.random.MT19937(seed) if issubclass(kind, np.random.RandomState) else seed)


def _cached(function: Callable[..., object], options: dict[str, Any]) -> object:
    return functools.lru_cache(**options)(function)


_load_once = functools.cache(load_file)


def _from_file(file: str, name: str) -> object:
    return getattr(_load_once(Path(file)), name)
