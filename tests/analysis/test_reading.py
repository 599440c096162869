"""One small table, saved in many ways: GA has 1.5 and 30 on F1 and F2, and DE has 2 and 0.25."""

import re

import openpyxl
import pytest

from memetica import analysis
from memetica.analysis.reading.formats import limits

pytestmark = pytest.mark.usefixtures("flags")

WIDE = "Function,GA,DE\nF1,1.5,2\nF2,30,0.25\n"
LONG = "problem,algorithm,value\nF1,GA,1.5\nF1,DE,2\nF2,GA,30\nF2,DE,0.25\n"
MEANS = {"GA": {"F1": 1.5, "F2": 30}, "DE": {"F1": 2, "F2": 0.25}}


@pytest.fixture
def save(tmp_path):
    def write(content, name="results.csv"):
        (path := tmp_path / name).parent.mkdir(exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return write


def compared(files, **options):
    return analysis.compare(analysis.read_results(files, **options).runs)


def means(files, **options):
    return compared(files, **options).cells.means.to_dict()


def cases(table):
    return [pytest.param(*(row if isinstance(row, tuple) else [row]), id=name) for name, row in table.items()]


WITH_SPREADS = "Function,GA,DE\nF1,1.5±0.1,2±0\nF2,30±2,0.25±1\n"
SAME_TABLE = {
    "wide": WIDE,
    "long": LONG,
    "long, in capitals and another order": "ERROR,METHOD,DATASET\n1.5,GA,F1\n2,DE,F1\n30,GA,F2\n0.25,DE,F2\n",
    "long, with unknown headers": "who,what,y\nGA,F1,1.5\nDE,F1,2\nGA,F2,30\nDE,F2,0.25\n",
    "long, with merged cells": LONG.replace("F1,DE", ",DE").replace("F2,DE", ",DE"),
    "transposed": "Algorithm,F1,F2\nGA,1.5,30\nDE,2,0.25\n",
    "transposed, with no corner": ",F1,F2\nGA,1.5,30\nDE,2,0.25\n",
    "labels last": "GA,DE,Name\n1.5,2,F1\n30,0.25,F2\n",
    "tabs": WIDE.replace(",", "\t"),
    "semicolons and decimal commas": WIDE.replace(",", ";").replace(".", ","),
    "quoted decimal commas": 'Function,GA,DE\nF1,"1,5",2\nF2,30,"0,25"\n',
    "spaces and decimal commas": "Function GA DE\nF1 1,5 2,0\nF2 30,0 0,25\n",
    "Excel's hint": "sep=:\n" + WIDE.replace(",", ":"),
    "R": '"GA" "DE"\n"F1" 1.5 2\n"F2" 30 0.25\n',
    "NumPy's header": "# Function GA DE\nF1 1.5 2\nF2 30 0.25\n",
    "pandas' two levels": ",GA,GA,DE,DE\n,mean,std,mean,std\nproblem,,,,\nF1,1.5,9,2,9\nF2,30,9,0.25,9\n",
    "Markdown": "```\n| Function | GA | DE |\n|---|--:|:-:|\n| F1 | **1.5** | 2 |\n| F2 | 30 | **0.25** |\n```\n",
    "LaTeX": r"""\begin{tabular}{lrr}
        Function & GA & DE \\ \hline
        F1 & \textbf{1.5} & $2 \pm 1$ \\
        F2 & 30 & 0.25
        \end{tabular}""",
    "byte-order mark": WIDE.encode("utf-8-sig"),
    "UTF-16": WIDE.encode("utf-16"),
    "UTF-16 unmarked": WIDE.encode("utf-16-be"),
    **{f"± in {page}": WITH_SPREADS.encode(page) for page in ("utf-8", "cp1252", "gbk", "cp949", "cp932")},
    "Windows line ends": WIDE.replace("\n", "\r\n"),
    "old Mac line ends": WIDE.replace("\n", "\r"),
    "empty rows and columns": ",,,\n,Function,GA,DE,\n\n,F1, 1.5 ,2,\n,,,\n,F2,30,0.25,\n   \n",
    "terminal colours": WIDE.replace("1.5", "\x1b[32m1.5\x1b[0m"),
    "exponents": "Function,GA,DE\nF1,1.50E+000,0.2D1\nF2,3×10^1,2.5 × 10⁻¹\n",
    "full-width digits": WIDE.replace("1.5", "１．５"),
    "spreads": "Function,GA,DE\nF1,1.5 (0.1),2 +/- 1\nF2,30(2),0.25 ± 1e-3\n",
    "spreads among spaces": "Function GA DE\nF1 1.5 ± 1 2 (3)\nF2 30 ± 1 0.25 (3)\n",
    "significance marks": "Function,GA,DE\nF1,1.5+,2 (≈)\nF2,30-,0.25*\n",
}


@pytest.mark.parametrize("content", cases(SAME_TABLE))
def test_the_table_is_read_however_it_is_saved(save, content):
    assert means(save(content)) == MEANS


WITH_EXTRAS = {
    "title": ("Results, 2024\n\n" + WIDE, "line 1 left out as a title"),
    "comments": ("# seed 1\n" + WIDE.replace("F2", "# halfway\nF2"), "line 1 and line 4 left out"),
    "footnote": (WIDE + "Note: best in bold.\n", "line 4 left out"),
    "repeated header": (WIDE.replace("F2", "Function,GA,DE\nF2"), "line 3 left out as a repeated header"),
    "summaries": (
        WIDE + "Average (F1-F2),9,9\nBest,1,1\n+/=/-,1/0/1,\n",
        "'Average (F1-F2)', 'Best' and '+/=/-'",
    ),
    "summary in Spanish": (WIDE + "Media,9,9\n", "'Media' left out"),
    "summary column": ("Algorithm,F1,F2,Avg rank\nGA,1.5,30,9\nDE,2,0.25,9\n", "not used: column 'Avg rank'"),
    "optimum": ("Instance,BKS,GA,DE\nF1,0,1.5,2\nF2,0,30,0.25\n", "not used: column 'BKS'"),
    "index": (",Function,GA,DE\n0,F1,1.5,2\n1,F2,30,0.25\n", "not used: column 1"),
    "columns of marks": ("Function,GA,,DE\nF1,1.5,+,2\nF2,30,-,0.25\n", "not used: column 3"),
    "two levels": (
        "Function,GA,,DE,\n,Mean,Std,Mean,Std\nF1,1.5,9,2,9\nF2,30,9,0.25,9\n",
        "'GA Std' and 'DE Std'",
    ),
    "spread and time": (
        "Function,GA,GA_std,DE,DE time\nF1,1.5,9,2,9\nF2,30,9,0.25,9\n",
        "'GA_std' and 'DE time'",
    ),
    "statistic first": ("Function,mean_GA,sd_GA,mean_DE\nF1,1.5,9,2\nF2,30,9,0.25\n", "column 'sd_GA'"),
    "rows of statistics": (
        "Function,,GA,DE\nF1,Mean,1.5,2\n,Std. Dev.,9,9\n,Rank,1,2\nF2,Mean,30,0.25\n,Std. Dev.,9,9\n,Rank,2,1\n",
        "only 'Mean' kept",
    ),
    "rows of spreads": ("Function,GA,DE\nF1,1.5,2\n,(9),(9)\nF2,30,0.25\n,(9),(9)\n", "rows of spreads"),
    "budgets": (
        "alg,FEs,F1,F2\nGA,1e3,9,99\nGA,1e4,1.5,30\nDE,1e3,9,9\nDE,1e4,2,0.25\n",
        "largest 'FEs', 1e4",
    ),
    "runs in rows": ("Function,GA,DE\nF1,1,2\nF1,2,2\nF2,30,0\nF2,30,0.5\n", "2 runs from the rows"),
    "runs in columns": (
        "problem,algorithm,run1,run2\nF1,GA,1,2\nF1,DE,2,2\nF2,GA,30,30\nF2,DE,0,0.5\n",
        "2 runs from the header",
    ),
}


@pytest.mark.parametrize(("content", "note"), cases(WITH_EXTRAS))
def test_what_is_no_result_is_left_out_and_said_to_be(save, content, note):
    assert means(file := save(content)) == MEANS
    assert note in analysis.read_results(file).notes[0]


NAMES = {
    "a first row that counts": ("Data,GA,DE,ES\na,1,2,3\nb,1,2,3\n", "a b", "GA DE ES"),
    "heuristics named like summaries": (
        "Task,Min-Min,Max-Min,DE_best\na,1,2,5\nb,3,1,2\n",
        "a b",
        "Min-Min Max-Min DE_best",
    ),
    "problems named like summaries": (
        "Function,GA,DE\nSum,1,2\nMax,3,1\nStep,1,2\n",
        "Sum Max Step",
        "GA DE",
    ),
    "algorithms named like headers": ("Function,Heuristic,Model\na,1.5,2\nb,3,1\n", "a b", "Heuristic Model"),
    "algorithms named by numbers": ("Function,0.1,0.5\na,1,2\nb,3,1\n", "a b", "0.1 0.5"),
    "problems named by numbers": ("F,GA,DE\n1,5,2\n3,3,1\n4,1,5\n", "1 3 4", "GA DE"),
    "problems named like comments": ("Case,GA,DE\n#1,1,2\n#2,3,1\n", "#1 #2", "GA DE"),
    "problems with no names": ("GA,DE\n5,2\n3,1\n", "1 2", "GA DE"),
    "famous problems across": (",Sphere,Ackley\nGA,1,2\nDE,3,1\n", "Sphere Ackley", "GA DE"),
    "guarded formulas": ("Task,'=GA,DE\n'@a,1,2\nb,3,1\n", "@a b", "=GA DE"),
    "accents in two forms": (LONG.replace("1,DE", "1,é").replace("2,DE", "2,e\u0301"), "F1 F2", "GA é"),
    "two encodings": (LONG.replace("DE", "é").encode().replace("é".encode(), b"\xe9", 1), "F1 F2", "GA é"),
    "jMetal": (
        "Algorithm,Problem,IndicatorName,ExecutionId,IndicatorValue\nA,Z,EP,0,1\nA,Z,EP,1,2\nB,Z,EP,0,3\nB,Z,EP,1,4\n",
        "Z",
        "A B",
    ),
}


@pytest.mark.parametrize(("content", "problems", "algorithms"), cases(NAMES))
def test_problems_and_algorithms_are_found(save, content, problems, algorithms):
    cells = compared(save(content)).cells

    assert (list(cells.problems), list(cells.algorithms)) == (problems.split(), algorithms.split())


def test_aligned_columns_keep_the_spaces_in_names(save):
    text = "Function   GA    DE best\nSphere     1.5   2\nAckley 2   3     1\n"

    assert means(save(text)) == {
        "GA": {"Sphere": 1.5, "Ackley 2": 3},
        "DE best": {"Sphere": 2, "Ackley 2": 1},
    }


def test_a_dimension_is_part_of_the_problem(save):
    text = "Function,D,GA,DE\nF1,10,1,2\n,30,2,3\nF2,10,3,1\n,30,1,1\n"

    assert compared(save(text)).problems == ("F1 D=10", "F1 D=30", "F2 D=10", "F2 D=30")


@pytest.mark.parametrize("number", ["-1,234.5", "−1.234,5", "-1 234,5", "-1\u00a0234.5", "-1'234.5"])
def test_digits_may_be_grouped(save, number):
    assert means(save(f"Function\tGA\tDE\nF1\t{number}\t2\nF2\t3\t4\n"))["GA"]["F1"] == -1234.5


AMBIGUOUS = {
    "thousands": ("Function;GA;DE\nF1;1,500;2\nF2;30;0\n", "--decimal", {"decimal": ","}),
    "row numbers": ("k,GA,DE\n1,1.5,2\n2,30,0.25\n3,1,1\n", "--as k=problem", {"problem_column": "k"}),
    "size": ("Instance,n,GA,DE\nF1,51,1.5,2\nF2,70,30,0.25\n", "--as n=ignore", {"ignore_column": "n"}),
    "orientation": (",f1,f2\nF1,1.5,2\nF2,30,0.25\n", "--layout wide", {"layout": "wide"}),
    "labels": (
        "a,b,y\nP,x,1.5\nQ,x,2\nP,z,30\nQ,z,0\n",
        "--as a=algorithm",
        {"algorithm_column": "a", "problem_column": "b"},
    ),
    "measure": (
        "solver,span,time\nGA,1,9\nGA,2,8\nDE,3,7\nDE,4,6\n",
        "--where header=span",
        {"value_column": "SPAN"},
    ),
    "metric": (
        "algorithm,metric,F1,F2\nGA,HV,9,9\nGA,IGD,1.5,30\nDE,HV,9,9\nDE,IGD,2,0\n",
        "--where metric=IGD",
        {"where": {"metric": "igd"}},
    ),
    "setting": (
        "algorithm,problem,pop,value\nGA,F1,10,1\nGA,F1,50,2\nDE,F1,10,3\nDE,F1,50,4\n",
        "--as pop=dimension",
        {"ignore_column": "pop"},
    ),
    "checkpoints": (
        "algorithm,problem,evals,value\nGA,F1,100,2\nGA,F1,200,1\nDE,F1,100,4\nDE,F1,250,3\n",
        "--as evals=ignore",
        {"ignore_column": "evals"},
    ),
    "delimiter": (WIDE.replace(",", "!"), "--delimiter", {"delimiter": "!"}),
}


@pytest.mark.parametrize(("content", "advice", "options"), cases(AMBIGUOUS))
def test_an_ambiguous_file_is_refused_with_the_option_that_settles_it(save, content, advice, options):
    with pytest.raises(ValueError, match=advice):
        analysis.read_results(file := save(content))

    assert compared(file, **options).cells.means.iloc[0, 0] == 1.5


FAULTY = {
    "empty cell": (WIDE.replace("30", ""), "GA has no finite result on F2 (*line 3, column 'GA')"),
    "Excel's error": (WIDE.replace("1.5", "#DIV/0!"), "GA has no finite result on F1 (*line 2, column 'GA')"),
    "failed first row": (WIDE.replace("1.5,2", "failed,timeout"), "GA has no finite result on F1"),
    "empty last row": (WIDE + "Shifted Rotated Ackley,,\n", "no finite result on Shifted Rotated Ackley"),
    "text": (WIDE.replace("30", "about 30"), "'about 30' at line 3, column 'GA' is not a number"),
    "text in the first row": (WIDE.replace("1.5,2", "lost,gone"), "'lost' at line 2, column 'GA'"),
    "text in the last row": (WIDE + "F3,error: no memory,\n", "'error: no memory' at line 4"),
    "mostly text": ("Function,ES,GA,DE\nF1,x,1,2\nF2,y,3,1\nF3,1,3,1\n", "'x' at line 2, column 'ES'"),
    "footnote on a number": (WIDE.replace("30", "30²"), "'30²' at line 3"),
    "trailing minus": (WIDE.replace("30", "30-"), "'30-' at line 3, column 'GA' may be negative"),
    "two units": (WIDE.replace("30", "30%"), "'30%' at line 3, column 'GA' is a percentage"),
    "two decimal marks": ("Function;GA;DE\nF1;1.5;2\nF2;30;0,25\n", "decimal point, but '0,25' at line 3"),
    "unquoted decimal comma": (WIDE.replace("0.25", "0,25"), "column 4 has no header, yet line 3"),
    "no label": (WIDE.replace("F2", ""), "line 3, column 'Function' names no problem"),
    "doubled row": (WIDE + "F1,1,1\n", "line 2 and line 4 both have problem 'F1'"),
    "doubled column": (WIDE.replace("DE", "GA"), "columns 2 and 3 are both headed 'GA'"),
    "no header": ("1.5,2\n30,0.25\n", "line 1 holds numbers, where a header should"),
    "open quotation": (WIDE.replace("F2", '"F2'), "line 3 opens a quotation mark"),
    "quotation that swallows lines": (
        'Function,GA,"DE\nF1,1.5,2\nF2",30,0.25\n',
        "line 1 opens a quotation mark",
    ),
    "text under a header of two lines": (
        WIDE.replace("DE", '"DE\nbest"').replace("30", "x"),
        "'x' at line 4",
    ),
    "header alone": ("Function,GA,DE\n", "no numbers were found"),
    "empty": ("", "the file is empty"),
    "NUL": (WIDE.replace("30", "3\x000"), "line 3 holds a NUL"),
    "damaged workbook": (b"PK\x03\x04 and no more", "the workbook cannot be opened"),
    "too wide": ("1," * limits.MAX_COLUMNS, "20,001 columns are past the limit of 20,000"),
    "too many cells": ("1," * 9_999 + "\n1,1" * 3_001, "cells are past the limit of 30,000,000"),
    "too many algorithms": (
        "Function" + "".join(f",A{i}" for i in range(201)) + "\nF1" + ",0.5" * 201,
        "201 columns are past the limit of 200 algorithms",
    ),
}


@pytest.mark.parametrize(("content", "message"), cases(FAULTY))
def test_a_fault_is_named_with_its_place(save, content, message):
    with pytest.raises(ValueError, match=".*".join(map(re.escape, message.split("*")))) as refusal:
        compared(save(content))

    assert "results.csv" in str(refusal.value)


def test_a_file_past_the_limit_of_bytes_is_refused(tmp_path):
    with (file := tmp_path / "huge.csv").open("wb") as stream:
        stream.truncate(limits.MAX_BYTES + 1)

    with pytest.raises(ValueError, match="250,000,001 bytes are past the limit"):
        analysis.read_results(file)


def test_a_legacy_code_page_is_declared_and_can_be_named(save):
    file = save(WIDE.replace("GA", "ГА").encode("cp1251"))

    assert "--encoding" in analysis.read_results(file).notes[0]
    assert list(means(file, encoding="cp1251")) == ["ГА", "DE"]
    with pytest.raises(ValueError, match="byte 9 is not valid utf-8"):
        analysis.read_results(file, encoding="utf-8")


def test_a_workbook_is_read_and_a_choice_of_sheets_is_the_users(tmp_path):
    book, file = openpyxl.Workbook(), tmp_path / "results.xlsx"
    for row in (
        ["Table 3"],
        [],
        [None, "Function", "GA", "DE"],
        [None, "F1", 1.5, "2"],
        [None, "F2", 30, 0.25],
    ):
        book.active.append(row)
    book.create_sheet("Read me").append(["Errors after 300,000 evaluations"])
    book.save(file)
    assert means(file) == MEANS

    book.create_sheet("Times").append(["F1", 1])
    book.save(file)
    with pytest.raises(
        ValueError, match=r"(?s)Sheet and Times hold tables of different kinds.*--sheet Sheet"
    ):
        analysis.read_results(file)
    assert means(file, sheet="Sheet") == MEANS


@pytest.mark.parametrize("name", ["{}.csv", "run_{}_errors.csv", "{}/results.csv"])
@pytest.mark.parametrize(
    "content",
    ["Function,Best,Mean,Std\nF1,0,{},9\nF2,0,{},9\n", "Resamples:,0,1\nF1,{0},{0}\nF2,{1},{1}\n"],
    ids=["statistics", "runs"],
)
def test_a_file_for_each_algorithm_is_named_by_what_tells_the_files_apart(save, name, content):
    files = [save(content.format(*row.values()), name.format(algorithm)) for algorithm, row in MEANS.items()]

    assert means(files) == MEANS


def test_files_of_runs_with_no_problem_are_of_one_problem(save):
    files = save("run,error\n1,1\n2,2\n", "GA.csv"), save("run,error\n1,3\n2,5\n", "DE.csv")

    assert means(files) == {"GA": {"the problem": 1.5}, "DE": {"the problem": 4}}


def test_two_files_may_not_hold_the_same_cell(save):
    with pytest.raises(ValueError, match=r"a\.csv and .*b\.csv both hold results of GA on F1"):
        analysis.read_results([save(WIDE, "a.csv"), save(WIDE, "b.csv")])


@pytest.mark.parametrize(
    "matrix",
    ["9 8 7\n5 4 6\n1 3 2\n", "9,5,1\n8,4,3\n9.5,6,2\n", "9 8 7\n" * 15 + "1 3 2\n2e5 2e5 2e5\n"],
    ids=["checkpoints down", "checkpoints across", "CEC 2022"],
)
def test_a_cec_matrix_gives_the_errors_at_its_last_checkpoint(save, matrix):
    runs = analysis.read_results(save(matrix, "L_SHADE_7_30.txt")).runs

    assert runs.to_numpy().tolist() == [["F7 D30", "L_SHADE", error] for error in (1, 3, 2)]


def test_a_cec_matrix_whose_errors_rise_is_refused(save):
    with pytest.raises(ValueError, match="the error rises at line 2, column 1"):
        analysis.read_results(save("1 5\n2 1\n", "GA_1_10.txt"))
