"""Other libraries' optimisers, as Memetica takes them. Run this file, or name them in an experiment's TOML."""

from memetica import analysis, problems, suite


def scipy_de(problem, budget, rng, popsize=15):
    """SciPy's differential evolution has no limit on evaluations, and needs none: the problem ends the run."""
    from scipy.optimize import differential_evolution

    differential_evolution(problem, problem.bounds, popsize=popsize, maxiter=budget, tol=0, rng=rng)


def pycma(problem, budget, rng):
    """Hansen's CMA-ES, restarted with twice the population each time."""
    import cma

    low, high = problem.lower_bounds, problem.upper_bounds
    options = {"seed": int(rng.integers(1, 2**31)), "verbose": -9}  # to cma, the seed 0 means "any"
    if problem.bounded:
        options["bounds"] = [low, high]
    cma.fmin2(problem, lambda: rng.uniform(low, high), (high - low).max() / 4, options, restarts=20)


if __name__ == "__main__":
    functions = [
        problems.get(f"classic/{name}", dimension=4) for name in ("sphere", "rosenbrock", "rastrigin")
    ]
    runs = suite.benchmark([scipy_de, pycma, "mde-pbx"], functions, runs=3, budget=600)
    print(runs.pivot_table("value", "problem", "algorithm", "median"), end="\n\n")
    print(analysis.compare(runs))
