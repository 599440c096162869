"""Keeping one statistic, one measure and one budget."""

import re
from collections.abc import Callable

import numpy as np

from ...words import listing
from .. import vocabulary as words
from ..shape.coordinates import COLUMNS, PATH, ROWS, Block, joint
from .remedies import unsettled

_RESULTS: list[Callable[[str], object]] = [  # the first test that one label alone passes decides
    lambda label: label.casefold() == "value",
    lambda label: re.fullmatch(r"(?i)(mean|avg|average)[ _]?(error)?", label),
    words.is_mean,
    words.is_median,
    lambda label: words.role_of(label) == "value",
]


def keep_one_of_each(block: Block) -> bool:
    """Returns whether any of the block is left. Budgets down the rows are another matter."""
    for each in block.having("statistic", "measure", "budget"):
        if not each.varies or ((each.role, each.axis) == ("budget", ROWS) and each.column is not None):
            continue
        others = [c.codes for c in block.along(COLUMNS) if c is not each]
        is_by_group = each.role == "statistic" and each.axis == COLUMNS and others
        groups, mask = joint(others if is_by_group else [], len(each.codes)), np.zeros(len(each.codes), bool)
        for group in range(groups.max() + 1):
            labels = [each.labels[code] for code in np.unique(each.codes[groups == group])]
            chosen = _last(labels) if each.role == "budget" else _result(labels, each.role == "statistic")
            # Within one run, the mean is that of the population.
            is_of_run = any(c.varies and c.name != "row" for c in block.having("run", "budget"))
            is_of_run = is_of_run and not any(map(words.is_spread, labels))
            chosen = (
                None
                if is_of_run and words.is_mean(chosen or "") and any(map(words.is_extreme, labels))
                else chosen
            )
            if chosen is None and not (is_by_group and all(map(words.is_aside, labels))):
                raise unsettled(
                    block, each, f"{each.title} lists {listing(each.labels)}, and any may be the result"
                )
            mask |= (groups == group) & each.where(lambda label: label == chosen)  # noqa: B023
        if each.axis == PATH and not mask[block.sheet]:
            return False
        kept = [each.labels[code] for code in np.unique(each.codes[mask])]
        if each.axis != COLUMNS or each.role == "budget":
            block.table.sheet.notes.append(f"of {each.title}, only {listing(list(map(repr, kept)))} kept")
        if each.axis != PATH:
            block.keep(each.axis, mask)
    return True


def _result(labels: list[str], are_statistics: bool) -> str | None:
    """Of statistics, also the only one that is no spread, time or tally, or the one without a label."""
    found = [[label for label in labels if test(label)] for test in _RESULTS]
    values = [label for label in labels if words.role_of(label) == "value"]  # `loss` is a tally's word too
    tallies = [label for label in labels if words.is_summary(label) and label not in values]
    rest = [label for label in labels if not words.is_aside(label) and label not in tallies]
    found += [rest, [label for label in rest if not label]] * are_statistics
    return next((each[0] for each in found if len(each) == 1), None)


def _last(labels: list[str]) -> str | None:
    """The largest, if the labels differ in nothing but a number."""
    parts = [re.fullmatch(r"(\D*)(\d+(?:\.\d+)?(?:e\+?\d+)?)(\D*)", label.casefold()) for label in labels]
    sizes = {float(part[2]): label for part, label in zip(parts, labels, strict=True) if part}
    return (
        sizes[max(sizes)]
        if len(sizes) == len(labels) and len({part and (part[1], part[3]) for part in parts}) == 1
        else None
    )
