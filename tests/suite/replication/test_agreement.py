"""Measures of agreement, against hand calculations."""

import pandas as pd
import pytest

from memetica.suite.replication.agreement import (
    agreement_of_means,
    beside,
    far_in_digits,
    far_off,
    within_sampling_error,
)


def joined(means, printed):
    ours = pd.DataFrame({"cell": range(len(means)), "mean": means, "sd": 1.0, "runs": 25})
    return beside(ours, pd.DataFrame({"cell": map(str, range(len(printed))), "mean": printed}), ["cell"])


def test_far_is_past_a_factor_of_ten_either_way_and_never_without_a_printed_value():
    both = joined([10, 10.1, 1, 0, 0, 5], ["1", "1", "11", "0", "1e-15"])

    assert far_off(both, "mean").tolist() == [False, True, True, False, True, False]
    assert far_off(both, "mean", floor=1e-14).tolist() == [False, True, True, False, False, False]


def test_tiny_means_may_differ_by_a_tenth_of_their_digits():
    both = joined(
        [1e-100, 1e-100, 1e-5, 1e-5, 1e-11, 0, 0],
        ["9e-91", "2e-90", "9e-5", "2e-4", "1.2e-10", "0", "1e-300"],
    )

    assert far_in_digits(both, "mean").tolist() == [False, True, False, True, False, False, True]


@pytest.mark.parametrize(
    ("printed", "near"), [("10.58", True), ("10.59", False), ("11", True), ("12", False)]
)
def test_the_predicted_interval_allows_for_both_samples_and_for_rounding(printed, near):
    """With 25 runs on each side, it reaches 2.064 × √(2/25) = 0.584 standard deviations."""
    assert within_sampling_error(10, 1, 25, printed, 25) is near


def test_the_three_measures_of_a_table_of_means():
    """Two of four ranks are swapped, so Spearman's is 1 - 6 × 2 / 60."""
    both = joined([1, 2, 3, 400], ["1.0", "3.1", "2.9", "4.0"])

    assert agreement_of_means(both, "mean", "sd", 25) == {
        "rank_correlation": pytest.approx(0.8),
        "within_a_factor_of_ten": (3, 4),
        "within_sampling_error": (2, 4),
    }


def test_means_at_the_rounding_level_agree_in_every_measure():
    both = joined([3e-13, 1e-20, 2.0, 9.0], ["0", "8e-13", "2.0", "9.0"]).assign(sd=0.0)

    assert agreement_of_means(both, "mean", "sd", 25)["within_sampling_error"] == (2, 4)
    assert agreement_of_means(both, "mean", "sd", 25, floor=1e-12) == {
        "rank_correlation": pytest.approx(1),
        "within_a_factor_of_ten": (4, 4),
        "within_sampling_error": (4, 4),
    }
