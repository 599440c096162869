"""How it is optimised: operators, local searches and whole algorithms."""

from ..common import old_names
from . import continuous, steiner
from .algorithm import Algorithm, Outcome
from .catalogue import ABOUT, ALGORITHMS, METHODS, get, minimize, name_of
from .entries import CATALOGUE
from .own import CountedProblem, OwnAlgorithm, RunOverError
from .steiner import steiner_tree

__all__ = [
    "ABOUT",
    "ALGORITHMS",
    "CATALOGUE",
    "METHODS",
    "Algorithm",
    "CountedProblem",
    "Outcome",
    "OwnAlgorithm",
    "RunOverError",
    "continuous",
    "get",
    "minimize",
    "name_of",
    "steiner",
    "steiner_tree",
]

old_names.keep_in(__name__)
