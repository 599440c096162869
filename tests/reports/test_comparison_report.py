import html
import re
import shutil
import subprocess
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure as Canvas

from memetica import analysis, reports
from tests.conftest import lacking

NAMES = ["DE_best/1", "GA&LS", "top 5%", "<b>", "$x^2$ {a}#", "=1+1", "[1]*\\", "(μ+λ)-ES 遗"]
PROBLEMS = ["@f_1", "$f$ & <i>"]
TABLES = ["control", "letters", "omnibus", "pvalues", "ranks", "results", "win-tie-loss"]
TABLES += ["paper", "range", "rank-sum", "signed-rank"]


@pytest.fixture(scope="module")
def report(tmp_path_factory):
    """The algorithms come in the order of NAMES on every problem, with a clear gap between any two."""
    rows = [
        (problem, name, 10 * place + run)
        for problem in PROBLEMS
        for place, name in enumerate(NAMES)
        for run in (1, 2, 3)
    ]
    folder = tmp_path_factory.mktemp("report")
    reports.write_comparison(
        analysis.compare(pd.DataFrame(rows, columns=["problem", "algorithm", "value"])), folder
    )
    return folder


def blocks(comparison):
    page = reports.comparison_page(comparison)
    return {
        block.name: block for section in page.sections for block in section.blocks if hasattr(block, "name")
    }


def texts(table):
    return [[cell.text for cell in row] for row in table.grid.rows]


def pdflatex(folder, body, columns="onecolumn"):
    """The log and the text of the compiled document."""
    if not (shutil.which("pdflatex") and shutil.which("pdftotext")):
        lacking("pdflatex and pdftotext")
    (folder / "paper.tex").write_text(
        rf"\documentclass[{columns}]{{article}}\usepackage{{booktabs,graphicx}}\begin{{document}}{body}\end{{document}}",
        encoding="utf-8",
    )
    options = {"cwd": folder, "capture_output": True, "encoding": "utf-8", "errors": "replace"}
    done = subprocess.run(["pdflatex", "-interaction=nonstopmode", "paper.tex"], check=False, **options)
    assert done.returncode == 0, done.stdout
    return done.stdout, subprocess.run(
        ["pdftotext", "-layout", "paper.pdf", "-"], check=True, **options
    ).stdout


@pytest.mark.slow
def test_the_page_links_to_every_file_and_to_nothing_else(report):
    links = set(re.findall(r'(?:href|src)="(?!#|data:)([^"]*)"', (report / "index.html").read_text("utf-8")))

    singles = {"section.tex", "figures/boxes/f-1.pdf", "figures/boxes/f-i.pdf"}

    assert links == {"section.tex"} | {
        path.relative_to(report).as_posix() for path in report.glob("*/**/*.*")
    }
    assert links - singles == {f"tables/{name}.{kind}" for name in TABLES for kind in ("csv", "tex")} | {
        f"figures/{name}.{kind}" for name in ("boxes", "critical-difference") for kind in ("svg", "pdf")
    }


def test_names_stay_text_in_html(report):
    page = (report / "index.html").read_text("utf-8")

    stubs = re.findall(r'<th scope="row"[^>]*>([^<]*)</th>', page)

    assert set(map(html.unescape, stubs)) >= {*NAMES, *PROBLEMS}
    assert "<i>" not in page
    assert page.count("<b>") == page.count("</b>")


def test_names_stay_text_in_figures(report):
    boxes, diagram = (
        [element.text for element in ElementTree.parse(report / "figures" / file).findall(".//{*}text")]
        for file in ("boxes.svg", "critical-difference.svg")
    )

    assert set(boxes) >= {*NAMES, *PROBLEMS}
    assert all(any(name in label for label in diagram) for name in NAMES)


def test_names_are_no_formulas_in_csv_and_read_back_as_they_were(report):
    file = report / "tables" / "results.csv"
    cells = pd.read_csv(file, header=None, dtype=str).to_numpy().ravel()

    read_back = analysis.compare(analysis.read_results(file).runs).cells

    assert [cell for cell in cells if cell[0] in "=+-@"] == []
    assert (list(read_back.algorithms), list(read_back.problems)) == (NAMES, PROBLEMS)
    assert read_back.means.iloc[0].tolist() == list(range(2, 80, 10))


def test_the_latex_compiles_within_the_margins_and_shows_the_names(report, tmp_path):
    body = "".join((report / "tables" / f"{name}.tex").read_text("utf-8") for name in TABLES)

    log, text = pdflatex(tmp_path, body + r"\includegraphics[width=8cm]{" + f"{report}/figures/boxes.pdf}}")

    assert "Overfull" not in log
    # LaTeX draws an underscore as a rule, and its own font has no Chinese.
    for shown in ["best/1", "GA&LS", "top5%", "<b>", "$x", "2${a}#", "=1+1", "[1]*\\", "λ)-ES[U+9057]"]:
        assert shown in text.split("Friedman mean ranks")[1].replace(" ", "")


def test_a_long_wide_table_goes_on_in_parts_and_loses_no_cell(tmp_path):
    frame = pd.DataFrame(np.arange(100_000, 100_000 + 45 * 25).reshape(45, 25))
    table = reports.Table("wide", "Wide", "Many numbers.", reports.frame_grid(frame), frame)

    log, text = pdflatex(tmp_path, reports.to_latex(table))

    assert "Overfull" not in log
    assert set(re.findall(r"\d{6}", text)) == set(map(str, frame.to_numpy().ravel()))
    assert set(re.findall(r"Table (\d+): (\w+)", text)) == {("1", "Many"), ("1", "Continued")}


@pytest.mark.parametrize("sign", [1, -1])
def test_tables_and_bars_tell_the_same_in_either_direction(sign):
    """Only A and C differ: their ranks, 1.25 and 2.75, give 3 erfc(1.5) = 0.102."""
    table = sign * pd.DataFrame({"C": [3, 2, 3, 3], "A": [1, 1, 1, 2], "B": [2, 3, 2, 1]})

    parts = blocks(analysis.compare(table, lower_is_better=sign > 0, alpha=0.2))
    parts["critical-difference"].draw(canvas := Canvas())

    assert [row[:3] for row in texts(parts["ranks"])] == [
        ["A", "1.250", "a"],
        ["B", "2.000", "ab"],
        ["C", "2.750", "b"],
    ]
    assert texts(parts["pvalues"])[0] == ["A", "–", "0.289", "0.102"]
    assert [cell.strong for cell in parts["pvalues"].grid.rows[0]] == [False, False, False, True]
    assert texts(parts["win-tie-loss"])[1] == ["B", "1/0/3", "–", "3/0/1"]
    assert [[cell.strong for cell in row].index(True) for row in parts["results"].grid.rows] == [1, 1, 1, 3]
    bars = [tuple(line.get_xdata()) for line in canvas.axes[0].lines if len(line.get_xdata()) == 2]
    assert bars == [(1.25, 2), (2, 2.75)]


def test_a_pair_that_no_bar_can_join_is_named():
    table = {"A": [10] * 8, "B": [11] * 8, "C": [12, 13, 14, 15, 16, 17, 1, 2]}

    figure = blocks(analysis.compare(table, posthoc="wilcoxon-holm"))["critical-difference"]

    assert "cannot tell them apart either: A with C" in figure.caption


def test_a_failure_shows_as_one_and_its_problem_as_untested():
    runs = pd.DataFrame({"A": [1, 3, 1e-9, 3e-9], "B": [np.nan, 4, 200, 400]}, index=["F1", "F1", "F2", "F2"])

    parts = blocks(analysis.compare(runs, missing="worst"))

    assert texts(parts["results"]) == [
        ["F1", "2.000 ± 1.414", "failed in 1 of 2 runs"],
        ["F2", "2.00e-09 ± 1.4e-09", "3.00e+02 ± 1.4e+02"],
    ]
    assert parts["letters"].notes[-1].endswith("for want of repeats: F1.")


def experiment(problems, algorithms, runs=6):
    """Each algorithm is a thousand times worse than the one before, but for the last, which equals the first."""
    scales = [*(1000.0 ** np.arange(len(algorithms) - 1)), 1]
    rows = [
        (problem, name, scale * (1 + run), 100 * (1 + run), 0.5)
        for problem in problems
        for name, scale in zip(algorithms, scales, strict=True)
        for run in range(runs)
    ]
    return pd.DataFrame(rows, columns=["problem", "algorithm", "value", "evaluations", "seconds"])


def test_the_papers_table_has_the_control_first_with_marks_and_their_count():
    runs = experiment(
        [f"cec2017/F{f}-D{d}" for d in (10, 30) for f in (1, 10, 3)], ["Good", "Mine", "Bad", "Same"]
    )

    parts = blocks(analysis.compare(runs, control="Mine", zero_below=2))
    table = parts["paper-d30"]

    assert table.grid.header == ["Problem", "Mine", "Good", "Bad", "Same"]
    assert [row[0] for row in texts(table)] == ["F1", "F3", "F10", "+/=/−", "Mean rank"]
    assert texts(table)[0][1:4] == ["3.50e+03 ± 1.9e+03", "3.00e+00 ± 2.5e+00 −", "3.50e+06 ± 1.9e+06 +"]
    assert [cell.strong for cell in table.grid.rows[0]] == [False, False, True, False, True]
    assert [row[1:] for row in texts(table)[3:]] == [
        ["–", "0/0/3", "3/0/0", "0/0/3"],
        ["3.00", "1.50", "4.00", "1.50"],
    ]
    assert texts(parts["success-d10"])[0] == ["F1", "0%", "33% (150)", "0%", "33% (150)"]
    assert [row[2] for row in texts(parts["range-d10"])[:3]] == ["1.00e+03", "3.50e+03", "6.00e+03"]
    assert texts(parts["time"])[0] == ["Mine", "0.5000", "0.5000"]


def test_the_methods_tell_the_setup_of_the_problems_that_were_compared():
    comparison = analysis.compare(experiment(["F1 D10", "F1 D30"], "ABC"), zero_below=1e-8)
    setup = reports.Setup.as_told(["F1 D10", "F1 D30", "F1 D50"], "CEC 2017", "10,000 D")

    methods = reports.comparison_page(comparison, setup=setup).sections[-2].blocks[0].text

    assert methods.startswith(
        "We compared 3 algorithms on 2 problems, with 6 runs each. The problems are from the CEC 2017 suite, in D = 10 "
        "and 30 dimensions. The budget of a run was 10,000 × D evaluations."
    )
    assert "Lower is better, and values of at most 1e-08 count as 0." in methods


@pytest.mark.parametrize(("problems", "algorithms"), [(58, 5), (30, 12)])
@pytest.mark.slow
def test_the_section_fits_one_column_and_two(tmp_path, monkeypatch, problems, algorithms):
    saved = reports.html.save_figure  # the section includes no plot of a single problem, and those take long
    monkeypatch.setattr(reports.html, "_DRAWN_ALONE", 1000)
    monkeypatch.setattr(
        reports.html, "save_figure", lambda f, paths, **_: "/" in f.name or saved(f, paths[-1:])
    )
    names = [*NAMES, "A name that is much longer than any column of a table should be", "K", "L", "M"][
        -algorithms:
    ]
    runs = experiment([f"F{number}" for number in range(problems)], names)
    reports.write_comparison(analysis.compare(runs, zero_below=2, rope=1), tmp_path / "report")
    source, bibliography = (
        (tmp_path / "report" / n).read_text("utf-8") for n in ("section.tex", "references.bib")
    )

    for columns in ("onecolumn", "twocolumn"):
        log, text = pdflatex(tmp_path, r"\newcommand{\memeticadir}{report/}\input{report/section}", columns)

        assert not re.search("Overfull|too large|multiply", log)
        assert len(re.findall(r"3\.50e\+\d\d", text.partition("Supplement")[0])) == problems * (
            algorithms - 2
        )
    assert "Reference `" not in log
    source += (tmp_path / "report/supplement.tex").read_text("utf-8")
    cited = ",".join(re.findall(r"\\cite\{(.*?)\}", source)).split(",")
    assert set(cited) == set(re.findall(r"@\w+\{(\w+),", bibliography))


def test_long_names_are_whole_in_the_figures():
    names = [f"Adaptive differential evolution with a shrinking population {letter}" for letter in "ABC"]
    parts = blocks(analysis.compare(experiment(["F1", "F2"], names)))

    for figure in (parts["critical-difference"], parts["boxes"], parts["boxes"].singles[0]):
        figure.draw(canvas := Canvas(figsize=figure.size, layout="constrained"))
        canvas.draw_without_rendering()
        left, bottom, right, top = canvas.get_tightbbox().extents

        assert min(left, bottom, figure.size[0] - right, figure.size[1] - top) >= 0


def test_a_dimension_with_one_problem_gets_its_table(tmp_path):
    table = pd.DataFrame({"A": [1, 1, 1], "B": [2, 2, 2]}, index=["F1 D10", "F2 D10", "F1 D30"])

    reports.write_comparison(analysis.compare(table), tmp_path)

    assert r"\input{\memeticadir tables/paper-d30}" in (tmp_path / "section.tex").read_text("utf-8")
