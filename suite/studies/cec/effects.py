"""The effects behind claims C1 to C5."""

from collections.abc import Container
from functools import partial

import pandas as pd

from ...replication.effects import Effect, Margin
from ...replication.evidence import Evidence
from ...replication.measures import SignedRanks, Tally, highest
from ...replication.tables import rows_where
from .contests import STRESS, SUCCESSION, means_of, pooled_means
from .official import Entry, errors_in
from .summaries import six_digits

_OF_RMA = "It is that of the study rma, whose paper calls a correlation of 0.26 equivalent."
LEVEL, NOT_WORSE = Margin.within(0.3, _OF_RMA), Margin.no_worse(0.3, _OF_RMA)
_CORRELATION = (
    "Rank-biserial correlation over the problems: 1 if {} has the lower mean error on all, −1 if on none"
)


def functions_missed(entry: Entry, dimension: int, apart: Container[str]) -> Effect:
    """The suite is given, so our runs are resampled. The official percentiles are taken as they stand."""

    def beyond(evidence: Evidence) -> pd.DataFrame:
        runs = evidence.once(errors_in, f"cec{entry.suite}", dimension, entry.algorithm)
        errors = six_digits(runs["error"]).reshape(runs["function"].nunique(), -1)
        official = rows_where(evidence.table(f"printed/{entry.table}"), dimension=dimension).set_index(
            "function"
        )
        columns: dict[tuple[str, str], object] = {}
        for function, ours in zip(runs["function"].unique(), errors, strict=True):
            if function not in apart:
                low, high = (float(official.at[function, end]) for end in ("p10", "p90"))
                columns |= {
                    (function, "below"): ours < low,
                    (function, "above"): ours > high,
                    (function, "half"): 0.5,
                }
        return pd.DataFrame(columns).rename_axis("run")

    count = sum(function not in apart for function in entry.functions)
    return Effect(
        f"Functions, of {count}, on which most of our runs lie beyond one end of the official range",
        beyond,
        Tally(highest(["below", "above"]), "half"),
        entry.table,
        margin=Margin.at_most(count / 10, "A tenth of the functions. The limit was fixed with the rule."),
    )


def succession(later: str, earlier: str, dimension: int) -> Effect:
    return Effect(
        _CORRELATION.format("the later winner"),
        lambda evidence: evidence.once(means_of, "cec2017", dimension),
        SignedRanks(earlier, later),
        SUCCESSION.name,
    )


def on_2017(algorithm: str, margin: Margin | None, rival: str) -> Effect:
    means = partial(pooled_means, pair=(algorithm, rival))
    return Effect(
        _CORRELATION.format("RMA"), means, SignedRanks(rival, algorithm), STRESS.name, margin=margin
    )
