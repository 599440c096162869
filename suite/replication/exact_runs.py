"""A few runs of each study that today's code must repeat to the last bit, on a machine like the one that made them.

The reference runs cannot serve: most were made before some kernel last changed its rounding.
"""

import json
from collections.abc import Container, Iterator
from dataclasses import asdict, dataclass
from pathlib import Path

from ...algorithms import name_of
from ..engine.provenance import Provenance, this_machine
from ..engine.runner import Runner
from ..engine.tasks import Task
from .study import Study, prepare_all

FILE = "reference/exact.json"
FORMAT = 1

Endings = dict[str, list[float | None]]  # the key of a cell to the value and the evaluations of its first run


@dataclass(frozen=True)
class Check:
    differs: bool
    detail: str


def check(study: Study, runner: Runner, without: Container[str] = ()) -> Check:
    """`without` names the experiments whose data is not at hand."""
    if not (study.folder / FILE).exists():
        return Check(False, "no exact runs are shipped")
    origin, expected = read(study)
    if unlike := _unlike(origin):
        return Check(False, f"equal bits cannot be demanded, since the exact runs were made with {unlike}")
    tasks = [task for task in tasks_of(study, without) if task.cell.key in expected]
    endings = _endings(tasks, runner, study.name)
    for cell, _ in tasks:
        if endings[cell.key] != expected[cell.key]:
            (value, evaluations), (then, _) = endings[cell.key], expected[cell.key]
            return Check(
                True,
                f"run 1 of {cell.label} on {cell.problem.name} gave {value!r} in {evaluations} evaluations, not "
                f"{then!r}, with the same processor and libraries",
            )
    return Check(False, f"all {len(tasks)} exact runs are the same to the last bit")


def ship(study: Study, runner: Runner) -> Path:
    """Make them anew. A change that neither a revision nor `ROUNDING` announces is refused."""
    if lacking := prepare_all(list(study.protocol.values())):
        raise ValueError(next(iter(lacking.values())))
    if (found := check(study, runner)).differs:
        raise ValueError(f"In {study.name}, {found.detail}. Raise its `revision`, or `ROUNDING`.")
    runs = _endings(list(tasks_of(study)), runner, study.name)
    document = {"format": FORMAT, "provenance": asdict(this_machine()), "runs": runs}
    (path := study.folder / FILE).write_text(json.dumps(document) + "\n", encoding="utf-8")
    return path


def read(study: Study) -> tuple[Provenance, Endings]:
    document = json.loads((study.folder / FILE).read_bytes())
    return Provenance(**document["provenance"]), document["runs"]


def tasks_of(study: Study, without: Container[str] = ()) -> Iterator[Task]:
    """For each algorithm and kind of problem, the quickest cell with no ties among its runs: a change shows there."""
    best: dict[object, tuple[tuple[bool, float], str, Task]] = {}
    for name, plan in study.protocol.items():
        if plan.adaptive_runs or not (reference := study.reference(name)):
            continue
        for cell in filter(reference.__contains__, plan.cells):
            runs = reference.measures(cell)
            has_ties = len(set(zip(runs["value"], runs["evaluations"], strict=True))) < len(runs["value"])
            cost = has_ties, runs["seconds"][0]
            kind = name_of(cell.algorithm) or cell.label, type(cell.problem)
            if kind not in best or cost < best[kind][0]:
                best[kind] = cost, name, Task(cell, 1)
    return (task for _, name, task in best.values() if name not in without)


def _endings(tasks: list[Task], runner: Runner, study: str) -> Endings:
    runner.perform(tasks, f"exact runs of {study}")
    runs = {cell.key: runner.store.runs(cell.key, 1)[-1] for cell, _ in tasks}
    return {key: [run.value, run.evaluations] for key, run in runs.items()}


def _unlike(origin: Provenance) -> str:
    """What that machine had, and this one has not."""
    here = this_machine()
    then, now = ([each.cpu, each.system, *each.versions.split(", ")] for each in (origin, here))
    return "" if here.gives_same_bits_as(origin) else ", ".join(fact for fact in then if fact not in now)
