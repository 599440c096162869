"""Memetic algorithms, grids and series, on their way through the runner and into a report."""

import json
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest

from memetica import algorithms, analysis, problems, suite
from memetica.suite.engine.export import export
from memetica.suite.engine.tuning import space_of
from memetica.suite.own.experiment_file import read_experiment, read_tuning

pytestmark = pytest.mark.slow

BOWL = problems.from_function(lambda x: x @ x, [(-5, 5)] * 3, "bowl")
DIAL = problems.from_function(lambda x: (x[0] + 5) ** 2, [(-10, 10)], "dial")
SEARCHES = """
import numba
from memetica.algorithms import evaluate

def halve(problem, x, value, rng, times=1):
    problem(x / 2**times)

def broken(problem, x, value, rng):
    return {}["oops"]

@numba.njit
def compiled(run, x, value, reals, wholes, rng):
    if reals[0] < 0:
        raise ValueError("the factor is negative")
    x *= reals[0]
    return evaluate(run, x, rng)
"""


def knob(problem, budget, rng, rate=0.1, sign="plus", evaluations=1):
    problem([np.log10(rate) + 3 * (sign != "minus")])


def write(folder, text):
    (folder / "mine.py").write_text(SEARCHES)
    (file := folder / "parts.toml").write_text(
        f'problems = ["classic/sphere"]\ndimension = 3\nbudget = 200\n{text}'
    )
    return file


def test_a_grid_of_hybrids_ends_in_a_report_that_says_what_matters_and_cites_both_parts(tmp_path):
    hybrid = algorithms.memetic("de", "sqp", frequency=0.2, effort=1)
    variants = suite.grid(hybrid, {"local_search": ["sqp", "solis-wets"], "evaluations": np.array([1, 60])})

    runs = suite.benchmark({"DE": "de", **variants}, [BOWL], 8, 600, jobs=1, out=tmp_path, control="DE")

    levels = runs.groupby("algorithm", sort=False)[["local_search", "parameter.evaluations"]].first()
    assert levels.loc["local_search=sqp, evaluations=60"].tolist() == ["sqp", 60]
    assert levels.loc["DE"].isna().all()
    assert (runs["evaluations"] == 600).all()
    terms = analysis.factorial(runs, ["local_search", "evaluations"]).terms
    assert terms.loc[terms["effect"].idxmax(), "term"] == "evaluations"
    pd.testing.assert_frame_equal(pd.read_csv(tmp_path / "tables/factorial.csv"), terms, check_dtype=False)
    ablation = pd.read_csv(tmp_path / "tables/ablation.csv", index_col="algorithm")
    best = ablation.loc["local_search=sqp, evaluations=60"]
    assert best[["wins", "ties", "losses"]].tolist() == [1, 0, 0]
    assert best["change"] == pytest.approx(best["mean_rank"] - ablation.loc["DE", "mean_rank"])
    section, works = ((tmp_path / name).read_text() for name in ("section.tex", "references.bib"))
    assert all(
        part in section
        for part in ("tables/factorial", "main-effects.pdf", "interactions.pdf", "tab:ablation")
    )
    assert all(author in works for author in ("Storn", "Powell", "Solis"))
    assert "Share of local evaluations" in (tmp_path / "index.html").read_text()


def test_a_grid_varies_a_users_function_and_refuses_what_would_be_ambiguous():
    runs = suite.benchmark(
        suite.grid(knob, {"rate": [1e-5, 1e-3], "sign": ["minus"]}, "k"), [DIAL], 1, 1, jobs=1
    )

    assert runs[["algorithm", "rate", "value"]].to_numpy().tolist() == [
        ["k: rate=1e-05, sign=minus", 1e-5, 0],
        ["k: rate=0.001, sign=minus", 1e-3, 4],
    ]
    for levels, message in [
        ({"rate": "high"}, "must be a list"),
        ({"rate": [1, 1.0]}, "differ in name"),
        ({"rate": [1, "1"]}, "Two variants would have the label"),
        ({"rat": [1]}, "Did you mean 'rate'"),
        ({"rate": range(10**4)}, "past the limit"),
    ]:
        with pytest.raises(ValueError, match=message):
            suite.grid(knob, levels)


def test_levels_have_names_that_survive_a_csv_file():
    def step(problem, x, value, rng, length=1):
        problem(x + length)

    levels = {
        "global_search.population": [None, 10],
        "local_search": [algorithms.local_search(step, length=length) for length in (1, 2)],
    }

    assert next(iter(suite.grid(algorithms.memetic("de", "sqp"), levels))) == (
        "global_search.population=none, local_search=step (length=1)"
    )


def test_a_file_describes_hybrids_and_grids(tmp_path):
    file = write(
        tmp_path,
        """
        [algorithms.Hybrid]
        global_search = { name = "l-shade", memory = 5 }
        local_search = { name = "solis-wets", iterations = 50 }
        lamarckian = 0.5

        [algorithms.Own]
        global_search = "de"
        local_search = { function = "mine.py:halve" }
        grid = { local_search.times = [1, 2], global_search = ["de", "pso"] }
        """,
    )

    found = read_experiment(file).experiment.algorithms

    parts = algorithms.get("l-shade", memory=5), algorithms.local_search("solis-wets", iterations=50)
    assert found["Hybrid"] == algorithms.memetic(*parts, lamarckian=0.5)
    last = found["Own: local_search.times=2, global_search=pso"]
    assert (len(found), last.global_search, last.local_search.parameters) == (
        5,
        algorithms.get("pso"),
        (("times", 2),),
    )
    misspelt = 'local_search = { function = "mine.py:compiled", factor = 1 }, grid = { local_search.facter = [1, 2] }'
    with pytest.raises(ValueError, match="not 'facter'"):
        read_experiment(write(tmp_path, f'algorithms.A = {{ global_search = "de", {misspelt} }}'))
    with pytest.raises(ValueError, match=r"algorithms\.A: .* local_search is missing"):
        read_experiment(write(tmp_path, 'algorithms.A = { global_search = "de" }'))


def test_an_error_in_a_users_search_fails_its_runs_alone_with_its_message_and_line(tmp_path, memetica):
    searches = {"a": '"mine.py:broken"'} | {
        label: f'{{ function = "mine.py:compiled", factor = {factor} }}'
        for label, factor in (("b", -1), ("c", 0))
    }
    entries = (
        f'{label} = {{ global_search = "de", local_search = {search} }}' for label, search in searches.items()
    )

    memetica(
        "run", write(tmp_path, "runs = 2\n[algorithms]\n" + "\n".join(entries)), "--out", tmp_path, status=1
    )

    runs = pd.read_csv(tmp_path / "parts/runs.csv").groupby("algorithm").first()
    assert runs.loc["a", "failure"] == "KeyError: 'oops' (mine.py, line 9)"
    assert runs.loc["b", "failure"] == "ValueError: the factor is negative (mine.py, line 14)"
    assert runs.loc["c", "value"] == 0


def test_a_series_is_thinned_stored_exported_and_plotted(tmp_path):
    def recorder(problem, budget, rng):
        for step in range(budget):
            problem(problem.lower_bounds)
            problem.record(step=step, **{"$a_b$": 1} if rng.random() < 0.0005 else {})

    suite.benchmark([recorder, "de"], [BOWL], 4, 1000, jobs=1, out=tmp_path)
    export(tmp_path / "store.sqlite", tmp_path / "export")

    series = pd.read_csv(tmp_path / "export/series.csv").query("run == 1 and series == 'step'")
    assert series["evaluations"].tolist() == [1, *range(10, 1001, 10)]
    assert (series["value"] == series["evaluations"] - 1).all()
    assert (
        "step"
        in (tmp_path / "figures/series1.svg").read_text() + (tmp_path / "figures/series2.svg").read_text()
    )


def test_the_share_of_local_evaluations_ends_at_their_count():
    outcome = algorithms.memetic("de", "solis-wets").run(BOWL, 5000, np.random.default_rng(1))

    assert outcome.traces["series share of local evaluations"][-1].tolist() == [
        5000,
        outcome.counts["local_evaluations"] / 5000,
    ]


def test_a_tuning_finds_a_rate_among_decades_and_a_choice():
    ranges = {"rate": (1e-7, 1.0, "log"), "sign": {"choices": ["plus", "none", "minus"]}}
    steep = problems.from_function(lambda x: (x[0] + 5.5) ** 2, [(-10, 10)], "steep")

    best = suite.tune(knob, ranges, [steep], runs=600, budget=1, jobs=1)[0]

    assert best["sign"] == "minus"
    assert 1e-6 < best["rate"] < 1e-5


def test_values_are_rounded_only_in_a_range_whose_ends_are_round():
    def draws(given):
        rng = np.random.default_rng(0)
        return np.array([space_of(given).sample(None, 0, rng) for _ in range(2000)])

    assert (draws((0.001, 0.5)) == draws((0.001, 0.5)).round(4)).all()
    assert (draws((1e-7, 1.0)) != draws((1e-7, 1.0)).round(4)).all()
    assert np.mean(draws((1e-6, 1.0, "log")) < 1e-4) == pytest.approx(1 / 3, abs=0.04)
    assert np.mean(draws((1, 99, "log")) < 10) == pytest.approx(1 / 2, abs=0.04)
    with pytest.raises(ValueError, match="must begin above 0"):
        draws((0, 1, "log"))


def test_a_tuning_file_reaches_into_the_parts(tmp_path, memetica):
    file = write(
        tmp_path,
        """
        runs = 200
        algorithm = { global_search = "de", local_search = "mine.py:halve" }
        [ranges]
        local_search.times = [1, 40]
        global_search = { choices = ["de", "pso"] }
        """,
    )

    best = json.loads(memetica("tune", file, "--json", "--out", tmp_path).stdout)["best"]

    assert list(read_tuning(file)[0].space) == list(best) == ["local_search.times", "global_search"]
    assert best["local_search.times"] > 20


def test_deaps_classes_reach_the_workers_and_the_key(tmp_path):
    script = """
import random, sys
from deap import base, creator, tools
from memetica import problems, suite

creator.create("Cost", base.Fitness, weights=(float(sys.argv[1]),))
creator.create("Genome", list, fitness=creator.Cost)
toolbox = base.Toolbox()
toolbox.register("genome", tools.initRepeat, creator.Genome, random.random, 1)

def mine(problem, budget, rng):
    assert type(toolbox.genome()) is creator.Genome
    problem(creator.Genome().fitness.weights)

line = problems.from_function(lambda x: x[0], [(0, 9)], "line")
print(suite.benchmark([mine], [line], 1, 1, jobs=1, store="store")["value"][0])
"""
    (tmp_path / "ga.py").write_text(script)

    values = [subprocess.check_output([sys.executable, "ga.py", weight], cwd=tmp_path) for weight in "23"]

    assert list(map(float, values)) == [2, 3]


def test_a_pool_inside_an_optimiser_is_told_why_it_fails():
    def hiding(problem, budget, rng):
        import pickle

        try:
            pickle.dumps(problem)
        except TypeError:
            raise RuntimeError("The map-like callable is wrong") from None

    with pytest.raises(TypeError, match="cannot be sent to another process"):
        algorithms.OwnAlgorithm(hiding).run(BOWL, 9, np.random.default_rng(0))


def test_a_long_frame_may_have_other_names():
    frame = pd.DataFrame({"dataset": [*"ppqq"], "method": [*"ABAB"], "error": [1, 2, 3, 4]})

    assert analysis.compare(frame).mean_ranks == {"A": 1, "B": 2}
