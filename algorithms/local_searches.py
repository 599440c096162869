"""The local searches, by name or from a user's function."""

from collections.abc import Callable
from typing import Any

from ..common.suggestions import unknown
from .catalogue import known_name
from .continuous.local_search.base import LocalSearch
from .entries import LOCAL_SEARCHES
from .own_search import NumbaSearch, PythonSearch, is_for_numba


def local_search(search: str | LocalSearch | Callable[..., Any], /, **parameters: Any) -> LocalSearch:
    """A local search for `memetic`, with any of its parameters changed.

    Args:
        search: One of `LOCAL_SEARCHES`; a function `(problem, x, value, rng, **parameters)` that calls `problem`,
            and need neither stop nor return; or a numba function, as `NumbaSearch` explains.
        **parameters: New values for the search's parameters.

    Examples:
        >>> local_search("sqp", iterations=10)
        Sqp(iterations=10)
    """
    if isinstance(search, str):
        if (entry := LOCAL_SEARCHES.get(known_name(search))) is None:
            raise ValueError(unknown("local search", search, LOCAL_SEARCHES))
        search = entry.search
    if isinstance(search, LocalSearch):
        return search.with_parameters(**parameters)
    if is_for_numba(search):
        return NumbaSearch(search, tuple(parameters.items()))
    if callable(search):
        return PythonSearch(search, tuple(sorted(parameters.items())))
    raise ValueError(f"A local search is one of {', '.join(LOCAL_SEARCHES)}, or a function; not {search!r}.")
