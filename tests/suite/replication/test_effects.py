"""Effects, intervals and words, on made-up runs whose truth is known."""

from functools import cache
from itertools import product
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from memetica.suite.replication.effects import Effect, Margin, outcome_of
from memetica.suite.replication.evidence import Evidence
from memetica.suite.replication.intervals import Sample, differ
from memetica.suite.replication.measures import (
    Difference,
    Ratio,
    SignedRanks,
    Tally,
    WorstOfBest,
    highest,
    lowest,
)
from memetica.suite.replication.tables import NotRunError

TRIALS = 200
RARELY = (
    stats.binom.ppf(0.999, TRIALS, 0.025) / TRIALS
)  # a one-sided error rate of 2.5%, seen in so many trials


def runs(rng, count, problems=1, spread=1.0, **factors):
    """Log-normal errors, as optimisers have. Each algorithm's are multiplied by its factor."""
    values = rng.lognormal(0, spread, (count, problems, len(factors))) * list(factors.values())
    return pd.DataFrame(
        values.reshape(count, -1), pd.RangeIndex(count, name="run"), columns(problems, *factors)
    )


@cache
def columns(problems, *names):
    return pd.MultiIndex.from_product([range(problems), names]) if problems > 1 else pd.Index(names)


def weigh(frame, measure, margin=None, printed=None):
    evidence = Evidence(SimpleNamespace(printed_table=None), {}, {})
    return Effect("", lambda _: frame, measure, "table", printed, margin).weigh("part", evidence)


def share(word, make, measure, margin=None, trials=TRIALS):
    rng = np.random.default_rng(1)
    return np.mean([weigh(make(rng), measure, margin)["outcome"] == word for _ in range(trials)])


# Each claims that `ours` has the lower errors.
GAINS = {
    "difference": (Difference("rival", "ours"), 1),
    "ratio": (Ratio("rival", "ours"), 1),
    "geometric ratio": (Ratio("rival", "ours", geometric=True), 1),
    "lead over the runner-up": (Difference(lowest(["rival", "third"]), "ours"), 1),
    "somewhere": (Ratio("rival", "ours", "highest"), 6),
    "everywhere": (Ratio("rival", "ours", "lowest"), 6),
    "signed ranks": (SignedRanks("rival", "ours"), 1),
    "tally": (Tally("rival", "ours"), 6),
}
every_kind = pytest.mark.parametrize(("measure", "problems"), GAINS.values(), ids=GAINS)


@every_kind
@pytest.mark.parametrize(("factor", "word"), [(8, "confirmed"), (1 / 8, "contradicted")])
def test_a_true_claim_is_confirmed_and_a_reversed_one_contradicted(measure, problems, factor, word):
    assert (
        share(word, lambda rng: runs(rng, 30, problems, ours=1, rival=factor, third=9), measure, trials=20)
        == 1
    )


@every_kind
def test_no_effect_is_rarely_confirmed_as_a_gain(measure, problems):
    def null(rng):
        return runs(rng, 20, problems, rng.choice([1, 5]), ours=1, rival=1, third=1)

    assert share("confirmed", null, measure) <= RARELY


@every_kind
def test_few_noisy_runs_are_inconclusive(measure, problems):
    def noisy(rng):
        return runs(rng, 7, problems, spread=3, ours=1, rival=1.3, third=1.3)

    assert share("inconclusive", noisy, measure, trials=50) >= 0.9


def test_five_runs_give_an_effect_but_no_interval_however_clear_they_are():
    part = weigh(pd.DataFrame({"a": [9.0] * 5, "b": 1.0}).rename_axis("run"), Difference("a", "b"))

    assert (part["outcome"], part["effect"], part["low"], part["high"]) == ("inconclusive", 8, None, None)
    assert part["note"] == "An interval needs at least 6 runs."


@pytest.mark.parametrize(
    ("count", "spread", "factor", "word"),
    [
        (50, 0.1, 1, "confirmed"),
        (50, 0.1, 1.3, "confirmed"),
        (50, 0.1, 2, "contradicted"),
        (8, 2, 1, "inconclusive"),
    ],
)
def test_no_difference_is_confirmed_only_inside_the_margin(count, spread, factor, word):
    def make(rng):
        return runs(rng, count, spread=spread, ours=factor, rival=1)

    assert share(word, make, Ratio("ours", "rival"), Margin.at_most(1.5, ""), trials=50) >= 0.8


@pytest.mark.parametrize("word", ["confirmed", "contradicted"])
def test_an_effect_just_at_the_margin_is_rarely_decided(word):
    def make(rng):
        return runs(rng, 25, ours=1.5, rival=1)

    assert share(word, make, Ratio("ours", "rival"), Margin.at_most(1.5, "")) <= RARELY


@pytest.mark.parametrize(
    ("shift", "two_sided", "no_worse"),
    [(0, "confirmed", "confirmed"), (1, "contradicted", "confirmed"), (-1, "contradicted", "contradicted")],
)
def test_being_better_is_no_worse_but_is_a_difference(shift, two_sided, no_worse):
    frame = pd.DataFrame({"a": shift + np.linspace(-0.1, 0.1, 20), "b": 0.0}).rename_axis("run")
    margins = Margin.within(0.3, ""), Margin.no_worse(0.3, "")

    assert [weigh(frame, Difference("a", "b"), margin)["outcome"] for margin in margins] == [
        two_sided,
        no_worse,
    ]


def test_equal_runs_confirm_no_gain_and_do_confirm_no_difference():
    frame = pd.DataFrame({"a": np.random.default_rng(0).random(30)}).rename_axis("run").eval("b = a")

    assert weigh(frame, Ratio("a", "b"))["outcome"] == "inconclusive"
    assert weigh(frame, Ratio("a", "b"), Margin.at_most(1.5, ""))["outcome"] == "confirmed"


def test_the_interval_of_a_difference_is_where_scipy_s_exact_randomisation_test_accepts():
    gains = np.random.default_rng(3).normal(1, 1, 10)
    _, low, high, _ = Difference("a", "b").estimate(Sample(pd.DataFrame({"a": gains, "b": 0.0})))

    def accepts(shift):
        test = stats.permutation_test([gains - shift], np.mean, permutation_type="samples")
        return test.pvalue > 0.05

    assert [accepts(end + step) for end in (low, high) for step in (-1e-9, 1e-9)] == [
        False,
        True,
        True,
        False,
    ]


def test_the_rank_biserial_correlation_is_that_of_scipy_s_rank_sums():
    a, b = np.random.default_rng(4).integers(0, 6, (2, 40)).astype(float)
    r_plus, count = stats.wilcoxon(a, b, alternative="greater").statistic, np.count_nonzero(a - b)

    value = SignedRanks("a", "b").estimate(Sample(pd.DataFrame({"a": a, "b": b}))).value

    assert value == pytest.approx(2 * r_plus / (count * (count + 1) / 2) - 1)


def test_the_interval_of_that_correlation_covers_its_true_value():
    """For differences from N(0.4, 1), it tends to P(d + d' > 0) − P(d + d' < 0)."""
    rng, truth = np.random.default_rng(5), 2 * stats.norm.cdf(0.4 * np.sqrt(2)) - 1
    samples = (Sample(pd.DataFrame({"a": rng.normal(0.4, 1, 19), "b": 0.0})) for _ in range(1000))
    estimates = map(SignedRanks("a", "b").estimate, samples)

    assert 0.92 <= np.mean([low <= truth <= high for _, low, high, _ in estimates]) <= 0.99


def test_the_greatest_gap_among_equals_is_not_taken_for_a_real_one():
    gap = Difference(highest("abcd"), lowest("abcd"))

    assert share("confirmed", lambda rng: runs(rng, 25, a=1, b=1, c=1, d=1), gap) <= RARELY


def test_a_tally_counts_a_tie_as_half_and_leaves_a_near_thing_open():
    noise = np.tile([1, -1], 10)
    rival = {"won": 9 + noise, "won too": 9 + noise, "near": 5.1 + noise, "tied": 5, "lost": 2 + noise}
    frame = pd.DataFrame({(p, a): rival[p] if a == "rival" else 5 for p in rival for a in ("ours", "rival")})

    assert Tally("rival", "ours").estimate(Sample(frame))[:3] == (3.5, 2.5, 3.5)


def test_the_best_of_new_runs_seldom_does_worse_than_the_interval_allows():
    rng, covered = np.random.default_rng(6), []
    for _ in range(TRIALS):
        ours, new = rng.lognormal(0, 0.5, (2, 10, 15))
        value, _, high, _ = WorstOfBest().estimate(Sample(pd.DataFrame(ours)))
        assert value == ours.min(axis=0).max()
        covered.append(new.min(axis=0).max() <= high)

    assert np.mean(covered) >= 0.95


def test_the_printed_effect_is_the_same_measure_of_the_printed_numbers():
    frame = runs(np.random.default_rng(0), 10, a=1, b=1, c=1)
    printed = pd.DataFrame({"a": [6.0], "b": [3.0], "c": [4.0]})

    assert weigh(frame, Ratio("a", lowest("bc")), printed=lambda _: printed)["printed"] == pytest.approx(2)


def test_a_part_with_no_runs_is_inconclusive_and_says_why():
    def missing(_):
        raise NotRunError("There are no runs.")

    part = Effect("", missing, Ratio("a", "b"), "table").weigh("part", Evidence(None, {}, {}))

    assert (part["outcome"], part["effect"], part["note"]) == ("inconclusive", None, "There are no runs.")


@pytest.mark.parametrize(("factor", "least", "most"), [(1, 0, 0.05), (6, 0.95, 1)])
def test_two_readings_differ_only_beyond_sampling_noise(factor, least, most):
    rng, found = np.random.default_rng(7), []
    for _ in range(200):
        main = runs(rng, 30, ours=1, rival=1)
        other = main.assign(ours=runs(rng, 30, ours=factor)["ours"])
        found.append(differ(*(Ratio("rival", "ours").estimate(Sample(frame)) for frame in (main, other))))

    assert least <= np.mean(found) <= most


def test_a_claim_s_word_follows_from_which_words_its_parts_have():
    words = {
        present: outcome_of(
            ["confirmed"] * present[0] + ["inconclusive"] * present[1] + ["contradicted"] * present[2]
        )
        for present in product([0, 2], repeat=3)
    }

    assert words == {
        (2, 0, 0): "confirmed",
        (2, 2, 0): "supported",
        (0, 2, 0): "inconclusive",
        (0, 0, 0): "inconclusive",
        (2, 0, 2): "mixed",
        (2, 2, 2): "mixed",
        (0, 0, 2): "contradicted",
        (0, 2, 2): "contradicted",
    }
