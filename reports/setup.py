"""What is known of an experiment beyond its results."""

import json
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import astuple, dataclass, field
from typing import Any, ClassVar

from ..analysis.dimensions import split_dimension
from ..analysis.prose import ALGORITHMS, PROBLEMS, Sentence
from ..analysis.words import listing
from ..common.literature import Work

PROGRAM_KEY = "memetica"

Curve = list[list[float]]  # rows of (evaluations, value)


@dataclass(frozen=True)
class Setup:
    """Each field may lack any problem or algorithm. A report takes only those of its comparison."""

    suites: dict[str, str] = field(default_factory=dict)  # by problem
    budgets: dict[str, int] = field(default_factory=dict)  # by problem, in evaluations
    targets: dict[str, float] = field(default_factory=dict)  # by problem: the error that counts as 0
    parameters: dict[str, str] = field(default_factory=dict)  # by algorithm
    cites: dict[str, str] = field(default_factory=dict)  # by suite or algorithm: keys of `references`, as a,b
    references: dict[str, Work] = field(default_factory=dict)
    curves: dict[str, dict[str, dict[str, Curve]]] = field(
        default_factory=dict
    )  # by kind, problem and algorithm
    remarks: dict[str, str] = field(default_factory=dict)  # for a caption, by the table's or figure's name
    meanings: dict[str, list[list[str]]] = field(default_factory=dict)  # by algorithm: name, value and help
    grids: list[dict[str, Any]] = field(
        default_factory=list
    )  # for each, by algorithm and parameter, the level
    optima: dict[str, list[Any]] = field(
        default_factory=dict
    )  # by constrained problem: about, f* and its status
    goals: dict[str, str] = field(default_factory=dict)  # by problem: what makes a run a success, in words
    offsets: dict[str, float] = field(
        default_factory=dict
    )  # by problem whose designs are shown: f less its result
    by_feasibility_rules: list[str] = field(default_factory=list)  # the algorithms that took constraints so
    titles: dict[str, str] = field(default_factory=dict)  # by algorithm: its printed name, for a code
    descriptions: dict[str, str] = field(default_factory=dict)  # by built-in algorithm: what it is
    outside: dict[str, str] = field(default_factory=dict)  # by algorithm: its rule for the bounds
    shipped: dict[str, list[int]] = field(default_factory=dict)  # by algorithm: its shipped runs, and all
    complexity: dict[str, list[list[float]]] = field(default_factory=dict)  # rows of D, T0, T1 and T2
    # By algorithm and problem: `aocc`, `ert` at each decade, and `is_exact`. If the runs have CEC 2026's checkpoints,
    # also the `points` that they earn against each algorithm that has a `place`.
    anytime: dict[str, dict[str, dict[str, Any]]] = field(default_factory=dict)
    digits: int | None = None  # significant ones in the tables of results, if the user has chosen
    program: str = ""  # Memetica and its version, if it made the runs
    machine: str = ""  # where those were made that were not shipped

    BY_ALGORITHM: ClassVar = (
        "parameters",
        "cites",
        "meanings",
        "descriptions",
        "outside",
        "shipped",
        "complexity",
        "anytime",
    )

    def to_text(self) -> str:
        """For a data frame's `attrs`, which pandas copies at every step, and which must be JSON to be saved."""
        return json.dumps(vars(self), default=astuple)

    @classmethod
    def from_text(cls, text: str) -> "Setup":
        fields = json.loads(text or "{}")
        references = {key: Work(*work) for key, work in fields.pop("references", {}).items()}
        return cls(**fields, references=references)

    @classmethod
    def as_told(cls, problems: Sequence[str], suite: str | None, budget: str | None) -> "Setup":
        """One suite and one budget for all problems. A budget such as 10000D is so many for each dimension."""
        if not (
            match := re.fullmatch(
                r"([1-9]\d{0,15})(?:[*x×]?(D))?|", re.sub("[ ,_]", "", budget or ""), re.IGNORECASE
            )
        ):
            raise ValueError(
                f"A budget is a number of evaluations, such as 200000 or 10000D, not {budget!r}."
            )
        factors = {problem: split_dimension(problem)[1] or 0 if match[2] else 1 for problem in problems}
        if not all(factors.values()):
            raise ValueError(
                f"The budget {budget} needs each problem's dimension, which these results do not give."
            )
        return cls(
            suites=dict.fromkeys(problems, f"the {suite} suite") if suite else {},
            budgets={problem: int(match[1]) * factor for problem, factor in factors.items()}
            if budget
            else {},
        )

    def sentences(self, problems: Sequence[str], algorithms: Sequence[str]) -> Iterator[Sentence]:
        """The suites, the dimensions, the budget, and where the algorithms are described."""
        suites = list(dict.fromkeys(self.suites.get(problem, "a set of our own") for problem in problems))
        dimensions = {problem: split_dimension(problem)[1] or 0 for problem in problems}
        facts = [f"from {listing(suites)}"] if set(problems) & set(self.suites) else []
        if all(dimensions.values()):
            facts.append(f"in D = {listing(list(map(str, sorted(set(dimensions.values())))), 12)} dimensions")
        if facts:
            subject = "The problems are" if len(problems) > 1 else "The problem is"
            yield Sentence(f"{subject} {', '.join(facts)}.", self._keys(suites), PROBLEMS)
        if all(problem in self.budgets for problem in problems):
            yield Sentence(f"The budget of a run was {self._budget(dimensions)}.", topic=PROBLEMS)
        if all(problem in self.suites and problem in self.curves.get("ecdf", ()) for problem in problems):
            yield Sentence(
                "A run's result is its error: the best value that it found, less the optimum's.",
                topic=PROBLEMS,
            )
        for grid in self.grids:
            if any("=" not in name for name in algorithms if name in grid):
                factors = listing(list(next(iter(grid.values()))), 20)
                yield Sentence(f"A variant is named by its levels of {factors}.", topic=ALGORITHMS)
        described = defaultdict(list)
        for name in algorithms:
            described[self._keys([name])].append(name)
        for keys, names in described.items():
            if keys and keys != (PROGRAM_KEY,):
                first, *others = dict.fromkeys(_surnames(self.references[key]) for key in keys)
                sources = first + "".join(f", with a local search after {authors}" for authors in others)
                about = self.descriptions.get(names[0]) if len(names) == 1 else None
                subject = self._named(names) + f" ({about})" * bool(about)
                yield Sentence(f"{subject} follow{'s' * (len(names) == 1)} {sources}.", keys, ALGORITHMS)
        yield from self._on_the_bounds(algorithms)
        yield from self._on_the_runs(algorithms, has_published=any(described))
        if ruled := [name for name in algorithms if name in self.by_feasibility_rules]:
            yield Sentence(
                f"{self._named(ruled)} took the constraints by Deb's feasibility rules.",
                ("deb2000",),
                ALGORITHMS,
            )

    def threshold(self, problems: Sequence[str]) -> str:
        targets = [self.targets[problem] for problem in problems if problem in self.targets]
        if not targets:
            return ""
        some = f"{len(targets)} problems that have" if len(targets) > 1 else "problem that has"
        where = "" if len(targets) == len(problems) else f", on the {some} one,"
        values = listing([f"{target:g}" for target in sorted(set(targets))])
        return f"an error that reached its suite's target ({values}){where} counts as 0"

    def _on_the_bounds(self, algorithms: Sequence[str]) -> Iterator[Sentence]:
        followers = defaultdict(list)
        for name in filter(self.outside.get, algorithms):
            followers[self.outside[name]].append(name)
        rules = [f"{rule} ({self._named(names, opens=False)})" for rule, names in followers.items()]
        if rules:
            yield Sentence(f"A coordinate that leaves the box {'; or it '.join(rules)}.", topic=ALGORITHMS)

    def _on_the_runs(self, algorithms: Sequence[str], has_published: bool) -> Iterator[Sentence]:
        if not self.program:
            return
        ours = (
            ", whose implementations of the published algorithms are its own, and not their authors' programs"
        )
        yield Sentence(
            f"All runs were made with {self.program}{ours * has_published}.", (PROGRAM_KEY,), ALGORITHMS
        )
        shares = {name: self.shipped[name] for name in algorithms if self.shipped.get(name, [0])[0]}
        if shares:
            parts = [
                name if taken == every else f"{name} ({taken:,} of {every:,})"
                for name, (taken, every) in shares.items()
            ]
            yield Sentence(
                f"The runs of {listing(parts, 20)} are those that ship with it, in their order, "
                "and were not made afresh.",
                topic=ALGORITHMS,
            )
        if self.machine:
            yield Sentence(f"The {'other ' * bool(shares)}runs were made {self.machine}.", topic=ALGORITHMS)

    def _named(self, algorithms: Sequence[str], opens: bool = True) -> str:
        """The label of a grid's variant is a list itself."""
        others = [name for name in algorithms if not any(name in grid for grid in self.grids)]
        if (count := len(algorithms) - len(others)) > 1:
            if not opens:
                return listing([f"{count} of the variants", *others], 20)
            return "Of the variants, " + listing([str(count), *others], 20)
        return listing(algorithms, 20)

    def _keys(self, names: Sequence[str]) -> tuple[str, ...]:
        return tuple(
            dict.fromkeys(key for name in names if name in self.cites for key in self.cites[name].split(","))
        )

    def _budget(self, dimensions: dict[str, int]) -> str:
        budgets = sorted({self.budgets[problem] for problem in dimensions})
        rates = {self.budgets[problem] / d if d else 0.0 for problem, d in dimensions.items()}
        if len(budgets) == 1:
            return f"{budgets[0]:,} evaluations"
        if len(rates) == 1 and (rate := rates.pop()) and rate.is_integer():
            return f"{rate:,.0f} × D evaluations"
        return f"from {budgets[0]:,} to {budgets[-1]:,} evaluations, depending on the problem"


def _surnames(work: Work) -> str:
    names = [author.rpartition(". ")[2] for author in work.authors.replace(" and ", ", ").split(", ")]
    return listing(names) if len(names) < 3 else f"{names[0]} and colleagues"
