"""A workbook's limit is on its content, and a formula is not a gap."""

import openpyxl
import pytest
from openpyxl.styles import PatternFill

from memetica.analysis import compare, read_results
from memetica.analysis.reading.formats import workbook

ROWS = [["problem", "A", "B"], ["F1", 1, 2], ["F2", 3, 5]]


@pytest.fixture
def book():
    book = openpyxl.Workbook()
    for row in ROWS:
        book.active.append(row)
    return book


def values(book, folder, **options):
    book.save(folder / "book.xlsx")
    return read_results(folder / "book.xlsx", **options).runs["value"].tolist()


def test_cells_that_only_have_a_format_do_not_count(book, tmp_path):
    for place in ("AE1048576", "XFD1", "XFD1048576"):
        book.active[place].fill = PatternFill("solid", fgColor="FFFF00")
    assert values(book, tmp_path) == [1, 2, 3, 5]


def test_only_the_sheet_that_is_asked_for_counts(book, tmp_path, monkeypatch):
    monkeypatch.setattr(workbook, "MAX_CELLS", 20)
    large = book.create_sheet("large")
    for i in range(1, 6):
        large.cell(i, i, 1)

    assert values(book, tmp_path, sheet="Sheet") == [1, 2, 3, 5]
    with pytest.raises(ValueError, match="25 cells are past the limit of 20"):
        values(book, tmp_path, sheet="large")


def test_a_formula_without_a_saved_value_is_named_unless_it_is_a_summary(book, tmp_path):
    book.active.append(["Mean", "=AVERAGE(B2:B3)", "=AVERAGE(C2:C3)"])
    assert values(book, tmp_path) == [1, 2, 3, 5]

    book.active["C3"] = "=B3+2"
    with pytest.raises(ValueError, match="cell C3 holds a formula"):
        values(book, tmp_path)


def test_a_message_in_python_names_arguments(book, tmp_path):
    book.copy_worksheet(book.active)
    with pytest.raises(ValueError, match=r"read_results\(.*where=\{'sheet': 'Sheet'\}"):
        values(book, tmp_path)
    with pytest.raises(ValueError, match="choose missing='drop'"):
        compare({"A": [1, None], "B": [2, 3]})


def test_a_formula_among_results_that_are_headed_mean_is_named(tmp_path):
    book = openpyxl.Workbook()
    for row in (["problem", "algorithm", "mean"], ["F1", "A", 1], ["F1", "B", "=1+1"]):
        book.active.append(row)
    with pytest.raises(ValueError, match="cell C3 holds a formula"):
        values(book, tmp_path)


def test_the_direction_of_our_own_runs_survives_a_spreadsheet(tmp_path):
    rows = "".join(f"F{n},{name},{value},WORD\n" for n in (1, 2) for name, value in (("A", 1), ("B", 2)))
    (file := tmp_path / "runs.csv").write_text(
        "Problem,Algorithm,Value,Maximized\n" + rows.replace("WORD", "TRUE")
    )
    assert compare(read_results(file).runs).best == ["B"]

    file.write_text("problem,algorithm,value,maximized\n" + rows.replace("WORD", "WAHR"))
    with pytest.raises(ValueError, match="True or False, not 'WAHR'"):
        compare(read_results(file).runs)
