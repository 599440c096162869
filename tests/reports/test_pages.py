import signal

import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure as Canvas

from memetica import reports
from memetica.reports import TableCell, plots
from memetica.reports.latex import escape, with_minus_signs
from memetica.reports.panels import Scale


def write(folder, **files):
    with reports.replacing(folder) as draft:
        for name, text in files.items():
            (draft / name).write_text(text)


def contents(folder):
    return {path.name: path.read_text() for path in folder.iterdir() if path.name != ".memetica-files"}


def test_a_report_replaces_the_earlier_one_and_nothing_else(tmp_path):
    (tmp_path / "mine").write_text("keep")
    write(tmp_path, a="old", b="old")

    write(tmp_path, a="new")

    assert contents(tmp_path) == {"mine": "keep", "a": "new"}


def test_a_users_file_is_never_overwritten(tmp_path):
    (tmp_path / "a").write_text("keep")

    with pytest.raises(FileExistsError, match="not from a Memetica report"):
        write(tmp_path, a="new", b="new")

    assert contents(tmp_path) == {"a": "keep"}


def test_a_report_that_fails_leaves_the_earlier_one(tmp_path):
    write(tmp_path, a="old")
    handler = signal.getsignal(signal.SIGINT)

    with pytest.raises(TypeError):
        write(tmp_path, a="new", b=None)

    assert contents(tmp_path) == {"a": "old"}
    assert signal.getsignal(signal.SIGINT) is handler


def test_csv_guards_formulas_and_leaves_numbers(tmp_path):
    frame = pd.DataFrame({"=h": ["=1+1", "@x", "-1", "-a", "+"], "n": [-1.5] * 5})

    reports.write_csv(frame, tmp_path / "t.csv")

    cells = [line.split(",") for line in (tmp_path / "t.csv").read_text().splitlines()]
    assert cells == [["'=h", "n"], *([text, "-1.5"] for text in ("'=1+1", "'@x", "-1", "'-a", "+"))]


@pytest.mark.parametrize(
    ("text", "latex"),
    [
        ("a_b 5%", r"a\_b 5\%"),
        (r"\input", r"\textbackslash{}input"),
        ("a--b", "a-{}-b"),
        ("é λ Δ", r"é $\lambda$ $\Delta$"),
    ],
)
def test_latex_is_escaped(text, latex):
    assert escape(text) == latex


def test_only_a_numbers_hyphen_becomes_a_minus():
    assert with_minus_signs("-1.5e-08 for Brown-2") == "−1.5e−08 for Brown-2"


def test_a_papers_value_is_on_the_page_but_not_in_the_latex(tmp_path):
    grid = reports.cross_grid(
        ["Problem"], [(["F1"], "GA", TableCell("1.5", printed="7.25")), (["F2"], "DE", TableCell("2"))]
    )
    table = reports.Table("table01", "Table 1", "Errors.", grid, pd.DataFrame({"value": [1.5, 2]}))

    reports.write_page(reports.Page("Title", "", [], [reports.Section("Tables", [table])]), tmp_path)

    assert "1.5<small>7.25</small>" in (tmp_path / "index.html").read_text("utf-8")
    assert "F1 & 1.5 &  \\\\\nF2 &  & 2 \\\\" in (tmp_path / "tables" / "table01.tex").read_text()


def test_curves_that_reach_zero_end_at_the_least_positive_value():
    curves = {"_mine": np.array([[1, 100], [10, 1e-3], [100, 0]])}

    plots.draw_curves(canvas := Canvas(), {"F1": curves}, ("Evaluations", "Error"))

    panel = plots.curve_panel(curves, log_x=True, log_y=True)
    [(x, y)], labels = panel.lines.values(), {text.get_text(): text.get_position() for text in canvas.texts}

    assert (x.tolist(), y.tolist()) == ([0, 1, 2], [2, -3, -3])
    assert panel.y.ticks == {-2: "10⁻²", 0: "10⁰", 2: "10²"}
    first, middle, _ = canvas.artists[0].get_xydata()
    assert (middle[0], first[1]) == (labels["10¹"][0], labels["10²"][1])
    assert "_mine" in [text.get_text() for text in canvas.texts]


def test_ticks_have_the_digits_that_tell_them_apart():
    assert list(Scale.around(np.array([200, 200.00004, np.inf])).ticks.values()) == [
        "200",
        "200.00002",
        "200.00004",
    ]
    assert list(Scale.around(np.array([-0.3, 0.3])).ticks.values()) == ["−0.2", "0", "0.2"]


def test_a_box_has_its_quartiles_and_a_result_of_zero_its_own_place_on_a_log_scale():
    samples = {"a": np.array([1.0, 2, 3, 4, 100]), "b": np.array([np.nan])}
    axes = Canvas().subplots()

    plots.draw_boxes(axes, samples, {"a": "x"})
    decades = plots.box_panel({"a": np.array([0, 1e-6, 1e-3, 1, 1])}, {})

    outlines, medians, outliers = (set(x[np.isfinite(x)]) for line in axes.lines for x in [line.get_xdata()])
    assert (outlines, medians, outliers) == ({1, 2, 4}, {3}, {100})
    assert [label.get_text() for label in axes.get_yticklabels()] == ["a", "b"]
    assert list(decades.x.ticks.values()) == ["10⁻⁶", "10⁻⁴", "10⁻²", "10⁰", "0"]
    assert np.nanmin(decades.lines["outlines"][0]) == min(decades.x.ticks) > decades.x.low
