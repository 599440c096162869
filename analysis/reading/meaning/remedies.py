"""What to try for a coordinate that tells numbers apart, and whose labels are not understood."""

from collections.abc import Iterator

from ...words import listing
from .. import vocabulary as words
from ..formats.numbers import is_number
from ..options import Remedy, UnsettledError
from ..shape.coordinates import COLUMNS, PATH, POSITIONS, Block, Coordinate
from .arithmetic import above_another, by_label


def unsettled(block: Block, each: Coordinate, cause: str = "") -> UnsettledError:
    is_inner = each.axis != PATH and each is not block.along(each.axis)[0]
    centres = above_another(by_label(block, each), 4) if is_inner else []
    cause = cause or f"{each.title} lists {listing(each.labels)}, which " + (
        "seem to be statistics, since one is never above another"
        if centres
        else "could be read in several ways"
    )
    return UnsettledError(cause, _remedies(block, each, [each.labels[i] for i in centres]))


def _remedies(block: Block, each: Coordinate, centres: list[str]) -> Iterator[Remedy]:
    results = [label for label in each.labels if not words.is_aside(label)]
    choices = [{"where": {each.name: label}} for label in centres or results[:20]]
    if each.name in POSITIONS:
        yield from ({"roles": {each.name: "run"}}, *choices)[:: -1 if centres else 1]
        return
    if centres or len(results) < len(each.labels) or (each.role and not all(map(is_number, results))):
        yield from choices
        return
    are_numbers = all(map(is_number, results))
    yield from ({"roles": {each.name: role}} for role in ("dimension", "run") if are_numbers)
    yield from ({"roles": {each.name: role}} for role in ("algorithm", "problem") if role in block.guesses)
    yield from choices[: 3 if each.axis == COLUMNS and not block.guesses else 1]
    yield {"roles": {each.name: "dimension"}}
    yield {"roles": {other.name: "algorithm" for other in [*block.having("algorithm"), each]}}
    yield from ({"roles": {each.name: "run"}}, *choices[1:])
