"""What the numbers themselves tell of a coordinate, in any language."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd

from ...precision import rounded
from ...ranks import Array
from ..shape.coordinates import Block, Codes, Coordinate, joint

_FOOT = 6  # the most summaries that end a list


def by_label(block: Block, coordinate: Coordinate) -> Array:
    """A row for each of its labels, and a column for each combination of the others. NaN if any is no number."""
    others = (each for each in block.coordinates if each is not coordinate and each.role != "ignore")
    try:
        return _pivot(block.flat(coordinate), block.groups(others), block.values()[0].ravel())
    except ValueError:
        return np.full((len(coordinate.labels), 1), np.nan)


def never_rise(rows: Array) -> bool:
    steps = np.diff(rows, axis=0)
    return bool((steps < 0).sum() >= 10 and not (steps > 0).any())


def above_another(rows: Array, cases: int) -> list[int]:
    """The rows that are never below some other, as a mean is never below the best, and are above it so often."""
    leads = rows[:, None] - rows if len(rows) <= _FOOT else np.zeros((0, 0, 0))
    return np.flatnonzero(
        (~(leads < 0).any(axis=2) & ((leads > 0).sum(axis=2) >= cases)).any(axis=1)
    ).tolist()


def scale_along(codes: Codes, values: Array) -> float:
    """How much the size of the results differs from one label to another."""
    sizes = pd.Series(np.log(np.abs(values) + 1e-8)).replace(np.inf, np.nan)
    return float(sizes.groupby(codes).mean().std())


def suspects_among(labels: Sequence[str]) -> list[int]:
    """The last few that are not numbered as others are; or all such, where most are, as F1, F2 and F3 are."""
    shapes, is_odd = [re.sub(r"\d+", "", label) for label in labels], _share_a_shape(labels)
    counts = Counter(shapes)
    return [
        i for i in range(2, len(labels)) if counts[shapes[i]] == 1 and (is_odd or len(labels) - i <= _FOOT)
    ][-50:]


def tallies(labels: Sequence[str], codes: Codes, values: Array) -> list[str]:
    """After numbered labels, the last few others whose numbers are counts or probabilities, as the results are not."""

    def is_tally(numbers: Array) -> bool:
        numbers = numbers[np.isfinite(numbers)]
        return bool((numbers >= 0).all() and ((numbers % 1 == 0).all() or (numbers <= 1).all()))

    odd = suspects_among(labels) if _share_a_shape(labels) else []
    if not odd or odd[0] < max(4, len(labels) - _FOOT) or is_tally(values[codes < odd[0]]):
        return []
    return [labels[i] for i in odd if is_tally(values[codes == i])]


def _share_a_shape(labels: Sequence[str]) -> bool:
    return 2 * max(Counter(re.sub(r"\d+", "", label) for label in labels).values()) > len(labels)


def summaries(labels: Sequence[str], codes: Codes, others: Sequence[Codes], values: Array) -> dict[int, str]:
    """The labels whose numbers follow from those before them, and how. Ranks are among the first of `others`."""
    suspects, is_odd = suspects_among(labels), _share_a_shape(labels)
    if (
        len(labels) * (joint(others, len(codes)).max() + 1) > 2 * len(codes) + 1e4
    ):  # too sparse to be laid out
        return {}
    rows, found = _pivot(codes, columns := joint(others, len(codes)), values), dict[int, str]()
    rivals = _pivot(0 * codes, columns, joint(others[1:], len(codes)))[0]
    for suspect in suspects:
        before = [i for i in range(suspect) if i not in found]
        for part in filter(None, (before, [i for i in before if i > max(found, default=suspect)])):
            is_next = suspect - 1 in found
            doubt = 0.5 if is_next else 0.05 if is_odd else 1e-4
            for name, expected, terms in _derived(rows[part], rows[suspect - 1] if is_next else None, rivals):
                if _chance(rows[suspect], expected, rows[part], terms, is_next) < doubt:
                    found.setdefault(suspect, name)
    return found


def _derived(rows: Array, summary: Array | None, rivals: Array) -> Iterator[tuple[str, Array, int]]:
    """Each with the number of roundings that it adds up."""
    table = pd.DataFrame(rows.T)
    # A result may well be the least or the median of others, so those count only after another summary.
    for name in ("sum", "mean", *("median", "std", "min", "max") * (summary is not None)):
        yield (
            name.replace("std", "deviation"),
            table.agg(name, axis=1).to_numpy(),
            len(rows) if name == "sum" else 1,
        )
    yield from [("deviation", table.std(axis=1, ddof=0).to_numpy(), 1)] * (summary is not None)
    for is_ascending in (True, False):
        for method in ("average", "min"):
            ranks = table.groupby(rivals).rank(method=method, ascending=is_ascending)
            yield from (
                ("mean rank", ranks.mean(axis=1).to_numpy(), 0),
                ("sum of ranks", ranks.sum(axis=1).to_numpy(), 0),
            )
        yield "count of wins", (ranks == 1).sum(axis=1).to_numpy(), 0
        if summary is not None:
            yield (
                "ranking",
                pd.Series(summary).groupby(rivals).rank(method="min", ascending=is_ascending).to_numpy(),
                0,
            )


def _chance(printed: Array, expected: Array, rows: Array, terms: int, may_repeat: bool) -> float:
    """Of so close an agreement, were `printed` just another result. It is 1 if they differ by more than rounding."""
    slack = _last_place(printed) / 2 + terms * _last_place(rows).max(axis=0) / 2 + 1e-9 * np.abs(expected)
    if (np.abs(printed - expected) > slack).any():
        return 1.0
    # Results often tie. But a sum of many digits may well equal its largest term.
    is_tie = (np.abs(printed - rows) <= slack).any(axis=0) & (
        (terms < 2) | np.isclose(printed, rounded(printed, 3), 1e-12, 0)
    )
    tells, scale = np.isfinite(printed - expected) & (printed != 0) & (may_repeat | ~is_tie), np.abs(expected)
    if terms and not may_repeat:
        scale = np.minimum(scale, np.ptp(rows, axis=0))
    elif not terms and len(sizes := np.abs(rows[np.isfinite(rows) & (rows != 0)])):
        # A result need not even be the size of a rank.
        scale = scale * max(1, np.log(sizes.max() / sizes.min()))
    return float(np.prod(np.minimum(1, 2 * slack[tells] / np.maximum(scale[tells], 1e-300))))


def _last_place(values: Array) -> Array:
    """The unit of each one's last digit, if all were saved with as many digits, or with as many decimals."""
    sizes = np.abs(np.nan_to_num(values, nan=0, posinf=0, neginf=0))
    decades = np.floor(np.log10(np.where(sizes, sizes, 1)))
    texts = [np.format_float_scientific(size, 14, trim="-") for size in sizes.flat[:5000]]
    digits = np.array([len(text.partition("e")[0].replace(".", "")) for text in texts])
    return np.asarray(
        10 ** np.maximum(decades - digits.max() + 1, min(0, (decades.flat[:5000] - digits + 1).min()))
    )


def _pivot(rows: Codes, columns: Codes, values: Array | Codes) -> Array:
    shape = rows.max() + 1, columns.max() + 1
    table = np.full(shape if np.prod(shape) <= 4 * len(rows) + 1e6 else (shape[0], 1), np.nan)
    if table.shape == shape:
        table[rows, columns] = values
    return table
