"""What `minimize` may ask of a run besides its budget: a start, a target, a time limit and a callback."""

import math
import threading
from collections.abc import Callable
from contextlib import ExitStack
from dataclasses import dataclass, field

import numpy as np

from ...common.kernels.compiled import Vector
from ...problems.continuous.constrained.ledger import Best, Ledger
from ...problems.continuous.own.cube import Cube
from ...problems.continuous.own.python_objective import PythonObjective
from .run import IMPROVEMENTS, LIMIT, SPENT, Run

Watcher = Callable[[Best, int, int], bool]
"""From a new best point, and the evaluations and improvements so far, whether to stop."""


@dataclass
class Steering:
    """For one run. Afterwards it tells what happened."""

    start: Vector | None = None
    target: float | None = None  # an error
    seconds: float | None = None
    watcher: Watcher | None = None

    is_late: bool = field(default=False, init=False)
    is_stopped: bool = field(default=False, init=False)
    improvements: int = field(default=0, init=False)
    ledger: Ledger | None = field(default=None, init=False)

    def applied(self, run: Run, cube: Cube, until: ExitStack) -> Run:
        self.ledger = cube.ledger
        if self.start is not None:
            run.best[:-1] = np.clip(cube.in_cube(self.start), *_limits(cube))
        if self.target is not None:
            run = run._replace(target=self.target)
        if self.watcher:
            address, data = until.enter_context(PythonObjective(lambda u: self._tell(run, cube, u), spare=1))
            data[-1:].view(np.int64)[0] = address
            run = run._replace(watcher=data)
        if self.seconds is not None:
            done = threading.Event()
            (clock := threading.Thread(target=self._end_in_time, args=(run, done), daemon=True)).start()
            until.callback(clock.join)
            until.callback(done.set)
        until.callback(lambda: setattr(self, "improvements", int(run.counts[IMPROVEMENTS])))
        return run

    def _tell(self, run: Run, cube: Cube, u: Vector) -> float:
        assert self.watcher is not None
        best = cube.ledger.best if cube.ledger else Best(cube.in_box(u), float(run.best[-1]), 0.0, 0.0)
        if self.watcher(best, int(run.counts[SPENT]), int(run.counts[IMPROVEMENTS])):
            self.is_stopped, run.counts[LIMIT] = True, 0
        return 0.0

    def _end_in_time(self, run: Run, done: threading.Event) -> None:
        """Not before the first evaluation; and again and again, since a local search may put the limit back."""
        pause = min(self.seconds or 0.0, threading.TIMEOUT_MAX)
        while not done.wait(pause):
            if run.counts[SPENT]:
                self.is_late, run.counts[LIMIT] = True, 0
            pause = 0.005


def _limits(cube: Cube) -> tuple[Vector | float, Vector | float]:
    problem = cube.problem
    return (problem.lower_bounds, problem.upper_bounds) if problem.bounded else (-math.inf, math.inf)
