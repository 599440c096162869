"""Files as other programs write them: competition matrices, LaTeX, MATLAB, logs and several budgets."""

import gzip
import json

import numpy as np
import pandas as pd
import pytest
import scipy.io

from memetica import analysis

pytestmark = pytest.mark.usefixtures("flags")

COURSES = np.outer(np.linspace(9, 1, 14), [1.5, 1.25, 2.5, 1.75])
FINALS = COURSES[-1].tolist()


def lines(rows, gap=" "):
    return "".join(gap.join(map(str, row)) + "\n" for row in rows)


def labelled(labels, rows):
    return [[label, *row] for label, row in zip(labels, rows, strict=True)]


@pytest.fixture
def read(tmp_path):
    """Write the files, read their folder, and give the runs by problem and algorithm."""

    def read(files, **options):
        for name, content in files.items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        runs = analysis.read_results(tmp_path, **options).runs
        return runs.groupby(["problem", "algorithm"])["value"].agg(list).to_dict()

    return read


RUNS, COUNTS = [f"Run {i}" for i in range(1, 5)], range(1000, 15_000, 1000)
MATRICES = {
    "the rules'": lines(COURSES),
    "transposed": lines(COURSES.T),
    "labelled": lines([["x", *RUNS], *labelled([f"Error at {n} FEs" for n in COUNTS], COURSES)], ","),
    "labelled, with spaces": lines(labelled([f"FES = {n}" for n in COUNTS], COURSES)),
    "labelled last": lines(
        [[*RUNS, "when"], *([*row, f"<b>{n} FEs</b>"] for n, row in zip(COUNTS, COURSES, strict=True))], ","
    ),
    "saved by pandas": pd.DataFrame(COURSES).to_csv(),
    "saved by pandas, with no index": pd.DataFrame(COURSES.T).to_csv(index=False),
    "with a mean": lines(
        [["FEs", *RUNS, "Mean"], *([n, *row, 7] for n, row in zip(COUNTS, COURSES, strict=True))], ","
    ),
    "with a mean below": lines(
        [["Run", *COUNTS], *labelled([*RUNS, "Mean"], [*COURSES.T, COURSES[:, 0]])], ","
    ),
    "with FEterm": lines(labelled([*(f"{n} FEs" for n in COUNTS), "FEterm"], [*COURSES, [9] * 4]), ","),
    "runs as headers": lines([RUNS, *COURSES], "\t"),
    "a column of counts": lines([["FES", *RUNS], *labelled(COUNTS, COURSES)], ";"),
    "counts with no header": lines(labelled(COUNTS, COURSES)),
    "labelled across": lines([[f"{n} MaxFEs" for n in COUNTS]]) + lines(labelled(RUNS, COURSES.T), "\t"),
    "evaluations last": lines([*COURSES, [900, 1000, 1000, 700]]),
    "2022, with errors above the evaluations": lines([COURSES[0], COURSES[0], *COURSES, [1, 1, 1, 1]]),
    "not the best so far": lines([*COURSES[:-2], COURSES[-1] / 2, COURSES[-1]]),
}


@pytest.mark.parametrize("text", MATRICES.values(), ids=MATRICES)
def test_a_matrix_gives_the_last_error_of_each_run(read, text):
    assert read({"jSO_5_10.txt": text}) == {("F5 D10", "jSO"): FINALS}


@pytest.mark.parametrize(
    "name",
    [
        *("my_DE_5_30", "my_DE_F5_D30", "my_DE-f05-30D", "my_DE_D30_F5", "my_DE_30D_5", "my_DE_func5_dim30"),
        *("my_DE_5_30_expensive", "my_DE5_30_pop_50", "F5_D30_my_DE", "my_DE/5_30", "my_DE/F5D30"),
    ],
)
def test_a_matrix_may_be_named_in_many_ways(read, name):
    assert list(read({f"{name}.txt": lines(COURSES)})) == [("F5 D30", "my_DE")]


def test_a_set_of_files_shows_that_the_dimension_comes_first(read):
    found = read({f"IDE_{d}_{f}.txt": lines(COURSES) for d in (10, 30) for f in (1, 10, 30)})

    assert set(found) == {(f"F{f} D{d}", "IDE") for d in (10, 30) for f in (1, 10, 30)}


def test_folders_and_suffixes_tell_variants_apart(read):
    names = ["GA/out_1_10.txt", "DE/out_1_10.txt", "ES_1_10_small.txt", "ES_1_10_large.txt"]

    assert {name for _, name in read(dict.fromkeys(names, lines(COURSES)))} == {
        "GA/out",
        "DE/out",
        "ES small",
        "ES large",
    }


def test_a_matrix_with_no_such_name_needs_its_layout(read):
    with pytest.raises(ValueError, match=r"(?s)such as jSO_5_10\.txt.*--layout checkpoints-across"):
        read(dict.fromkeys(["GA.txt", "DE.txt"], lines(COURSES.T)))
    assert read({}, layout="checkpoints-across") == {("the problem", name): FINALS for name in ("GA", "DE")}


def test_a_matlab_file_is_read_like_text(read, tmp_path):
    scipy.io.savemat(tmp_path / "RDE_F1_Min_EV.mat", {"data": COURSES, "other": COURSES + 1, "D": 10})

    with pytest.raises(ValueError, match="holds the matrices data and other"):
        read({})
    assert read({}, sheet="data") == {("F1", "RDE"): FINALS}


@pytest.mark.parametrize(
    ("start", "message"), [(b"MATLAB 7.3", "save it again with -v7"), (b"MATLAB 5.0", "cannot be opened")]
)
def test_a_matlab_file_that_cannot_be_read_is_named_as_one(read, start, message):
    with pytest.raises(ValueError, match=message):
        read({"A_1_10.mat": start + bytes(20)})


def test_a_packed_file_is_read_like_a_plain_one(read):
    assert read({"A.csv.gz": gzip.compress(b"problem,error\nF1,2\n")}) == {("F1", "A"): [2]}


def tabular(*rows):
    return (
        "\\begin{tabular}{l*{2}{p{1cm}}}\\toprule\n"
        + "".join(f"{row} \\\\\n" for row in rows)
        + "\\end{tabular}\n"
    )


@pytest.mark.parametrize(
    "cell",
    [
        r"\cellcolor[HTML]{EFEFEF}\textbf{1.5E-02}",
        r"$\mathbf{1.5\text{E}{-02}\pm 1\text{E}{-03}}$",
        r"$\cellcolor{gray95} 1.5e-02_{2.96e-03} $",
        r"${1.5e\makebox[0.1cm]{-}02(2e\makebox[0.1cm]{-}03)\approx}$",
        r"\textcolor{red}{$1.5 \times 10^{-2}$}$^{\dagger}$",
        r"$1.5\cdot10^{-2}\,(3\cdot10^{-3})^+$",
        r"\makecell{0.015\\(0.001)}",
        r"\begin{tabular}[c]{@{}c@{}}0.015\\ (0.001)\end{tabular}",
        r"\multicolumn{1}{c|}{{\bf 0.015}}\tnote{2}",
        r"$(1.5 \pm 0.2)\times 10^{-2}$\footnotemark[1]",
        "1.5E--02",
        r"\best{0.015}~$\uparrow$",
        "% 7 & 8 \\\\\n  \\num{1.5e-2}",
    ],
)
def test_a_latex_cell_gives_the_number_that_it_prints(read, cell):
    table = tabular(
        r"Function & \textbf{A\_1} & ($\mu$+$\lambda$)~\cite{es}", rf"\midrule $f_{{1}}$ & {cell} & 2"
    )

    assert read({"t.tex": table}) == {("f1", "A_1"): [0.015], ("f1", "(μ+λ)"): [2]}


@pytest.mark.parametrize(
    "cell",
    [
        r"\frac{1}{2}",
        r"1.5\ten{3}",
        r"$2^{3}$",
        r"\sqrt{2}",
        r"\makecell{150\\120}",
        "1.5(-3)",
        r"\res{1.5}{0.2}",
    ],
)
def test_a_latex_cell_that_is_not_understood_is_named(read, cell):
    with pytest.raises(ValueError, match="at line 3"):
        read({"t.tex": tabular("Function & A & B", f"F1 & {cell} & {cell}")})


def test_two_latex_tables_of_the_same_problems_are_not_pooled(read):
    text = tabular("F & A & B", "F1 & 1 & 2", "F2 & 1 & 2") + tabular("F & A & B", "F1 & 3 & 4", "F2 & 5 & 6")

    with pytest.raises(ValueError, match=r"(?s)table 1 and .*table 2 both hold.*sheet=table 1"):
        read({"t.tex": text})
    assert read({}, sheet="2") == {("F1", "A"): [3], ("F1", "B"): [4], ("F2", "A"): [5], ("F2", "B"): [6]}


BUDGETS = [
    (b, name, b + i)
    for name, budgets in {"A": (10, 50), "B": (10, 50)}.items()
    for b in budgets
    for i in (0, 1)
]


@pytest.mark.parametrize("header", ["budget", "max_evals", "evaluations", "generations"])
@pytest.mark.parametrize(("third", "kept"), [(50, 50), (10, 10)])
def test_budgets_are_never_pooled(read, header, third, kept):
    rows = [(header, "algorithm", "loss"), *BUDGETS, (third, "C", third), (third, "C", third + 1)]

    assert list(read({"r.csv": lines(rows, ",")}).values()) == [[kept, kept + 1]] * 3


def test_budgets_that_are_not_shared_are_a_question(read):
    with pytest.raises(ValueError, match="no value of 'budget' in common"):
        read({"r.csv": lines([("budget", "algorithm", "loss"), *BUDGETS, (99, "C", 1)], ",")})


def test_the_evaluations_that_runs_have_spent_are_no_budgets(read):
    rows = [("algorithm", "evaluations", "error"), ("A", 700, 0), ("A", 300, 0), ("B", 900, 2), ("B", 900, 1)]

    assert list(read({"r.csv": lines(rows, ",")}).values()) == [[0, 0], [2, 1]]


@pytest.mark.parametrize("index", ["", ",", "trial,"])
@pytest.mark.parametrize(
    ("name", "header"), [("GA_best_fit", "Squared,Mine"), ("GA", "F1: Bent Cigar,F2: Levy")]
)
def test_columns_of_problems_hold_the_runs_of_the_files_algorithm(read, name, header, index):
    rows = "".join(f"{f'{i},' * bool(index)}{10 * i + 0.5},{i + 0.25}\n" for i in range(3))

    found = read({f"{name}.csv": f"{index}{header}\n{rows}"})

    assert found == dict(
        zip([(p, "GA") for p in header.split(",")], [[0.5, 10.5, 20.5], [0.25, 1.25, 2.25]], strict=True)
    )


def test_platemos_parameters_name_a_problem_only_where_they_must(read):
    text = "Problem,n,M,D,A\nDTLZ1,92.0,3,7,0.5\n,92.0,5,9,0.75\nDTLZ2,92.0,3,n/a,1.5\n,92.0,5,1.4E+01,2.5\n"

    assert [problem for problem, _ in read({"r.csv": text})] == [
        "DTLZ1 M=3",
        "DTLZ1 M=5",
        "DTLZ2 M=3",
        "DTLZ2 M=5",
    ]


LOG = "evaluations raw_y\n1 {0}9\n5 {0}2\n50 {0}7\nevaluations raw_y\n1 {0}8\n3 {0}3\n50 {0}3\n"


def test_a_log_gives_each_runs_best_value_and_not_its_last(read):
    assert read({"HC/data_f1_Sphere/IOHprofiler_f1_DIM2.dat": LOG.format("")}) == {("F1 D2", "HC"): [2, 3]}


def test_a_logs_index_gives_the_name_and_every_digit(read):
    scenario = {"path": "data_f1_Sphere/IOHprofiler_f1_DIM2.dat", "runs": [{"best": {"y": 2e-15}}]}
    index = {
        "function_id": 1,
        "maximization": False,
        "algorithm": {"name": "Climber"},
        "scenarios": [scenario],
    }

    found = read(
        {f"HC/{scenario['path']}": LOG.format(""), "HC/IOHprofiler_f1_Sphere.json": json.dumps(index)}
    )

    assert found == {("F1 D2", "Climber"): [2e-15]}


def test_logs_of_maximisation_are_not_compared_the_wrong_way(read, tmp_path):
    found = read({f"{name}/data_f1_OneMax/IOHprofiler_f1_DIM9.dat": LOG.format("-") for name in "AB"})

    assert found["F1 D9", "A"] == [-2, -3]
    assert not analysis.compare(analysis.read_results(tmp_path).runs).lower_is_better


def test_a_dimension_can_be_chosen_by_the_problems_names(read):
    text = "problem,error\ncec2005/F1-D10,1\ncec2005/F1-D30,2\n"

    assert read({"runs.csv": text}, where={"dimension": "30"}) == {("cec2005/F1-D30", "runs"): [2]}


@pytest.mark.parametrize(
    "pattern",
    [
        "{a}_F1_D{d}_run{r}.txt",
        "run{r}/{a}_1_{d}.txt",
        "D{d}/{a}_F1_trial_{r}.txt",
        "{a}/{d}D/seed{r}/F1.txt",
    ],
)
def test_a_path_may_name_the_dimension_and_the_run(read, pattern):
    cases = [{"a": a, "d": d, "r": r} for a in ("DE", "GA") for d in (10, 30) for r in (1, 2)]

    found = read({pattern.format(**case): lines([[9], [7], [case["r"]]]) for case in cases})

    assert found == {(f"F1 D{d}", a): [1, 2] for a in ("DE", "GA") for d in (10, 30)}


@pytest.mark.parametrize(
    ("pattern", "text"),
    [("{}_F1_D{}.csv", "run,error\n1,0.5\n2,3\n"), ("{}_D{}.csv", "function,run1,run2\nF1,0.5,3\n")],
)
def test_a_files_name_tells_what_its_table_does_not(read, pattern, text):
    found = read({pattern.format(a, d): text for a in ("DE", "GA") for d in (10, 30)})

    assert found == {(f"F1 D{d}", a): [0.5, 3] for a in ("DE", "GA") for d in (10, 30)}


@pytest.mark.parametrize("header", ["budget", "evaluations"])
def test_last_checkpoints_that_differ_are_a_question(read, header):
    def text(*budgets):
        return lines(
            [("problem", "run", header, "value"), *(("F1", r, b, 1 / b) for r in (1, 2) for b in budgets)],
            ",",
        )

    with pytest.raises(ValueError, match="results of B end at a budget of 1000, and others at 10000"):
        read({"A.csv": text(1000, 10_000), "B.csv": text(100, 1000)})
    assert read({}, where={header: "1000"}) == {("F1", name): [0.001, 0.001] for name in "AB"}


def test_a_year_in_a_files_name_is_no_function(read):
    assert list(read({"DE_2017_10.csv": "function,error\n1,5\n2,7\n"})) == [
        ("1", "DE_2017_10"),
        ("2", "DE_2017_10"),
    ]


def test_a_file_for_each_problem_may_have_a_column_for_each_algorithm(read):
    found = read({f"errors_F{f}_D10.csv": f"GA,DE\n{f}.5,7\n0.25,9.5\n" for f in (1, 2)})

    assert (len(found), found["F2 D10", "GA"]) == (4, [2.5, 0.25])


def test_budgets_in_words_are_a_question(read):
    with pytest.raises(ValueError, match="'budget' lists 10k and 100k"):
        read({"r.csv": "problem,algorithm,budget,value\nF1,A,10k,100\nF1,A,100k,1\n"})


def test_a_run_that_failed_before_any_checkpoint_stays_missing(read):
    found = read({"A.csv": "problem,run,evaluations,value\nF1,1,10,5\nF1,1,20,4\nF1,2,,failed\n"})

    assert found["F1", "A"] == pytest.approx([4, np.nan], nan_ok=True)


def test_sizes_deviations_optima_and_tallies_are_no_results(read):
    text = "D,Func,f*,GA Avg.,GA S.D.,DE Avg.,DE S.D.\n"
    text += (
        "".join(f"{d},F{f},0,{f}.5,0.1,{d}.5,0.2\n" for d in (10, 30) for f in (1, 2))
        + "+,,,1,,2,\n=,,,0,,0,\n"
    )

    found = read({"r.csv": text})

    assert (len(found), found["F2 D=30", "GA"], found["F2 D=30", "DE"]) == (8, [2.5], [30.5])


def test_platemos_latex_may_merge_some_problems_and_lack_some_results(read):
    rows = (
        r"\multirow{2}{*}{DTLZ1} & 3 & 7 & 1.5 (0.1) & 2 (1)",
        "& 5 & 9 & 3 (1) & NaN (NaN)",
        "DTLZ2 & 3 & 12 & 5 (1) & 6 (1)",
    )

    found = read({"t.tex": tabular("Problem & $M$ & $D$ & A & B", *rows, "DTLZ3 & 3 & 12 & 7 (1) & 8 (1)")})

    assert (found["DTLZ1 M=5", "A"], np.isnan(found["DTLZ1 M=5", "B"][0])) == ([3], True)


def test_a_table_beside_logs_is_said_to_be_left_out(read, tmp_path):
    read({"HC/ioh_data/data_f1_Sphere/IOHprofiler_f1_DIM2.dat": LOG.format(""), "Mine.csv": "error\n1\n"})

    results = analysis.read_results(tmp_path)

    assert set(results.runs["algorithm"]) == {"HC"}
    assert "Mine.csv left out" in results.notes[0]


@pytest.mark.parametrize("second", ["Std", "S.D.", "Time", "SR", "Rank"])
def test_a_papers_table_may_have_two_levels_of_header_and_a_block_for_each_dimension(read, second):
    head = [
        r"& \multicolumn{2}{c}{GA} & \multicolumn{2}{c}{DE}",
        f"Function & Mean & {second} & Mean & {second}",
    ]
    body = [
        row
        for d in (10, 30)
        for row in (
            rf"\multicolumn{{5}}{{c}}{{$D={d}$}}",
            f"F1 & {d}.5 & 1 & 2.5 & 3",
            "F2 & 4.5 & 5 & 6.5 & 7",
        )
    ]

    found = read({"t.tex": tabular(*head, *body)})

    assert (len(found), found["F1 dimension=30", "GA"], found["F2 dimension=10", "DE"]) == (8, [30.5], [6.5])
