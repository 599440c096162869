"""The suites' classes of functions, the competitions' rules, and how a comparison departs from them."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..analysis import Comparison
from ..analysis.dimensions import split_dimension
from ..analysis.prose import PROBLEMS, Sentence
from ..analysis.words import counted, listing
from .setup import Setup


class Rules(NamedTuple):
    functions: int
    budgets: dict[int, int]  # by dimension
    runs: int


_FOUR_DIMENSIONS = {d: 10_000 * d for d in (10, 30, 50, 100)}
RULES = {
    "2014": Rules(30, _FOUR_DIMENSIONS, 51),
    "2017": Rules(29, _FOUR_DIMENSIONS, 51),
    "2022": Rules(12, {10: 200_000, 20: 1_000_000}, 30),
    "2024": Rules(29, {30: 300_000}, 25),
    "2026": Rules(29, {30: 300_000}, 25),
}
# By suite, each class with the number of its last function.
_CLASSES = {
    "cec2005": {"unimodal": 5, "basic multimodal": 12, "expanded": 14, "composition": 25},
    "cec2014": {"unimodal": 3, "multimodal": 16, "hybrid": 22, "composition": 30},
    "cec2017": {"unimodal": 3, "multimodal": 10, "hybrid": 20, "composition": 30},
    "cec2022": {"unimodal": 1, "basic multimodal": 5, "hybrid": 8, "composition": 12},
    "bbob": {
        "separable": 5,
        "moderately conditioned": 9,
        "ill-conditioned": 14,
        "multimodal": 19,
        "weakly structured": 24,
    },
}
_BUILT_IN = re.compile(rf"(?P<suite>{'|'.join(_CLASSES)})/F(?P<number>\d+)(?:-I\d+)?-D\d+")
_NOT_OFFICIAL = re.compile(r"^ioh-|-(?:shifted|rotated)\d+")
_WITHDRAWN = re.compile(r"(?<![\d.])0*2$")


def problems_of(year: str, comparison: Comparison, setup: Setup) -> list[str]:
    """A suite is known by the problems' names, or by what the setup says of them."""
    named = re.compile(rf"CEC\W?{year}", re.IGNORECASE)
    problems = [
        p for p in comparison.problems if named.search(setup.suites.get(p, p)) and not _NOT_OFFICIAL.search(p)
    ]
    return _without_withdrawn(problems) if year == "2017" else problems


def departures(year: str, comparison: Comparison, setup: Setup, problems: Sequence[str] = ()) -> str:
    """A sentence, if there is any. `problems` are by default those of that year's suite."""
    rules, problems = RULES[year], problems or problems_of(year, comparison, setup)
    functions, dimensions = (set(each) for each in zip(*map(split_dimension, problems), strict=True))
    (fewest, most), found = comparison.cells.on(problems).run_counts, []
    if len(functions) != rules.functions:
        found.append(f"{len(functions)} of its {rules.functions} functions")
    if None not in dimensions and dimensions != set(rules.budgets):
        ours, theirs = (listing(list(map(str, sorted(each))), 12) for each in (dimensions, rules.budgets))
        found.append(f"D = {ours} in place of {theirs}")
    if most > 1 and (fewest, most) != (rules.runs, rules.runs):
        found.append(f"{most if fewest == most else f'{fewest} to {most}'} runs in place of {rules.runs}")
    asked = {p: rules.budgets.get(split_dimension(p)[1] or 0) for p in problems if p in setup.budgets}
    if others := [
        f"{setup.budgets[p]:,} evaluations in place of {its:,}"
        for p, its in asked.items()
        if its not in (None, setup.budgets[p])
    ]:
        found.append(others[0] if len(set(others)) == 1 else "other budgets")
    return f"The experiment departs from the rules of CEC {year}, with {'; '.join(found)}." if found else ""


def classes_of(problems: Sequence[str]) -> dict[str, list[str]]:
    """By class of function. Nothing, unless all are of one built-in suite that has classes."""
    matches = [match for problem in problems if (match := _BUILT_IN.fullmatch(problem))]
    if len(matches) < len(problems) or len({match["suite"] for match in matches}) != 1:
        return {}
    ends = _CLASSES[matches[0]["suite"]]
    classes: dict[str, list[str]] = {name: [] for name in ends}
    for match in matches:
        classes[next(name for name, last in ends.items() if int(match["number"]) <= last)].append(match[0])
    return {name: members for name, members in classes.items() if members}


def functions_among(problems: Sequence[str]) -> str:
    """Such as F1, F3–F5."""
    stretches: list[list[int]] = []
    for number in sorted({int(match["number"]) for p in problems if (match := _BUILT_IN.fullmatch(p))}):
        if stretches and stretches[-1][-1] == number - 1:
            stretches[-1].append(number)
        else:
            stretches.append([number])
    return ", ".join(f"F{each[0]}" + f"–F{each[-1]}" * (len(each) > 1) for each in stretches)


def protocol_sentences(comparison: Comparison, setup: Setup) -> Iterator[Sentence]:
    if classes := classes_of(comparison.problems):
        named = [f"{name} ({functions_among(members)})" for name, members in classes.items()]
        yield Sentence(
            f"The functions are of {counted(len(named), 'class', 'classes')}: {listing(named)}.",
            topic=PROBLEMS,
        )
        if comparison.problems[0].startswith("cec2017/") and not any(
            "/F2-" in p for p in comparison.problems
        ):
            yield Sentence("The organisers withdrew F2.", topic=PROBLEMS)
    for year in RULES:
        if problems_of(year, comparison, setup) and (text := departures(year, comparison, setup)):
            yield Sentence(text, topic=PROBLEMS)


def _without_withdrawn(problems: list[str]) -> list[str]:
    """The revised report numbers the others 1 to 29, so only beside an F30 is F2 surely the withdrawn one."""
    functions = {problem: split_dimension(problem)[0] for problem in problems}
    if any(name.endswith("30") or name.startswith("cec2017/") for name in functions.values()):
        return [problem for problem, name in functions.items() if not _WITHDRAWN.search(name)]
    return problems
