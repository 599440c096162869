"""The field's file formats for terminals."""

import math
import re
import warnings
from collections.abc import Iterator
from itertools import dropwhile, islice, takewhile

import numpy as np

from ...common.kernels.compiled import Matrix

Line = tuple[int, list[str]]  # its number, and its words


def parse_estein(text: str) -> list[Matrix]:
    """OR-Library's format: the number of instances, then for each its size and its lines `x y`.

    A note may come first, closed by a line of dashes.
    """
    lines = list(_lines(text))
    rules = [i for i, (_, words) in enumerate(lines) if re.fullmatch("-{3,}", words[0])]
    remaining = iter(lines[rules[0] + 1 :] if rules else lines)

    def next_line(expected: str) -> Line:
        if (line := next(remaining, None)) is None:
            raise ValueError(
                f"the file is cut short after line {lines[-1][0] if lines else 0}: {expected} is missing"
            )
        return line

    instances = []
    for instance in range(1, _count(next_line("the number of instances")) + 1):
        size = _count(next_line(f"instance {instance}"))
        points = (next_line(f"point {i + 1} of the {size} in instance {instance}") for i in range(size))
        instances.append(np.array([_point(line) for line in points]))
    if extra := next(remaining, None):
        raise ValueError(f"line {extra[0]} comes after the last of the {len(instances)} instances announced")
    return instances


def parse_stp(text: str) -> list[Matrix]:
    """SteinLib's format: nodes are lines `DD id x y`, terminals `T id`, and `EOF` closes each instance.

    Where no terminals are listed, every node is one.
    """
    instances, lines = [], list[Line]()
    for line in _lines(text):
        lines.append(line)
        if line[1][0].upper() == "EOF":
            instances.append(_stp_instance(lines))
            lines = []
    if lines or not instances:
        raise ValueError(
            f"the file is cut short after line {lines[-1][0] if lines else 0}: the closing EOF is missing"
        )
    return instances


def _stp_instance(lines: list[Line]) -> Matrix:
    def entries(keyword: str) -> list[Line]:
        return [(number, words[1:]) for number, words in lines if re.fullmatch(keyword, words[0].upper())]

    nodes = [(words[0].lstrip("0"), _point((number, words[1:]))) for number, words in entries("D+") if words]
    announced = next(map(_count, entries("NODES")), None)
    if not nodes or announced not in (None, len(nodes)):
        raise ValueError(
            f"the instance that ends at line {lines[-1][0]} has {len(nodes)} coordinates "
            f"(lines `DD id x y`) for {announced or 'its'} nodes"
        )
    if entries("E|A"):
        warnings.warn(
            "The file describes a graph. Its edges are ignored: the tree is free in the plane.", stacklevel=1
        )
    terminals, places = entries("TP?"), dict(nodes)
    for line in entries("TERMINALS"):
        if _count(line) != len(terminals):
            raise ValueError(
                f"line {line[0]} announces {_count(line)} terminals, but {len(terminals)} are listed"
            )
    for number, words in terminals:
        if not words or words[0].lstrip("0") not in places:
            raise ValueError(f"the terminal in line {number} is not a node with coordinates")
    return np.array([places[words[0].lstrip("0")] for _, words in terminals] or [point for _, point in nodes])


def tsplib_metric(text: str) -> str:
    """Its EDGE_WEIGHT_TYPE."""
    stated = re.search(r"(?im)^\s*EDGE_WEIGHT_TYPE\s*:?\s*(\w+)", text)
    return stated[1].upper() if stated else "EUC_2D"


def parse_tsplib(text: str) -> Matrix:
    """TSPLIB's format: the lines `id x y` between NODE_COORD_SECTION and the next keyword, as they stand."""
    if tsplib_metric(text) == "EXPLICIT" and "NODE_COORD_SECTION" not in text:
        raise ValueError(
            "it holds distances, not coordinates (EDGE_WEIGHT_TYPE is EXPLICIT); a Steiner tree needs points"
        )
    lines = dropwhile(lambda line: not line[1][0].startswith("NODE_COORD_SECTION"), _lines(text))
    section = list(
        takewhile(lambda line: not line[1][0].endswith(("_SECTION", "EOF")), islice(lines, 1, None))
    )
    if not section:
        raise ValueError("no lines `id x y` follow NODE_COORD_SECTION")
    points = np.array([_point((number, words[1:])) for number, words in section])
    if (announced := re.search(r"DIMENSION\s*:?\s*(\d+)", text)) and int(announced[1]) != len(points):
        raise ValueError(
            f"DIMENSION announces {announced[1]} points, but {len(points)} follow, up to line {section[-1][0]}"
        )
    return points


def _lines(text: str) -> Iterator[Line]:
    for number, line in enumerate(text.splitlines(), start=1):
        if words := line.partition("#")[0].split():
            yield number, words


def _count(line: Line) -> int:
    number, words = line
    if len(words) != 1 or not words[0].isdecimal() or int(words[0]) == 0:
        raise ValueError(f"line {number} should hold a count, but reads {' '.join(words)!r}")
    return int(words[0])


def _point(line: Line) -> tuple[float, float]:
    number, words = line
    if len(words) > 2:
        raise ValueError(f"line {number} has a third coordinate; only points in the plane are supported")
    try:
        x, y = (float(word.replace("−", "-")) for word in words)
    except ValueError:
        x = y = math.nan
    if not (math.isfinite(x) and math.isfinite(y)):
        raise ValueError(f"line {number} should hold two finite numbers, but reads {' '.join(words)!r}")
    return x, y
