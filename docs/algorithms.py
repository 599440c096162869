"""Writes the manual's page of algorithms from the catalogue: python docs/algorithms.py."""

from collections.abc import Iterator
from itertools import groupby
from pathlib import Path

from memetica.algorithms import CATALOGUE, GLOBAL_SEARCHES, LOCAL_SEARCHES, memetic
from memetica.algorithms.entries import BERETAS_CODES, Entry
from memetica.algorithms.parameters import Configurable, parameters_of
from memetica.algorithms.steiner import VARIANTS

PAGE = Path(__file__).with_suffix(".md")
OPENING = """# Algorithms

<!-- Written by docs/algorithms.py from the catalogue. Edit that, or the algorithm's declarations. -->

Name an algorithm in `algorithms.get`, `algorithms.minimize`, `suite.benchmark` or a TOML file, with any parameter
beside it: `algorithms.get("jso", memory=10)`. `memetica list NAME` prints one algorithm's part of this page. D is the
number of variables. In differential evolution, F is the weight of a difference, and CR the chance that a coordinate
comes from the mutant. The [glossary](glossary.md) has the other terms.
"""


def family(entries: list[Entry]) -> Iterator[str]:
    """Algorithms of one class, each told by how it differs from the first."""
    first, *others = entries
    yield f"### {first.title if not others or first.name not in VARIANTS else f'{first.name} to {others[-1].name}'}\n"
    for entry in entries:
        changes = {
            name: value
            for name, value in vars(entry.algorithm).items()
            if value != getattr(first.algorithm, name)
        }
        settings = ", ".join(f"`{name}={value!r}`" for name, value in changes.items())
        names = " or ".join(f"`{name}`" for name in (entry.name, entry.alias) if name)
        yield f"- {names}: {entry.description}{f' ({settings})' if settings else ''}."
    yield ""
    yield from [f"A coordinate that leaves the box {first.outside}.\n"] if first.outside else []
    works = (work for entry in entries for work in (entry.work, *entry.further_works))
    yield from (f"Cite: {work}\n" for work in dict.fromkeys(works))
    yield from parameters(first.algorithm, f"In `{first.name}`")


def parameters(given: Configurable, column: str = "Default") -> Iterator[str]:
    if declared := parameters_of(type(given)):
        yield f"| Parameter | {column} | Takes | Meaning |\n| --- | --- | --- | --- |"
        for name, parameter in declared.items():
            yield f"| `{name}` | `{getattr(given, name)!r}` | {parameter.values} | {parameter.help} |"
        yield ""


def parts() -> Iterator[str]:
    yield "## Parts of a memetic algorithm\n"
    yield "[`algorithms.memetic`](memetic.md) joins a global search and a local search under this rule of learning.\n"
    yield from parameters(memetic("de", "sqp"))
    yield f"The global searches are {', '.join(f'`{name}`' for name in GLOBAL_SEARCHES)}. The local searches follow.\n"
    for entry in LOCAL_SEARCHES.values():
        yield f"### {entry.title}\n\n- `{entry.name}`: {entry.description}.\n\nCite: {entry.work}\n"
        yield from parameters(entry.search)


def page() -> str:
    families: dict[type, list[Entry]] = {}
    for entry in CATALOGUE.values():
        families.setdefault(type(entry.algorithm), []).append(entry)
    lines = [OPENING]
    for is_steiner, group in groupby(families.items(), lambda each: ".steiner." in each[0].__module__):
        lines.append(
            f"## For Steiner trees\n\n{BERETAS_CODES}\n" if is_steiner else "## For functions of a vector\n"
        )
        lines += (line for _, entries in group for line in family(entries))
    return "\n".join([*lines, *parts()])


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
