"""Tables I to VII: the letter groups of the three range tests."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import combinations

import pandas as pd

from ....reports import Grid, TableCell, plain_grid
from ...replication.agreement import Agreement, share
from ...replication.evidence import Evidence, those_run
from ...replication.study import TableSpec, table_name
from . import readings
from .experiments import LABELS
from .instances import FAMILIES, PROBLEMS, analysis_of, label, note_on, table_spec
from .procedure import METHODS, Letters, differ, ranks_of

LetterRows = dict[tuple[str, str, str], Letters]  # by instance, criterion and method

TABLE_OF = {
    instance: table_name(number)
    for number, instances in enumerate(FAMILIES.values(), start=1)
    for instance in instances
}
_COLUMNS = ["instance", "criterion", "method", "printed_row", "position", "strategy", "group", "note"]
_LEGEND = "A is the worst group and bold the best; the columns are Lamarckian percentages, and −1 is no local search."


def letter_rows(table: pd.DataFrame) -> LetterRows:
    rows: LetterRows = {}
    for row in table.itertuples():
        rows.setdefault((row.instance, row.criterion, row.method), {})[row.strategy] = row.group
    return rows


def _letters(evidence: Evidence, instances: Sequence[str]) -> pd.DataFrame:
    def rows(instance: str) -> Iterator[tuple[object, ...]]:
        for criterion in ("evals", "fitness"):
            result = evidence.once(analysis_of, instance, criterion)
            note = note_on(instance, "log") if result.transformed else note_on(instance)
            for method, letters in result.letters.items():
                agreeing = _together([other for other in METHODS if result.letters[other] == letters])
                for position, (strategy, group) in enumerate(letters.items(), start=1):
                    yield instance, criterion, method, agreeing, position, strategy, group, note

    tables = those_run(instances, lambda instance: pd.DataFrame(rows(instance), columns=_COLUMNS))
    return pd.concat(tables.values(), ignore_index=True)


def _together(methods: Sequence[str]) -> str:
    return "All" if len(methods) == len(METHODS) else "/".join(methods)


def _show(ours: pd.DataFrame, printed: pd.DataFrame | None) -> Grid:
    """Methods that agree, here and in the paper, share a row."""
    theirs, methods = {} if printed is None else letter_rows(printed), defaultdict(list)
    transformed = {(row.instance, row.criterion) for row in ours.itertuples() if "log" in row.note}
    for (instance, criterion, method), letters in letter_rows(ours).items():
        ranks, paper = ranks_of(letters), theirs.get((instance, criterion, method), {})
        cells = tuple(TableCell(letters[name], ranks[name] == 1, paper.get(name)) for name in LABELS)
        measure = f"{criterion} (log)" if (instance, criterion) in transformed else criterion
        methods[label(instance), measure, cells].append(method)
    rows = [
        [instance, measure, _together(names), *cells] for (instance, measure, cells), names in methods.items()
    ]
    return plain_grid(["Instance", "Measure", "Test", *LABELS], rows, stubs=3)


def _equal_pairs(ours: pd.DataFrame, printed: pd.DataFrame) -> Agreement:
    def verdict(letters: Letters, a: str, b: str) -> int:
        return differ(letters[a], letters[b]) * (1 if letters[a] > letters[b] else -1)

    theirs = letter_rows(printed)
    outcomes = (
        verdict(letters, a, b) == verdict(theirs[key], a, b)
        for key, letters in letter_rows(ours).items()
        for a, b in combinations(LABELS, 2)
    )
    return {"equal_verdicts": share(outcomes)}


def _spec(number: int, family: str) -> TableSpec:
    lost = " The printed table was lost." if family == "Rastrigin" else ""
    caption, compute = (
        f"Multiple comparisons of the means, {family}.{lost}",
        partial(_letters, instances=FAMILIES[family]),
    )
    return table_spec(number, caption, compute, _show, _equal_pairs, _LEGEND)


TABLES = [_spec(number, family) for number, family in enumerate(FAMILIES, start=1)]
COUNTING_ALL = TableSpec(
    "letters",
    "Tables I to VII",
    "Multiple comparisons of the means.",
    partial(_letters, instances=list(PROBLEMS)),
    _show,
    note=_LEGEND,
    folded=True,
).read_as(readings.COUNTING_ALL, "counting every call", twin="")
