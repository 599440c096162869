"""The commands on a user's own experiments."""

import sys
from contextlib import redirect_stdout
from dataclasses import fields
from pathlib import Path
from typing import Annotated, Any, TextIO

import typer

from ..folders import STORE_NAME
from .common import INTERRUPTED, Jobs, Json, Out, Scheduler, command_runner, print_json, tell


def run(
    file: Annotated[Path, typer.Argument(metavar="EXPERIMENT.toml", readable=False)],
    jobs: Jobs = None,
    scheduler: Scheduler = None,
    as_json: Json = False,
    out: Out = Path("out"),
) -> None:
    """Run your own experiment, and report it in OUT/NAME. Stop at any time: the same command resumes."""
    from ..benchmark_report import write_benchmark_report
    from ..benchmarking import Benchmark
    from ..experiment_file import read_experiment
    from ..study import study_names

    with _user_output_aside():
        settings = read_experiment(file)
    name, status = settings.experiment.name, 0
    if name.casefold() in (*study_names(), "figures", "export"):
        raise ValueError(
            f"{file}: the folder {name} is taken by other reports; give the experiment another `name`."
        )
    session = Benchmark(settings.experiment, settings.reference)
    with command_runner(out / STORE_NAME, jobs, scheduler, settings.time_limit) as runner:
        try:
            session.run(runner)
        except KeyboardInterrupt:
            runner.workers.stop()
            status = INTERRUPTED
            tell("Stopped. The same command resumes.")
        if (runs := session.collect(runner)) is None:
            raise typer.Exit(status)
        report = write_benchmark_report(runs, out / name, settings.compare)
    if as_json:
        print_json(
            (report.comparison.to_dict() if report.comparison else {}) | {"failed_runs": len(runs.failures)}
        )
    else:
        print(*filter(None, [report.comparison]), "\n".join(report.notes), sep="\n\n")
    tell("\n".join([*report.notices, f"Report: {out / name / 'index.html'}"]))
    raise typer.Exit(status or int(len(runs.failures) > 0))


def tune(
    source: Annotated[
        str, typer.Argument(metavar="TUNING.toml|STUDY", help="Your own tuning, or the one in a study.")
    ],
    jobs: Jobs = None,
    scheduler: Scheduler = None,
    as_json: Json = False,
    out: Out = Path("out"),
) -> None:
    """Find good values of an algorithm's parameters by iterated racing. The same command resumes."""
    from ..benchmarking import race
    from ..design import Design
    from ..experiment_file import read_tuning
    from ..study import load_study, study_names
    from ..tuning import Tuning

    if source in study_names():
        tunings = [plan for plan in load_study(source).experiments(Design()) if isinstance(plan, Tuning)]
        if not tunings:
            raise ValueError(f"The study {source} tunes nothing.")
        tuning, time_limit = tunings[0], None
    else:
        with _user_output_aside():
            tuning, time_limit = read_tuning(Path(source))
    with command_runner(out / STORE_NAME, jobs, scheduler, time_limit) as runner:
        tuned, failures = race(tuning, runner)
    if as_json:
        print_json(
            {
                "best": tuned.elites[0],
                "elites": tuned.elites,
                "runs": len(tuned.cells),
                "failed_runs": len(failures),
            }
        )
    else:
        print(f"The settings that survived {len(tuned.cells):,} runs, the best first:")
        print(
            *(
                "  " + ", ".join(f"{name} = {value}" for name, value in elite.items())
                for elite in tuned.elites
            ),
            sep="\n",
        )
    if len(failures):
        tell(f"{len(failures)} runs failed and ranked last, the first so: {failures['failure'].iloc[0]}")
        raise typer.Exit(1)


def export(
    only: Annotated[
        list[str] | None, typer.Argument(metavar="[NAME]...", help="Studies or experiments. [default: all]")
    ] = None,
    out: Annotated[Path, typer.Option(metavar="DIR", help="The folder that holds the store.")] = Path("out"),
    to: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Where to write. [default: OUT/export]")
    ] = None,
) -> None:
    """Write the store's runs as CSV and as IOHprofiler logs."""
    from ..export import export as write

    folder = to or out / "export"
    print(
        f"{write(out / STORE_NAME, folder, only or ()):,} runs are in {folder}: runs.csv, "
        "traces.csv and ioh/."
    )


def list_(
    kind: Annotated[str | None, typer.Argument(metavar="[studies|problems|algorithms]")] = None,
    as_json: Json = False,
) -> None:
    """Show the studies, problems and algorithms, with their parameters."""
    from ... import algorithms, problems
    from ...problems.suggestions import unknown
    from ..design import Design
    from ..study import load_study, study_names

    studies = {name: load_study(name) for name in study_names()}
    catalogue: dict[str, dict[str, dict[str, Any]]] = {
        "studies": {
            name: {"title": study.title, "experiments": [e.name for e in study.experiments(Design())]}
            for name, study in studies.items()
        },
        "problems": problems.catalogue.descriptions(),
        "algorithms": {
            name: {f.name: getattr(a, f.name) for f in fields(a)} for name, a in algorithms.ALGORITHMS.items()
        },
    }
    if kind is not None and kind not in catalogue:
        raise ValueError(unknown("kind", kind, catalogue))
    chosen = {kind: catalogue[kind]} if kind else catalogue
    if as_json:
        print_json(chosen)
        return
    for title, entries in chosen.items():
        print(title.capitalize())
        for name, details in entries.items():
            parts = (
                f"{key} = {' '.join(value) if isinstance(value, list) else value}"
                for key, value in details.items()
            )
            print(f"  {name:20}{', '.join(parts).removeprefix('title = ')}")


def _user_output_aside() -> "redirect_stdout[TextIO]":
    """Whatever a user's file prints as it loads must not mix with the answer."""
    return redirect_stdout(sys.stderr)
