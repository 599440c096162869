"""`memetica probe`, the notices that a referee would give, and moving a problem's optimum."""

import json
import pickle
import runpy
from pathlib import Path

import numpy as np
import pytest
from scipy.stats import kstest

from memetica import algorithms, problems, suite
from memetica.suite.engine.identity import describe
from memetica.suite.own.probing.kudela import FUNCTIONS, Textbook
from tests.conftest import needed
from tests.suite.running import in_this_process, main

RIVALS = runpy.run_path(Path(__file__).parents[3] / "examples/rivals.py")


def of_mealpy(name):
    mealpy = needed("mealpy")

    def optimise(problem, budget, rng):
        box = mealpy.FloatVar(problem.lower_bounds, problem.upper_bounds)
        task = {"obj_func": problem, "bounds": box, "minmax": "min", "log_to": None}
        kind = getattr(getattr(mealpy, name), f"Original{name}")
        kind(epoch=budget // 20, pop_size=20).solve(task, seed=int(rng.integers(2**31)))

    return optimise


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore::RuntimeWarning")
@pytest.mark.parametrize("name", ["GWO", "WOA", "SMA", "HHO", "DE", "PSO"])
def test_the_known_answers_for_mealpy(name):
    found, is_biased = suite.probe(of_mealpy(name)), name not in ("DE", "PSO")

    assert (found.repeatable, found.centre_biased, found.depends_on_origin) == (True, is_biased, is_biased)
    assert found.diagonal_biased == (name == "HHO")


@pytest.mark.compiled
@pytest.mark.parametrize("method", [*algorithms.METHODS, RIVALS["scipy_de"]])
def test_no_built_in_method_is_drawn_to_the_centre_nor_is_scipy_s(method):
    found = suite.probe(method)

    assert (found.repeatable, found.centre_biased) == (True, False)


@pytest.mark.slow
def test_pycma_depends_on_the_origin_and_is_not_called_biased():
    needed("cma")
    found = suite.probe(RIVALS["pycma"])

    assert (found.depends_on_origin, found.centre_biased) == (True, False)
    assert "no fault in itself" in " ".join(repr(found).split())


def centre(problem, budget, rng):
    problem(rng.uniform(problem.lower_bounds, problem.upper_bounds))
    problem((problem.lower_bounds + problem.upper_bounds) / 2)


def test_an_optimiser_that_ignores_its_seed_gets_no_word_on_the_origin():
    found = suite.probe(lambda problem, budget, rng: centre(problem, budget, np.random.default_rng()))

    assert (found["repeatable"], found["depends_on_origin"], found["centre_biased"]) == (False, None, True)


def test_the_command_gives_data_and_a_picture_and_names_a_failure(tmp_path, capsys):
    found = json.loads(main(capsys, "probe", "de", "--json", "--plot", tmp_path / "de.svg").out)

    assert {"centre_biased", "centre_ratio", "diagonal_ratio", "depends_on_origin", "repeatable"} <= set(
        found
    )
    assert "on a random function" in (tmp_path / "de.svg").read_text(encoding="utf-8")
    with pytest.raises(ValueError, match=r"could not be probed.*ZeroDivisionError"):
        suite.probe(lambda problem, budget, rng: 1 / 0)


def test_random_search_is_uniform():
    assert kstest(suite.probe("random-search").ends.ravel(), "uniform", (-1, 2)).pvalue > 0.01


OPTIMA = {"Rosenbrock": 1, "step": -0.5, "Schwefel 2.26": 420.9687, "penalised 1": -1, "penalised 2": 1}


@pytest.mark.parametrize("name", FUNCTIONS)
def test_each_of_kudela_s_functions_is_0_at_its_shifted_optimum(name):
    optimum = np.full(30, OPTIMA.get(name, 0) - 0.2 * FUNCTIONS[name][1])
    error = Textbook(30, name, 0.1).error

    assert 0 <= error(optimum) + 1e-9 < (1 if "noise" in name else 1e-6) < error(optimum + 0.7)


def test_the_penalised_functions_have_the_values_of_their_formulas():
    # With y = 1 + (x + 1)/4 = (4, 1): π/2·(0 + 9·1 + 0) + 100·1⁴; and 0.1·(0 + 25·1 + 0) + 100·1⁴.
    assert Textbook(2, "penalised 1", 0).error([11, -1]) == pytest.approx(np.pi / 2 * 9 + 100)
    assert Textbook(2, "penalised 2", 0).error([6, 1]) == pytest.approx(2.5 + 100)


@pytest.mark.compiled
@pytest.mark.filterwarnings("ignore::UserWarning")
def test_kudela_s_test_flags_the_centre_and_not_de():
    with in_this_process():
        biased, sound = (suite.probe(each, full=1, jobs=1).kudela_ratio for each in (centre, "de"))

    assert 0.1 < sound < 10 < biased


def notices(*arguments, **options):
    with in_this_process(), pytest.warns(UserWarning, match="."):
        return " ".join(suite.benchmark(*arguments, jobs=1, **options).attrs["notices"])


def test_a_centred_optimum_gets_a_notice_with_its_remedy_and_the_remedy_works():
    names = [
        f"classic/{name}" for name in ("sphere", "schwefel12", "rastrigin", "griewank", "corana", "schwefel")
    ]
    found = notices([centre, "l-shade"], names, 2, 500)
    moved = [problems.shifted(problems.get(name)) for name in names]

    assert "griewank-D25 and classic/corana-D20 is at or near the centre" in found
    assert "problems.shifted" in found
    assert "centre of the box" not in notices([centre, "l-shade"], moved, 2, 500)


def stuck(problem, budget, rng):
    problem(np.tile(rng.uniform(problem.lower_bounds, problem.upper_bounds), (budget, 1)))


@pytest.mark.parametrize(("rival", "suite_"), [("random-search", "cec2005"), ("de", "cec2017")])
def test_an_optimiser_that_does_not_beat_random_search_gets_a_notice(rival, suite_):
    functions = [f"{suite_}/F{number}" for number in (1, 3, 9)]

    assert "stuck does not beat random search: its median run is the better on 0 of the 3" in notices(
        [stuck, rival], functions, 3, 2000
    )


def test_an_algorithm_of_another_kind_that_passes_its_budget_gets_a_notice():
    class Tour(problems.Problem):
        name = "tour"

    class Greedy(algorithms.Algorithm):
        def run(self, problem, budget, rng):
            return algorithms.Outcome(0.5, 5000)

    found = notices([Greedy()], [Tour()], 2, 100)

    assert "5,000 evaluations against 100" in found
    assert "Steiner" not in found


@pytest.mark.parametrize(
    "name", ["classic/rastrigin-D6", "classic/schwefel-D2", "cec2017/F21-D10", "cec2005/F5-D10"]
)
def test_a_moved_problem_keeps_its_box_and_its_least_value(name):
    plain, rng = problems.get(name), np.random.default_rng(0)
    shifted = problems.shifted(plain, 4)
    both = pickle.loads(pickle.dumps(problems.rotated(shifted, 5)))
    offsets = abs(shifted.optimum - np.mean(plain.bounds, axis=1)) / np.ptp(plain.bounds, axis=1)
    points = rng.uniform(plain.lower_bounds, plain.upper_bounds, (3000, plain.dimension))

    assert ((offsets >= 0.1) & (offsets <= 0.4)).all()
    assert (both.bounds, both.budget, both.target) == (plain.bounds, plain.budget, plain.target)
    assert both(both.optimum) == shifted(shifted.optimum) == plain(plain.optimum) <= both(points).min()
    assert shifted(shifted.optimum + 0.3) == pytest.approx(plain(plain.optimum + 0.3))
    assert problems.get(both.name) == both
    assert (
        len({json.dumps(describe(each)) for each in (plain, shifted, both, problems.shifted(plain, 5))}) == 4
    )


def test_a_rotation_keeps_distances_and_couples_the_variables():
    sphere, rastrigin = (problems.get(f"classic/{name}", 4) for name in ("sphere", "rastrigin"))
    x, turned = np.array([1.0, -2, 0.5, 3]), problems.rotated(rastrigin)

    assert problems.rotated(sphere)(x) == pytest.approx(x @ x)
    assert sum(map(rastrigin, np.diag(x))) == pytest.approx(rastrigin(x))
    assert sum(map(turned, np.diag(x))) != pytest.approx(turned(x), rel=0.01)


@pytest.mark.parametrize("optimum", [None, [0.9, 30]])
def test_a_function_of_one_s_own_is_never_called_outside_its_box_and_keeps_its_optimum(optimum):
    def bowl(x):
        assert 0 <= x[0] <= 1
        assert 0 <= x[1] <= 100
        return (x[0] - 0.9) ** 2 + (x[1] / 100 - 0.3) ** 2

    moved = problems.shifted(problems.from_function(bowl, [(0, 1), (0, 100)]), optimum=optimum)
    moved = problems.rotated(moved) if optimum else moved

    assert algorithms.minimize(moved, method="de", budget=4000, seed=1).fun < 1e-8
    assert moved.name == "bowl-shifted1" + "-rotated1" * bool(optimum)


@pytest.mark.parametrize("name", ["cec2006/g06", "cec2005/F7", "location/LA-200"])
def test_what_cannot_be_moved_is_refused(name):
    with pytest.raises(ValueError, match="cannot be shifted"):
        problems.shifted(problems.get(name))
    with pytest.raises(ValueError, match="Give `optimum`"):
        problems.rotated(problems.from_function(sum, [(0, 1)] * 2))
