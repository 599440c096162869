"""Functions of a vector in a box."""

from ...common import old_names
from .applied.cell_formation import CellFormation
from .applied.location import LocationAllocation
from .constrained.problem import ConstrainedProblem
from .own.functions import FunctionProblem, PythonProblem, from_function
from .problem import ContinuousProblem
from .suites.bbob import Bbob
from .suites.cec import Cec
from .suites.cec2005 import Cec2005
from .suites.classic import Classic
from .suites.constrained import Cec2006, Engineering
from .suites.soco2011 import Soco2011

__all__ = [
    "Bbob",
    "Cec",
    "Cec2005",
    "Cec2006",
    "CellFormation",
    "Classic",
    "ConstrainedProblem",
    "ContinuousProblem",
    "Engineering",
    "FunctionProblem",
    "LocationAllocation",
    "PythonProblem",
    "Soco2011",
    "from_function",
]

old_names.keep_in(__name__)
