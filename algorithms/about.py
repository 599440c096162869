"""One line on each built-in algorithm, and the work to cite for it."""

from ..common import literature as works
from ..common.literature import About
from .steiner import SHARES

_STEINER_GA = "Genetic algorithm for Steiner trees"
_LOCAL_SEARCHES = {"cp": "corrects each tree’s junctions", "ip": "adds a junction that shortens each tree"}
_GREEDY = "Greedy heuristic for Steiner trees that adds junctions between three"

ABOUT: dict[str, About] = {
    "rma-lsch-cma": About(
        "Memetic algorithm with resumable CMA-ES searches, and one individual to each region of a grid",
        works.LACROIX,
    ),
    "rma-lsch-cma-tuned": About(
        "RMA-LSCh-CMA with the values that its authors tuned on CEC’2005", works.LACROIX
    ),
    "ma-lsch-cma": About("Steady-state genetic algorithm with resumable CMA-ES searches", works.MOLINA),
    "ipop-cma-es": About("CMA-ES with restarts that double the population", works.AUGER),
    "mde-pbx": About(
        "Adaptive differential evolution that crosses each mutant with one of the best", works.ISLAM
    ),
    "3some": About("One solution, improved in turn by long, middle and short moves", works.IACCA),
    "rcma-xhc": About("Steady-state genetic algorithm that climbs by repeated crossover", works.LOZANO),
    "rcma-xls": About("RCMA-XHC whose local search draws all children from the first pair", works.LOZANO),
    "sw": About("Steady-state genetic algorithm with Solis and Wets’s random local search", works.LOZANO),
    "g3": About("Generalised generation gap model, in which the best member is always a parent", works.DEB),
    "chc": About("Real-coded CHC: no mutation, no mating of near relatives, and restarts", works.ESHELMAN),
    "chc-sw": About("CHC with Solis and Wets’s random local search", works.LOZANO),
    "fc": About("Family competition with Gaussian and Cauchy mutation; our reconstruction", works.YANG),
    "partial-lamarckian": About(
        "Genetic algorithm that scores by local search, and writes a share of the results back", works.HOUCK
    ),
    "l-shade": About(
        "Adaptive differential evolution with a shrinking population, as it won CEC 2014", works.TANABE
    ),
    "l-shade-paper": About(
        "L-SHADE as its paper describes it, with beaten parents in the archive", works.TANABE
    ),
    "l-shade-1.0.1": About("L-SHADE as its authors corrected it after the competition", works.TANABE),
    "jso": About("L-SHADE with rates that are scheduled over the run; second in CEC 2017", works.BREST),
    "nl-shade-lbc": About(
        "L-SHADE with selection by rank and a changing bias in its means; second in CEC 2022",
        works.STANOVOV_2022,
    ),
    "l-srtde": About(
        "Differential evolution that sets its steps by its success rate; won CEC 2024", works.STANOVOV_2024
    ),
    "de": About("Textbook differential evolution, DE/rand/1/bin", works.STORN),
    "pso": About("Particle swarm optimisation with constriction, in a ring", works.BRATTON),
    "cma-es": About(
        "CMA-ES with the active update, and restarts with large and small populations", works.HANSEN
    ),
    "ruin-recreate": About("Our Steiner solver, which anneals small windows of the tree", works.MEMETICA),
    **{
        f"{family}{share}": About(f"{_STEINER_GA} that {search}, and writes {share:.0%} back", works.BERETA)
        for family, search in _LOCAL_SEARCHES.items()
        for share in SHARES
    },
    "enorm": About(f"{_STEINER_GA}, with no local search", works.BERETA),
    "nn3": About(f"{_GREEDY} nearest points", works.BERETA),
    "nn5": About(f"{_GREEDY} of five nearest points", works.BERETA),
    "nn1": About(f"{_GREEDY} random points", works.BERETA),
}
