"""The constrained suites: CEC 2006, and the engineering design problems."""

from .problem import Cec2006, Engineering, PublishedProblem

__all__ = ["Cec2006", "Engineering", "PublishedProblem"]
