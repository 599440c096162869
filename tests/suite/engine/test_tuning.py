import json

import numpy as np
import pytest
from scipy import stats

from memetica import suite
from memetica.suite.engine import tasks
from memetica.suite.engine.tuning.racing import Range, iterated_race, least_runs, worse_than_the_best
from tests.suite.optimisers import tunable
from tests.suite.running import BOWL, OPTIMISERS, in_this_process, main, query, quick_main

TUNING = f"""
    algorithm = "{OPTIMISERS}:tunable"
    problems = [{{ function = "{OPTIMISERS}:bowl", bounds = [-1, 1], dimension = 2 }}]
    budget = 1
    runs = 600
    [ranges]
    a = [0.0, 1.0]
    b = [1, 20]
"""


@pytest.fixture
def file(tmp_path):
    (file := tmp_path / "tuning.toml").write_text(TUNING)
    return file


def tune(runs=600, **options):
    with in_this_process():
        return suite.tune(tunable, {"a": (0.0, 1.0), "b": np.array([1, 20])}, [BOWL], runs, 1, **options)


@pytest.mark.parametrize("seed", range(5))
def test_racing_finds_the_best_setting_under_noise_and_keeps_its_budget(seed):
    """One uniform draw in 330 is as near, and the budget would pay for five runs each of only 200."""
    rng, spent = np.random.default_rng(seed), []

    def costs(settings, instance):
        spent.append(len(settings))
        errors = np.array([abs(s["a"] - 0.3) + abs(s["b"] - 7) / 20 for s in settings])
        return 100 * instance + errors + 0.02 * rng.standard_normal(len(settings))

    best, *_ = iterated_race({"a": Range(0.0, 1.0), "b": Range(1, 20)}, 7, 1000, costs, rng)

    assert best == {"a": pytest.approx(0.3, abs=0.03), "b": 7}
    assert 900 < sum(spent) <= 1000


@pytest.mark.parametrize("parameters", [1, 2, 9])
def test_the_least_budget_pays_for_a_race_and_one_run_less_does_not(parameters):
    def elites(budget):
        space = {str(i): Range(0, 1) for i in range(parameters)}  # so small that candidates coincide
        return iterated_race(
            space, 1, budget, lambda settings, _: [0] * len(settings), np.random.default_rng(0)
        )

    assert elites(least_runs(parameters))
    assert not elites(least_runs(parameters) - 1)


def test_the_test_of_a_race_matches_a_hand_calculation():
    """Rank sums 6, 10, 14: Friedman's 6.4 rejects, and the margin is t(0.975, 8) sqrt(2 (350 - 332) / 8) = 4.89."""
    ranks = np.array([[1, 2, 3], [1, 2, 3], [1, 2, 3], [2, 1, 3], [1, 3, 2]], dtype=float)

    assert stats.friedmanchisquare(*ranks.T).pvalue < 0.05 < stats.friedmanchisquare(*ranks[1:].T).pvalue
    assert worse_than_the_best(ranks).tolist() == [False, False, True]
    assert not worse_than_the_best(ranks[1:]).any()
    assert not worse_than_the_best(np.full((5, 3), 2.0)).any()


def test_a_range_gives_each_whole_number_alike_and_never_leaves_its_ends():
    rng = np.random.default_rng(0)

    counts = np.bincount([Range(1, 3).sample(None, 0, rng) for _ in range(3000)])
    narrow = [Range(1e-7, 2e-7).sample(1e-7, 1e-7, rng) for _ in range(100)]

    assert counts.tolist() == pytest.approx([0, 1000, 1000, 1000], rel=0.1)
    assert 1e-7 <= min(narrow) <= max(narrow) <= 2e-7
    assert len(set(narrow)) > 50


@pytest.mark.slow
def test_two_workers_find_the_known_best_setting_as_one_does(file, capsys):
    answer = json.loads(main(capsys, "tune", file, "--jobs", 2, "--json", "--out", file.parent).out)

    assert answer["best"] == {"a": pytest.approx(0.3, abs=0.03), "b": 7}
    assert answer["elites"] == tune()
    assert query(file.parent / "store.sqlite", "SELECT count(*) FROM runs") == [(answer["runs"],)]


@pytest.mark.slow
def test_a_tuning_that_is_stopped_resumes_to_the_same_answer(file, capsys, monkeypatch):
    perform, made = tasks.perform, []

    def until_stopped(batch):
        if len(made) > 100:
            raise KeyboardInterrupt
        made.extend(batch)
        return perform(batch)

    with monkeypatch.context() as patch:
        patch.setattr(tasks, "perform", until_stopped)
        assert "resumes" in quick_main(capsys, "tune", file, "--out", file.parent, status=130).err
    saved = set(query(file.parent / "store.sqlite", "SELECT cell FROM runs"))
    with in_this_process() as batches:
        answer = main(capsys, "tune", file, "--out", file.parent).out

    assert len(saved) > 50
    assert not saved & {(parcel.cell,) for batch in batches for parcel in batch}
    assert answer.splitlines()[1:] == [f"  a = {elite['a']}, b = {elite['b']}" for elite in tune()]


def test_a_setting_that_fails_ranks_last():
    def fragile(problem, budget, rng, a):
        problem([a if a > 0.5 else 1 / 0, 0])

    with (
        in_this_process(),
        pytest.warns(UserWarning, match="runs failed, and ranked last.*ZeroDivisionError"),
    ):
        best, *_ = suite.tune(fragile, {"a": (0.0, 1.0)}, [BOWL], 300, 1)

    assert 0.5 < best["a"] < 0.55


def test_a_tuning_whose_runs_all_fail_says_so(file, capsys):
    file.write_text(TUNING.replace("dimension = 2", "dimension = 3").replace("600", "72"))

    assert "the settings mean nothing" in quick_main(capsys, "tune", file, "--out", file.parent, status=1).err


@pytest.mark.compiled
def test_a_built_in_algorithm_is_tuned_by_the_names_of_its_parameters():
    """With 400 evaluations, a population of hundreds is random search."""
    with in_this_process():
        best, *_ = suite.tune("rcma-xhc", {"population": (10, 400)}, ["classic/sphere"], 200, 400)

    assert best["population"] < 60


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("[1, 20]", "[20, 1]", "ranges.b: A range is two finite numbers, the lower first"),
        ("[1, 20]", "5", "ranges.b: A range is two numbers"),
        ("b =", "bb =", "Unknown parameter 'bb'. Did you mean 'b'?"),
        ("b =", "# b =", "missing a required argument: 'b'"),
        ("runs = 600", "runs = 71", "runs must be at least 72 to race a, b"),
        ("algorithm", "algorithms", "Did you mean 'algorithm'?"),
        ("budget = 1", "", "has no budget of its own"),
        (f"{OPTIMISERS}:tunable", "rcma-xhc", "Unknown parameter 'a'"),
    ],
)
def test_a_mistake_in_a_tuning_is_named(file, capsys, old, new, message):
    file.write_text(TUNING.replace(old, new))

    assert message in main(capsys, "tune", file, "--out", file.parent / "out", status=2).err
    assert not (file.parent / "out").exists()


def test_a_study_without_a_tuning_is_refused(capsys):
    assert "The study xhc tunes nothing" in main(capsys, "tune", "xhc", status=2).err
