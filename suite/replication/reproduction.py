"""Running a study, reporting it, and shipping its runs."""

import itertools
import json
import sys
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pandas as pd

from ...analysis.words import listing
from ...common.suggestions import unknown
from ..engine.experiment import Experiment, Selection
from ..engine.folders import STORE_NAME
from ..engine.reference import SUFFIX, ReferenceRuns, ShippedCell, shipped_cells, write_reference
from ..engine.runner import Runner
from ..engine.runs import Runs, local_runs
from ..engine.store import Store
from .assessment import Assessment
from .design import Design
from .evidence import Evidence
from .front_page import write_front_page
from .outline import OUTLINE
from .readings import Rereading, matches
from .resampling import resamples_of
from .study import Study, prepare_all
from .study_report import write_study_report

PAPER = "paper"  # for --only: the experiments behind the paper's own tables, under the main reading
_STILL_RUNNING = "The other readings and checks are still running."


@dataclass(frozen=True)
class Reproduction:
    summary: dict[str, Any]
    failures: int = 0
    interrupted: bool = False


def having_experiments(studies: Sequence[Study], names: Sequence[str]) -> list[Study]:
    """The studies that have one of these experiments. A name that none has is refused."""
    known = [PAPER, *itertools.chain(*(study.protocol for study in studies))]
    for name in names:
        if name not in known:
            raise ValueError(unknown("experiment", name, known))
    return [study for study in studies if asked_for(study, names)]


def asked_for(study: Study, only: Sequence[str]) -> set[str]:
    """The experiments that `only` names. An alternative reading brings the one whose cells it changes."""
    asked = set()
    for name, plan in study.protocol.items():
        if isinstance(plan, Rereading):
            asked |= {name, plan.of} if name in only else set()
        elif name in only or (PAPER in only and not matches(name, study.beyond_the_paper)):
            asked.add(name)
    return asked


def reproduce(
    study: Study, design: Design, runner: Runner, out: Path, only: Sequence[str] = ()
) -> Reproduction:
    """Make the study's runs, or resume them, and report them. After Ctrl-C, report the complete rounds.

    The paper's own experiments come first, and get a report as soon as they end.
    """
    plans, asked = study.experiments(design), asked_for(study, only)
    unasked = [plan.name for plan in plans if only and plan.name not in asked]
    missing = dict.fromkeys(unasked, f"The other experiments were not asked for (--only {', '.join(only)}).")
    missing |= prepare_all([plan for plan in plans if plan.name not in missing])
    plans = [plan for plan in plans if plan.name not in missing]
    for plan in plans:
        runner.store.register(study.name, plan)
    first, interrupted = _first_stage(study, plans), False
    try:
        if not design.quick and first and runner.lacks([plan for plan in plans if plan not in first]):
            runner.complete(first, study.name)
            waiting = {plan.name: _STILL_RUNNING for plan in plans if plan not in first}
            _report_so_far(study, first, missing | waiting, runner, out, design, resample=False)
            if runner.show_progress:
                print(
                    f"The paper's own tables are in {out / study.name / 'index.html'}. {_STILL_RUNNING}",
                    file=sys.stderr,
                )
        runner.complete(plans, study.name)
    except KeyboardInterrupt:
        interrupted = True
        runner.workers.stop()
    resample = not (design.quick or interrupted)
    return Reproduction(*_report_so_far(study, plans, missing, runner, out, design, resample), interrupted)


def _first_stage(study: Study, plans: Sequence[Experiment]) -> list[Experiment]:
    """The paper's own experiments; and those that build on their searches, which would else be made twice."""
    own = asked_for(study, [PAPER])
    keys = {cell.key for plan in plans if plan.name in own for cell in plan.cells}
    return [plan for plan in plans if plan.name in own or any(cell.builds_on in keys for cell in plan.cells)]


def _report_so_far(
    study: Study,
    plans: Sequence[Experiment],
    missing: Mapping[str, str],
    runner: Runner,
    out: Path,
    design: Design,
    resample: bool,
) -> tuple[dict[str, Any], int]:
    """Returns the summary, and the number of runs that failed."""
    available, failures, missing = {}, 0, dict(missing)
    for plan in plans:
        if (runs := local_runs(runner.store, plan)) is None:
            missing[plan.name] = (
                "The study was stopped before the first round of some experiments. The same command resumes it."
            )
        elif len(runs.failures):
            failures += len(runs.failures)
            missing[plan.name] = (
                f"{len(runs.failures)} runs of {plan.name} failed, the first so: "
                f"{runs.failures['failure'].iloc[0]}"
            )
        else:
            available[plan.name] = runs
    evidence = Evidence(study, available, missing)
    summary = _report(study, evidence, out, design.quick, resample, runner.show_progress)
    write_front_page(out)
    return summary, failures


def tables(
    study: Study, out: Path, *, front_page: bool = True, show_progress: bool = False
) -> dict[str, Any]:
    """Report the study without running it: from local runs at the paper's protocol, or else reference runs."""
    # The tables are small and many, and for such Arrow's text columns take half as long again as Python's.
    with _store_in(out) as store, pd.option_context("mode.string_storage", "python"):
        local: dict[str, Runs] = {}
        for seed in reversed(store.seeds(study.name)):
            local |= _complete_runs(store, study.experiments(Design(seed=seed)))
        summary = _report(study, shipped_evidence(study, local), out, False, True, show_progress)
    if front_page:
        write_front_page(out)
    return summary


def shipped_evidence(study: Study, local: dict[str, Runs] | None = None) -> Evidence:
    """The reference runs, but for the experiments in `local`."""
    available: dict[str, Runs] = {}
    for name, plan in study.protocol.items():
        runs = (local or {}).get(name)
        main = available.get(plan.of) if isinstance(plan, Rereading) else None
        if runs and main and runs.experiment.seed != main.experiment.seed:
            runs = None  # they are an alternative to other runs than those shown
        if runs := runs or reference_runs(study, plan):
            available[name] = runs
    lacking = [name for name in study.protocol if name not in available]
    reason = f"No reference runs are shipped for {listing(lacking, 20)}. To make them: memetica reproduce {study.name}"
    return Evidence(study, available, dict.fromkeys(lacking, reason))


def reference_runs(study: Study, plan: Experiment) -> Runs | None:
    reference = study.reference(plan.name)
    return reference.runs(plan) if reference else None


def ship_reference_runs(study: Study, out: Path, show_progress: bool = False) -> list[Path]:
    """Write each experiment whose cells are all complete, in the store or in the files shipped so far.

    So a new reading needs runs only for the cells that it touches. The resamples of all runs are shipped too.
    """
    folder, written = study.folder / "reference", []
    cells: dict[str, ShippedCell] = {}
    for path in sorted(folder.glob(f"*{SUFFIX}")):
        cells |= ReferenceRuns(path).cells()
    with _store_in(out) as store:
        for plan in study.protocol.values():
            try:
                whole = plan.resolve(store.first_values)
            except LookupError:
                continue
            made = [cell for cell in whole.cells if len(store.finished(cell.key, whole.runs)) == whole.runs]
            if made and (runs := local_runs(store, Selection.of(whole, made))):
                cells |= shipped_cells(runs, study.ships_curves)
            is_complete = all(
                cell.key in cells and cells[cell.key].rounds == whole.runs for cell in whole.cells
            )
            if is_complete and (made or not reference_runs(study, plan)):
                written.append(write_reference(whole, cells, folder))
    if not (evidence := shipped_evidence(study)).available:
        raise ValueError(
            f"{out / STORE_NAME} holds no complete experiment of {study.name}. "
            f"Run `memetica reproduce {study.name}` first."
        )
    for name, make in {Path(OUTLINE).name: lambda: study.outline, **study.exhibits_to_ship}.items():
        written.append(folder / name)
        written[-1].write_text(json.dumps(make()) + "\n", encoding="utf-8")
    return [*written, resamples_of(study, evidence, [folder, out / study.name], show_progress).write(folder)]


def _store_in(out: Path) -> Store:
    """For reading. Where there is none, an empty one stands in, and no file is made."""
    path = out / STORE_NAME
    return Store(path if path.exists() else None)


def _complete_runs(store: Store, plans: Sequence[Experiment]) -> dict[str, Runs]:
    found = {plan.name: (plan, local_runs(store, plan)) for plan in plans}
    return {
        name: runs
        for name, (plan, runs) in found.items()
        if runs and runs.rounds == plan.runs and runs.failures.empty
    }


def _report(
    study: Study, evidence: Evidence, out: Path, quick: bool, resample: bool, show_progress: bool
) -> dict[str, Any]:
    kept_in = study.folder / "reference", out / study.name
    resamples = resamples_of(study, evidence, kept_in, show_progress) if resample else None
    return write_study_report(Assessment(study, evidence, quick, resamples), out)
