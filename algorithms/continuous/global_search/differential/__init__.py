"""Differential evolution, from the textbook form to the competitions' winners.

Each winner is as its authors' program has it, since that made the official results. docs/competitions.md lists where
a program departs from its paper.
"""

from .jso import Jso
from .lshade import LShade
from .nl_shade_lbc import NlShadeLbc
from .rand_1_bin import DifferentialEvolution
from .srtde import LSrtde

__all__ = ["DifferentialEvolution", "Jso", "LShade", "LSrtde", "NlShadeLbc"]
