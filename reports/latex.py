"""Tables for booktabs. They also need graphicx, and suit a page of one column or two."""

import math
import re
import textwrap
import unicodedata
from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from .model import Grid, Table, TableCell

FLOATS_IN_A_ROW = 12  # LaTeX can hold back only so many, so a page break follows

_LINES_ON_A_PAGE = 48
# Points: a column of a two-column page, and the line of a plain article. Widths are estimated for 7 pt type.
_COLUMN, _LINE, _PADDING, _LEAST_PADDING = 225, 345, 6, 3
_SMALL, _BOLD = 1.17, 1.13  # such type is so much wider
_WIDTHS = {**dict.fromkeys(" .,:;'’il|!fjt()", 2.6), **dict.fromkeys("±−+=×%mw-", 6.2), "e": 3.6}
_LONGEST_LINE = 70  # characters in a cell
# Ever narrower: the longest line of a heading and of a cell, and whether a deviation goes under its mean.
_LAYOUTS = (20, _LONGEST_LINE, False), (10, _LONGEST_LINE, True), (10, 45, True), (8, 28, True)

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
_MEAN_AND_MORE = re.compile(r"(?P<mean>\S+) (?P<rest>± \S+(?: \(\S+\))?|\([\d.,]+\))(?P<mark>(?: [+=−])?)")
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
    """A float in type of at least 7 pt. What is too wide is wrapped, and what is still too large goes on in more."""
    grid = table.grid
    caption = escape(" ".join(filter(None, [table.caption, *table.notes, table.source])))
    for narrowness in _LAYOUTS:
        header, body, widths = layout = _laid_out(grid, *narrowness)
        if sum(widths) <= _LINE:
            break
    padding = _PADDING if sum(widths) <= _LINE else _LEAST_PADDING
    widths = [width - _PADDING + padding for width in widths]
    heights = [max(map(len, row), default=1) for row in body]
    pages = _even_parts(heights, max(10, _LINES_ON_A_PAGE - max(map(len, header))))
    across = _even_parts(widths[grid.stubs :], _LINE - sum(widths[: grid.stubs]))
    parts = [
        (rows, [*range(grid.stubs), *(grid.stubs + i for i in columns)])
        for columns in across
        for rows in pages
    ]

    kind = "table" if sum(widths) <= _COLUMN and len(parts) == 1 else "table*"
    is_roomy = sum(heights) <= 25 and _SMALL * sum(widths) <= (_COLUMN if kind == "table" else _LINE)
    lines = [r"% Needs \usepackage{booktabs,graphicx}"]
    lines += [
        "% Our values alone: the printed ones, which the page shows too, are left out."
    ] * grid.has_printed
    for number, (rows, columns) in enumerate(parts):
        first = rf"\caption{{{caption}}}\label{{tab:{table.name}}}"
        lines += [
            rf"\begin{{{kind}}}[{'htbp' if kind == 'table' else 'tp'}]",
            r"\centering" + (r"\small" if is_roomy else r"\scriptsize") + _gaps(padding, len(columns)),
            r"\addtocounter{table}{-1}\caption[]{Continued.}" if number else first,
            r"\medskip",
            r"\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{%",
            *_tabular(grid, layout, rows, columns),
            rf"}}\end{{{kind}}}",
        ]
        if len(parts) > 2 and (len(parts) - 1 - number) % FLOATS_IN_A_ROW == 0:
            lines.append(r"\clearpage")
    return "\n".join(lines) + "\n"


def _gaps(padding: int, columns: int) -> str:
    """A page of two columns is over 100 pt wider than a plain one."""
    roomy = min(6, padding / 2 + 50 // columns)
    return rf"\setlength{{\tabcolsep}}{{\ifdim\linewidth>450pt {roomy:g}pt\else {padding / 2:g}pt\fi}}"


class _Layout(NamedTuple):
    """The lines of each heading and cell, and each column's width."""

    header: list[list[str]]
    body: list[list[list[str]]]
    widths: list[int]


def _laid_out(grid: Grid, heading: int, line: int, stacks: bool) -> _Layout:
    header = [_wrapped(title, heading) for title in grid.header]
    body = [[_lines_of(cell.text, line, stacks) for cell in row] for row in grid.rows]
    widths = [max(map(_points, lines)) for lines in header]
    for row, texts in zip(grid.rows, body, strict=True):
        for i, (cell, lines) in enumerate(zip(row[: len(widths)], texts, strict=False)):
            widths[i] = max(
                widths[i],
                *(
                    _points(text) * (_BOLD if k < _bold_lines(cell, lines) else 1)
                    for k, text in enumerate(lines)
                ),
            )
    return _Layout(header, body, [math.ceil(width + _PADDING) for width in widths])


def _lines_of(text: str, width: int, stacks: bool) -> list[str]:
    if stacks and (match := _MEAN_AND_MORE.fullmatch(text)):
        return [match["mean"], match["rest"] + match["mark"]]
    return _wrapped(text, width)


@lru_cache(maxsize=4096)
def _points(text: str) -> float:
    return sum(_WIDTHS.get(character, 5.9 if character.isupper() else 4.0) for character in text)


def _wrapped(text: str, width: int) -> list[str]:
    if len(text.strip()) <= width:
        return [text]
    # A setting stays whole, and so does a short name such as L-SHADE.
    whole = re.sub(r"(?<!\S)\S{1,12}(?!\S)", lambda word: word[0].replace("-", "\1"), text).replace(
        " = ", "\0=\0"
    )
    lines = textwrap.wrap(whole, width, break_long_words=False)
    return [line.replace("\0", " ").replace("\1", "-") for line in lines]


def _even_parts(sizes: Sequence[int], room: int) -> list[range]:
    """The fewest stretches of nearly equal length that each fit."""
    for count in range(max(1, math.ceil(sum(sizes) / max(1, room))), len(sizes)):
        parts = [
            range(a, b) for a, b in pairwise(math.ceil(len(sizes) * i / count) for i in range(count + 1))
        ]
        if all(sum(sizes[part.start : part.stop]) <= room for part in parts):
            return parts
    return [range(i, i + 1) for i in range(len(sizes))] or [range(0)]


def _tabular(grid: Grid, layout: _Layout, rows: range, columns: Sequence[int]) -> list[str]:
    sides = {i: "l" if i < grid.stubs else "r" for i in columns}
    header = [_stacked(map(escape, layout.header[i]), sides[i], "b") for i in columns]
    lines = [
        rf"\begin{{tabular}}{{{''.join(sides.values())}}}",
        r"\toprule",
        " & ".join(header) + r" \\",
        r"\midrule",
    ]
    for index in rows:
        row = grid.rows[index]
        lines += [r"\midrule"] * (index == len(grid.rows) - grid.foot)
        lines += [
            " & ".join(_cell(row[i], layout.body[index][i], sides[i]) for i in columns if i < len(row))
            + r" \\"
        ]
        lines += [r"\addlinespace[2pt]"] * (
            max(map(len, layout.body[index]), default=1) > 1 and index < rows[-1]
        )
    return [*lines, r"\bottomrule", r"\end{tabular}%"]


def _cell(cell: TableCell, lines: Sequence[str], side: str) -> str:
    """Of a mean over its deviation, the mean alone is bold."""
    texts = [escape(with_minus_signs(line) if side == "r" else line) for line in lines]
    bold = _bold_lines(cell, lines)
    return _stacked([rf"\textbf{{{text}}}" for text in texts[:bold]] + texts[bold:], side, "t")


def _bold_lines(cell: TableCell, lines: Sequence[str]) -> int:
    return cell.strong * (1 if _MEAN_AND_MORE.fullmatch(cell.text) else len(lines))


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
