"""How it is optimised: operators, local searches and whole algorithms."""

from . import continuous, steiner
from .algorithm import Algorithm, Outcome
from .catalogue import ALGORITHMS, METHODS, get, minimize

__all__ = ["ALGORITHMS", "METHODS", "Algorithm", "Outcome", "continuous", "get", "minimize", "steiner"]
