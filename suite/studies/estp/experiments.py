"""The runs of Bereta's sections 4.3 and 4.4, and those of our solver and of stress check SE1."""

from dataclasses import replace

from ....algorithms.steiner import VARIANTS, Memetic, Restarted, RuinAndRecreate
from ....problems.steiner import RandomProblem, or_library
from ...engine.experiment import Experiment
from ...replication.design import Design

SIZES, PROBLEMS_OF_A_SIZE = (10, 20, 50), 20
COLLECTIONS = tuple(f"estein{size}" for size in range(10, 101, 10))
RESTARTED, SOLVER = "nn5, restarted", "ruin-recreate"


def experiments(design: Design) -> list[Experiment]:
    runs, per_size, per_collection = (
        design.count_runs(10, quick=2),
        *((6, 2) if design.quick else (PROBLEMS_OF_A_SIZE, 15)),
    )
    variants = {
        name: replace(variant, generations=20) if design.quick and isinstance(variant, Memetic) else variant
        for name, variant in VARIANTS.items()
    }
    random = {size: [RandomProblem(size, i + 1, design.seed) for i in range(per_size)] for size in SIZES}
    orlib = [problem for collection in COLLECTIONS for problem in or_library(collection)[:per_collection]]
    restarted = {RESTARTED: Restarted(variants["nn5"], until_tries_of=variants["ip1.0"])}
    return [
        *(Experiment(f"random{size}", random[size], variants, runs, seed=design.seed) for size in SIZES),
        Experiment("orlib", orlib, {"ip1.0": variants["ip1.0"]}, runs, seed=design.seed),
        Experiment(
            "solver", orlib, {"nn5": variants["nn5"], SOLVER: RuinAndRecreate()}, runs, seed=design.seed
        ),
        *(Experiment(f"se1-random{size}", random[size], restarted, runs, seed=design.seed) for size in SIZES),
        Experiment("se1-orlib", orlib, restarted, runs, seed=design.seed),
    ]
