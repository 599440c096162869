"""How it is optimised: operators, local searches and whole algorithms."""

from . import continuous, steiner
from .algorithm import Algorithm, Outcome
from .catalogue import ALGORITHMS, METHODS, get, minimize
from .own import CountedProblem, OwnAlgorithm, RunOverError
from .steiner import steiner_tree

__all__ = [
    "ALGORITHMS",
    "METHODS",
    "Algorithm",
    "CountedProblem",
    "Outcome",
    "OwnAlgorithm",
    "RunOverError",
    "continuous",
    "get",
    "minimize",
    "steiner",
    "steiner_tree",
]
