"""Proposing a role for each coordinate: by its words, by arithmetic, and last by the convention for a plain table."""

import re
from collections.abc import Iterator, Sequence
from itertools import takewhile

import numpy as np

from ...dimensions import split_dimension
from ...words import listing
from .. import vocabulary as words
from ..formats.numbers import is_bare_number, is_number
from ..options import Remedy, UnsettledError
from ..shape.coordinates import COLUMNS, PATH, POSITIONS, ROWS, Block, Coordinate, crosses, determines, joint
from ..shape.labels import INDEX, SIZE
from ..shape.table import SAMPLE
from .arithmetic import above_another, by_label, never_rise

Group = list[Coordinate]  # that together name one thing, as a function's number and its name do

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
    for part in sorted(parts[::-1], key=lambda part: not all(map(str.isdecimal, part.labels))):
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
            g for g in _open_groups(block) if any(each.varies and test(each.labels[:SAMPLE]) for each in g)
        ]
        groups = [g for g in groups if g[0].axis != PATH or not (has_own_header and _open(block, COLUMNS))]
        if groups and not block.having(role):
            if role == "problem" and {ROWS, COLUMNS} <= {g[0].axis for g in groups}:
                raise UnsettledError(
                    "both rows and columns look like problems", ({"layout": "wide"}, {"layout": "transposed"})
                )
            _assign(groups[0], role)
    _by_convention(block)
    for each in _open(block, ROWS) + _open(block, COLUMNS):
        each.role = _by_arithmetic(block, each) if each.varies else "ignore"
    _set_aside_columns(block)
    if block.having("algorithm", "problem")[0:2] and {c.role for c in block.along(COLUMNS)} & {
        "algorithm",
        "problem",
    }:
        _refuse_text_among_results(block)


def unsettled(block: Block, each: Coordinate, cause: str = "") -> UnsettledError:
    """For a coordinate that tells numbers apart, and whose labels are not understood."""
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
    if name.casefold() in ("f", "test") and is_number(labels[0]) and "problem" not in taken:
        return "problem"
    return _by_labels(each)


def _by_header(block: Block, each: Coordinate) -> str | None:
    core = [label for label in each.labels if label and not words.is_no_result(label)]
    role = _by_labels(each, core)
    if role == "run" and core[0].isdecimal():
        if block.having("algorithm") and not block.having("problem") and not _open(block, ROWS):
            return None
        block.guesses += ("run",)
        return (
            "budget"
            if never_rise(by_label(block, each)[[each.labels.index(label) for label in core]])
            else role
        )
    measures = [label for label in core if words.role_of(label) == "value" or words.is_mean(label)]
    labels = len(block.having("problem")) + len(_open(block, ROWS))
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


def _set_aside_columns(block: Block) -> None:
    for each in block.along(COLUMNS):
        if each.role not in ("statistic", "measure") and not (aside := each.where(words.is_no_result)).all():
            block.keep(COLUMNS, ~aside)


def _open(block: Block, axis: str) -> Group:
    return [each for each in block.along(axis) if not each.role and each.name not in POSITIONS]


def _open_groups(block: Block) -> list[Group]:
    """Those that vary, and that the coordinates with roles do not determine."""
    groups = [[each] for each in _open(block, COLUMNS) if each.varies]
    for axis in (ROWS, PATH):
        known, found = [c.codes for c in block.along(axis) if c.role not in (None, "ignore")], list[Group]()
        for each in _open(block, axis):
            if each.varies and not (
                axis == ROWS
                and (_is_index(block, each) or determines(joint(known, len(each.codes)), each.codes))
            ):
                home = (
                    g for g in found if not crosses(joint((c.codes for c in g), len(each.codes)), each.codes)
                )
                found += [] if (group := next(home, None)) else [group := []]
                group.append(each)
        groups += found
    return groups


def _is_index(block: Block, each: Coordinate) -> bool:
    is_unique = len(each.labels) == len(each.codes)
    return each.column == 0 and is_unique and block.table.is_numeric(0)


def _assign(group: Group, role: str) -> None:
    for each in group:
        each.role = role


def _by_convention(block: Block) -> None:
    """Algorithms are across, or else in the path; problems are down. Labels that are numbers get what is left."""
    first, row = block.columns[0], block.along(ROWS)[-1]
    groups = sorted(_open_groups(block), key=lambda group: all(map(is_number, group[0].labels[:SAMPLE])))
    free = [role for role in ("problem", "algorithm") if not block.having(role)]
    if not block.table.levels and not block.along(COLUMNS)[0].role and (free or row.varies):
        _settle_bare_matrix(block, free)
        groups = [g for g in groups if not g[0].role]
    both_down = [g for g in groups if g[0].axis == ROWS and not is_number(g[0].labels[0])]
    if len(free) == 2 and len(both_down) > 1 and not any(g[0].axis == COLUMNS for g in groups):
        remedies = ({"roles": {each.name: "algorithm" for each in group}} for group in both_down)
        raise UnsettledError(
            f"any of {listing([g[0].title for g in both_down])} may name the algorithms", remedies
        )
    for role in free:
        order = (
            [COLUMNS, ROWS, PATH]
            if role == "algorithm"
            else [ROWS, PATH]
            if len(free) == 2
            else [ROWS, COLUMNS, PATH]
        )
        able = [g for g in groups if g[0].axis in order and not g[0].role]
        able.sort(
            key=lambda g: (
                all(map(is_number, g[0].labels[:SAMPLE])) and g[0].axis != PATH,
                order.index(g[0].axis),
            )
        )
        if role == "problem" and len(free) == 2 and able and able[0][0].axis == PATH and len(groups) == 1:
            able = []  # the files are then the algorithms
        constants = [
            [each]
            for each in _open(block, ROWS)
            if not each.varies and (each.column or 0) < block.columns[-1]
        ]
        if group := next(iter(able + constants), None):
            leading = [each for each in group if (each.column or 0) < first] or group[:1]
            _assign(
                leading
                + [
                    c
                    for [c] in constants
                    if role == "problem"
                    and _open(block, COLUMNS)[:1]
                    and len(block.columns) > 1
                    and (c.column or 0) < first
                ],
                role,
            )
            block.guesses += (role,)
    _name_the_rest(block, row)


def _settle_bare_matrix(block: Block, free: list[str]) -> None:
    header, row = block.along(COLUMNS)[0], block.along(ROWS)[-1]
    if not free and (
        not header.varies or never_rise(by_label(block, row)) or never_rise(by_label(block, header))
    ):
        is_down = header.varies and never_rise(by_label(block, row))
        row.role, header.role = ("budget", "run") if is_down else ("run", "budget")
    elif not row.role and (header.varies or len(block.along(ROWS)) == 1):
        falling = {"checkpoints-down": row, "checkpoints-across": header}
        layouts = [name for name, each in falling.items() if never_rise(by_label(block, each))] or ["runs"]
        roles = (
            [("header", "problem"), ("header", "algorithm")]
            if header.varies
            else [("row", "run"), ("row", "problem")]
        )
        raise UnsettledError(
            f"{block.table.sheet.place(0)} holds numbers, where a header should name the algorithms or the columns. A "
            "matrix of checkpoints and runs is also known by a name such as jSO_5_10.txt",
            [
                *({"layout": each} for each in layouts if header.varies),
                *({"roles": dict([each])} for each in roles),
            ],
        )


def _name_the_rest(block: Block, row: Coordinate) -> None:
    """With no coordinate for the problems, they are the rows, unless those are runs of one problem."""
    index = [each for each in _open(block, ROWS) if _is_index(block, each)]
    experiments = [
        c for c in block.having("ignore") if not c.is_given and words.role_of(c.name) == "experiment"
    ]
    down = {each.role for each in block.along(ROWS)}
    if not block.having("problem") and experiments and not block.having("dimension"):
        _assign(experiments, "problem")
    elif not block.having("problem") and not down & {
        "algorithm",
        "run",
        "dimension",
        "budget",
        "statistic",
        "measure",
    }:
        if index and not INDEX.fullmatch(block.table.names[0]):
            remedies = ({"roles": {index[0].name: role}} for role in ("problem", "run", "result"))
            raise UnsettledError(
                f"{index[0].title} may number the problems or the runs, or hold results", remedies
            )
        (index or [row])[0].role = (index or [row])[0].role or "problem"
    for each in block.having("problem"):
        rest = joint((c.codes for c in block.along(ROWS)[:-1] if c.role != "ignore"), len(row.codes))
        is_count = each.column is not None and "problem" in block.guesses and words.counts_up(each.labels)
        if (
            is_count
            and each not in index
            and rest.max() + 1 == len(rest)
            and len(block.having("problem")) == 1
        ):
            remedies = ({"roles": {each.name: role}} for role in ("problem", "run"))
            raise UnsettledError(f"{each.title} may number the problems or the runs", remedies)
    _assign([each for each in index if not each.role], "ignore")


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
    for each in takewhile(lambda each: each.column is not None, block.along(ROWS)):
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
