import hashlib
from concurrent.futures import Future
from dataclasses import replace

import numpy as np
import pytest

from memetica import algorithms, problems, suite
from memetica.algorithms import OwnAlgorithm
from memetica.algorithms.steiner import VARIANTS, Memetic, Restarted
from memetica.problems.steiner import RandomProblem, UserProblem
from memetica.suite.engine import progress, tasks
from memetica.suite.engine.curves import mean_curve, summarise
from memetica.suite.engine.experiment import Experiment
from memetica.suite.engine.runner import open_runner
from memetica.suite.engine.runs import local_runs
from memetica.suite.engine.workers import WorkersError
from tests.suite.optimisers import sample
from tests.suite.running import BOWL, BUDGET, in_this_process, seed_of, unbroken

SAMPLERS = {"whole": OwnAlgorithm(sample), "half": OwnAlgorithm(sample, (("scale", 0.5),))}
TRIAL = Experiment("trial", [BOWL], SAMPLERS, 4, BUDGET)
F9, F7, XHC = problems.get("cec2005/F9"), problems.get("cec2005/F7"), algorithms.get("rcma-xhc")


def key(problem=F9, algorithm=XHC, budget=None, seed=1, name="trial", label="a", runs=1):
    return Experiment(name, [problem], {label: algorithm}, runs, budget, seed).cells[0].key


def test_a_key_is_the_documented_hash():
    """Reference runs are found by it, so it must never change."""
    text = '[["Cec2005", 1, {"dimension": 10, "number": 9}], 500, 3]["RcmaXhc", 1, {"n_it": 5}]'
    text = text.replace('"RcmaXhc", 1', f'"RcmaXhc", {XHC.revision}').replace('5", 1', f'5", {F9.revision}')

    assert key(F9, replace(XHC, n_it=5), 500, 3) == hashlib.sha256(text.encode()).hexdigest()[:24]


def test_a_key_changes_with_whatever_changes_a_run_and_with_nothing_else(monkeypatch):
    confined, free = algorithms.get("3some", confined=True), algorithms.get("3some")
    assert key() == key(name="other", label="b", runs=9) == key(budget=100_000)
    assert key() == key(algorithm=replace(XHC, alpha=1, n_it=np.int64(3)))
    assert key(F9, confined) == key(F9, free)

    keys = [
        key(),
        key(budget=9),
        key(seed=2),
        key(problems.get("cec2005/F9", 30)),
        key(F7, confined),
        key(F7, free),
    ]
    keys += [key(UserProblem("points", np.eye(2) * size)) for size in (1, 2)]
    monkeypatch.setattr(type(XHC), "revision", XHC.revision + 1)
    assert len({*keys, key()}) == 9


def test_each_run_of_each_problem_has_its_own_seed_which_the_algorithms_share():
    cells = replace(TRIAL, problems=[BOWL, F9], seed=5).cells
    seeds = [[cell.seed_of(run) for run in range(1, 101)] for cell in cells]

    assert seeds[0] == seeds[1] == [seed_of(run, master=5) for run in range(1, 101)]
    assert len({*seeds[0], *seeds[2]}) == 200


def test_values_do_not_depend_on_the_number_of_workers():
    """Other tests find the same values with one."""
    runs = suite.benchmark(SAMPLERS, [BOWL], 300, BUDGET, jobs=2)

    assert runs["value"].tolist() == unbroken(300) + unbroken(300, scale=0.5)


def test_runs_go_round_by_round_and_shared_or_stored_ones_are_made_once():
    twin = Experiment("twin", [BOWL], {"again": SAMPLERS["half"]}, 5, BUDGET)
    with in_this_process() as batches, open_runner(None) as runner:
        runner.complete([replace(TRIAL, runs=1)])
        runner.complete([twin, TRIAL])

    assert [parcel.run for batch in batches for parcel in batch] == [1, 1, 2, 2, 3, 3, 4, 4, 5]


@pytest.fixture
def clock(monkeypatch):
    """Gives the workers a clock that moves on by `clock.step` seconds whenever it is read."""

    class Clock:
        now = step = 0.0

        def read(self):
            self.now += self.step
            return self.now

        monotonic = perf_counter = process_time = read

    monkeypatch.setattr(tasks, "time", Clock())
    return tasks.time


@pytest.mark.parametrize(
    ("step", "time_limit", "sizes"), [(0, None, [1, 1, 98]), (1, None, [1] * 100), (0, 9, [1] * 100)]
)
def test_only_short_runs_without_a_time_limit_travel_together(clock, step, time_limit, sizes):
    clock.step = step
    with in_this_process() as batches, open_runner(None, time_limit=time_limit) as runner:
        runner.complete([replace(TRIAL, runs=50)])

    assert list(map(len, batches)) == sizes


def test_a_batch_that_proves_slow_is_cut_short_and_its_other_runs_are_made_later(clock):
    with in_this_process() as batches, open_runner(None) as runner:

        def submit(batch, time_limit):
            clock.step = float(len(batch) > 1)
            return runner.workers.submit(batch, time_limit)

        replace(runner, workers=replace(runner.workers, submit=submit)).complete([TRIAL])
        values = local_runs(runner.store, TRIAL).frame["value"].tolist()

    assert list(map(len, batches))[:4] == [1, 1, 6, 1]
    assert values == unbroken(4) + unbroken(4, scale=0.5)


@pytest.mark.parametrize(("blow", "raised"), [(KeyboardInterrupt, KeyboardInterrupt), (None, WorkersError)])
def test_runs_that_have_arrived_are_saved_when_the_runner_is_stopped(blow, raised):
    with in_this_process() as batches, open_runner(None) as runner:

        def submit(batch, time_limit):
            if not batches:
                return runner.workers.submit(batch, time_limit)
            if blow:
                raise blow
            (broken := Future()).set_exception(ImportError("no memetica"))
            return broken

        with pytest.raises(raised):
            replace(runner, workers=replace(runner.workers, submit=submit)).complete([TRIAL])

        assert [runner.store.finished(cell.key, 9) for cell in TRIAL.cells] == [{1}, set()]
        assert local_runs(runner.store, TRIAL) is None


def test_only_complete_rounds_are_reported():
    whole, half = TRIAL.cells
    with in_this_process(), open_runner(None) as runner:
        runner.perform(
            [tasks.Task(whole, run) for run in (1, 2, 4)] + [tasks.Task(half, run) for run in (1, 2, 3, 4)]
        )
        runs = local_runs(runner.store, TRIAL)

    assert (runs.rounds, runs.frame["run"].tolist()) == (2, [1, 2, 1, 2])


def test_curves_are_the_median_and_the_share_of_targets_and_a_failed_run_reaches_none():
    """The targets are 10^2, 10^1.8, ... 10^-8: 20 reaches 4 of them, 2 reaches 9, and 0 all 51."""
    traces = [{"best": np.array([[1, 200], [5, 2.0]])}, {"best": np.array([[1, 20], [10, 0.0]])}]

    curves, with_failure = summarise(traces, 10), summarise(traces, 10, failed=1)

    assert curves["median"][[0, -2, -1]].tolist() == [[1, 110], [7, 11], [10, 1]]
    assert curves["ecdf"][[0, -1], 1] == pytest.approx([4 / 102, 60 / 102])
    assert with_failure["median"][[0, -1], 1].tolist() == [200, 2]
    assert with_failure["ecdf"][[0, -1], 1] == pytest.approx([4 / 153, 60 / 153])
    assert mean_curve([np.array([[1, 0.2], [4, 1]]), np.array([[2, 0.4]])]).tolist() == [
        [1, 0.1],
        [2, pytest.approx(0.3)],
        [4, 0.7],
    ]


def test_the_time_left_leaves_out_a_slow_start(clock, monkeypatch, capsys):
    monkeypatch.setattr(progress, "time", clock)
    with progress.ProgressBar("trial", 100) as bar:
        for clock.now, count in ((600, 10), (660, 30), (780, 60)):
            bar.advance(count)

    assert capsys.readouterr().err.splitlines() == [
        "trial: 100 runs to make",
        "trial: 10 of 100 runs",
        "trial: 40 of 100 runs, 0:02:00 left",
        "trial: 100 of 100 runs in 0:13:00",
    ]


def test_a_search_that_two_cells_share_is_made_once_and_counts_for_both(clock, monkeypatch):
    evolved = algorithms.get("ip0.2", generations=5, population=10, remember="chromosome")
    lamarckian = evolved.with_parameters(prob_change=1.0, remember="tree")
    sharers = {
        "tree": evolved.with_parameters(remember="tree"),
        "nn5": Restarted(VARIANTS["nn5"], lamarckian),
    }
    plans = [
        Experiment(name, [RandomProblem(12, 1, 1), RandomProblem(12, 2, 1)], chosen, 2)
        for name, chosen in (("later", sharers), ("paper", {"chromosome": evolved, "ip1.0": lamarckian}))
    ]
    searches, search = [], Memetic._search

    def slow_search(self, terminals, rng, pace):
        if len(terminals) == 12:  # and not the square that warms it up
            searches.append(self)
            clock.now += 60
        return search(self, terminals, rng, pace)

    monkeypatch.setattr(Memetic, "_search", slow_search)
    with in_this_process(), open_runner(None) as runner:
        runner.complete(plans)
        assert searches == [evolved, lamarckian] * 4
        frames = [local_runs(runner.store, plan).frame for plan in plans]

    later, paper = frames
    alone = [
        cell.algorithm.run(cell.problem, None, np.random.default_rng(cell.seed_of(run)))
        for cell in plans[0].cells
        for run in (1, 2)
    ]
    assert later["value"].tolist() == [outcome.value for outcome in alone]
    assert later["tries"].tolist() == [outcome.counts["tries"] for outcome in alone]
    assert later["seconds"].tolist() == paper["seconds"].tolist() == [60] * 8
    assert (later["value"] != paper["value"]).any()


def test_the_loss_of_every_worker_is_told_once(capsys):
    with in_this_process(), open_runner(None, show_progress=True) as runner:
        counts = iter([1])
        replace(runner, workers=replace(runner.workers, count=lambda: next(counts, 0))).complete([TRIAL])

    assert capsys.readouterr().err.count("Waiting for workers") == 1
