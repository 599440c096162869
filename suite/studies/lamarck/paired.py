"""The table of stress check SL3."""

import pandas as pd

from .... import analysis
from ...replication.evidence import Evidence
from ...replication.study import TableSpec
from .instances import runs_of

LARGER_GRIEWANK = ["Griewank-10", "Griewank-20"]


def _paired(evidence: Evidence) -> pd.DataFrame:
    def compare(instance: str) -> dict[str, object]:
        costs = runs_of(evidence, instance, "0", "100").pivot(
            index="run", columns="algorithm", values="evals"
        )
        baldwin, lamarck = costs["0"], costs["100"]
        return {
            "instance": instance,
            "mean_at_0": baldwin.mean(),
            "mean_at_100": lamarck.mean(),
            "cheaper_at_0": int((baldwin < lamarck).sum()),
            "cheaper_at_100": int((baldwin > lamarck).sum()),
            "p": analysis.wilcoxon(baldwin, lamarck).pvalue,
        }

    return pd.DataFrame(map(compare, LARGER_GRIEWANK))


PAIRED = TableSpec(
    "sl3",
    "Paired runs (SL3)",
    "Evaluations with 0% and with 100% written back, on runs that start from the same population: their means, the "
    "pairs that each wins, and Wilcoxon’s test.",
    _paired,
)
