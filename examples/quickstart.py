from memetica import analysis, suite


def mine(problem, budget, rng):
    """A cross-entropy method. The problem keeps the best point, and ends the run at the budget."""
    points = rng.uniform(problem.lower_bounds, problem.upper_bounds, (500, problem.dimension))
    while True:
        elite = points[problem(points).argsort()[:100]]
        points = rng.normal(elite.mean(axis=0), 1.1 * elite.std(axis=0), points.shape)
        points = points.clip(problem.lower_bounds, problem.upper_bounds)


baselines = ["l-shade", "jso", "l-srtde", "cma-es", "de"]  # their runs are shipped
runs = suite.benchmark([mine, *baselines], "cec2017", runs=5, control="mine", out="report")
print(analysis.compare(runs, control="mine"))  # report/ has a page, section.tex and the runs
