"""The report on a comparison. Everything in it is read from one `Comparison`."""

import os
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

import pandas as pd

from ..analysis import Comparison, prose
from ..analysis.comparison import ON_DIGITS
from ..analysis.dimensions import in_reading_order
from ..analysis.oneway import RANGE_TESTS
from ..analysis.words import format_p, listing
from . import paper_tables as tables
from .anytime_tables import anytime_tables
from .constrained_tables import constrained_tables
from .factor_tables import factor_blocks
from .files import replacing
from .grids import plain_grid, shown_note
from .html import write_page
from .model import Block, Bullets, Page, Paragraph, Section, Table, TableCell
from .paper_tables import Part
from .problem_figures import MAX_PROBLEMS, box_figures, curve_figures
from .rank_tables import across_problems, critical_difference_figure
from .score_tables import score_tables
from .section import method_sentences, write_section
from .setup import Setup
from .titles import under_titles, with_labels_in_data

__all__ = [
    "MAX_PANELS",
    "comparison_page",
    "critical_difference_figure",
    "shown_note",
    "with_notices",
    "write_comparison",
    "write_report",
]

MAX_PANELS = MAX_PROBLEMS


def comparison_page(
    comparison: Comparison,
    title: str = "Comparison of algorithms",
    notes: Sequence[str] = (),
    more: Sequence[Section] = (),
    source: str = "",
    setup: Setup | None = None,
) -> Page:
    """`notes` say where the results came from, and so does `source`, in their table. `more` follows the tests."""
    setup = setup or Setup()
    return with_labels_in_data(
        _page(*under_titles(comparison, setup), title, notes, more, source), comparison, setup
    )


def _page(
    comparison: Comparison,
    setup: Setup,
    title: str,
    notes: Sequence[str],
    more: Sequence[Section],
    source: str,
) -> Page:
    parts, whole = tables.parts_of(comparison, setup.digits), Part(comparison, comparison, None, setup.digits)
    opening = [
        Paragraph(" ".join(prose.verdict(comparison)), "lead"),
        *(Paragraph(n, "note" if n.startswith(ON_DIGITS) else "notice") for n in comparison.notes),
    ]
    details: list[Block] = [
        *(table for part in parts for table in tables.success_table(part, setup)),
        *(table for part in parts for table in anytime_tables(part, setup)),
        *tables.time_table(parts, setup),
        *tables.complexity_table(whole, setup),
        *(table for part in parts for table in tables.rank_sum_table(part)),
        *(table for part in parts for table in tables.range_table(part)),
        _results_table(whole, source),
    ]
    results = [block for part in parts for block in (tables.paper_table(part, source), tables.losses(part))]
    methods = " ".join(sentence.text for sentence in method_sentences(comparison, setup))
    curves = curve_figures(setup, in_reading_order(comparison.problems), whole.order)
    sections = [
        Section(
            "Results",
            [
                *(Paragraph(text, "note") for text in prose.hindsight(comparison)),
                *results,
                *map(Paragraph, prose.certainty(comparison)),
            ],
        ),
        Section("Constraints", list(constrained_tables(comparison.effort, whole.order, setup))),
        Section("Which settings matter", list(factor_blocks(comparison, setup))),
        Section("Across problems", across_problems(comparison) if comparison.across else []),
        Section("The competitions’ scores", list(score_tables(comparison, setup))),
        Section("Within problems", [*_letters_table(whole), *box_figures(comparison)]),
        Section("Convergence", list(curves)),
        Section("Details", details),
        *more,
        Section("Methods", [Paragraph(methods, "quote"), *tables.parameter_table(whole, setup)]),
        Section("Sources", [Bullets(notes)] if notes else []),
    ]
    return Page(title, prose.basis(comparison)[0], opening, sections)


def write_comparison(
    comparison: Comparison,
    folder: str | os.PathLike[str],
    notes: Sequence[str] = (),
    source: str = "",
    setup: Setup | str = "",
    notices: Sequence[str] = (),
    *,
    digits: int | None = None,
) -> None:
    """Write a comparison's report: index.html, section.tex for a paper, and their tables and figures.

    From `notes` to `notices`, the defaults are the `attrs` of the runs, which `suite.benchmark` fills.

    Args:
        comparison: From `analysis.compare`.
        folder: An earlier report there is replaced. Other files stay.
        notes: Sentences on where the results come from, for the end of the page.
        source: One such sentence for the foot of the table of results.
        setup: The suites, budgets, parameters and curves, as far as they are known.
        notices: Whatever makes the comparison unfair, for the top of the page.
        digits: Significant digits in the tables of results; by default, as many as tell a row's cells apart.

    Examples:
        >>> from memetica.analysis import compare
        >>> write_comparison(compare({"A": [1, 1, 2], "B": [2, 3, 1]}), "report")
        >>> Path("report/section.tex").is_file()
        True
    """
    attrs = (
        comparison.attrs if "setup" in comparison.attrs else {}
    )  # another program's attrs mean other things
    notes, source = notes or attrs.get("notes", ()), source or attrs.get("source", "")
    setup = setup if isinstance(setup, Setup) else Setup.from_text(setup or attrs.get("setup", ""))
    if digits is not None and digits not in range(1, 18):
        raise ValueError(f"digits must be a whole number from 1 to 17, not {digits!r}.")
    setup = replace(setup, digits=digits or setup.digits)
    page = comparison_page(comparison, notes=notes, source=source, setup=setup)
    with replacing(Path(folder)) as draft:
        write_report(with_notices(page, notices or attrs.get("notices", ())), comparison, setup, draft)


def with_notices(page: Page, notices: Sequence[str]) -> Page:
    """They come before the verdict, which they qualify."""
    return replace(page, opening=[*(Paragraph(notice, "notice") for notice in notices), *page.opening])


def write_report(page: Page, comparison: Comparison, setup: Setup, folder: Path) -> None:
    """The page, and the same comparison as a section of a paper."""
    link = Paragraph(
        "For a paper, with references.bib and supplement.tex:", "note", ("section.tex", "section.tex")
    )
    write_page(replace(page, opening=[*page.opening, link]), folder)
    write_section(*under_titles(comparison, setup), page, folder)


def _results_table(whole: Part, source: str) -> Table:
    cells = whole.comparison.cells
    what = "Mean ± standard deviation of the runs" if cells.run_counts[1] > 1 else "Each algorithm's result"
    signs = list(map(whole.comparison.sign_of, cells.problems))
    data = (
        cells.feasible_means[whole.order]
        .mul(signs, axis=0)
        .rename_axis("problem")
        .reset_index(allow_duplicates=True)
    )
    if cells.feasible_rates is not None:
        data = pd.concat(
            [data, cells.feasible_rates[whole.order].add_suffix(", feasible").reset_index(drop=True)], axis=1
        )
    caption = f"{what}. Bold is the best on its problem, before rounding.{tables.on_feasible_runs(whole)}"
    grid = plain_grid(["Problem", *whole.order], tables.summary_cells(whole, with_marks=False))
    notes = shown_note(len(grid.rows), len(data))
    return Table("results", "All problems in one table", caption, grid, data, source, notes, folded=True)


def _letters_table(whole: Part) -> Iterator[Table]:
    comparison, order, tests = whole.comparison, whole.order, whole.comparison.per_problem
    if not tests:
        return
    records = []
    for problem, test in tests.items():
        assert test.kruskal is not None
        ranges = [getattr(test, method).letters for method in RANGE_TESTS]
        conover = (test.kruskal.grouping if comparison.by_anova else comparison.grouping_on(problem)).letters
        for name in order:
            by_anova = test.anova.statistic, test.anova.pvalue, name, *(letters[name] for letters in ranges)
            records.append((problem, *by_anova, test.kruskal.statistic, test.kruskal.pvalue, conover[name]))
    columns = [
        "problem",
        "anova_f",
        "anova_p",
        "algorithm",
        *RANGE_TESTS,
        "kruskal_h",
        "kruskal_p",
        "conover",
    ]

    def row(problem: str) -> list[object]:
        grouping = comparison.grouping_on(problem)
        letters = (TableCell(grouping.letters[name], grouping.rank(name) == 1) for name in order)
        return [whole.labels[problem], format_p(comparison.omnibus_on(problem).pvalue), *letters]

    rows = [row(problem) for problem in whole.labels if problem in tests]
    caption = (
        f"Algorithms that share a letter on a problem do not differ there, by {prose.pairs_within(comparison)}; a is "
        "the best group."
    )
    notes = [
        "The CSV file has the letters of Conover's, Duncan's, the Student-Newman-Keuls (SNK) and the REGWQ test.",
        *shown_note(len(rows), len(tests)),
    ]
    if untested := [problem for problem in comparison.problems if problem not in tests]:
        notes.append(f"Not tested, for a failed run or for want of repeats: {listing(untested)}.")
    grid = plain_grid(["Problem", f"{prose.omnibus_within(comparison)} p", *order], rows)
    data = pd.DataFrame(records, columns=columns)
    yield Table("letters", "Letter groups", caption, grid, data, notes=notes, folded=len(rows) > 40)
