"""Five global searches on CEC 2017: each alone, and with three local searches at four Lamarckian shares."""

from itertools import product

from .... import algorithms, problems
from ...engine.experiment import Experiment
from ...replication.design import Design

GLOBAL = {"GA": "steady-state-ga", "DE": "de", "PSO": "pso", "L-SHADE": "l-shade", "CMA-ES": "cma-es"}
LOCAL = {"Solis-Wets": "solis-wets", "SQP": "sqp", "local CMA": "cma"}
SHARES = {"0%": 0.0, "20%": 0.2, "40%": 0.4, "100%": 1.0}
BALDWIN, *ADVISED, LAMARCK = SHARES

FUNCTIONS = [f"F{number}" for number in range(1, 31) if number != 2]  # F2 was withdrawn
RUNS = {10: 25, 30: 20}  # by dimension; 25 at both would take all of three CPU hours
DIMENSIONS = tuple(RUNS)

ALONE = "alone"
HYBRIDS = {f"{local}, {share}": (local, share) for local, share in product(LOCAL, SHARES)}
VARIANTS = [ALONE, *HYBRIDS]  # of each global search


def label(search: str, variant: str) -> str:
    return search if variant == ALONE else f"{search} + {variant}"


def experiments(design: Design) -> list[Experiment]:
    rivals = {label(search, variant): _made(search, variant) for search, variant in product(GLOBAL, VARIANTS)}
    return [
        Experiment(
            f"hybrids-d{d}",
            [problems.get(f"cec2017/{name}", d) for name in FUNCTIONS[:: 5 if design.quick else 1]],
            rivals,
            design.count_runs(RUNS[d], quick=2),
            1500 if design.quick else None,
            design.seed,
        )
        for d in DIMENSIONS
    ]


def _made(search: str, variant: str) -> algorithms.Algorithm:
    if variant == ALONE:
        return algorithms.get(GLOBAL[search])
    local, share = HYBRIDS[variant]
    return algorithms.memetic(GLOBAL[search], LOCAL[local], lamarckian=SHARES[share])
