"""What makes two problems, or two algorithms, the same."""

import hashlib
from dataclasses import fields
from functools import cached_property

import numpy as np

from ...algorithms.parameters import Configurable
from ...problems import Problem
from .fingerprint import fingerprint


def describe(value: object) -> object:
    """`value` as JSON data that changes whenever its behaviour may.

    Fields at their defaults are left out, so that a new parameter does not orphan stored runs. A changed
    default therefore needs a new revision.
    """
    if isinstance(value, Configurable | Problem):
        settings = {f.name: getattr(value, f.name) for f in fields(value) if f.compare}
        defaults = {f.name: describe(f.default) for f in fields(value) if isinstance(f.default, _PLAIN)}
        described = {name: describe(setting) for name, setting in sorted(settings.items())}
        chosen = {
            name: setting for name, setting in described.items() if (name, setting) not in defaults.items()
        }
        return [type(value).__name__, value.revision, chosen, *_code_of_users_class(value)]
    if isinstance(value, np.ndarray) and value.dtype.kind in "biuf":
        return [value.shape, hashlib.sha256(value.astype("<f8").tobytes()).hexdigest()]
    if isinstance(value, tuple | list):
        return [describe(item) for item in value]
    if isinstance(value, np.generic):
        return describe(value.item())
    if isinstance(value, float) and value.is_integer():
        return int(value)
    if isinstance(value, _PLAIN):
        return value
    return fingerprint(value)


def _code_of_users_class(value: Configurable | Problem) -> list[str]:
    """A user's class has no revision that we can trust, may share a name with ours, and may hold more than fields."""
    kind = type(value)
    if kind.__module__.startswith("memetica."):
        return []
    described = {field.name for field in fields(value) if field.compare}
    state = {
        name: item
        for name, item in sorted(vars(value).items())
        if name not in described and not isinstance(getattr(kind, name, None), cached_property)
    }
    slots = [getattr(value, name, None) for base in kind.__mro__ for name in vars(base).get("__slots__", ())]
    return [fingerprint((kind, state, slots))]


_PLAIN = (bool, int, float, str, type(None))
