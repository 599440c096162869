"""Experiments described in TOML. Every mistake is reported by its key, before any run starts."""

import re
import tomllib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from .. import problems
from ..algorithms import Algorithm
from ..analysis.comparison import check_options
from ..analysis.reading.results import naming_the_file
from ..analysis.reading.sheet import decode, read_bytes
from ..problems import Problem
from ..problems.steiner import UserProblem, or_library
from ..problems.suggestions import unknown
from .benchmarking import as_algorithm
from .experiment import DEFAULT_SEED, Experiment
from .terminals import read_terminals
from .tuning import Range, Tuning
from .user_code import load_function

_NUMBER = (int, float)
_COMMON = {
    "name": str,
    "runs": int,
    "budget": int,
    "seed": int,
    "time_limit": _NUMBER,
    "dimension": (int, list),
    "problems": list,
}
_EXPERIMENT = {**_COMMON, "algorithms": (dict, list), "reference": bool, "compare": dict}
_TUNING = {**_COMMON, "algorithm": (str, dict), "ranges": dict}
_COMPARE = {"alpha": _NUMBER, "control": str, "zero_below": _NUMBER, "posthoc": str}
_PROBLEM = {
    "name": {"name": (str, list), "dimension": (int, list), "noise": bool},
    "function": {"function": str, "bounds": list, "dimension": int, "minimum": _NUMBER, "name": str},
    "terminals": {"terminals": str, "instance": int, "name": str},
}
_KINDS = {
    str: "text",
    int: "a whole number",
    float: "a number",
    bool: "true or false",
    list: "a list",
    dict: "a table",
}


@dataclass(frozen=True)
class ExperimentFile:
    experiment: Experiment
    time_limit: float | None
    reference: bool
    compare: Mapping[str, Any]


def read_experiment(path: Path) -> ExperimentFile:
    with naming_the_file(path):
        settings = _read(path, _EXPERIMENT, required=("algorithms", "problems"))
        listed, algorithms = settings["algorithms"], {}
        for label, entry in (
            listed.items() if isinstance(listed, dict) else zip(map(str, listed), listed, strict=True)
        ):
            with _at(f"algorithms.{label}"):
                algorithms[label] = _algorithm(entry, path.parent)
        with _at("compare"):
            compare = _checked(settings.get("compare", {}), _COMPARE)
            check_options(list(algorithms), **compare)
        experiment = Experiment(
            algorithms=algorithms, runs=settings.get("runs", 25), **_common(settings, path)
        )
        return ExperimentFile(
            experiment, settings.get("time_limit"), settings.get("reference", True), compare
        )


def read_tuning(path: Path) -> tuple[Tuning, float | None]:
    """The tuning, and the time limit of a run."""
    with naming_the_file(path):
        settings, space = _read(path, _TUNING, required=("algorithm", "ranges", "problems")), {}
        with _at("algorithm"):
            algorithm = _algorithm(settings["algorithm"], path.parent)
        for name, ends in settings["ranges"].items():
            with _at(f"ranges.{name}"):
                if not isinstance(ends, list) or len(ends) != 2:
                    raise ValueError(f"a range is [low, high], not {ends!r}")
                space[name] = Range(*ends)
                algorithm.with_parameters(**{name: ends[0]})
        tuning = Tuning(
            algorithms={"tuned": algorithm},
            space=space,
            max_runs=settings.get("runs", 1000),
            **_common(settings, path),
        )
        return tuning, settings.get("time_limit")


def _read(path: Path, schema: Mapping[str, Any], required: tuple[str, ...]) -> dict[str, Any]:
    settings = _checked(tomllib.loads(decode(read_bytes(path))[0]), schema)
    for key in required:
        if key not in settings:
            raise ValueError(f"the key {key!r} is missing; a plain key must come before the first [table]")
    return settings


def _common(settings: Mapping[str, Any], path: Path) -> dict[str, Any]:
    name, chosen = settings.get("name", path.stem), []
    if not re.fullmatch(r"\w[\w .+-]*", name):
        raise ValueError(
            f"name: {name!r} names the report's folder, so it may hold only letters, digits, spaces and ._+-"
        )
    for number, entry in enumerate(settings["problems"], start=1):
        with _at(f"problems, entry {number}"):
            chosen += _problems(
                entry if isinstance(entry, dict) else {"name": entry}, settings.get("dimension"), path.parent
            )
    return {
        "name": name,
        "problems": chosen,
        "budget": settings.get("budget"),
        "seed": settings.get("seed", DEFAULT_SEED),
    }


def _algorithm(entry: object, folder: Path) -> Algorithm:
    parameters = dict(entry) if isinstance(entry, dict) else {"name": entry}
    given = [parameters.pop(key) for key in ("name", "function") if key in parameters]
    if len(given) != 1 or not isinstance(given[0], str):
        raise ValueError(
            'give a built-in name or "file.py:function", alone or as { name = "...", parameter = value }'
        )
    return as_algorithm(given[0], folder, **parameters)


def _problems(entry: dict[str, Any], dimension: int | list[int] | None, folder: Path) -> list[Problem]:
    kind = next((key for key in ("function", "terminals", "name") if key in entry), None)
    _checked(
        entry,
        {key: kinds for schema in _PROBLEM.values() for key, kinds in schema.items()} | _PROBLEM["name"],
    )
    if kind is None:
        raise ValueError("give a name, a function or terminals")
    _checked(entry, _PROBLEM[kind])
    dimension = entry.get("dimension", dimension)
    if kind == "terminals":
        label = entry.get(
            "name",
            "-".join(map(str, [Path(entry[kind]).stem, *[entry.get("instance")] * ("instance" in entry)])),
        )
        return [UserProblem(label, read_terminals(folder / entry[kind], entry.get("instance")))]
    if kind == "function":
        bounds = entry.get("bounds")
        if (
            bounds and not isinstance(bounds[0], list) and isinstance(dimension, int)
        ):  # one pair for every axis
            bounds = [bounds] * dimension
        return [
            problems.from_function(
                load_function(entry[kind], folder),
                bounds,
                entry.get("name"),
                minimum=entry.get("minimum", 0.0),
            )
        ]
    chosen: list[Problem] = []
    for name in map(str, _as_list(entry["name"])):
        if name.startswith("orlib/"):
            chosen += or_library(name.removeprefix("orlib/"))
            continue
        members = [known for known in problems.names() if known.startswith(f"{name}/")] or [name]
        chosen += [
            problems.get(member, d, noise=entry.get("noise", True))
            for d in _as_list(dimension)
            for member in members
        ]
    return chosen


def _checked(table: dict[str, Any], schema: Mapping[str, Any]) -> dict[str, Any]:
    for key, value in table.items():
        if key not in schema:
            raise ValueError(unknown("key", key, schema))
        kinds = schema[key] if isinstance(schema[key], tuple) else (schema[key],)
        if type(value) is float and value.is_integer() and float not in kinds:  # budget = 1e5
            table[key] = int(value)
        if type(table[key]) not in kinds:
            raise ValueError(f"{key} must be {' or '.join(_KINDS[kind] for kind in kinds)}, not {value!r}")
    return table


def _as_list(value: Any) -> list[Any]:
    return value if isinstance(value, list) else [value]


@contextmanager
def _at(key: str) -> Iterator[None]:
    try:
        yield
    except ValueError as error:
        raise ValueError(f"{key}: {error}") from None
