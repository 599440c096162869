import math
from itertools import accumulate

import numpy as np
import pytest

from memetica import analysis
from tests.analysis.references import NAMES, case, close, load, table_of

every_case = pytest.mark.parametrize("name", NAMES["friedman"])


@every_case
def test_omnibus_tests_match_r(data, name):
    given, expected = case(data, "friedman", name)
    table, direction = table_of(given), {"lower_is_better": given["lower_is_better"]}

    results = {
        "friedman": analysis.friedman(table, **direction),
        "friedman_tie_corrected": analysis.friedman(table, **direction, tie_correction=True),
        "iman_davenport": analysis.iman_davenport(table, **direction),
        "aligned_ranks": analysis.aligned_ranks(table, **direction),
        "quade": analysis.quade(table, **direction),
        "quade_no_tie_term": analysis.quade(table, **direction, tie_correction=False),
    }

    for test, result in results.items():
        assert result.statistic == close(expected[test]["statistic"]), test
        assert result.pvalue == close(expected[test]["p"]), test
    assert results["friedman"].mean_ranks == close(expected["mean_ranks"])
    assert results["aligned_ranks"].mean_ranks == close(expected["aligned_ranks"]["mean_ranks"])
    assert results["iman_davenport"].df == tuple(expected["iman_davenport"][df] for df in ("df1", "df2"))


def ranks_of(given):
    return analysis.friedman(table_of(given), lower_is_better=given["lower_is_better"]).mean_ranks


@every_case
def test_the_eight_adjustments_against_a_control_match_r(data, name):
    given, expected = case(data, "friedman", name)
    pairs = [(expected["best"], other) for other in expected["vs_best"]["algorithms"]]

    for method in analysis.CONTROL_METHODS:
        result = analysis.against_control(ranks_of(given), expected["n_problems"], method=method)

        assert [result.unadjusted[pair] for pair in pairs] == close(expected["vs_best"]["unadjusted"])
        assert [result.adjusted[pair] for pair in pairs] == close(expected["vs_best"][method]), method


@every_case
def test_all_pairs_match_r(data, name):
    given, expected = case(data, "friedman", name)
    wanted, ranks = expected["all_pairs"], ranks_of(given)
    options = {"shaffer": {}, "shaffer_uncapped": {"capped": False}, "holm": {"method": "holm"}}
    if len(ranks) <= 9:
        options["bergmann_hommel"] = {"method": "bergmann-hommel"}

    for key, chosen in options.items():
        result = analysis.all_pairs(ranks, expected["n_problems"], **chosen)

        assert [result.pvalue(*pair) for pair in wanted["pairs"]] == close(wanted[key]), key


def test_textbook_statistics_round_to_the_printed_ones(data):
    printed = {name: example["printed"] for name, example in load(data, "printed_examples").items()}
    demsar, garcia, toy = (
        table_of(case(data, "friedman", name)[0])
        for name in ("demsar2006", "garcia_herrera2008", "derrac2011_toy")
    )

    assert round(analysis.friedman(demsar).statistic, 2) == printed["demsar2006"]["friedman"]
    assert round(analysis.friedman(garcia).statistic, 3) == printed["garcia_herrera2008"]["friedman"]
    assert (
        round(analysis.iman_davenport(garcia).statistic, 3) == printed["garcia_herrera2008"]["iman_davenport"]
    )
    assert analysis.aligned_ranks(toy).mean_ranks == printed["derrac2011_toy"]["aligned_mean_ranks"]


def test_derracs_ranks_give_his_printed_p_values(data):
    example = load(data, "printed_examples")["derrac2011"]
    ranks, printed = example["input"]["mean_ranks"], example["printed"]

    for method in set(analysis.CONTROL_METHODS) - {"rom"}:
        result = analysis.against_control(ranks, 25, "DE-Exp", method)
        assert sorted(result.adjusted.values()) == pytest.approx(
            printed["vs_control_sorted"][method], abs=1e-6
        )
    assert sorted(result.unadjusted.values()) == pytest.approx(
        printed["vs_control_sorted"]["unadjusted"], abs=1e-6
    )
    shaffer = sorted(analysis.all_pairs(ranks, 25).adjusted.values())
    assert shaffer == pytest.approx(printed["all_pairs_sorted"]["shaffer"], abs=1e-6)

    # He prints a running maximum, in which one of two pairs with equal raw p-values depends on their order.
    result = analysis.all_pairs(ranks, 25, "bergmann-hommel")
    running = accumulate(
        (result.adjusted[p] for p in sorted(result.adjusted, key=result.unadjusted.get)), max
    )
    gaps = np.abs(np.array(list(running)) - printed["all_pairs_sorted"]["bergmann_hommel_running_max"])
    assert (gaps <= 1e-6).sum() >= 35


@pytest.mark.parametrize(("k", "q"), [(2, 1.960), (4, 2.569), (10, 3.164)])
def test_nemenyi_rejects_from_demsars_critical_difference(k, q):
    """The values of q are those of Table 5a in Demšar (2006)."""
    difference = q * math.sqrt(k * (k + 1) / (6 * 30))
    ranks = {f"A{i}": 1 + difference * i / (k - 1) for i in range(k)}

    assert analysis.all_pairs(ranks, 30, "nemenyi").pvalue("A0", f"A{k - 1}") == pytest.approx(0.05, abs=1e-4)


def test_shaffer_takes_fifty_algorithms():
    """The least p-value is multiplied by 1225; once it is false, at most 49 algorithms, or 1176 pairs, are alike."""
    result = analysis.all_pairs({f"A{i}": i + 1.0 for i in range(50)}, 100)

    assert result.adjusted["A0", "A49"] / result.unadjusted["A0", "A49"] == pytest.approx(1225)
    assert result.adjusted["A0", "A48"] / result.unadjusted["A0", "A48"] == pytest.approx(1176)


def test_values_within_a_tolerance_can_share_a_rank():
    table = {"A": [1.0, 1.0], "B": [1.0 + 1e-10, 2.0], "C": [3.0, 3.0]}

    assert analysis.friedman(table, tie_within=1e-9).mean_ranks == {"A": 1.25, "B": 1.75, "C": 3}
    assert analysis.friedman(table).mean_ranks == {"A": 1, "B": 2, "C": 3}


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: analysis.friedman({"A": [1], "B": [2]}), "two problems and two algorithms"),
        (lambda: analysis.friedman({"A": [1, 2], "B": [2, math.nan]}), "B has no result on problem 1"),
        (lambda: analysis.quade({"A": [1, 2], "B": [2, math.inf]}), "must be finite"),
        (lambda: analysis.adjust([0.5, 1.5]), "from 0 to 1"),
        (lambda: analysis.adjust([0.5], "sidak"), "Choose from bonferroni"),
        (lambda: analysis.against_control({"A": 1, "B": 2}, 5, "C"), "not among the algorithms: A, B"),
        (lambda: analysis.all_pairs({"A": 1, "B": 2}, 5, "tukey"), "Choose from shaffer"),
        (lambda: analysis.all_pairs({str(i): i for i in range(12)}, 5, "bergmann-hommel"), "limited to 11"),
    ],
)
def test_a_mistake_is_named(call, message):
    with pytest.raises(ValueError, match=message):
        call()
