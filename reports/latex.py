"""Tables for booktabs. They also need graphicx, and long ones longtable."""

import re
import unicodedata
from collections.abc import Sequence
from itertools import zip_longest

from .model import Cell, Grid, Table

_ROWS_ON_A_PAGE = 40
# For the 345 pt line of a plain article: digits of \scriptsize, and of a float shrunk to about 5 pt.
_CHARACTERS_ON_A_LINE, _CHARACTERS_IN_A_FLOAT = 86, 150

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
    r"GREEK (?:SMALL LETTER (?!OMICRON)(\w+)|CAPITAL LETTER "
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
    """A float, shrunk to the line if it must be. What would then be too long or too small goes on in parts."""
    grid = table.grid
    caption = rf"\caption{{{escape(' '.join(filter(None, [table.caption, *table.notes, table.source])))}}}"
    texts = [grid.header, *([cell.text for cell in row] for row in grid.rows)]
    widths = [2 + max(map(len, column)) for column in zip_longest(*texts, fillvalue="")]
    if len(grid.rows) <= _ROWS_ON_A_PAGE and sum(widths) <= _CHARACTERS_IN_A_FLOAT:
        lines = _float(grid, caption)
    else:
        lines = _long_tables(grid, caption, _parts(widths, grid.stubs))
    return "\n".join(lines) + "\n"


def _float(grid: Grid, caption: str) -> list[str]:
    alignment, head, rows = _columns(grid, range(len(grid.header)))
    return [
        r"% Needs \usepackage{booktabs,graphicx}",
        *[r"\begin{table}[htbp]", r"\centering\small", caption, r"\medskip"],
        r"\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{%",
        *[rf"\begin{{tabular}}{{{alignment}}}", *head, *rows, r"\bottomrule", r"\end{tabular}}"],
        r"\end{table}",
    ]


def _long_tables(grid: Grid, caption: str, parts: list[list[int]]) -> list[str]:
    lines = [r"% Needs \usepackage{booktabs,longtable}", r"{\scriptsize\setlength{\tabcolsep}{3pt}"]
    for number, part in enumerate(parts):
        alignment, head, rows = _columns(grid, part)
        if number:
            lines += [r"\addtocounter{table}{-1}"]
        lines += [rf"\begin{{longtable}}{{{alignment}}}"]
        lines += [(r"\caption[]{Continued.}" if number else caption) + r" \\", *head, r"\endfirsthead"]
        lines += [*head, r"\endhead", r"\bottomrule", r"\endfoot", *rows, r"\end{longtable}"]
    return [*lines, "}"]


def _parts(widths: list[int], stubs: int) -> list[list[int]]:
    """The columns, in sets that fit a line. Each set repeats the stubs."""
    parts = [list(range(stubs))]
    for column in range(stubs, len(widths)):
        if len(parts[-1]) > stubs and sum(widths[i] for i in [*parts[-1], column]) > _CHARACTERS_ON_A_LINE:
            parts.append(list(range(stubs)))
        parts[-1].append(column)
    return parts


def _columns(grid: Grid, columns: Sequence[int]) -> tuple[str, list[str], list[str]]:
    """Their alignment, the lines of their head, and their rows."""
    alignment = "".join("l" if i < grid.stubs else "r" for i in columns)
    head = [r"\toprule", " & ".join(escape(grid.header[i]) for i in columns) + r" \\", r"\midrule"]
    rows = [
        " & ".join(_cell(row[i], i >= grid.stubs) for i in columns if i < len(row)) + r" \\"
        for row in grid.rows
    ]
    return alignment, head, rows


def _cell(cell: Cell, is_value: bool) -> str:
    text = escape(with_minus_signs(cell.text) if is_value else cell.text)
    return rf"\textbf{{{text}}}" if cell.strong else text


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
