"""How it is optimised: operators, local searches and whole algorithms."""

from ..common import old_names
from . import continuous, steiner
from .algorithm import Algorithm, Outcome
from .catalogue import ABOUT, ALGORITHMS, METHODS, get, minimize, name_of
from .composition import GLOBAL_SEARCHES, Composition, memetic
from .continuous.run import clip, is_over
from .entries import CATALOGUE, LOCAL_SEARCHES
from .local_searches import local_search
from .own import CountedProblem, OwnAlgorithm, RunOverError
from .own_search import evaluate
from .steiner import steiner_tree

__all__ = [
    "ABOUT",
    "ALGORITHMS",
    "CATALOGUE",
    "GLOBAL_SEARCHES",
    "LOCAL_SEARCHES",
    "METHODS",
    "Algorithm",
    "Composition",
    "CountedProblem",
    "Outcome",
    "OwnAlgorithm",
    "RunOverError",
    "clip",
    "continuous",
    "evaluate",
    "get",
    "is_over",
    "local_search",
    "memetic",
    "minimize",
    "name_of",
    "steiner",
    "steiner_tree",
]

old_names.keep_in(__name__)
