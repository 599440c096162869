import re

import openpyxl
import pytest

from memetica.suite.own.terminals import read_terminals

POINTS = [[0.5, 1.25], [-4, 8], [512345.125, 3]]
CSV = "0.5,1.25\n-4,8\n512345.125,3\n"
TEXT = CSV.replace(",", " ")


def numbered(prefix=""):
    return "".join(f"{prefix}{i} {x} {y}\n" for i, (x, y) in enumerate(POINTS, start=1))


STP = f"33D32945 STP File\nSECTION Graph\nNodes 3\nEND\nSECTION Coordinates\n{numbered('DD ')}END\nEOF\n"
TSPLIB = f"NAME : three\nDIMENSION : 3\nNODE_COORD_SECTION\n{numbered()}EOF\n"


@pytest.fixture
def read(tmp_path):
    def points(content, *instance, **options):
        (file := tmp_path / "points.txt").write_bytes(
            content if isinstance(content, bytes) else content.encode()
        )
        return read_terminals(file, *instance, **options).tolist()

    return points


FORMS = {
    "CSV": CSV,
    "header": "X,Y\n" + CSV,
    "unknown header": "E,N\n" + CSV,
    "text": TEXT,
    "tabs in UTF-16": CSV.replace(",", "\t").encode("utf-16"),
    "semicolons and decimal commas": CSV.replace(",", ";").replace(".", ","),
    "spaces and decimal commas": "0,5 1,25\n-4,0 8,0\n512345,125 3,0\n",
    "comments": "# my points\n" + TEXT.replace("-4", "# the west\n-4") + "# end\n",
    "title": "My 3 points\n" + TEXT,
    "code fence": f"```csv\n{CSV}```\n",
    "count": "3\n" + TEXT,
    "names": "A,0.5,1.25\nNew York,-4,8\nC,512345.125,3\n",
    "numbers": "id x y\n" + numbered(),
    "latitude first": "city,people,lat,lon\nA,9,1.25,0.5\nB,9,8,-4\nC,9,3,512345.125\n",
    "pandas' index": ",x,y\n" + numbered().replace(" ", ","),
    "estein": "1\n3\n" + TEXT,
    "estein from Windows": ("1\n3\n" + TEXT).replace("\n", "\r\n").encode("utf-8-sig"),
    "SteinLib": STP,
    "TSPLIB": TSPLIB,
}


@pytest.mark.parametrize("form", FORMS)
def test_points_are_read_in_order(read, form):
    assert read(FORMS[form]) == POINTS


def test_one_point_and_repeated_points_are_kept(read):
    assert read("1,2\n") == read("x,y\n1,2\n") == [[1, 2]]
    assert read("0,1\n" * 3) == [[0, 1]] * 3


def test_a_workbook_is_read(tmp_path):
    book = openpyxl.Workbook()
    for row in [["x", "y"], *POINTS]:
        book.active.append(row)
    book.save(tmp_path / "points.xlsx")

    assert read_terminals(tmp_path / "points.xlsx").tolist() == POINTS


def test_one_of_several_instances_must_be_chosen(read):
    text = "2\n1\n7 7\n3\n" + TEXT

    assert read(text, 2) == POINTS
    with pytest.raises(ValueError, match="2 instances; choose one with the argument instance"):
        read(text)
    with pytest.raises(ValueError, match="no instance 0; they run from 1 to 2"):
        read(text, 0)


def test_or_librarys_own_file_is_read(data):
    [file] = data.rglob("estein10.txt")
    first_point = [float(word) for word in file.read_text().split()[2:4]]

    points = read_terminals(file, 1)

    assert (points.shape, points[0].tolist()) == ((10, 2), first_point)


def test_an_open_decimal_mark_is_the_users_to_settle(read):
    with pytest.raises(ValueError, match="settle it with decimal=','"):
        read("1,500;2\n3;4\n")
    assert read("1,500;2\n3;4\n", decimal=",") == [[1.5, 2], [3, 4]]


FAULTS = {
    "NaN first": ("nan,nan\n" + CSV, "line 1 should hold two finite numbers"),
    "slips first": ("1.o,2.o\n" + CSV, "line 1 should hold two finite numbers"),
    "NaN": (CSV + "1,NaN\n", "'NaN' at line 4, column 2 is not a finite number"),
    "overflow": (CSV + "1,1e999\n", "Point 4 is (1.0, inf)"),
    "words under the header": ("x,y\nfoo,bar\n" + CSV, "'foo' at line 2"),
    "words last": (CSV + "foo bar baz\n", "'foo bar baz' at line 4"),
    "trailing minus": (CSV.replace("-4", "4-"), "'4-' at line 2"),
    "name without a point": ("name,x,y\nA,1,1\nNew York City,,\n", "the empty cell at line 3, column 'x'"),
    "total": ("name,x,y\nA,1,1\nB,1,2\nTotal,2,3\n", "'Total' at line 4"),
    "three columns": (numbered(), "line 1 has a third coordinate"),
    "one third coordinate": (CSV + "1,2,3\n", "line 4 has a third coordinate"),
    "column z": ("x,y,z\n1,2,3\n", "column 'z', from line 2 on, is a third coordinate"),
    "cut within a line": (CSV + "7", "the empty cell at line 4"),
    "cut after a count": ("4\n" + TEXT, "line 1 announces 4 points, but 3 follow"),
    "cut estein": ("1\n4\n" + TEXT, "cut short after line 5"),
    "cut SteinLib": (STP.removesuffix("END\nEOF\n"), "cut short after line 8"),
    "cut TSPLIB": (TSPLIB.replace(": 3", ": 4"), "DIMENSION announces 4 points, but 3 follow"),
    "empty": ("\n", "the file is empty"),
}


@pytest.mark.parametrize("fault", FAULTS)
def test_a_fault_is_named_with_its_place(read, fault):
    content, message = FAULTS[fault]

    with pytest.raises(ValueError, match=r"points\.txt: .*" + re.escape(message)):
        read(content)


def test_a_code_page_can_be_named(read):
    """The second byte of 鋼 in Shift JIS is that of |, which here parts the cells."""
    rows = "".join(f"鋼{i}|{x}|{y}\n" for i, (x, y) in enumerate(POINTS))
    assert read(f"name|x|y\n{rows}".encode("cp932"), encoding="cp932") == POINTS
