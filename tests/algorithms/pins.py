"""Seeded runs of every method, as they were last accepted. `python -m tests.algorithms.pins` accepts today's.

A method whose runs change must raise its `revision`, or stored runs of the old code would be reused.
"""

import json
import sys
from pathlib import Path

import numpy as np

from memetica import algorithms

FILE = Path(__file__).with_name("pins.json")
TOLERANCE = 1e-6  # other processors and mathematics libraries round otherwise


class Terraces:
    """It has ties, local minima, and an optimum next to the bounds. It keeps every point that it is asked for."""

    def __init__(self, decimals=4):
        self.decimals, self.points = decimals, []

    def __call__(self, x):
        self.points.append(x := x.tolist())
        optimum = (4.8, -4.9, 1.0, -2.0, 0.5, 3.0)
        gaps = [abs(gene - best) for gene, best in zip(x, optimum, strict=False)]
        return round(
            sum(weight * gap + 4 * min(gap % 1, -gap % 1) for weight, gap in enumerate(gaps, 1)),
            self.decimals,
        )


def runs_of(method):
    """The dimension, budget, decimals and parameters of each run. A long one takes a schedule through all its phases.

    Rounding may turn an eigenvector round, so CMA-ES gets a long run in one variable, and a few generations in more.
    """
    if "cma" in method:
        return [(1, 12_000, 4, {}), (3, 240, 4, {"i_str": 50}) if "lsch" in method else (3, 50, 4, {})]
    return [(6, 12_000, 4, {}), (3, 3000, 0, {})]


def pin_of(method):
    runs = []
    for dimension, budget, decimals, parameters in runs_of(method):
        objective = Terraces(decimals)
        result = algorithms.minimize(objective, [(-5, 5)] * dimension, method, budget, seed=1, **parameters)
        runs.append({"value": result.fun, "mean_square": float(np.mean(np.square(objective.points)))})
    return {"revision": algorithms.get(method).revision, "runs": runs}


def differ(first, second):
    values = [[list(run.values()) for run in pin["runs"]] for pin in (first, second)]
    return not np.allclose(*values, rtol=TOLERANCE, atol=0)


if __name__ == "__main__":
    pins, old = {method: pin_of(method) for method in algorithms.METHODS}, json.loads(FILE.read_bytes())
    if unraised := [
        m for m in pins.keys() & old if differ(pins[m], old[m]) and pins[m]["revision"] <= old[m]["revision"]
    ]:
        sys.exit(
            f"These methods run otherwise than before, so raise their revision first: {', '.join(unraised)}."
        )
    rows = (f" {json.dumps(method)}: {json.dumps(pin)}" for method, pin in pins.items())
    FILE.write_text("{\n" + ",\n".join(rows) + "\n}\n", encoding="utf-8")
