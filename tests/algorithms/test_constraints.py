"""Searches under constraints and with integers: who takes them, what a run's result is, and εDE."""

import math
from collections import Counter

import numpy as np
import pytest
import scipy.optimize
from scipy.optimize import LinearConstraint, NonlinearConstraint

from memetica import algorithms, problems
from memetica.algorithms import OwnAlgorithm, memetic, minimize
from memetica.algorithms.continuous.base import open_run
from memetica.algorithms.continuous.global_search.differential.parts import gain_in, random_index_except_two
from memetica.algorithms.continuous.parts.operators import random_index, random_index_except
from memetica.problems.continuous.constrained.order import standing
from memetica.problems.continuous.own.cube import Cube

UNABLE = {"cma-es", "ipop-cma-es", "ma-lsch-cma", "rma-lsch-cma", "rma-lsch-cma-tuned", "partial-lamarckian"}
BOX = [(0, 6), (-2, 3), (0.001, 0.004)]


def nelder_mead(problem, x, value, rng):
    def penalised(point):
        f, g, h = problem.evaluate(point)
        return f + 1000 * (g.clip(0).sum() + abs(h).sum())

    scipy.optimize.minimize(penalised, x, method="Nelder-Mead")


ABLE = {name: method for name, method in algorithms.METHODS.items() if name not in UNABLE} | {
    "de + solis-wets": memetic("de", "solis-wets", lamarckian=0.5),
    "jso + coordinate": memetic("jso", "coordinate", lamarckian="never"),
    "pso + own": memetic("pso", nelder_mead),
}


class Watched:
    """A mixed-integer problem on an uneven box, which keeps every design that it is asked for."""

    def __init__(self, floor=4.0):
        self.designs, self.floor, self.constraint_calls = [], floor, 0

    @staticmethod
    def f(x):
        return x[0] + x[1] ** 2 + 100 * x[2]

    def outputs(self, x):
        return [x[0] + x[1] - self.floor, math.nan if x[1] < -1 else 3 - 1000 * x[2]]

    def objective(self, x):
        self.designs.append(x.copy())
        return self.f(x)

    def constraints(self, x):
        self.constraint_calls += 1
        return self.outputs(x)

    def best(self):
        """By the order of runs, worked out apart from the product."""
        defined = [x for x in self.designs if x[1] >= -1]
        return min(defined, key=lambda x: (sum(max(0, -c) for c in self.outputs(x)), self.f(x)))

    def minimize(self, method, budget=1500, **options):
        constraints = {"type": "ineq", "fun": self.constraints}
        return minimize(
            self.objective, BOX, method, budget, 1, constraints=constraints, integrality=[1, 0, 0], **options
        )


@pytest.mark.parametrize("floor", [4.0, 20.0], ids=["feasible", "infeasible"])
@pytest.mark.parametrize("name", ABLE)
def test_the_result_is_the_best_design_ever_evaluated_within_one_exact_budget(name, floor):
    result = (watched := Watched(floor)).minimize(ABLE[name])
    designs = np.array(watched.designs)

    assert len(designs) == watched.constraint_calls == result.nfev == 1500
    assert (designs[:, 0] == np.rint(designs[:, 0])).all()
    assert ((np.array(BOX)[:, 0] <= designs) & (designs <= np.array(BOX)[:, 1])).all()
    assert (result.x.tolist(), result.fun) == (watched.best().tolist(), watched.f(watched.best()))
    assert (
        result.success
        == (floor == 4)
        == (result.constr_violation == 0)
        == ("No feasible" not in result.message)
    )
    assert result.constr_violation == max(0, -min(watched.outputs(result.x)))
    assert result.fun < 4.7 if floor == 4 else result.constr_violation < 12  # the least are 4.1 and 11


@pytest.mark.parametrize(
    "method", [*sorted(UNABLE), memetic("de", "sqp"), memetic("de", "cma"), memetic("cma-es", "coordinate")]
)
def test_a_search_that_subtracts_values_is_refused_before_any_call_with_those_that_are_not(method):
    with pytest.raises(ValueError, match=r"cannot take the constraints.*l-shade.*epsilon-de.*solis-wets"):
        (watched := Watched()).minimize(method)

    assert not watched.designs


def test_minimize_picks_a_method_that_takes_an_equality_and_an_integer():
    constraints = [
        LinearConstraint([[1, 1, 0]], 3.5, 3.5),
        NonlinearConstraint(lambda x: x[1] * x[2], 1, np.inf),
    ]
    result = minimize(lambda x: x @ x, [(0, 5)] * 3, constraints=constraints, integrality=[1, 0, 0], seed=1)

    assert result.success
    assert result.x == pytest.approx([2, 1.5, 2 / 3], abs=1e-3)


def test_only_a_feasible_point_reaches_the_target_and_the_callback_sees_designs():
    seen = []
    result = Watched().minimize(
        "de", 10**5, target=4.5, callback=lambda intermediate_result: seen.append(intermediate_result)
    )

    assert (result.message, result.success, result.fun <= 4.5) == ("The target was reached.", True, True)
    assert all(each.x[0] % 1 == 0 and each.fun == Watched.f(each.x) for each in seen)
    assert seen[-1].constr_violation == 0


def test_the_start_and_vectorized_constraints_and_maximising_work_together():
    (watched := Watched()).minimize("epsilon-de", 50, x0=[4, 0, 0.002])
    columns = minimize(
        lambda x: -x[0],
        [(0, 9)],
        budget=2000,
        seed=1,
        vectorized=True,
        constraints=NonlinearConstraint(lambda x: x[0, :], 0, 2),
    )
    hill = problems.from_function(sum, [(0, 9)], maximize=True, constraints=LinearConstraint([[1]], 0, 2))

    assert watched.designs[0] == pytest.approx([4, 0, 0.002])
    assert (columns.fun, minimize(hill, budget=2000, seed=1).fun) == pytest.approx((-2, 2), abs=1e-6)


@pytest.mark.parametrize("method", [None, "cma-es", memetic("de", "sqp")])
def test_integers_alone_suit_any_method(method):
    result = minimize(lambda x: (x - 2.3) @ (x - 2.3), [(-9, 9)] * 3, method, 4000, 1, integrality=[1, 1, 0])

    assert result.x == pytest.approx([2, 2, 2.3], abs=1e-3)


@pytest.mark.parametrize("search", ["solis-wets", "sqp", "coordinate"])
def test_a_local_search_holds_an_integer_fixed_or_moves_it_by_whole_steps(search):
    designs = []
    hybrid = memetic(
        algorithms.get("de", population=4), search, frequency="always", effort=1, evaluations="unlimited"
    )
    minimize(
        lambda x: designs.append(x) or (x - 7.2) @ (x - 7.2),
        [(0, 20)] * 2,
        hybrid,
        8 + 60,
        3,
        integrality=[1, 0],
    )
    assert (
        search != "sqp" or len({tuple(x) for x in designs[:10]}) == 10
    )  # no difference is taken on the integer
    wholes = [x[0] for x in designs[8 : 12 if search == "sqp" else None]]

    assert (
        len(set(wholes)) == 1 if search != "coordinate" else 7 in wholes[-4:] and len(set(wholes[-4:])) == 3
    )


def sample(problem, budget, rng):
    problem.evaluate(rng.uniform(problem.lower_bounds, problem.upper_bounds, (budget, problem.dimension)))


@pytest.mark.parametrize("method", [algorithms.get("de", population=3000), OwnAlgorithm(sample)])
def test_each_whole_number_has_an_equal_share_of_the_box(method):
    drawn = Counter()
    problem = problems.from_function(lambda x: drawn.update(x.tolist()) or 0.0, [(1, 3)], integrality=True)
    method.run(problem, 3000, np.random.default_rng(1))

    assert [drawn[1], drawn[2], drawn[3]] == pytest.approx([1000] * 3, rel=0.1)


def test_a_built_in_search_gives_each_listed_value_an_equal_share():
    cube = Cube.around(beam := problems.get("engineering/concrete-beam"))
    found = []
    for place in np.linspace(-0.5, 10.5, 221)[1::2]:
        cube.problem.objective(np.array([place, 30, 9]), cube.ledger.cells, 0.0)
        found.append(round((cube.ledger.last[0] - 0.6 * 30 * 9) / 29.4, 6))

    assert Counter(found) == dict.fromkeys(beam.variables[0].values, 10)
    assert cube.in_cube(cube.in_box(np.array([2.25, 30, 9]))) == pytest.approx([2.25, 30, 9])


@pytest.mark.filterwarnings("ignore::RuntimeWarning")  # without compilation, 0/0 warns
@pytest.mark.parametrize("in_rows", [False, True])
def test_the_problem_keeps_a_feasible_point_whatever_an_optimiser_believes(in_rows):
    points = [[0.1, 0.1], [0.0, 0.0], [0.9, 0.5], [0.8, 0.45], [0.5, 0.5], [1.5, -1.0]]
    seen = []

    def asks(problem, budget, rng):
        seen.extend(zip(*problem.evaluate(points), strict=True) if in_rows else map(problem.evaluate, points))
        seen.append((problem.evaluations, problem.best_x.tolist(), problem.best_violation))

    outcome = OwnAlgorithm(asks).run(problems.get("engineering/three-bar-truss"), 9, np.random.default_rng(0))

    assert (outcome.value, outcome.violation) == (pytest.approx(160 * 2**0.5 + 45), 0)
    assert seen[-1] == (6, [0.8, 0.45], 0)
    assert seen[1][1].tolist() == [math.inf] * 3  # not NaN, which max(0, g) would pass
    assert outcome.traces["best"].tolist() == [[1, math.inf], [3, seen[2][0]], [4, outcome.value]]


def test_f_and_the_constraints_are_never_had_uncounted_and_ignoring_them_is_marked():
    def greedy(problem, budget, rng):
        while True:
            answers.append(
                problem.evaluate(problem.upper_bounds) if len(answers) % 2 else problem(problem.upper_bounds)
            )

    answers, g06 = [], problems.get("cec2006/g06")
    both = OwnAlgorithm(greedy).run(g06, 7, np.random.default_rng(0))
    blind = OwnAlgorithm(lambda problem, budget, rng: problem([20, 20])).run(g06, 7, np.random.default_rng(0))

    assert (len(answers), both.evaluations, answers[0]) == (7, 7, 90**3 + 80**3)
    assert ("ignored_constraints" in both.counts, "ignored_constraints" in blind.counts) == (False, True)


def test_a_feasible_point_outside_the_box_is_no_result():
    problem = problems.from_function(sum, [(0, 1)], constraints=LinearConstraint([[1]], ub=5))
    outcome = OwnAlgorithm(lambda p, *_: p.evaluate([[0.5], [-1]])).run(problem, 2, np.random.default_rng(0))

    assert (outcome.value, outcome.counts) == (0.5, {"better_outside_bounds": 1})


def test_the_first_success_and_the_checkpoints_are_exact():
    g11 = problems.get("cec2006/g11")

    def scripted(problem, budget, rng):
        problem.evaluate([[0.5, 0.75]] * 4999 + [[0.5, 0.3]])  # h is 0.5, and then 0.05
        problem.evaluate([[0, 0], [0.5**0.5, 0.50005], g11.optimum])

    counts = OwnAlgorithm(scripted).run(g11, 50_000, np.random.default_rng(0)).counts

    assert counts == pytest.approx(
        {"success_at": 5002}
        | {"value_at_5000": 0.74 - 0.7499, "violation_at_5000": 0.05, "violated_at_5000": 1}
        | {"above_1_at_5000": 0, "above_0.01_at_5000": 1}
        | {f"{name}_at_50000": 0 for name in ("value", "violation", "violated", "above_1", "above_0.01")},
        abs=1e-9,
    )


def test_a_gain_over_an_infeasible_parent_is_the_fall_in_violation():
    rng = np.random.default_rng(0)
    with open_run(Cube.around(problems.get("cec2006/g06")).problem, 1, rng) as run:
        gains = [
            gain_in(run, standing(9.0, before), standing(2.0, after))
            for before, after in [(5.0, 3.0), (5.0, 0.0), (0.0, 0.0), (0.0, 1.0)]
        ]

    assert gains == pytest.approx([2, 5, 7, 0])


def plain_epsilon_de(problem, budget, rng, discards):
    """Takahama and Sakai's steps, with Pg = 0.2. Returns every point that it evaluates."""
    low, high, n, asked = problem.lower_bounds, problem.upper_bounds, problem.dimension, []

    def judged(x):
        asked.append(x.copy())
        f, g, h = problem.evaluate(x)
        return (
            x,
            f,
            g.clip(0).sum() + (abs(h) - 1e-4).clip(0).sum(),
            np.r_[g, h],
            np.r_[g > 0, [True] * len(h)],
        )

    def repaired(u):
        x, _, _, values, counted = u
        steps = np.where(x + 1e-8 * (high - low) <= high, 1e-8, -1e-8) * (high - low)
        columns = [(judged(x + d)[3] - values) / ((x + d) - x).sum() for d in np.diag(steps)]
        moved = x - np.linalg.pinv(np.array(columns).T[counted]) @ values[counted]
        bound = moved.clip(low, high)
        return judged(
            (2 * bound - moved).clip(low, high)
            if discards
            else np.where(moved == bound, moved, (x + bound) / 2)
        )

    members = [judged(low + (high - low) * rng.random(n)) for _ in range(40)]
    ordered = sorted(members, key=lambda member: member[2])
    elites, first, t, t_c = ordered[:3], ordered[7][2], 0, 0.2 * budget / 40
    while len(asked) < budget:
        epsilon = first * (1 - t / t_c) ** 5 if t < t_c else 0
        for i in range(40):
            parents, x = members + elites * bool(epsilon), members[i][0]
            a = random_index_except(len(parents), i, rng)
            b = c = random_index_except_two(len(parents), i, a, rng)
            while c == b:
                c = random_index_except_two(len(parents), i, a, rng)
            trial, start = x.copy(), random_index(n, rng)
            for j in (start + np.arange(n)) % n:
                trial[j] = parents[a][0][j] + 0.7 * (parents[b][0][j] - parents[c][0][j])
                if rng.random() >= 0.9:
                    break
            bound = trial.clip(low, high)
            if discards and (bound != trial).any():
                judged(x)
                continue
            u = judged(np.where(bound == trial, trial, (x + bound) / 2))
            if u[2] > epsilon and rng.random() < 0.2:
                for _ in range(3):
                    u = repaired(u) if u[2] > epsilon else u
            if (u[2] * (u[2] > epsilon), u[1]) <= (members[i][2] * (members[i][2] > epsilon), members[i][1]):
                members[i] = u
            worst = max(range(3), key=lambda k: elites[k][2])
            if epsilon and u[2] < elites[worst][2]:
                elites[worst] = u
        t += 1
    return asked[:budget]


@pytest.mark.parametrize("boundary", ["discard", "midpoint"])
def test_epsilon_de_asks_for_the_points_of_its_plain_twin(boundary):
    asked = []
    constraints = [
        {"type": "eq", "fun": lambda x: x @ x - 4},
        {"type": "ineq", "fun": lambda x: x[0] - 0.7 * x[1] ** 2},
    ]

    def made(objective):
        return problems.from_function(objective, [(-2, 2)] * 3, constraints=constraints)

    method = algorithms.get("epsilon-de", p_repair=0.2, boundary=boundary)
    method.run(made(lambda x: asked.append(x) or x.sum()), 1200, np.random.default_rng(2))
    expected = plain_epsilon_de(made(sum), 1200, np.random.default_rng(2), boundary == "discard")

    assert np.array(asked) == pytest.approx(np.array(expected), abs=1e-3)  # differences magnify rounding


@pytest.mark.compiled
@pytest.mark.parametrize(
    ("name", "published"), [("g01", 59_308), ("g03", 89_407), ("g05", 97_431), ("g09", 23_121)]
)
def test_epsilon_de_needs_about_the_published_evaluations(name, published):
    outcome = algorithms.get("epsilon-de").run(
        problems.get(f"cec2006/{name}"), 500_000, np.random.default_rng(1)
    )

    assert outcome.counts["success_at"] == pytest.approx(published, rel=0.25)
