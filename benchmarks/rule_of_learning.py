"""python -m benchmarks.rule_of_learning: how the defaults of `memetic` were chosen. About 20 CPU minutes.

They are the levels with the best mean rank over all pairs of searches and all functions of CEC 2014, at D = 10.
"""

from itertools import product

import pandas as pd

from memetica import algorithms, analysis, suite

_GLOBAL = "steady-state-ga", "de", "pso", "l-shade", "cma-es"
_LOCAL = "solis-wets", "sqp", "cma"
_LEVELS = {"frequency": [0.002, 0.01, 0.0625], "evaluations": [100, 300, 1000], "effort": [0.05, 0.2, 0.5]}

if __name__ == "__main__":
    functions, frames = [f"cec2014/F{n}" for n in range(1, 31)], []
    for pair in product(_GLOBAL, _LOCAL):
        runs = suite.benchmark(suite.grid(algorithms.memetic(*pair), _LEVELS), functions, runs=2)
        frames.append(runs.assign(problem=f"{pair} " + runs["problem"]).drop(columns="best_x"))
        frames[-1].attrs.clear()
        print(
            pair,
            analysis.factorial(runs, list(_LEVELS)).means(*_LEVELS).nsmallest(1, "rank").to_numpy()[0],
            flush=True,
        )
    result = analysis.factorial(pd.concat(frames), list(_LEVELS))
    print(result, result.means(*_LEVELS).sort_values("rank").to_string(index=False), sep="\n\n")
