"""A comparison as a section of a paper: section.tex, supplement.tex and references.bib."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain
from pathlib import Path

from ..analysis import Comparison, prose
from ..analysis.comparison import ON_DIGITS
from ..analysis.prose import Sentence
from ..analysis.words import listing
from .bibliography import STATISTICS, to_bibtex
from .factor_tables import findings
from .latex import FLOATS_IN_A_ROW, escape
from .model import Figure, Page, Paragraph, Table
from .protocols import protocol_sentences
from .remarks import SUBJECTS, remark_on
from .setup import Setup

_PREAMBLE = r"""% Needs \usepackage{booktabs,graphicx} and \bibliography{references}.
% If this folder is not that of your paper, first say where it is: \newcommand{\memeticadir}{report/}
\providecommand{\memeticadir}{}
"""
_IN_THE_SECTION = re.compile(
    r"paper(-d\d+)?|dimensions|signed-rank|bayesian|time|parameters|critical-difference|ecdf|convergence"
    r"|classes|complexity|variants|successes|designs|cec2017-score|u-score-cec(?!2017)\d+|(factorial|main-effects|interactions)(-\d+)?"
)
_IN_THE_SUPPLEMENT = re.compile(
    r"(rank-sum|range|success|aocc|ert)(-d\d+)?|(convergence|boxes)(-\d+)?|checkpoints|time|rank-by-dimension"
    r"|u-score-cec2017|cec2026-score"
)
_BETTER, _WORSE, _LEVEL = (
    "significantly better than",
    "significantly worse than",
    "not significantly different from",
)
_TOPICS = {prose.PROBLEMS: 0, prose.ALGORITHMS: 1}  # the other sentences follow in their order
_BEFORE_THE_LAST_SENTENCE = re.compile(r"\. (?=[A-Z`](?!.*\. [A-Z`]))")
_SMALL_NUMBER = re.compile(r"(?P<before>p = |at most |target \()(?P<factor>\d(?:\.\d+)?)e-(?P<exponent>\d+)")


def method_sentences(comparison: Comparison, setup: Setup) -> list[Sentence]:
    setting = (
        *setup.sentences(comparison.problems, comparison.cells.algorithms),
        *protocol_sentences(comparison, setup),
    )
    sentences = prose.method_sentences(comparison, setting, setup.threshold(comparison.problems))
    return sorted(sentences, key=lambda sentence: _TOPICS.get(sentence.topic, len(_TOPICS)))


def write_section(comparison: Comparison, setup: Setup, page: Page, folder: Path) -> None:
    """The tables and figures are those of `page`, whose files are in `folder`."""
    blocks = chain.from_iterable(section.blocks for section in page.sections)
    exhibits = {block.name: block for block in blocks if isinstance(block, Table | Figure)}
    main = {name: block for name, block in exhibits.items() if _IN_THE_SECTION.fullmatch(name)}
    main |= {"ablation": exhibits["ablation"]} if setup.grids else {}
    if "complexity" in main or any(taken for taken, _ in setup.shipped.values()):
        main.pop("time", None)  # times from several machines are for the supplement
    extra = [
        block for name, block in exhibits.items() if name not in main and _IN_THE_SUPPLEMENT.fullmatch(name)
    ]
    methods = method_sentences(comparison, setup)

    def on(topic: str) -> list[str]:
        return [_cited(sentence) for sentence in methods if sentence.topic == topic]

    def pointers(*names: str) -> list[str]:
        remarks = ((main[name], remark_on(main[name], comparison, setup)) for name in names if name in main)
        return [f"{_pointer([block])}{_sequel(block, extra)} {escape(remark)}" for block, remark in remarks]

    paragraphs = [
        ["\\subsection{Methods}", *on(prose.PROBLEMS), *pointers("variants")],
        [*on(prose.ALGORITHMS), *pointers("parameters")],
        on(prose.TESTS),
        [
            "\\subsection{Results}",
            *_on_each_problem(comparison, main),
            *pointers("classes", "successes", "designs"),
        ],
        [*on(prose.OUTCOME), *_across_problems(comparison, main), *pointers("bayesian")],
        list(map(escape, prose.certainty(comparison))),
        [*_on_settings(comparison, main), *pointers("ablation")],
        pointers(*(name for name in main if "score" in name), "convergence", "ecdf", "time", "complexity"),
        [
            f"In the supplement, {line}" if not i else line
            for i, line in enumerate(_on_extras(extra, comparison, setup, True))
        ],
        list(_caveats(page, methods)),
    ]
    text = "\n\n".join("\n".join(lines) for lines in paragraphs if lines)
    section = [
        _PREAMBLE + "\\section{Experimental comparison}\n\\label{sec:comparison}",
        "\\begingroup\\sloppy % names are hard to break",
        text,
        "\\endgroup",
        _floats(sorted(main.values(), key=lambda block: text.find(f":{block.name}}}"))),
        "% More tables and plots, which a journal may want as supplementary "
        "material.\n\\input{\\memeticadir supplement}",
    ]
    details = [*on(prose.DETAIL), *_on_extras(extra, comparison, setup, False)]
    supplement = "\n".join(["\\clearpage\n\\section*{Supplement}", *details, _floats(extra), "\\clearpage\n"])
    known = STATISTICS | setup.references
    files = {
        "section.tex": "\n\n".join(filter(None, section)) + "\n",
        "supplement.tex": _PREAMBLE + supplement * bool(extra or details),
        "references.bib": to_bibtex({key: known[key] for sentence in methods for key in sentence.cites}),
    }
    for name, text in files.items():
        (folder / name).write_text(text, encoding="utf-8")


def _sequel(block: Table | Figure, extra: Sequence[Table | Figure]) -> str:
    sheets = [each for each in extra if re.fullmatch(rf"{block.name}-\d+", each.name)]
    return f", continued in {_pointer(sheets)}," if sheets else ""


def _on_extras(
    extra: Sequence[Table | Figure], comparison: Comparison, setup: Setup, with_winners: bool
) -> Iterator[str]:
    """The section tells of the supplement's tables that name a winner, which may be another. It tells of the rest."""
    kinds = defaultdict(list)
    for block in extra:
        kinds[re.sub(r"-d?\d+$", "", block.name)].append(block)
    for kind, blocks in kinds.items():
        if with_winners and (kind == "aocc" or "score" in kind):
            yield from (
                f"{_pointer([block])} {escape(remark_on(block, comparison, setup))}" for block in blocks
            )
        elif not with_winners and kind in SUBJECTS:
            yield f"{_pointer(blocks)} show{'s' * (len(blocks) == 1)} {SUBJECTS[kind]}."


def _caveats(page: Page, methods: Sequence[Sentence]) -> Iterator[str]:
    """Whatever the page warns of. A notice ends on its remedy, which is for the author, and so is a comment."""
    said = {sentence.text for sentence in methods}
    notices = [
        each.text
        for each in page.opening
        if isinstance(each, Paragraph) and (each.style == "notice" or each.text.startswith(ON_DIGITS))
    ]
    for number, notice in enumerate(notice for notice in notices if notice not in said):
        yield from [] if number else ["\\subsection{Caveats}"]
        fact, *remedy = _BEFORE_THE_LAST_SENTENCE.split(" ".join(notice.split()), maxsplit=1)
        remedy = [] if notice.startswith(ON_DIGITS) else remedy
        yield escape((fact + "." if remedy else notice).replace("`", "")) + "".join(
            f" % {each}" for each in remedy
        )


def _on_each_problem(comparison: Comparison, exhibits: dict[str, Table | Figure]) -> Iterator[str]:
    tables = [block for name, block in exhibits.items() if name.startswith("paper")]
    yield f"{_pointer(tables)} give{'s' * (len(tables) == 1)} the results on each problem."
    if not comparison.across:
        yield from map(escape, _findings(comparison))
    elif tally := comparison.tally():
        counts = [f"{'/'.join(map(str, counts))} against {rival}" for rival, counts in tally.items()]
        yield escape(
            f"By the rank-sum test, the wins, ties and losses of {comparison.control} are {listing(counts, 200)}."
        )


def _across_problems(comparison: Comparison, exhibits: dict[str, Table | Figure]) -> Iterator[str]:
    if not comparison.across:
        return
    first, *others = map(escape, _findings(comparison))
    yield f"{first[:-1]} ({_pointer([exhibits['critical-difference']])})."
    yield from others
    if "dimensions" in exhibits:
        led: dict[str, list[str]] = defaultdict(list)
        for dimension, part in comparison.by_dimension.items():
            if part.across:
                led[listing(part.best)].append(str(dimension))
        leaders = [f"{names} at D = {listing(dimensions, 30)}" for names, dimensions in led.items()]
        yield f"By dimension ({_pointer([exhibits['dimensions']])}), the best is {escape('; '.join(leaders))}."
    sides: dict[str, list[str]] = {_BETTER: [], _WORSE: [], _LEVEL: []}
    for rival, (test, holm) in comparison.signed_rank.items():
        sides[
            _LEVEL if holm >= comparison.alpha else _BETTER if test.r_plus > test.r_minus else _WORSE
        ].append(rival)
    found = "; it is ".join(f"{side} {listing(names, 200)}" for side, names in sides.items() if names)
    adjusted = " with Holm's adjustment" * (len(comparison.rivals) > 1)
    yield (
        f"By the signed-rank test{adjusted} ({_pointer([exhibits['signed-rank']])}), "
        + escape(f"{comparison.control} is {found}.")
    )


def _on_settings(comparison: Comparison, exhibits: dict[str, Table | Figure]) -> Iterator[str]:
    for name, table in exhibits.items():
        if name.startswith("factorial") and isinstance(table, Table):
            names = (name.replace("factorial", kind) for kind in ("main-effects", "interactions"))
            figures = [exhibits[each] for each in names if each in exhibits]
            yield (
                f"{_pointer([table])} gives the share of the variation in ranks that each setting explains, and "
                f"{_pointer(figures)} the mean ranks of their levels."
            )
            yield escape(findings(table, comparison.alpha))


def _findings(comparison: Comparison) -> Iterator[str]:
    best, alike, merit = comparison.best, comparison.like_the_best, comparison.merit
    first = prose.verdict(comparison)[0]
    yield (
        f"{first[:-1]}, {merit[best[0]]:.3g}." if first.endswith(("best mean rank.", "best mean.")) else first
    )
    others = [name for name in comparison.grouping.order if name not in best + alike]
    found = [f"{_BETTER} {listing(others, 200)}"] * bool(others)
    found += [f"{_LEVEL} {listing(alike, 200)}"] * bool(alike)
    if found and (len(merit) > 2 or not comparison.across):
        yield f"In the test of all pairs, {'it is' if len(best) == 1 else 'they are'} {', but '.join(found)}."
    yield from prose.caution(comparison)


def _cited(sentence: Sentence) -> str:
    text = _SMALL_NUMBER.sub(_as_power, escape(sentence.text)).replace(r"\chi$$^2", r"\chi^2")
    return f"{text[:-1]}~\\cite{{{','.join(sentence.cites)}}}." if sentence.cites else text


def _as_power(number: re.Match[str]) -> str:
    factor = "" if number["factor"] == "1" else number["factor"] + r" \times "
    return f"{number['before']}${factor}10^{{-{int(number['exponent'])}}}$"


def _pointer(blocks: Sequence[Table | Figure]) -> str:
    kind, prefix = ("Table", "tab") if isinstance(blocks[0], Table) else ("Figure", "fig")
    return f"{kind}{'s' * (len(blocks) > 1)}~" + listing(
        [rf"\ref{{{prefix}:{block.name}}}" for block in blocks], 200
    )


def _floats(blocks: Iterable[Table | Figure]) -> str:
    lines = []
    for number, block in enumerate(sorted(blocks, key=lambda block: isinstance(block, Figure)), start=1):
        lines += (
            [rf"\input{{\memeticadir tables/{block.name}}}"] if isinstance(block, Table) else _figure(block)
        )
        lines += [r"\clearpage"] * (number % FLOATS_IN_A_ROW == 0)
    return "\n".join(lines)


def _figure(figure: Figure) -> list[str]:
    widest = f"{1.1 * figure.size[0]:.1f}in"
    width = rf"\ifdim\linewidth>{widest} {widest}\else\linewidth\fi"
    size = rf"width={width},height=0.82\textheight,keepaspectratio"
    return [
        r"\begin{figure*}[tp]",
        r"\centering",
        rf"\includegraphics[{size}]{{\memeticadir figures/{figure.name}.pdf}}",
        rf"\caption{{{escape(figure.caption)}}}",
        rf"\label{{fig:{figure.name}}}",
        r"\end{figure*}",
    ]
