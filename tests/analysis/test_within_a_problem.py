import math

import numpy as np
import pytest
from scipy import stats

from memetica import analysis
from tests.analysis.references import NAMES, case, close, load, unordered

every_case = pytest.mark.parametrize("name", NAMES["oneway"])


@every_case
def test_anova_and_shapiro_wilk_match_r(data, name):
    given, expected = case(data, "oneway", name)

    result, normality = analysis.anova(given["groups"]), analysis.shapiro_wilk(given["groups"])

    found = result.statistic, result.pvalue, *result.df, result.mse
    assert dict(zip(("F", "p", "df1", "df2", "mse"), found, strict=True)) == close(expected["anova"])
    assert result.harmonic_n == close(expected["harmonic_n"])
    assert {"statistic": normality.statistic, "p": normality.pvalue} == close(
        expected["shapiro_wilk_residuals"]
    )


@every_case
@pytest.mark.parametrize("method", analysis.RANGE_TESTS)
def test_range_tests_match_r_and_sas(data, name, method):
    given, expected = case(data, "oneway", name)
    spans, wanted = range(2, len(given["groups"]) + 1), expected[method]

    result = analysis.range_test(given["groups"], method, alpha=given["alpha"], lower_is_better=False)

    assert [result.quantile(span) for span in spans] == close(wanted["q"], rel=1e-4)
    assert [result.critical_range(span) for span in spans] == close(wanted["critical_ranges"], rel=1e-4)
    assert unordered(result.grouping.pairs) == unordered(wanted["significant_pairs"])
    assert {name: letters.upper() for name, letters in result.letters.items()} == wanted["letters"]


def test_sas_listings_are_reproduced(data):
    printed = load(data, "printed_examples")
    clover, keppel = (printed[name]["printed"] for name in ("sas_clover", "sas_keppel_wickens"))

    variance = analysis.anova(case(data, "oneway", "clover")[0]["groups"])
    snk = analysis.range_test(case(data, "oneway", "keppel_wickens")[0]["groups"], lower_is_better=False)

    assert (round(variance.statistic, 2), round(variance.mse, 5)) == (clover["F"], clover["mse"])
    assert (round(snk.anova.statistic, 2), round(snk.anova.pvalue, 4)) == (keppel["F"], keppel["p"])
    assert [snk.critical_range(span) for span in (2, 3, 4, 5)] == close(
        keppel["snk_critical_ranges"], rel=3e-5
    )
    assert {name: letters.upper() for name, letters in snk.letters.items()} == keppel["snk_letters"]


def test_studentized_range_quantiles_match_r(data):
    reference = load(data, "studentized_range")
    lamarck = reference["lamarck"]
    twelve_of_thirty = analysis.anova_from_moments({str(i): i for i in range(12)}, [1] * 12, 30)

    for row in reference["quantiles"]:
        assert analysis.studentized_range_quantile(row["level"], row["k"], row["df"]) == close(
            row["q"], rel=1e-4
        )
    for method in analysis.RANGE_TESTS:
        result = analysis.range_test(twelve_of_thirty, method)
        assert [result.quantile(span) for span in lamarck["span"]] == close(lamarck[method], rel=1e-4)


@pytest.mark.parametrize(
    ("level", "k", "df"),
    [(0.95, 2, 1), (0.999, 3, 2), (0.95, 200, 200), (0.95**199, 200, 9800), (0.99, 50, 50_000)],
)
def test_quantiles_at_the_ends_of_their_range_match_scipy(level, k, df):
    q = analysis.studentized_range_quantile(level, k, df)

    assert stats.studentized_range.cdf(q, k, df) == pytest.approx(level, abs=1e-4 * min(level, 1 - level))


@pytest.mark.parametrize("scale", [1e-200, 1, 1e200, 2.5e307])
def test_anova_does_not_depend_on_the_scale(scale):
    """Means 0, 2, 4 of five runs with variance 2.5 give F = 5 * 4 / 2.5."""
    samples = {str(mean): scale * (mean + np.arange(-2.0, 3)) for mean in (0, 2, 4)}

    assert analysis.anova(samples).statistic == pytest.approx(8)


def test_groups_without_spread_differ_only_if_their_values_do():
    same, apart = {"A": [0.1] * 3, "B": [0.1] * 7}, {"A": [0, 0], "B": [0, 0], "C": [1, 1]}

    assert (analysis.anova(same).statistic, analysis.anova(same).pvalue) == (0, 1)
    assert analysis.range_test(same).letters == {"A": "a", "B": "a"}
    assert analysis.shapiro_wilk(same).pvalue == 1
    assert (analysis.anova(apart).statistic, analysis.anova(apart).pvalue) == (math.inf, 0)
    assert analysis.range_test(apart).letters == {"A": "a", "B": "a", "C": "b"}


def test_a_log_transform_is_wanted_where_spreads_follow_means():
    """Means 10, 20, 30 correlate with spreads 1, 2, 3 by 1, and with 1, 3, 2 by 0.5."""

    def samples(*spreads):
        return {str(mean): [mean - s, mean, mean + s] for mean, s in zip((10, 20, 30), spreads, strict=True)}

    on_the_budget = samples(1, 2, 3) | {"stuck": [1000] * 3}

    assert analysis.wants_log_transform(samples(1, 2, 3))
    assert not analysis.wants_log_transform(samples(1, 3, 2))
    assert not analysis.wants_log_transform(on_the_budget)
    assert analysis.wants_log_transform(on_the_budget, skip_constant=True)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: analysis.anova({"A": [1], "B": [2]}), "repeated runs"),
        (lambda: analysis.anova({"A": [1, math.nan], "B": [2, 3]}), "Result 2 of A is missing"),
        (lambda: analysis.range_test({"A": [1, 2], "B": [2, 3]}, "lsd"), "Choose from duncan"),
        (lambda: analysis.range_test({"A": [1, 2], "B": [2, 3]}, alpha=5), "less than 1"),
        (lambda: analysis.shapiro_wilk({"A": np.arange(5001)}), "3 to 5000"),
    ],
)
def test_a_mistake_is_named(call, message):
    with pytest.raises(ValueError, match=message):
        call()
