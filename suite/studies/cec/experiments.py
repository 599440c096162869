"""The competitions' protocols, and the runs of the stress checks."""

from ....algorithms import METHODS, Algorithm
from ....algorithms.continuous import IpopCmaEs
from ....problems.continuous import Cec
from ....problems.continuous.suites.cec import SUITES
from ...engine.experiment import Experiment
from ...replication.design import Design

L_SHADE, JSO, L_SRTDE, LBC = "L-SHADE", "jSO", "L-SRTDE", "NL-SHADE-LBC"
DEFAULT_RMA, TUNED_RMA, MA = "RMA, defaults", "RMA, tuned", "MA-LSCh-CMA"
IPOP, MIRRORING_IPOP = "IPOP-CMA-ES", "IPOP-CMA-ES, mirroring"
STRESS_RUNS = 25

WINNERS: dict[str, Algorithm] = {
    L_SHADE: METHODS["l-shade"],
    JSO: METHODS["jso"],
    L_SRTDE: METHODS["l-srtde"],
}
TEXTBOOK: dict[str, Algorithm] = {"DE": METHODS["de"], "PSO": METHODS["pso"], "CMA-ES": METHODS["cma-es"]}
OF_RMA: dict[str, Algorithm] = {
    TUNED_RMA: METHODS["rma-lsch-cma-tuned"],
    DEFAULT_RMA: METHODS["rma-lsch-cma"],
    MA: METHODS["ma-lsch-cma"],
    IPOP: IpopCmaEs(boundary="penalty"),  # the main reading of the study rma
    MIRRORING_IPOP: METHODS["ipop-cma-es"],
}

# By the stem of an experiment's name: its suite, its dimensions and its algorithms.
PLANS: dict[str, tuple[int, tuple[int, ...], dict[str, Algorithm]]] = {
    "cec2014": (2014, (10, 30), {L_SHADE: WINNERS[L_SHADE]}),
    "cec2017": (2017, (10, 30, 50), WINNERS),
    "textbook": (2017, (10, 30), TEXTBOOK),
    "cec2022": (2022, (10, 20), {**WINNERS, LBC: METHODS["nl-shade-lbc"], **TEXTBOOK}),
    "stress": (2017, (10, 30), OF_RMA),
    **{
        f"random{year}": (year, (10,), {"Random search": METHODS["random-search"]}) for year in SUITES
    },  # baselines
}


def experiments(design: Design) -> list[Experiment]:
    return [
        Experiment(
            f"{stem}-d{d}",
            [Cec(d, year, number) for number in SUITES[year].numbers],
            algorithms,
            design.count_runs(STRESS_RUNS if stem == "stress" else SUITES[year].runs, quick=2),
            1500 if design.quick else None,
            design.seed,
        )
        for stem, (year, dimensions, algorithms) in PLANS.items()
        for d in dimensions
    ]
