"""What each study declares for its claims: effects, rounding levels, and lamarck's resampled ranks."""

import numpy as np
import pandas as pd
import pytest

from memetica import problems
from memetica.suite.replication.intervals import halves
from memetica.suite.replication.reproduction import shipped_evidence
from memetica.suite.replication.study import load_study, study_names
from memetica.suite.studies.lamarck.procedure import analyse, ranks_of, resampled_ranks
from memetica.suite.studies.rma.errors import SOCO_LEVELS
from memetica.suite.studies.xhc.experiments import DIMENSIONS, ROUNDING_LEVELS


@pytest.mark.parametrize("name", study_names())
def test_each_part_has_an_effect_whose_table_is_on_the_page(name):
    study = load_study(name)
    effects = [effect for claim in [*study.claims, *study.stress_checks] for effect in claim.effects.values()]

    assert [claim.id for claim in study.claims if list(claim.effects) != list(claim.parts)] == []
    assert {effect.table for effect in effects} <= set(study.tables)
    assert all(effect.margin.origin for effect in effects if effect.margin)


def noise_at_the_optimum(problem):
    """The worst error of points whose coordinates are one last bit off the optimum's."""
    optimum, rng = problem.optimum, np.random.default_rng(1)
    step = np.spacing(optimum)
    return max(abs(problem.error(optimum + step * rng.integers(-1, 2, len(optimum)))) for _ in range(50))


@pytest.mark.parametrize("function", SOCO_LEVELS)
def test_a_soco_level_is_above_what_rounding_leaves(data, function):
    assert noise_at_the_optimum(problems.get(f"soco2011/{function}", 100)) <= SOCO_LEVELS[function]


@pytest.mark.parametrize("name", ["rosenbrock", "sle", "cheb", "fms"])
def test_a_level_of_xhc_is_just_above_what_rounding_leaves(name):
    noise = noise_at_the_optimum(problems.get(f"classic/{name}", DIMENSIONS[name]))

    assert noise <= ROUNDING_LEVELS[name] <= 1000 * noise


@pytest.mark.parametrize(("name", "largest_term"), [("rastrigin", 10 * 25), ("griewank", 1)])
def test_a_level_of_a_sum_that_cancels_is_some_last_bits_of_its_largest_term(name, largest_term):
    assert 10 <= ROUNDING_LEVELS[name] / np.spacing(float(largest_term)) <= 1000


def test_the_sphere_has_no_floor():
    evidence = shipped_evidence(study := load_study("xhc"))
    [part] = [each for each in study.claims[2].judge(evidence).effects if each["part"] == "sphere"]

    assert ROUNDING_LEVELS["sphere"] == 0
    assert part["low"] > 1e10  # both means are far under 1e-14, and a floor would make their ratio 1


@pytest.mark.parametrize("seed", range(8))
def test_the_resampled_ranks_of_the_whole_sample_are_those_of_the_paper_s_procedure(seed):
    rng = np.random.default_rng(seed)
    samples = {str(name): rng.lognormal(seed / 4 * rng.random(), 0.4, 30) for name in range(12)}
    costs = pd.concat({"instance": pd.DataFrame(samples)}, axis=1)
    expected = ranks_of(analyse(samples, "evals").letters["SNK"])

    assert resampled_ranks(costs, halves(30, 5))[:, 0].tolist() == [expected[name] for name in samples]
