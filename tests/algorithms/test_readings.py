"""Each parameter that answers a paper's open question, against a plain twin or a calculation."""

import math
from dataclasses import replace

import numpy as np
import pytest
from scipy.stats import wilcoxon

from memetica import problems
from memetica.algorithms.continuous import IpopCmaEs, MdePbx, PartialLamarckian, RcmaXhc, SteadyStateSolisWets
from memetica.algorithms.continuous.base import open_run
from memetica.algorithms.continuous.learning import new_learner
from memetica.algorithms.continuous.local_search import sqp
from memetica.algorithms.continuous.local_search.coordinate import coordinate_search_of_sos
from memetica.algorithms.continuous.parts import operators
from memetica.algorithms.continuous.parts.cma import core as cma
from memetica.algorithms.continuous.parts.cma.penalty import new_penalty, penalised_generation
from memetica.algorithms.continuous.run import SPENT
from memetica.algorithms.steiner import VARIANTS
from memetica.problems.steiner import RandomProblem
from tests.algorithms.test_cma import default_search
from tests.oracles import steiner as literal


def watched(function, bounds):
    """A problem, and the list of the points that it is given."""
    points = []
    return problems.from_function(lambda x: (points.append(x), function(x))[1], bounds), points


@pytest.mark.parametrize("seed", range(3))
def test_a_remembered_chromosome_loses_the_improvement_that_was_not_written_back(seed):
    """With one chromosome, what is left is its own points, corrected: just what correction alone finds."""
    terminals, alone = RandomProblem(12, seed, 1).terminals, {"population": 1, "generations": 1}

    def length(name, remember):
        return replace(VARIANTS[name], remember=remember, **alone).solve(terminals, seed).length

    assert length("ip0.0", "chromosome") == pytest.approx(length("cp0.0", "tree"), rel=1e-9)
    assert length("ip0.0", "tree") < length("ip0.0", "chromosome") - 1e-6
    assert length("ip1.0", "chromosome") == length("ip1.0", "tree")


@pytest.mark.compiled
def test_remembering_the_chromosome_cannot_be_told_from_the_literal_form():
    variant, differences = replace(VARIANTS["ip0.2"], generations=10, remember="chromosome"), []
    for seed in range(30):
        terminals = RandomProblem(15, seed, 5).terminals
        theirs = literal.evolve(terminals, "improvement", 0.2, 10, True, np.random.default_rng(seed), True)
        differences.append(variant.solve(terminals, seed).ratio - min(theirs, 1))

    assert wilcoxon(differences).pvalue > 0.01


@pytest.mark.parametrize("corner", [0.9, 3.0])
def test_hansen_s_penalty_equals_its_plain_twin(corner):
    """The twin follows the state of the kernel's search, and works out each generation's penalised values."""
    n, rng = 4, np.random.default_rng(1)
    f = problems.from_function(lambda x: ((x - corner) ** 2 * [1, 3, 10, 30]).sum(), [(-1, 1)] * n)
    (state, k, work), spreads, base, fixed = default_search(n, 0.9, 1), [], np.zeros(n), False
    penalty, grown = new_penalty(n, k.lam), False
    with open_run(f, 10**6, rng) as run:
        for generation in range(1, 81):
            if generation == 60:  # far outside, where the weights must grow
                state.vectors[cma.MEAN, 0] = 5
            mean, sigma, c = (
                state.vectors[cma.MEAN, :n].copy(),
                state.scalars[cma.SIGMA],
                state.c.diagonal().copy(),
            )
            penalised_generation(run, new_learner(run), state, k, work, penalty, rng)

            clipped, outside = work.points.clip(-1, 1), abs(mean - mean.clip(-1, 1))
            values = np.array([f(x) for x in clipped])
            spread = np.ptp(np.quantile(values, [0.25, 0.75], method="hazen")) / (n * sigma**2 * c.mean())
            spreads = [*spreads, spread or min(spreads)][-math.ceil(20 + 3 * n / k.lam) :]
            if outside.any() and not fixed:
                base[:], fixed = 2 * np.median(spreads), generation > 2
            far = outside > 3 * max(1, math.sqrt(n) / k.mu_eff) * sigma * np.sqrt(c)
            base[far], grown = base[far] * 1.1 ** max(1, k.mu_eff / (10 * n)), grown or far.any()
            weights = base / (c / np.exp(np.log(c).mean())) ** 0.9

            assert work.values == pytest.approx(values + (work.points - clipped) ** 2 @ weights)
            assert state.vectors[cma.MEAN, :n] == pytest.approx(
                k.weights @ work.points[work.values.argsort()[: k.lam // 2]]
            )
            assert (state.scalars[cma.SIGMA] * np.sqrt(state.c.diagonal()) <= 1 + 1e-12).all()
    assert fixed
    assert grown


@pytest.mark.parametrize(("boundary", "leaves"), [("mirror", False), ("penalty", False), ("none", True)])
def test_only_without_a_boundary_does_ipop_leave_the_box_and_without_restarts_it_ends_early(boundary, leaves):
    f, points = watched(lambda x: ((x - 2) ** 2).sum(), [(-1, 1)] * 2)

    outcome = IpopCmaEs(boundary=boundary, restarts=False).run(f, 10_000, np.random.default_rng(1))

    assert (abs(np.array(points)).max() > 1) == leaves
    assert outcome.value == pytest.approx(0 if leaves else 2, abs=1e-6)
    assert (outcome.counts["restarts"], outcome.evaluations < 5000) == (0, True)


@pytest.mark.parametrize(
    "function", [lambda x: (x * x - 3 * np.cos(5 * x)).sum(), lambda x: np.floor(4 * x) @ x.round()]
)
def test_the_sweep_of_sos_equals_its_plain_twin(function):
    """The second function has plateaus, on which a tie undoes the sweep."""
    start, expected = np.array([2.0, -1, 0.5]), []
    best, least, radius = start, function(start), 0.4 * 8

    def tried(x):
        nonlocal best, least
        expected.append(x := np.where(abs(x) > 4, (x + 4) % 8 - 4, x))
        best, least = (x, function(x)) if function(x) < least else (best, least)
        return x, function(x)

    for _ in range(150):
        origin, x, first, moved = best, best, least, False
        for axis in np.eye(3):
            trial, value = tried(x - radius * axis)
            if value == first:
                x = origin
                continue
            if value > first:
                trial, value = tried(x + radius / 2 * axis)
            x, moved = (trial, True) if value < first else (x, moved)
        radius /= 1 if moved else 2

    f, points = watched(function, [(-4, 4)] * 3)
    with open_run(f, 10**6, rng := np.random.default_rng(1)) as run:
        value = coordinate_search_of_sos(run, start.copy(), function(start), *np.empty((2, 3)), rng)

    assert np.array(points) == pytest.approx(np.array(expected))
    assert value == pytest.approx(least)


@pytest.mark.parametrize("start", [[3.0, -2, 1], [0.1, 0.2, 0], [0.0, 0, 0]])
def test_cfsqp_s_rules_equal_their_plain_twin(start):
    """The last start is the minimum, where the line search fails only after 53 halvings."""

    def function(x):
        return x**2 @ [1, 30, 400] + x[0] ** 4

    def gradient(x):
        steps = np.copysign(2.0**-26 * np.maximum(1, abs(x)), x)
        return np.array(
            [(function(x + step) - function(x)) / ((x + step) - x).sum() for step in np.diag(steps)]
        )

    x, b, calls = np.array(start), np.eye(3), 1
    for iteration in range(6):
        d = np.linalg.solve(b, -gradient(x))
        d *= min(1, max(1, np.linalg.norm(x)) / np.linalg.norm(d)) if iteration == 0 else 1
        steps = [0.5**i for i in range(53)]
        good = [t for t in steps if function(x + t * d) <= function(x) - 0.1 * t * d @ b @ d]
        calls += steps.index(good[0]) + 1 if good else 53
        if not good:
            break
        s, y = good[0] * d, gradient(x + good[0] * d) - gradient(x)
        theta = 1 if s @ y >= 0.2 * s @ b @ s else 0.8 * s @ b @ s / (s @ b @ s - s @ y)
        y = theta * y + (1 - theta) * b @ s
        x, b = x + s, b + np.outer(y, y) / (s @ y) - np.outer(b @ s, b @ s) / (s @ b @ s)

    ours, rng = np.array(start), np.random.default_rng(1)
    with open_run(problems.from_function(function, [(-1e9, 1e9)] * 3), 1000, rng) as run:
        sqp.sqp(run, ours, 6, 0, sqp.workspace(3), rng, True)

    assert run.counts[SPENT] == calls
    assert ours == pytest.approx(x, abs=1e-5)


@pytest.mark.compiled
@pytest.mark.parametrize("gradients", ["exact", "differences"])
def test_without_writing_back_cfsqp_s_rules_do_not_solve_brown_s_function(gradients):
    """The paper's Table XI has 0 of 30 runs, and CFSQP itself 0 of 5 within 100,000 evaluations."""
    baldwin = PartialLamarckian(
        0, counting="no_gradient", paper_stop=True, sqp_rules="cfsqp", gradients=gradients
    )
    brown = problems.get("classic/brown", 20)

    assert min(baldwin.run(brown, 30_000, np.random.default_rng(seed)).value for seed in range(3)) > 1e-6


@pytest.mark.compiled
def test_exact_gradients_give_the_printed_count_on_rastrigin_s_function():
    """Table XIV prints 2,143 ± 64 evaluations for Rastrigin-2 at 100%."""
    lamarck = PartialLamarckian(1, paper_stop=True, sqp_rules="cfsqp", gradients="exact")
    rastrigin = problems.get("classic/rastrigin", 2)
    counts = [lamarck.run(rastrigin, 10**6, np.random.default_rng(seed)).evaluations for seed in range(30)]

    assert np.mean(counts) == pytest.approx(2143, abs=3 * 64 * (2 / 30) ** 0.5)


def test_exact_gradients_are_refused_where_a_problem_has_none():
    with pytest.raises(ValueError, match="has no exact gradient"):
        PartialLamarckian(gradients="exact").check(problems.get("classic/fms", 6), 100)


def test_only_the_runs_under_cfsqp_s_rules_have_a_new_revision():
    assert (PartialLamarckian().revision, PartialLamarckian(sqp_rules="cfsqp").revision) == (1, 2)


@pytest.mark.parametrize(
    ("width", "tiny"),
    [({"g_max": 1}, True), ({"g_max": 10**6}, False), ({"progress": 0.99}, True), ({"progress": 0.5}, False)],
)
def test_at_a_progress_of_99_percent_non_uniform_mutation_moves_a_millionth_of_the_way(width, tiny):
    """Past g_max, G / G_max is 0.99, and (1 - 0.99)³ is 1e-6. A generation has ten such mutations."""
    f, points = watched(lambda x: x @ x, [(0, 1)] * 5)
    PartialLamarckian(None, **width).run(f, 110, np.random.default_rng(1))

    gaps = [abs(np.array(points[:i]) - points[i]).max(axis=1).min() for i in range(80, 110)]
    assert (sum(gap <= 1e-6 for gap in gaps) >= 8) == tiny


def test_a_frozen_gene_never_mutates_and_the_others_keep_their_chance():
    rng, changed = np.random.default_rng(1), np.zeros(4)
    with open_run(problems.get("classic/sphere", 4), 1, rng) as run:
        for _ in range(2000):
            operators.bga_each_gene(run, x := np.zeros(4), rng, 1)
            changed += x != 0

    assert changed / 2000 == pytest.approx([(1 - (15 / 16) ** 16) / 4] * 3 + [0], abs=0.025)
    assert changed[-1] == 0


@pytest.mark.parametrize(
    "algorithm", [RcmaXhc(population=2), SteadyStateSolisWets(0, population=2)], ids=type
)
def test_with_every_gene_frozen_a_pair_that_has_met_stays_put(algorithm):
    def last_spread(frozen_genes):
        f, points = watched(lambda x: x @ x + 1, [(-5, 5)] * 2)
        replace(algorithm, frozen_genes=frozen_genes).run(f, 2000, np.random.default_rng(1))
        return np.ptp(points[-200:], axis=0).max()

    assert last_spread(2) < 1e-6 < last_spread(0)


def test_with_a_reach_mde_pbx_searches_that_box():
    f, points = watched(lambda x: x @ x, [(-1, 1)] * 3)
    MdePbx(reach=100).run(f, 500, np.random.default_rng(1))

    assert 90 < abs(np.array(points)).max() <= 100
    assert f.bounds == [(-1, 1)] * 3


@pytest.mark.parametrize("compare_first", [False, True])
def test_the_greedy_heuristic_judges_a_point_as_its_plain_twin_does(compare_first):
    """Judged before correction, fewer points pay, so the twin of the other reading ends elsewhere."""

    def twin(terminals, rng, compare_first):
        points, length, failures = terminals, literal.prim(terminals)[1], 0
        while failures < 100:
            x = points.min(axis=0) + np.ptp(points, axis=0) * rng.random(2)
            valid, *point = literal.fermat(points, *((points - x) ** 2).sum(axis=1).argsort()[:3])
            trial, failures = np.vstack([points, point]), failures + 1
            if valid and (not compare_first or literal.prim(trial)[1] < length * (1 - 1e-12)):
                trial, trial_length = literal.correct(trial, len(terminals), 1e-8)
                if trial_length < length * (1 - 1e-12):
                    points, length, failures = trial, trial_length, 0
        return length

    greedy, sets = (
        replace(VARIANTS["nn3"], compare_first=compare_first),
        [RandomProblem(15, i, 1).terminals for i in range(10)],
    )
    sets = [(terminals - terminals.min(axis=0)) / np.ptp(terminals, axis=0).max() for terminals in sets]
    ours = np.array([greedy.solve(terminals, 1).length for terminals in sets])
    same, other = (
        np.isclose(ours, [twin(terminals, np.random.default_rng(1), first) for terminals in sets]).sum()
        for first in (compare_first, not compare_first)
    )

    assert other < same >= 9  # the kernel gives up early on a few points that the twin goes on with
