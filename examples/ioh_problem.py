"""Memetica's optimisers on a BBOB problem from `ioh`, which counts and logs the evaluations as it always does."""

import ioh

from memetica import algorithms

for method in ("mde-pbx", "3some"):
    problem = ioh.get_problem("Sphere", instance=1, dimension=5)
    logger = ioh.logger.Analyzer(root="ioh-logs", folder_name=method, algorithm_name=method)
    problem.attach_logger(logger)

    result = algorithms.minimize(problem, problem.bounds, method, budget=20_000, seed=1)

    print(f"{method}: error {result.fun - problem.optimum.y:.1e} in {problem.state.evaluations} evaluations")
    problem.reset()  # this writes the run to the log
    logger.close()
