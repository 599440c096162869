"""`memetica compare`."""

import shlex
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Annotated

import typer

from .common import Decimal, Delimiter, Encoding, Json, Sheet, print_json, tell


def compare(
    files: Annotated[
        list[Path],
        typer.Argument(
            metavar="FILE...",
            help="CSV, text, JSON, Markdown, LaTeX, Excel or MATLAB files, IOHprofiler logs, or folders.",
            readable=False,
        ),
    ],
    maximize: Annotated[bool, typer.Option("--maximize", "--maximise", help="Higher is better.")] = False,
    alpha: Annotated[float, typer.Option(metavar="A", help="The level of significance.")] = 0.05,
    control: Annotated[
        str | None, typer.Option(metavar="NAME", help="The control algorithm. [default: the best]")
    ] = None,
    zero_below: Annotated[
        float | None, typer.Option(metavar="X", help="Count results no larger in size than X as 0.")
    ] = None,
    posthoc: Annotated[
        str,
        typer.Option(
            metavar="TEST", help="For all pairs: shaffer, holm, nemenyi, bergmann-hommel or wilcoxon-holm."
        ),
    ] = "shaffer",
    within: Annotated[
        str,
        typer.Option(
            metavar="TEST", help="Within a problem: kruskal (with Conover's test) or anova (with REGWQ)."
        ),
    ] = "kruskal",
    marks: Annotated[
        str,
        typer.Option(metavar="RULE", help="The p-value behind the marks + = -: plain, or holm (adjusted)."),
    ] = "plain",
    rope: Annotated[
        float | None,
        typer.Option(metavar="R", help="Add the Bayesian signed-rank test; means within R are equivalent."),
    ] = None,
    suite: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="For the report's methods: the suite, such as 'CEC 2017'."),
    ] = None,
    budget: Annotated[
        str | None,
        typer.Option(
            metavar="N", help="For the report's methods: evaluations in a run, such as 200000 or 10000D."
        ),
    ] = None,
    missing: Annotated[
        str,
        typer.Option(
            metavar="RULE",
            help="For a missing result: refuse, drop (its problem), skip (that run) or worst (rank it last).",
        ),
    ] = "refuse",
    as_json: Json = False,
    out: Annotated[Path | None, typer.Option(metavar="DIR", help="Write a report here.")] = None,
    digits: Annotated[
        int | None, typer.Option(metavar="N", help="Significant digits in that report's tables of results.")
    ] = None,
    show: Annotated[
        bool, typer.Option("--show", help="List the coordinates and their roles, and stop.")
    ] = False,
    roles: Annotated[
        list[str] | None,
        typer.Option(
            "--as",
            metavar="COORDINATE=ROLE",
            help="algorithm, problem, dimension, run, budget, statistic, measure, ignore or result; may be repeated.",
        ),
    ] = None,
    header_rows: Annotated[
        int | None, typer.Option(metavar="N", help="The rows of the header; may be 0.")
    ] = None,
    layout: Annotated[
        str | None,
        typer.Option(
            metavar="KIND",
            help="What the columns are: wide (algorithms), transposed (problems), runs or long. For a matrix of "
            "runs and checkpoints: checkpoints-down or checkpoints-across.",
        ),
    ] = None,
    problem_column: Annotated[
        list[str] | None,
        typer.Option(metavar="COLUMN", help="Names the problem; may be repeated, or be `none`."),
    ] = None,
    algorithm_column: Annotated[
        str | None, typer.Option(metavar="COLUMN", help="Names the algorithm.")
    ] = None,
    value_column: Annotated[
        str | None, typer.Option(metavar="COLUMN", help="Holds the result, in a long table.")
    ] = None,
    ignore_column: Annotated[
        list[str] | None, typer.Option(metavar="COLUMN", help="Leave it out; may be repeated.")
    ] = None,
    where: Annotated[
        list[str] | None,
        typer.Option(
            metavar="COORDINATE=VALUE", help="Keep only such results, or with != all others; may be repeated."
        ),
    ] = None,
    sheet: Sheet = None,
    delimiter: Delimiter = None,
    decimal: Decimal = None,
    encoding: Encoding = None,
) -> None:
    """Say which algorithm in your results is best, and which cannot be told from it."""
    from ... import analysis
    from ...analysis.reading.offers import WITH_GAPS, RefusalError, flags_of

    wanted: dict[str, list[str]] = {}
    for name, value in _pairs("--where", "COLUMN=VALUE", where):
        wanted.setdefault(name, []).append(value)
    try:
        results = analysis.read_results(
            files,
            layout=layout,
            problem_column=problem_column or (),
            algorithm_column=algorithm_column,
            value_column=value_column,
            ignore_column=ignore_column or (),
            where=wanted,
            sheet=sheet,
            delimiter=delimiter,
            decimal=decimal,
            encoding=encoding,
            roles=dict(_pairs("--as", "COORDINATE=ROLE", roles)),
            header_rows=header_rows,
            show=show,
        )
    except RefusalError as refusal:  # with all that the user typed
        for_gaps = {"missing": "drop"} if missing == "refuse" else {}
        raise RefusalError(
            refusal.cause,
            [(more | for_gaps if WITH_GAPS in found else more, found) for more, found in refusal.offers],
            lambda more: shlex.join(["memetica", *sys.argv[1:], *flags_of(more)]),
        ) from None
    if show:
        print(*results.notes, sep="\n")
        return
    try:
        comparison = analysis.compare(
            results.runs,
            lower_is_better=False if maximize else None,
            alpha=alpha,
            control=control,
            zero_below=zero_below,
            missing=missing,
            posthoc=posthoc,
            within=within,
            marks=marks,
            rope=rope,
        )
    except ValueError as error:
        raise ValueError(
            " ".join([str(error), results.notes[0], "See --show, if that is not as you meant."])
        ) from None
    if out is not None:
        from ... import reports

        setup = reports.Setup.as_told(comparison.problems, suite, budget)
        if any(name.startswith(("cec2006/", "engineering/")) for name in comparison.problems):
            from ... import problems
            from ..own.benchmark_setup import optima_of

            setup.optima.update(
                optima_of(map(problems.get, set(comparison.problems) & set(problems.names())))
            )
        reports.write_comparison(comparison, out, results.notes, setup=setup, digits=digits)
        tell(f"Report: {out / 'index.html'}")
    if as_json:
        tell(results.notes[0])
        print_json(comparison.to_dict())
    else:
        print(results.notes[0], "", comparison, sep="\n")


def _pairs(flag: str, form: str, given: list[str] | None) -> Iterator[tuple[str, str]]:
    for text in given or ():
        name, equals, value = text.rpartition("=") if flag == "--as" else text.partition("=")
        if not equals:
            raise ValueError(f"{flag} takes {form}, not {text!r}.")
        yield name, value
