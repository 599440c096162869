"""What a reader of a user's experiment must be told: what was run, and where each run came from."""

import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import fields
from inspect import signature

from ...algorithms import CATALOGUE, Algorithm, Composition, OwnAlgorithm
from ...algorithms.catalogue import entries_of, entry_of
from ...algorithms.continuous import MaLschCma
from ...algorithms.continuous.confinable import ConfinableAlgorithm
from ...algorithms.own_search import NumbaSearch, PythonSearch
from ...algorithms.parameters import Configurable, parameters_of
from ...analysis.words import listing
from ...problems import ContinuousProblem
from ...problems.catalogue import suites_of
from ..engine.experiment import Cell
from ..engine.runs import Runs
from .baselines import Baseline

_LONGEST_VALUE = 80  # characters
_STEP_RULES = {
    "library": "as the authors’ library computes it, which is not as their paper describes it",
    "paper": "as the paper describes it, which is not as the authors’ library computes it",
}


def notes_on(runs: Runs, baselines: Mapping[Cell, Baseline]) -> Iterator[str]:
    """What was run, and where."""
    experiment = runs.experiment
    for label, algorithm in experiment.algorithms.items():
        taken = [baseline for cell, baseline in baselines.items() if cell.label == label]
        about = [f"{entry.description}. {entry.work}" for entry in entries_of(algorithm)]
        yield " ".join(
            [f"{label}: {settings_of(algorithm)}.", *_readings(algorithm, runs), _origin(taken, runs), *about]
        )
    for suite, what in suites_of(experiment.problems).items():
        yield f"{suite}: {what}"
    functions = [cell for cell in experiment.cells if isinstance(cell.problem, ContinuousProblem)]
    if budgets := sorted({cell.budget for cell in functions if cell.budget}):
        yield f"Budget: {listing([f'{budget:,}' for budget in budgets])} evaluations."
    if any(getattr(problem, "target", 0) > 0 for problem in experiment.problems):
        yield "An error that reached its suite’s target counts as 0."
    if runs.provenance:
        yield f"Master seed of the runs made here: {experiment.seed}."
    shipped = [origin for baseline in baselines.values() for origin in baseline.reference.provenance]
    for kind, origins in (("Made here", runs.provenance), ("Reference runs", shipped)):
        for origin in dict.fromkeys(origins):
            yield f"{kind}: {origin.date}, Memetica {origin.commit}; {origin.cpu}; {origin.versions}."


def source_of(runs: Runs) -> str:
    """For the table of results, which is copied into papers without the notes."""
    shipped = list(runs.frame.loc[runs.frame["source"] == "reference", "algorithm"].unique())
    titles = [CATALOGUE[label].printed if label in CATALOGUE else label for label in shipped]
    return f"The runs of {listing(titles, 20)} are those that ship with Memetica." if shipped else ""


def settings_of(algorithm: Configurable) -> str:
    if isinstance(algorithm, OwnAlgorithm | PythonSearch | NumbaSearch):
        kind = "our implementation"
        settings = [f"{name} = {value}" for name, value in _with_defaults(algorithm).items()]
    else:
        kind = entry.title if (entry := entry_of(algorithm)) else type(algorithm).__name__
        settings = [
            _as_printed(algorithm, f.name) for f in fields(algorithm) if f.name not in algorithm.parts
        ]
    if isinstance(algorithm, Composition):
        kind = (
            f"a memetic algorithm of a global search ({settings_of(algorithm.global_search)}) and a local search "
            f"({settings_of(algorithm.local_search)})"
        )
    return f"{kind}, with {', '.join(settings)}" if settings else kind


def _with_defaults(own: OwnAlgorithm | PythonSearch | NumbaSearch) -> dict[str, object]:
    """The signature of a `partial` has its keywords as defaults."""
    settings: dict[str, object] = {}
    with suppress(ValueError, TypeError):  # some callables have no signature
        declared = list(signature(own.function).parameters.values())[
            3 if isinstance(own, OwnAlgorithm) else 4 :
        ]
        settings = {each.name: each.default for each in declared if each.default is not each.empty}
    settings |= getattr(own.function, "keywords", {}) | dict(own.parameters)
    return {name: _briefly(value) for name, value in settings.items()}


def _briefly(value: object) -> str:
    text = getattr(value, "__name__", None) or " ".join(str(value).split())
    return type(value).__name__ if len(text) > _LONGEST_VALUE or " at 0x" in text else str(text)


def _as_printed(algorithm: Configurable, name: str) -> str:
    """With what None or auto stands for, where the parameter's help says so in a few words."""
    value, declared = getattr(algorithm, name), parameters_of(type(algorithm)).get(name)
    meaning = re.search(r"(?:None|Auto) is ([^.]{1,50})\.$", declared.help) if declared else None
    if meaning and value in (None, "auto"):
        value = meaning[1]
    elif isinstance(value, bool):
        value = "yes" if value else "no"
    form = (declared and declared.printed) or name.replace("_", " ") + " = {}"
    return form.format(str(value).removesuffix(".0"))


def _readings(algorithm: Algorithm, runs: Runs) -> Iterator[str]:
    """The settings on which a fair comparison turns, in words."""
    if isinstance(algorithm, MaLschCma):
        yield f"The first step of its local search is {_STEP_RULES[algorithm.step_rule]}."
    if isinstance(algorithm, ConfinableAlgorithm) and not algorithm.confined and unbounded(runs):
        yield f"On {unbounded(runs)} it was not confined to the starting box."


def _origin(taken: list[Baseline], runs: Runs) -> str:
    parts, shipped = [], sum(min(runs.rounds, one.reference.rounds) for one in taken)
    if taken:
        files = listing(list(dict.fromkeys(f"{one.study}/{one.experiment}" for one in taken)))
        parts.append(f"{shipped:,} reference runs, from {files}")
    if own := len(runs.experiment.problems) * runs.rounds - shipped:
        parts.append(f"{own:,} runs made here")
    return "; ".join(parts) + "."


def unbounded(runs: Runs) -> str:
    return listing([p.name for p in runs.experiment.problems if not getattr(p, "bounded", True)])
