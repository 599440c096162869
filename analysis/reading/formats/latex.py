"""The cells of a LaTeX table, as the text that they print."""

import re
import unicodedata
from collections.abc import Iterator
from contextlib import suppress
from itertools import accumulate, pairwise

from .limits import MAX_CELLS, MAX_COLUMNS, check_limit
from .numbers import is_number

Rows = dict[int, list[str]]  # by the place in the text where each begins

_GROUP = r"\{(?:[^{}]++|\{(?:[^{}]++|\{(?:[^{}]++|\{[^{}]*+\})*+\})*+\})*+\}"
_OPTIONS = r"(?:\[[^\]]*\])*+"
_COMMENT = re.compile(r"(?<!\\)%.*")
_TABLE = re.compile(
    rf"\\begin\{{(?:tabular[xy*]\}}\s*{_GROUP}|(?:tabular|longtable|array|tblr)\}}){_OPTIONS}\s*{_GROUP}"
    r"|(?P<end>\\end\{(?:tabular[xy*]?|longtable|array|tblr)\})"
)
_TOKEN = re.compile(r"(?P<row>(?:\\\\|\\tabularnewline)\*?(?:\[[-\d. ]+[a-z]{2}\])?)|\\.|[{}&]")

# Macros that print nothing of a result, by the number of arguments that go with them. Any after those is text.
_DECORATIONS = {
    0: "hline toprule midrule bottomrule addlinespace endhead endfirsthead endfoot endlastfoot textbf mathbf bm "
    "boldsymbol pmb underline uline textit mathit emph text textrm mathrm textsf mathsf texttt textsc textnormal "
    "mbox makebox fbox boxed hl num tablenum ensuremath makecell thead shortstack bf bfseries it itshape boldmath "
    "rm centering tiny scriptsize footnotesize small left right displaystyle scriptstyle footnotemark",
    1: "cellcolor rowcolor color textcolor colorbox cline cmidrule hhline Xhline noalign caption label cite citep "
    "tnote footnote hspace vspace phantom hphantom rotatebox raisebox parbox scalebox",
    2: "multirow multicolumn rule resizebox",
    3: "specialrule",
}
_DECORATION = re.compile(
    "|".join(
        rf"\\(?:{'|'.join(names.split())})(?![a-zA-Z])\*?(?:(?<=cmidrule)\([lr]+\))?{_OPTIONS}"
        rf"(?:\s*(?:{_GROUP}|\*)){{{count}}}"
        for count, names in _DECORATIONS.items()
    )
)
_SYMBOLS = {
    "pm": "±",
    "textpm": "±",
    "times": "×",
    "cdot": "·",
    "approx": "≈",
    "simeq": "≈",
    "thickapprox": "≈",
    "leftrightarrow": "≈",
    "sim": "≈",
    "dagger": "†",
    "dag": "†",
    "ddagger": "‡",
    "ddag": "‡",
    "ast": "*",
    "star": "*",
    "bullet": "*",
    "uparrow": " +",
    "downarrow": " -",
    "textminus": "-",
    "infty": "∞",
    "quad": " ",
    "e": "e",
    "E": "e",
}
_AUTHORS_OWN = re.compile(
    r"^\\(?!frac|sqrt|log|exp|ln)[a-zA-Z]+(?=\{[^{}]*\}(?!\s*\{))"
)  # such as \best{1.5}
_RAISED_MARK = re.compile(r"\^\s*(?:\{\s*([-+=≈*†‡ ]+)\}|([+=≈*†‡]|-(?!\d)))")
_LOWERED_SPREAD = re.compile(r"(?<=\d)(\}*)\s*_\{\s*[(±]?\s*([-+\d.,eE{} ]+?)\s*\)?\}(?![-+\d}])")
_SHARED_POWER = re.compile(r"^\( ?([-\d.]+) ?± ?([\d.]+) ?\) ?([×·] ?10\^[-+]?\d+)")
_BARE_POWER = re.compile(r"^([-+]?)(?=10\^)")


def is_latex(text: str) -> bool:
    start = text[:200_000]
    has_rows = re.search(r"&[^&\n]*\\\\", start) is not None
    return has_rows or ("&" in start and r"\begin{tabular" in start)


def read_latex(text: str) -> Iterator[tuple[list[list[str]], list[int], str]]:
    """The rows of each table that holds numbers, the line of each row, and the table's caption."""
    check_limit(text.count("&"), MAX_CELLS, "cells")
    text = _COMMENT.sub(
        lambda comment: comment[0] if re.match("%.*&", comment[0]) and _is_percent(comment) else "", text
    )
    tables = list(filter(None, (dict(_rows(text, *span)) for span in _bodies(text))))
    captions = [_printed(found) for found in re.findall(rf"\\caption{_OPTIONS}({_GROUP})", text)]
    titled = list(zip(tables, captions if len(captions) == len(tables) else [""] * len(tables), strict=True))
    titled = [
        each for each in titled if any(is_number(c) for row in each[0].values() for c in row)
    ] or titled[:1]
    if not titled:
        raise ValueError("its LaTeX table has no rows")
    if _continue_each_other([rows for rows, _ in titled]):
        titled = [({start: row for rows, _ in titled for start, row in rows.items()}, "")]
    for table, caption in titled:
        check_limit(width := max(map(len, table.values())), MAX_COLUMNS, "columns")
        lines = list(accumulate((text.count("\n", *span) for span in pairwise([0, *table])), initial=1))[1:]
        _check_understood(tuple(table.values()), lines)
        yield [row + [""] * (width - len(row)) for row in table.values()], lines, caption


def _is_percent(comment: re.Match[str]) -> bool:
    """Programs forget to escape the sign in `95.1% & ...`."""
    return comment.string[comment.start() - 1 : comment.start()].isdigit()


def _bodies(text: str) -> Iterator[tuple[int, int]]:
    """Where the rows of each outermost table are. Rows may also be pasted without one."""
    depth, start = 0, None
    for match in _TABLE.finditer(text):
        if not match["end"]:
            depth, start = depth + 1, start if depth else match.end()
        elif depth == 1 or start is None:
            yield start or 0, match.start()
            depth, start = 0, match.end()
        else:
            depth = max(0, depth - 1)
    if depth or start is None:
        yield start or 0, len(text)


def _rows(text: str, start: int, end: int) -> Iterator[tuple[int, list[str]]]:
    # A table within a cell only breaks its lines. Padding keeps every place in the text.
    body = _TABLE.sub(lambda match: "{}"[bool(match["end"])].ljust(len(match[0])), text[start:end]) + r"\\"
    depth, position, first, cells = 0, 0, 0, list[str]()
    for token in _TOKEN.finditer(body):
        depth = max(0, depth + {"{": 1, "}": -1}.get(token[0], 0))
        if depth == 0 and (token["row"] or token[0] == "&"):
            first = first if cells else token.start()
            source, position = body[position : token.start()], token.end()
            span = re.search(r"\\multicolumn\s*\{(\d{1,3})\}", source)
            cells += [_printed(source), *[""] * (int(span[1]) - 1 if span else 0)]
            if token["row"]:
                if len(cells) > 1:
                    yield start + first, cells
                cells = []


def _printed(source: str) -> str:
    source = re.sub(r"(?<=\d)\s*\\\\\s*(?=\d)", " / ", source)  # or two lines could pass for grouped digits
    text = _DECORATION.sub("", source.replace(r"\\", " ").replace("\\textsuperscript", "^"))
    text = re.sub(r"\$([A-Za-z]+)_(?=\w\$)", r"\1", text)
    text = re.sub(r"\\([a-zA-Z]+)", _symbol, re.sub(r"(?<!\\)[$~]|\\[,;:! ()]", _space, text)).strip()
    text = _RAISED_MARK.sub(lambda mark: " " + (mark[1] or mark[2]), _AUTHORS_OWN.sub("", text))
    text = _LOWERED_SPREAD.sub(r"\1 (\2)", text)
    text = re.sub(r"(?<!\\)(?:[{}]|(?<=[A-Za-z}])_(?=\{))", "", text)
    text = " ".join(re.sub(r"\\([_%#&${}])", r"\1", text).split())
    if re.fullmatch(r"\\[a-zA-Z]+", text):  # a macro for a name, such as \ours
        return text[1:]
    text = _SHARED_POWER.sub(r"\1\3 ± \2\3", re.sub(r"(?<=\d[eE])--(?=\d)", "-", text))
    tight = _BARE_POWER.sub(r"\g<1>1×", re.sub(r"(?<=[-+eE^]) (?=[-+\d])|(?<=\d) (?=[eE])", "", text))
    return tight if is_number(tight) else text


def _space(match: re.Match[str]) -> str:
    return "" if match[0] in ("$", r"\!", r"\(", r"\)") else " "


def _symbol(macro: re.Match[str]) -> str:
    with suppress(KeyError):
        case = "CAPITAL" if macro[1][0].isupper() else "SMALL"
        return _SYMBOLS.get(macro[1]) or unicodedata.lookup(
            f"GREEK {case} LETTER {macro[1].replace('mbda', 'mda')}"
        )
    return macro[0]


def _continue_each_other(tables: list[Rows]) -> bool:
    """One header, and other problems under it. The same problems again are another dimension or measure."""
    headers = {tuple(next(iter(rows.values()))) for rows in tables}
    labels = [{row[0] for row in list(rows.values())[1:]} for rows in tables]
    return len(headers) == 1 and len(set().union(*labels)) == sum(map(len, labels))


def _check_understood(rows: tuple[list[str], ...], lines: list[int]) -> None:
    if not any(is_number(cell) for row in rows for cell in row):
        for row, line in zip(rows[1:], lines[1:], strict=True):
            for cell in filter(re.compile(r"\d").search, row[1:]):
                raise ValueError(f"the cell {cell!r} at line {line} was not understood as a number")
