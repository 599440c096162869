"""The built-in algorithms: one entry for each, with its names, what it is, and the work to cite."""

from collections.abc import Iterator
from typing import NamedTuple

from ..common import literature as works
from ..common.literature import Work
from . import continuous, steiner
from .algorithm import Algorithm
from .continuous.local_search import cma_chain, cooper, coordinate, one_opt, solis_wets, sqp


class Entry(NamedTuple):
    """`name` is what a user types, as is the `alias`. `title` is what the literature prints."""

    name: str
    title: str
    algorithm: Algorithm
    work: Work
    description: str
    alias: str = ""
    heading: str = ""  # for a table's column, if the title is too long
    further_works: tuple[Work, ...] = ()
    outside: str = ""  # what becomes of a coordinate that leaves the box, if no parameter says so

    @property
    def printed(self) -> str:
        return self.heading or self.title


class LocalEntry(NamedTuple):
    name: str
    title: str
    search: continuous.LocalSearch
    work: Work
    description: str


_LOCAL = [
    LocalEntry(
        "solis-wets",
        "Solis-Wets",
        solis_wets.SolisWets(),
        works.SOLIS,
        "Random steps whose size and direction adapt",
    ),
    LocalEntry(
        "sqp",
        "SQP",
        sqp.Sqp(),
        works.POWELL,
        "Sequential quadratic programming: quasi-Newton steps within the bounds",
    ),
    LocalEntry(
        "coordinate",
        "Coordinate search",
        coordinate.Coordinate(),
        works.IACCA,
        "Steps along each axis in turn, as in 3SOME’s short stage",
    ),
    LocalEntry(
        "cma", "Local CMA-ES", cma_chain.LocalCma(), works.MOLINA, "A short CMA-ES with a small first step"
    ),
    LocalEntry(
        "cooper",
        "Cooper’s alternation",
        cooper.Cooper(),
        works.HOUCK,
        "Allocating and locating in turn; for location-allocation alone",
    ),
    LocalEntry(
        "one-opt",
        "One-opt",
        one_opt.OneOpt(),
        works.HOUCK,
        "Moves of one machine or part; for cell formation alone",
    ),
]
LOCAL_SEARCHES = {entry.name: entry for entry in _LOCAL}

_HALFWAY = "goes halfway from its parent to the bound"
_CONTINUOUS = [
    Entry(
        "rma-lsch-cma",
        "RMA-LSCh-CMA",
        continuous.RmaLschCma(),
        works.LACROIX,
        "Memetic algorithm with resumable CMA-ES searches, and one individual to each region of a grid",
    ),
    Entry(
        "rma-lsch-cma-tuned",
        "Tuned RMA-LSCh-CMA",
        continuous.TUNED_RMA,
        works.LACROIX,
        "RMA-LSCh-CMA with the values that its authors tuned on CEC’2005",
    ),
    Entry(
        "ma-lsch-cma",
        "MA-LSCh-CMA",
        continuous.MaLschCma(),
        works.MOLINA,
        "Steady-state genetic algorithm with resumable CMA-ES searches",
    ),
    Entry(
        "ipop-cma-es",
        "IPOP-CMA-ES",
        continuous.IpopCmaEs(),
        works.AUGER,
        "CMA-ES with restarts that double the population",
    ),
    Entry(
        "mde-pbx",
        "MDE_pBX",
        continuous.MdePbx(),
        works.ISLAM,
        "Adaptive differential evolution that crosses each mutant with one of the best",
    ),
    Entry(
        "3some",
        "3SOME",
        continuous.ThreeSome(),
        works.IACCA,
        "One solution, improved in turn by long, middle and short moves",
    ),
    Entry(
        "rcma-xhc",
        "RCMA-XHC",
        continuous.RcmaXhc(),
        works.LOZANO,
        "Steady-state genetic algorithm that climbs by repeated crossover",
    ),
    Entry(
        "rcma-xls",
        "RCMA-XLS",
        continuous.RcmaXhc(p_ls=0.0625, climb=False),
        works.LOZANO,
        "RCMA-XHC whose local search draws all children from the first pair",
    ),
    Entry(
        "sw",
        "SW",
        continuous.SteadyStateSolisWets(),
        works.LOZANO,
        "Steady-state genetic algorithm with Solis and Wets’s random local search",
        alias="ga-solis-wets",
    ),
    Entry(
        "g3",
        "G3",
        continuous.G3(),
        works.DEB,
        "Generalised generation gap model, in which the best member is always a parent",
    ),
    Entry(
        "chc",
        "CHC",
        continuous.Chc(),
        works.ESHELMAN,
        "Real-coded CHC: no mutation, no mating of near relatives, and restarts",
    ),
    Entry(
        "chc-sw",
        "CHC-SW",
        continuous.Chc(iterations=100),
        works.LOZANO,
        "CHC with Solis and Wets’s random local search",
    ),
    Entry(
        "fc",
        "FC",
        continuous.FamilyCompetition(),
        works.YANG,
        "Family competition with Gaussian and Cauchy mutation; our reconstruction",
        alias="family-competition",
    ),
    Entry(
        "partial-lamarckian",
        "Partially Lamarckian GA",
        continuous.PartialLamarckian(),
        works.HOUCK,
        "Genetic algorithm that scores by local search, and writes a share of the results back",
    ),
    Entry(
        "l-shade",
        "L-SHADE",
        continuous.LShade(),
        works.TANABE,
        "Adaptive differential evolution with a shrinking population, "
        "as in the program that won CEC 2014, which archives the winning trial",
        outside=_HALFWAY,
    ),
    Entry(
        "l-shade-paper",
        "L-SHADE as published",
        continuous.LShade(archives="parent"),
        works.TANABE,
        "L-SHADE as its paper describes it, with beaten parents in the archive",
        outside=_HALFWAY,
    ),
    Entry(
        "l-shade-1.0.1",
        "L-SHADE 1.0.1",
        continuous.LShade(archives="parent", memory=5, archive_rate=1.4),
        works.TANABE,
        "L-SHADE as its authors corrected it after the competition",
        outside=_HALFWAY,
    ),
    Entry(
        "jso",
        "jSO",
        continuous.Jso(),
        works.BREST,
        "L-SHADE with rates that are scheduled over the run; second in CEC 2017",
        outside=_HALFWAY,
    ),
    Entry(
        "nl-shade-lbc",
        "NL-SHADE-LBC",
        continuous.NlShadeLbc(),
        works.STANOVOV_2022,
        "L-SHADE with selection by rank and a changing bias in its means; second in CEC 2022",
        outside=f"has its trial made again, and as a last resort {_HALFWAY}",
    ),
    Entry(
        "l-srtde",
        "L-SRTDE",
        continuous.LSrtde(),
        works.STANOVOV_2024,
        "Differential evolution that sets its steps by its success rate; won CEC 2024",
        outside="is drawn anew",
    ),
    Entry(
        "de",
        "DE",
        continuous.DifferentialEvolution(),
        works.STORN,
        "Textbook differential evolution, DE/rand/1/bin",
        outside=_HALFWAY,
    ),
    Entry(
        "pso",
        "PSO",
        continuous.Pso(),
        works.BRATTON,
        "Particle swarm optimisation with constriction, in a ring",
        outside="stops at the bound",
    ),
    Entry(
        "cma-es",
        "Active BIPOP-CMA-ES",
        continuous.ACTIVE_BIPOP,
        works.HANSEN,
        "CMA-ES with the active update, BIPOP restarts with large and small populations, and mirroring at the bounds",
        heading="CMA-ES",
        further_works=(works.HANSEN_2009,),
    ),
    Entry(
        "steady-state-ga",
        "Steady-state GA",
        continuous.SteadyStateGa(),
        works.LOZANO,
        "Genetic algorithm in which each child replaces the worst member; SW without its local search",
    ),
    Entry(
        "ranking-ga",
        "Ranking GA",
        continuous.RankingGa(),
        works.HOUCK,
        "Generational genetic algorithm with selection by rank, and seven operators",
    ),
    Entry(
        "epsilon-de",
        "εDE",
        continuous.EpsilonDe(),
        works.TAKAHAMA,
        "Differential evolution for constraints, which it relaxes at first and repairs by Newton steps; won CEC 2006",
    ),
    Entry(
        "random-search",
        "Random search",
        continuous.RandomSearch(),
        works.MEMETICA,
        "Uniform points in the box: the baseline that any optimiser must beat",
    ),
]
_SOLVER = Entry(
    "ruin-recreate",
    "Ruin and recreate",
    steiner.RuinAndRecreate(),
    works.MEMETICA,
    "Our Steiner solver, which anneals small windows of the tree",
)


def _beretas() -> Iterator[Entry]:
    genetic, greedy = (
        "Genetic algorithm for Steiner trees",
        "Greedy heuristic for Steiner trees that adds junctions between three",
    )
    searches = {"cp": "corrects each tree’s junctions", "ip": "adds a junction that shortens each tree"}
    descriptions = {
        **{
            f"{family}{share}": f"{genetic} that {search}, and writes {share:.0%} back"
            for family, search in searches.items()
            for share in steiner.SHARES
        },
        "enorm": f"{genetic}, with no local search",
        "nn3": f"{greedy} nearest points",
        "nn5": f"{greedy} of five nearest points",
        "nn1": f"{greedy} random points",
    }
    for name, algorithm in steiner.VARIANTS.items():
        yield Entry(name, name, algorithm, works.BERETA, descriptions[name])


CATALOGUE = {entry.name: entry for entry in [*_CONTINUOUS, _SOLVER, *_beretas()]}
BERETAS_CODES = (
    "Bereta’s codes: cp is the genetic algorithm whose local search corrects junctions, and ip the one whose local "
    "search adds them. The number after either is the share of results that is written back into the genes. enorm has "
    "no local search, and nn3, nn5 and nn1 are the local search alone."
)
