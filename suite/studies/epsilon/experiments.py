"""εDE and L-SHADE on both constrained suites, each at its protocol."""

from ....algorithms import METHODS
from ....problems.continuous import Cec2006, Engineering
from ...engine.experiment import Experiment
from ...replication.design import Design

EPSILON_DE = "εDE"
RIVALS = {EPSILON_DE: METHODS["epsilon-de"], "L-SHADE": METHODS["l-shade"]}
RUNS = 25


def experiments(design: Design) -> list[Experiment]:
    return [
        Experiment(
            suite.suite,
            [suite.named(name) for name in suite.models],
            RIVALS,
            design.count_runs(RUNS, quick=2),
            5000 if design.quick else None,
            design.seed,
        )
        for suite in (Cec2006, Engineering)
    ]
