"""The study of today's winners: its printed tables, and its rules."""

import pandas as pd
import pytest

from memetica.suite import load_study
from memetica.suite.studies.cec.official import ENTRIES

STUDY = load_study("cec")
CLAIMS = {claim.id: claim for claim in [*STUDY.claims, *STUDY.stress_checks]}


@pytest.mark.parametrize("entry", ENTRIES.values(), ids=ENTRIES)
def test_a_printed_table_summarises_the_official_runs(data, entry):
    runs = pd.read_csv(data / f"competition-results/cec{entry.competition}.csv.gz")
    runs = runs[runs["algorithm"] == entry.algorithm]
    errors = runs["error"].where(runs["error"] > 1e-8, 0).groupby([runs["dimension"], runs["function"]])

    for row in STUDY.printed(entry.table).itertuples():
        sample = errors.get_group((int(row.dimension), int(row.function[1:])))
        expected = [len(sample), sample.mean(), *sample.quantile([0.5, 0.1, 0.9])]
        assert list(map(float, (row.runs, row.mean, row.median, row.p10, row.p90))) == pytest.approx(
            expected, 2e-5
        )


@pytest.mark.parametrize(
    ("claim", "spoilt", "verdict"),
    [
        *((claim, [], "reproduced") for claim in ("C1", "C2", "C3", "C4")),
        ("C1", ["F1", "F2", "F3"], "reproduced"),
        ("C1", ["F1", "F2", "F3", "F4"], "not reproduced"),
        ("C2", ["F1", "F3", "F4"], "not reproduced"),
        ("C3", ["F1", "F3", "F15", "F29", "F30"], "reproduced"),
        ("C3", ["F1", "F3", "F4"], "not reproduced"),
        ("C4", ["F1", "F2"], "not reproduced"),
    ],
)
def test_a_winner_matches_on_nine_functions_in_ten(claim, spoilt, verdict):
    def tables(name):
        table = STUDY.printed_table(name)
        is_spoilt = table["function"].isin(spoilt) & (not name.startswith("printed/"))
        return table.assign(median=table["median"].mask(is_spoilt, "1e30"))

    assert CLAIMS[claim].decide(tables).verdict == verdict


@pytest.mark.parametrize(
    ("r_plus", "p", "holding"),
    [(90, 0.01, {"C5", "SC1", "SC2", "SC4"}), (60, 0.06, {"SC3", "SC4"}), (10, 0.01, set())],
)
def test_the_rules_on_signed_ranks(r_plus, p, holding):
    names = ["L-SHADE", "jSO", "L-SRTDE", "RMA, defaults", "RMA, tuned", "MA-LSCh-CMA", "IPOP-CMA-ES"]
    rows = [(d, a, b, r_plus, 100 - r_plus, p) for d in (10, 30, 50) for a in names for b in names]
    table = pd.DataFrame(rows, columns=["dimension", "algorithm", "rival", "r_plus", "r_minus", "p"])
    verdicts = {
        name: CLAIMS[name].decide(lambda _: table).verdict for name in ("C5", "SC1", "SC2", "SC3", "SC4")
    }

    assert {name for name, verdict in verdicts.items() if verdict == "reproduced"} == holding
