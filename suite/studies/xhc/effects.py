"""The effects behind claims X1 to X7. Each is about given problems, so the runs are resampled."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ...replication.effects import Effect, Margin, by_run
from ...replication.evidence import Evidence
from ...replication.measures import Difference, Measure, Ratio, Tally, highest, lowest
from ...replication.tables import Tables
from .experiments import COUNTS, FIXED_P_LS, PROBLEMS, PROPOSAL, ROUNDING_LEVELS
from .tables import ROWS, local_shares, samples_of

UNIMODAL = PROBLEMS[:3]
SIMILAR = Margin.at_most(
    1.5,
    "Of Table 4’s means, the paper calls a factor of 1.28 similar (on fms), and not one of 1.67 (on sle).",
)
NO_IMPACT = Margin.at_most(
    10,
    "The paper sees no impact in a factor of 7 (Schwefel 1.2, p_LS = 0.25). We set aside the factor of 57,000 in its "
    "last row.",
)

_SHORT, _LONG = ([str(n) for n in COUNTS if (n > 3) == is_long] for is_long in (False, True))


def best_rounds(problem: str) -> Effect:
    if problem in UNIMODAL:
        words = "Mean error of the best short climb (n_it up to 3) divided by that of the best longer one"
        return _of_table("table01", [problem], words, Ratio(lowest(_SHORT), lowest(_LONG)))
    words = "Mean error of the best short climb divided by that of the best longer one, on the hard problems"
    return _of_table("table01", [problem], words, Ratio(lowest(_SHORT), lowest(_LONG)), SIMILAR)


def problems_won(table: str, rival: str) -> Effect:
    words = f"Problems, of {len(PROBLEMS)}, on which {PROPOSAL} has the lower mean error; a tie counts half"
    return _of_table(table, PROBLEMS, words, Tally(rival, list(ROWS[table][1])[-1]))


def problems_won_in_pairs(table: str, rival: str) -> Effect:
    """For stress check SX1: no run counts for more than another."""

    def winners(evidence: Evidence) -> pd.DataFrame:
        settings = ROWS[table][1][rival], PROPOSAL
        theirs, ours = (evidence.once(_floored, setting) for setting in settings)
        theirs, ours = theirs.align(ours, join="inner")
        return _side_by_side({"won": theirs > ours, "lost": theirs < ours})

    words = f"Problems, of {len(PROBLEMS)}, on which {PROPOSAL} wins most pairs of runs; a tie counts half"
    return Effect(words, winners, Tally("won", "lost"), f"sx1-{table}")


def beats_xls(problem: str) -> Effect:
    return _of_table(
        "table03", [problem], "Mean error of XLS divided by that of XHC", Ratio("RCMA-XLS", "RCMA-XHC")
    )


def climbs_more(problem: str) -> Effect:
    return Effect(
        "Share of evaluations spent climbing, less the greater of those on cheb and fms, in percentage points",
        lambda evidence: by_run(local_shares(evidence), "lg_percent").droplevel(1, axis=1),
        Difference(problem, highest(["cheb", "fms"])),
        "local-share",
    )


def as_good_as_fixed(problem: str) -> Effect:
    words = "Mean error with the adaptive rate divided by that with the best fixed one"
    return _of_table("table04", [problem], words, Ratio("adaptive", lowest(map(str, FIXED_P_LS))), SIMILAR)


def cost_of_a_skewed_start(problem: str) -> Effect:
    def ours(evidence: Evidence) -> pd.DataFrame:
        starts = {"symmetric": "", "skewed": ", skewed"}
        columns = {
            (p_ls, start): evidence.once(_floored, f"p_ls={p_ls}{suffix}")[problem]
            for p_ls in FIXED_P_LS
            for start, suffix in starts.items()
        }
        return pd.DataFrame(columns).dropna()

    def printed(tables: Tables) -> pd.DataFrame:
        rows = tables("table07").query(f"problem == '{problem}'")
        means = rows.set_index(["p_ls", "initialisation"])["a_mean"].astype(float)
        return means.sort_index().to_frame().T

    words = "Mean error after a skewed start divided by that after a symmetric one, at the worst of three rates p_LS"
    return Effect(words, ours, Ratio("skewed", "symmetric", "highest"), "table07", printed, NO_IMPACT)


def _of_table(
    table: str, problems: Sequence[str], words: str, measure: Measure, margin: Margin | None = None
) -> Effect:
    rows = _Rows(table, tuple(problems))
    return Effect(words, rows, measure, table, rows.printed, margin)


@dataclass(frozen=True)
class _Rows:
    """The runs behind some problems of a table. Being equal by value, effects on the same rows share one sample."""

    table: str
    problems: tuple[str, ...]

    def __call__(self, evidence: Evidence) -> pd.DataFrame:
        settings = ROWS[self.table][1]
        runs = {label: evidence.once(_floored, setting) for label, setting in settings.items()}
        return _side_by_side(runs, self.problems)

    def printed(self, tables: Tables) -> pd.DataFrame:
        (column, labels), table = ROWS[self.table], tables(self.table)
        means = dict(zip(zip(table["problem"], table[column], strict=True), table["a_mean"], strict=True))
        cells = pd.MultiIndex.from_product([self.problems, labels])
        floored = [max(float(means[cell]), ROUNDING_LEVELS[cell[0]]) for cell in cells]
        return pd.DataFrame([floored], columns=cells)


def _floored(evidence: Evidence, setting: str) -> pd.DataFrame:
    """A row for each run, and a column for each problem."""
    samples = evidence.once(samples_of, setting)
    floored = {problem: np.maximum(values, ROUNDING_LEVELS[problem]) for problem, values in samples.items()}
    return pd.DataFrame(floored).rename_axis("run")


def _side_by_side(frames: dict[str, pd.DataFrame], problems: Sequence[str] = PROBLEMS) -> pd.DataFrame:
    """The runs that all frames have, with a column for each problem and frame."""
    runs = min(map(len, frames.values()))
    columns = [frame[problem].to_numpy()[:runs] for problem in problems for frame in frames.values()]
    cells = pd.MultiIndex.from_product([problems, frames])
    return pd.DataFrame(np.column_stack(columns), columns=cells).rename_axis("run")
