"""`memetica compare`."""

from pathlib import Path
from typing import Annotated

import typer

from .common import Decimal, Delimiter, Encoding, Json, Sheet, print_json, tell


def compare(
    files: Annotated[
        list[Path],
        typer.Argument(
            metavar="FILE...",
            help="CSV, text, LaTeX, Excel or MATLAB files, IOHprofiler logs, or folders.",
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
        list[str] | None, typer.Option(metavar="COLUMN=VALUE", help="Keep only such rows; may be repeated.")
    ] = None,
    sheet: Sheet = None,
    delimiter: Delimiter = None,
    decimal: Decimal = None,
    encoding: Encoding = None,
) -> None:
    """Say which algorithm in your results is best, and which cannot be told from it."""
    from ... import analysis

    for condition in where or ():
        if "=" not in condition:
            raise ValueError(f"--where takes COLUMN=VALUE, not {condition!r}.")
    results = analysis.read_results(
        files,
        layout=layout,
        problem_column=problem_column or (),
        algorithm_column=algorithm_column,
        value_column=value_column,
        ignore_column=ignore_column or (),
        where=dict(condition.split("=", 1) for condition in where or ()),
        sheet=sheet,
        delimiter=delimiter,
        decimal=decimal,
        encoding=encoding,
    )
    notes = _in_short(results.notes)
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
        raise ValueError(" ".join([str(error), *notes[:1]])) from None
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
        tell("\n".join(notes))
        print_json(comparison.to_dict())
    else:
        print(comparison, "", *notes, sep="\n")


def _in_short(notes: tuple[str, ...]) -> list[str]:
    """A competition has hundreds of files. Of those, tell of the first few, and of any that lost something."""
    shown = [note for i, note in enumerate(notes) if i < 3 or "left out" in note or "not used" in note]
    if rest := len(notes) - len(shown):
        shown.append(f"Files read besides: {rest}. The report of --out tells how.")
    return shown
