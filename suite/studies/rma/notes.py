"""How the paper was read, and where our results part from it."""

from collections.abc import Iterator
from functools import partial

from ....analysis.runs import listing
from ...study import Evidence
from .errors import with_printed

READINGS = [
    "The authors’ RMA code was not to be had. CMA-ES, the genetic step and the chains "
    "follow Molina’s library "
    "Rmalschains; all that the paper leaves open about regions is our choice.",
    "MA-LSCh-CMA starts a chain with the library’s step, which alone gives the printed column. "
    "Stress check SR2 uses "
    "the step that the paper describes.",
    "MDE_pBX adapts F and Cr as PaGMO does, since the published formulas do not give the published results. "
    "IPOP-CMA-ES mirrors points into the box. These choices were guided by printed cells, so "
    "agreement there is a fit.",
    "MDE_pBX and 3SOME are confined to the starting box on F7 and F25, as the printed errors "
    "show that they were. "
    "Stress check SR1 frees them.",
    "A chain goes on while it gains more than 1e-8 on CEC’2005, and for any gain on SOCO’2011. The paper "
    "gives no value.",
    "A child that is still in a closed region after 1,000 mutations is replaced by a uniform point; runs.csv "
    "counts these as escapes.",
    "On CEC’2005 a run’s error is floored at 1e-8. On SOCO’2011 it is not floored, and runs "
    "do not stop early.",
    "Wilcoxon’s test drops one zero if their number is odd and splits the rest, and takes its "
    "p-value as the paper "
    "did. The paper’s slip of adding to R− is left out.",
    "Tuning follows irace 1.04 over the 75 problems. Tables 8 to 10 and the appendices use the "
    "printed tuned values.",
]


def _far_cells(name: str, evidence: Evidence) -> Iterator[str]:
    both = with_printed(evidence.table(name), evidence.study.printed(name))
    if cells := [
        f"{r.column} on {r.function} ({r.mean_error:.2g}, printed {float(r.mean_error_printed):.3g})"
        for r in both[both["far"]].itertuples()
    ]:
        yield (
            f"{evidence.study.tables[name].label} is off by more than a factor of ten in {len(cells)} of "
            f"{len(both)} cells: {listing(cells, 30)}."
        )


DIFFERENCES = [partial(_far_cells, f"table{number}") for number in range(11, 18)]
