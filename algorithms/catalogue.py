"""The built-in algorithms, by name, and `minimize`."""

import warnings
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, cast

import numpy as np
from numpy.random import Generator

from ..common.literature import About
from ..common.suggestions import unknown
from ..problems import ContinuousProblem, from_function
from ..problems.continuous.suites.ioh_and_coco import bounds_of
from . import continuous
from .algorithm import Algorithm
from .entries import CATALOGUE, LOCAL_SEARCHES, Entry, LocalEntry
from .parameters import Configurable

if TYPE_CHECKING:
    from scipy.optimize import OptimizeResult

ALGORITHMS: dict[str, Algorithm] = {name: entry.algorithm for name, entry in CATALOGUE.items()}
METHODS: dict[str, continuous.ContinuousAlgorithm] = {
    name: algorithm
    for name, algorithm in ALGORITHMS.items()
    if isinstance(algorithm, continuous.ContinuousAlgorithm)
}
ABOUT: dict[str, About] = {name: About(entry.description, entry.work) for name, entry in CATALOGUE.items()}
_ALIASES = {entry.alias: name for name, entry in CATALOGUE.items() if entry.alias}


def known_name(typed: str) -> str:
    """The key in `ALGORITHMS` that it stands for, if there is one."""
    name = str(typed).casefold().replace("_", "-")
    return _ALIASES.get(name, name)


def get(name: str, **parameters: Any) -> Algorithm:
    """A built-in algorithm, with any of its parameters changed.

    Args:
        name: One of `ALGORITHMS`, as `memetica list algorithms` shows them.
        **parameters: New values for the algorithm's fields.

    Examples:
        >>> get("rcma-xhc", n_it=5).n_it
        5
    """
    if (algorithm := ALGORITHMS.get(known_name(name))) is None:
        raise ValueError(unknown("algorithm", name, [*ALGORITHMS, *_ALIASES]))
    return algorithm.with_parameters(**parameters)


def name_of(algorithm: Algorithm) -> str | None:
    """The name of the built-in algorithm of the same class that differs from it in the fewest parameters."""
    return entry.name if (entry := entry_of(algorithm)) else None


def entry_of(given: Configurable) -> Entry | LocalEntry | None:
    """That of the built-in algorithm or local search that is nearest to it, as in `name_of`."""
    kin: dict[Configurable, Entry | LocalEntry] = {}
    kin |= {entry.algorithm: entry for entry in CATALOGUE.values() if type(entry.algorithm) is type(given)}
    kin |= {entry.search: entry for entry in LOCAL_SEARCHES.values() if type(entry.search) is type(given)}
    return kin[min(kin, key=lambda known: len(vars(known).items() ^ vars(given).items()))] if kin else None


def entries_of(algorithm: Algorithm) -> list[Entry | LocalEntry]:
    """Its own, or those of its parts."""
    return [entry for each in (algorithm, *algorithm.parts.values()) if (entry := entry_of(each))]


def minimize(
    fun: Callable[..., Any],
    bounds: Any = None,
    method: str | continuous.ContinuousAlgorithm = "rma-lsch-cma",
    budget: float | None = None,
    seed: int | Generator | None = None,
    **parameters: Any,
) -> "OptimizeResult":
    """Minimise a function of a NumPy vector with a built-in algorithm, in this process.

    Args:
        fun: The function, or a problem. A value that is NaN, infinite or masked counts as its worst. Whatever
            it raises, Ctrl-C included, reaches the caller.
        bounds: A (low, high) pair for each axis, or SciPy's `Bounds`. Equal bounds fix a variable. A problem,
            ours or one of `ioh` or `cocoex`, has its own.
        method: One of `METHODS`, or an algorithm from `get`.
        budget: The most calls of `fun`. By default a problem's own, or 10,000 for each axis.
        seed: Makes the run repeatable.
        **parameters: New values for the method's parameters.

    Returns:
        SciPy's `OptimizeResult`, with the best point `x`, its value `fun`, and the calls made, `nfev`.

    Examples:
        >>> result = minimize(lambda x: (x[0] - 1) ** 2 + x[1] ** 2, [(-5, 5), (-1, 2)], budget=5000, seed=1)
        >>> bool(result.fun < 1e-8), result.nfev
        (True, 5000)
    """
    from scipy.optimize import OptimizeResult

    if isinstance(method, str) and known_name(method) not in METHODS:
        raise ValueError(unknown("method", method, METHODS))
    algorithm = (get(method) if isinstance(method, str) else method).with_parameters(**parameters)
    if not isinstance(algorithm, continuous.ContinuousAlgorithm) or not algorithm.keeps_budget:
        raise ValueError(f"{algorithm} does not minimise a function within a budget.")
    problem = _as_problem(fun, bounds)
    if budget is None:
        budget = problem.budget or 10_000 * problem.dimension
    whole = int(budget) if isinstance(budget, float) and budget.is_integer() else budget  # as in 1e4
    x, outcome = algorithm.search(problem, cast(int, whole), np.random.default_rng(seed))
    success = outcome.value < np.inf
    message = "The budget is spent." if outcome.evaluations >= budget else "The search has stalled."
    message = "The target was reached." if outcome.value <= problem.target else message
    if problem.review(None, outcome.value, again=False):
        warnings.warn("The objective gave an infinitely good value, which counts as the worst.", stacklevel=2)
    return OptimizeResult(
        x=x,
        fun=-outcome.value if problem.maximized else outcome.value + problem.definition.bias,
        nfev=outcome.evaluations,
        success=success,
        status=int(not success),
        message=message if success else "Every value was NaN or infinite.",
    )


def _as_problem(fun: Callable[..., Any], bounds: Any) -> ContinuousProblem:
    if not isinstance(fun, ContinuousProblem):
        return from_function(fun, bounds_of(fun) if bounds is None else bounds)
    boxed = fun if bounds is None else from_function(fun, bounds, maximize=fun.maximized)
    return fun if boxed.bounds == fun.bounds else boxed
