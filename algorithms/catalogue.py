"""The built-in algorithms, by name, and `minimize`."""

import warnings
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, cast

import numpy as np
from numpy.random import Generator
from numpy.typing import ArrayLike

from ..common.literature import About
from ..common.suggestions import unknown
from ..problems import ConstrainedProblem, ContinuousProblem, Problem, from_function
from ..problems.continuous.own.functions import as_box
from ..problems.continuous.suites.ioh_and_coco import bounds_of
from . import continuous
from .algorithm import Algorithm, Outcome
from .continuous.steering import Steering
from .entries import CATALOGUE, LOCAL_SEARCHES, Entry, LocalEntry
from .parameters import Configurable
from .scipy_style import at_one_point, of_one_point, refuse_scipys_other_keywords, steering_for, value_of

if TYPE_CHECKING:
    from scipy.optimize import OptimizeResult

ALGORITHMS: dict[str, Algorithm] = {name: entry.algorithm for name, entry in CATALOGUE.items()}
METHODS: dict[str, continuous.ContinuousAlgorithm] = {
    name: algorithm
    for name, algorithm in ALGORITHMS.items()
    if isinstance(algorithm, continuous.ContinuousAlgorithm)
}
ABOUT: dict[str, About] = {name: About(entry.description, entry.work) for name, entry in CATALOGUE.items()}
_FOR_CONSTRAINTS = continuous.EpsilonDe(boundary="midpoint")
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


def check_takes_constraints(label: str, algorithm: Algorithm, problem: Problem) -> None:
    if problem.has_constraints and not algorithm.takes_constraints:
        able = ", ".join(name for name, known in METHODS.items() if known.takes_constraints)
        local = " or ".join(name for name, entry in LOCAL_SEARCHES.items() if entry.search.takes_constraints)
        raise ValueError(
            f"{label} cannot take the constraints of {problem.name}. These can: {able}; and a memetic algorithm made "
            f"of one of them and of {local}, or of a local search of your own."
        )


def minimize(
    fun: Callable[..., Any],
    bounds: Any = None,
    method: str | continuous.ContinuousAlgorithm | None = None,
    budget: float | None = None,
    seed: int | Generator | None = None,
    *,
    x0: ArrayLike | None = None,
    args: Any = (),
    target: float | None = None,
    time_limit: float | None = None,
    callback: Callable[..., object] | None = None,
    vectorized: bool = False,
    constraints: Any = (),
    integrality: ArrayLike | None = None,
    rng: int | Generator | None = None,
    **parameters: Any,
) -> "OptimizeResult":
    """Minimise a function of a NumPy vector with a built-in algorithm, in this process.

    Args:
        fun: The function, or a problem. A value that is NaN, infinite or masked counts as its worst. Whatever
            it raises, Ctrl-C included, reaches the caller.
        bounds: A (low, high) pair for each axis, or SciPy's `Bounds`. Equal bounds fix a variable. A problem,
            ours or one of `ioh` or `cocoex`, has its own.
        method: One of `METHODS`, or an algorithm from `get` or `memetic`. By default rma-lsch-cma, or with
            constraints, epsilon-de with `boundary="midpoint"`, which wastes no evaluation.
        budget: The most calls of `fun`. By default a problem's own, or 10,000 for each axis.
        seed: Makes the run repeatable.
        x0: The first point to evaluate. It joins the first population, or is the first mean of CMA-ES.
        args: More arguments for `fun`, after the point.
        target: The run ends at a value that is at least this good.
        time_limit: The run ends after so many seconds on the clock, not counting compilation. A call of `fun` is
            never cut short.
        callback: Called at each new best point. As in SciPy, `callback(intermediate_result)`, by that name, gets an
            `OptimizeResult` with `x`, `fun`, `nfev` and `nit`, and any other callback gets the point. It ends the run
            by returning True or raising StopIteration.
        vectorized: Whether `fun` takes an array with a point in each column, as in SciPy. It gets one at a time.
        constraints: SciPy's `NonlinearConstraint`, `LinearConstraint` or dictionary, or a list of them, each with
            SciPy's sign. An inequality must hold exactly, and an equality within 1e-4; `from_function` takes another
            tolerance.
        integrality: For each variable, whether it is a whole number.
        rng: SciPy's name for `seed`.
        **parameters: New values for the method's parameters.

    Returns:
        SciPy's `OptimizeResult`: the best point `x`, its value `fun`, the calls made, `nfev`, and the number of new
        best points, `nit`. `message` says why the run ended. `success` means only that some value was finite: unlike
        SciPy's, these methods have no test of convergence, and spending the budget is their normal end. With
        constraints, it also means that `x` is feasible, and `constr_violation` is by how much the worst one misses.

    Examples:
        >>> result = minimize(lambda x: (x[0] - 1) ** 2 + x[1] ** 2, [(-5, 5), (-1, 2)], budget=5000, seed=1)
        >>> bool(result.fun < 1e-8), result.nfev
        (True, 5000)
    """
    from scipy.optimize import OptimizeResult

    if isinstance(method, str) and known_name(method) not in METHODS:
        raise ValueError(unknown("method", method, METHODS))
    problem = _as_problem(of_one_point(fun, args, vectorized), bounds, constraints, integrality, vectorized)
    if method is None:
        method = _FOR_CONSTRAINTS if problem.has_constraints else "rma-lsch-cma"
    algorithm = get(method) if isinstance(method, str) else method
    refuse_scipys_other_keywords(parameters, algorithm)
    algorithm = algorithm.with_parameters(**parameters)
    if not isinstance(algorithm, continuous.ContinuousAlgorithm) or not algorithm.keeps_budget:
        raise ValueError(f"{algorithm} does not minimise a function within a budget.")
    if seed is not None and rng is not None:
        raise ValueError("seed and rng mean the same; give one.")
    check_takes_constraints(name_of(algorithm) or "That algorithm", algorithm, problem)
    if budget is None:
        budget = problem.budget or 10_000 * problem.dimension
    whole = int(budget) if isinstance(budget, float) and budget.is_integer() else budget  # as in 1e4
    steering = steering_for(problem, x0, target, time_limit, callback)
    if time_limit is not None:
        algorithm.warm_up(problem)

    generator = np.random.default_rng(seed if rng is None else rng)
    x, outcome = algorithm.search(problem, cast(int, whole), generator, steering)

    if problem.review(None, outcome.value, again=False):
        warnings.warn("The objective gave an infinitely good value, which counts as the worst.", stacklevel=2)
    success = outcome.value < np.inf and not outcome.violation
    violation = {"constr_violation": steering.ledger.best.largest} if steering.ledger else {}
    return OptimizeResult(
        x=x,
        fun=value_of(outcome.value, problem),
        nfev=outcome.evaluations,
        nit=steering.improvements,
        success=success,
        status=int(not success),
        message=_why_it_ended(outcome, problem, budget, steering),
        **violation,
    )


def _why_it_ended(outcome: Outcome, problem: ContinuousProblem, budget: float, steering: Steering) -> str:
    target = problem.target if steering.target is None else steering.target
    reasons = {
        "Every value was NaN or infinite.": outcome.value == np.inf,
        "The target was reached.": outcome.value <= target and not outcome.violation,
        "The callback ended the run.": steering.is_stopped,
        "The budget is spent.": outcome.evaluations >= budget,
        "The time is up.": steering.is_late,
    }
    reason = next((reason for reason, holds in reasons.items() if holds), "The search has stalled.")
    return f"No feasible point was found. {reason}" if outcome.violation else reason


def _as_problem(
    fun: Callable[..., Any], bounds: Any, constraints: Any, integrality: ArrayLike | None, vectorized: bool
) -> ContinuousProblem:
    maximize, is_more = None, bool(constraints) or integrality is not None
    if isinstance(fun, ContinuousProblem):
        if not is_more and (bounds is None or list(as_box(bounds)) == fun.bounds):
            return fun
        if isinstance(fun, ConstrainedProblem):
            raise ValueError(f"{fun.name} has its own bounds, constraints and integers, and takes no others.")
        bounds, maximize = fun.bounds if bounds is None else bounds, fun.maximized
    box = as_box(bounds_of(fun) if bounds is None else bounds)
    if vectorized and constraints:
        constraints = at_one_point(constraints, len(box))
    return from_function(fun, box, maximize=maximize, constraints=constraints, integrality=integrality)
