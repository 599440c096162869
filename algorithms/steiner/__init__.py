"""Algorithms for Euclidean Steiner trees."""

from .restarts import Restarted
from .shortest import steiner_tree
from .tree import SteinerAlgorithm, SteinerTree
from .variants import SHARES, VARIANTS, Greedy, Memetic
from .windows import RuinAndRecreate

__all__ = [
    "SHARES",
    "VARIANTS",
    "Greedy",
    "Memetic",
    "Restarted",
    "RuinAndRecreate",
    "SteinerAlgorithm",
    "SteinerTree",
    "steiner_tree",
]
