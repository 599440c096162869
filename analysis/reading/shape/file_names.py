"""What the names of files say: which algorithm, function and dimension each holds."""

import re
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from ...dimensions import split_dimension

_DIMENSIONS = {2, 3, 5, 10, 15, 20, 25, 30, 40, 50, 60, 80, 100, 200, 500, 1000}
_F, _D = r"(?:F|Fun|Func|Function)[_#]?", r"(?:D|Dim)[_=#]?"
_BEFORE, _AFTER = r"(?:(?P<algorithm>.+)[-_ .])?", r"(?:[-_ .](?P<suffix>\D.*))?"
_BARE = re.compile(rf"(?:(?P<algorithm>.+)_)?(?P<function>\d{{1,3}})_(?P<dimension>\d+){_AFTER}")
_PATTERNS = [
    *(
        re.compile(pattern + _AFTER, re.IGNORECASE)
        for pattern in (
            rf"{_BEFORE}{_F}(?P<function>\d+)(?:[-_ .]?{_D}|[-_ ])(?P<dimension>\d+)D?",
            rf"{_BEFORE}(?P<function>\d{{1,3}})[-_ ](?:{_D}|(?=\d+D))(?P<dimension>\d+)D?",
            rf"{_BEFORE}(?:{_D}|(?=\d+D))(?P<dimension>\d+)D?(?:[-_ .]?{_F}|[-_ ])(?P<function>\d+)",
        )
    ),
    _BARE,
    re.compile(rf"{_BEFORE}{_F}(?P<function>\d+){_AFTER}", re.IGNORECASE),
    re.compile(rf"(?P<algorithm>.*[A-Za-z])(?P<function>\d{{1,2}})_(?P<dimension>\d+){_AFTER}"),
]
_OTHER_SUITE = re.compile(r"(?P<algorithm>.+)_(?P<problem>[A-Za-z]+\d*)")
_RUN = re.compile(r"(?:^|[-_ ])((?:run|trial|seed|rep)[-_ ]?\d+)(?=$|[-_ ])", re.IGNORECASE)


@dataclass(frozen=True)
class FileName:
    """Empty, unless the file is named as the competitions ask."""

    algorithm: str = ""
    function: str = ""
    dimension: int | None = None
    suffix: str = ""
    run: str = ""  # if each run has a file of its own
    either_order: bool = False  # two bare numbers, and no other file has shown which is the function
    has_dimension_of_others: bool = False  # it states none, and all the other files state one

    @property
    def numbers(self) -> tuple[int, int]:
        return int(self.function[1:]), self.dimension or 0

    def swapped(self) -> "FileName":
        first, second = self.numbers
        return replace(self, function=f"F{second}", dimension=first)


def read_names(paths: Sequence[Path]) -> list[FileName]:
    paths = [path.with_suffix("") if path.suffix == ".gz" else path for path in paths]
    places = list(map(_place, paths))
    folders = [folder for folder, _, _ in places]
    names = [_parsed(path, *place) or FileName() for path, place in zip(paths, places, strict=True)]
    names = _told_apart(names, folders, lambda algorithm, folder: f"{folder}/{algorithm}")
    names = _told_apart(
        names, [name.suffix for name in names], lambda algorithm, suffix: f"{algorithm} {suffix}"
    )
    bare = defaultdict(list)
    for index, name in enumerate(names):
        if name.either_order:
            bare[name.algorithm].append(index)
    for indices in bare.values():
        firsts, seconds = map(set, zip(*(names[i].numbers for i in indices), strict=True))
        is_swapped = firsts <= _DIMENSIONS and min(firsts) >= 5 and not seconds <= _DIMENSIONS
        for i in indices if is_swapped or len(indices) > 1 else ():
            names[i] = replace(names[i].swapped() if is_swapped else names[i], either_order=False)
    stated = {name.dimension for name in names if name.function and name.dimension}
    for i, name in enumerate(names if len(stated) == 1 and stated != {1} else ()):
        if name.function and not name.dimension:  # as CEC 2025's rules have it
            names[i] = replace(name, dimension=min(stated), has_dimension_of_others=True)
    # No suite has one dimension, so a number that starts from there counts the runs.
    counted = {name.algorithm for name in names if name.function and name.dimension == 1}
    return [replace(n, dimension=None, run=str(n.dimension)) if n.algorithm in counted else n for n in names]


def _place(path: Path) -> tuple[str, int | None, str]:
    """The nearest folder that is not named for a dimension or a run, and what those below it say."""
    dimension, run = None, ""
    for folder in path.resolve().parents:
        rest, size = split_dimension(f" {folder.name}")
        if size and not rest:
            dimension = dimension or size
        elif _RUN.fullmatch(folder.name):
            run = run or folder.name
        else:
            return folder.name, dimension, run
    return "", dimension, run


def _parsed(path: Path, folder: str, dimension: int | None, run: str) -> FileName | None:
    numbered = _RUN.search(path.stem)
    stem, run = _RUN.sub("", path.stem), numbered[1] if numbered else run
    for pattern in _PATTERNS:
        if match := pattern.fullmatch(stem):
            parts = match.groupdict("")
            algorithm, size = (
                parts["algorithm"] or parts["suffix"] or folder,
                int(parts.get("dimension") or 0),
            )
            function = f"F{int(parts['function'])}"
            return FileName(algorithm, function, size or dimension, parts["suffix"], run, pattern is _BARE)
    is_matrix = path.suffix.lower() == ".mat" or stem.endswith("_convergence")
    if is_matrix and (match := _OTHER_SUITE.fullmatch(stem.removesuffix("_convergence"))):
        return FileName(match["algorithm"], match["problem"], dimension, run=run)
    return None


def _told_apart(
    names: list[FileName], traits: list[str], rename: Callable[[str, str], str]
) -> list[FileName]:
    """Files that name one algorithm on one problem, but differ in a trait, hold variants of that algorithm."""
    found = defaultdict(set)
    for name, trait in zip(names, traits, strict=True):
        found[name.algorithm, name.function, name.dimension].add(trait)
    varied = {algorithm for (algorithm, *_), kinds in found.items() if algorithm and len(kinds) > 1}
    return [
        replace(name, algorithm=rename(name.algorithm, trait).strip()) if name.algorithm in varied else name
        for name, trait in zip(names, traits, strict=True)
    ]
