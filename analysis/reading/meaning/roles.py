"""Proposing a role for each coordinate: by its words, by arithmetic, and last by the convention for a plain table."""

import re
from collections.abc import Sequence

import numpy as np

from ...dimensions import split_dimension
from .. import vocabulary as words
from ..formats.numbers import is_bare_number, is_number
from ..options import UnsettledError
from ..shape.coordinates import COLUMNS, PATH, POSITIONS, ROWS, Block, Coordinate, determines, joint
from ..shape.labels import SIZE
from ..shape.table import SAMPLE
from .arithmetic import by_label, never_rise
from .conventions import assign, follow_conventions, open_groups, undecided

_DURATION = re.compile(r"\d+[.,]\d+ ?(?:[mµμn]?s|sec|min)")
_USUAL_DIMENSIONS = {"2", "5", "10", "15", "20", "30", "40", "50", "100", "200", "500", "1000"}


def propose_for_path(parts: Sequence[Coordinate], blocks: Sequence[Block]) -> None:
    """A part that says nothing more than another, or than a column that is constant in each table, is ignored."""
    for part in (part for part in parts if not part.role):
        part.role = _by_labels(part) if part.varies else "ignore"
    constants, told = [{c.name: c for c in block.along(ROWS)[:-1] if not c.varies} for block in blocks], []
    for name in set(constants[0]).intersection(*constants):
        told.append(Coordinate.of(name, PATH, [each[name].labels[0] for each in constants]))
        for each in constants:
            each[name].differs = told[-1].varies
    for part in [*(each for each in parts if all(map(str.isdecimal, each.labels))), *reversed(parts)]:
        others = [*told, *(each for each in parts if each is not part and each.role != "ignore")]
        if not part.role and any(determines(other.codes, part.codes) for other in others):
            part.role = "ignore"


def propose(block: Block, has_own_header: bool) -> None:
    """`has_own_header` if the other sheets have other headers, which then cannot be measures."""
    taken = {each.role for each in block.coordinates if each.is_given} & {"algorithm", "problem"}
    for each in block.along(ROWS)[:-1]:
        each.role = each.role or _by_name(block, each, taken)
    for each in block.along(COLUMNS) if block.table.levels else ():
        each.role = each.role or (None if each.name in POSITIONS else _by_header(block, each))
    _set_aside_columns(block)
    for role, test in (("problem", words.are_problems), ("algorithm", words.are_algorithms)):
        groups = [
            g for g in open_groups(block) if any(each.varies and test(each.labels[:SAMPLE]) for each in g)
        ]
        groups = [
            g for g in groups if g[0].axis != PATH or not (has_own_header and undecided(block, COLUMNS))
        ]
        if groups and not block.having(role):
            if role == "problem" and {ROWS, COLUMNS} <= {g[0].axis for g in groups}:
                raise UnsettledError(
                    "both rows and columns look like problems", ({"layout": "wide"}, {"layout": "transposed"})
                )
            assign(groups[0], role)
    follow_conventions(block)
    for each in undecided(block, ROWS) + undecided(block, COLUMNS):
        each.role = _by_arithmetic(block, each) if each.varies else "ignore"
    _set_aside_columns(block)
    if any(each.role in ("algorithm", "problem") for each in block.along(COLUMNS)):
        _refuse_text_among_results(block)


def leaves_problem_to_name(block: Block, names_differ: bool) -> bool:
    """For a file with a function in its name. A column of text may name the problems, if all files have one name."""
    labels = block.along(ROWS)[:-1]
    for each in [*labels, block.along(COLUMNS)[0]]:
        if "problem" in (each.role, words.role_of(each.name)) or words.are_problems(each.labels[:SAMPLE]):
            return False
    unknown = [each for each in labels if not words.role_of(each.name) and not _by_labels(each)]
    return names_differ or all(block.table.is_numeric(each.column or 0) for each in unknown)


def _by_name(block: Block, each: Coordinate, taken: set[str | None]) -> str | None:
    name, labels = (
        block.table.names[each.column or 0],
        [label for label in each.labels[:SAMPLE] if label] or [""],
    )
    role, headers = words.role_of(name), block.along(COLUMNS)[0].labels
    if SIZE.fullmatch(name) and any(map(is_number, labels)):
        naming = joint(
            (c.codes for c in block.having("problem", "dimension") if c.axis == ROWS), len(each.codes)
        )
        has_spreads = not any(map(is_bare_number, block.table.column(block.columns[0])[:SAMPLE]))
        is_trait = has_spreads or sum(bool(SIZE.fullmatch(c.name)) for c in block.along(ROWS)) > 1
        return (
            "ignore"
            if is_trait and block.having("problem") and determines(naming, each.codes)
            else "dimension"
        )
    describes_header = each.column == 0 and (
        (role == "run" and not is_number(labels[0]) and words.are_runs(headers))
        or (role == "algorithm" and words.are_problems(labels) and not words.are_problems(headers))
        or (role == "problem" and words.are_algorithms(labels) and not words.are_algorithms(headers))
    )
    if role not in (None, "value", "experiment", *taken) and not describes_header:
        return role
    if role == "experiment" or np.mean([len(label) > 60 or label[:1] == "[" for label in labels]) > 0.5:
        return "ignore"  # a point, or a message
    if (not name or words.is_cost(name)) and all(map(_DURATION.fullmatch, labels)):
        return "ignore"
    if name.casefold() in ("f", "test") and is_number(labels[0]) and "problem" not in taken:
        return "problem"
    return _by_labels(each)


def _by_header(block: Block, each: Coordinate) -> str | None:
    asides = _asides(each)
    core = [label for label in each.labels if label and label not in asides]
    role = _by_labels(each, core)
    if role == "run" and is_number(core[0]):
        if block.having("algorithm") and not block.having("problem") and not undecided(block, ROWS):
            return None
        block.guesses += ("run",)
        return (
            "budget"
            if never_rise(by_label(block, each)[[each.labels.index(label) for label in core]])
            else role
        )
    measures = [label for label in core if words.role_of(label) == "value" or words.is_mean(label)]
    labels = len(block.having("problem")) + sum(
        (c.column or 0) < block.columns[-1] for c in undecided(block, ROWS)
    )
    is_long = block.having("algorithm") and (measures or labels or any(map(words.is_cost, each.labels)))
    is_long = is_long and not (len(core) > 1 and words.are_problems(core) and not block.having("problem"))
    is_alone = len(block.along(COLUMNS)) == 1
    if (
        not role
        and each.varies
        and (len(measures) == len(core) or (is_alone and (is_long or (measures and labels > 1))))
    ):
        return "measure"
    return role


def _by_labels(each: Coordinate, core: Sequence[str] | None = None) -> str | None:
    labels = each.labels[:SAMPLE] if core is None else core
    if len(labels) > 1:
        for role in ("run", "budget", "dimension"):
            if words.are_numbered(labels, role) or (role == "run" and core and words.counts_up(core)):
                return role
        if each.axis == PATH and all(
            words.role_of(label.rpartition(" ")[2]) == "dimension" for label in labels
        ):
            return "dimension"  # as in the heading `Thirty dimensions`
        sized = [split_dimension(f" {label}") for label in labels]
        if (
            each.axis == PATH
            and all(size for _, size in sized)
            and len({re.sub(r"\d", "", rest) for rest, _ in sized}) == 1
        ):
            return "dimension" if len({size for _, size in sized}) == len(sized) else None
    if each.varies and words.are_statistics([label for label in each.labels[:SAMPLE] if label]):
        return "statistic"
    is_measure = [words.role_of(label) == "value" or words.is_cost(label) for label in each.labels[:SAMPLE]]
    return "measure" if each.varies and all(is_measure) else None


def _asides(header: Coordinate) -> set[str]:
    """The labels of columns that are no results. Beside F1, F2 and F3, a `Score` is none."""
    are_numbered = sum(words.are_problems([label]) for label in header.labels[:SAMPLE]) > 2
    return {
        label
        for label in header.labels
        if words.is_no_result(label) or (are_numbered and words.role_of(label) == "value")
    }


def _set_aside_columns(block: Block) -> None:
    for each in block.along(COLUMNS):
        if (
            each.role not in ("statistic", "measure")
            and not (aside := each.where(_asides(each).__contains__)).all()
        ):
            block.keep(COLUMNS, ~aside)


def _by_arithmetic(block: Block, each: Coordinate) -> str | None:
    """For what is left. A header that is not understood is taken for measures, of which one must be chosen."""
    if all(map(is_number, each.labels)):
        known = joint(
            (c.codes for c in block.along(each.axis) if c.role not in (None, "ignore")), len(each.codes)
        )
        is_usual, falls = set(each.labels) <= _USUAL_DIMENSIONS, never_rise(by_label(block, each))
        if determines(known, each.codes):
            return "ignore"
        if falls:
            return None if is_usual else "budget"
        if words.counts_up(each.labels):
            block.guesses += ("run",)
            return "run"
        if is_usual or (each.axis == ROWS and np.bincount(joint([known, each.codes], len(known))).min() >= 5):
            return "dimension"
    return None


def _refuse_text_among_results(block: Block) -> None:
    """A column of results that is mostly words or typing errors must not pass for a remark."""
    table = block.table
    for each in (each for each in block.along(ROWS) if each.column is not None):
        index, is_after = each.column or 0, (each.column or 0) > block.columns[0]
        if (
            each.is_given
            or table.is_numeric(index)
            or words.role_of(table.names[index])
            or (each.role not in (None, "ignore") and not is_after)
        ):
            continue
        looks_numeric = any(
            is_number(text) or (is_after and text[:1].isdigit()) for text in each.labels[:SAMPLE]
        )
        if (looks_numeric or block.columns[0] < index < block.columns[-1]) and not words.is_no_result(
            each.name
        ):
            row = int(each.where(lambda text: text != "" and not is_number(text)).argmax())
            cause = f"{table.column(index)[row]!r} at {table.place(row, index)} is not a number"
            raise UnsettledError(cause, [{"roles": {each.name: "ignore"}}])
