"""A whole study, in a folder of your own: memetica reproduce examples/study"""

from pathlib import Path

from memetica import algorithms, problems
from memetica.suite import Claim, Effect, Experiment, Finding, Ratio, Study, TableSpec, by_run

FUNCTIONS = ["sphere", "rastrigin"]
RIVALS = {f"{rounds} round{'s' * (rounds > 1)}": algorithms.get("rcma-xhc", n_it=rounds) for rounds in (1, 3)}


def experiments(design):
    functions = [problems.get(f"classic/{name}", dimension=10) for name in FUNCTIONS]
    runs = design.count_runs(30, quick=3)
    return [Experiment("main", functions, RIVALS, runs, budget=10_000, seed=design.seed)]


def means(evidence):
    return evidence.runs("main").frame.groupby(["problem", "algorithm"], as_index=False)["value"].mean()


def three_have_the_lower_mean(function):
    """A pass-or-fail rule. It reads tables, so it could be tried on a paper's printed ones too."""

    def rule(tables):
        errors = tables("means").set_index(["problem", "algorithm"])["value"][f"classic/{function}-D10"]
        return Finding(errors.idxmin() == "3 rounds", f"The lower mean error is that of {errors.idxmin()}.")

    return rule


def gain_of_three(function):
    """An effect, whose 95% interval decides whether this part of the claim is confirmed."""
    return Effect(
        "Mean error with one round divided by that with three",
        lambda evidence: by_run(evidence.runs("main", problems=[f"classic/{function}-D10"]).frame),
        Ratio("1 round", "3 rounds"),
        table="means",
    )


STUDY = Study(
    folder=Path(__file__).parent,
    title="How long to climb",
    citation="Crossover hill-climbing with one round, and with three.",
    is_paper=False,
    experiments=experiments,
    sections={"Results": [TableSpec("means", "Table 1", "Mean final error.", means)]},
    claims=[
        Claim(
            "H1",
            "Three rounds of climbing beat one",
            "Their mean error is the lower.",
            parts={function: three_have_the_lower_mean(function) for function in FUNCTIONS},
            effects={function: gain_of_three(function) for function in FUNCTIONS},
        )
    ],
)
