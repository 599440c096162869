"""What a paper leaves open. Each question has a main reading, which fills the tables, and alternatives."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fnmatch import fnmatchcase
from typing import Any, Literal

from ...algorithms import Algorithm
from ...problems import Problem
from ..engine.experiment import Experiment
from .design import Design

Basis = Literal["text", "source", "ours", "fit"]
BASES: dict[Basis, str] = {
    "text": "the paper’s words say or imply it",
    "source": "the authors’ own program, or the one that they cite, does it",
    "ours": "a sensible choice of ours, with neither behind it",
    "fit": "it was found by matching printed numbers, and nothing else speaks for it",
}


@dataclass(frozen=True)
class Reading:
    """One answer to an open question. `title` is two or three words for the head of a column.

    `cells` maps patterns of algorithms' labels to the parameters that this answer sets; the first match counts.
    `problem` holds the fields that an alternative sets in each problem that it is run on.
    """

    id: str
    title: str
    answer: str
    basis: Basis
    evidence: str
    cells: Mapping[str, Mapping[str, object]]
    only_in: Sequence[str] = ("*",)  # of its question's experiments
    only_on: Sequence[str] = ("*",)  # of their problems; a main reading is for all
    names: Mapping[str, str] = field(default_factory=dict)  # for its experiments, if not ID-EXPERIMENT
    problem: Mapping[str, Any] = field(default_factory=dict)

    def problems_of(self, plan: Experiment) -> list[Problem]:
        chosen = [problem for problem in plan.problems if matches(problem.name, self.only_on)]
        return [replace(problem, **self.problem) for problem in chosen] if self.problem else chosen

    def touched(self, algorithms: Mapping[str, Algorithm]) -> dict[str, Algorithm]:
        """Those of `algorithms` that this answer touches, with its parameters set."""
        return {
            label: algorithm.with_parameters(**self.cells[patterns[0]])
            for label, algorithm in algorithms.items()
            if (patterns := [pattern for pattern in self.cells if fnmatchcase(label, pattern)])
        }


@dataclass(frozen=True)
class Question:
    """`experiments` are patterns of the names of those on which it bears."""

    text: str
    experiments: Sequence[str]
    main: Reading
    alternatives: Sequence[Reading]

    def touches(self, reading: Reading, experiment: Experiment) -> bool:
        is_named = matches(experiment.name, self.experiments) and matches(experiment.name, reading.only_in)
        return is_named and bool(reading.touched(experiment.algorithms))


@dataclass(frozen=True, eq=False, kw_only=True)
class Rereading(Experiment):
    """The cells of the experiment named `of` that an alternative reading touches."""

    reading: str
    of: str


@dataclass(frozen=True)
class Planner:
    """A study's experiments under its main readings, and then what each alternative makes of them."""

    declared: Callable[[Design], Sequence[Experiment]]
    questions: Sequence[Question]

    def __call__(self, design: Design) -> list[Experiment]:
        main = [self._under_main_readings(experiment) for experiment in self.declared(design)]
        return [*main, *self._rereadings(main)]

    def _under_main_readings(self, experiment: Experiment) -> Experiment:
        for question in self.questions:
            if question.touches(question.main, experiment):
                algorithms = {**experiment.algorithms, **question.main.touched(experiment.algorithms)}
                experiment = replace(experiment, algorithms=algorithms)
        return experiment

    def _rereadings(self, plans: Sequence[Experiment]) -> Iterator[Rereading]:
        for question in self.questions:
            for reading in question.alternatives:
                for plan in (plan for plan in plans if question.touches(reading, plan)):
                    yield Rereading(
                        reading.names.get(plan.name, f"{reading.id}-{plan.name}"),
                        reading.problems_of(plan),
                        reading.touched(plan.algorithms),
                        *(plan.runs, plan.budget, plan.seed),
                        reading=reading.id,
                        of=plan.name,
                    )


def matches(name: str, patterns: Iterable[str]) -> bool:
    return any(fnmatchcase(name, pattern) for pattern in patterns)
