"""The printed p-values from the printed rank sums, and those from the printed mean errors."""

from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

from .... import analysis
from ....analysis.ranks import rank_rows
from ...replication.audit import Recomputation, half_unit, rounds_to
from ...replication.claims import ALPHA
from ...replication.study import read_printed
from .errors import SOCO, swap_back
from .experiments import DIMENSIONS, MA, MDE, RMA, SOME
from .significance import ALL, holm_rows

_DRAWS = 2000
_FUNCTIONS = {**dict.fromkeys(map(str, DIMENSIONS), 25), str(SOCO): 19, ALL: 75}

_printed = partial(read_printed, Path(__file__).parent)


def audit() -> list[Recomputation]:
    static, five = _appendix("nd", _printed(11, 12, 13)), _appendix("algorithm", _printed(14, 15, 16))
    as_headed, swapped_back = (
        _appendix("algorithm", table) for table in (_printed(17), swap_back(_printed(17)))
    )
    extra_row = five.loc[("10", "F26")].astype(float)
    five = five.drop(("10", "F26"))
    return [
        _pvalues(),
        *_friedman_tables(static),
        *(_rank_sums(number, five) for number in (6, 9)),
        _rank_sums(10, swapped_back),
        _swapped_columns(as_headed, swapped_back),
        _appendix_b(five, extra_row),
    ]


def _appendix(title: str, table: pd.DataFrame) -> pd.DataFrame:
    return table.pivot(index=["dimension", "function"], columns=title, values="mean_error")


def _pvalues() -> Recomputation:
    matches = []
    for row in _printed(5, 6, 8, 9, 10).itertuples():
        sums, n = (float(row.r_plus), float(row.r_minus)), _FUNCTIONS[row.dimension]
        n -= sum(sums) != n * (n + 1) / 2  # a zero was dropped
        matches.append(rounds_to(analysis.rma_paper_pvalue(min(sums), n), row.p_value))
    return Recomputation.of("5, 6, 8, 9, 10", "p-values, from the R+ and R− of the same row", matches)


def _friedman_tables(static: pd.DataFrame) -> list[Recomputation]:
    tests = {
        row: analysis.iman_davenport(static.loc[row.dimension].astype(float)).pvalue
        for row in _printed(3).itertuples()
    }
    holm = holm_rows(static.loc["30"].astype(float)).merge(_printed(4), on="nd", suffixes=("", "_printed"))
    near = ", ".join(
        f"{p:.3f} for the printed {row.p_value}" for row, p in tests.items() if not rounds_to(p, row.p_value)
    )
    unrounded = (
        "Table 3 was probably made from unrounded means: Appendix A, whose three digits make ties, "
        f"gives {near}."
    )
    return [
        Recomputation.of(
            "3",
            "verdicts, from Appendix A",
            ((p < ALPHA) == (row.significant == "Yes") for row, p in tests.items()),
            suspected=[unrounded] if near else [],
        ),
        Recomputation.of(
            "4", "verdicts, from Table A.12", holm["significant"] == holm["significant_printed"]
        ),
    ]


def _rank_sums(number: int, five: pd.DataFrame) -> Recomputation:
    matches, unreachable, suspected = [], [], []
    for row in _printed(number).itertuples():
        errors = five.loc[list(map(str, DIMENSIONS)) if row.dimension == ALL else row.dimension, :]
        opponent, printed = getattr(row, "opponent", MA), (float(row.r_plus), float(row.r_minus))
        test = analysis.wilcoxon(errors[RMA].astype(float), errors[opponent].astype(float), zeros="rma_paper")
        matches.append((test.r_plus, test.r_minus) == printed)
        case = f"against {opponent} at {'all dimensions' if row.dimension == ALL else f'D = {row.dimension}'}"
        if not matches[-1] and not _reachable(errors[RMA], errors[opponent], printed):
            unreachable.append(
                f"{test.r_plus:g}/{test.r_minus:g} {case}, for the printed {row.r_plus}/{row.r_minus}"
            )
    source = "Table C.17 with two columns swapped back" if number == 10 else "Appendix B"
    certain = [
        f"Table {number} does not follow from {source}, which gives {'; '.join(unreachable)}. None of "
        f"{_DRAWS} draws of the means within their rounding came within 1 of those."
    ]
    if number == 6 and unreachable:
        suspected.append(
            "Appendix B shows the tuned RMA-LSCh-CMA, from which Table 9 follows, while Table 6 used the "
            "defaults."
        )
    return Recomputation.of(
        str(number), f"pairs of rank sums, from {source}", matches, certain if unreachable else [], suspected
    )


def _swapped_columns(as_headed: pd.DataFrame, swapped_back: pd.DataFrame) -> Recomputation:
    headed, swapped = _rank_sums(10, as_headed), _rank_sums(10, swapped_back)
    finding = (
        f"In the text that we have, Table C.17 has the columns of {RMA} and {SOME} swapped. As headed it gives "
        f"{headed.matched} of the {headed.total} rows of Table 10; swapped back, all of them exactly. So Table 10 is "
        "right. We have not seen the typeset page, so the slip need not be the authors’."
    )
    is_swapped = headed.matched < swapped.matched == swapped.total
    what = "pairs of rank sums of Table 10, from its columns as headed"
    return Recomputation("C.17", what, headed.matched, headed.total, [finding] if is_swapped else [])


def _reachable(x: pd.Series, y: pd.Series, printed: tuple[float, float]) -> bool:
    """Whether means that round to the printed ones can give those sums. Equal ones may or may not be true ties."""
    rng = np.random.default_rng(0)

    def unrounded(texts: pd.Series) -> np.ndarray:
        reach = np.array([0 if float(text) in (0, 1e-8) else half_unit(text) for text in texts])
        return np.asarray(texts.to_numpy(dtype=float) + reach * rng.uniform(-1, 1, (_DRAWS, len(texts))))

    d = unrounded(y) - unrounded(x)
    d[(x == y).to_numpy() & (rng.random(d.shape) < rng.random((_DRAWS, 1)))] = 0
    zeros = (d == 0).sum(axis=1)
    # One of an odd number of zeros is dropped.
    ranks = rank_rows(np.abs(d)) - (zeros % 2)[:, np.newaxis]
    kept = zeros - zeros % 2
    r_plus, r_minus = ((ranks * (sign * d > 0)).sum(axis=1) + kept * (kept + 1) / 4 for sign in (1, -1))
    r_minus += np.where((zeros % 2 == 1) & (zeros >= 3), zeros / 2, 0)
    return bool(((np.abs(r_plus - printed[0]) <= 1) & (np.abs(r_minus - printed[1]) <= 1)).any())


def _appendix_b(five: pd.DataFrame, extra_row: pd.Series) -> Recomputation:
    ranks = analysis.friedman(five.loc["10"].astype(float)).mean_ranks
    matches = [abs(ranks[name] - value) <= 0.0201 for name, value in extra_row.items()]
    certain, suspected = [], []
    if all(matches):
        certain.append(
            "The row F26 of Table B.14 is no function, since the suite has 25: it holds the five columns’ mean ranks."
        )
    for function, errors in five.astype(float).groupby("function"):
        pair, others = errors[[MDE, SOME]], errors.drop(columns=[MDE, SOME]).max(axis=1)
        if (pair[MDE] == pair[SOME]).all() and (pair[MDE] > 1000 * others).all():
            values = ", ".join(f"{value:g}" for value in pair[MDE])
            certain.append(
                f"On {function}, {MDE} and {SOME} print the same errors at every dimension ({values}), over "
                "1,000 times the others’: both were stopped at the same bound."
            )
        elif function == "F25" and (pair.min(axis=1) > others).all():
            suspected.append(
                f"{MDE} and {SOME} were probably confined on F25 too, the other unbounded function, where "
                "both trail all others at every dimension."
            )
    return Recomputation.of(
        "B.14", "the row F26, to 0.02, as the mean ranks of the rows above", matches, certain, suspected
    )
