import math
from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from memetica import analysis
from tests.analysis.references import NAMES, case, close, load


@pytest.mark.parametrize("name", NAMES["wilcoxon"])
def test_wilcoxon_matches_r_under_every_rule_for_zeros(data, name):
    pair, expected = case(data, "wilcoxon", name)
    rules = {
        "split_zeros": "split",
        "drop_zeros": "drop",
        "drop_one_if_odd": "drop_one_if_odd",
        "rma_paper": "rma_paper",
    }

    def p(**options):
        return analysis.wilcoxon(**pair, **options).pvalue

    for key, zeros in rules.items():
        result = analysis.wilcoxon(**pair, zeros=zeros)
        assert (result.r_plus, result.r_minus) == (expected[key]["r_plus"], expected[key]["r_minus"]), key
    assert analysis.wilcoxon(**pair, zeros="drop_one_if_odd").n == expected["drop_one_if_odd"]["n"]
    assert p() == close(expected["drop_zeros"]["p_exact"])
    assert p(method="normal") == close(expected["drop_zeros"]["p_normal_tie_corrected"])
    assert p(zeros="split", method="normal") == close(expected["split_zeros"]["p_normal"])
    assert p(zeros="rma_paper") == close(expected["rma_paper"]["p"])


def test_wilcoxon_gives_demsars_printed_rank_sums(data):
    printed = load(data, "printed_examples")["demsar2006"]["printed"]

    result = analysis.wilcoxon(**case(data, "wilcoxon", "demsar2006")[0], zeros="split")

    assert {result.r_plus, result.r_minus} == {printed["wilcoxon_r_plus"], printed["wilcoxon_r_minus"]}


@given(st.lists(st.integers(-4, 4).filter(bool), min_size=1, max_size=9))
def test_the_exact_p_value_counts_every_pattern_of_signs(differences):
    ranks = stats.rankdata(np.abs(differences))
    sums = np.abs(np.array(list(product((-1, 1), repeat=len(ranks)))) @ ranks)

    result = analysis.wilcoxon([0] * len(differences), differences)

    assert result.pvalue == pytest.approx(np.mean(sums >= abs(np.sign(differences) @ ranks)))


def test_r_plus_is_for_the_first_algorithm_in_either_direction():
    x, y = [1, 1, 9], [2, 3, 5]

    assert analysis.wilcoxon(x, y).r_plus == 1 + 2
    assert analysis.wilcoxon(x, y, lower_is_better=False).r_plus == 3
    assert analysis.wilcoxon(x[:2], y[:2], lower_is_better=False).r_plus == 0


@pytest.mark.parametrize("scale", [1, 1e-200])
@pytest.mark.parametrize("equal_variances", [True, False])
def test_the_t_test_is_scipys_also_where_squares_underflow(scale, equal_variances):
    x, y = np.array([1.0, 2, 4, 3]), np.array([5.0, 9, 2, 12, 7])
    expected = stats.ttest_ind(x, y, equal_var=equal_variances)

    result = analysis.t_test(scale * x, scale * y, equal_variances=equal_variances)

    assert (result.statistic, result.pvalue) == close((expected.statistic, expected.pvalue))


def test_samples_without_spread_give_no_nan():
    assert analysis.t_test([1, 1], [1, 1]).pvalue == 1
    assert analysis.mann_whitney([1, 1], [1, 1]).pvalue == 1
    assert (analysis.t_test([1, 1], [2, 2]).statistic, analysis.t_test([1, 1], [2, 2]).pvalue) == (
        -math.inf,
        0,
    )


def test_mann_whitney_matches_a_hand_calculation():
    """Two of the C(7, 3) = 35 orders part the samples completely."""
    result = analysis.mann_whitney([1, 2, 3], [4, 5, 6, 7])

    assert (result.statistic, result.pvalue) == close((0, 2 / 35))


def test_a12_counts_a_tie_as_half():
    """Of six pairs, x is lower in four and level in one."""
    assert analysis.vargha_delaney([1, 2, 3], [2, 4]) == pytest.approx(4.5 / 6)
    assert analysis.vargha_delaney([1, 2, 3], [2, 4], lower_is_better=False) == pytest.approx(1.5 / 6)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"y": [1]}, "not 2 and 1"),
        ({"zeros": "pratt"}, "Choose from drop"),
        ({"method": "z"}, "Choose from auto"),
    ],
)
def test_a_mistake_is_named(options, message):
    with pytest.raises(ValueError, match=message):
        analysis.wilcoxon(**{"x": [1, 2], "y": [2, 3]} | options)
