"""The printed Shaffer values, from the printed ranks."""

from pathlib import Path

from .... import analysis
from ...audit import Recomputation, rounds_to
from ...study import read_printed
from .experiments import SIZES
from .tables import PVALUES, RANKS

_PROBLEMS = 20


def audit() -> list[Recomputation]:
    checks = []
    for size in SIZES:
        ranks, printed = (read_printed(Path(__file__).parent, names[size]) for names in (RANKS, PVALUES))
        ours = analysis.all_pairs(
            dict(zip(ranks["algorithm"], ranks["mean_rank"].astype(float), strict=True)),
            _PROBLEMS,
            capped=False,
        )
        table, rows = str(int(PVALUES[size][-2:])), list(printed.itertuples())
        wrong = [
            f"Table {table} prints {row.p_shaffer} for {row.algorithm_a} and {row.algorithm_b}; the ranks give {p:.3f}."
            for row in rows
            if not rounds_to(p := ours.pvalue(row.algorithm_a, row.algorithm_b), row.p_shaffer)
        ]
        what = f"Shaffer’s p-values, uncapped, from the ranks in Table {int(RANKS[size][-2:])}"
        checks.append(Recomputation(table, what, len(rows) - len(wrong), len(rows), wrong))
    return checks
