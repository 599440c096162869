from memetica import analysis, suite


def mine(problem, budget, rng):
    """A cross-entropy method. The problem keeps the best point, and ends the run at the budget."""
    points = rng.uniform(problem.lower_bounds, problem.upper_bounds, (500, problem.dimension))
    while True:
        elite = points[problem(points).argsort()[:100]]
        points = rng.normal(elite.mean(axis=0), 1.1 * elite.std(axis=0), points.shape)
        points = points.clip(problem.lower_bounds, problem.upper_bounds)


baselines = ["l-shade", "jso", "l-srtde", "cma-es", "de"]  # their runs are shipped
functions = [f"cec2017/F{n}" for n in range(1, 31) if n != 2]  # F2 was withdrawn
runs = suite.benchmark([mine, *baselines], functions, runs=5, control="mine", out="report")
print(
    analysis.compare(runs, control="mine")
)  # report/ has index.html, section.tex, tables, figures and the runs
