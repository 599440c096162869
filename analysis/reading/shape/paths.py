"""The coordinates in the folders, the files' names and the sheets' names."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import zip_longest

from .. import vocabulary as words
from ..formats.sheet import Sheet
from .coordinates import PATH, Coordinate, crosses
from .file_names import FileName

_HALVES = r"(.+) / (.+)", r"(.+)_([^_]+)", r"([^_]+)_(.+)", r"(.+)[-_ .]([^-_ .]+)", r"([^-_ .]+)[-_ .](.+)"


def parts_of(sheets: Sequence[Sheet]) -> list[Coordinate]:
    """`name`, `sheet`, and the folders from the nearest up. A name that says several things is `name1`, `name2`..."""
    paths = [each.path.with_suffix("") if each.path.suffix == ".gz" else each.path for each in sheets]
    folders = zip_longest(*(path.resolve().parent.parts[::-1] for path in paths), fillvalue="")
    kinds: dict[str, list[list[str]]] = {
        "name": list(_pieces(_shortened([path.stem.removesuffix("_best_fit") for path in paths]))),
        "sheet": list(_pieces([each.name for each in sheets])) * any(each.name for each in sheets),
        "folder": [list(names) for names in folders if len(set(names)) > 1],
    }
    return [
        Coordinate.of(kind + str(number) * (len(pieces) > 1), PATH, labels)
        for kind, pieces in kinds.items()
        for number, labels in enumerate(pieces, start=1)
    ]


def stated_parts(names: Sequence[FileName]) -> list[Coordinate]:
    """Of names such as jSO_F5_D30, whose roles are known. The first two are the rest of the name and the function."""
    found = list[Coordinate]()
    for name, role, labels in (
        ("name", None, [each.algorithm for each in names]),
        ("function", "problem", [each.function for each in names]),
        ("dimension", "dimension", [f"D{each.dimension}" * bool(each.dimension) for each in names]),
        ("run", "run", [each.run for each in names]),
    ):
        found += [replace(Coordinate.of(name, PATH, labels), role=role)] * (len(found) < 2 or any(labels))
    halves = zip(*(each.algorithm.rpartition("/")[::2] for each in names), strict=True)
    folder, rest = (
        Coordinate.of(name, PATH, half) for name, half in zip(("folder", "name"), halves, strict=True)
    )
    # With all the algorithms in each, the folders may as well be suites as variants.
    return [rest, *found[1:], folder] if crosses(folder.codes, rest.codes) else found


def _shortened(stems: Sequence[str]) -> list[str]:
    """What tells the files apart: `GA` and `DE` for GA_errors.csv and DE_errors.csv."""
    names = [stem.split("_") for stem in stems]
    for end in (0, -1) if len(set(stems)) > 1 else ():
        while min(map(len, names)) > 1 and len({name[end] for name in names}) == 1:
            if end == 0 and any(name[1].isdecimal() for name in names):
                break
            for name in names:
                name.pop(end)
    return ["_".join(name) for name in names]


def _pieces(labels: list[str]) -> Iterator[list[str]]:
    """Split where the two sides vary each by itself, or where one is plainly a dimension or a run."""
    for pattern in _HALVES:
        if len(matches := [match for label in labels if (match := re.fullmatch(pattern, label))]) == len(
            labels
        ):
            halves = [[match[side] for match in matches] for side in (1, 2)]
            left, right = (Coordinate.of("", PATH, half) for half in halves)
            is_plain = any(words.are_numbered(half, role) for half in halves for role in ("dimension", "run"))
            if left.varies and right.varies and (is_plain or crosses(left.codes, right.codes)):
                yield from (piece for half in halves for piece in _pieces(half))
                return
    yield labels
