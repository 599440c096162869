"""The suites of the CEC 2014, 2017 and 2022 competitions, as their organisers' programs compute them."""

from .problem import Cec
from .suites import SUITES

__all__ = ["SUITES", "Cec"]
