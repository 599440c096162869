"""The commands on a user's own experiments."""

import shutil
import sys
from contextlib import redirect_stdout
from pathlib import Path
from typing import Annotated, TextIO

import typer

from ..engine.folders import RESERVED_NAMES, STORE_NAME
from .common import INTERRUPTED, Jobs, Json, Out, Scheduler, command_runner, print_json, tell

_STOPPED = "Stopped. The same command resumes."


def run(
    file: Annotated[Path, typer.Argument(metavar="EXPERIMENT.toml", readable=False)],
    jobs: Jobs = None,
    scheduler: Scheduler = None,
    zero_below: Annotated[
        float | None, typer.Option(metavar="X", help="In the comparison, count values up to X as 0.")
    ] = None,
    as_json: Json = False,
    out: Out = Path("out"),
) -> None:
    """Run your own experiment, and report it in OUT/NAME. Stop at any time: the same command resumes."""
    from ...analysis.comparison import check_options
    from ..own.complexity import complexity
    from ..own.experiment_file import read_experiment
    from ..own.session import Benchmark
    from ..replication.outline import is_kept_for_a_study

    check_options([], zero_below=zero_below)
    with _user_output_aside():
        settings = read_experiment(file)
    options = {**settings.compare, **({} if zero_below is None else {"zero_below": zero_below})}
    name, status, times = settings.experiment.name, 0, None
    if name.casefold() in RESERVED_NAMES or is_kept_for_a_study(out / name):
        raise ValueError(
            f"{file}: {out / name} is kept for other output; give the experiment another `name`."
        )
    session = Benchmark(settings.experiment, settings.reference)
    with command_runner(out / STORE_NAME, jobs, scheduler, settings.time_limit) as runner:
        try:
            session.run(runner)
            times = complexity(settings.experiment.algorithms, runner) if settings.complexity else None
        except KeyboardInterrupt:
            status = INTERRUPTED
            tell(_STOPPED)
        runner.workers.stop()
        if (runs := session.collect(runner.store)) is None:
            raise typer.Exit(status)
        from ..own.benchmark_report import write_benchmark_report  # only now: plotting is slow to import

        notes = session.notes(runs)
        report = write_benchmark_report(
            runs, notes, out / name, options, session.notices(runs, runner.store), times
        )
    failed = len(runs.failures)
    if as_json:
        answer = report.comparison.to_dict() if report.comparison else {}
        print_json(answer | {"failed_runs": failed, "notices": report.notices})
    else:
        print(*filter(None, [report.comparison]), "\n".join(notes), sep="\n\n")
    retry = ["The same command retries only the failed runs."] if failed else []
    tell("\n".join([*report.notices, *retry, f"Report: {out / name / 'index.html'}"]))
    raise typer.Exit(status or int(failed > 0))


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
    from ..engine.tuning import Tuning
    from ..own.benchmarking import race, tuning_warning
    from ..own.experiment_file import read_tuning
    from ..replication.design import Design
    from ..replication.study import load_study, study_names

    if source in study_names():
        tunings = [plan for plan in load_study(source).experiments(Design()) if isinstance(plan, Tuning)]
        if not tunings:
            raise ValueError(f"The study {source} tunes nothing.")
        tuning, time_limit = tunings[0], None
    else:
        with _user_output_aside():
            tuning, time_limit = read_tuning(Path(source))
    with command_runner(out / STORE_NAME, jobs, scheduler, time_limit) as runner:
        try:
            tuned, failures = race(tuning, runner)
        except KeyboardInterrupt:
            tell(_STOPPED)
            raise typer.Exit(INTERRUPTED) from None
    if as_json:
        counts = {"runs": len(tuned.cells), "failed_runs": len(failures)}
        print_json({"best": tuned.elites[0], "elites": tuned.elites, **counts})
    else:
        print(f"The settings that survived {len(tuned.cells):,} runs, the best first:")
        for elite in tuned.elites:
            print("  " + ", ".join(f"{name} = {value}" for name, value in elite.items()))
    if len(failures):
        tell(tuning_warning(tuned, failures))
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
    from ..engine.export import export as write

    folder = to or out / "export"
    count = write(out / STORE_NAME, folder, only or ())
    print(f"{count:,} runs are in {folder}: runs.csv, traces.csv and ioh/.")


def list_(
    kind: Annotated[
        str | None, typer.Argument(metavar="[studies|suites|problems|algorithms|ALGORITHM]")
    ] = None,
    as_json: Json = False,
) -> None:
    """Show the studies, suites, problems and algorithms, or explain the parameters of one algorithm."""
    from ...algorithms import CATALOGUE, LOCAL_SEARCHES
    from ...common.suggestions import unknown
    from . import listing

    width = min(110, max(60, shutil.get_terminal_size((110, 0)).columns))
    if kind is None or kind in listing.KINDS:
        chosen = {name: describe() for name, describe in listing.KINDS.items() if kind in (None, name)}
        data, text = listing.as_json(chosen), listing.as_text(chosen, width)
    elif details := listing.algorithm_named(kind):
        data, text = details, listing.algorithm_as_text(details, width)
    else:
        raise ValueError(unknown("kind or algorithm", kind, [*listing.KINDS, *CATALOGUE, *LOCAL_SEARCHES]))
    if as_json:
        print_json(data)
    else:
        print(text)


def compile_(
    names: Annotated[
        list[str] | None, typer.Argument(metavar="[NAME]...", help="Algorithms and suites. [default: all]")
    ] = None,
    jobs: Jobs = None,
) -> None:
    """Compile now what would be compiled on first use, for a container image or a cluster."""
    from ...common.cache_folder import cache_folder
    from ...common.processes import limited_to
    from ...reports.sharing import share_out
    from ..engine import compiling

    with limited_to(jobs):
        skipped = list(filter(None, share_out(list(compiling.jobs_for(names or [])), compiling.__name__)))
    print(
        *skipped, f"The compiled code is in {cache_folder()}. It serves processors like this one.", sep="\n"
    )
    raise typer.Exit(1 if skipped and names else 0)


def _user_output_aside() -> "redirect_stdout[TextIO]":
    """Whatever a user's file prints as it loads must not mix with the answer."""
    return redirect_stdout(sys.stderr)
