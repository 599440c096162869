"""The tables in a document of Markdown or plain text, each with its heading."""

import re

_LEVELS = 7  # Markdown's six of headings, and a line in bold
_RULE = re.compile(r"(?m)^ *\|? *:?(?:--+|-:|(?<=:)-):? *(?:\| *:?-+:? *)+\|? *$")
DASHES = re.compile(r"(?m)^ *---+(?: +---+)+ *$")  # under the header of aligned columns
_UNDER_A_TITLE = re.compile(r"(?m)^(?P<title> *\S.*)\n+(?P<table>.+\n *---+(?: +---+)+ *(?:\n *\S.*)+)")


def markdown_tables(text: str) -> list[tuple[str, int, str]]:
    """The heading, the number of lines before, and the text of each."""
    tables, headings, is_open = list[tuple[list[str], int, list[str]]](), [""] * _LEVELS, False
    lines = text.split("\n") if "|" in text and _RULE.search(text[:200_000]) else []
    for number, (line, below) in enumerate(zip(lines, [*lines[1:], ""], strict=False)):
        if "|" in line and _RULE.match(below) and not (is_open and lines[number - 1].strip()):
            tables.append((headings, number, []))
            is_open = True
        elif line.strip() and "|" not in line and not line.startswith("+-"):
            headings, is_open = _after(line, headings) if line.startswith(("#", "**")) else headings, False
        if is_open:
            tables[-1][2].append(line)
    names = _told_apart([headings for headings, _, _ in tables])
    return [(name, start, "\n".join(rows)) for name, (_, start, rows) in zip(names, tables, strict=True)]


def aligned_tables(text: str) -> list[tuple[str, int, str]]:
    """Likewise, if there are several, each with a title above and dashes under its header."""
    count = len(DASHES.findall(text)) if "---" in text else 0
    found = list(_UNDER_A_TITLE.finditer(text)) if count > 1 else []
    rest = _UNDER_A_TITLE.sub("", text) if found else ""
    has_more_rows = re.search(r"\S  +[-+.]?\d", rest)
    tables = [
        (each["title"].strip("#*=-: "), text.count("\n", 0, each.start(2)), each["table"]) for each in found
    ]
    return tables if len(tables) == count and not has_more_rows else []


def _after(heading: str, headings: list[str]) -> list[str]:
    """A heading ends those of its own level and below."""
    level = min(len(heading) - len(heading.lstrip("#")) or _LEVELS, _LEVELS)
    return [*headings[: level - 1], " ".join(heading.split()).strip("#*: "), *[""] * (_LEVELS - level)]


def _told_apart(outlines: list[list[str]]) -> list[str]:
    """The nearest headings; or, if those repeat, all that differ."""
    nearest = [next(filter(None, reversed(headings)), "") for headings in outlines]
    levels = [level for level in zip(*outlines, strict=True) if len(set(level)) > 1]
    if len(set(nearest)) == len(nearest) or not levels:
        return nearest
    return [" / ".join(filter(None, headings)) for headings in zip(*levels, strict=True)]
