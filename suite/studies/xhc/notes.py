"""How the paper was read, and where our results part from it."""

from collections.abc import Iterator

import pandas as pd

from ....analysis.words import listing
from ...replication.causes import Cause
from ...replication.evidence import Evidence
from ...replication.study import Miss
from ...replication.tables import Tables, rows_where
from .experiments import PROBLEMS, PROPOSAL
from .readings import LARGER_G3
from .tables import floored_means, with_printed

TERMS = {
    "RCMA-XHC": "The paper’s algorithm: a real-coded genetic algorithm whose local search is crossover hill-climbing.",
    "XHC, XLS": "Local searches that cross a new individual with the best one. XHC goes on from its better children "
    "for n_it rounds; XLS draws all children from the first pair.",
    "NAM": "Negative assortative mating: a parent is paired with the most distant of several candidates.",
    "PBX, BGA": "The crossover, which draws a child around one parent, and the mutation.",
    "p_LS, L/G ratio": "The chance that a child gets a local search, and the share of evaluations spent there. The "
    "adaptive rule searches from every child that beats the worst individual, and from few others.",
    "SW-k, G3-λ, CHC, FC": "The rivals: a genetic algorithm with k steps of Solis and Wets’s local search, the "
    "generalised generation gap model with λ children, CHC, and family competition.",
    "sle, cheb, fms": "Three applications: a system of linear equations, fitting a Chebyshev polynomial, and "
    "matching a frequency-modulated sound.",
}

FIXED_CHOICES = [
    "The paper’s extracted text lacks its formulas and most parameter values. PBX’s α = 1, three children to a "
    "round, the functions’ ranges, the linear system’s matrix and the target sound are taken from the literature, "
    "and were not checked against the typeset paper.",
    "Three choices are fits to the printed means, since nothing else was to be had: BGA mutates each gene with "
    "probability 1/n, G3 has a population of 100, and CHC lowers its threshold when no child survives. Agreement "
    "there is no test.",
    "PBX, BGA, Solis and Wets’s search and CHC follow Molina’s later library, Rmalschains, where the paper is silent.",
    "FC is a reconstruction from its abstract and its authors’ related work.",
    "Every objective call counts, and a run stops at 100,000 even inside a local search.",
    "Reaching the optimum means a value at the function’s rounding level, or exactly 0 where it has none. The paper’s "
    "tiny best values imply that it asked for exactly 0, which depends on the order of a sum.",
    "The t-tests pool the two variances; the paper does not say. The extracted text lacks its minus marks, so only "
    "plus marks are compared.",
]

CAUSES = [
    Cause(
        "X5",
        "unknown",
        "The adaptive rule does as well as printed, but our runs that always climb end lower than the paper’s.",
        parts=["rosenbrock"],
    ),
    Cause(
        "X7",
        "likely",
        "The skewed start has a real but small cost here, less than printed; the paper’s t-test missed its own because "
        "its runs varied more. A run that starts far away begins to converge later, so this need not be a bias of the "
        "crossover.",
        parts=["schwefel12"],
    ),
]

UNEXPLAINED = [
    Miss(
        "The rivals SW-100, SW-1000 and SW-5000 end many decades above their printed errors on the sphere and on "
        "Schwefel’s problem 1.2 (Table 5). The printed rows cannot come from the algorithm as we read it: SW-5000 "
        "makes about 11 local searches in a run, and a mean of 3e-120 needs one point to be refined twice in all 50 "
        "runs, which random parents seldom allow. Our weaker rivals flatter claim X6.",
        "our own code, since the operators of the authors’ later library give our errors; the local search’s first "
        "step; distant mates; smaller populations; other rates and widths of crossover; and refining or mating with "
        "the best individual. What fits these two problems misses the others.",
    )
]

_SETTING_COLUMNS = {"table01": "n_it", "table02": "variant", "table04": "p_ls", "table05": "algorithm"}


def _far_cells(evidence: Evidence) -> pd.DataFrame:
    """The settings whose mean is not near in digits. The proposal is counted once, in Table 1."""
    tables = []
    for name, column in _SETTING_COLUMNS.items():
        both = with_printed(evidence.table(name), evidence.study.to_compare(name))
        both["setting"] = f"{column} = " + both[column] if column in ("n_it", "p_ls") else both[column]
        tables.append(both if name == "table01" else both[: -len(PROBLEMS)])
    return pd.concat(tables).query("far")


def _by_cause(evidence: Evidence) -> Iterator[str]:
    far = _far_cells(evidence)
    setting, problem = far["setting"], far["problem"]
    causes = [
        (setting == "FC", "FC", "It is a reconstruction."),
        (
            setting.str.match("SW-") & (problem != "griewank"),
            "The SW rows",
            "The cause is unknown; see below.",
        ),
        (
            problem == "rastrigin",
            "Rastrigin",
            "The mutation as described solves it. With one gene that never mutates we get the printed errors.",
        ),
        (
            problem == "griewank",
            "Griewank",
            "The rows of CHC and CHC-SW were probably run on 10 variables, not 25: see the fitted reading “CHC on "
            "10 variables”. Ours keep 25. For the other rows the cause is unknown.",
        ),
        (
            problem == "sphere",
            "The sphere",
            "Such a mean is its one worst run, so one stalled run in the paper would explain it.",
        ),
        (
            problem.notna(),
            "Others",
            "These means also rest on a few slow or trapped runs among the 50; no other cause is known.",
        ),
    ]
    left = problem.notna()
    for matches, title, cause in causes:
        if len(cells := far[left & matches]):
            names = [
                f"{r.setting} on {r.problem} ({r.a_mean:.1e}, printed {float(r.a_mean_printed):.1e})"
                for r in cells.itertuples()
            ]
            yield (
                f"{title}: {len(cells)} far from the printed mean, even in digits: "
                f"{listing(names, 8 if title == 'Others' else 3)}. {cause}"
            )
        left &= ~matches


def _g3(evidence: Evidence) -> Iterator[str]:
    ours, larger, printed = (
        float(
            rows_where(evidence.table(f"{reading}/table05"), algorithm="G3-10", problem="sphere")[
                "a_mean"
            ].iloc[0]
        )
        for reading in ("", LARGER_G3, "printed")
    )
    yield (
        f"G3’s population is not known, and it moves the digits on the sphere: G3-10 ends at {ours:.0e} with our 100 "
        f"individuals and at {larger:.0e} with 110, and the paper prints {printed:.0e}. No one size fits every λ."
    )


def _beaten_by_sw(evidence: Evidence) -> Iterator[str]:
    def wins(tables: Tables) -> str:
        means = (
            floored_means(table := tables("table05")).groupby([table["algorithm"], table["problem"]]).min()
        )
        return listing([str((means[rival] < means[PROPOSAL]).sum()) for rival in ("SW-1000", "SW-5000")])

    ours, printed = evidence.ours_and_printed(wins)
    yield (
        f"In the paper, SW-1000 and SW-5000 have a lower mean than {PROPOSAL} on {printed} problems. Ours do on "
        f"{ours}, so claim X6 passes more easily here."
    )


DIFFERENCES = [_by_cause, _beaten_by_sw, _g3]
