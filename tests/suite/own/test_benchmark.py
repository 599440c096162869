import json
import lzma
from pathlib import Path

import numpy as np
import pytest

from memetica import algorithms, analysis, problems, suite
from memetica.suite import studies
from memetica.suite.engine.runs import COLUMNS
from tests.suite.optimisers import bowl, sample
from tests.suite.running import (
    BOWL,
    BUDGET,
    OPTIMISERS,
    Script,
    in_this_process,
    main,
    quick_main,
    rows_of,
    unbroken,
)

CEC_BASELINES = {
    "rma-lsch-cma-tuned": ("tuned-d10", "RMA-LSCh-CMA"),
    "ma-lsch-cma": ("default-d10", "MA-LSCh-CMA"),
    "ipop-cma-es": ("mirror-tuned-d10", "IPOP-CMA-ES"),
    "mde-pbx": ("tuned-d10", "MDE_pBX"),
    "3some": ("elite-sweep-tuned-d10", "3SOME"),
}


def benchmark(*arguments, **options):
    """The runs, and how many of them had to be made."""
    with in_this_process() as batches:
        return suite.benchmark(*arguments, **options), sum(map(len, batches))


def shipped(study, experiment):
    """The values in a file of reference runs, by problem and algorithm, read without Memetica."""
    path = Path(studies.__path__[0], study, "reference", f"{experiment}.json.xz")
    cells = json.loads(lzma.decompress(path.read_bytes()))["cells"]
    return {(cell["problem"], cell["algorithm"]): cell["runs"]["value"] for cell in cells}


def values(runs, problem, algorithm):
    return runs.loc[(runs["problem"] == problem) & (runs["algorithm"] == algorithm), "value"].tolist()


def centre(problem, budget, rng):
    problem((problem.lower_bounds + problem.upper_bounds) / 2)


def test_a_benchmark_gives_a_row_for_each_run_that_compare_takes(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    entrants = {"mine": sample, "filed": f"{OPTIMISERS}:sample", "centre": centre}

    runs, _ = benchmark(entrants, BOWL, runs=np.int64(6), budget=float(BUDGET), seed=3)

    assert list(runs.columns) == [*COLUMNS, "source", "best_x"]
    assert runs["value"].tolist() == 2 * unbroken(master=3) + [0] * 6
    assert runs["evaluations"].tolist() == [BUDGET] * 12 + [1] * 6
    assert analysis.compare(runs).best == ["centre"]
    assert not list(tmp_path.iterdir())


def test_a_store_keeps_runs_for_a_larger_experiment_but_not_for_an_edited_objective(tmp_path):
    def run(problem, runs):
        frame, made = benchmark([sample], [problem], runs, BUDGET, store=tmp_path / "new/runs.sqlite")
        return frame["value"].tolist(), made

    assert run(BOWL, 2) == (unbroken(2), 2)
    assert run(BOWL, 5) == (unbroken(5), 3)
    doubled = problems.from_function(lambda x: 2 * bowl(x), BOWL.bounds, "bowl")
    assert run(doubled, 5) == ([2 * value for value in unbroken(5)], 5)


def test_the_five_cec_algorithms_cost_nothing_and_none_is_handicapped():
    runs, made = benchmark([centre, *CEC_BASELINES], [f"cec2005/F{n}" for n in (1, 7, 9, 25)], runs=3, seed=8)

    assert made == 4 * 3
    assert runs["source"].tolist() == (["local"] * 3 + ["reference"] * 15) * 4
    for problem in runs["problem"].unique():
        for name, (file, label) in CEC_BASELINES.items():
            unconfined = name in ("mde-pbx", "3some") and problem.startswith(("cec2005/F7-", "cec2005/F25-"))
            errors = shipped("rma", file.replace("tuned", "sr1") if unconfined else file)[problem, label][:3]
            assert values(runs, problem, name) == [0 if error <= 1e-8 else error for error in errors]
    # Inside the starting box, F7's error is at least 1267.
    assert max(values(runs, "cec2005/F7-D10", "mde-pbx") + values(runs, "cec2005/F7-D10", "3some")) < 1000
    assert "cec2005/F7-D10 and cec2005/F25-D10 it was not confined" in runs.attrs["notes"][4]


def test_the_report_names_the_baselines_the_step_rule_and_any_handicap(tmp_path, capsys):
    (file := tmp_path / "shipped.toml").write_text("""
        runs = 2
        problems = ["cec2005/F7", "cec2005/F9"]
        [algorithms]
        library = "ma-lsch-cma"
        paper = { name = "ma-lsch-cma", step_rule = "paper" }
        boxed = { name = "3some", confined = true }
    """)

    quick_main(capsys, "run", file, "--out", tmp_path)

    page = (tmp_path / "shipped/index.html").read_text(encoding="utf-8")
    assert "is as the authors’ library computes it, which is not as their paper" in page
    assert "not as the authors’ library computes it. 4 reference runs, from rma/sr2-d10." in page
    assert "boxed is handicapped on cec2005/F7-D10" in page
    assert (
        "library, paper and boxed are those that ship"
        in (tmp_path / "shipped/tables/results.tex").read_text()
    )


def test_the_runs_of_the_crossover_study_are_baselines_too():
    runs, made = benchmark(["rcma-xhc"], ["classic/rastrigin"], runs=50, budget=100_000)

    assert (made, runs["value"].tolist()) == (0, shipped("xhc", "proposal")["rastrigin", "RCMA-XHC"])


@pytest.mark.compiled
@pytest.mark.parametrize(
    "change",
    [
        {"reference": False},
        {"budget": 99_999},
        {"algorithms": [algorithms.get("mde-pbx", group=14)]},
    ],
    ids=lambda change: next(iter(change)),
)
def test_any_other_protocol_is_run_afresh(change):
    runs, made = benchmark(**{"algorithms": ["mde-pbx"], "problems": ["cec2005/F1"], "runs": 1} | change)

    assert runs["source"].tolist() == ["local"] * made
    assert set(runs["value"]) == {0}  # it reaches the target, 1e-8


def test_better_values_outside_the_bounds_draw_a_warning():
    away = problems.from_function(bowl, [(1, 2)])

    with pytest.warns(UserWarning, match="stray found better values outside the bounds"):
        runs, _ = benchmark({"stray": lambda problem, budget, rng: problem([[2], [0]])}, [away], 1, 9)

    assert runs["value"].tolist() == [4]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"algorithms": []}, "at least one problem and one algorithm"),
        ({"algorithms": [3]}, "An algorithm is a function or a built-in one's name"),
        ({"algorithms": ["ipop-cma"]}, "Did you mean 'ipop-cma-es'"),
        ({"algorithms": [lambda p, b, r: 0, lambda p, b, r: 1]}, "same name"),
        ({"algorithms": ["ip1.0"]}, "ip1.0 cannot run: it finds Steiner trees"),
        (
            {"algorithms": [algorithms.get("partial-lamarckian", paper_stop=True)]},
            "cannot be compared fairly",
        ),
        ({"problems": [bowl]}, r"use problems.from_function"),
        ({"problems": [BOWL, BOWL]}, "2 problems are named 'bowl'"),
        ({"budget": None}, "bowl has no budget of its own"),
        ({"budget": 2.5}, "budget must be a whole number"),
        ({"runs": 0}, "runs must be a whole number of at least 1"),
        ({"runs": 10**8}, "past the limit"),
        ({"seed": None}, "seed must be a whole number"),
        ({"jobs": 0}, "jobs must be a whole number from 1"),
        ({"time_limit": "1s"}, "time_limit must be a positive number"),
    ],
)
def test_a_mistake_is_refused_before_a_store_is_made(change, message, tmp_path):
    arguments = {"algorithms": [sample], "problems": [BOWL], "budget": 9, "store": tmp_path / "store"}

    with pytest.raises(ValueError, match=message):
        suite.benchmark(**arguments | change)
    assert not list(tmp_path.iterdir())


def test_one_algorithm_gets_a_summary_that_takes_no_mean_over_a_failure(tmp_path, capsys):
    script = Script(tmp_path)
    script.file.write_text(script.file.read_text().replace("half =", "# half ="))
    script.order(2, "raise")

    assert "No comparison was made" in quick_main(capsys, *script.command, status=1).err
    assert rows_of(script.report / "tables/results.csv")[0]["mean"] == ""

    script.cancel_orders()
    quick_main(capsys, *script.command)
    [row] = rows_of(script.report / "tables/results.csv")
    assert [float(row[name]) for name in ("mean", "max")] == pytest.approx(
        [np.mean(unbroken()), max(unbroken())]
    )


def test_an_algorithm_that_always_fails_is_ranked_last_and_json_stands_alone(tmp_path, capsys):
    (tmp_path / "noisy.py").write_text("print('loading')\ndef broken(problem, budget, rng): 1 / 0")
    script = Script(tmp_path)
    text = script.file.read_text().replace("dimension = 2", "dimension = [2, 3]")
    script.file.write_text(
        text.replace(f'{OPTIMISERS}:sample", scale = 0.5', 'noisy.py:broken"').replace(
            "mine =", f'mine = "{OPTIMISERS}:sample" #'
        )
    )

    with in_this_process():
        answer = json.loads(main(capsys, *script.command, "--json", "--zero-below", 1e-9, status=1).out)

    assert (answer["mean_ranks"], answer["failed_runs"], answer["zero_below"]) == (
        {"mine": 1, "half": 2},
        12,
        1e-9,
    )
    assert [list(row.values()) for row in rows_of(script.report / "tables/failures.csv")] == [
        [f"bowl-D{d}", "half", "ZeroDivisionError: division by zero (noisy.py, line 2)", "6"] for d in (2, 3)
    ]


def test_a_file_of_terminals_is_a_problem(tmp_path, capsys):
    """The Steiner ratio of an equilateral triangle is √3/2."""
    (tmp_path / "triangle.csv").write_text(f"x,y\n0,0\n2,0\n1,{3**0.5}\n")
    (file := tmp_path / "trees.toml").write_text(
        'runs = 2\nbudget = 5\nalgorithms = ["nn3", "nn5"]\n[[problems]]\nterminals = "triangle.csv"'
    )

    assert "budget had no effect" in quick_main(capsys, "run", file, "--out", tmp_path).err

    runs = rows_of(tmp_path / "trees/runs.csv")
    assert [(row["problem"], float(row["value"])) for row in runs] == [
        ("triangle", pytest.approx(3**0.5 / 2))
    ] * 4


def test_the_list_shows_studies_problems_algorithms_and_parameters(capsys):
    text, listed = main(capsys, "list").out, json.loads(main(capsys, "list", "algorithms", "--json").out)

    for name in [*suite.study_names(), *problems.names(), *algorithms.ALGORITHMS]:
        assert f"\n  {name} " in text
    assert "as rcma-xhc, but p_ls=0.0625, climb=False" in text
    assert (list(listed), listed["algorithms"]["rcma-xhc"]["n_it"]) == (["algorithms", "about"], 3)
    assert "Did you mean 'problems'" in main(capsys, "list", "problem", status=2).err
