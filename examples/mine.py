"""An optimiser and an objective of your own, for experiment.toml and tuning.toml."""

import numpy as np


def one_plus_one(problem, budget, rng, growth=1.5):
    """A (1+1) evolution strategy with the one-fifth success rule."""
    low, high = problem.lower_bounds, problem.upper_bounds
    x = rng.uniform(low, high)
    value, step = problem(x), (high - low) / 4
    while True:  # the problem ends the run at the budget
        trial = x + step * rng.standard_normal(problem.dimension)
        if problem.bounded:
            trial = trial.clip(low, high)
        if (found := problem(trial)) < value:
            x, value, step = trial, found, step * growth
        else:
            step = step / growth**0.25


def zakharov(x):
    weighted = 0.5 * np.arange(1, len(x) + 1) @ x
    return x @ x + weighted**2 + weighted**4
