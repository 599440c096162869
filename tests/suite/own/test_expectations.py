"""Best points, maximising, BBOB, topped-up baselines, and the manual's recipes."""

import json
import re
import shutil
import sqlite3
import warnings
from contextlib import closing
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from memetica import algorithms, analysis, problems, suite
from memetica.reports import Setup
from memetica.suite.engine.export import export
from tests.conftest import needed
from tests.suite.running import in_this_process, main, query, seed_of, without_figures

pytestmark = pytest.mark.slow

ROOT = Path(__file__).parents[3]
HILLS = [
    problems.from_function(lambda x, top=top: top - x @ x, [(-5, 5)] * 2, f"hill{top}", maximize=True)
    for top in (100, 0)
]
BOWL = problems.from_function(lambda x: x @ x, [(-5, 5), (0, 1e-3)], "bowl")


def sample(problem, budget, rng):
    problem(rng.uniform(problem.lower_bounds, problem.upper_bounds, (budget, problem.dimension)))


def benchmark(*given, **options):
    with in_this_process(), without_figures():
        return suite.benchmark(*given, **options)


def test_the_best_point_has_the_runs_value_in_the_frame_the_report_and_the_exports(tmp_path):
    functions = {f.name: f for f in (BOWL, HILLS[0], problems.get("classic/rastrigin", 3))}
    runs = benchmark([sample, "3some"], functions.values(), 2, 60, out=tmp_path)
    export(tmp_path / "store.sqlite", tmp_path / "export")

    assert [functions[run.problem](run.best_x) for run in runs.itertuples()] == runs["value"].tolist()
    for file in ("runs.csv", "export/runs.csv"):
        saved = pd.read_csv(tmp_path / file, float_precision="round_trip")
        assert [tuple(json.loads(x)) for x in saved["best_x"]] == runs["best_x"].tolist()
        assert saved["value"].tolist() == runs["value"].tolist()
    logs = [json.loads(path.read_text()) for path in (tmp_path / "export").rglob("*.json")]
    for log in logs:
        f = next(f for name, f in functions.items() if name.startswith(log["function_name"]))
        assert all(f(run["best"]["x"]) == run["best"]["y"] for run in log["scenarios"][0]["runs"])
        assert log["maximization"] == f.maximized
        assert tuple(map(int, log["version"].split("."))) >= (0, 3, 3)  # or IOHanalyzer refuses it
    assert len(logs) == 6


def test_a_released_store_is_untouched_by_reading_and_keeps_every_run_when_it_is_migrated(tmp_path):
    released = ROOT / "tests/released/57eca59/store.sqlite"
    store = Path(shutil.copy(released, tmp_path))
    before = query(store, "SELECT * FROM runs ORDER BY cell, run")
    export(store, tmp_path / "export")
    assert store.read_bytes() == released.read_bytes()

    runs = benchmark(["3some"], ["cec2005/F9"], 4, 400, seed=11, store=store)

    assert runs["best_x"].notna().tolist() == [False, False, False, True]
    assert query(store, "PRAGMA user_version") == [(3,)]
    assert [
        row[:-4] for row in query(store, "SELECT * FROM runs WHERE best_x IS NULL ORDER BY cell, run")
    ] == before


def test_a_migration_that_fails_leaves_the_store_as_it_was(tmp_path):
    store = Path(shutil.copy(ROOT / "tests/released/57eca59/store.sqlite", tmp_path))
    with closing(sqlite3.connect(store)) as db:
        db.execute("ALTER TABLE experiments ADD COLUMN maximized")  # so that its last step fails
    before = store.read_bytes()

    with pytest.raises(OSError, match="left as it is"):
        benchmark(["3some"], ["cec2005/F9"], 1, 10, store=store)
    assert store.read_bytes() == before


def test_maximised_runs_keep_their_sign_and_the_comparison_their_direction(tmp_path, capsys):
    runs = benchmark([sample, "3some"], HILLS, 4, 500, out=tmp_path)
    points = np.random.default_rng(seed_of(1, "hill100")).uniform(-5, 5, (500, 2))

    assert runs["value"][0] == pytest.approx(100 - (points**2).sum(axis=1).min())
    assert analysis.compare(runs).mean_ranks == {"3some": 1, "sample": 2}
    export(tmp_path / "store.sqlite", tmp_path / "export")
    for file in (tmp_path / "runs.csv", tmp_path / "export/runs.csv", tmp_path / "export/ioh"):
        answer = json.loads(main(capsys, "compare", file, "--json").out)
        assert (answer["best"], answer["lower_is_better"]) == (["3some"], False)
    curves = Setup.from_text(runs.attrs["setup"]).curves
    assert curves["median"]["hill100"]["sample"][-1][1] == runs["value"][:4].median()
    assert curves["ecdf"] == {}
    with pytest.raises(ValueError, match="maximised"):
        analysis.compare(runs, lower_is_better=True)


def test_each_problem_of_a_mixed_comparison_has_its_own_direction_and_sign(tmp_path):
    runs = benchmark([sample, "3some"], [HILLS[0], BOWL], 3, 500, out=tmp_path)
    export(tmp_path / "store.sqlite", tmp_path / "export")
    table = pd.read_csv(tmp_path / "tables/paper.csv").query("problem == 'hill100' and algorithm == 'sample'")

    assert table[["worst", "median", "best"]].iloc[0].tolist() == pytest.approx(sorted(runs["value"][:3]))
    assert pd.read_csv(tmp_path / "tables/results.csv")["sample"][0] == pytest.approx(
        runs["value"][:3].mean()
    )
    assert "but higher on hill100" in (tmp_path / "section.tex").read_text(encoding="utf-8")
    for source in (
        runs,
        *(analysis.read_results(tmp_path / "export" / name).runs for name in ("ioh", "traces.csv")),
    ):
        assert analysis.compare(source).mean_ranks == {"3some": 1, "sample": 2}


def test_taking_the_highest_of_runs_that_minimised_is_pointed_out():
    runs = benchmark([sample, "3some"], [BOWL], 3, 50)
    assert "maximize=True" in analysis.compare(runs, lower_is_better=False).notes[0]


@pytest.mark.compiled
def test_more_runs_than_are_shipped_are_topped_up_with_other_seeds():
    with in_this_process() as batches:
        runs = suite.benchmark(["mde-pbx"], ["cec2005/F10"], runs=27)

    assert [parcel.seed for batch in batches for parcel in batch] == [
        seed_of(n, "cec2005/F10-D10") for n in (26, 27)
    ]
    assert runs["run"].tolist() == list(range(1, 28))
    assert runs["source"].tolist() == ["reference"] * 25 + ["local"] * 2
    assert runs["best_x"].notna().tolist() == [False] * 25 + [True] * 2
    assert "25 reference runs, from rma/" in runs.attrs["notes"][0]
    assert "; 2 runs made here" in runs.attrs["notes"][0]


def test_an_unknown_control_is_refused_before_any_run(tmp_path):
    with pytest.raises(ValueError, match="Did you mean 'sample'"):
        benchmark([sample, "3some"], [BOWL], 1, 5, out=tmp_path / "out", control="sampel")
    assert not (tmp_path / "out").exists()


def test_bbob_by_name_is_cocos_function():
    cocoex, _ = needed("cocoex"), needed("ioh")
    x = np.random.default_rng(1).uniform(-5, 5, 5)
    for theirs in cocoex.Suite("bbob", "instances: 2", "dimensions: 5"):
        ours = problems.get(f"bbob/F{theirs.id_function}", 5, instance=2)
        assert ours(x) == pytest.approx(theirs(x), rel=1e-9)
        assert ours.error(ours.optimum) < 1e-8
        assert problems.get(ours.name) == ours


@pytest.mark.compiled
def test_problems_of_ioh_and_cocoex_run_on_workers():
    cocoex, ioh = needed("cocoex"), needed("ioh")
    rosenbrock = ioh.get_problem(8, 3, 2)
    given = [
        *(ioh.get_problem(1, 2, 2), "bbob/F2-I2-D2", ioh.get_problem(1, 1, 2, ioh.ProblemClass.SBOX)),
        problems.from_function(rosenbrock, rosenbrock.bounds, "wrapped", minimum=rosenbrock.optimum.y),
        *(ioh.get_problem(1104, 1, 2, ioh.ProblemClass.CEC2013), cocoex.Suite("bbob-largescale", "", "")[0]),
    ]
    runs = suite.benchmark([sample, "3some"], given, 1, 40, jobs=1)
    of_coco = benchmark(
        [sample], cocoex.Suite("bbob", "instances: 2", "dimensions: 2 function_indices: 1-2"), 1, 40
    )

    names = ["bbob/F1-I2-D2", "bbob/F2-I2-D2", "sbox/F1-I1-D2", "wrapped", "ioh-cec2013/F1104-I1-D2"]
    assert runs["problem"].unique().tolist() == [*names, "bbob-largescale/F1-I1-D20"]
    assert runs.groupby("problem")["maximized"].all().sum() == 1
    assert runs.attrs["notices"] == []
    assert of_coco["value"].tolist() == pytest.approx(runs["value"][[0, 2]].tolist())
    assert runs["value"][6] == rosenbrock(runs["best_x"][6]) - rosenbrock.optimum.y
    assert (
        algorithms.minimize(sphere := ioh.get_problem(1, 1, 2), None, "3some", 30).nfev
        == sphere.state.evaluations
    )
    with pytest.raises(ValueError, match="real variables"):
        benchmark([sample], [ioh.get_problem(1, 1, 5, ioh.ProblemClass.PBO)], 1, 5)


@pytest.mark.compiled
def test_the_recipes_do_what_they_say():
    for package in ("pymoo", "nevergrad", "mealpy", "ioh"):
        needed(package)
    page, made = (ROOT / "docs/recipes.md").read_text(encoding="utf-8"), {"__name__": "recipes"}
    with in_this_process(), warnings.catch_warnings():
        warnings.simplefilter("ignore")
        exec("\n".join(re.findall(r"```python\n(.*?)```", page, re.DOTALL)), made)
        recipes = [made[name] for name in ("pymoo_ga", "nevergrad_de", "mealpy_gwo")]
        again = suite.benchmark(recipes, ["classic/sphere-shifted-D4"], runs=2, budget=300)

    assert made["libraries"]["evaluations"].tolist() == [300] * 6
    assert made["libraries"]["value"].tolist() == again["value"].tolist()
    assert [name for name in ("libraries", "profits", "bbob") if made[name].attrs["notices"]] == []
    assert made["profits"]["value"].between(99.9, 100).all()
    assert made["noisy"]["value"].min() > -0.1
