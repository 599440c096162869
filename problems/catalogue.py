"""The built-in functions, by name."""

import re
from collections.abc import Iterable

from ..common import literature as works
from ..common.literature import About
from ..common.suggestions import unknown
from .continuous import (
    Bbob,
    Cec,
    Cec2005,
    Cec2006,
    CellFormation,
    Classic,
    ContinuousProblem,
    Engineering,
    LocationAllocation,
    Soco2011,
)
from .continuous.suites import bbob, cec, cec2005, classic, soco2011
from .problem import Problem
from .steiner import OrLibraryProblem, RandomProblem
from .transforms import rotated, shifted

SUITES: dict[str, About] = {
    "cec2005": About(
        "The 25 shifted, rotated and composed functions of the CEC’2005 competition", works.SUGANTHAN
    ),
    "cec2006": About("The 24 constrained problems of the CEC 2006 competition", works.CEC2006),
    "cec2014": About("The 30 functions of the CEC 2014 competition", works.CEC2014),
    "cec2017": About(
        "The 29 functions of the CEC 2017 and 2024 competitions: F1, and F3 to F30", works.CEC2017
    ),
    "cec2022": About("The 12 functions of the CEC 2022 competition", works.CEC2022),
    "soco2011": About("The 19 scalable functions of Soft Computing’s special issue of 2011", works.SOCO),
    "bbob": About(
        "The 24 noiseless functions of COCO, with their instances; needs the extra bbob", works.COCO
    ),
    "classic": About(
        "Unshifted textbook functions and three small applications, as here and in Houck et al. (1997)",
        works.LOZANO,
    ),
    "engineering": About(
        "Eleven design problems with constraints or integers, in the 23 variants that papers use",
        works.KUMAR_2020,
    ),
    "location": About(
        "Placing facilities to serve weighted customers; stand-ins for the paper’s data", works.HOUCK
    ),
    "cell": About("Grouping machines and parts into manufacturing cells; Cell-1 is a stand-in", works.HOUCK),
    "orlib": About("OR-Library’s Euclidean Steiner problems, with proven optima", works.BEASLEY),
    "random": About("Euclidean Steiner problems on uniform points, drawn from the master seed", works.BERETA),
}
SUITE_TITLES = {  # for a sentence: "The problems are from ..."
    "cec2005": "the CEC’2005 suite",
    **{f"cec{year}": f"the CEC {year} suite" for year in cec.SUITES},
    "cec2006": "the CEC 2006 suite",
    "engineering": "a set of engineering design problems",
    "soco2011": "the SOCO’2011 suite",
    "bbob": "the BBOB suite",
    "classic": "a set of classic test functions",
    "location": "a set of location-allocation problems",
    "cell": "a set of cell formation problems",
    "orlib": "OR-Library",
    "random": "a set of random Steiner problems",
}
_SUITE_OF: dict[type, str] = {
    Cec2005: "cec2005",
    Cec2006: "cec2006",
    Engineering: "engineering",
    Soco2011: "soco2011",
    Bbob: "bbob",
    Classic: "classic",
    LocationAllocation: "location",
    CellFormation: "cell",
    OrLibraryProblem: "orlib",
    RandomProblem: "random",
}

_AS_IN_RESULTS = re.compile(
    r"(?P<name>.+?)(?:-I(?P<instance>\d+))?-D(?P<dimension>\d+)(?P<noiseless>-noiseless)?", re.IGNORECASE
)
_TRANSFORMED = re.compile(r"(?P<name>.+)-(?P<kind>shifted|rotated)(?P<seed>\d{0,18})", re.IGNORECASE)
_WITHDRAWN = "cec2017/F2"
_FIXED: dict[str, ContinuousProblem] = {
    "location/LA-200": LocationAllocation(40),
    "location/LA-250": LocationAllocation(50),
    "cell/Cell-1": CellFormation(170),
    "cell/Cell-2": CellFormation(140),
    **{f"{kind.suite}/{name}": kind.named(name) for kind in (Cec2006, Engineering) for name in kind.models},
}


def descriptions() -> dict[str, dict[str, str]]:
    """The title and the dimensions of each problem."""
    rows = [
        *((f"cec2005/F{number}", entry.title, "10, 30 or 50") for number, entry in cec2005.FUNCTIONS.items()),
        *(
            (
                f"cec{year}/F{number}",
                suite.functions[number].title,
                " or ".join(", ".join(map(str, suite.budgets)).rsplit(", ", 1)),
            )
            for year, suite in cec.SUITES.items()
            for number in suite.numbers
        ),
        *((f"soco2011/F{number}", entry.title, "8 to 1000") for number, entry in soco2011.FUNCTIONS.items()),
        *((f"bbob/F{number}", title, "2 or more") for number, title in enumerate(bbob.TITLES, start=1)),
        *(
            (f"classic/{name}", f"In [{e.box[0]}, {e.box[1]}]", e.span)
            for name, e in classic.FUNCTIONS.items()
        ),
        *(
            (name, getattr(problem, "title", problem.name), str(problem.dimension))
            for name, problem in _FIXED.items()
        ),
    ]
    return {name: {"title": title, "dimension": dimensions} for name, title, dimensions in rows}


def suites_of(problems: Iterable[Problem]) -> dict[str, About]:
    """The suites that these problems belong to. A user's own belongs to none."""
    names = (f"cec{p.year}" if isinstance(p, Cec) else _SUITE_OF.get(type(p)) for p in problems)
    return {name: SUITES[name] for name in names if name}


def names() -> list[str]:
    """The problems of every suite. `get` takes these, and also "cec2017/F2", which its organisers withdrew."""
    return list(descriptions())


def members(name: str) -> list[str]:
    """The problems of the suite of that name; or if there is none, the name itself."""
    return [known for known in names() if known.startswith(f"{name.casefold()}/")] or [name]


def get(
    name: str, dimension: int | None = None, instance: int = 1, *, noise: bool = True, seed: int | None = None
) -> ContinuousProblem:
    """A built-in problem. Call it on a point, or on a matrix with a point in each row.

    Args:
        name: Such as "cec2017/F5", "cec2006/g01" or "engineering/spring"; see `names`. It may state the
            dimension, as results do: "cec2005/F15-D30". With "-shifted" or "-rotated" after the function, and any
            seed, it is `shifted` or `rotated`.
        dimension: By default that of its study: 10 for the CEC suites, 100 for SOCO'2011 and 25 for the classic
            functions (20 for Corana's), or its only one. BBOB's is 10.
        instance: Of a BBOB function: which shift and rotation.
        noise: False silences CEC'2005's F4, F17, F24 and F25.
        seed: Makes their noise repeatable.

    Examples:
        >>> f = get("cec2005/F1", dimension=30)
        >>> print(f(f.optimum), f.error(f.optimum))
        -450.0 0.0
    """
    if full := _AS_IN_RESULTS.fullmatch(str(name)):
        if dimension not in (None, stated := int(full["dimension"])):
            raise ValueError(f"{name} has dimension {stated}, not {dimension}.")
        instance = int(full["instance"] or instance)
        return get(full["name"], stated, instance, noise=noise and not full["noiseless"], seed=seed)
    if moved := _TRANSFORMED.fullmatch(str(name)):
        transform = shifted if moved["kind"].lower() == "shifted" else rotated
        return transform(
            get(moved["name"], dimension, instance, noise=noise, seed=seed), int(moved["seed"] or 1)
        )
    if (
        spelt := {known.casefold(): known for known in [*names(), _WITHDRAWN]}.get(str(name).casefold())
    ) is None:
        raise ValueError(unknown("problem", name, names()))
    suite, _, member = spelt.partition("/")
    if suite == "bbob":
        return Bbob(10 if dimension is None else dimension, int(member[1:]), instance)
    if instance != 1:
        raise ValueError(f"{spelt} has only one instance; BBOB's functions have several.")
    if suite == "cec2005":
        return Cec2005(10 if dimension is None else dimension, int(member[1:]), noise, seed)
    if suite.startswith("cec") and spelt not in _FIXED:
        return Cec(10 if dimension is None else dimension, int(suite[3:]), int(member[1:]))
    if suite == "soco2011":
        return Soco2011(100 if dimension is None else dimension, int(member[1:]))
    if suite == "classic":
        return Classic(
            min(25, classic.FUNCTIONS[member].dimensions[-1]) if dimension is None else dimension, member
        )
    if dimension not in (None, _FIXED[spelt].dimension):
        raise ValueError(f"{spelt} has dimension {_FIXED[spelt].dimension}, not {dimension}.")
    return _FIXED[spelt]
