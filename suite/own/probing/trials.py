"""The short runs of a probe. They are made in this process, and seeded as a benchmark's are."""

import math
from collections.abc import Callable

import numpy as np

from ....algorithms import Algorithm, Outcome
from ....common.kernels.compiled import Matrix, Vector
from ....problems import from_function
from ...engine.packing import pack, unpack
from ...engine.tasks import seed_global_generators
from ...engine.user_code import explain

FLOOR = 1e-8  # of an error

_RATIO_RUNS, _RATIO_BUDGET, _SHIFT = 5, 1000, 20.0  # fewer evaluations miss GWO
_TWINS, _TWIN_BUDGET, _MOVE = 3, 300, np.array([16.0, -32, 8, 24, -12])
_RANDOM_RUNS, _RANDOM_BUDGET = 30, 500


class Trials:
    def __init__(self, algorithm: Algorithm, label: str, seed: int) -> None:
        self.label, self._packed, self._master = label, pack(algorithm), seed

    def repeats(self) -> bool:
        """Whether two runs with one seed ask for the same points."""
        return not any(self._twins_part(number, np.zeros(len(_MOVE))) for number in range(_TWINS))

    def depends_on_origin(self) -> bool:
        """Rounding parts the twins of CMA-ES now and then, so it takes all three seeds."""
        return all(self._twins_part(number, _MOVE) for number in range(_TWINS))

    def ratios(self) -> tuple[float, float]:
        """The error on a sphere whose optimum is off the diagonal, over that at the centre, and over that on it."""
        rng = np.random.default_rng([self._master, 0])
        signs = [rng.permutation([-1.0, 1.0] * 5) for _ in range(_RATIO_RUNS)]
        off, centred, diagonal = (
            np.mean(
                [math.log(self._error_on_sphere(_SHIFT * at, number)) for number, at in enumerate(optima)]
            )
            for optima in (signs, np.zeros((_RATIO_RUNS, 10)), np.ones((_RATIO_RUNS, 10)))
        )
        return math.exp(off - centred), math.exp(off - diagonal)

    def ends(self) -> Matrix:
        """The best points of runs in [−1, 1] on a function whose every value is a new random number."""
        noise = np.random.default_rng([self._master, 1])
        runs = (
            self._run(lambda _: 1 + noise.random(), [(-1, 1)] * 10, _RANDOM_BUDGET, 100 + n)
            for n in range(_RANDOM_RUNS)
        )
        return np.array([outcome.best_x for outcome in runs])

    def _error_on_sphere(self, optimum: Vector, number: int) -> float:
        outcome = self._run(
            lambda x: float((x - optimum) @ (x - optimum)), [(-100, 100)] * 10, _RATIO_BUDGET, number
        )
        return max(outcome.value, FLOOR)

    def _twins_part(self, number: int, move: Vector) -> bool:
        """The second run, in a moved box, is handed the first one's values, so that rounding turns no comparison."""
        optimum = np.random.default_rng([self._master, 2, number]).uniform(-4, 4, len(move))
        first, values, second = list[Vector](), list[float](), list[Vector]()

        def recorded(x: Vector) -> float:
            first.append(x)
            values.append(float(np.arange(1, len(x) + 1) @ (x - optimum) ** 2))
            return values[-1]

        def replayed(x: Vector) -> float:
            second.append(x - move)
            return values[min(len(second), len(values)) - 1]

        self._run(recorded, [(-5, 5)] * len(move), _TWIN_BUDGET, number)
        self._run(
            replayed, [(centre - 5, centre + 5) for centre in move], _TWIN_BUDGET, number, may_fail=True
        )
        return len(first) != len(second) or not np.allclose(first, second, rtol=0, atol=1e-5, equal_nan=True)

    def _run(
        self,
        function: Callable[[Vector], float],
        box: list[tuple[float, float]],
        budget: int,
        number: int,
        may_fail: bool = False,
    ) -> Outcome:
        seed = int(np.random.default_rng([self._master, 3, number]).integers(2**62))
        algorithm, problem = unpack(self._packed, f"algorithm {seed}"), from_function(function, box, "probe")
        try:
            algorithm.check(problem, budget)
            seed_global_generators(seed)
            outcome: Outcome = algorithm.run(problem, budget, np.random.default_rng(seed))
        except (Exception, SystemExit) as error:
            if may_fail:  # one that keeps to the origin finds no point in the moved box
                return Outcome(math.nan, 0)
            raise ValueError(
                f"{self.label} could not be probed: a run of {budget:,} evaluations in {len(box)} "
                "variables failed with "
                f"{explain(error)}"
            ) from None
        return outcome
