"""The studies, problems and algorithms that can be named, for `memetica list`."""

import textwrap
from collections.abc import Callable, Iterator, Mapping
from dataclasses import fields
from typing import Any

from ... import algorithms, problems
from ...algorithms.catalogue import known_name
from ...algorithms.entries import BERETAS_CODES, Entry, LocalEntry
from ...algorithms.parameters import parameters_of
from ...common.literature import About
from ..replication.outline import shipped_outline, study_names

Entries = dict[str, dict[str, Any]]

_INDENT = 22
_MORE = "`memetica list NAME` explains an algorithm’s parameters."


def _studies() -> Entries:
    return {name: shipped_outline(name) or _outline_by_importing(name) for name in study_names()}


def _outline_by_importing(name: str) -> dict[str, Any]:
    from ..replication.study import load_study

    return load_study(name).outline


def _problems() -> Entries:
    steiner = {"title": "OR-Library's Steiner problems with N = 10, 20, ..., 100, 250, 500 or 1000 terminals"}
    return {**problems.catalogue.descriptions(), "orlib/esteinN": steiner}


def _described(about: Mapping[str, About]) -> Entries:
    return {
        name: {"description": what.description, "citation": str(what.work)} for name, what in about.items()
    }


def _algorithms() -> Entries:
    return {
        name: {field.name: getattr(algorithm, field.name) for field in fields(algorithm)}
        for name, algorithm in algorithms.ALGORITHMS.items()
    }


KINDS: dict[str, Callable[[], Entries]] = {
    "studies": _studies,
    "suites": lambda: _described(problems.SUITES),
    "problems": _problems,
    "algorithms": _algorithms,
}


def as_json(kinds: Mapping[str, Entries]) -> dict[str, Entries]:
    """An algorithm's entry is its parameters alone, so what is said about it stands apart."""
    return {**kinds, **({"about": _described(algorithms.ABOUT)} if "algorithms" in kinds else {})}


def as_text(kinds: Mapping[str, Entries], width: int) -> str:
    sections = []
    for kind, entries in kinds.items():
        lines = [kind.capitalize()]
        for name, paragraphs in _algorithm_texts(entries) if kind == "algorithms" else _texts(entries):
            for i, text in enumerate(paragraphs):
                indents = ("" if i else f"  {name} ").ljust(_INDENT), " " * _INDENT
                lines += textwrap.TextWrapper(width, *indents, break_on_hyphens=False).wrap(text)
        if kind == "algorithms":
            lines += ["", *textwrap.wrap(f"{BERETAS_CODES} {_MORE}", width)]
        sections.append("\n".join(lines))
    return "\n\n".join(sections)


def algorithm_named(typed: str) -> dict[str, Any] | None:
    """All that the catalogue says of it."""
    known: dict[str, Entry | LocalEntry] = {**algorithms.LOCAL_SEARCHES, **algorithms.CATALOGUE}
    if (entry := known.get(known_name(typed))) is None:
        return None
    given, alias = (entry.algorithm, entry.alias) if isinstance(entry, Entry) else (entry.search, "")
    parameters = {
        name: {"default": getattr(given, name), "values": parameter.values, "help": parameter.help}
        for name, parameter in parameters_of(type(given)).items()
    }
    names = {"name": entry.name, "alias": alias or None, "title": entry.title}
    return names | {"description": entry.description, "citation": str(entry.work), "parameters": parameters}


def algorithm_as_text(details: Mapping[str, Any], width: int) -> str:
    names = " or ".join(filter(None, [details["name"], details["alias"]]))
    lines = [*textwrap.wrap(f"{details['title']} ({names}). {details['description']}.", width), ""]
    lines += [*textwrap.wrap(f"Cite: {details['citation']}", width), "", "Parameters"]
    for name, each in details["parameters"].items():
        lines.append(f"  {name} = {each['default']!r}, {each['values']}")
        lines += textwrap.TextWrapper(width, " " * 6, " " * 6).wrap(each["help"])
    return "\n".join(lines)


def _texts(entries: Entries) -> Iterator[tuple[str, list[str]]]:
    for name, details in entries.items():
        phrases = {key: _phrase(key, value) for key, value in details.items()}
        yield name, ["; ".join(phrases.values())] if "dimension" in details else list(phrases.values())


def _algorithm_texts(entries: Entries) -> Iterator[tuple[str, list[str]]]:
    """A variant is told by how it differs from the first of its family, and a work is cited once in a row."""
    first_of, cited = dict[type, str](), None
    for name, details in entries.items():
        first, about = first_of.setdefault(type(algorithms.ALGORITHMS[name]), name), algorithms.ABOUT[name]
        changed = {
            key: value for key, value in details.items() if first == name or value != entries[first][key]
        }
        settings = ", ".join(f"{key}={value}" for key, value in changed.items())
        if first != name:
            settings = ", but ".join(filter(None, [f"as {first}", settings]))
        citation = "Cite the same work." if about.work == cited else str(about.work)
        yield name, [f"{about.description}. {citation}", f"Parameters: {settings}"]
        cited = about.work


def _phrase(key: str, value: str | list[str]) -> str:
    text = ", ".join(value) if isinstance(value, list) else value
    return text if key in ("title", "description", "citation") else f"{key} {text}"
