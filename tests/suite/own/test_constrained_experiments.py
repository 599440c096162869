"""A user's experiment on constrained problems: its runs, its store, its report, and its TOML file."""

import json
import re
import shutil
import sqlite3
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from memetica import algorithms, analysis, problems, suite
from memetica.reports import Setup
from memetica.reports.constrained_tables import constrained_tables
from memetica.suite.own.experiment_file import read_experiment
from tests.conftest import needed
from tests.suite.running import in_this_process, main, without_figures
from tests.tex import unwrapped

PAGE = (Path(__file__).parents[3] / "docs/constraints.md").read_text(encoding="utf-8")
TRUSS = "engineering/three-bar-truss"


def sample(problem, budget, rng):
    problem.evaluate(rng.uniform(problem.lower_bounds, problem.upper_bounds, (budget, problem.dimension)))


def in_a_corner(problem, budget, rng, reach=0.1):
    """On the truss, it is light and breaks."""
    problem(rng.uniform(problem.lower_bounds, problem.lower_bounds + reach, (budget, problem.dimension)))


def benchmark(*arguments, **options):
    with in_this_process(), without_figures():
        return suite.benchmark(*arguments, jobs=1, **options)


def test_feasibility_reaches_the_runs_the_store_the_exports_and_the_comparison(tmp_path, capsys):
    with pytest.warns(UserWarning, match="in_a_corner never asked for the constraints of " + TRUSS):
        runs = benchmark([sample, in_a_corner, "de"], [TRUSS, "classic/sphere-D2"], 4, 500, out=tmp_path)
    main(capsys, "export", "--out", tmp_path)
    exported, truss = pd.read_csv(tmp_path / "export/runs.csv"), runs[runs["problem"] == TRUSS]
    stored = sqlite3.connect(tmp_path / "store.sqlite").execute(
        "SELECT feasible, count() FROM runs GROUP BY 1"
    )

    assert list(runs["feasible"]) == list(exported["feasible"]) == [True] * 4 + [False] * 4 + [True] * 16
    assert list(truss["violation"]) == list(problems.get(TRUSS).violation(list(truss["best_x"])))
    assert list(truss["value"]) == list(problems.get(TRUSS)(list(truss["best_x"])))
    assert dict(stored) == {None: 12, 0: 4, 1: 8}
    assert truss.groupby("algorithm")["value"].mean().idxmin() == "in_a_corner"
    assert analysis.compare(truss).grouping.order == ("de", "sample", "in_a_corner")
    from_file = json.loads(main(capsys, "compare", tmp_path / "runs.csv", "--json").out)
    assert from_file["mean_ranks"] == analysis.compare(runs).mean_ranks
    from_logs = json.loads(main(capsys, "compare", tmp_path / "export/ioh", "--json").out)
    assert from_logs["mean_ranks"] == from_file["mean_ranks"]
    assert (
        sorted(rate for rates in from_logs["feasible_rate"].values() for rate in rates.values())
        == [0] + [1] * 5
    )


@pytest.mark.parametrize("release", ["57eca59", "8752a4f"])
def test_a_released_store_takes_constrained_runs_and_keeps_its_own(release, tmp_path):
    store = shutil.copy(Path(__file__).parents[2] / "released" / release / "store.sqlite", tmp_path)
    before = sqlite3.connect(store).execute("SELECT * FROM runs ORDER BY cell, run").fetchall()
    made = benchmark(["de"], [TRUSS], 2, 100, store=store)
    after = (
        sqlite3.connect(store)
        .execute("SELECT * FROM runs WHERE violation IS NULL ORDER BY cell, run")
        .fetchall()
    )

    assert [row[: len(before[0])] for row in after] == before
    assert benchmark(["de"], [TRUSS], 2, 100, store=store).equals(made)


def test_the_report_names_the_variants_and_takes_the_shipped_baselines_with_their_designs(tmp_path, capsys):
    chosen = ["engineering/pressure-vessel", "engineering/spring"]
    runs = benchmark([sample, "epsilon-de", "l-shade"], chosen, 3, out=tmp_path)
    tables = {path.stem: unwrapped(path.read_text("utf-8")) for path in tmp_path.glob("tables/*.tex")}
    checks = json.loads(main(capsys, "check", tmp_path / "tables/designs.csv", "--json").out)

    assert list(runs.groupby("algorithm", sort=False)["source"].first()) == [
        "local",
        "reference",
        "reference",
    ]
    assert r"\textbf{6059.714} $\pm$ 0 (100\%)" in tables["paper"]
    assert "6059.714335 & proven" in tables["variants"]
    assert "0.01266523279 & best known" in tables["variants"]
    assert "0.8125, 0.4375, 42.0984456, 176.6365958 & 6059.714335 & yes" in tables["designs"]
    assert [check["verdict"] for check in checks] == ["feasible"] * 6
    section = (tmp_path / "section.tex").read_text(encoding="utf-8")
    assert all(
        words in section for words in ("tables/designs", "tables/variants", "L-SHADE took the constraints by")
    )


def test_the_two_tables_of_cec_2006_are_those_of_a_calculation_by_hand(tmp_path):
    """On g11, f = x1² + (x2 − 1)² and h = x2 − x1². Each run waits, and then evaluates one good point."""
    scripts = iter(
        [(99, [0.5**0.5, 0.50005]), (299, [0.5**0.5, 0.50005]), (0, [0, 0]), (0, [0, 0.5]), (0, [0, 0.005])]
    )

    def scripted(problem, budget, rng):
        wait, point = next(scripts)
        problem.evaluate([[1, -1]] * wait + [point] * (budget - wait))

    counted = algorithms.OwnAlgorithm(scripted)
    outcomes = [counted.run(problems.get("cec2006/g11"), 5000, np.random.default_rng(0)) for _ in range(5)]
    runs = pd.DataFrame([{"value": o.value, "violation": o.violation, **o.counts} for o in outcomes])
    found = constrained_tables(runs.assign(problem="g11", algorithm="A"), ["A"], Setup(goals={"g11": "luck"}))
    successes, checkpoints = ([cell.text for cell in table.grid.rows[0]][2:] for table in found)

    assert successes == ["100", "200", "300", "200", "141", "60%", "40%", "500"]
    errors = np.array([0.5 + 0.49995**2, 0.5 + 0.49995**2, 1, 0.25, 0.990025]) - 0.7499
    assert checkpoints[:6] == ["5,000", "5.00e-05 (0)", "2.50e-01 (0)", "-5.00e-01 (1)", "0, 0, 0", "0"]
    assert checkpoints[6:] == [f"{errors.mean():.2e}", f"{errors.std(ddof=1):.2e}"]


def test_one_algorithm_alone_gets_its_feasible_rate_and_no_mean_of_infeasible_runs(tmp_path):
    benchmark([sample], ["cec2006/g20", TRUSS], 3, 5000, out=tmp_path)
    results = pd.read_csv(tmp_path / "tables/results.csv")

    assert (list(results["feasible_rate"]), list(results["mean"].isna())) == ([0, 1], [True, False])
    assert {"checkpoints", "designs", "successes", "variants"} <= {
        path.stem for path in tmp_path.glob("tables/*")
    }


def test_an_algorithm_that_cannot_take_constraints_is_refused_before_any_run(tmp_path):
    class Blind(algorithms.Algorithm):
        def run(self, problem, budget, rng):
            return algorithms.Outcome(problem(problem.lower_bounds), 1)

    for unable in ("cma-es", Blind()):
        with pytest.raises(
            ValueError, match=f"X cannot take the constraints of {TRUSS}. These can: .*l-shade"
        ):
            benchmark({"de": "de", "X": unable}, [TRUSS], out=tmp_path / "out")
    assert not (tmp_path / "out").exists()


def test_a_tuning_prefers_feasible_runs_to_lower_values():
    with in_this_process():
        best, *_ = suite.tune(
            lambda p, b, r, size: p([size, size]), {"size": (0.1, 1.0)}, [TRUSS], 200, 1, jobs=1
        )

    assert 0.5**0.5 <= best["size"] < 0.8


def test_other_constraints_give_other_runs(tmp_path):
    def least(limit):
        problem = problems.from_function(
            sum, [(0, 9)], constraints={"type": "ineq", "fun": np.subtract, "args": [limit]}
        )
        return benchmark(["de"], [problem], 1, 600, store=tmp_path / "store.sqlite")["value"].item()

    assert [least(2), least(3)] == pytest.approx([2, 3], abs=0.1)


def python_blocks():
    return re.findall(r"```python\n(.*?)```", PAGE, re.DOTALL)


@pytest.mark.compiled
def test_the_recipe_for_pymoo_calls_it_once_for_each_evaluation_and_keeps_its_signs():
    get_problem, made, calls = needed("pymoo.problems").get_problem, {"np": np}, []
    exec(python_blocks()[-1].rpartition("runs =")[0], made)
    task, ours = get_problem("g5"), problems.get("cec2006/g05")
    task.callback = lambda x, out: calls.append(x)
    problem = made["from_pymoo"](task)
    result = algorithms.minimize(problem, budget=300, seed=1)

    assert len(calls) <= result.nfev == 300
    f, g, h = problem.evaluate(x := ours.optimum * 1.01)
    assert [f, *sorted(g), *h] == pytest.approx([ours(x), *sorted(ours.evaluate(x)[1]), *ours.evaluate(x)[2]])


def test_the_manual_s_toml_file_is_valid(tmp_path):
    (path := toml_with(tmp_path, "[]")).write_text(
        re.search(r"```toml\n(.*?)```", PAGE, re.DOTALL)[1], encoding="utf-8"
    )

    assert read_experiment(path).experiment.problems[0].evaluate([1, 1])[1].tolist() == [1.5, -3.5, 1.5, 1.5]


FUNCTIONS = """
from scipy.optimize import LinearConstraint
def cost(x): return x @ x
def total(x): return x[0] + x[1] - 3.5
limits = [LinearConstraint([[1, 1]], 3.5)]
"""


def toml_with(tmp_path, constraints):
    (tmp_path / "mine.py").write_text(FUNCTIONS, encoding="utf-8")
    table = 'function = "mine.py:cost"\nbounds = [[0, 5], [0, 5]]\nintegrality = [true, false]\n'
    text = f'runs = 2\nbudget = 2000\nalgorithms = ["epsilon-de", "jso"]\n[[problems]]\n{table}'
    (path := tmp_path / "hybrids.toml").write_text(f"{text}constraints = {constraints}", encoding="utf-8")
    return path


@pytest.mark.parametrize(
    "constraints",
    [
        '[{ function = "mine.py:total", lower = 0 }]',
        '{ type = "ineq", fun = "mine.py:total" }',
        '"mine.py:limits"',
    ],
)
def test_a_toml_file_takes_constraints_in_three_forms(tmp_path, constraints):
    [problem] = read_experiment(toml_with(tmp_path, constraints)).experiment.problems

    assert problem.evaluate([1.2, 1.5])[1].tolist() == [1.0]


@pytest.mark.parametrize("constraints", ['"mine.py:total"', '[{ function = "mine.py:total" }]', "[3]"])
def test_a_toml_constraint_without_a_side_is_refused(tmp_path, constraints):
    with pytest.raises(ValueError, match=r"constraints: .*upper"):
        read_experiment(toml_with(tmp_path, constraints))


@pytest.mark.slow
def test_it_runs_in_workers_and_may_have_the_name_of_a_study_that_came_after_it(tmp_path, memetica):
    memetica("run", toml_with(tmp_path, '"mine.py:limits"'), "--out", tmp_path, "--jobs", 2)
    runs = pd.read_csv(tmp_path / "hybrids/runs.csv")

    assert np.array(list(map(json.loads, runs["best_x"]))) == pytest.approx(
        np.array([[2, 1.5]] * 4), abs=1e-3
    )
    assert "an experiment of yours" in memetica("tables", "hybrids", "--out", tmp_path, status=2).stderr
