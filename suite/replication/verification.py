"""Do the shipped reference runs come from this code?"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..engine.provenance import this_machine
from ..engine.runner import Runner
from ..engine.tasks import Task
from . import exact_runs
from .design import Design
from .study import Study, prepare_all

_FALSE_ALARMS = 0.001  # the chance of `different` for a sound installation on another machine
_SIMULATIONS = 100_000
_ROUNDING = 1e-9


@dataclass(frozen=True)
class Verification:
    verdict: str  # "identical", "statistically consistent", "different" or "not checked"
    detail: str
    skipped: Sequence[str]


def verify(study: Study, runner: Runner, sample: int, rng: np.random.Generator) -> Verification:
    """Make the exact runs again, and then a sample of the reference runs, spread evenly over the experiments."""
    plans, pools = study.experiments(Design()), []
    without_data = prepare_all(plans)
    skipped = list(dict.fromkeys(without_data.values()))
    for plan in plans:
        if (reference := study.reference(plan.name)) is None:
            skipped.append(f"{plan.name} has no reference runs.")
            continue
        if (shipped_runs := reference.runs(plan)) is None:
            return Verification(
                "different", f"the reference runs of {plan.name} are of another revision or protocol", skipped
            )
        if plan.name in without_data:
            continue
        plan = shipped_runs.experiment
        picks = rng.permutation(len(plan.cells) * plan.runs)[:sample]
        pools.append([(Task(plan.cells[i // plan.runs], int(i % plan.runs) + 1), reference) for i in picks])
    dealt = [pool[turn] for turn in range(sample) for pool in pools if turn < len(pool)]
    chosen = list({(task.cell.key, task.run): (task, reference) for task, reference in dealt}.values())[
        :sample
    ]
    if not chosen:
        return Verification("not checked", "no experiment could be run again", skipped)

    exact = exact_runs.check(study, runner, without=without_data)
    if exact.differs:
        return Verification("different", exact.detail, skipped)
    runner.perform([task for task, _ in chosen], f"verify {study.name}")
    identical, standings = 0, []
    for (cell, run), reference in chosen:
        again, shipped = runner.store.runs(cell.key, run)[-1], reference.measures(cell)
        if again.failure or again.value is None:
            return Verification(
                "different", f"{cell.label} failed on {cell.problem.name}: {again.failure}", skipped
            )
        if (again.value, again.evaluations) == (shipped["value"][run - 1], shipped["evaluations"][run - 1]):
            identical += 1
        elif all(this_machine().gives_same_bits_as(origin) for origin in reference.provenance):
            values = f"{again.value!r} in {again.evaluations} evaluations, not {shipped['value'][run - 1]!r}"
            detail = (
                f"run {run} of {cell.label} on {cell.problem.name} gave {values}, with the "
                "same processor and libraries"
            )
            return Verification("different", detail, skipped)
        for measure in ("value", "evaluations"):
            standings.append(np.r_[getattr(again, measure), np.delete(shipped[measure], run - 1)])
    detail = f"{identical} of {len(chosen)} sampled runs are the same to the last bit"
    if identical == len(chosen):
        return Verification("identical", f"{detail}; {exact.detail}", skipped)
    pvalue = min(1.0, 2 * min(consistency(standings[0::2]), consistency(standings[1::2])))
    return Verification(
        "different" if pvalue < _FALSE_ALARMS else "statistically consistent",
        f"{detail}; p = {pvalue:.2g}; {exact.detail}",
        skipped,
    )


def consistency(cells: Sequence[np.ndarray]) -> float:
    """The p-value that the first value of each cell was drawn like the others.

    It is a permutation test on ranks, for a shift to one side and for a spread to both.
    """
    rng, observed, simulated = np.random.default_rng(0), np.zeros(2), np.zeros((_SIMULATIONS, 2))
    for values in cells:
        gaps = values[:, np.newaxis] - values
        standing = (np.sign(gaps) * (np.abs(gaps) > _ROUNDING * np.abs(values).max())).mean(axis=1)
        scores = np.column_stack([standing, np.abs(standing)])
        observed += scores[0]
        simulated += scores[rng.integers(len(values), size=_SIMULATIONS)]
    as_extreme = (np.abs(simulated) >= np.abs(observed) - 1e-12).sum(axis=0)
    return min(1.0, 2 * (int(as_extreme.min()) + 1) / (_SIMULATIONS + 1))
