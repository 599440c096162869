"""Problems of `ioh` and `cocoex`. They cannot be pickled, so a worker builds its own from their numbers."""

import math
import sys
from collections.abc import Callable
from typing import Any

import numpy as np

from ..own.functions import from_function
from ..problem import ContinuousProblem
from .bbob import Bbob

Recipe = tuple[Callable[..., Any], tuple[Any, ...]]


def bounds_of(given: Any) -> Any:
    """None, unless it is a problem of one of the two libraries."""
    if _is_of_coco(given):
        return np.column_stack([given.lower_bounds, given.upper_bounds])
    return given.bounds if _is_of_ioh(given) else None


def recipe_of(given: Any) -> Recipe | None:
    """How to build the same problem anew, without its counts and loggers."""
    if _is_of_coco(given):
        return _from_coco, (given.suite.decode(), given.id_function, given.id_instance, given.dimension)
    if _is_of_ioh(given) and (family := _family_in_ioh(given)):
        facts = given.meta_data
        return _from_ioh, (family, facts.problem_id, facts.instance, facts.n_variables)
    return None


def as_problem(given: Any) -> ContinuousProblem | None:
    """Ours for a problem of one of the two libraries, and None for anything else."""
    if bounds_of(given) is None:
        return None
    is_constrained = _is_of_coco(given) and (given.number_of_objectives > 1 or given.number_of_constraints)
    if (recipe := recipe_of(given)) is None or is_constrained:
        raise ValueError(
            f"{given!r} is not one of its library's own functions of real variables, with one objective and no "
            "constraints. Build it inside a function of yours, and pass that to problems.from_function."
        )
    build, (family, number, instance, dimension) = recipe
    if family.casefold() == "bbob":
        return Bbob(dimension, number, instance, "cocoex" if _is_of_coco(given) else "ioh")
    copy = build(family, number, instance, dimension)  # cocoex reuses one object as it goes through a suite
    suite = (
        "ioh-" * family.startswith("CEC") + family.casefold()
    )  # some of its functions are not the official ones
    name = f"{suite}/F{number}-I{instance}-D{dimension}"
    if _is_of_coco(copy):
        return from_function(copy, bounds_of(copy), name)
    is_known = copy.meta_data.optimization_type.name == "MIN" and math.isfinite(copy.optimum.y)
    return from_function(copy, copy.bounds, name, minimum=copy.optimum.y if is_known else None)


def _is_of_coco(given: object) -> bool:
    return "cocoex" in sys.modules and isinstance(given, sys.modules["cocoex"].interface.Problem)


def _is_of_ioh(given: object) -> bool:
    return "ioh" in sys.modules and isinstance(given, sys.modules["ioh"].ProblemType)


def _family_in_ioh(given: Any) -> str | None:
    kinds = sys.modules["ioh"].problem
    families = ("BBOB", "SBOX", "CEC2013", "CEC2022", "RealStarDiscrepancy")
    return next((name for name in families if isinstance(given, getattr(kinds, name, ()))), None)


def _from_ioh(family: str, number: int, instance: int, dimension: int) -> Any:
    import ioh

    return getattr(ioh.problem, family).create(number, instance, dimension)


def _from_coco(suite: str, number: int, instance: int, dimension: int) -> Any:
    import cocoex

    problems = cocoex.Suite(suite, f"instances: {instance}", f"dimensions: {dimension}")
    return problems.get_problem_by_function_dimension_instance(number, dimension, instance)
