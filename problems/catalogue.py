"""The built-in functions, by name."""

import re

from .continuous import (
    Cec2005,
    CellFormation,
    Classic,
    ContinuousProblem,
    LocationAllocation,
    Soco2011,
    cec2005,
    classic,
    soco2011,
)
from .suggestions import unknown

_AS_IN_RESULTS = re.compile(r"(?P<name>.+)-D(?P<dimension>\d+)(?P<noiseless>-noiseless)?", re.IGNORECASE)
_FIXED: dict[str, ContinuousProblem] = {
    "location/LA-200": LocationAllocation(40),
    "location/LA-250": LocationAllocation(50),
    "cell/Cell-1": CellFormation(170),
    "cell/Cell-2": CellFormation(140),
}


def descriptions() -> dict[str, dict[str, str]]:
    """The title and the dimensions of each problem."""
    rows = [
        *((f"cec2005/F{number}", entry.title, "10, 30 or 50") for number, entry in cec2005.FUNCTIONS.items()),
        *((f"soco2011/F{number}", entry.title, "8 to 1000") for number, entry in soco2011.FUNCTIONS.items()),
        *(
            (f"classic/{name}", f"In [{e.box[0]}, {e.box[1]}]", e.span)
            for name, e in classic.FUNCTIONS.items()
        ),
        *((name, problem.name, str(problem.dimension)) for name, problem in _FIXED.items()),
    ]
    return {name: {"title": title, "dimension": dimensions} for name, title, dimensions in rows}


def names() -> list[str]:
    return list(descriptions())


def get(
    name: str, dimension: int | None = None, *, noise: bool = True, seed: int | None = None
) -> ContinuousProblem:
    """A problem such as "cec2005/F15", "soco2011/F12" or "classic/rastrigin".

    Without a `dimension` it has that of its study: 10, 100 and 25 (Corana's, 20), or its only one. `noise=False`
    silences CEC'2005's F4, F17, F24 and F25, and `seed` makes their noise repeatable. The name may state the
    dimension, as results do: "cec2005/F15-D30".

    >>> f = get("cec2005/F1", dimension=30)
    >>> print(f(f.optimum), f.error(f.optimum))
    -450.0 0.0
    """
    if full := _AS_IN_RESULTS.fullmatch(str(name)):
        if dimension not in (None, stated := int(full["dimension"])):
            raise ValueError(f"{name} has dimension {stated}, not {dimension}.")
        return get(full["name"], stated, noise=noise and not full["noiseless"], seed=seed)
    if (spelt := {known.casefold(): known for known in names()}.get(str(name).casefold())) is None:
        raise ValueError(unknown("problem", name, names()))
    suite, _, member = spelt.partition("/")
    if suite == "cec2005":
        return Cec2005(10 if dimension is None else dimension, int(member[1:]), noise, seed)
    if suite == "soco2011":
        return Soco2011(100 if dimension is None else dimension, int(member[1:]))
    if suite == "classic":
        return Classic(
            min(25, classic.FUNCTIONS[member].dimensions[-1]) if dimension is None else dimension, member
        )
    if dimension not in (None, _FIXED[spelt].dimension):
        raise ValueError(f"{spelt} has dimension {_FIXED[spelt].dimension}, not {dimension}.")
    return _FIXED[spelt]
