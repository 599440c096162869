"""Functions of a vector in a box."""

from .bbob import Bbob
from .cec import Cec
from .cec2005 import Cec2005
from .cell_formation import CellFormation
from .classic import Classic
from .functions import FunctionProblem, PythonProblem, from_function
from .location import LocationAllocation
from .problem import ContinuousProblem
from .soco2011 import Soco2011

__all__ = [
    "Bbob",
    "Cec",
    "Cec2005",
    "CellFormation",
    "Classic",
    "ContinuousProblem",
    "FunctionProblem",
    "LocationAllocation",
    "PythonProblem",
    "Soco2011",
    "from_function",
]
