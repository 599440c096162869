"""What Memetica offers to programs, and what it has lost since a release."""

import importlib
import inspect
import pkgutil

import typer.main

from memetica import algorithms, problems
from memetica.common.old_names import NEW_NAMES
from memetica.common.sources import PACKAGES
from memetica.suite.cli import app

# The modules that the manual tells a study's author to use.
FOR_AUTHORS = {
    f"memetica.suite.replication.{name}"
    for name in ("study", "readings", "claims", "design", "evidence", "causes", "audit", "agreement")
} | {"memetica.suite.engine.experiment"}


def parameters(callable_):
    try:
        found = inspect.signature(callable_).parameters.values()
    except (TypeError, ValueError):
        return []
    return [[p.name, p.kind.name, p.default is not p.empty] for p in found]


def describe(value):
    entry = {"parameters": parameters(value) if callable(value) else []}
    if inspect.isclass(value):
        ours = [base for base in value.__mro__ if base.__module__.startswith("memetica")]
        names = {name for base in ours for name in [*vars(base), *vars(base).get("__annotations__", {})]}
        entry["members"] = sorted(name for name in names if not name.startswith("_"))
    return entry


def offered(module):
    if module.__name__ in FOR_AUTHORS:
        return [
            name
            for name, value in vars(module).items()
            if not name.startswith("_") and getattr(value, "__module__", "") == module.__name__
        ]
    return getattr(module, "__all__", [])


def commands():
    group = typer.main.get_command(app)
    return {
        name: sorted(flag for p in command.params for flag in (*p.opts, *p.secondary_opts) if flag[0] == "-")
        for name, command in group.commands.items()
    }


def module_names():
    """Every module's path, and every old name that still leads to one."""
    packages = [importlib.import_module(f"memetica.{name}") for name in PACKAGES]
    inside = [
        found.name
        for package in packages
        for found in pkgutil.walk_packages(package.__path__, package.__name__ + ".")
    ]
    names = [*(package.__name__ for package in packages), *inside, *NEW_NAMES]
    return sorted(name for name in names if not name.endswith("__main__"))


def listing():
    public = [name for name in module_names() if ".studies." not in name and ".cli." not in name]
    modules = {
        name: {item: describe(getattr(module, item)) for item in offered(module)}
        for name in public
        for module in [importlib.import_module(name)]
    }
    return {
        "modules": modules,
        "commands": commands(),
        "algorithms": sorted(algorithms.ALGORITHMS),
        "problems": problems.names(),
    }


def changed_call(old, new):
    by_position = [[name for name, kind, _ in call if kind.startswith("POSITIONAL")] for call in (old, new)]
    optional, known = {name: default for name, _, default in new}, {name for name, _, _ in old}
    return (
        by_position[1][: len(by_position[0])] != by_position[0]
        or any(
            name not in optional or default > optional[name]
            for name, kind, default in old
            if "VAR" not in kind
        )
        or any(name not in known and not default and "VAR" not in kind for name, kind, default in new)
    )


def losses(release):
    for name, items in release["modules"].items():
        try:
            module = importlib.import_module(name)
        except ImportError:
            if items or not name.startswith(
                "memetica.analysis.reading."
            ):  # the reader's insides offered nothing
                yield f"{name} cannot be imported"
            continue
        for item, old in items.items():
            if not hasattr(module, item):
                yield f"{name}.{item} is gone"
                continue
            new = describe(getattr(module, item))
            if changed_call(old["parameters"], new["parameters"]):
                yield f"{name}.{item} no longer takes its old calls"
            yield from (
                f"{name}.{item}.{m} is gone"
                for m in old.get("members", [])
                if m not in new.get("members", [])
            )
    now = commands()
    for command, flags in release["commands"].items():
        yield from (
            [f"memetica {command} is gone"]
            if command not in now
            else (f"memetica {command} {flag} is gone" for flag in flags if flag not in now[command])
        )
    yield from (
        f"algorithm {name} is gone" for name in release["algorithms"] if name not in algorithms.ALGORITHMS
    )
    yield from (f"problem {name} is gone" for name in release["problems"] if name not in problems.names())
