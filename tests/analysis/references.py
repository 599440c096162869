"""The reference results for the statistics, which R and a separate program computed."""

import json

import pandas as pd
import pytest

FRIEDMAN = """demsar2006 garcia_herrera2008 garcia2010 derrac2011_toy k2 k2_ties k3_null k5_ties k7_floor
    k16 k16_ties"""
ONEWAY = """clover clover_alpha01 keppel_wickens k2 k3 k4_null k5_tied_means k6_containment k5_unbalanced
    k12_n30 k16"""
WILCOXON = """demsar2006 n10_plain n25_plain n25_null n25_four_zeros n25_three_zeros n19_one_zero
    n20_tied_differences n75_seven_zeros"""
NAMES = {"friedman": FRIEDMAN.split(), "oneway": ONEWAY.split(), "wilcoxon": WILCOXON.split()}


def load(data, file):
    return json.loads((data / "stats" / f"{file}.json").read_text(encoding="utf-8"))


def case(data, file, name):
    """Its input and its expected results."""
    cases = {each["name"]: each for each in load(data, file)["cases"]}
    assert list(cases) == NAMES[file], "a case would go untested"
    return cases[name]["input"], cases[name]["expected"]


def table_of(given):
    return pd.DataFrame(given["values"], index=given["problems"], columns=given["algorithms"])


def close(expected, rel=1e-6):
    return pytest.approx(expected, rel=rel, abs=1e-12)


def unordered(pairs):
    return set(map(frozenset, pairs))
