"""The runs of Lacroix et al.'s section 5, and those of stress check SR1."""

from dataclasses import replace

from ....algorithms import Algorithm
from ....algorithms.continuous import TUNED_RMA, IpopCmaEs, MaLschCma, MdePbx, RmaLschCma, ThreeSome
from ....problems.continuous import Cec2005, Soco2011
from ....problems.continuous.suites import cec2005, soco2011
from ...engine.experiment import Experiment
from ...engine.tuning import Range, Tuning
from ...replication.design import Design

RUNS = 25
DIMENSIONS = cec2005.DIMENSIONS
DIVISIONS = (10, 50, 100)
RMA, MA, DYNAMIC = "RMA-LSCh-CMA", "MA-LSCh-CMA", "RMA, defaults"
IPOP, MDE, SOME = "IPOP-CMA-ES", "MDE_pBX", "3SOME"

# The paper's symbol, our parameter, and its range in Table 7.
PARAMETERS = {
    "I_str": ("i_str", Range(100, 1000)),
    "ND_0": ("divisions", Range(2, 10)),
    "u": ("updates", Range(2, 5)),
    "m_u": ("multiplier", Range(1, 5)),
    "r_EA/LS": ("r", Range(0.1, 0.9)),
    "NP": ("population", Range(40, 120)),
    "lambda": ("k_lambda", Range(1, 10)),
    "mu": ("k_mu", Range(1, 5)),
    "alpha": ("alpha", Range(0.1, 0.9)),
}

_ON_CEC: dict[str, dict[str, Algorithm]] = {
    "static": {f"ND={nd}": RmaLschCma(divisions=nd, updates=0) for nd in DIVISIONS},
    "default": {DYNAMIC: RmaLschCma(), MA: MaLschCma()},
    "tuned": {RMA: TUNED_RMA, IPOP: IpopCmaEs(), MDE: MdePbx(confined=True), SOME: ThreeSome(confined=True)},
    "sr1": {MDE: MdePbx(), SOME: ThreeSome()},
}
# SOCO'2011 has no target, and Table C.17 gives MA an error of 8e-14. So there a chain goes on for any gain.
_ON_SOCO = {
    RMA: replace(TUNED_RMA, delta=0),
    MA: MaLschCma(delta=0),
    IPOP: IpopCmaEs(),
    MDE: MdePbx(),
    SOME: ThreeSome(),
}


def experiments(design: Design) -> list[Experiment]:
    budget = 1200 if design.quick else None
    protocol = design.count_runs(RUNS, quick=2), budget, design.seed
    suite = {d: [Cec2005(d, number) for number in cec2005.FUNCTIONS] for d in DIMENSIONS}
    return [
        *(
            Experiment(
                f"{name}-d{d}", [f for f in suite[d] if name != "sr1" or not f.bounded], algorithms, *protocol
            )
            for d in DIMENSIONS
            for name, algorithms in _ON_CEC.items()
        ),
        Experiment("soco", [Soco2011(100, number) for number in soco2011.FUNCTIONS], _ON_SOCO, *protocol),
        Tuning(
            "tuning",
            [f for functions in suite.values() for f in functions],
            {RMA: RmaLschCma()},
            budget=budget,
            seed=design.seed,
            space=dict(PARAMETERS.values()),
            max_runs=300 if design.quick else 5000,
        ),
    ]
