import importlib.util
import json
import re
import runpy
from pathlib import Path

import pytest

from memetica import suite
from memetica.suite.own.benchmarking import benchmark
from tests.conftest import lacking
from tests.suite.running import in_this_process, main, quick_main, rows_of, without_figures

pytestmark = pytest.mark.slow

EXAMPLES = Path(__file__).parents[3] / "examples"


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def run_script(name, needs=None):
    """Returns its variables, and how many runs it made."""
    if needs and not importlib.util.find_spec(needs):
        lacking(f"the package {needs}")
    with in_this_process() as batches, without_figures():
        return runpy.run_path(str(EXAMPLES / name), run_name="__main__"), sum(map(len, batches))


@pytest.mark.compiled
def test_the_quickstart_makes_only_its_own_runs_and_ends_in_a_table_of_six_algorithms(monkeypatch):
    monkeypatch.setattr(
        suite, "benchmark", lambda *given, runs, **rest: benchmark(*given, runs=1, **rest), raising=False
    )

    variables, made = run_script("quickstart.py")

    assert made == 29
    assert variables["runs"].attrs["notices"] == []
    assert Path("report/store.sqlite").is_file()
    rows = re.findall(r"(?m)^F\d+ &.*", Path("report/tables/paper.tex").read_text())
    assert [row.count("&") for row in rows] == [6] * 29
    assert "are those that ship with Memetica" in Path("report/tables/results.tex").read_text()
    assert {"cec2017-score.tex", "u-score-cec2017.tex"} <= {
        path.name for path in Path("report/tables").iterdir()
    }


@pytest.mark.compiled
def test_scipy_and_cma_spend_exactly_the_budget_and_optimise():
    runs = run_script("rivals.py", needs="cma")[0]["runs"]

    assert runs["evaluations"].tolist() == [600] * 27
    on_sphere = runs[runs["problem"] == "classic/sphere-D4"].groupby("algorithm")["value"]
    assert on_sphere.nunique().tolist() == [3, 3, 3]
    # 600 uniform points in 10.24⁴ come within 0.7 of the optimum in one run of 16.
    assert (on_sphere.median()[["scipy_de", "pycma"]] < 0.5).all()


@pytest.mark.compiled
def test_our_optimisers_solve_an_ioh_problem_by_its_own_account():
    run_script("ioh_problem.py", needs="ioh")

    logs = [json.loads(path.read_text()) for path in Path("ioh-logs").glob("*/*.json")]
    assert sorted(log["algorithm"]["name"] for log in logs) == ["3some", "mde-pbx"]
    for log in logs:
        [run] = log["scenarios"][0]["runs"]
        assert run["evals"] == 20_000
        assert run["best"]["y"] < 1e-6


@pytest.mark.compiled
def test_the_experiment_ends_in_a_whole_report(capsys):
    with in_this_process():
        answer = json.loads(main(capsys, "run", EXAMPLES / "experiment.toml", "--json").out)

    assert (answer["control"], answer["zero_below"], answer["failed_runs"]) == ("(1+1)-ES", 1e-8, 0)
    assert answer["problems"] == ["cec2005/F1-D10", "cec2005/F9-D10", "classic/rosenbrock-D10", "zakharov"]
    report = Path("out/experiment")
    assert len(rows_of(report / "runs.csv")) == 4 * 4 * 5
    links = set(re.findall(r'(?:href|src)="([^"#:]+)"', (report / "index.html").read_text()))
    assert {"figures/convergence.svg", "figures/ecdf.pdf", "tables/results.tex", "runs.csv"} <= links
    assert all((report / link).is_file() for link in links)


def test_the_tuning_finds_a_moderate_growth(capsys):
    """At the ends of its range, the step hardly adapts in 300 evaluations, or swings tenfold at each success."""
    answer = json.loads(quick_main(capsys, "tune", EXAMPLES / "tuning.toml", "--json").out)

    assert 1.1 < answer["best"]["growth"] < 4
