"""How the paper was read, and where our results part from it."""

import math
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from typing import Any

import pandas as pd

from ....analysis.words import listing
from ...replication.causes import Cause
from ...replication.claims import NotRunError, rows_where
from ...replication.evidence import Evidence, those_run
from ...replication.study import Difference, Miss
from .errors import APPENDIX_B, APPENDIX_C, SOCO, with_printed
from .experiments import IPOP, MA, MDE, RMA, RUNS, SOME
from .readings import QUESTIONS
from .significance import paper_wilcoxon

TERMS = {
    "MA-LSCh-CMA (MA)": "The parent algorithm: a genetic algorithm whose local search, CMA-ES, can be resumed where it "
    "stopped. Such a resumed search is a chain.",
    "RMA-LSCh-CMA (RMA)": "The paper’s algorithm. It lays a grid over the search space, keeps one individual in each "
    "region, and closes a region that a chain has finished with.",
    "ND": "The number of divisions of each axis, so a larger ND means smaller regions. Dynamic regions shrink during a "
    "run.",
    "IPOP-CMA-ES, MDE_pBX, 3SOME": "The rivals: CMA-ES with restarts, an adaptive differential evolution, and a search "
    "from a single solution.",
    "CEC’2005, SOCO’2011": "Two suites of test functions, F1 to F25 at D = 10, 30 and 50 dimensions (the 75 problems), "
    "and F1 to F19 at D = 100.",
    "R+, R−": "The sums of ranks in Wilcoxon’s test: of the problems where RMA is better, and where it is worse.",
}

FIXED_CHOICES = [
    "The authors’ RMA code was not to be had. CMA-ES, the genetic step and the chains follow Molina’s "
    "library Rmalschains; all that the paper leaves open about regions is our choice.",
    "MDE_pBX adapts F and Cr as PaGMO does, since the published formulas do not give the published results. "
    "That choice was guided by printed cells, so agreement there is a fit.",
    "MDE_pBX and 3SOME are confined to the starting box on F7 and F25, as the printed errors show that they "
    "were. Stress check SR1 frees them.",
    "A chain goes on while it gains more than 1e-8 on CEC’2005, and for any gain on SOCO’2011. The paper "
    "gives no value.",
    "A child that is still in a closed region after 1,000 mutations is replaced by a uniform point; runs.csv "
    "counts these as escapes.",
    "On CEC’2005 a run’s error is floored at 1e-8. On SOCO’2011 it is not floored, and runs "
    "do not stop early; there, means that differ by no more than a function’s rounding level are equal.",
    "Wilcoxon’s test drops one zero if their number is odd and splits the rest, and takes its p-value as the "
    "paper did. The paper’s slip of adding to R− is left out.",
    "Tuning follows irace 1.04 over the 75 problems. Tables 8 to 10 and the appendices use the "
    "printed tuned values.",
]

CAUSES = [
    Cause(
        "R1",
        "unknown",
        "The effect is in the paper’s direction, but half its size, and 25 functions are too few to be sure of it. Our "
        "mean errors are near the printed ones. The printed result is itself fragile: with noise like that between "
        "our runs, the printed table gives it only about half the time.",
        parts=["D = 30", "ND = 50 against 10"],
    ),
    Cause(
        "R3",
        "unknown",
        "The paper even calls shrinking regions better here, at p = 0.069. Our runs lean the other way, though the "
        "printed effect is only just outside our interval.",
        parts=["D = 30, ND = 10"],
    ),
    Cause(
        "R6",
        "likely",
        "This is a near miss, at p = 0.050. If the tuned number of parents μ never took effect, as it would not have "
        "in the authors’ library, the effect is 0.40, as printed, and is confirmed: see the reading “μ = λ/2”.",
    ),
    Cause(
        "R8",
        "known",
        "The two are level in our runs as in the paper’s, but 75 problems leave room for a difference just past the "
        "margin. It holds only against IPOP-CMA-ES as that was run in 2005. One that mirrors points at the bounds "
        "beats the tuned algorithm: the effect is then −0.35 [−0.60, −0.10].",
    ),
    Cause(
        "R9",
        "likely",
        "The paper’s IPOP-CMA-ES was probably a weaker algorithm on SOCO’2011. One run of CMA-ES with no restarts and "
        "no bounds gives errors of the printed size, and our RMA beats that, as claimed: see the fitted reading "
        "“IPOP runs once”. It is ahead of an IPOP-CMA-ES that does restart, but 19 functions cannot settle that.",
        parts=[IPOP],
    ),
    Cause(
        "R9",
        "unknown",
        "RMA leans behind its parent here, and ahead of it in the paper. The lean turns on what the paper leaves open: "
        "it is −0.01 if r is the genetic algorithm’s share, −0.20 against a parent with 60 individuals, and −0.70 "
        "with the default λ. No one setting gives RMA’s whole printed column, so this is no evidence against the "
        "paper.",
        parts=[MA],
    ),
    Cause(
        "R9",
        "likely",
        "3SOME is slightly ahead in the paper too. Its lead here depends on which of its short moves it keeps: with "
        "the greedy rule the effect is −0.12, near the printed one.",
        parts=[SOME],
    ),
]

UNEXPLAINED = [
    Miss(
        "At D = 30, the paper finds that the size of the regions matters, and our runs do not show it (claim R1). The "
        "difference lies in the order of nearly equal means on F8, F16, F17 and F22 to F24.",
        "our test, which gives the printed p-value from the printed means; chance in our runs; and rounding our means "
        "to the printed three digits.",
    ),
    Miss(
        "With Hansen’s penalty, IPOP-CMA-ES sticks at the bounds on CEC’2005’s F9, and ends over thirty times above "
        "the printed errors at D = 30 and 50. In the printed runs the bounds probably did not act on F9 and F10: "
        "without them all six of those cells are near, against two. But that is a fit, and it fails on F11.",
        "our code, since a second program written from Hansen’s sticks too; the cap on the step size; a smaller first "
        "step; and a stronger penalty, which misses F11, F21 and F24.",
    ),
    Miss(
        "MDE_pBX ends about a hundred times below the printed errors on F12 at D = 30 and 50. A range of ±100 "
        "gives the printed sizes, but that is a fit.",
        "clipping at the bounds, and the published formulas for F and Cr.",
    ),
    Miss(
        "On CEC’2005, the printed tuned RMA behaves as if CMA-ES had kept its default λ and μ. Of the 61 means that "
        "this changes, 57 are then near the printed ones, against 44. That is a fit, made on F4, and on SOCO’2011 it "
        "does worse: 10 of 19 against 12.",
        "the number of parents μ alone, the share of the budget for local search, and the gain for which a chain goes "
        "on.",
    ),
    Miss(
        "The printed MA-LSCh-CMA behaves as if it had 60 individuals, and not 80. Of the 78 means that this changes, "
        "69 are then near the printed ones, against 50. That is a fit. Claim R4 is confirmed either way.",
        "our code, since the authors’ library with 80 individuals gives our errors.",
    ),
    Miss(
        "On SOCO’2011’s F9, four printed errors are near 560, and ours are at most 60. The authors’ box was probably "
        "about ±10, which leaves the optimum outside. Fitted to 3SOME, that gives the errors of RMA and MA to "
        "within 1%.",
        "boxes of ±5, ±15 and ±32.",
    ),
]

_LOCAL_MINIMUM = {"F6": 3.9866, "F9": 0.995}  # the least error of a run that is caught in one
_FEW_RUNS = 3

_RARE_FAILURES = (
    "One to three runs in 25 that end in the nearest local minimum leave as much, so chance can explain it."
)
_CLOSED_REGION = (
    "In part, our failed runs end on a local minimum next to the optimum, whose region is then closed. The optimum "
    "lies outside the starting box, and the paper does not say what regions there are."
)
_STALLED = (
    "Nearly all our runs solve it. In the others, each chain is closed by a call without gain before it has "
    "converged."
)
_SOLVED = "Both are under 1e-8, which counts as solved on CEC’2005."
_UNKNOWN = "The cause is not known."


def _cause_on_soco(cell: Any) -> str:
    if max(cell.mean_error, float(cell.mean_error_printed)) < 1e-8:
        return _SOLVED
    return _UNKNOWN


def _cause_on_cec(cell: Any) -> str:
    printed = float(cell.mean_error_printed)
    if cell.function == "F7" and cell.mean_error > printed and cell.column.startswith(("ND", RMA)):
        return _CLOSED_REGION
    if (cell.column, cell.function, cell.dimension) == (RMA, "F2", 50):
        return _STALLED
    total, caught = RUNS * max(printed, cell.mean_error), _LOCAL_MINIMUM.get(cell.function, math.inf)
    if 0.99 * caught <= total <= 1.01 * _FEW_RUNS * caught:  # a printed mean has three digits
        return _RARE_FAILURES
    return _UNKNOWN


def _beside_printed(evidence: Evidence, name: str) -> pd.DataFrame:
    both = with_printed(evidence.table(name), evidence.study.to_compare(name))
    return both.set_index(["function", "column"], drop=False)


def _far_cells(name: str, evidence: Evidence) -> Iterator[str]:
    both, by_cause = evidence.once(_beside_printed, name), defaultdict(list)
    titles = {reading.id: reading.title for question in QUESTIONS for reading in question.alternatives}
    others = {}
    with suppress(NotRunError):
        others = those_run(titles, lambda reading: evidence.under(reading, _beside_printed, name)["far"])
    for cell in both[both["far"]].itertuples():
        numbers = f"{cell.mean_error:.2g}, printed {float(cell.mean_error_printed):.3g}"
        cause = _cause_on_soco(cell) if cell.dimension == SOCO else _cause_on_cec(cell)
        near = [f"“{titles[reading]}”" for reading, far in others.items() if not far.get(cell.Index, True)]
        if near and cause not in (_SOLVED, _RARE_FAILURES):
            cause = f"It is not so far off under the reading {' or '.join(near)}."
        by_cause[cause].append(f"{cell.column} on {cell.function} ({numbers})")
    for cause, cells in by_cause.items():
        yield (
            f"{evidence.study.tables[name].label} is off by more than a factor of ten for "
            f"{listing(cells, 30)}. {cause}"
        )


def _f25(evidence: Evidence) -> Iterator[str]:
    ours, theirs = evidence.ours_and_printed(
        lambda tables: float(
            rows_where(tables("table14"), function="F25", algorithm=MDE)["mean_error"].iloc[0]
        )
    )
    yield (
        f"On F25 at D = 10, MDE_pBX confined to the starting box ends at {ours:.0f}, and the paper prints "
        f"{theirs:.0f}. So the authors’ was probably not confined there, though their 3SOME was."
    )


def _against_printed_ipop(suite: str, tables: list[str], evidence: Evidence) -> Iterator[str]:
    cells = pd.concat(evidence.beside_printed(name, "function", "algorithm") for name in tables)
    rma, ipop = (rows_where(cells, algorithm=name) for name in (RMA, IPOP))
    ours, printed = (
        paper_wilcoxon(rma["mean_error"], ipop[column].astype(float))
        for column in ("mean_error", "mean_error_printed")
    )
    yield (
        f"Over the {len(rma)} problems of {suite}, our tuned RMA has R+ = {ours.r_plus:g} against our "
        f"IPOP-CMA-ES (p = {ours.pvalue:.2g}), and {printed.r_plus:g} against the printed one "
        f"(p = {printed.pvalue:.2g})."
    )


DIFFERENCES: list[Difference] = [
    *(partial(_far_cells, f"table{number}") for number in range(11, 18)),
    _f25,
    partial(_against_printed_ipop, "CEC’2005", [spec.name for spec in APPENDIX_B]),
    partial(_against_printed_ipop, "SOCO’2011", [APPENDIX_C.name]),
]
