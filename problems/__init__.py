"""What is optimised: instances, objectives and their data."""

from . import steiner
from .data import DataUnavailableError
from .problem import Problem

__all__ = ["DataUnavailableError", "Problem", "steiner"]
