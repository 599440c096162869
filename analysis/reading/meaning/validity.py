"""The checks that span all the sheets: each cell has its own results, and none of them sums up others."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from ...words import listing
from ..options import UnsettledError
from ..shape.coordinates import PATH, Block, Codes, joint
from .arithmetic import scale_along, summaries, suspects_among, tallies
from .remedies import unsettled


def check_no_overlap(runs: pd.DataFrame, sheets: Codes, sources: Sequence[Block | str]) -> None:
    """Two sheets may share a cell only if they number its runs differently. A log is known by its path."""
    keys = [key for key in ("problem", "algorithm", "_run") if key in runs and runs[key].notna().all()]
    cells = joint((pd.factorize(runs[key])[0] for key in keys), len(runs))
    owners = sheets[pd.Series(cells).drop_duplicates().index][cells]
    for row in np.flatnonzero(owners != sheets)[:1]:
        first, second, run = sources[owners[row]], sources[sheets[row]], runs.iloc[row]
        titles = [each if isinstance(each, str) else each.table.sheet.title for each in (first, second)]
        cause = f"{' and '.join(titles)} both hold results of {run.algorithm} on {run.problem}."
        if isinstance(first, Block) and isinstance(second, Block):
            for part in second.along(PATH):
                if not part.role and part.codes[first.sheet] != part.codes[second.sheet]:
                    raise unsettled(second, part, f"{cause} They differ in {part.title}.")
        raise ValueError(f"{cause} If these are more runs, number them in a column `run`.")


def check_sheets_alike(blocks: Sequence[Block]) -> None:
    """A workbook also has sheets of times, settings and summaries."""
    firsts = dict[object, Block]()
    for block in blocks:
        pair = firsts.setdefault(block.table.sheet.path, block), block
        if len({tuple(c.axis for c in each.having("algorithm", "problem")) for each in pair}) > 1:
            names = listing([each.table.sheet.name for each in pair])
            raise ValueError(f"{block.table.sheet.path}: the sheets {names} hold tables of different kinds.")


def check_grid(runs: pd.DataFrame, block: Block) -> None:
    """The algorithms must share problems. What was guessed, but for a plain table, must show in the numbers."""
    if not block.guesses:
        return
    codes = {
        role: pd.factorize(runs[key])[0]
        for role in ("problem", "algorithm", "run")
        if (key := f"_{role}" if role == "run" else role) in runs
    }
    counts, guessed = {role: each.max() + 1 for role, each in codes.items()}, block.having(*block.guesses)
    filled = joint([codes["problem"], codes["algorithm"]], len(runs)).max() + 1
    if (
        guessed
        and counts["algorithm"] > 1
        and filled < min(counts["problem"] + 1, counts["algorithm"] * counts["problem"])
    ):
        raise unsettled(
            block, guessed[0], "As they would be read, no two algorithms have a problem in common."
        )
    is_plain = all(each.axis != PATH and each.role != "run" for each in guessed)
    for role in (
        () if is_plain or "problem" not in block.guesses or counts["algorithm"] < 2 else ("algorithm", "run")
    ):
        if role in block.guesses and role in codes and min(counts[role], counts["problem"]) > 1:
            problems, theirs = (
                scale_along(codes[each], runs["value"].to_numpy()) for each in ("problem", role)
            )
            is_longer = counts["problem"] >= max(10, 2 * counts[role]) or role == "run"
            if not problems > (2 * theirs if is_longer else max(1.5, 3 * theirs)):
                first, second = (block.having(each)[0] for each in ("problem", role))
                raise UnsettledError(
                    f"Either {first.title} or {second.title} may name the problems.",
                    (
                        {"roles": {a.name: "problem", b.name: role}}
                        for a, b in ((first, second), (second, first))
                    ),
                )


def check_no_tallies(runs: pd.DataFrame, block: Block) -> None:
    naming = block.having("problem")[:1]
    if (
        naming
        and not naming[0].is_given
        and suspects_among(
            list(runs[key := "_function" if "_function" in runs else "problem"].dropna().unique())
        )
    ):
        codes, labels = pd.factorize(runs[key])
        if found := tallies(list(labels), codes, runs["value"].to_numpy()):
            raise UnsettledError(
                f"The numbers of {listing(found)} look more like counts or p-values than like results.",
                [{"where": {"problem!": found}}, {"roles": {naming[0].name: "problem"}}],
            )


def without_summaries(runs: pd.DataFrame, notes: list[str]) -> pd.DataFrame:
    keys = [
        key
        for key in ("algorithm", "_function", "problem", "_run")
        if key in runs and runs[key].notna().all()
    ]
    for key in (key for key in keys if key != "problem" or "_function" not in keys):
        if not suspects_among(list(runs[key].unique())):
            continue
        codes, labels = pd.factorize(runs[key])
        others = [pd.factorize(runs[other])[0] for other in keys if other not in (key, "_function")]
        if key == "_function":
            others[1] = pd.factorize(runs["_dimension"])[0]
        if found := summaries(list(labels), codes, others, runs["value"].to_numpy()):
            notes += [
                f"{labels[i]!r} left out, being the {what} of those before it" for i, what in found.items()
            ]
            after = [label for i, label in enumerate(labels) if i > min(found) and i not in found]
            if after and len(after) < 3 and not any(label[-1:].isdigit() for label in after):
                role = key.replace("_function", "problem").strip("_")
                raise UnsettledError(
                    f"{labels[min(found)]!r} sums up those before it, and so may {listing(after)}.",
                    ({"where": {role + "!": each}} for each in (after, [labels[i] for i in found])),
                )
            runs = runs[~np.isin(codes, list(found))].reset_index(drop=True)
    return runs
