"""The questions that Houck et al.'s paper leaves open, and their answers."""

from ...replication.readings import Question, Reading

COUNTING_ALL, DIFFERENCES, PLAIN_SQP, NARROW_MUTATION = "sl1", "free-gradients", "plain-sqp", "g-max"

QUESTIONS = [
    Question(
        "How does the local search, SQP, step and stop?",
        ["functions"],
        Reading(
            "cfsqp",
            "CFSQP’s rules",
            "As the library CFSQP does: it keeps trying at a minimum, for up to 53 calls.",
            "source",
            "The paper uses CFSQP. Its rules were read in a later release than the one that the paper cites; the "
            "tolerance is that of a sample program, since the authors’ is not given.",
            {"*": {"sqp_rules": "cfsqp"}},
        ),
        [
            Reading(
                PLAIN_SQP,
                "plain SQP",
                "It leaves a minimum at once, when its step falls under 1e-6.",
                "ours",
                "A textbook method, and Memetica’s default.",
                {"*": {"sqp_rules": "plain"}},
            )
        ],
    ),
    Question(
        "Where does the local search, SQP, get its gradients?",
        ["functions"],
        Reading(
            "exact-gradients",
            "exact gradients",
            "From exact formulas, so no call of the function goes uncounted.",
            "source",
            "CFSQP takes exact gradients or estimates them, and the paper does not say which it used. We chose "
            "exact ones because they give the printed counts on Rastrigin’s function, and follow those on "
            "Brown’s, about a sixth too low throughout. On Griewank’s and Schwefel’s they agree worse with the print "
            "than finite differences do.",
            {"*": {"gradients": "exact"}},
        ),
        [
            Reading(
                DIFFERENCES,
                "finite differences",
                "From finite differences, whose calls are not counted as evaluations.",
                "source",
                "This is CFSQP’s other way, and its own counter leaves those calls out.",
                {"*": {"gradients": "differences", "counting": "no_gradient"}},
            ),
            Reading(
                COUNTING_ALL,
                "counted differences",
                "From finite differences, whose calls are counted.",
                "ours",
                "It is the fair cost of a black box, and Memetica’s default. Stress check SL1 shows its tables.",
                {"*": {"gradients": "differences", "counting": "all"}},
            ),
        ],
    ),
    Question(
        "Over how long does non-uniform mutation narrow (the paper’s G_max)?",
        ["*"],
        Reading(
            "whole-budget",
            "whole budget",
            "Over the budget of a million evaluations.",
            "ours",
            "The paper gives no value, and its runs end on evaluations, not generations.",
            {"*": {"g_max": None}},
        ),
        [
            Reading(
                NARROW_MUTATION,
                "narrow mutation",
                "It is very narrow from the start: G / G_max is 0.98 throughout. This is run on the strategy with "
                "no local search alone.",
                "fit",
                "No source gives 0.98, though the authors’ toolbox holds the ratio at 0.99 once G passes G_max. "
                "It was fitted to Brown-2 and -20, Corana-2 and -10, and Rastrigin-2 and -10.",
                {"-1": {"progress": 0.98}},
            )
        ],
    ),
]
