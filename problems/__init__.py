"""What is optimised: instances, objectives and their data."""

from ..common import old_names
from . import catalogue, steiner
from .catalogue import SUITES, get, names
from .continuous import ConstrainedProblem, ContinuousProblem, FunctionProblem, from_function
from .data import DataUnavailableError
from .problem import Problem
from .transforms import rotated, shifted

__all__ = [
    "SUITES",
    "ConstrainedProblem",
    "ContinuousProblem",
    "DataUnavailableError",
    "FunctionProblem",
    "Problem",
    "catalogue",
    "from_function",
    "get",
    "names",
    "rotated",
    "shifted",
    "steiner",
]

old_names.keep_in(__name__)
