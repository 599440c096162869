from memetica import analysis, suite


def mine(problem, budget, rng):
    """A cross-entropy method. The problem keeps the best point, and ends the run at the budget."""
    points = rng.uniform(problem.lower_bounds, problem.upper_bounds, (500, problem.dimension))
    while True:
        elite = points[problem(points).argsort()[:100]]
        points = rng.normal(elite.mean(axis=0), 1.1 * elite.std(axis=0), points.shape)
        if problem.bounded:
            points = points.clip(problem.lower_bounds, problem.upper_bounds)


baselines = ["rma-lsch-cma-tuned", "ma-lsch-cma", "ipop-cma-es", "mde-pbx", "3some"]  # their runs are shipped
functions = [f"cec2005/F{n}" for n in range(1, 26)]
runs = suite.benchmark([mine, *baselines], functions, runs=5, control="mine", out="report")
print(
    analysis.compare(runs, control="mine")
)  # report/ has index.html, section.tex, tables, figures and the runs
