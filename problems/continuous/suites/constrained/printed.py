"""Checking a design as a paper prints it.

An optimum lies on its constraints, so rounding alone often makes it infeasible. Each number therefore stands for all
within one unit of its last digit, since tables truncate as well as round.
"""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import product
from typing import NamedTuple

import numpy as np

from .....common.kernels.compiled import Matrix, Vector
from .problem import PublishedProblem

FEASIBLE, WITHIN_ROUNDING, INFEASIBLE = "feasible", "feasible within rounding", "infeasible"
ANOTHER_VARIANT, MISMATCH, TOO_COARSE = "another variant", "f does not match x", "too coarse to judge"
NO_DESIGN = "no design"

_PROOF = 2e-6  # how near a proven lower bound comes to the optimum, relative
_FEWEST_DIGITS = 3
_FINEST = 1e-9  # of a number
_MOST_FOR_ALL_CORNERS = 12  # variables
_NUMBER = re.compile(r"[-+]?(?:\d{1,60}\.?\d{0,60}|\.\d{1,60})(?:[eE][-+]?\d{1,2})?", re.ASCII)


class Printed(NamedTuple):
    value: float
    uncertainty: float
    digits: int  # the significant ones that were printed

    @classmethod
    def read(cls, text: str) -> "Printed":
        """Tables pad with zeros, and programs drop them. So they are dropped or added, down or up to three digits."""
        if not _NUMBER.fullmatch(text):
            raise ValueError(f"{text!r} is not a number.")
        number = Decimal(text)
        _, digits, last = number.as_tuple()
        assert isinstance(last, int)
        if not number:
            return cls(0.0, 10.0 ** min(last, -_FEWEST_DIGITS), 1 - min(last, 0))
        zeros = len(digits) - len("".join(map(str, digits)).rstrip("0"))
        padding = min(
            zeros, len(text.lower().partition("e")[0].partition(".")[2])
        )  # only those after the point
        kept = max(_FEWEST_DIGITS, len(digits) - padding)
        return cls(
            float(number), max(10.0 ** (last + len(digits) - kept), _FINEST * abs(float(number))), len(digits)
        )


@dataclass(frozen=True)
class DesignCheck:
    """A verdict on the printed digits, which a misprint can cause.

    `f` and `violations` are those of x as printed, under the variant claimed. The keys of `violations` are
    constraints, such as g1 or h2, and variables that are outside their bounds or between their allowed values.
    """

    problem: str
    verdict: str
    f: float
    violations: dict[str, float]
    passes_under: list[str]
    feasibility: str | None  # under the variant claimed: feasible, feasible within rounding, or infeasible
    f_printed: float | None
    f_matches: bool | None
    optimum: float
    optimum_status: str
    below_optimum: bool  # whether the printed f is, beyond its rounding
    hint: str  # if it passes nowhere: another way in which papers print this problem's designs


class _Finding(NamedTuple):
    feasibility: str
    f_matches: bool

    @property
    def passes(self) -> bool:
        return self.feasibility != INFEASIBLE and self.f_matches


def check_printed(problem: PublishedProblem, x: Sequence[str], f: str | None = None) -> DesignCheck:
    design, claimed = [Printed.read(text) for text in x], None if f is None else Printed.read(f)
    optimum = problem.best_known
    known = (
        optimum.value,
        optimum.status,
        bool(claimed and claimed.value + claimed.uncertainty < optimum.value),
    )
    if not design:
        return DesignCheck(
            problem.name,
            NO_DESIGN,
            math.nan,
            {},
            [],
            None,
            claimed.value if claimed else None,
            None,
            *known,
            "",
        )
    if len(design) != problem.dimension:
        raise ValueError(f"{problem.name} has {problem.dimension} variables, but x has {len(design)}.")
    findings = {each.variant: _examined(each, design, claimed) for each in problem.variants}
    own = findings[problem.variant]
    passed = [
        each.variant
        for each in problem.variants
        if findings[each.variant].passes and _is_attainable(each, claimed)
    ]
    point = np.array([number.value for number in design])
    if _is_too_coarse(problem, design, claimed, passes=bool(passed)):
        verdict, passed = TOO_COARSE, []
    elif passed:
        verdict = own.feasibility if problem.variant in passed else ANOTHER_VARIANT
    else:
        verdict = (
            INFEASIBLE if all(each.feasibility == INFEASIBLE for each in findings.values()) else MISMATCH
        )
    value, violations = _as_printed(problem, point)
    return DesignCheck(
        problem.name,
        verdict,
        value,
        violations,
        passed,
        own.feasibility,
        claimed.value if claimed else None,
        own.f_matches if claimed else None,
        *known,
        "" if passed else problem.variants[0].model.hint,
    )


def _is_attainable(problem: PublishedProblem, f: Printed | None) -> bool:
    """The rounding of x may explain an f that only its infeasible neighbours have."""
    status, least, _ = problem.best_known
    return f is None or status != "proven" or f.value + f.uncertainty >= least - _PROOF * abs(least)


def _is_too_coarse(
    problem: PublishedProblem, design: Sequence[Printed], f: Printed | None, passes: bool
) -> bool:
    """A short number may only have lost its zeros. That is believed if the design passes, and has longer ones."""
    free = [
        number.digits
        for number, variable in zip(design, problem.variables, strict=True)
        if not variable.is_discrete and number.value not in (variable.low, variable.high)
    ]
    is_short = min(free, default=_FEWEST_DIGITS) < _FEWEST_DIGITS
    return is_short and not (passes and max(*free, f.digits if f else 0) > _FEWEST_DIGITS)


def _examined(problem: PublishedProblem, design: Sequence[Printed], f: Printed | None) -> _Finding:
    x, reach = np.array([number[:2] for number in design]).T
    is_discrete = np.array([variable.is_discrete for variable in problem.variables])
    allowed = problem.decoded(x)
    low, high = np.maximum(x - reach, problem.lower_bounds), np.minimum(x + reach, problem.upper_bounds)
    is_possible = np.where(is_discrete, np.abs(allowed - x) <= reach * (1 + _FINEST), low <= high)
    low, high = np.where(is_possible, low, x - reach), np.where(is_possible, high, x + reach)
    low, high = (np.where(is_discrete & is_possible, allowed, end) for end in (low, high))

    corners = _outputs(problem, _corners(problem, low, high))
    matches = f is None or (
        f.value - f.uncertainty <= np.fmax.reduce(corners[:, 0])
        and np.fmin.reduce(corners[:, 0]) <= f.value + f.uncertainty
    )
    if not is_possible.all() or (corners[:, 1:] > 0).all(axis=0).any():
        return _Finding(INFEASIBLE, bool(matches))
    if not _as_printed(problem, x)[1]:
        return _Finding(FEASIBLE, bool(matches))
    is_near = _has_a_feasible_point(problem, low, high, np.ptp(corners[:, 1:], axis=0))
    return _Finding(WITHIN_ROUNDING if is_near else INFEASIBLE, bool(matches))


def _outputs(problem: PublishedProblem, designs: Matrix) -> Matrix:
    """Rows of f and of what must be at most 0. An equality gives two, one for each side of its tolerance."""
    f, g, h = problem.outputs_of_rows(np.ascontiguousarray(designs))
    return np.column_stack([f, g, h - problem.equality_tolerance, -h - problem.equality_tolerance])


def _slopes(problem: PublishedProblem, low: Vector, high: Vector) -> Matrix:
    """By output and variable: its change from the middle of the box to a face."""
    middle, halves = (low + high) / 2, np.diag((high - low) / 2)
    return (_outputs(problem, middle + halves) - _outputs(problem, middle - halves)).T / 2


def _corners(problem: PublishedProblem, low: Vector, high: Vector) -> Matrix:
    """All of them; or in many variables, those where each output is greatest and least, were it linear."""
    if len(low) <= _MOST_FOR_ALL_CORNERS:
        return np.array(list(product(*zip(low, high, strict=True))))
    rises = _slopes(problem, low, high) > 0
    return np.where(np.vstack([rises, ~rises]), high, low)


def _has_a_feasible_point(problem: PublishedProblem, low: Vector, high: Vector, ranges: Vector) -> bool:
    """Minimise the largest linearised constraint, each divided by its range, and try the true ones there."""
    from scipy.optimize import linprog

    middle = (low + high) / 2
    values, slopes = _outputs(problem, middle[np.newaxis])[0, 1:], _slopes(problem, low, high)[1:]
    varies = (ranges > 0) & np.isfinite(ranges + values + slopes.sum(axis=1)) & (values > -100 * ranges)
    rows = np.column_stack([slopes, -ranges])[varies] / ranges[varies, np.newaxis]
    cost, bounds = np.r_[np.zeros(len(low)), 1], [(-1, 1)] * len(low) + [(-1, None)]
    best = linprog(cost, rows, -values[varies] / ranges[varies], bounds=bounds).x
    return (
        best is not None and problem.violation(np.clip(middle + best[:-1] * (high - low) / 2, low, high)) == 0
    )


def _as_printed(problem: PublishedProblem, x: Vector) -> tuple[float, dict[str, float]]:
    f, g, h = (each[0] for each in problem.outputs_of_rows(x[np.newaxis].copy()))
    misses = np.abs(np.clip(problem.decoded(x), problem.lower_bounds, problem.upper_bounds) - x)
    sizes = {"g": (g, 0.0), "h": (np.abs(h), problem.equality_tolerance), "x": (misses, 0.0)}
    violations = {
        f"{kind}{number}": size
        for kind, (values, allowed) in sizes.items()
        for number, size in enumerate(values.tolist(), start=1)
        if not size <= allowed
    }
    return float(f), violations if np.isfinite(f) else violations | {"f": float(f)}
