"""A comparison in words: the short answer, and the paragraph for a paper's methods section."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from .certainty import resamples
from .exact import ExactResult, problems_needed
from .feasibility import ORDER
from .omnibus import OmnibusResult
from .oneway import AnovaResult
from .precision import MOST_DIGITS
from .standings import AcrossProblems, Standings
from .within import KruskalResult, are_too_few
from .words import format_p, listing, percent

PROCEDURES = {
    "shaffer": "Shaffer's static procedure",
    "holm": "Holm's procedure",
    "nemenyi": "Nemenyi's test",
    "bergmann-hommel": "the Bergmann-Hommel procedure",
    "wilcoxon-holm": (
        "Wilcoxon's signed-rank test (zeros dropped; exact up to 200 problems) with Holm's adjustment"
    ),
}
_RANK_SUM = "Rank-sum"
_CITES = {"shaffer": ("shaffer1986",), "holm": ("holm1979",), "wilcoxon-holm": ("wilcoxon1945", "holm1979")}
# The paragraphs of a paper's section. The last two belong with its results, and with its supplement.
PROBLEMS, ALGORITHMS, TESTS, OUTCOME, DETAIL = "problems", "algorithms", "tests", "outcome", "detail"


class Sentence(NamedTuple):
    text: str
    cites: tuple[str, ...] = ()  # keys of the bibliography
    topic: str = TESTS


def outcome(test: OmnibusResult | AnovaResult | KruskalResult) -> str:
    """Such as `F(2, 6) = 3.857, p = 0.0837`."""
    return f"{test.distribution} = {test.statistic:.4g}, {_p_is(test.pvalue)}"


def typeset(text: str) -> str:
    """For a page. The terminal gets ASCII, which any console can show."""
    return text.replace("chi2(", "χ²(")


def answer(comparison: Standings) -> str:
    """The verdict, the standings, and how they were reached."""
    columns = {"algorithm": {name: name for name in comparison.grouping.order}}
    rates = comparison.cells.feasible_rates
    if not comparison.across:
        means, digits = comparison.cells.feasible_means.iloc[0], 5 if rates is None else 7
        columns["mean"] = {name: f"{mean:.{digits}g}".replace("nan", "-") for name, mean in means.items()}
    if rates is not None:
        columns["feasible"] = {name: percent(rate) for name, rate in rates.mean().items()}
    if comparison.across or not comparison.by_anova:
        columns["mean rank"] = {name: f"{rank:.3f}" for name, rank in comparison.merit.items()}
    columns["group"] = comparison.grouping.letters
    if comparison.across and (tally := comparison.tally()):
        columns["+/=/-"] = {name: "/".join(map(str, counts)) for name, counts in tally.items()}
    lines = [
        list(columns),
        *([texts.get(name, "") for texts in columns.values()] for name in columns["algorithm"]),
    ]
    formats = [
        f">{max(11, width)}" if title.startswith("mean") else f"<{width}"
        for title, width in zip(
            columns, (max(map(len, texts)) for texts in zip(*lines, strict=True)), strict=True
        )
    ]
    table = ["  ".join(["", *map(format, line, formats)]).rstrip() for line in lines]
    parts = (
        verdict(comparison),
        table,
        [*basis(comparison), *_against_control(comparison), *certainty(comparison), *comparison.notes],
    )
    return "\n\n".join("\n".join(lines) for lines in parts)


def verdict(comparison: Standings) -> list[str]:
    """Who is best, and who cannot be told from the best."""
    across, best, alike = comparison.across, comparison.best, comparison.like_the_best
    others = [name for name in comparison.grouping.order if name not in best + alike]
    means, merit = comparison.cells.means.to_numpy(), comparison.merit
    if (means == means[:, :1]).all() and not others:
        results = "results" if comparison.cells.run_counts[1] == 1 else "results, on average,"
        return [f"The algorithms have identical {results} on {'every' if across else 'this'} problem."]
    measure = "mean" if comparison.by_anova and not across else "mean rank"
    lines = [f"{listing(best)} {'has' if len(best) == 1 else 'share'} the best {measure}."]
    if across and others and merit[others[0]] <= merit[best[0]]:
        lines = [f"{best[0]} is the better by the signed-rank test, though not by mean rank."]
    if alike:
        lines.append(f"Cannot be told from the best: {listing(alike, 20)}.")
    if others:
        lines.append(f"Significantly different from the best: {listing(others, 20)}.")
    lines += caution(comparison)
    if across and across.control != comparison.grouping.order[0]:
        order, control = comparison.grouping.order, across.control
        sides = {"better": order[: order.index(control)], "worse": order[order.index(control) + 1 :]}
        differing = {
            side: [n for n in names if comparison.grouping.differ(n, control)]
            for side, names in sides.items()
        }
        found = [f"{listing(names)} significantly {side}" for side, names in differing.items() if names]
        lines.append(f"Against the control, {control}: {'; '.join(found) or 'no significant difference'}.")
    return lines


def basis(comparison: Standings) -> list[str]:
    """The direction, the threshold and the tests."""
    threshold = (
        _threshold(comparison.zero_below)
        if comparison.zero_below
        else "no threshold is added for small values"
    )
    settings = f"{_direction(comparison)}; {threshold}; alpha = {comparison.alpha:g}."
    if across := comparison.across:
        omnibus, procedure = omnibus_outcome(comparison), PROCEDURES[across.pairs.method]
        procedure = procedure.removesuffix(" with Holm's adjustment") if across.has_two else procedure
    else:
        test, name = comparison.omnibus_on(comparison.problems[0]), omnibus_within(comparison)
        omnibus = f"{name} {_p_is(test.pvalue) if name == _RANK_SUM else outcome(test)}"
        procedure = pairs_within(comparison)
    return [
        f"{_design(comparison)}. {settings}",
        f"{omnibus}.",
        f"Algorithms that share a letter do not differ, by {procedure}.",
        *_on_feasibility(comparison),
    ]


def _on_feasibility(comparison: Standings) -> Iterator[str]:
    if comparison.cells.is_ranked:
        yield f"{ORDER}."
        yield (
            "Every test takes each run's place in that order, among all the runs on its problem, and not its "
            "result. A mean that is shown is of the feasible runs alone."
        )
    elif comparison.cells.feasible_rates is not None and np.isfinite(comparison.cells.means.to_numpy()).all():
        yield "Every run ended feasible."


def omnibus_outcome(comparison: Standings) -> str:
    """The test that decides whether any algorithms differ across the problems."""
    across = comparison.across
    assert across is not None
    if across.has_two:
        [(test, _)] = comparison.signed_rank.values()
        sums = f"R+ = {test.r_plus:g} for {across.control}, R- = {test.r_minus:g}"
        return f"Wilcoxon {sums}, {'exact ' * (test.method == 'exact')}{_p_is(test.pvalue)}"
    if across.exact:
        return f"Friedman's statistic = {across.friedman.statistic:.4g} (no tie correction), {_exact_p(across.exact)}"
    tests = "; ".join(f"{test.test} {outcome(test)}" for test in (across.friedman, across.iman_davenport))
    return f"{tests} (no tie correction)"


def omnibus_within(comparison: Standings) -> str:
    return (
        "ANOVA"
        if comparison.by_anova
        else _RANK_SUM
        if len(comparison.cells.algorithms) == 2
        else "Kruskal-Wallis"
    )


def pairs_within(comparison: Standings) -> str:
    if comparison.by_anova:
        return "the Ryan-Einot-Gabriel-Welsch range test (REGWQ)"
    return (
        "the rank-sum test"
        if len(comparison.cells.algorithms) == 2
        else "Conover's test with Holm's adjustment"
    )


def methods(comparison: Standings) -> str:
    """A paragraph to paste into a paper."""
    return " ".join(sentence.text for sentence in method_sentences(comparison))


def method_sentences(
    comparison: Standings, setting: tuple[Sentence, ...] = (), threshold: str = ""
) -> Iterator[Sentence]:
    """`setting` tells the suite and the budget, and `threshold` a rule that the results have already passed."""
    yield Sentence(f"We compared {_design(comparison)}.", topic=PROBLEMS)
    yield from setting
    rules = [threshold] * bool(threshold) + [_threshold(comparison.zero_below)] * bool(
        comparison.zero_below or not threshold
    )
    yield Sentence(f"{_direction(comparison)}, and {listing(rules)}.", topic=PROBLEMS)
    yield from map(Sentence, [*_on_feasibility(comparison), *hindsight(comparison)])
    if comparison.rank_sum:
        yield from _rank_sum_sentences(comparison)
    if comparison.per_problem and omnibus_within(comparison) != _RANK_SUM:
        omnibus = "one-way analysis of variance" if comparison.by_anova else "the Kruskal-Wallis test"
        yield Sentence(
            f"Within a problem, the runs of all algorithms were compared by {omnibus} and {pairs_within(comparison)}, "
            f"at a level of {comparison.alpha:g}.",
            () if comparison.by_anova else ("kruskal1952", "conover1979", "holm1979"),
            DETAIL if comparison.across else TESTS,
        )
    if comparison.rank_sum or (comparison.per_problem and not comparison.by_anova):
        yield Sentence(_rounding(comparison))
    if comparison.across:
        yield from _across_sentences(comparison, comparison.across)
    yield from map(
        Sentence, [*(caution(comparison) if comparison.is_too_small else ()), *comparison.cells.notes]
    )


def _rank_sum_sentences(comparison: Standings) -> Iterator[Sentence]:
    adjusted = "with Holm's adjustment for the rivals" if comparison.marks == "holm" else "without adjustment"
    yield Sentence(
        f"On each problem, the runs of {comparison.control} were compared with those of each rival by the two-sided "
        f"Wilcoxon rank-sum (Mann-Whitney) test at a level of {comparison.alpha:g}, {adjusted}.",
        ("mann1947",),
    )
    yield from map(Sentence, _too_few_for_marks(comparison))
    yield Sentence("The effect size is Vargha and Delaney's A12.", ("vargha2000",), DETAIL)


def _rounding(comparison: Standings) -> str:
    cells = comparison.cells
    cut = [
        f"{digits} for {name}"
        for name in cells.algorithms
        if (digits := cells.digits_of([name])) < MOST_DIGITS
    ]
    fewer = (
        f", or to the fewest with which an algorithm in the test was recorded ({listing(cut, 12)})"
        if cut
        else ""
    )
    return f"Before a rank test on runs, results were rounded to {MOST_DIGITS} significant digits{fewer}."


def _across_sentences(comparison: Standings, across: AcrossProblems) -> Iterator[Sentence]:
    result = "mean " * (comparison.cells.run_counts[1] > 1) + (
        "place" if comparison.cells.is_ranked else "result"
    )
    decision = f"{'rejected' if across.pvalue < comparison.alpha else 'did not reject'} the hypothesis that"
    merit = "their runs' mean place in that order" if comparison.cells.is_ranked else f"their {result}"
    yield Sentence(
        f"The algorithms were ranked on each problem by {merit}, to {MOST_DIGITS} digits, with mean ranks for ties."
    )
    signed = f"Wilcoxon's two-sided signed-rank test on the {result}s, leaving out those equal to {MOST_DIGITS} digits"
    if across.has_two:
        yield Sentence(f"Across problems, the two were compared by {signed}.", ("wilcoxon1945",))
        yield Sentence(f"It {decision} they perform alike ({_p_is(across.pvalue)}).", topic=OUTCOME)
    else:
        yield from _friedman_sentences(across, decision)
        yield Sentence(
            f"All pairs were compared by {PROCEDURES[across.pairs.method]}, two-sided, at a family-wise level of "
            f"{comparison.alpha:g}{', provided that Friedman’s test rejected' * bool(across.exact)}.",
            _CITES.get(across.pairs.method, ("demsar2006",)),
        )
        yield Sentence(
            f"{comparison.control} was also compared with each rival by {signed}, with and without Holm's adjustment.",
            ("wilcoxon1945", "holm1979"),
        )
    if len(comparison.by_dimension) > 1:
        yield Sentence("These tests were made on all problems together, and for each dimension apart.")
    if comparison.bayesian:
        yield Sentence(
            f"In the Bayesian signed-rank test, {result}s within {comparison.rope:g} of each other count as "
            "equivalent.",
            ("benavoli2017",),
        )


def _friedman_sentences(across: AcrossProblems, decision: str) -> Iterator[Sentence]:
    if across.exact:
        outcomes = f"with a statistic of {across.friedman.statistic:.4g} and {_exact_p(across.exact)}"
        yield Sentence(
            f"Friedman's test, {outcomes}, {decision} all perform alike.", ("friedman1937",), OUTCOME
        )
    else:
        chi2, f = (typeset(outcome(test)) for test in (across.friedman, across.iman_davenport))
        yield Sentence(f"Friedman's test, without tie correction, gave {chi2}.", ("friedman1937",), OUTCOME)
        yield Sentence(f"Its Iman-Davenport form, {f}, {decision} all perform alike.", ("iman1980",), OUTCOME)


def certainty(comparison: Standings) -> Iterator[str]:
    """How far the winner hangs on the choice of problems, and what the runs could not have shown."""
    if shares := comparison.first_places:
        leaders = [f"{name} in {percent(share)}" for name, share in list(shares.items())[:3] if share >= 0.01]
        yield (
            f"Over {resamples(len(comparison.problems)):,} bootstrap resamples of the problems, the best mean rank "
            f"goes to {listing(leaders)} of them."
            if leaders
            else "No algorithm leads in 1% of the bootstrap resamples of the problems."
        )
    if comparison.rank_sum:
        runs, a12 = comparison.cells.run_counts[0], comparison.detectable_a12
        yield (
            f"With {runs} runs, the rank-sum test detects a difference four times in five only if one algorithm's run "
            f"beats the other's with a chance of at least {a12:.2f}, so a tie does not show that they are alike."
            if a12
            else f"With {runs} runs, the rank-sum test can miss even a large difference, so a tie says little."
        )


def hindsight(comparison: Standings) -> Iterator[str]:
    """If the control was not named beforehand. With two algorithms, the choice changes no test."""
    if comparison.chosen_control is None and len(comparison.cells.algorithms) > 2:
        yield (
            f"The control, {comparison.control}, was picked after the results were seen, as the best. That flatters it "
            "in the tests against each rival."
        )


def caution(comparison: Standings) -> Iterator[str]:
    """Why the pairs should not be trusted, if so."""
    across, alpha = comparison.across, comparison.alpha
    if comparison.is_too_small and across:
        needed = problems_needed(len(comparison.cells.algorithms), alpha)
        yield (
            f"The table is too small: on {len(comparison.problems)} problems no result could be significant at "
            f"{alpha:g}. That takes at least {needed}."
        )
    elif comparison.is_too_small:
        yield f"The table is too small: with so few runs, no result of a rank test could be significant at {alpha:g}."
    elif len(comparison.cells.algorithms) == 2 and (across or not comparison.by_anova):
        return
    elif (p := (across or comparison.omnibus_on(comparison.problems[0])).pvalue) >= alpha:
        within = "analysis of variance" if comparison.by_anova else "Kruskal-Wallis test"
        test = within if not across else "Friedman test" if across.exact else "Iman-Davenport test"
        effect = (
            "no pair counts as different"
            if across and across.exact
            else "no pairwise result should be relied on"
        )
        yield f"The {test} did not reject that all algorithms are alike ({_p_is(p)}), so {effect}."


def _against_control(comparison: Standings) -> Iterator[str]:
    if comparison.across and comparison.rank_sum:
        yield (
            f"+/=/- counts the problems on which {comparison.control} is better than that rival, level and worse, by "
            "the rank-sum test."
        )
        yield from _too_few_for_marks(comparison)
    for rival, chances in comparison.bayesian.items():
        yield (
            f"Bayesian signed-rank test, {comparison.control} against {rival}: "
            f"{', '.join(f'{side} {chance:.3f}' for side, chance in chances._asdict().items())}."
        )


def _too_few_for_marks(comparison: Standings) -> Iterator[str]:
    if are_too_few([most := comparison.cells.run_counts[1], most], comparison.alpha):
        yield f"With {most} runs each, the rank-sum test cannot be significant, so every problem counts as a tie."


def _exact_p(test: ExactResult) -> str:
    if not test.permutations:
        return f"exact {_p_is(test.pvalue)}"
    p = "p < 0.0001" if test.pvalue < 1e-4 else _p_is(test.pvalue)
    return f"{p} from {test.permutations:,} random permutations"


def _p_is(p: float) -> str:
    return f"p = {format_p(p)}".replace("= <", "<")


def _design(comparison: Standings) -> str:
    cells = comparison.cells
    (fewest, most), n = cells.run_counts, len(cells.problems)
    runs = "" if most == 1 else f", with {most if fewest == most else f'{fewest} to {most}'} runs each"
    return f"{len(cells.algorithms)} algorithms on {f'{n} problems' if n > 1 else cells.problems[0]}{runs}"


def _direction(comparison: Standings) -> str:
    others = getattr(comparison, "negated", ())
    but = f" (but higher on {listing(others, 30)})" if others else ""
    return f"{'Lower' if comparison.lower_is_better else 'Higher'} is better{but}"


def _threshold(zero_below: float | None) -> str:
    return (
        f"values of at most {zero_below:g} count as 0"
        if zero_below
        else "no threshold is applied to small values"
    )
