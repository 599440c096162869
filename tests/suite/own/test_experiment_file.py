import shutil

import pytest

from memetica import algorithms
from memetica.suite.own.experiment_file import read_experiment
from tests.suite.running import OPTIMISERS, main

PROBLEMS, ALGORITHMS = 'problems = ["cec2005/F1"]\n', 'algorithms = ["3some"]\n'
BOTH = PROBLEMS + ALGORITHMS


@pytest.fixture
def file(tmp_path):
    shutil.copy(OPTIMISERS, tmp_path / "mine.py")
    (tmp_path / "two.txt").write_text("2\n1\n0 0\n2\n0 0\n3 4\n")
    return tmp_path / "my trial (2).toml"


def test_every_form_of_problem_and_algorithm_is_read(file):
    file.write_text("""
        budget = 1e3
        seed = 4
        time_limit = 2.5
        reference = false
        dimension = [10, 30]
        problems = [
            "CEC2005/f1",
            { name = ["cec2005/F4"], dimension = 50, noise = false },
            { name = "soco2011", dimension = 8 },
            { function = "mine.py:bowl", bounds = [-1, 1] },
            { function = "mine.py:bowl", bounds = [[0, 1], [2, 3]], name = "corner", minimum = 4 },
        ]
        algorithms = ["3some", { name = "rcma-xhc", n_it = 5 }, { function = "mine.py:sample", scale = 2 }]
        [compare]
        control = "3some"
    """)

    read = read_experiment(file)

    experiment, corner = read.experiment, read.experiment.problems[-1]
    assert (experiment.name, experiment.runs, experiment.budget, experiment.seed) == (
        "my trial _2_",
        25,
        1000,
        4,
    )
    assert (read.time_limit, read.reference, read.compare) == (2.5, False, {"control": "3some"})
    assert [problem.name for problem in experiment.problems] == [
        *("cec2005/F1-D10", "cec2005/F1-D30", "cec2005/F4-D50-noiseless"),
        *(f"soco2011/F{n}-D8" for n in range(1, 20)),
        *("bowl-D10", "bowl-D30", "corner"),
    ]
    assert (corner.bounds, corner.error([1, 2])) == ([(0, 1), (2, 3)], 1)
    assert experiment.algorithms["rcma-xhc"] == algorithms.get("rcma-xhc", n_it=5)
    assert experiment.algorithms["mine.py:sample"].parameters == (("scale", 2),)


def test_steiner_problems_come_from_a_file_or_from_or_library(file):
    file.write_text(
        'algorithms = ["nn3"]\nproblems = [{ terminals = "two.txt", instance = 2 }, "orlib/estein10"]'
    )

    own, *library = read_experiment(file).experiment.problems

    assert (own.name, own.terminals.tolist()) == ("two-2", [[0, 0], [3, 4]])
    assert [problem.name for problem in library] == [f"estein10-{n:02}" for n in range(1, 16)]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_file_saved_on_windows_reads_the_same(file, encoding):
    file.write_text(f'name = "Müller"\n{BOTH}', encoding=encoding, newline="\r\n")

    assert read_experiment(file).experiment.name == "Müller"


def problem(entry):
    return f"{ALGORITHMS}problems = [{entry}]"


def algorithm(entry):
    return f"{PROBLEMS}[algorithms]\n{entry}"


MISTAKES = [
    (BOTH + "budgt = 5", "Unknown key 'budgt'. Did you mean 'budget'?"),
    (BOTH + 'runs = "5"', "runs must be a whole number, not '5'"),
    (BOTH + "runs = 2.5", "runs must be a whole number, not 2.5"),
    (BOTH + "runs = true", "runs must be a whole number, not True"),
    (BOTH + "budget = 0", "budget must be a whole number of at least 1"),
    (BOTH + "budget = 1e300", "the budget must be a whole number of evaluations from 1 to"),
    (
        BOTH + "budget = 10,000",
        "not valid TOML. Expected newline or end of document after a statement (at line 3",
    ),
    (BOTH + "time_limit = nan", "time_limit must be a positive number"),
    (BOTH + "dimension = []", "dimension must be one or more whole numbers"),
    (BOTH + "dimension = 20", "entry 1: CEC'2005 is defined at dimension 10, 30 and 50"),
    (BOTH + 'name = "../up"', "name: '../up' names the report's folder"),
    (BOTH + 'name = "RMA"', "is kept for other output"),
    (BOTH + 'name = "store.sqlite"', "is kept for other output"),
    (BOTH + "[compare]\nalfa = 0.1", "compare: Unknown key 'alfa'. Did you mean 'alpha'?"),
    (BOTH + "[compare]\nalpha = 5", "compare: "),
    (BOTH + '[compare]\ncontrol = "3sum"', "compare: Unknown control '3sum'. Did you mean '3some'?"),
    (BOTH + '[compare]\nposthoc = "shafer"', "Did you mean 'shaffer'?"),
    (BOTH + "[compare]\nruns = 3", "runs: a key of the whole experiment must come before the first [table]"),
    (ALGORITHMS, "the key 'problems' is missing"),
    (problem(""), "the key 'problems' is empty"),
    (
        problem('"cec2005/F1", "classic/rastrign"'),
        "entry 2: Unknown problem 'classic/rastrign'. Did you mean",
    ),
    (problem('{ name = "cec2005/F1", dimention = 10 }'), "Did you mean 'dimension'?"),
    (problem("{ dimension = 10 }"), "give a name, a function or terminals"),
    (problem("7"), "name must be text or a list, not 7"),
    (problem('{ function = "mine.py:bowl" }'), "give bounds"),
    (problem('{ function = "mine.py:bowl", bounds = [0, 1] }'), "with a dimension"),
    (problem('{ function = "mine.py:bowl", bounds = [[1, 0]] }'), "low must not be above high"),
    (
        problem('{ function = "mine.py:bowl", bounds = [[0, 1]], dimension = 3 }'),
        "dimension is 3, but bounds has 1",
    ),
    (problem('{ function = "mine.py:bowl", bounds = [[0, 1]] }'), "bowl has no budget of its own"),
    (problem('{ function = "mine.py:bowel", bounds = [[0, 1]] }'), "Did you mean 'bowl'?"),
    (problem('{ terminals = "two.txt" }'), "choose one with the key instance"),
    (problem('{ terminals = "two.txt", instance = 2 }'), "3some cannot run"),
    (problem('{ terminals = "none.csv" }'), "none.csv: there is no such file"),
    (
        PROBLEMS + 'algorithms = ["3some", { name = "3some", confined = true }]',
        "algorithms.3some: it is listed twice",
    ),
    (algorithm('a = "ipop"'), "algorithms.a: Unknown algorithm 'ipop'. Did you mean"),
    (
        algorithm('a = { name = "rcma-xhc", nit = 5 }'),
        "algorithms.a: Unknown parameter 'nit'. Did you mean 'n_it'?",
    ),
    (algorithm('a = { name = "rcma-xhc", n_it = "5" }'), "algorithms.a: n_it must be a whole number"),
    (algorithm('a = { nmae = "3some" }'), "found the keys nmae"),
    (algorithm('a = { function = "mine.py:sample", scal = 2 }'), "Did you mean 'scale'?"),
    (algorithm('a = "mine.py:bowl"'), "algorithms.a: bowl must take (problem, budget, rng)"),
    (algorithm('a = "3some"\nruns = 5'), "algorithms.runs: a key of the whole experiment must come before"),
]


@pytest.mark.parametrize(("text", "message"), MISTAKES, ids=[message for _, message in MISTAKES])
def test_a_mistake_is_named_in_one_line_before_anything_is_written(file, capsys, text, message):
    file.write_text(text)

    [line] = main(capsys, "run", file, "--out", file.parent / "out", status=2).err.splitlines()

    assert line.startswith(f"Error: {file}: ")
    assert message in line
    assert not (file.parent / "out").exists()
