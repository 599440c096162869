"""The keywords of SciPy's optimisers, as `minimize` takes them."""

import math
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import fields
from inspect import signature
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..common.kernels.compiled import Vector
from ..problems import ContinuousProblem
from ..problems.continuous.constrained.ledger import Best
from ..problems.continuous.own.constraints import Constraint, as_constraints
from .algorithm import Algorithm
from .continuous.steering import Steering

_INSTEAD = {
    "maxiter maxfev maxfun iters niter": "give `budget`, the most evaluations",
    "tol atol ftol xtol gtol f_min": "give `target`, a value that is good enough; otherwise the budget is spent",
    "options": "give each of the method's parameters as a keyword",
    "popsize": "give the method's own parameter, which is mostly `population`, the number of individuals",
    "mutation recombination strategy": "give `f` and `cr` with the method de, which is rand/1/bin",
    "init": "give `x0`; the other first points are uniform",
    "polish minimizer_kwargs": 'add a local search, as in method=algorithms.memetic("de", "sqp")',
    "workers updating": "`suite.benchmark` makes whole runs in parallel; one run uses one process",
    "disp": "give a `callback` that prints",
    "jac hess hessp": "leave it out, since no method here takes derivatives",
}


def refuse_scipys_other_keywords(given: Iterable[str], algorithm: Algorithm) -> None:
    own = {field.name for field in fields(algorithm)}
    for keywords, instead in _INSTEAD.items():
        for keyword in set(keywords.split()).intersection(given) - own:
            raise ValueError(f"SciPy's `{keyword}` is not taken here. Instead, {instead}.")


def of_one_point(fun: Callable[..., Any], args: object, vectorized: bool) -> Callable[..., Any]:
    extra = args if isinstance(args, tuple) else (args,)
    if not (extra or vectorized):
        return fun
    if isinstance(fun, ContinuousProblem):
        raise ValueError("args and vectorized are for a function of your own, and not for a problem.")
    return lambda x: fun(x[:, np.newaxis] if vectorized else x, *extra)


def at_one_point(constraints: Any, dimension: int) -> list[Constraint]:
    """As `vectorized` has it, a constraint's function takes a point in each column too."""
    return [
        each._replace(function=of_one_point(each.function, each.args, vectorized=True), args=())
        for each in as_constraints(constraints, dimension)
    ]


def value_of(error: float, problem: ContinuousProblem) -> float:
    """As the user's function gave it."""
    return -error if problem.maximized else error + problem.definition.bias


def steering_for(
    problem: ContinuousProblem,
    x0: ArrayLike | None,
    target: float | None,
    time_limit: float | None,
    callback: Callable[..., object] | None,
) -> Steering:
    if target is not None and not (isinstance(target, Real) and math.isfinite(target)):
        raise ValueError(f"target must be a finite number, not {target!r}.")
    if time_limit is not None and not (isinstance(time_limit, Real) and time_limit > 0):
        raise ValueError(f"time_limit must be a positive number of seconds, not {time_limit!r}.")
    if callback is not None and not callable(callback):
        raise ValueError(f"callback must be a function, not {callback!r}.")
    steering = Steering(None if x0 is None else _start(x0, problem), seconds=time_limit)
    if target is not None:
        steering.target = float(-target if problem.maximized else target - problem.definition.bias)
    if callback is not None:
        steering.watcher = _watcher(callback, problem)
    return steering


def _start(x0: ArrayLike, problem: ContinuousProblem) -> Vector:
    start = np.array(x0, np.float64, ndmin=1)
    if start.shape != (problem.dimension,) or not np.isfinite(start).all():
        raise ValueError(f"x0 must be {problem.dimension} finite numbers, one for each variable, not {x0!r}.")
    outside = np.flatnonzero((start < problem.lower_bounds) | (start > problem.upper_bounds))
    for j in outside if problem.bounded else ():
        raise ValueError(f"x0[{j}] is {start[j]:g}, which is outside its bounds, {problem.bounds[j]}.")
    return start


def _watcher(callback: Callable[..., object], problem: ContinuousProblem) -> Callable[..., bool]:
    from scipy.optimize import OptimizeResult

    names: list[str] = []
    with suppress(ValueError):  # some compiled callables have no signature
        names = list(signature(callback).parameters)

    def watch(best: Best, evaluations: int, improvements: int) -> bool:
        x = best.design
        result = OptimizeResult(x=x, fun=value_of(best.error, problem), nfev=evaluations, nit=improvements)
        result.update({"constr_violation": best.largest} if problem.has_constraints else {})
        try:
            if names == ["intermediate_result"]:
                answer = callback(intermediate_result=result)
            else:
                answer = callback(x, 0.0) if names[1:] == ["convergence"] else callback(x)
        except StopIteration:
            return True
        return isinstance(answer, bool | np.bool_) and bool(answer)

    return watch
