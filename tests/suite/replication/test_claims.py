"""Each claim's rule accepts the paper's own tables, and rejects tables that say otherwise."""

from functools import cache

import pandas as pd
import pytest

from memetica.suite.replication.claims import Claim, Finding, NotRunError
from memetica.suite.replication.study import load_study, study_names

PAPERS = [study for study in map(load_study, study_names()) if study.is_paper]
CLAIMS = {claim.id: (study, claim) for study in PAPERS for claim in study.claims}
SETS = [f"estein{size}" for size in range(10, 101, 10)]

# Where a paper prints no table, these put its prose into one.
PROSE = {
    "orlib": pd.DataFrame({"set": SETS, "problems": 15, "within_1%": 15, "optimal": 15, "best_max": 1.0}),
    "local-share": pd.DataFrame(
        {"problem": ["sphere", "rosenbrock", "schwefel12", "cheb", "fms"], "lg_percent": [80, 60, 55, 42, 40]}
    ),
    "diversity": pd.DataFrame({"ND = 10": [3], "ND = 50": [2], "ND = 100": [1], "RMA": [2], "MA": [1]}),
}


@cache
def as_printed(study, name):
    table = PROSE[name] if name in PROSE else study.printed_table(name)
    return table.assign(mark="") if (study.name, name) == ("xhc", "table07") else table


def setting(**columns):
    return lambda table: table.assign(**{name: value for name, value in columns.items() if name in table})


def negating(column):
    return lambda table: table.assign(**{column: -table[column].astype(float)})


def swapping(a, b):
    return lambda table: table.rename(columns={a: b, b: a})


CONTRADICTIONS = {
    **dict.fromkeys(["E1", "E4", "E5"], negating("mean_rank")),
    **dict.fromkeys(["E2", "E3", "E6"], swapping("algorithm_a", "algorithm_b")),
    "E7": setting(n_best=lambda table: (table["algorithm"] == "enorm").astype(int)),
    "E8": setting(**{"within_1%": 14}),
    "E9": setting(optimal=14),
    **dict.fromkeys(["L1", "L2", "L3"], setting(group="A")),
    "L4": setting(rank="1"),
    "L5": setting(rank=lambda table: 1 + table["strategy"].isin(["20", "40"])),
    "L6": setting(rank="2"),
    "X1": setting(
        a_mean=lambda t: (
            t["n_it"].astype(float) ** (2 * t["problem"].isin(["sphere", "rosenbrock", "schwefel12"]) - 1)
        )
    ),
    **dict.fromkeys(["X2", "X3", "X5", "X6", "X7"], setting(mark="-")),
    "X4": negating("lg_percent"),
    "R1": setting(p_value=lambda table: 1.0 * (table["dimension"] == "30"), significant="No"),
    "R2": swapping("ND = 50", "ND = 100"),
    "R5": swapping("RMA", "MA"),
    **dict.fromkeys(["R3", "R4", "R6", "R7", "R8", "R9"], setting(r_plus=0, r_minus=300, p_value=0.01)),
}


@pytest.mark.parametrize("name", CLAIMS)
def test_the_paper_s_own_tables_bear_out_its_claim(name):
    study, claim = CLAIMS[name]
    assert claim.decide(lambda table: as_printed(study, table)).verdict == "reproduced"


@pytest.mark.parametrize("name", CLAIMS)
def test_contrary_tables_refute_it(name):
    study, claim = CLAIMS[name]
    assert (
        claim.decide(lambda table: CONTRADICTIONS[name](as_printed(study, table))).verdict == "not reproduced"
    )


def test_a_verdict_is_partly_if_parts_differ_and_says_both_if_one_failed_and_one_is_missing():
    def missing(tables):
        raise NotRunError("no runs")

    parts = {"yes": lambda tables: Finding(True, ""), "no": lambda tables: Finding(False, "")}

    assert Claim("C1", "", "", parts).decide(None).verdict == "partly"
    assert Claim("C1", "", "", {"yes": parts["yes"], "unknown": missing}).decide(None).verdict == "not run"
    both = Claim("C1", "", "", parts | {"unknown": missing}).decide(None)
    assert (both.verdict, both.incomplete, both.caveat) == (
        "partly",
        True,
        "1 of 3 parts failed and 1 not run",
    )


@pytest.mark.parametrize(
    ("wins", "losses", "p", "verdict"),
    [(15, 2, 0.01, "reproduced"), (2, 15, 0.01, "not reproduced"), (9, 8, 0.6, "not reproduced")],
)
def test_the_check_of_equal_tries_needs_a_significant_win(wins, losses, p, verdict):
    table = pd.DataFrame(
        {
            "set": ["random10", "random20", "random50", "orlib"],
            "ip1.0_better": wins,
            "nn5_better": losses,
            "p": p,
        }
    )
    assert load_study("estp").stress_checks[0].decide(lambda name: table).verdict == verdict
