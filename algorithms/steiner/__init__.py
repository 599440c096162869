"""Algorithms for Euclidean Steiner trees."""

from .tree import SteinerAlgorithm, SteinerTree
from .variants import SHARES, VARIANTS, Greedy, Memetic

__all__ = ["SHARES", "VARIANTS", "Greedy", "Memetic", "SteinerAlgorithm", "SteinerTree"]
