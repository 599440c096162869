"""The questions that Lacroix et al.'s paper leaves open, and their answers."""

from ...replication.readings import Question, Reading
from .experiments import DIMENSIONS, IPOP, MA, MDE, RMA, SOME

MIRRORING, SINGLE_RUN, HALF_MU, PAPER_STEP = "mirror", "single-run", "half-mu", "sr2"
DEFAULT_LAMBDA, WIDE_F12, GA_SHARE, MA_60 = "default-lambda", "wide-f12", "ga-share", "ma-60"
UNBOUNDED_IPOP, NARROW_F9 = "unbounded", "narrow-f9"

QUESTIONS = [
    Question(
        "What does the rival IPOP-CMA-ES do at the bounds?",
        ["tuned-*", "soco"],
        Reading(
            "penalty",
            "Hansen’s penalty",
            "It evaluates the nearest point in the box, and adds an adaptive penalty for the distance.",
            "source",
            "Hansen’s program cmaes.m of 2005 does so. The paper does not say.",
            {IPOP: {"boundary": "penalty"}},
        ),
        [
            Reading(
                MIRRORING,
                "IPOP mirrors",
                "It mirrors each point into the box.",
                "ours",
                "This makes it stronger on CEC’2005, and is Memetica’s default.",
                {IPOP: {"boundary": "mirror"}},
            ),
            Reading(
                SINGLE_RUN,
                "IPOP runs once",
                "On SOCO’2011 it ignores the bounds and never restarts.",
                "fit",
                "That gives errors of the printed size, which are far larger than those of a CMA-ES that restarts.",
                {IPOP: {"boundary": "none", "restarts": False}},
                only_in=["soco"],
            ),
            Reading(
                UNBOUNDED_IPOP,
                "no bounds on F9, F10",
                "On CEC’2005’s two Rastrigin functions, F9 and F10, the bounds do not act.",
                "fit",
                "The two differ only by a rotation, and their printed errors are nearly equal, as they would be "
                "with no box. It was fitted to F9 at D = 30. A box twice as wide would fit too.",
                {IPOP: {"boundary": "none"}},
                only_in=["tuned-*"],
                only_on=["*/F9-*", "*/F10-*"],
            ),
        ],
    ),
    Question(
        "Which moves does the short sweep of the rival 3SOME keep?",
        ["tuned-*", "soco", "sr1-*"],
        Reading(
            "sos-sweep",
            "SOS’s sweep",
            "Those that beat the value at the start of the sweep.",
            "source",
            "SOS, the platform of 3SOME’s authors, does so.",
            {SOME: {"sweep": "sos"}},
        ),
        [
            Reading(
                "elite-sweep",
                "3SOME is greedy",
                "Those that beat the best point so far.",
                "ours",
                "It is the simpler rule, and Memetica’s default.",
                {SOME: {"sweep": "elite"}},
            )
        ],
    ),
    Question(
        "Did the tuned numbers of points (λ) and of parents (μ) take effect in the local search, CMA-ES?",
        ["tuned-*", "soco"],
        Reading(
            "printed-mu",
            "μ as printed",
            "Both did: μ is a quarter of λ.",
            "text",
            "Table 7 gives those values.",
            {RMA: {"k_mu": 4}},
        ),
        [
            Reading(
                HALF_MU,
                "μ = λ/2",
                "Only λ did: μ is half of it.",
                "source",
                "The authors’ library Rmalschains ignored the μ that it was given until 2014. We have not seen "
                "their program for this paper.",
                {RMA: {"k_mu": 2}},
            ),
            Reading(
                DEFAULT_LAMBDA,
                "default λ and μ",
                "Neither did.",
                "fit",
                "It was fitted to CEC’2005’s F4, which we solve with the tuned λ at D = 30 and 50, and the paper "
                "does not. The other functions are its predictions.",
                {RMA: {"k_lambda": 3, "k_mu": 2}},
            ),
        ],
    ),
    Question(
        "Is the tuned ratio r = 0.6 the local search’s share of the evaluations, or the genetic algorithm’s?",
        ["soco"],
        Reading(
            "ls-share",
            "r is the local search’s",
            "The local search’s.",
            "text",
            "The paper defines it so.",
            {RMA: {"r": 0.6}},
        ),
        [
            Reading(
                GA_SHARE,
                "r is the GA’s",
                "The genetic algorithm’s, which leaves the local search 40%. This is run on SOCO’2011 alone.",
                "source",
                "The matching parameter of the authors’ library Rmalschains, effort, is the genetic algorithm’s "
                "share. We have not seen their program for this paper.",
                {RMA: {"r": 0.4}},
            )
        ],
    ),
    Question(
        "How many individuals does the rival MA-LSCh-CMA have?",
        ["default-*", "soco"],
        Reading(
            "ma-80",
            "80 individuals",
            "80, as many as RMA-LSCh-CMA has by default.",
            "text",
            "The paper says so.",
            {MA: {"population": 80}},
        ),
        [
            Reading(
                MA_60,
                "MA has 60",
                "60, which the paper gives as that algorithm’s original value.",
                "fit",
                "It was fitted to SOCO’2011’s F4, F11, F12 and F16. If it is right, the paper’s test of the regions "
                "mixes their effect with that of a larger population.",
                {MA: {"population": 60}},
            )
        ],
    ),
    Question(
        "How long is the first step of a local search in the rival MA-LSCh-CMA?",
        ["default-*", "soco"],
        Reading(
            "library-step",
            "the library’s step",
            "For each coordinate, half the gap to the nearest other individual in that coordinate.",
            "source",
            "The authors’ library Rmalschains does so, against their text, and only that gives the printed column.",
            {MA: {"step_rule": "library"}},
        ),
        [
            Reading(
                PAPER_STEP,
                "MA’s step as printed",
                "Half the Euclidean distance to the nearest other individual, which is far longer.",
                "text",
                "The paper describes it so. Stress check SR2 shows its table.",
                {MA: {"step_rule": "paper"}},
                names={f"default-d{d}": f"sr2-d{d}" for d in DIMENSIONS},
            )
        ],
    ),
    Question(
        "What range does the rival MDE_pBX search on CEC’2005’s F12?",
        ["tuned-*"],
        Reading(
            "official-f12",
            "the official range",
            "From −π to π.",
            "text",
            "The paper uses the suite as its report defines it.",
            {MDE: {"reach": None}},
        ),
        [
            Reading(
                WIDE_F12,
                "F12’s range is ±100",
                "From −100 to 100, where the periodic function has countless optima and the population never gathers.",
                "fit",
                "A comment in the organisers’ MATLAB code gives that range, and the printed errors are a hundred "
                "times ours.",
                {MDE: {"reach": 100}},
                only_on=["*/F12-*"],
            )
        ],
    ),
    Question(
        "What range does SOCO’2011’s F9 have?",
        ["soco"],
        Reading(
            "official-f9",
            "the official range",
            "From −100 to 100.",
            "text",
            "The paper uses the suite as its report defines it.",
            {"*": {}},
        ),
        [
            Reading(
                NARROW_F9,
                "F9’s range is ±10",
                "From −10 to 10, which leaves the optimum outside. IPOP-CMA-ES is not run so, since its printed "
                "error is lower than that box allows.",
                "fit",
                "It was fitted to the printed error of 3SOME. It is the range of F7, F15 and F19.",
                {name: {} for name in (RMA, MA, MDE, SOME)},
                only_on=["*/F9-*"],
                problem={"limit": 10},
            )
        ],
    ),
]
