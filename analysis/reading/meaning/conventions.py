"""The roles that words and arithmetic leave open: problems run down, and algorithms across or along the path."""

from ...words import listing
from .. import vocabulary as words
from ..formats.numbers import is_number
from ..options import UnsettledError
from ..shape.coordinates import COLUMNS, PATH, POSITIONS, ROWS, Block, Coordinate, crosses, determines, joint
from ..shape.labels import INDEX
from ..shape.table import SAMPLE
from .arithmetic import by_label, never_rise

Group = list[Coordinate]  # that together name one thing, as a function's number and its name do


def undecided(block: Block, axis: str) -> Group:
    return [each for each in block.along(axis) if not each.role and each.name not in POSITIONS]


def open_groups(block: Block) -> list[Group]:
    """Of those that vary, and that the columns with roles do not determine. Two that cross are in two groups."""
    groups = [[each] for each in undecided(block, COLUMNS) if each.varies]
    known = joint(
        (c.codes for c in block.along(ROWS) if c.role not in (None, "ignore")), len(block.table.sheet.cells)
    )
    down = [c for c in undecided(block, ROWS) if not _is_index(block, c) and not determines(known, c.codes)]
    for members in (down, [each for each in undecided(block, PATH) if each.varies]):
        found = list[Group]()
        for each in members:
            homes = (
                g for g in found if not crosses(joint((c.codes for c in g), len(each.codes)), each.codes)
            )
            if home := next(homes, None):
                home.append(each)
            else:
                found.append([each])
        # After the results come remarks, such as the winner.
        groups += [
            [c for c in group if c.column is None or c.column < block.columns[0]] or group[:1]
            for group in found
        ]
    return groups


def assign(group: Group, role: str) -> None:
    for each in group:
        each.role = role


def follow_conventions(block: Block) -> None:
    free = [role for role in ("problem", "algorithm") if not block.having(role)]
    if not block.table.levels and not block.along(COLUMNS)[0].role and (free or block.along(ROWS)[-1].varies):
        _settle_bare_matrix(block, free)
    groups = open_groups(block)
    down = [group for group in groups if group[0].axis == ROWS and not _are_numbers(group)]
    if len(free) == 2 and len(down) > 1 and all(group[0].axis != COLUMNS for group in groups):
        remedies = ({"roles": {each.name: "algorithm" for each in group}} for group in down)
        raise UnsettledError(
            f"any of {listing([group[0].title for group in down])} may name the algorithms", remedies
        )

    # Of two roles, a lone group in the path has that of the algorithms.
    for_problems = [ROWS, COLUMNS, PATH] if len(free) == 1 else [ROWS, PATH] if len(groups) > 1 else [ROWS]
    for role in free:
        axes = for_problems if role == "problem" else [COLUMNS, ROWS, PATH]
        able = [group for group in groups if group[0].axis in axes and not group[0].role]
        able.sort(
            key=lambda group: (_are_numbers(group) and group[0].axis != PATH, axes.index(group[0].axis))
        )
        constants = [
            c for c in undecided(block, ROWS) if not c.varies and (c.column or 0) < block.columns[-1]
        ]
        if group := able[0] if able else constants[:1]:
            is_wide = role == "problem" and any(each.varies for each in undecided(block, COLUMNS))
            assign(
                group + [each for each in constants if is_wide and (each.column or 0) < block.columns[0]],
                role,
            )
            block.guesses += (role,)
    _name_the_problems(block)


def _are_numbers(group: Group) -> bool:
    return all(map(is_number, group[0].labels[:SAMPLE]))


def _is_index(block: Block, each: Coordinate) -> bool:
    is_unique = len(each.labels) == len(each.codes)
    return each.column == 0 and is_unique and block.table.is_numeric(0)


def _settle_bare_matrix(block: Block, free: list[str]) -> None:
    header, row = block.along(COLUMNS)[0], block.along(ROWS)[-1]
    if "problem" not in free and (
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
        if all(map(str.isdecimal, block.table.column(0)[:SAMPLE])) and len(block.table.names) > 1:
            roles, layouts = [("column1", "problem"), *roles], layouts * (len(block.along(ROWS)) > 1)
        raise UnsettledError(
            f"{block.table.sheet.place(0)} holds numbers, where a header should name the algorithms or the columns. A "
            "matrix of checkpoints and runs is also known by a name such as jSO_5_10.txt",
            [
                *({"layout": each} for each in layouts if header.varies),
                *({"roles": dict([each])} for each in roles),
                *({"where": {"header": label}} for label in header.labels[:3] if header.varies),
            ],
        )


def _name_the_problems(block: Block) -> None:
    """With no coordinate for the problems, they are the rows, unless those are runs of one problem."""
    row = block.along(ROWS)[-1]
    index = [each for each in undecided(block, ROWS) if _is_index(block, each)]
    experiments = [
        c for c in block.having("ignore") if not c.is_given and words.role_of(c.name) == "experiment"
    ]
    down = {each.role for each in block.along(ROWS)}
    if not block.having("problem") and experiments and not block.having("dimension"):
        assign(experiments, "problem")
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
    assign([each for each in index if not each.role], "ignore")
