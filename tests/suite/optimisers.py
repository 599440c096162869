"""A user's file of optimisers and objectives, some of which misbehave."""

import os
import signal
import subprocess
import sys
import time
from pathlib import Path


def bowl(x):
    return float(x @ x)


def sample(problem, budget, rng, scale=1.0):
    """Random search, whose result a test can work out for itself."""
    while True:
        problem(scale * rng.uniform(problem.lower_bounds, problem.upper_bounds))


def scripted(problem, budget, rng, folder):
    """`sample`, but it logs each run, and first obeys the file in `folder` that is named after the run's seed."""
    seed = rng.bit_generator.seed_seq.entropy
    with Path(folder, "log").open("a") as log:
        print(seed, file=log)
    order = Path(folder, str(seed))
    match order.read_text() if order.exists() else None:
        case "raise":
            raise ZeroDivisionError("no luck")
        case "exit":
            sys.exit(3)
        case "crash":
            os.kill(os.getpid(), signal.SIGKILL)
        case "hang":
            with subprocess.Popen(["sleep", "600"]) as simulator:
                Path(folder, f"hanging-{os.getpid()}-{simulator.pid}").touch()
                while order.exists():
                    time.sleep(0.02)
                simulator.kill()
    sample(problem, budget, rng)


def tunable(problem, budget, rng, a, b):
    """Its error on `bowl` is least at a = 0.3 and b = 7, under noise."""
    problem([abs(a - 0.3) + 0.01 * rng.random(), abs(b - 7) / 20])
