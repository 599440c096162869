"""Compiling kernels ahead of their first use."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial

import numpy as np

from ... import algorithms, problems
from ...algorithms.catalogue import known_name
from ...common.suggestions import unknown
from ...problems.continuous.by_address import address_of
from ...problems.steiner import RandomProblem
from .tasks import seed_global_generators

Job = Callable[[], str]  # gives why it could not be done, or nothing


def jobs_for(names: Sequence[str]) -> Iterator[Job]:
    """For these algorithms and suites, or for all; and for what any run needs."""
    suites = list(dict.fromkeys(name.partition("/")[0] for name in problems.names()))
    known = [*algorithms.ALGORITHMS, *(suite for suite in suites if suite != "bbob")]  # BBOB has no kernels
    for name in names:
        if known_name(name) not in known:
            raise ValueError(unknown("algorithm or suite", name, known))
    for name in map(known_name, names or known):
        yield partial(_algorithm if name in algorithms.ALGORITHMS else _suite, name)
    if not names:
        yield _local_searches
    yield _for_any_run


def _algorithm(name: str) -> str:
    algorithm = algorithms.get(name)
    if name in algorithms.METHODS:
        algorithm.warm_up(problems.get("classic/sphere", 2))
    else:
        algorithm.warm_up(tree := RandomProblem(5, 0, 1))
        if isinstance(algorithm, algorithms.steiner.Greedy):
            algorithms.steiner.Restarted(algorithm, algorithm).warm_up(tree)
    return ""


def _local_searches() -> str:
    for name in algorithms.LOCAL_SEARCHES:
        algorithms.local_search(name).warm_up()
    algorithms.local_search(lambda problem, x, value, rng: None).warm_up()
    return ""


def _suite(suite: str) -> str:
    try:
        for problem in (problems.get(name) for name in problems.names() if name.startswith(f"{suite}/")):
            problem.error([problem.upper_bounds])
            algorithms.OwnAlgorithm(_call_once).run(problem, 1, np.random.default_rng(0))
            if gradient := problem.definition.gradient:
                address_of(gradient)
    except problems.DataUnavailableError as error:
        return f"{suite} was not compiled: {error}"
    return ""


def _for_any_run() -> str:
    """The way to a Python function, and to a box that is no cube."""
    seed_global_generators(0)
    uneven = problems.from_function(lambda x: 0.0, [(0, 1), (0, 2)])
    algorithms.minimize(uneven, method="de", budget=1)
    return ""


def _call_once(problem: algorithms.CountedProblem, budget: int, rng: np.random.Generator) -> None:
    problem(problem.upper_bounds)
