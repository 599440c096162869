"""Tables for booktabs. They also need graphicx, and long ones longtable."""

import re
import unicodedata

from .model import Cell, Table

_ROWS_ON_A_PAGE = 40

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
_KNOWN_TO_PDFLATEX = re.compile(r"[ -~ßæÆœŒøØłŁ–—‘’“”…†‡±×·°µ²³€£§]")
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
    grid = table.grid
    columns = "l" * grid.stubs + "r" * (len(grid.header) - grid.stubs)
    head = ["\\toprule", " & ".join(map(escape, grid.header)) + r" \\", "\\midrule"]
    rows = [
        " & ".join(_cell(cell, i >= grid.stubs) for i, cell in enumerate(row)) + r" \\" for row in grid.rows
    ]
    caption = f"\\caption{{{escape(' '.join(filter(None, [table.caption, *table.notes, table.source])))}}}"
    if len(rows) > _ROWS_ON_A_PAGE:
        size = r"\tiny" if len(grid.header) > 7 else r"\footnotesize"
        lines = [
            r"% Needs \usepackage{booktabs,longtable}",
            rf"{{{size}\setlength{{\tabcolsep}}{{2pt}}\begin{{longtable}}{{{columns}}}",
            *[caption + r" \\", *head, r"\endfirsthead", *head, r"\endhead", *rows],
            *["\\bottomrule", r"\end{longtable}}"],
        ]
    else:
        lines = [
            r"% Needs \usepackage{booktabs,graphicx}",
            *[r"\begin{table}[htbp]", r"\centering\small", caption, r"\smallskip"],
            r"\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{%",
            *[
                rf"\begin{{tabular}}{{{columns}}}",
                *head,
                *rows,
                "\\bottomrule",
                r"\end{tabular}}",
                r"\end{table}",
            ],
        ]
    return "\n".join(lines) + "\n"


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
