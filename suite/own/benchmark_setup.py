"""What a report may say of a user's experiment: its suites, budgets, parameters and curves."""

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from importlib.metadata import version
from typing import Any

from ...algorithms.algorithm import SERIES, Algorithm
from ...algorithms.catalogue import entries_of, entry_of, known_name
from ...algorithms.continuous import ContinuousAlgorithm, EpsilonDe
from ...algorithms.entries import Entry
from ...algorithms.parameters import Configurable, parameters_of
from ...analysis.words import listing
from ...common.literature import MEMETICA, Work
from ...problems import ConstrainedProblem, ContinuousProblem, FunctionProblem, Problem
from ...problems.catalogue import SUITE_TITLES, SUITES, suites_of
from ...problems.continuous.suites.constrained import Cec2006, Engineering, PublishedProblem
from ...reports.setup import PROGRAM_KEY, Curve, Setup
from ..engine.curves import BY_RUN
from ..engine.runs import Runs
from .anytime import anytime_of
from .benchmark_notes import settings_of
from .grids import grids_among, short_titles

_ROUNDING = 1e-9


def setup_of(runs: Runs, complexity: Mapping[str, list[list[float]]] | None = None) -> Setup:
    """The store of the runs must still be open, for their curves."""
    experiment = runs.experiment
    suites = {problem.name: suite for problem in experiment.problems for suite in suites_of([problem])}
    works = {SUITE_TITLES[suite]: [SUITES[suite].work] for suite in suites.values()}
    works |= {label: list(_works_of(each)) for label, each in experiment.algorithms.items()}
    entries = {
        label: entry
        for label, each in experiment.algorithms.items()
        if isinstance(entry := entry_of(each), Entry)
    }
    functions = [cell for cell in experiment.cells if isinstance(cell.problem, ContinuousProblem)]
    has_bounds = any(getattr(cell.problem, "bounded", True) for cell in functions)
    return Setup(
        suites={problem: SUITE_TITLES[suite] for problem, suite in suites.items()},
        budgets={cell.problem.name: cell.budget for cell in functions if cell.budget},
        targets={p.name: target for p in experiment.problems if (target := getattr(p, "target", 0)) > 0},
        parameters={label: settings_of(algorithm) for label, algorithm in experiment.algorithms.items()},
        meanings={label: _meanings(algorithm) for label, algorithm in experiment.algorithms.items()},
        cites={name: ",".join(map(_key, cited)) for name, cited in works.items() if cited},
        references={_key(work): work for cited in works.values() for work in cited}
        | {PROGRAM_KEY: replace(MEMETICA, venue=f"Python package, version {version('memetica')}")},
        anytime=anytime_of(runs, with_errors := _with_errors(runs)),
        curves=_curves(runs, set(with_errors)),
        grids=grids_among(experiment.algorithms),
        remarks=dict(_remarks(runs)),
        titles={
            label: entry.printed
            for label, entry in entries.items()
            if known_name(label) == entry.name and label == label.lower()
        }
        | short_titles(experiment.algorithms),
        descriptions={label: _in_brackets(entry) for label, entry in entries.items()},
        outside={
            label: entry.outside
            for label, each in experiment.algorithms.items()
            for entry in entries_of(each)
            if isinstance(entry, Entry) and entry.outside and has_bounds
        },
        shipped={
            label: [int((sources == "reference").sum()), len(sources)]
            for label, sources in runs.frame.groupby("algorithm", sort=False)["source"]
        },
        complexity=dict(complexity or {}),
        program=f"Memetica {version('memetica')}",
        machine=_machine(runs),
        optima=optima_of(experiment.problems),
        goals={p.name: p.goal for p in experiment.problems if isinstance(p, PublishedProblem)},
        offsets={
            p.name: p.definition.bias
            for p in experiment.problems
            if isinstance(p, ConstrainedProblem) and not p.protocol.checkpoints
        },
        by_feasibility_rules=[
            label
            for label, algorithm in experiment.algorithms.items()
            if any(problem.has_constraints for problem in experiment.problems)
            and isinstance(algorithm, ContinuousAlgorithm)
            and not isinstance(algorithm, EpsilonDe)
        ],
    )


def _works_of(algorithm: Algorithm) -> Iterator[Work]:
    for entry in entries_of(algorithm):
        yield entry.work
        yield from entry.further_works if isinstance(entry, Entry) else ()


def _in_brackets(entry: Entry) -> str:
    text, first = entry.description, entry.description.split()[0]
    if first == entry.printed:
        return text.removeprefix(first).strip()
    return text[0].lower() + text[1:] if first[1:].islower() and first.isalpha() else text


def _machine(runs: Runs) -> str:
    places = dict.fromkeys(
        f"on {origin.cpu.rpartition(' (')[0]} under {origin.system.split()[0]}, "
        f"with {listing(origin.versions.partition(', rounding')[0].split(', '))}"
        for origin in runs.provenance
    )
    return f"{'; and '.join(places)}; the master seed was {runs.experiment.seed}" if places else ""


def threshold_of(runs: Runs) -> dict[str, Any]:
    """For `analysis.compare`. CEC 2006's errors end as rounding noise, but the gear train's 1e-12 is real."""
    kinds = {type(problem) for problem in runs.experiment.problems}
    return (
        {"zero_below": 1e-8} if kinds == {Cec2006} else {"zero_below": 0.0} if kinds == {Engineering} else {}
    )


def optima_of(problems: Iterable[Problem]) -> dict[str, list[Any]]:
    return {
        p.name: [p.about, p.best_known.value, p.best_known.status]
        for p in problems
        if isinstance(p, PublishedProblem)
    }


def _meanings(algorithm: Configurable) -> list[list[str]]:
    declared = parameters_of(type(algorithm)).items()
    own = [[name, str(getattr(algorithm, name)), parameter.help] for name, parameter in declared]
    return own + [
        [f"{role}.{name}", *rest] for role, part in algorithm.parts.items() for name, *rest in _meanings(part)
    ]


def _key(work: Work) -> str:
    """Such as auger2005restart."""
    if work == MEMETICA:
        return PROGRAM_KEY
    surname = re.split(", | and ", work.authors)[0].split()[-1]
    word = next(word for word in re.findall("[A-Za-z]+", work.title) if len(word) > 3)
    return f"{surname}{work.year or ''}{word}".lower()


def _with_errors(runs: Runs) -> list[str]:
    """The targets are errors, and say nothing of a function whose values go below 0."""
    least = runs.frame.groupby("problem")["value"].min().dropna()
    return [
        problem.name
        for problem in runs.experiment.problems
        if isinstance(problem, ContinuousProblem)
        and problem.name in least
        and not (isinstance(problem, FunctionProblem) and least[problem.name] < -_ROUNDING)
        and not (isinstance(problem, Engineering) or getattr(problem, "maximized", False))
    ]


def _curves(runs: Runs, with_errors: set[str]) -> dict[str, dict[str, dict[str, Curve]]]:
    succeeded = set(runs.frame.loc[runs.frame["value"].notna(), "problem"].unique())
    curves: dict[str, dict[str, dict[str, Curve]]] = {"median": {}, "ecdf": {}}
    for problem in [problem for problem in runs.experiment.problems if problem.name in succeeded]:
        found = {label: runs.curves(problem.name, label) for label in runs.experiment.algorithms}
        kinds = ["median", "ecdf"] if problem.name in with_errors else ["median"]
        names = dict.fromkeys(name for each in found.values() for name in each)
        for kind in kinds + [name for name in names if name.startswith(SERIES) and name + BY_RUN in names]:
            curves.setdefault(kind, {})[problem.name] = {
                label: each[kind].tolist() for label, each in found.items() if kind in each
            }
    return curves


def _remarks(runs: Runs) -> Iterator[tuple[str, str]]:
    remarks = [] if runs.failures.empty else ["A failed run reaches no value."]
    if "violation" in runs.frame:
        remarks.append("Only feasible points count.")
    if (runs.frame["source"] == "reference").any():
        if others := sorted(set(runs.shipped_rounds) - {runs.rounds}):
            remarks.append(
                f"A curve of shipped runs is of all {' or '.join(map(str, others))} that are shipped, so it can end "
                f"elsewhere than the tables, which are of {runs.rounds}."
            )
        yield "time", "The shipped runs were timed on other machines, so their times are only a rough guide."
    yield "convergence", " ".join(remarks)
    if any(isinstance(problem, FunctionProblem) for problem in runs.experiment.problems):
        remarks.insert(0, "On a function of our own, they are distances above its given minimum, or above 0.")
    yield "ecdf", " ".join(remarks)
