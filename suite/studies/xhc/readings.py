"""The questions that the results of Lozano et al.'s paper raise, and their answers."""

from ...replication.readings import Question, Reading
from .experiments import SETTINGS

FROZEN_GENE, SMALL_GRIEWANK, LARGER_G3 = "frozen-gene", "griewank-10", "g3-110"

_WITH_BGA = [
    label
    for settings in SETTINGS.values()
    for label, algorithm in settings.items()
    if hasattr(algorithm, "frozen_genes")
]

QUESTIONS = [
    Question(
        "Can the mutation operator, BGA, change every gene?",
        list(SETTINGS),
        Reading(
            "every-gene",
            "every gene",
            "It can.",
            "text",
            "The paper describes it so, and the authors’ later library does the same.",
            {label: {"frozen_genes": 0} for label in _WITH_BGA},
        ),
        [
            Reading(
                FROZEN_GENE,
                "one gene frozen",
                "The last gene never mutates, as a loop that ends one short would have it.",
                "fit",
                "It was fitted to the printed errors on Rastrigin’s function, and then also predicted those of "
                "Table 7’s skewed starts.",
                {label: {"frozen_genes": 1} for label in _WITH_BGA},
            )
        ],
    ),
    Question(
        "In how many variables did the rival CHC and its hybrids meet Griewank’s function?",
        ["rivals"],
        Reading(
            "griewank-25",
            "25 variables",
            "In 25, as every algorithm did.",
            "text",
            "The paper gives one dimension for the five functions.",
            {"CHC*": {}},
        ),
        [
            Reading(
                SMALL_GRIEWANK,
                "CHC on 10 variables",
                "In 10, where the function is harder.",
                "fit",
                "It was fitted to the row of CHC-SW-5000, and no other size was tried. If it is right, the paper "
                "set its algorithm against CHC on another problem.",
                {"CHC*": {}},
                only_on=["griewank"],
                problem={"dimension": 10},
            )
        ],
    ),
    Question(
        "How many individuals does the rival G3 have?",
        ["rivals"],
        Reading(
            "g3-100",
            "100 individuals",
            "100.",
            "fit",
            "The paper’s extracted text lacks the number, and nothing else was to be had.",
            {"G3-*": {"population": 100}},
        ),
        [
            Reading(
                LARGER_G3,
                "G3 has 110",
                "110. This is run on the sphere alone.",
                "fit",
                "It shows how far the unknown size moves the digits of an error near 1e-50.",
                {"G3-*": {"population": 110}},
                only_on=["sphere"],
            )
        ],
    ),
]
