"""`memetica check`."""

import math
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from .common import Json, print_json

if TYPE_CHECKING:
    from ...problems.continuous.suites.constrained.printed import DesignCheck

_MEANINGS = {
    "feasible": "The design is feasible as printed",
    "feasible within rounding": "A design that rounds to these digits is feasible",
    "another variant": "These digits solve another variant of the problem",
    "infeasible": "Rounding does not explain its violations, under any variant of the problem",
    "f does not match x": "Under no variant is the design both feasible and of the printed f",
    "no design": "Without x, only f can be held to the optimum",
    "too coarse to judge": "Each real variable needs at least three digits",
}
_CAUTION = "A verdict is about the printed digits alone, and a misprint can cause it."


def check(
    problem: Annotated[
        str, typer.Argument(metavar="PROBLEM|FILE", help="Such as welded-beam or g06; or a table of designs.")
    ],
    file: Annotated[
        Path | None, typer.Argument(help="A table of designs for PROBLEM.", readable=False)
    ] = None,
    x: Annotated[
        str | None, typer.Option("--x", metavar="'X1 X2 ...'", help="The design, as printed.")
    ] = None,
    f: Annotated[
        str | None, typer.Option("--f", metavar="F", help="Its objective value, as printed.")
    ] = None,
    as_json: Json = False,
) -> None:
    """Say whether a printed design is feasible, and has its printed value.

    A table has the columns problem, x and f, or x1, x2 and so on in place of x.
    """
    from ..own.designs import check_design, check_file

    is_typed = x is not None or f is not None
    if is_typed and file is None:
        found = check_design(problem, x or "", f)
        print_json(_as_data(found)) if as_json else print(*_in_words(found), _CAUTION, sep="\n")
        return
    if is_typed or not (file or Path(problem).is_file() or Path(problem).suffix[1:].isalpha()):
        raise ValueError(
            "Give a problem and a design, as in --x '0.7887 0.4082' --f 263.9; or a table of designs."
        )
    checks = list(check_file(file or Path(problem), problem if file else None))
    if as_json:
        print_json([{"label": label} | _as_data(found) for label, found in checks])
    else:
        print(*(f"{label}: " + "\n".join(_in_words(found)) for label, found in checks), _CAUTION, sep="\n\n")


def _as_data(found: "DesignCheck") -> dict[str, Any]:
    def strict(value: Any) -> Any:
        if isinstance(value, dict):
            return {key: strict(each) for key, each in value.items()}
        return None if isinstance(value, float) and not math.isfinite(value) else value

    return dict(strict(vars(found)))


def _as_printed(found: "DesignCheck") -> Iterator[str]:
    match = "No printed f was given"
    if found.f_printed is not None:
        match = f"The rounding of x {'can' if found.f_matches else 'cannot'} explain the printed {found.f_printed:.12g}"
    yield f"  Recomputed f: {found.f:.10g}. {match}."
    sizes = [
        f"{name} by {size:.3g}" if math.isfinite(size) else f"{name}, which is undefined"
        for name, size in found.violations.items()
    ]
    yield f"  Violated as printed: {', '.join(sizes) or 'nothing'}."
    if any(name.startswith("x") for name in found.violations):
        yield "  A variable that is named there is outside its bounds, or between its allowed values."


def _in_words(found: "DesignCheck") -> Iterator[str]:
    yield f"{found.verdict}. {_MEANINGS[found.verdict]}."
    yield f"  Problem: {found.problem}, where f* = {found.optimum:.10g} ({found.optimum_status})."
    yield from _as_printed(found) if found.feasibility else ()
    if found.passes_under:
        yield f"  Passes under: {', '.join(found.passes_under)}."
    if found.below_optimum:
        remark = (
            "so no feasible design of this variant has it"
            if found.optimum_status == "proven"
            else "which is not proven"
        )
        yield f"  The printed f is below f*, {remark}."
    if found.hint:
        yield f"  {found.hint}"
