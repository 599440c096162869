"""How it is optimised: operators, local searches and whole algorithms."""

from . import steiner
from .algorithm import Algorithm, Outcome

__all__ = ["Algorithm", "Outcome", "steiner"]
