"""Experiments described in TOML. Every mistake is reported by its key, before any run starts."""

import os
import re
import tomllib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from math import inf
from pathlib import Path
from typing import Any

from ... import problems
from ...algorithms import Algorithm, local_search, memetic
from ...algorithms.own_search import is_for_numba
from ...analysis.comparison import POSTHOC_METHODS, check_options
from ...analysis.reading.formats.sheet import decode, read_bytes
from ...analysis.reading.formats.text import naming_the_file
from ...analysis.words import naming_options_as
from ...common.file_names import is_refused_by_windows
from ...common.suggestions import unknown
from ...problems import Problem
from ...problems.continuous.own.constraints import between
from ...problems.continuous.problem import MAX_DIMENSION
from ...problems.steiner import UserProblem, or_library
from ..engine.experiment import DEFAULT_SEED, Experiment
from ..engine.runner import check_time_limit
from ..engine.tuning import Tuning, space_of
from ..engine.user_code import load_function, load_value
from .benchmarking import as_algorithm, names_a_file, usual_runs
from .grids import variants
from .terminals import read_terminals

Settings = dict[str, Any]
Schema = Mapping[str, type | tuple[type, ...]]

_NUMBER = (int, float)
_COMMON: Schema = {
    "name": str,
    "runs": int,
    "budget": int,
    "seed": int,
    "time_limit": _NUMBER,
    "dimension": (int, list),
    "problems": (list, str),
}
_EXPERIMENT: Schema = {
    **_COMMON,
    "algorithms": (dict, list),
    "reference": bool,
    "complexity": bool,
    "compare": dict,
}
_TUNING: Schema = {**_COMMON, "algorithm": (str, dict), "ranges": dict}
_COMPARE: Schema = {
    "alpha": _NUMBER,
    "control": str,
    "zero_below": _NUMBER,
    "posthoc": str,
    "within": str,
    "marks": str,
    "rope": _NUMBER,
}
_PROBLEM: dict[str, Schema] = {
    "function": {
        "function": str,
        "bounds": list,
        "dimension": (int, list),
        "minimum": _NUMBER,
        "maximize": bool,
        "constraints": (list, str, dict),
        "integrality": (list, bool),
        "tolerance": _NUMBER,
        "name": str,
    },
    "terminals": {"terminals": str, "instance": int, "project": bool, "name": str},
    "name": {"name": (str, list), "dimension": (int, list), "instance": (int, list), "noise": bool},
}
_KINDS: dict[type, str] = {
    str: "text",
    int: "a whole number",
    bool: "true or false",
    list: "a list",
    dict: "a table",
}
_OF_A_FUNCTION = "minimum", "maximize", "integrality", "tolerance"
_PARTS = "global_search", "local_search"
_ORDER = "a key of the whole experiment must come before the first [table]"


@dataclass(frozen=True)
class ExperimentFile:
    experiment: Experiment
    time_limit: float | None
    reference: bool
    compare: Mapping[str, Any]
    complexity: bool = False


def read_experiment(path: Path) -> ExperimentFile:
    with naming_the_file(path):
        settings = _read(path, _EXPERIMENT, required=("algorithms", "problems"))
        algorithms = _algorithms(settings["algorithms"], path.parent)
        with _at("compare"):
            compare = _checked(settings.get("compare", {}), _COMPARE)
            for key, known in (("control", list(algorithms)), ("posthoc", POSTHOC_METHODS)):
                if key in compare and compare[key] not in known:
                    raise ValueError(unknown(key, compare[key], known))
            check_options(list(algorithms), **compare)
        common = _common(settings, path)
        runs = settings.get("runs", usual_runs(common["problems"]))
        experiment = Experiment(algorithms=algorithms, runs=runs, **common)
        experiment.check()
        return ExperimentFile(
            experiment,
            settings.get("time_limit"),
            settings.get("reference", True),
            compare,
            settings.get("complexity", False),
        )


def read_tuning(path: Path) -> tuple[Tuning, float | None]:
    """The tuning, and the time limit of a run."""
    with naming_the_file(path):
        settings, space = _read(path, _TUNING, required=("algorithm", "ranges", "problems")), {}
        for name, ends in _dotted(settings["ranges"]):
            with _at(f"ranges.{name}"):
                space[name] = space_of(ends)
        with _at("algorithm, with its ranges"):
            lows = {name: span.extremes[0] for name, span in space.items()}
            algorithm = _algorithm(settings["algorithm"], path.parent, lows)
        runs, common = settings.get("runs", 1000), _common(settings, path)
        tuning = Tuning(algorithms={"tuned": algorithm}, space=space, max_runs=runs, **common)
        tuning.check()
        return tuning, settings.get("time_limit")


def _read(path: Path, schema: Schema, required: tuple[str, ...]) -> Settings:
    text = decode(read_bytes(path))[0]
    try:
        settings = _checked(tomllib.loads(text), schema)
    except tomllib.TOMLDecodeError as error:
        number = re.search(r"at line (\d+)", str(error))
        line = f": {text.split(chr(10))[int(number[1]) - 1].strip()[:100]!r}" if number else ""
        raise ValueError(f"this is not valid TOML. {error}{line}") from None
    for key in required:
        if not settings.get(key):
            raise ValueError(f"the key {key!r} is " + ("empty" if key in settings else f"missing; {_ORDER}"))
    check_time_limit(settings.get("time_limit"))
    return settings


def _common(settings: Settings, path: Path) -> Settings:
    name, chosen = settings.get("name", re.sub(r"^\W|[^\w .+-]", "_", path.stem)), []
    if not re.fullmatch(r"\w[\w .+-]{0,200}", name):
        raise ValueError(
            f"name: {name!r} names the report's folder, so it may hold only letters, digits, spaces and ._+-"
        )
    if os.name == "nt" and is_refused_by_windows(name):
        raise ValueError(f"name: Windows allows no folder called {name!r}")
    for number, entry in enumerate(_as_list(settings["problems"]), start=1):
        with _at(f"problems, entry {number}"):
            table = entry if isinstance(entry, dict) else {"name": entry}
            chosen += _problems(table, settings.get("dimension"), path.parent)
    seed = settings.get("seed", DEFAULT_SEED)
    return {"name": name, "problems": chosen, "budget": settings.get("budget"), "seed": seed}


def _algorithms(listed: Settings | list[Any], folder: Path) -> dict[str, Algorithm]:
    """From a table of labels, or from a list, in which each is labelled by its name."""
    algorithms: dict[str, Algorithm] = {}
    for label, entry in listed.items() if isinstance(listed, dict) else ((_label(e), e) for e in listed):
        with _at(f"algorithms.{label}"):
            if label in algorithms:
                raise ValueError("it is listed twice; label each in a table, [algorithms]")
            if label in _EXPERIMENT and not isinstance(entry, str | dict):
                raise ValueError(_ORDER)
            if isinstance(entry, dict) and isinstance(entry.get("grid"), dict):
                algorithms |= _grid(entry, folder, label)
            else:
                algorithms[label] = _algorithm(entry, folder, {})
    return algorithms


def _grid(entry: Settings, folder: Path, label: str) -> dict[str, Algorithm]:
    fixed = {key: value for key, value in entry.items() if key != "grid"}
    levels = dict(_dotted(entry["grid"]))
    return variants(lambda **varied: _algorithm(fixed, folder, varied), levels, label)


def _label(entry: object) -> str:
    if isinstance(entry, dict) and "global_search" in entry:
        return " + ".join(_label(entry.get(part, "")) for part in _PARTS)
    return str(entry.get("name", entry.get("function", "")) if isinstance(entry, dict) else entry)


def _algorithm(entry: object, folder: Path, tuned: Settings) -> Algorithm:
    if isinstance(entry, dict) and any(part in entry | tuned for part in _PARTS):
        parts = {part: tuned[part] for part in _PARTS if part in tuned}
        return _composition(entry | parts, folder, {k: value for k, value in tuned.items() if k not in parts})
    name, parameters = _name_and_parameters(entry)
    return as_algorithm(name, folder, **parameters | tuned)


def _composition(entry: Settings, folder: Path, tuned: Settings) -> Algorithm:
    for part in _PARTS:
        if part not in entry:
            raise ValueError(f"a memetic algorithm needs both {' and '.join(_PARTS)}; {part} is missing")
    with _at("global_search"):
        explorer = _algorithm(entry["global_search"], folder, {})
    with _at("local_search"):
        name, parameters = _name_and_parameters(entry["local_search"])
        search = load_function(name, folder) if names_a_file(name) else name
        if not is_for_numba(search):  # a Python function may have no defaults for those that are varied
            parameters |= {
                key.partition(".")[2]: v for key, v in tuned.items() if key.startswith("local_search.")
            }
        improver = local_search(search, **parameters)
    rule = {key: value for key, value in entry.items() if key not in _PARTS}
    return memetic(explorer, improver, **rule | tuned)


def _name_and_parameters(entry: object) -> tuple[str, Settings]:
    parameters = dict(entry) if isinstance(entry, dict) else {"name": entry}
    given = [parameters.pop(key) for key in ("name", "function") if key in parameters]
    if len(given) != 1 or not isinstance(given[0], str):
        found = f"; found the keys {', '.join(parameters)}" if parameters and not given else ""
        raise ValueError(
            'give a built-in name or "file.py:function", alone or as { name = "...", parameter = value }'
            + found
        )
    return given[0], parameters


def _dotted(table: Settings, prefix: str = "") -> Iterator[tuple[str, Any]]:
    """TOML reads a.b = 1 as a table in a table."""
    for key, value in table.items():
        if isinstance(value, dict) and key in _PARTS and "choices" not in value:
            yield from _dotted(value, f"{key}.")
        else:
            yield prefix + key, value


def _problems(entry: Settings, dimension: int | list[int] | None, folder: Path) -> list[Problem]:
    _checked(entry, {key: kinds for schema in _PROBLEM.values() for key, kinds in schema.items()})
    if (kind := next((key for key in _PROBLEM if key in entry), None)) is None:
        raise ValueError("give a name, a function or terminals")
    _checked(entry, _PROBLEM[kind])
    dimensions = _as_list(entry.get("dimension", dimension))
    if not dimensions or any(
        d is not None and (type(d) is not int or not 0 < d <= MAX_DIMENSION) for d in dimensions
    ):
        raise ValueError(f"dimension must be one or more whole numbers from 1 to {MAX_DIMENSION:,}")
    if kind == "terminals":
        return [_terminals(entry, folder)]
    if kind == "function":
        return _functions(entry, dimensions, folder)
    names, noise = map(str, _as_list(entry["name"])), entry.get("noise", True)
    instances = _as_list(entry.get("instance", 1))
    return [problem for name in names for problem in _built_in(name, dimensions, instances, noise)]


def _built_in(name: str, dimensions: list[int | None], instances: list[int], noise: bool) -> list[Problem]:
    """One problem, or a whole suite."""
    if name.startswith("orlib/"):
        return [*or_library(name.removeprefix("orlib/"))]
    members = problems.catalogue.members(name)
    return [
        problems.get(member, d, i, noise=noise) for d in dimensions for member in members for i in instances
    ]


def _functions(entry: Settings, dimensions: list[int | None], folder: Path) -> list[Problem]:
    bounds = entry.get("bounds")
    if not bounds or (not isinstance(bounds[0], list) and dimensions == [None]):
        raise ValueError("give bounds = [low, high] with a dimension, or a [low, high] for each axis")
    function = load_function(entry["function"], folder)
    name = entry.get("name", entry["function"].rpartition(":")[2])
    boxes = [bounds] if isinstance(bounds[0], list) else [[bounds] * d for d in dimensions if d]
    if "dimension" in entry and list(map(len, boxes)) != dimensions:
        raise ValueError(f"dimension is {entry['dimension']}, but bounds has {len(bounds)} axes")
    labels = [f"{name}-D{len(box)}" for box in boxes] if len(boxes) > 1 else [name]
    options = {"maximize": False} | {key: entry[key] for key in _OF_A_FUNCTION if key in entry}
    with _at("constraints"):
        options["constraints"] = [
            c for each in _as_list(entry.get("constraints", [])) for c in _constraints(each, folder)
        ]
    return [
        problems.from_function(function, box, label, **options)
        for box, label in zip(boxes, labels, strict=True)
    ]


def _constraints(entry: object, folder: Path) -> list[Any]:
    """A function with its limits; SciPy's dictionary; or the name of SciPy's constraints in a file."""
    if isinstance(entry, str):
        given = load_value(entry, folder)
        if callable(given):
            raise ValueError(
                f'{entry} does not say which sign is feasible; give {{ function = "{entry}", upper = 0 }}'
            )
        return list(given) if isinstance(given, list | tuple) else [given]
    if not isinstance(entry, dict):
        raise ValueError(f'give {{ function = "file.py:g", upper = 0 }}, not {entry!r}')
    if "type" in entry:
        _checked(entry, {"type": str, "fun": str, "args": list})
        return [entry | {"fun": load_function(entry.get("fun", ""), folder)}]
    limits = (*_NUMBER, list)
    _checked(entry, {"function": str, "lower": limits, "upper": limits})
    if "function" not in entry or len(entry) < 2:
        raise ValueError("give a function, and its lower or upper limit, or both")
    return [
        between(load_function(entry["function"], folder), entry.get("lower", -inf), entry.get("upper", inf))
    ]


def _terminals(entry: Settings, folder: Path) -> Problem:
    path, instance = folder / entry["terminals"], entry.get("instance")
    label = entry.get("name", path.stem if instance is None else f"{path.stem}-{instance}")
    with naming_options_as("keys"):
        return UserProblem(label, read_terminals(path, instance, project=entry.get("project", False)))


def _checked(table: Settings, schema: Schema) -> Settings:
    for key, value in table.items():
        if key not in schema:
            is_astray = key in ("runs", "budget", "seed", "time_limit", "problems", "algorithms")
            raise ValueError(
                f"{key}: {_ORDER}" if is_astray and schema is not _TUNING else unknown("key", key, schema)
            )
        kinds = allowed if isinstance(allowed := schema[key], tuple) else (allowed,)
        if type(value) is float and value.is_integer() and float not in kinds:  # budget = 1e5
            table[key] = int(value)
        if type(table[key]) not in kinds:
            wanted = "a number" if float in kinds else " or ".join(_KINDS[kind] for kind in kinds)
            raise ValueError(f"{key} must be {wanted}, not {value!r}")
    return table


def _as_list(value: Any) -> list[Any]:
    return value if isinstance(value, list) else [value]


@contextmanager
def _at(key: str) -> Iterator[None]:
    try:
        yield
    except ValueError as error:
        raise ValueError(f"{key}: {error}") from None
