"""Any global search with any local search."""

import math
from itertools import product

import numba
import numpy as np
import pytest
import scipy.optimize

from memetica import algorithms, problems
from memetica.algorithms import GLOBAL_SEARCHES, evaluate, is_over, local_search, memetic
from memetica.algorithms.continuous.base import open_run
from memetica.algorithms.continuous.local_search.cooper import cooper
from memetica.algorithms.continuous.parts.cma import core, injection
from memetica.suite.engine.identity import describe

FAMILIES = list({type(algorithms.get(name)): name for name in reversed(GLOBAL_SEARCHES)}.values())
SEARCHES = [*FAMILIES, algorithms.get("ipop-cma-es", boundary="penalty")]
BOX = [(-5.0, 5.0)] * 3
EAGER = {"frequency": "always", "effort": 1}


class Watched:
    """A bumpy bowl whose bottom is outside the box. It keeps all that it is asked."""

    def __init__(self):
        self.points, self.values = [], []

    def __call__(self, x):
        self.points.append(x.copy())
        self.values.append(float(np.sum((x - [6, -1, 2]) ** 2 + np.sin(5 * x) ** 2)))
        return self.values[-1]


def stride(problem, x, value, rng, length=3.0):
    """It never stops, and walks out of the box."""
    while True:
        problem(x + length * rng.standard_normal(len(x)))


@numba.njit
def compiled_stride(run, x, value, reals, wholes, rng):
    trial = reals[1 : 1 + len(x)]
    while not is_over(run):
        for j in range(len(x)):
            trial[j] = x[j] + reals[0] * rng.standard_normal()
        trial_value = evaluate(run, trial, rng)
        if trial_value < value:
            value = trial_value
            for j in range(len(x)):
                x[j] = trial[j]
    return value


def run_of(algorithm, problem, budget, seed=1):
    return algorithm.run(problem, budget, np.random.default_rng(seed))


def points_of(algorithm, budget=600):
    run_of(algorithm, problems.from_function(watched := Watched(), BOX), budget)
    return np.array(watched.points)


@pytest.mark.parametrize("explorer", SEARCHES, ids=str)
def test_every_pair_keeps_the_budget_and_the_box_and_returns_the_best_point_evaluated(explorer):
    improvers = ["solis-wets", "sqp", "coordinate", "cma", stride, local_search(compiled_stride, length=3.0)]
    rng = np.random.default_rng(0)
    for improver, select in product(improvers, ["any", "improving", "best"]):
        rule = {"frequency": rng.uniform(0.5, 1), "lamarckian": rng.random(), "effort": rng.uniform(0.1, 1)}
        hybrid = memetic(explorer, improver, select=select, evaluations=int(rng.integers(8, 60)), **rule)
        watched, budget = Watched(), int(rng.integers(500, 700))

        outcome = run_of(hybrid, problems.from_function(watched, BOX, minimum=-1), budget, rng)

        assert outcome.evaluations == len(watched.points) == budget
        assert np.abs(watched.points).max() <= 5
        assert outcome.value == min(watched.values) + 1 == watched(outcome.best_x) + 1
        assert 0 < outcome.counts["local_evaluations"] <= rule["effort"] * budget + hybrid.evaluations
        assert outcome.counts["local_evaluations"] <= outcome.counts["local_searches"] * hybrid.evaluations


@pytest.mark.parametrize("explorer", GLOBAL_SEARCHES)
def test_with_learning_off_it_equals_its_global_search_to_the_bit(explorer):
    noisy = problems.get("cec2005/F4", 10)
    plain, hybrid = (
        run_of(a, noisy, 3000)
        for a in (algorithms.get(explorer), memetic(explorer, "sqp", frequency="never"))
    )

    assert (hybrid.value, hybrid.best_x.tolist()) == (plain.value, plain.best_x.tolist())
    assert hybrid.counts["local_searches"] == 0


@pytest.mark.parametrize(
    ("published", "parts", "rule", "problem"),
    [
        ("sw", ("steady-state-ga", "solis-wets"), {}, "cec2005/F4"),
        ("chc-sw", ("chc", "solis-wets"), {}, "cec2005/F9"),
        ("partial-lamarckian", ("ranking-ga", "sqp"), {"lamarckian": 0.2} | EAGER, "classic/griewank"),
        ("partial-lamarckian", ("ranking-ga", "cooper"), {"lamarckian": 0.2} | EAGER, "location/LA-200"),
    ],
)
def test_the_papers_hybrids_are_compositions(published, parts, rule, problem):
    hybrid = memetic(*parts, **{"evaluations": "unlimited", "effort": 1} | rule)

    ours, theirs = (run_of(a, problems.get(problem), 5000) for a in (hybrid, algorithms.get(published)))

    assert (ours.value, ours.best_x.tolist()) == (theirs.value, theirs.best_x.tolist())


@pytest.mark.parametrize("explorer", SEARCHES, ids=str)
def test_lamarckian_learning_changes_the_genes_and_baldwinian_only_the_values(explorer):
    """One jump to a fixed point. Only if it is written back do later points come to lie around it."""
    goal, starts = np.array([4.0, -4.0, 4.0]), []

    def jump(problem, x, value, rng):
        starts.append(x)
        problem(goal)

    def distance_under(lamarckian):
        starts.clear()
        needle = problems.from_function(lambda x: 0.0 if (x == goal).all() else 1.0, BOX, minimum=-1)
        outcome = run_of(memetic(explorer, jump, lamarckian=lamarckian, **EAGER), needle, 3000)
        assert outcome.value == 1
        assert outcome.counts["written_back"] == (len(starts) if lamarckian == "always" else 0)
        return np.quantile(np.linalg.norm(np.array(starts) - goal, axis=1), 0.2)

    assert distance_under("always") < 0.7 * distance_under("never")


def test_baldwinian_selection_sees_the_learned_value():
    """Left of 0, a point learns a far better value. Its own value is better on the right."""
    starts = []

    def jump_if_left(problem, x, value, rng):
        starts.append(x[0])
        if x[0] < 0:
            problem([5.0, 5.0, 5.0])

    slope = problems.from_function(lambda x: 0.0 if (x == 5).all() else 100 - x[0], BOX, minimum=-1)
    run_of(memetic("de", jump_if_left, lamarckian="never", **EAGER), slope, 3000)

    assert np.median(starts[-300:]) < 0 < np.median(points_of(algorithms.get("de"))[-100:, 0])


def test_de_with_a_local_search_equals_its_plain_twin_in_who_learns():
    """With a search that does nothing, the run is DE's. So the starts can be read off DE's own points."""
    watched = Watched()
    run_of(algorithms.get("de", population=10), problems.from_function(watched, BOX), 200)
    generations = np.reshape(watched.values, (-1, 10))
    parents, trials = (
        np.minimum.accumulate(generations)[:-2],
        generations[1:-1],
    )  # the last has no budget left
    expected = {"any": trials.ravel(), "improving": trials[trials < parents], "best": trials.min(axis=1)}

    for select, values in expected.items():
        seen = []
        idle = local_search(lambda problem, x, value, rng, seen=seen: seen.append(value))
        points_of(memetic(algorithms.get("de", population=10), idle, select=select, **EAGER), 200)
        assert seen == values.tolist()


def test_the_frequency_and_the_lamarckian_share_are_chances():
    hybrid = memetic("de", "solis-wets", frequency=0.1, lamarckian=0.3, evaluations=1, effort=1)

    counts = run_of(hybrid, problems.get("cec2005/F8", 10), 110_000).counts

    assert counts["local_searches"] == pytest.approx(10_000, abs=4 * math.sqrt(9000))
    assert counts["written_back"] == pytest.approx(0.3 * counts["local_searches"], abs=4 * math.sqrt(2100))


@pytest.mark.parametrize("explorer", ["l-shade", "jso", "nl-shade-lbc"])
def test_the_rates_of_adaptive_de_do_not_adapt_to_what_the_local_search_gained(explorer):
    """No trial ever wins by itself. So the rates stay, and the run is the same however much learning gains."""

    def trials_when_learning_gains(power):
        seen, is_learning = [], []

        def objective(x):
            return 1000 - (len(seen) / 1000) ** power if is_learning else 2000.0 + len(seen)

        def gain(problem, x, value, rng):
            seen.append(x)
            is_learning.append(True)
            problem(x)
            is_learning.clear()

        run_of(memetic(explorer, gain, **EAGER), problems.from_function(objective, BOX), 1500)
        return np.array(seen)

    assert np.array_equal(trials_when_learning_gains(1), trials_when_learning_gains(3))


def trials_among_two_points(explorer):
    """Each trial loses by itself, and then wins by learning its way to 1 or -1. So a trial is one of those plus F's."""
    trials, learned = [], []

    def objective(x):
        return -len(trials) if len(trials) > len(learned) else 1.0

    def snap(problem, x, value, rng):
        trials.append(x[0])
        problem([rng.choice([-1.0, 1.0])])
        learned.append(True)

    hybrid = memetic(explorer, snap, **EAGER)
    run_of(hybrid, problems.from_function(objective, [(-9, 9)]), 20_000)
    return np.abs(trials)


def test_the_success_rate_of_l_srtde_counts_only_trials_that_won_by_themselves():
    """At a rate of 0, F is about 0.4, and the farthest trials lie at 1 + 2F. At a rate of 1, F would be 0.65."""
    trials = trials_among_two_points("l-srtde")[500:5000]

    assert np.median(trials[trials > 1.7]) == pytest.approx(1.8, abs=0.05)


def test_mde_pbx_keeps_its_f_while_no_trial_wins_by_itself():
    trials = trials_among_two_points("mde-pbx")

    assert trials[-4000:].mean() == pytest.approx(trials[300:1500].mean(), rel=0.05)


@pytest.mark.parametrize("boundary", ["mirror", "penalty"])
def test_a_long_jump_that_is_written_back_does_not_scatter_cma_es(boundary):
    """The jump is 400 deviations long. The update may see only about three of them."""
    starts = []

    def jump(problem, x, value, rng):
        starts.append(x)
        problem([4.0, 0.0, 0.0])

    hybrid = memetic(algorithms.get("cma-es", step=1e-3, boundary=boundary), jump, select="best", **EAGER)
    algorithms.minimize(lambda x: -x[0], BOX, hybrid, 20, seed=1, x0=np.zeros(3))

    assert len(starts) == 2
    assert np.linalg.norm(starts[1]) < 0.1


def test_an_injected_point_is_shortened_to_a_long_samples_mahalanobis_distance():
    cma, mean = core.new_cma(2, 6), np.array([1.0, 1.0])
    core.start(cma, mean, np.array([1.0, 0.1]))
    far, near = mean + np.array([30, 4]), mean + np.array([1, 0.1])  # at distances 50 and √2

    injection.shorten(cma, far)
    injection.shorten(cma, near)

    assert far == pytest.approx(mean + np.array([30, 4]) * (math.sqrt(2) + 1) / 50)
    assert near.tolist() == [2, 1.1]


def test_scipy_is_a_local_search_in_the_users_own_coordinates():
    def polish(problem, x, value, rng, method="Powell"):
        assert (value, problem.bounds) == (pytest.approx(-height(x)), [(0, 1e-3), (7, 7), (2e5, 9e5)])
        scipy.optimize.minimize(problem, x, method=method, bounds=problem.bounds)

    def height(x):
        return 3 - (1e4 * (x[0] - 2e-4)) ** 2 - (x[2] / 1e5 - 5) ** 2

    hill = problems.from_function(height, [(0, 1e-3), (7, 7), (2e5, 9e5)], maximize=True)
    hybrid = memetic("de", local_search(polish, method="Nelder-Mead"), evaluations=150, **EAGER)

    assert algorithms.minimize(hill, method=hybrid, budget=200, seed=1).fun == pytest.approx(3, abs=1e-9)
    assert algorithms.minimize(hill, method="de", budget=200, seed=1).fun < 3 - 1e-4


def test_a_search_that_swallows_its_end_is_ended_all_the_same():
    def stubborn(problem, x, value, rng):
        while True:
            try:  # noqa: SIM105
                problem(x)
            except:  # noqa: E722
                pass

    counts = run_of(
        memetic("de", stubborn, evaluations=5, **EAGER), problems.get("classic/sphere", 2), 90
    ).counts

    assert (counts["local_searches"], counts["local_evaluations"]) == (10, 50)


def test_an_error_in_a_search_or_under_it_reaches_the_caller():
    def broken(problem, x, value, rng):
        raise KeyError("mine")

    def tired(x, calls=[]):  # noqa: B006
        calls.append(x)
        return 1 / (len(calls) != 65)

    with pytest.raises(KeyError, match="mine"):
        points_of(memetic("cma-es", broken, **EAGER))
    with pytest.raises(ZeroDivisionError):
        algorithms.minimize(tired, BOX, memetic("de", stride, **EAGER), 500)


@pytest.mark.compiled
def test_a_numba_search_that_returns_no_value_is_refused():
    @numba.njit
    def forgetful(run, x, value, reals, wholes, rng):
        evaluate(run, x, rng)

    with pytest.raises(TypeError, match="forgetful must always return a float64"):
        points_of(memetic("de", forgetful))


@pytest.mark.parametrize("compiled", [False, True])
def test_a_point_with_a_nan_costs_an_evaluation_and_never_reaches_the_objective(compiled):
    improver = local_search(compiled_stride if compiled else stride, length=math.nan)
    watched = Watched()

    outcome = run_of(memetic("de", improver, **EAGER), problems.from_function(watched, BOX), 500)

    assert np.isfinite(watched.points).all()
    assert outcome.evaluations == 500 == len(watched.points) + outcome.counts["local_evaluations"]


def test_a_numba_search_may_pass_any_vector_of_the_right_length_and_may_not_invent_a_value():
    @numba.njit
    def odd(run, x, value, reals, wholes, rng):
        found = evaluate(run, np.full((int(reals[0]), 2), 9)[:, 0], rng)
        return found - reals[1]

    def points_with(cells, lie):
        return points_of(memetic("de", local_search(odd, cells=cells, lie=lie), lamarckian="never", **EAGER))

    assert points_with(3, 0)[60].tolist() == [5, 5, 5]
    with pytest.raises(ValueError, match="as many cells"):
        points_with(4, 0)
    with pytest.raises(ValueError, match="never got from evaluate"):
        points_with(3, 1e9)
    with pytest.raises(ValueError, match=r"made with \(cells\), not 'cels'"):
        local_search(odd, cells=3).with_parameters(cels=2)


def test_the_target_ends_the_run_from_inside_a_local_search():
    for improver in ("sqp", lambda problem, x, value, rng: scipy.optimize.minimize(problem, x)):
        outcome = run_of(
            memetic("de", improver, evaluations=900, **EAGER), problems.get("cec2005/F1", 10), 10_000
        )
        assert outcome.value <= 1e-8
        assert outcome.evaluations == 200 + outcome.counts["local_evaluations"] < 1100


def test_cooper_evaluates_again_only_if_the_last_evaluation_was_of_another_point():
    problem, rng = problems.get("location/LA-200"), np.random.default_rng(0)
    start, other = rng.uniform(0, 10_000, (2, 40))
    ends = []
    for points in ([other, start], [start, other]):
        with open_run(problem, 1000, rng) as run:
            for point in points:
                algorithms.continuous.run.evaluate(run, point, rng)
            ends.append(
                (cooper(run, start.copy(), np.empty((4, 256)), rng, problem.error(start)), run.counts[0])
            )

    assert ends[1] == (ends[0][0], ends[0][1] + 1)


def test_one_opt_takes_the_real_genes_of_any_global_search():
    problem = problems.get("cell/Cell-1")

    plain, hybrid = (
        run_of(a, problem, 20_000)
        for a in (algorithms.get("de"), memetic("de", "one-opt", evaluations="unlimited"))
    )

    assert hybrid.value == problem.error(hybrid.best_x) < plain.value


def test_dotted_names_reach_the_parts_and_the_key():
    hybrid = memetic("de", "sqp", **{"global_search.f": 0.7, "local_search.iterations": 3})

    assert hybrid == memetic(algorithms.get("de", f=0.7), local_search("sqp", iterations=3))
    assert hybrid.with_parameters(local_search="cma").local_search == local_search("cma")
    assert describe(hybrid)[2] == {
        "global_search": ["DifferentialEvolution", 1, {"f": 0.7}],
        "local_search": ["Sqp", 1, {"iterations": 3}],
    }
    assert describe(memetic("de", stride)) != describe(memetic("de", local_search(stride, length=1)))


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: memetic("chc-sw", "sqp"), "chc-sw cannot take a local search"),
        (lambda: memetic("rma-lsch-cma", "sqp"), "The global searches are"),
        (lambda: memetic("lshade", "sqp"), "Did you mean 'l-shade'"),
        (lambda: memetic("de", "solis"), "solis-wets"),
        (lambda: memetic("de", 3), "or a function; not 3"),
        (lambda: memetic("de", "sqp", frequency="often"), "from 0 to 1, or 'always', or 'never'"),
        (lambda: memetic("de", "sqp", evaluations=2.5), "a whole number"),
        (lambda: memetic("de", "sqp", iterations=3), "local_search.iterations"),
        (lambda: memetic("de", lambda problem, budget, rng: 0), r"must take \(problem, x, value, rng\)"),
        (lambda: local_search(stride, lenght=1), "Did you mean 'length'"),
        (
            lambda: run_of(memetic("de", "cooper"), problems.get("classic/sphere"), 9),
            "for location-allocation",
        ),
        (lambda: run_of(memetic("de", "one-opt"), problems.get("classic/sphere"), 9), "for cell formation"),
    ],
)
def test_a_mistake_is_named(make, message):
    with pytest.raises(ValueError, match=message):
        make()
