"""Reading tables as people save them. Errors name the place and the option that settles the matter."""

from ...common import old_names
from .options import LAYOUTS, ReadOptions
from .results import Results, read_results

__all__ = ["LAYOUTS", "ReadOptions", "Results", "read_results"]

old_names.keep_in(__name__)
