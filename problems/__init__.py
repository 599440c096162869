"""What is optimised: instances, objectives and their data."""

from . import steiner
from .catalogue import get, names
from .continuous import ContinuousProblem, from_function
from .data import DataUnavailableError
from .problem import Problem

__all__ = ["ContinuousProblem", "DataUnavailableError", "Problem", "from_function", "get", "names", "steiner"]
