"""Tables for booktabs. They also need graphicx, and suit a page of one column or two."""

import math
import re
import textwrap
import unicodedata
from collections.abc import Iterable, Sequence
from itertools import chain, pairwise, zip_longest

from .model import Grid, Table, TableCell

FLOATS_IN_A_ROW = 12  # LaTeX can hold back only so many, so a page break follows

_LINES_ON_A_PAGE = 48
# Digits that fit a column of a two-column page, the 345 pt line of a plain article, and that line at about 5 pt.
_CHARACTERS_IN_A_COLUMN, _CHARACTERS_ON_A_LINE, _CHARACTERS_IN_A_FLOAT = 60, 86, 150
_LONGEST_LINE, _LONGEST_HEADING = 70, 20  # characters in a cell

_SYMBOLS = {
    **{character: "\\" + character for character in "&%$#_{}"},
    **{character: f"${character}$" for character in "<>|"},
    **{character: f"{{{character}}}" for character in "[]*"},  # or a row could begin an argument of \\
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    '"': r"\texttt{\char34}",
    "`": r"\`{}",
    "−": "$-$",
    "±": r"$\pm$",
    "×": r"$\times$",
    "²": "$^2$",
    "≤": r"$\le$",
    "≥": r"$\ge$",
    "≈": r"$\approx$",
    "∞": r"$\infty$",
    "√": r"$\surd$",
    "→": r"$\to$",
}
_GREEK = re.compile(
    r"GREEK (?:SMALL LETTER (ALPHA|BETA|GAMMA|DELTA|EPSILON|ZETA|ETA|THETA|IOTA|KAPPA|LAMDA|MU|NU|XI|PI|RHO|SIGMA|"
    r"TAU|UPSILON|PHI|CHI|PSI|OMEGA)|CAPITAL LETTER "
    r"(GAMMA|DELTA|THETA|LAMDA|XI|PI|SIGMA|PHI|PSI|OMEGA))"
)
_KNOWN_TO_PDFLATEX = re.compile(r"[ -~ßæÆœŒøØłŁ–—‘’“”…†‡·°µ³€£§]")
_PLAIN_ACCENTS = re.compile("[A-Za-z][\u0300-\u0304\u0306-\u0308\u030a-\u030c\u0327]")
_MINUS = re.compile(r"(?:(?<=\de)|(?<![\w-]))-(?=\d)")


def escape(text: str) -> str:
    """`text` as LaTeX that prints it."""
    return re.sub(
        "-(?=-)", "-{}", "".join(map(_character, unicodedata.normalize("NFC", " ".join(text.split()))))
    )


def with_minus_signs(text: str) -> str:
    """Real minus signs in a number: -1.5e-08."""
    return _MINUS.sub("−", text)


def to_latex(table: Table) -> str:
    """A float, shrunk to the line if it must be. What would then be too long or too small goes on in more."""
    grid = table.grid
    caption = escape(" ".join(filter(None, [table.caption, *table.notes, table.source])))
    header = [_wrapped(title, _LONGEST_HEADING) for title in grid.header]
    body = [[_wrapped(cell.text, _LONGEST_LINE) for cell in row] for row in grid.rows]
    widths = [2 + max(map(len, chain(*column))) for column in zip_longest(header, *body, fillvalue=[""])]
    room = _LINES_ON_A_PAGE - max(map(len, header))
    pages = _even_parts([max(map(len, row), default=1) for row in body], max(10, room))
    across = _even_parts(widths[grid.stubs :], _CHARACTERS_IN_A_FLOAT - sum(widths[: grid.stubs]))
    parts = [
        (rows, [*range(grid.stubs), *(grid.stubs + i for i in columns)])
        for columns in across
        for rows in pages
    ]

    kind = "table" if sum(widths) <= _CHARACTERS_IN_A_COLUMN and len(parts) == 1 else "table*"
    lines = [r"% Needs \usepackage{booktabs,graphicx}"]
    lines += [
        "% Our values alone: the printed ones, which the page shows too, are left out."
    ] * grid.has_printed
    for number, (rows, columns) in enumerate(parts):
        first = rf"\caption{{{caption}}}\label{{tab:{table.name}}}"
        lines += [
            rf"\begin{{{kind}}}[{'htbp' if kind == 'table' else 'tp'}]",
            r"\centering"
            + (r"\scriptsize" if len(rows) > 25 or sum(widths) > _CHARACTERS_ON_A_LINE else r"\small")
            + r"\setlength{\tabcolsep}{4pt}",
            r"\addtocounter{table}{-1}\caption[]{Continued.}" if number else first,
            r"\medskip",
            r"\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{%",
            *_tabular(grid, rows, columns),
            rf"}}\end{{{kind}}}",
        ]
        if len(parts) > 2 and (len(parts) - 1 - number) % FLOATS_IN_A_ROW == 0:
            lines.append(r"\clearpage")
    return "\n".join(lines) + "\n"


def _wrapped(text: str, width: int) -> list[str]:
    return textwrap.wrap(text, width, break_long_words=False) if len(text.strip()) > width else [text]


def _even_parts(sizes: Sequence[int], room: int) -> list[range]:
    """The fewest stretches of nearly equal length that each fit."""
    for count in range(max(1, math.ceil(sum(sizes) / max(1, room))), len(sizes)):
        parts = [
            range(a, b) for a, b in pairwise(math.ceil(len(sizes) * i / count) for i in range(count + 1))
        ]
        if all(sum(sizes[part.start : part.stop]) <= room for part in parts):
            return parts
    return [range(i, i + 1) for i in range(len(sizes))] or [range(0)]


def _tabular(grid: Grid, rows: range, columns: Sequence[int]) -> list[str]:
    sides = {i: "l" if i < grid.stubs else "r" for i in columns}
    header = [
        _stacked(map(escape, _wrapped(grid.header[i], _LONGEST_HEADING)), sides[i], "b") for i in columns
    ]
    lines = [
        rf"\begin{{tabular}}{{{''.join(sides.values())}}}",
        r"\toprule",
        " & ".join(header) + r" \\",
        r"\midrule",
    ]
    for index in rows:
        row = grid.rows[index]
        lines += [r"\midrule"] * (index == len(grid.rows) - grid.foot)
        lines += [" & ".join(_cell(row[i], sides[i]) for i in columns if i < len(row)) + r" \\"]
    return [*lines, r"\bottomrule", r"\end{tabular}%"]


def _cell(cell: TableCell, side: str) -> str:
    text = with_minus_signs(cell.text) if side == "r" else cell.text
    stacked = _stacked(map(escape, _wrapped(text, _LONGEST_LINE)), side, "t")
    return rf"\textbf{{{stacked}}}" if cell.strong else stacked


def _stacked(lines: Iterable[str], side: str, anchor: str) -> str:
    text = r"\\ ".join(texts := list(lines))
    return (
        rf"\begin{{tabular}}[{anchor}]{{@{{}}{side}@{{}}}}{text}\end{{tabular}}" if len(texts) > 1 else text
    )


def _character(character: str) -> str:
    if character in _SYMBOLS:
        return _SYMBOLS[character]
    if _KNOWN_TO_PDFLATEX.match(character):
        return character
    if ord(character) < 0x180 and _PLAIN_ACCENTS.fullmatch(unicodedata.normalize("NFD", character)):
        return character
    if greek := _GREEK.fullmatch(unicodedata.name(character, "")):
        name = greek[1].lower() if greek[1] else greek[2].capitalize()
        return f"$\\{name.replace('amda', 'ambda')}$"
    # XeLaTeX and LuaLaTeX set any character; pdfLaTeX would stop at this one, so it gets the code point.
    return rf"\ifdefined\Umathcode {character}\else{{[U+{ord(character):04X}]}}\fi{{}}"
