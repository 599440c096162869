"""The 340 cells of Lozano et al.'s section 6. Each setting is run once, and tables share it."""

from ....algorithms import Algorithm
from ....algorithms.continuous import G3, Chc, FamilyCompetition, RcmaXhc, SteadyStateSolisWets
from ....problems.continuous import Classic
from ...engine.experiment import Experiment
from ...replication.design import Design

RUNS = 50
DIMENSIONS = {
    "sphere": 25,
    "rosenbrock": 25,
    "schwefel12": 25,
    "rastrigin": 25,
    "griewank": 25,
    "sle": 10,
    "cheb": 9,
    "fms": 6,
}
PROBLEMS = tuple(DIMENSIONS)
# Ten times what rounding leaves at the optimum, or a little more. The two sums of squares around 0 have no such level.
ROUNDING_LEVELS = {
    "sphere": 0.0,
    "rosenbrock": 1e-25,
    "schwefel12": 0.0,
    "rastrigin": 1e-12,
    "griewank": 1e-13,
    "sle": 1e-11,
    "cheb": 1e-22,
    "fms": 1e-24,
}
SKEWED_STARTS = {"sphere": (4, 5), "schwefel12": (60, 65), "rastrigin": (4, 5), "griewank": (580, 600)}
COUNTS = (*range(1, 11), 15, 20, 50)  # of XHC's rounds, and of G3's children
FIXED_P_LS = (0.0625, 0.25, 1)
PROPOSAL = "RCMA-XHC"

_SOLIS_WETS = (100, 1000, 5000)
_FIXED: dict[str, Algorithm] = {f"p_ls={p}": RcmaXhc(p_ls=p) for p in FIXED_P_LS}
SETTINGS: dict[str, dict[str, Algorithm]] = {
    "proposal": {PROPOSAL: RcmaXhc()},
    "iterations": {f"n_it={n}": RcmaXhc(n_it=n) for n in COUNTS if n != RcmaXhc.n_it},
    "ablations": {
        "without NAM and XHC": RcmaXhc(n_ass=1, p_ls=0),
        "without XHC": RcmaXhc(p_ls=0),
        "without NAM": RcmaXhc(n_ass=1),
    },
    "fixed": {**_FIXED, "RCMA-XLS": RcmaXhc(p_ls=0.0625, climb=False)},
    "rivals": {
        "CHC": Chc(),
        **{f"CHC-SW-{k}": Chc(iterations=k) for k in _SOLIS_WETS},
        **{f"G3-{n}": G3(children=n) for n in COUNTS},
        **{f"SW-{k}": SteadyStateSolisWets(iterations=k) for k in _SOLIS_WETS},
        "FC": FamilyCompetition(),
    },
    "skewed": {f"{name}, skewed": algorithm for name, algorithm in _FIXED.items()},
}


def experiments(design: Design) -> list[Experiment]:
    runs, budget = design.count_runs(RUNS, quick=4), 5000 if design.quick else 100_000
    symmetric = [Classic(dimension, name, label=name) for name, dimension in DIMENSIONS.items()]
    skewed = [
        Classic(DIMENSIONS[name], name, label=name, start=start) for name, start in SKEWED_STARTS.items()
    ]
    return [
        Experiment(name, skewed if name == "skewed" else symmetric, algorithms, runs, budget, design.seed)
        for name, algorithms in SETTINGS.items()
    ]
