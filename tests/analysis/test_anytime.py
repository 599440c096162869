"""Expected running time, the area over the convergence curve, and the score of CEC 2026."""

import sqlite3
from itertools import accumulate, combinations

import numpy as np
import pandas as pd
import pytest

from memetica import algorithms, analysis, problems, suite
from memetica.algorithms.continuous import base
from memetica.common.curves import TARGETS, first_hits
from tests.conftest import needed
from tests.suite.running import in_this_process, main, without_figures


def plain_aocc(errors, budget):
    best = list(accumulate(errors, min))
    best += best[-1:] * (budget - len(best))
    return np.mean([1 - (np.log10(min(max(error, 1e-8), 100)) + 8) / 10 for error in best])


def plain_score(courses):
    """`courses` are pairs of an algorithm and a run's error at every checkpoint."""
    score = dict.fromkeys((name for name, _ in courses), 0.0)
    for (a, x), (b, y) in combinations(courses, 2):
        level = max(x[-1], y[-1])
        for ours, theirs in ((x[-1], y[-1]), (np.argmax(x <= level), np.argmax(y <= level))):
            point = 0.5 if ours == theirs else float(ours < theirs)
            score[a] += point
            score[b] += 1 - point
    return score


def test_the_known_answers():
    traces = [[(1, 5), (100, 1)], [(1, 5), (300, 0.5)], [(1, 5)]]

    assert analysis.expected_running_time(traces, [1000] * 3, 1) == 700
    assert analysis.expected_running_time(traces, [1000] * 3, 0.1) == np.inf
    assert analysis.aocc([(1, 100), (2, 1), (3, 1e-3), (4, 1e-8)], 4) == pytest.approx(0.425)
    with pytest.raises(ValueError, match="never rises"):
        analysis.aocc([(1, 1), (2, 3)], 4)


@pytest.mark.parametrize("seed", range(5))
def test_the_score_is_that_of_every_pairing_one_by_one(seed):
    rng = np.random.default_rng(seed)
    errors = np.minimum.accumulate(rng.choice([1e-9, 2e-9, 1, 2, 3, 4, 5, 6, 7, 8], (3, 5, 6)), axis=2)
    traces = {name: [np.c_[1:7, run] for run in runs] for name, runs in zip("ABC", errors, strict=True)}
    score = analysis.cec2026_score(traces)

    assert score.to_dict() == plain_score(
        [(a, t[:, 1] * (t[:, 1] >= 1e-8)) for a in traces for t in traces[a]]
    )
    assert score.sum() == 15 * 14


@pytest.mark.parametrize("is_own", [False, True])
def test_a_run_keeps_its_first_hits_its_area_and_its_checkpoints_exactly(is_own):
    errors = []

    def bowl(x):
        errors.append(float(x @ x))
        return errors[-1]

    def shrinking(problem, budget, rng):
        for step in range(budget - 100):
            problem(rng.uniform(-9, 9, 3) * 0.995**step)

    algorithm = algorithms.OwnAlgorithm(shrinking) if is_own else algorithms.get("de")
    traces = algorithm.run(problems.from_function(bowl, [(-9, 9)] * 3), 3000, np.random.default_rng(1)).traces
    best = np.minimum.accumulate(errors)
    hits = [1 + np.argmax(best <= target) if best[-1] <= target else np.inf for target in TARGETS]
    times, kept = traces["checkpoints"].T

    assert first_hits(traces["best"], TARGETS).tolist() == hits
    assert traces["aocc"][0, 1] == pytest.approx(plain_aocc(errors, 3000))
    assert [kept[times <= t][-1] for t in (1, *range(30, 2900, 30))] == [best[0], *best[29:2899:30]]


def test_a_run_with_more_improvements_than_there_is_room_for_keeps_its_thinned_trace(monkeypatch):
    def traces():
        return (
            algorithms.get("de").run(problems.get("classic/sphere", 2), 900, np.random.default_rng(1)).traces
        )

    whole = traces()
    monkeypatch.setattr(base, "MOST_IMPROVEMENTS", 3)

    assert list(thinned := traces()) == ["best"]
    assert set(map(tuple, thinned["best"])) < set(map(tuple, whole["best"]))


def report(folder, entrants, names, **options):
    with in_this_process(), without_figures():
        suite.benchmark(entrants, names, 4, jobs=1, out=folder, **options)
    return (folder / "index.html").read_text(encoding="utf-8")


@pytest.mark.slow
def test_the_times_are_iohinspector_s_on_our_export(tmp_path, capsys):
    inspector = needed("iohinspector")
    report(tmp_path, ["de", "pso"], [problems.get("classic/sphere", 3)], budget=2500)
    main(capsys, "export", "--out", tmp_path)
    (manager := inspector.DataManager()).add_folder(str(tmp_path / "export/ioh"))
    logs = manager.load(monotonic=True, include_meta_data=True)
    theirs = inspector.metrics.aggregate_running_time(logs, f_min=1e-8, f_max=100, eval_max=2500)
    ours = pd.read_csv(tmp_path / "tables/ert.csv")

    for name, target, time in ours[["algorithm", "target", "ert"]].itertuples(index=False):
        if len(
            row := theirs[(theirs["algorithm_name"] == name) & np.isclose(theirs["raw_y"], target, atol=0)]
        ):
            assert row["ERT"].item() == pytest.approx(time)
            ours.loc[(ours["algorithm"] == name) & (ours["target"] == target), "seen"] = True
    assert (np.isfinite(ours["ert"]) & ours["seen"].notna()).sum() >= 2


@pytest.mark.compiled
def test_runs_made_here_get_every_measure_and_runs_stored_without_them_say_so(tmp_path):
    arguments = tmp_path, ["de", "pso"], ["cec2017/F3", "cec2017/F5"]
    page = report(*arguments, budget=3000)

    assert "is an estimate" not in page
    assert "D = 10 in place of 30" in (tmp_path / "tables/cec2026-score.tex").read_text(encoding="utf-8")
    assert pd.read_csv(tmp_path / "tables/cec2026-score.csv")["score"].sum() == 2 * 8 * 7
    with sqlite3.connect(tmp_path / "store.sqlite") as store:
        store.execute("UPDATE runs SET trace_lengths = json_remove(trace_lengths, '$.aocc', '$.checkpoints')")
    store.close()
    page = report(*arguments, budget=3000)
    assert all(
        words in page for words in ("is an estimate", "up to 12% late", "No score is given for CEC 2026")
    )


@pytest.mark.compiled
def test_the_estimate_from_shipped_curves_is_near_the_exact_area(tmp_path):
    for folder, reference in (("shipped", True), ("made", False)):
        report(tmp_path / folder, ["l-shade", "jso"], ["cec2017/F1", "cec2017/F3"], reference=reference)
    shipped, made = (pd.read_csv(tmp_path / folder / "tables/aocc.csv") for folder in ("shipped", "made"))

    assert (shipped["is_exact"].any(), made["is_exact"].all()) == (False, True)
    assert shipped["aocc"].tolist() == pytest.approx(made["aocc"].tolist(), abs=0.025)
    assert set(pd.read_csv(tmp_path / "shipped/tables/ert.csv")["target"]) == {1e-8}
