from itertools import combinations

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from memetica import analysis
from tests.analysis.references import unordered

seeds = st.integers(0, 2**32 - 1)
procedures = st.sampled_from(analysis.POSTHOC_METHODS)


def random_runs(seed):
    """Tenths, so that there are ties which floating-point sums would break."""
    rng = np.random.default_rng(seed)
    problems, algorithms, runs = rng.integers([2, 2, 1], [10, 7, 5])
    index = pd.MultiIndex.from_product(
        [[f"F{i}" for i in range(problems)], list("ABCDEF"[:algorithms]), range(runs)],
        names=["problem", "algorithm", "run"],
    )
    tenths = rng.integers(0, 4, len(index)) + index.codes[1] * rng.integers(0, 3)
    return pd.DataFrame({"value": tenths / 10}, index=index).reset_index()


def findings(result, name=str):
    """All that a comparison finds, with no trace of any order. `name` undoes a renaming."""

    def pairs(grouping):
        return unordered((name(a), name(b)) for a, b in grouping.pairs)

    across = result.across
    return {
        "ranks": {name(a): rank for a, rank in result.mean_ranks.items()},
        "omnibus": (across.friedman.pvalue, across.iman_davenport.pvalue),
        "p": {frozenset(map(name, pair)): p for pair, p in across.pairs.adjusted.items()},
        "holm": sorted(across.holm.adjusted.values()),
        "best": (set(map(name, result.best)), set(map(name, result.like_the_best))),
        "wins": {(name(a), name(b)): tally for (a, b), tally in result.win_tie_loss.items()},
        "within": {
            (name(problem), method): (round(tests.anova.pvalue, 9), pairs(getattr(tests, method).grouping))
            for problem, tests in result.per_problem.items()
            for method in analysis.RANGE_TESTS
        },
    }


@given(seeds, procedures)
@pytest.mark.slow
def test_order_and_names_change_nothing(seed, posthoc):
    runs = random_runs(seed)
    other = runs.sample(frac=1, random_state=seed).iloc[:, ::-1]
    for role in ("problem", "algorithm"):
        other[role] = [f"{99 - ord(name[-1])} {name}" for name in other[role]]  # sorts the other way

    changed = findings(analysis.compare(other, posthoc=posthoc), lambda name: name.split()[1])

    assert changed == findings(analysis.compare(runs, posthoc=posthoc))


@given(seeds)
def test_a_wide_table_in_any_order_equals_the_long_one(seed):
    runs = random_runs(seed).query("run == 0")
    wide = runs.pivot(index="problem", columns="algorithm", values="value")

    shuffled = wide.sample(frac=1, random_state=seed).sample(frac=1, axis=1, random_state=seed)

    assert findings(analysis.compare(shuffled)) == findings(analysis.compare(runs))


@given(seeds, procedures)
@pytest.mark.slow
def test_negating_and_maximising_changes_nothing(seed, posthoc):
    runs = random_runs(seed)

    negated = analysis.compare(runs.assign(value=-runs["value"]), lower_is_better=False, posthoc=posthoc)

    assert negated.to_dict() | {"lower_is_better": True} == analysis.compare(runs, posthoc=posthoc).to_dict()


@given(seeds, st.integers(2, 16))
def test_a_letter_is_shared_exactly_by_those_that_do_not_differ(seed, k):
    rng, names = np.random.default_rng(seed), tuple(map(str, range(k)))
    density = rng.random()
    different = frozenset(pair for pair in combinations(names, 2) if rng.random() < density)

    grouping = analysis.Grouping(names, different)

    letters = {
        name: set(text.split() if len(grouping.groups) > 26 else text)
        for name, text in grouping.letters.items()
    }
    assert all(letters.values())
    assert {(a, b) for a, b in combinations(names, 2) if not letters[a] & letters[b]} == different
    assert not different & {pair for bar in grouping.bars for pair in combinations(bar, 2)}


def test_letters_go_on_past_z():
    names = tuple(map(str, range(28)))

    letters = analysis.Grouping(names, frozenset(combinations(names, 2))).letters

    assert [letters[name] for name in names[-3:]] == ["z", "a2", "b2"]


TRIALS = 1500
MOST_ERRORS = 0.05 + 2.6 * (0.05 * 0.95 / TRIALS) ** 0.5  # a right procedure stays under it 199 times in 200


def test_holm_and_shaffer_keep_their_family_wise_error():
    rng, errors = np.random.default_rng(1), []
    for _ in range(TRIALS):
        ranks = analysis.friedman(pd.DataFrame(rng.random((20, 6)))).mean_ranks
        results = (
            analysis.against_control(ranks, 20, "0"),
            analysis.all_pairs(ranks, 20, "holm"),
            analysis.all_pairs(ranks, 20),
        )
        least = [min(result.adjusted.values()) for result in results]
        errors.append(np.array([*least, min(results[-1].unadjusted.values())]) < 0.05)

    *adjusted, unadjusted = np.mean(errors, axis=0)

    assert all(0.02 < rate < MOST_ERRORS for rate in adjusted), adjusted
    assert unadjusted > 0.25


@pytest.mark.parametrize(("means", "too_bold"), [([0] * 6, "duncan"), ([0, 0, 50, 50, 100, 100], "snk")])
def test_regwq_keeps_its_family_wise_error_where_the_others_do_not(means, too_bold):
    rng, errors = np.random.default_rng(1), []
    for _ in range(TRIALS):
        variance = analysis.anova({str(i): rng.normal(mean, 1, 8) for i, mean in enumerate(means)})
        found = (analysis.range_test(variance, method).grouping.pairs for method in ("regwq", too_bold))
        errors.append([any(means[int(a)] == means[int(b)] for a, b in pairs) for pairs in found])

    regwq, other = np.mean(errors, axis=0)

    assert 0.03 < regwq < MOST_ERRORS
    assert other > 0.1
