"""What a table or a figure of the section shows, as the rest of a sentence that begins with its number."""

import numpy as np
import pandas as pd

from ..analysis import Comparison
from ..analysis.words import counted, listing, percent
from ..common.curves import pooled, value_at
from .model import Figure, Table
from .setup import Setup

_PLAIN = {
    "variants": "says exactly which problems these are, and gives their optima.",
    "parameters": "lists the parameters.",
    "designs": "gives each algorithm's best design.",
    "ablation": "sets each algorithm against the control.",
    "bayesian": "gives the probabilities of the Bayesian test.",
}
SUBJECTS = {
    "success": "how often each algorithm reached the target",
    "ert": "how many evaluations a success takes",
    "time": "the CPU time of a run",
    "rank-sum": "the p-value and the effect size behind each mark",
    "range": "the best, median and worst runs",
    "checkpoints": "the results at the competition's checkpoints",
    "boxes": "the spread of the runs on each problem",
    "rank-by-dimension": "how the mean ranks change with the dimension",
}


def remark_on(block: Table | Figure, comparison: Comparison, setup: Setup) -> str:
    if block.name in _PLAIN:
        return _PLAIN[block.name]
    order = [comparison.control, *comparison.rivals]
    if isinstance(block, Figure):
        return (_on_convergence if block.name == "convergence" else _on_targets)(comparison, setup, order)
    data, shown = block.data, [row[0].text for row in block.grid.rows]
    match block.name:
        case "classes":
            ranks = zip(
                data["class"].unique(), data["mean_rank"].to_numpy().reshape(-1, len(order)), strict=True
            )
            leaders = [f"{_least(pd.Series(row, order))} on the {name} functions" for name, row in ranks]
            return f"divides the results by class. The best mean rank is that of {'; of '.join(leaders)}."
        case "successes":
            rates = data.groupby("algorithm", sort=False)["success_rate"].mean()
            found = [f"{percent(rate)} for {name}" for name, rate in zip(order, rates, strict=False)]
            return f"gives the evaluations to success. The success rate is {listing(found, 20)}."
        case "time":
            seconds = pd.Series(data.iloc[:, 1:].mean(axis=1).to_numpy(), shown)
            return f"gives the CPU time of a run, which is least for {_least(seconds)}."
        case "complexity":
            costs = pd.Series(data["ratio"].to_numpy(), [row[1].text for row in block.grid.rows])
            return (
                f"gives the algorithms' own cost, which is least for {_least(costs.groupby(level=0).mean())}."
            )
    if block.name.startswith("aocc"):
        areas = pd.Series(data["aocc"].to_numpy().reshape(-1, len(order)).mean(axis=0), order)
        return f"gives the area over the convergence curve, whose mean is highest for {_least(-areas)}."
    is_u_score = block.name.startswith("u-score")
    what = f"the U-score on CEC {block.name[-4:]}" if is_u_score else f"the score of CEC {block.name[3:7]}"
    return f"gives {what}, which is highest for {_least(pd.Series(-data.iloc[:, -1].to_numpy(), shown))}."


def _on_convergence(comparison: Comparison, setup: Setup, order: list[str]) -> str:
    leads, known = dict.fromkeys(order, 0), setup.curves["median"]
    problems = [p for p in comparison.problems if set(order) <= set(known.get(p, ())) and p in setup.budgets]
    for problem in problems:
        early = np.array([setup.budgets[problem] / 10])
        sign = comparison.sign_of(problem) * (1 if comparison.lower_is_better else -1)
        losses = np.ravel(
            [sign * value_at(np.array(known[problem][name]), early, sign * np.inf) for name in order]
        )
        leads[order[losses.argmin()]] += int((losses == losses.min()).sum() == 1)
    if not (most := max(leads.values())):
        return "shows how the algorithms converge."
    return (
        f"shows how the algorithms converge. After a tenth of the budget, {_least(-pd.Series(leads))} has the best "
        f"median most often, on {most} of {counted(len(problems), 'problem')}."
    )


def _on_targets(comparison: Comparison, setup: Setup, order: list[str]) -> str:
    known, control = setup.curves["ecdf"], comparison.control
    curves = pooled(
        [
            {a: np.array(known[p][a]) for a in order if a in known[p]}
            for p in comparison.problems
            if p in known
        ]
    )
    shares = pd.Series({name: curve[-1, 1] for name, curve in curves.items()}, dtype=float)
    if control not in shares:
        return "shows the share of targets that they reach over time."
    ours = "" if shares[control] == shares.max() else f", against {shares[control]:.0%} for {control}"
    return (
        "shows the share of targets that they reach. "
        f"In the end it is highest for {_least(-shares)}, at {shares.max():.0%}{ours}."
    )


def _least(values: pd.Series) -> str:
    return listing(list(map(str, values.index[values == values.min()])))
