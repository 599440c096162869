"""The commands on the papers."""

from dataclasses import asdict
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from ..engine.folders import STORE_NAME
from ..replication.outline import known_names, longest_at_the_ends
from .common import INTERRUPTED, Jobs, Json, Out, Scheduler, command_runner, print_json, tell

if TYPE_CHECKING:
    from ..replication.study import Study

_REPORTING = "memetica.suite.replication.reproduction"

Studies = Annotated[
    list[str] | None,
    typer.Argument(
        metavar="[STUDY]...", help="See `memetica list`; or a folder with a study.py. [default: all]"
    ),
]


def reproduce(
    names: Annotated[
        list[str],
        typer.Argument(
            metavar="STUDY...", help="See `memetica list`; or `all`; or a folder with a study.py."
        ),
    ],
    quick: Annotated[
        bool, typer.Option("--quick", help="A reduced design that fills every table in seconds.")
    ] = False,
    runs: Annotated[
        int | None,
        typer.Option(
            min=1,
            max=10_000,
            metavar="N",
            help="Runs of each algorithm on each problem. [default: the paper's]",
        ),
    ] = None,
    only: Annotated[
        list[str] | None,
        typer.Option(
            metavar="EXPERIMENT",
            help="Only this experiment; may be repeated. `paper` is "
            " the paper's own tables under the main reading.",
        ),
    ] = None,
    seed: Annotated[
        int, typer.Option(min=0, metavar="S", help="The master seed, from which each run's follows.")
    ] = 1,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
    out: Out = Path("out"),
) -> None:
    """Run a paper's experiments, and report them. Stop at any time: the same command resumes."""
    studies, failures = _load(None if names == ["all"] else names), 0
    from ..replication import reproduction
    from ..replication.design import Design

    if only:
        studies = reproduction.having_experiments(studies, only)
    with command_runner(out / STORE_NAME, jobs, scheduler) as runner:
        for study in studies:
            outcome = reproduction.reproduce(study, Design(seed, quick, runs), runner, out, only or ())
            _print_verdicts(outcome.summary, out)
            failures += outcome.failures
            if outcome.interrupted:
                tell("Stopped. The report covers the complete rounds; the same command resumes.")
                raise typer.Exit(INTERRUPTED)
    raise typer.Exit(1 if failures else 0)


def tables(names: Studies = None, out: Out = Path("out")) -> None:
    """Write the reports without running anything, from full local runs or the shipped reference runs."""
    from ...reports.sharing import share_out

    names = known_names(names)
    tell(f"Writing the reports of {', '.join(names)}")
    order = longest_at_the_ends(names)
    jobs = [partial(_write_tables, name, out.resolve()) for name in order]
    summaries = dict(zip(order, share_out(jobs, needs=_REPORTING), strict=True))
    from ..replication.front_page import write_front_page

    write_front_page(out)
    for name in names:
        _print_verdicts(summaries[name], out)


def _write_tables(name: str, out: Path) -> dict[str, Any]:
    from ..replication import reproduction
    from ..replication.study import load_study

    return reproduction.tables(load_study(name), out, front_page=False, show_progress=True)


def audit(names: Studies = None, as_json: Json = False) -> None:
    """Recompute each paper's derived tables from its own printed numbers, and list what does not follow."""
    audits = {study.name: study.audit() for study in _load(names)}
    if as_json:
        print_json([{"study": name, **asdict(check)} for name, checks in audits.items() for check in checks])
        return
    for name, checks in audits.items():
        print(name)
        for check in checks:
            print(f"  {f'{check.matched}/{check.total}':>9}  Table {check.table}: {check.what}")
        for kind in ("certain", "suspected"):
            for finding in (finding for check in checks for finding in getattr(check, kind)):
                print(f"  {kind:>9}  {finding}")


def verify(
    names: Studies = None,
    sample: Annotated[int, typer.Option(min=1, metavar="N", help="Runs to make again, for each study.")] = 24,
    seed: Annotated[
        int | None, typer.Option(min=0, metavar="S", help="Chooses the sample. [default: a new one]")
    ] = None,
    jobs: Jobs = None,
) -> None:
    """Make a sample of the shipped runs again. They are identical, statistically consistent, or different: exit 1."""
    import numpy as np

    from ..replication import verification

    studies, verdicts = _load(names), []
    with command_runner(None, jobs) as runner:
        for study in studies:
            outcome = verification.verify(study, runner, sample, np.random.default_rng(seed))
            print(f"{study.name}: {outcome.verdict} ({outcome.detail}).", *outcome.skipped, sep="\n  ")
            verdicts.append(outcome.verdict)
    raise typer.Exit(1 if {"different", "not checked"} & set(verdicts) else 0)


def reference(names: Studies = None, out: Out = Path("out")) -> None:
    """For maintainers: ship the store's complete experiments as the studies' reference runs, with their resamples."""
    from ..replication import exact_runs, reproduction

    studies = _load(names)
    with command_runner(None, None) as runner:
        for study in studies:
            print(*reproduction.ship_reference_runs(study, out, show_progress=True), sep="\n")
            print(exact_runs.ship(study, runner))


def _load(names: list[str] | None) -> list["Study"]:
    names = known_names(names)  # before the slow imports
    from ..replication.study import load_study

    return [load_study(name) for name in names]


def _print_verdicts(summary: dict[str, Any], out: Path) -> None:
    from ...reports import Verdict

    protocol = "full" if summary["protocol"] == "paper" and not summary["is_paper"] else summary["protocol"]
    print(f"{summary['study']}: {summary['title']} ({protocol} protocol)")
    print(f"  {'':4}{'Verdict':14}{'Own test':16}Claim")
    for claim in (Verdict(**claim) for claim in summary["claims"] + summary["stress_checks"]):
        words = f"{claim.claim} ({claim.reservation})" if claim.reservation else claim.claim
        print(f"  {claim.id:4}{claim.word:14}{claim.own_test:16}{words}")
        for question in claim.hangs_on:
            print(f"  {'':34}It hangs on a reading. {question}")
    for reason in dict.fromkeys(summary["not_run"].values()):
        print(f"  {reason}")
    print(f"  Report: {out / summary['study'] / 'index.html'}")
