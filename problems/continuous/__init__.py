"""Functions of a vector in a box."""

from .cec2005 import Cec2005
from .cell_formation import CellFormation
from .classic import Classic
from .location import LocationAllocation
from .problem import ContinuousProblem, FunctionProblem, from_function
from .soco2011 import Soco2011

__all__ = [
    "Cec2005",
    "CellFormation",
    "Classic",
    "ContinuousProblem",
    "FunctionProblem",
    "LocationAllocation",
    "Soco2011",
    "from_function",
]
