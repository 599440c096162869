"""Tables I to XVII, in the columns of the printed ones."""

from functools import partial
from itertools import combinations

import pandas as pd

from ....algorithms.continuous import PartialLamarckian
from ....algorithms.continuous import houck_operators as operators
from ....algorithms.continuous.partial_lamarckian import TOLERANCE
from ....reports import Cell, Grid, cross_grid, plain_grid, scientific
from ...agreement import beside, rank_correlation, share, within_factor_of_ten, within_sampling_error
from ...claims import NotRunError
from ...study import Agreement, Evidence, TableSpec, those_run
from .experiments import BUDGET, INSTANCES, RUNS, STRATEGIES
from .procedure import METHODS, Analysis, Letters, analyse, differ, ranks_of

STAND_IN = " (stand-in)"
PROBLEMS = {
    problem.name.removesuffix(STAND_IN): (name, problem)
    for name, group in INSTANCES.items()
    for problem in group
}
FAMILIES = {
    family: [instance for instance in PROBLEMS if instance.startswith(family)]
    for family in ("Brown", "Corana", "Griewank", "Rastrigin", "Schwefel", "LA", "Cell")
}
LETTER_TABLES = {
    instance: f"table{n:02}" for n, group in enumerate(FAMILIES.values(), start=1) for instance in group
}
CRITERIA = ("evals", "fitness")
WORST_RANK = "Worst Rank"
ROMAN = ("", *"I II III IV V VI VII VIII IX X XI XII XIII XIV XV XVI XVII".split())  # noqa: SIM905

_TITLES = {"LA": "location-allocation", "Cell": "cell formation"}


def runs_of(evidence: Evidence, instance: str, counting_all: bool = False) -> pd.DataFrame:
    """`fitness` is the error, rounded to six decimals as the paper's appears to be."""
    experiment, problem = PROBLEMS[instance]
    frame = evidence.runs("sl1-functions" if counting_all and experiment == "functions" else experiment).frame
    runs = frame[frame["problem"] == problem.name]
    return runs.assign(fitness=runs["value"].round(6) + 0.0, evals=runs["evaluations"].astype(float))


def _analysis(evidence: Evidence, instance: str, criterion: str, counting_all: bool) -> Analysis:
    runs = runs_of(evidence, instance, counting_all)
    if runs["run"].max() < 2:
        raise NotRunError("An analysis of variance needs two runs of each cell.")
    return analyse(
        {name: values.to_numpy() for name, values in runs.groupby("algorithm", sort=False)[criterion]},
        criterion,
    )


def label(instance: str) -> str:
    return PROBLEMS[instance][1].name if instance in PROBLEMS else instance


def _note(instance: str, *others: str) -> str:
    return "; ".join(filter(None, ["stand-in" * label(instance).endswith(STAND_IN), *others]))


def _letters(evidence: Evidence, instances: list[str], counting_all: bool = False) -> pd.DataFrame:
    def rows(instance: str) -> list[tuple[object, ...]]:
        found: list[tuple[object, ...]] = []
        for criterion in CRITERIA:
            result = evidence.once(_analysis, instance, criterion, counting_all)
            note = _note(instance, "log" * result.transformed)
            for method, letters in result.letters.items():
                agreeing = [other for other in METHODS if result.letters[other] == letters]
                row = (
                    instance,
                    criterion,
                    method,
                    "All" if len(agreeing) == len(METHODS) else "/".join(agreeing),
                )
                found += [
                    (*row, position, *entry, note) for position, entry in enumerate(letters.items(), start=1)
                ]
        return found

    columns = ["instance", "criterion", "method", "printed_row", "position", "strategy", "group", "note"]
    return pd.DataFrame(
        [row for group in those_run(instances, rows).values() for row in group], columns=columns
    )


def letter_rows(table: pd.DataFrame) -> dict[tuple[str, str, str], Letters]:
    """By instance, criterion and method."""
    groups = table.groupby(["instance", "criterion", "method"], sort=False)
    return {key: dict(zip(rows["strategy"], rows["group"], strict=True)) for key, rows in groups}


def _show_letters(ours: pd.DataFrame, printed: pd.DataFrame | None) -> Grid:
    theirs, logged = {} if printed is None else letter_rows(printed), ours[ours["note"].str.contains("log")]
    methods: dict[
        tuple[str, str, tuple[Cell, ...]], list[str]
    ] = {}  # methods that agree on both sides share a row
    for (instance, criterion, method), letters in letter_rows(ours).items():
        ranks, paper = ranks_of(letters), theirs.get((instance, criterion, method), {})
        cells = tuple(Cell(letters[name], ranks[name] == 1, paper.get(name)) for name in map(str, STRATEGIES))
        is_log = ((logged["instance"] == instance) & (logged["criterion"] == criterion)).any()
        methods.setdefault((label(instance), criterion + " (log)" * bool(is_log), cells), []).append(method)
    rows = [
        [*key[:2], "All" if len(names) == len(METHODS) else "/".join(names), *key[2]]
        for key, names in methods.items()
    ]
    return plain_grid(["Instance", "Measure", "Test", *map(str, STRATEGIES)], rows, stubs=3)


def _equal_pairs(ours: pd.DataFrame, printed: pd.DataFrame) -> Agreement:
    def verdict(letters: Letters, a: str, b: str) -> int:
        return differ(letters[a], letters[b]) * (1 if letters[a] > letters[b] else -1)

    theirs, pairs = letter_rows(printed), list(combinations(map(str, STRATEGIES), 2))
    rows = letter_rows(ours).items()
    return {
        "equal_verdicts": share(
            verdict(letters, *pair) == verdict(theirs[key], *pair) for key, letters in rows for pair in pairs
        )
    }


def _ranks(evidence: Evidence, criterion: str, counting_all: bool = False) -> pd.DataFrame:
    rows = []
    for instance, result in those_run(
        PROBLEMS, lambda i: evidence.once(_analysis, i, criterion, counting_all)
    ).items():
        ranks = ranks_of(result.letters["SNK"])
        rows += [
            (instance, name, ranks[name], int(result.dagger), _note(instance))
            for name in map(str, STRATEGIES)
        ]
    table = pd.DataFrame(rows, columns=["instance", "strategy", "rank", "dagger", "note"])
    if criterion == "fitness":
        return table
    worst = [(WORST_RANK, name, rank, 0, "") for name, rank in worst_ranks(table).items()]
    return pd.concat([table, pd.DataFrame(worst, columns=table.columns)], ignore_index=True)


def worst_ranks(table: pd.DataFrame, without: str = "") -> dict[str, int]:
    rows = table[~table["instance"].isin([WORST_RANK, without])]
    return dict(rows["rank"].astype(int).groupby(rows["strategy"], sort=False).max().items())


def _show_ranks(ours: pd.DataFrame, printed: pd.DataFrame | None) -> Grid:
    rows = beside(ours, printed, ["instance", "strategy"]).itertuples()
    return cross_grid(
        ["Instance"],
        (
            (
                [label(r.instance) + " †" * r.dagger],
                r.strategy,
                Cell(str(r.rank), r.rank == 1, r.rank_printed),
            )
            for r in rows
        ),
    )


def _equal_ranks(ours: pd.DataFrame, printed: pd.DataFrame) -> Agreement:
    both = beside(ours[ours["instance"] != WORST_RANK], printed, ["instance", "strategy"])
    return {
        "rank_correlation": rank_correlation(both["rank"], both["rank_printed"]),
        "equal_verdicts": share((both["rank"] == 1) == (both["rank_printed"] == "1")),
    }


def _left_out(evidence: Evidence) -> pd.DataFrame:
    table = evidence.table("table09")
    instances = [instance for instance in table["instance"].unique() if instance != WORST_RANK]
    if len(instances) < 2:
        raise NotRunError("Leaving an instance out needs two of them.")
    return pd.DataFrame(
        [{"left_out": label(instance), **worst_ranks(table, instance)} for instance in instances]
    )


def _parameters(_: Evidence) -> pd.DataFrame:
    ga, times = PartialLamarckian(), operators.APPLICATIONS
    rows = {
        "Uniform mutation": times[operators.UNIFORM],
        "Multi-Uniform mutation": times[operators.MULTI_UNIFORM],
        "Non-Uniform mutation": times[operators.NON_UNIFORM],
        "Multi-Non-Uniform mutation": times[operators.MULTI_NON_UNIFORM],
        "Boundary mutation": times[operators.BOUNDARY],
        "Simple crossover": times[operators.SIMPLE],
        "Arithmetic crossover": times[operators.ARITHMETIC],
        "Heuristic crossover": times[operators.HEURISTIC],
        "Probability of selecting the best, q": ga.q,
        "Population size, N": ga.population,
        "Maximum number of function evaluations": BUDGET,
        "Maximum number iterations for SQP": ga.sqp_iterations,
    }
    return pd.DataFrame({"parameter": rows.keys(), "value": map(str, rows.values())})


def _summary(evidence: Evidence, instances: list[str]) -> pd.DataFrame:
    def summarise(instance: str) -> pd.DataFrame:
        runs = runs_of(evidence, instance)
        cost = (
            PROBLEMS[instance][1].definition.bias if instance.startswith("LA") else 0
        )  # Table XVI shows costs
        groups = runs.assign(fitness=runs["fitness"] + cost, optimal=runs["value"] <= TOLERANCE).groupby(
            "algorithm", sort=False
        )
        moments = {
            f"{c}_{name}": (c, how)
            for c in ("fitness", "evals")
            for name, how in (("mean", "mean"), ("sd", "std"))
        }
        table = groups.agg(**moments, times_optimal=("optimal", "sum"), runs=("run", "size")).fillna(0)
        return table.rename_axis("strategy").reset_index().assign(instance=instance, note=_note(instance))

    return pd.concat(those_run(instances, summarise).values(), ignore_index=True)


def _show_summary(ours: pd.DataFrame, printed: pd.DataFrame | None) -> Grid:
    titles = {
        "fitness_mean": "Final value",
        "fitness_sd": "SD",
        "times_optimal": "Runs optimal",
        "evals_mean": "Evaluations",
        "evals_sd": "SD ",
    }
    entries = []
    for row in beside(ours, printed, ["instance", "strategy"]).to_dict("records"):
        for column, title in titles.items():
            theirs, text = (
                row[f"{column}_printed"],
                str if column == "times_optimal" else lambda v: scientific(float(v), 4),
            )
            far = column == "evals_mean" and bool(theirs) and not within_factor_of_ten(row[column], theirs)
            entries.append(
                (
                    [label(row["instance"]), row["strategy"]],
                    title,
                    Cell(text(row[column]), False, theirs and text(theirs), far),
                )
            )
    return cross_grid(["Instance", "Strategy"], entries)


def _near_summary(ours: pd.DataFrame, printed: pd.DataFrame) -> Agreement:
    both = beside(ours, printed, ["instance", "strategy"])
    rows = list(both.itertuples())
    return {
        "rank_correlation": rank_correlation(both["evals_mean"], both["evals_mean_printed"]),
        "within_a_factor_of_ten": share(
            within_factor_of_ten(r.evals_mean, r.evals_mean_printed) for r in rows
        ),
        "within_sampling_error": share(
            within_sampling_error(r.evals_mean, r.evals_sd, r.runs, r.evals_mean_printed, RUNS) for r in rows
        ),
    }


def _spec(number: int, *details: object, **more: object) -> TableSpec:
    return TableSpec(f"table{number:02}", f"Table {ROMAN[number]}", *details, **more)  # type: ignore[arg-type]


_LETTERS = (
    "A is the worst group and bold the best; the columns are Lamarckian percentages, and −1 "
    "is no local search."
)
_RANKS = (
    "1 is the best SNK group. † marks a row that failed the Shapiro-Wilk test, or whose ANOVA found no "
    "effect at 0.01."
)
LETTERS = [
    _spec(
        number,
        f"Multiple comparisons of the means, {_TITLES.get(family, family)}."
        + " The printed table was lost." * (family == "Rastrigin"),
        partial(_letters, instances=instances),
        _show_letters,
        _equal_pairs,
        _LETTERS,
    )
    for number, (family, instances) in enumerate(FAMILIES.items(), start=1)
]
RANKS = [
    _spec(
        number,
        f"Ranks of the strategies by {title}.",
        partial(_ranks, criterion=criterion),
        _show_ranks,
        _equal_ranks,
        f"{_RANKS} Verdicts are equal if both or neither rank 1.",
    )
    for number, criterion, title in ((8, "fitness", "final fitness"), (9, "evals", "evaluations"))
]
PARAMETERS = _spec(
    10,
    "Parameters of the genetic algorithm.",
    _parameters,
    agree=lambda ours, printed: {"equal_settings": share(ours["value"] == printed["value"])},
)
SUMMARIES = [
    _spec(
        number,
        f"Means and standard deviations of the runs, {_TITLES.get(family, family)}.",
        partial(_summary, instances=instances),
        _show_summary,
        _near_summary,
        "Agreement is that of the mean evaluations.",
        folded=True,
    )
    for number, (family, instances) in enumerate(FAMILIES.items(), start=11)
]
STRESSED = [
    TableSpec(
        "sl1-table09",
        "Table IX, counting every call",
        "Ranks by evaluations, finite differences included.",
        partial(_ranks, criterion="evals", counting_all=True),
        _show_ranks,
        _equal_ranks,
        _RANKS,
        twin="table09",
    ),
    TableSpec(
        "sl1-letters",
        "Tables I to VII, counting every call",
        "Multiple comparisons of the means.",
        partial(_letters, instances=list(PROBLEMS), counting_all=True),
        _show_letters,
        note=_LETTERS,
        folded=True,
    ),
    TableSpec(
        "sl2-worst-ranks",
        "The last row of Table IX, less one instance",
        "The worst rank of each strategy.",
        _left_out,
        folded=True,
    ),
]
