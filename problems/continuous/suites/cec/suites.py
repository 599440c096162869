"""What each function is made of. Where a suite's report differs from its program, this is the program."""

from typing import NamedTuple


class Part(NamedTuple):
    """Basic functions on consecutive blocks of z, each with its share of the coordinates in tenths.

    One alone is a simple function, and several are a hybrid. In a composition, a part also has λ, σ and a bias.
    """

    blocks: tuple[tuple[str, int], ...]
    rotated: bool = True
    scale: float = 1.0
    sigma: float = 0.0
    bias: float = 0.0


class Function(NamedTuple):
    parts: tuple[Part, ...]
    minimum: float

    @property
    def title(self) -> str:
        names = ["+".join(name for name, _ in part.blocks) for part in self.parts]
        if len(names) > 1:
            return f"Composition of {', '.join(names)}"
        if len(self.parts[0].blocks) > 1:
            return f"Hybrid of {names[0].replace('+', ', ')}"
        return f"Shifted{' and rotated' * self.parts[0].rotated} {names[0]}"


class Suite(NamedTuple):
    functions: dict[int, Function]
    budgets: dict[int, int]  # by dimension
    runs: int
    withdrawn: tuple[int, ...] = ()

    @property
    def numbers(self) -> list[int]:
        return [number for number in self.functions if number not in self.withdrawn]


def _simple(name: str, rotated: bool = True) -> Part:
    return Part(((name, 10),), rotated)


def _hybrid(**tenths: int) -> Part:
    return Part(tuple(tenths.items()))


def _composition(
    *components: tuple[str | Part, float, float], biases: tuple[int, ...] = ()
) -> tuple[Part, ...]:
    """Each component has its λ and σ. The biases are 0, 100, 200 and so on, unless they are given."""
    return tuple(
        _as_part(part)._replace(scale=scale, sigma=sigma, bias=biases[k] if biases else 100 * k)
        for k, (part, scale, sigma) in enumerate(components)
    )


def _as_part(given: str | Part) -> Part:
    return _simple(given) if isinstance(given, str) else given


def _numbered(*forms: str | Part | tuple[Part, ...], minima: tuple[int, ...] = ()) -> dict[int, Function]:
    return {
        n: Function(
            (_as_part(form),) if isinstance(form, str | Part) else form, minima[n - 1] if minima else 100 * n
        )
        for n, form in enumerate(forms, start=1)
    }


_UNROTATED_SCHWEFEL, _UNROTATED_ELLIPTIC = _simple("schwefel", False), _simple("elliptic", False)

_HYBRIDS_2014 = {
    17: _hybrid(schwefel=3, rastrigin=3, elliptic=4),
    18: _hybrid(cigar=3, hgbat=3, rastrigin=4),
    19: _hybrid(griewank=2, weierstrass=2, rosenbrock=3, scaffer6=3),
    20: _hybrid(hgbat=2, discus=2, grierosen=3, rastrigin=3),
    21: _hybrid(scaffer6=1, hgbat=2, rosenbrock=2, schwefel=2, elliptic=3),
    22: _hybrid(katsuura=1, happycat=2, grierosen=2, schwefel=2, ackley=3),
}
_HYBRIDS_2017 = {
    11: _hybrid(zakharov=2, rosenbrock=4, rastrigin=4),
    12: _hybrid(elliptic=3, schwefel=3, cigar=4),
    13: _hybrid(cigar=3, rosenbrock=3, lunacek=4),
    14: _hybrid(elliptic=2, ackley=2, schaffer7=2, rastrigin=4),
    15: _hybrid(cigar=2, hgbat=2, rastrigin=3, rosenbrock=3),
    16: _hybrid(scaffer6=2, hgbat=2, rosenbrock=3, schwefel=3),
    17: _hybrid(katsuura=1, ackley=2, grierosen=2, schwefel=2, rastrigin=3),
    18: _hybrid(elliptic=2, ackley=2, rastrigin=2, hgbat=2, discus=2),
    19: _hybrid(cigar=2, rastrigin=2, grierosen=2, weierstrass=2, scaffer6=2),
    20: _hybrid(hgbat=1, katsuura=1, ackley=2, rastrigin=2, schwefel=2, schaffer7=2),
}

# Components that more than one suite has.
_FIVE_QUADRICS = (
    ("rosenbrock", 1, 10), ("elliptic", 1e-6, 20), ("cigar", 1e-26, 30), ("discus", 1e-6, 40),
    (_UNROTATED_ELLIPTIC, 1e-6, 50),
)  # fmt: skip
_SIX_FROM_HGBAT = (
    ("hgbat", 10, 10), ("rastrigin", 10, 20), ("schwefel", 2.5, 30), ("cigar", 1e-26, 40), ("elliptic", 1e-6, 50),
    ("scaffer6", 5e-4, 60),
)  # fmt: skip


def _of_hybrids(hybrids: dict[int, Part], *numbers: int) -> tuple[Part, ...]:
    return _composition(*((hybrids[n], 1, sigma) for n, sigma in zip(numbers, (10, 30, 50), strict=True)))


_CEC2014 = _numbered(
    "elliptic", "cigar", "discus", "rosenbrock", "ackley", "weierstrass", "griewank", _simple("rastrigin", False),
    "rastrigin", _UNROTATED_SCHWEFEL, "schwefel", "katsuura", "happycat", "hgbat", "grierosen", "scaffer6",
    *_HYBRIDS_2014.values(),
    _composition(*_FIVE_QUADRICS),  # F23
    _composition((_UNROTATED_SCHWEFEL, 1, 20), ("rastrigin", 1, 20), ("hgbat", 1, 20)),
    _composition(("schwefel", 0.25, 10), ("rastrigin", 1, 30), ("elliptic", 1e-7, 50)),
    _composition(
        ("schwefel", 0.25, 10), ("happycat", 1, 10), ("elliptic", 1e-7, 10), ("weierstrass", 2.5, 10),
        ("griewank", 10, 10),
    ),
    _composition(
        ("hgbat", 10, 10), ("rastrigin", 10, 10), ("schwefel", 2.5, 10), ("weierstrass", 25, 20), ("elliptic", 1e-6, 20)
    ),
    _composition(
        ("grierosen", 2.5, 10), ("happycat", 10, 20), ("schwefel", 2.5, 30), ("scaffer6", 5e-4, 40),
        ("elliptic", 1e-6, 50),
    ),
    _of_hybrids(_HYBRIDS_2014, 17, 18, 19),
    _of_hybrids(_HYBRIDS_2014, 20, 21, 22),
)  # fmt: skip

_CEC2017 = _numbered(
    "cigar", "powers", "zakharov", "rosenbrock", "rastrigin", _simple("schaffer7", False), "lunacek", "rastrigin",
    "levy", "schwefel",
    *_HYBRIDS_2017.values(),
    _composition(("rosenbrock", 1, 10), ("elliptic", 1e-6, 20), ("rastrigin", 1, 30)),  # F21
    _composition(("rastrigin", 1, 10), ("griewank", 10, 20), ("schwefel", 1, 30)),
    _composition(("rosenbrock", 1, 10), ("ackley", 10, 20), ("schwefel", 1, 30), ("rastrigin", 1, 40)),
    _composition(("ackley", 10, 10), ("elliptic", 1e-6, 20), ("griewank", 10, 30), ("rastrigin", 1, 40)),
    _composition(
        ("rastrigin", 10, 10), ("happycat", 1, 20), ("ackley", 10, 30), ("discus", 1e-6, 40), ("rosenbrock", 1, 50)
    ),
    _composition(
        ("scaffer6", 5e-4, 10), ("schwefel", 1, 20), ("griewank", 10, 20), ("rosenbrock", 1, 30), ("rastrigin", 10, 40)
    ),
    _composition(*_SIX_FROM_HGBAT),
    _composition(
        ("ackley", 10, 10), ("griewank", 10, 20), ("discus", 1e-6, 30), ("rosenbrock", 1, 40), ("happycat", 1, 50),
        ("scaffer6", 5e-4, 60),
    ),
    _of_hybrids(_HYBRIDS_2017, 15, 16, 17),
    _of_hybrids(_HYBRIDS_2017, 15, 18, 19),
)  # fmt: skip

_CEC2022 = _numbered(
    "zakharov", "rosenbrock", _simple("schaffer7", False), "rastrigin", "levy22",
    _hybrid(cigar=4, hgbat=4, rastrigin=2),
    _hybrid(hgbat=1, katsuura=2, ackley=2, rastrigin=2, schwefel=1, schaffer7=2),
    _hybrid(katsuura=3, happycat=2, grierosen=2, schwefel=1, ackley=2),
    _composition(*_FIVE_QUADRICS, biases=(0, 200, 300, 100, 400)),  # F9
    _composition((_UNROTATED_SCHWEFEL, 1, 20), ("rastrigin", 1, 10), ("hgbat", 1, 10), biases=(0, 200, 100)),
    _composition(
        ("scaffer6", 5e-4, 20), ("schwefel", 1, 20), ("griewank", 10, 30), ("rosenbrock", 1, 30), ("rastrigin", 10, 20),
        biases=(0, 200, 300, 400, 200),
    ),
    _composition(*_SIX_FROM_HGBAT, biases=(0, 300, 500, 100, 400, 200)),
    minima=(300, 400, 600, 800, 900, 1800, 2000, 2200, 2300, 2400, 2600, 2700),
)  # fmt: skip

_TEN_THOUSAND_D = {d: 10_000 * d for d in (10, 30, 50, 100)}

SUITES = {
    2014: Suite(_CEC2014, _TEN_THOUSAND_D, runs=51),
    2017: Suite(_CEC2017, _TEN_THOUSAND_D, runs=51, withdrawn=(2,)),
    2022: Suite(_CEC2022, {10: 200_000, 20: 1_000_000}, runs=30),
}
