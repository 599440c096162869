"""A comparison as a section of a paper: section.tex, supplement.tex and references.bib."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain
from pathlib import Path

from ..analysis import Comparison, prose
from ..analysis.prose import Sentence
from ..analysis.words import listing
from .bibliography import STATISTICS, to_bibtex
from .factor_tables import findings
from .latex import FLOATS_IN_A_ROW, escape
from .model import Figure, Page, Table
from .setup import Setup

_PREAMBLE = r"""% Needs \usepackage{booktabs,graphicx} and \bibliography{references}.
% If this folder is not that of your paper, first say where it is: \newcommand{\memeticadir}{report/}
\providecommand{\memeticadir}{}
"""
_IN_THE_SECTION = re.compile(
    r"paper(-d\d+)?|dimensions|signed-rank|bayesian|time|parameters|critical-difference|ecdf|convergence"
    r"|variants|successes|designs|cec2017-score|u-score-cec\d+|(factorial|main-effects|interactions)(-\d+)?"
)
_IN_THE_SUPPLEMENT = re.compile(r"(rank-sum|range|success)(-d\d+)?|(convergence|boxes)(-\d+)?|checkpoints")
_BETTER, _WORSE, _LEVEL = (
    "significantly better than",
    "significantly worse than",
    "not significantly different from",
)
_SMALL_NUMBER = re.compile(r"(?P<before>p = |at most |target \()(?P<factor>\d(?:\.\d+)?)e-(?P<exponent>\d+)")
_POINTERS = {
    "variants": "says exactly which problems these are, and gives their optima",
    "successes": "gives the feasible rates, the success rates and the evaluations to success",
    "designs": "gives each algorithm's best design",
    "ablation": "sets each algorithm against the control",
    "time": "gives the CPU time of a run",
    "cec2017-score": "gives the score of CEC 2017",
    **{f"u-score-cec{year}": f"gives the U-score on CEC {year}" for year in (2014, 2017, 2022, 2024)},
    "bayesian": "gives the probabilities of the Bayesian test",
    "convergence": "shows how the algorithms converge",
    "ecdf": "shows the share of targets that they reach over time",
}


def method_sentences(comparison: Comparison, setup: Setup) -> list[Sentence]:
    setting = tuple(setup.sentences(comparison.problems, comparison.cells.algorithms))
    return list(prose.method_sentences(comparison, setting, setup.threshold(comparison.problems)))


def write_section(comparison: Comparison, setup: Setup, page: Page, folder: Path) -> None:
    """The tables and figures are those of `page`, whose files are in `folder`."""
    blocks = chain.from_iterable(section.blocks for section in page.sections)
    exhibits = {block.name: block for block in blocks if isinstance(block, Table | Figure)}
    main = {name: block for name, block in exhibits.items() if _IN_THE_SECTION.fullmatch(name)}
    main |= {"ablation": exhibits["ablation"]} if setup.grids else {}
    extra = [
        block for name, block in exhibits.items() if name not in main and _IN_THE_SUPPLEMENT.fullmatch(name)
    ]
    methods = method_sentences(comparison, setup)
    settings = [f"{_pointer([main['parameters']])} lists the parameters."] if "parameters" in main else []
    section = [
        _PREAMBLE + "\\section{Experimental comparison}\n\\label{sec:comparison}",
        "\\begingroup\\sloppy % the variants' labels are hard to break" * bool(setup.grids),
        "\\subsection{Methods}\n" + "\n".join([*map(_cited, methods), *settings]),
        "\\subsection{Results}\n" + "\n".join(_on_each_problem(comparison, main)),
        "\n".join(_across_problems(comparison, main)),
        "\n".join(_on_settings(comparison, main)),
        "\n".join(f"{_pointer([main[name]])} {what}." for name, what in _POINTERS.items() if name in main),
        "\\endgroup" * bool(setup.grids),
        _floats(main.values()),
        "% More tables and plots, which a journal may want as supplementary "
        "material.\n\\input{\\memeticadir supplement}",
    ]
    known = STATISTICS | setup.references
    files = {
        "section.tex": "\n\n".join(filter(None, section)) + "\n",
        "supplement.tex": _PREAMBLE + (f"\\clearpage\n{_floats(extra)}\n\\clearpage\n" if extra else ""),
        "references.bib": to_bibtex({key: known[key] for sentence in methods for key in sentence.cites}),
    }
    for name, text in files.items():
        (folder / name).write_text(text, encoding="utf-8")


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
    yield f"{_pointer([exhibits['critical-difference']])} shows the mean ranks."
    yield from map(escape, _findings(comparison))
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
    text = _SMALL_NUMBER.sub(_as_power, escape(sentence.text))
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
    size = r"width=\linewidth,height=0.8\textheight,keepaspectratio"
    return [
        r"\begin{figure*}[tp]",
        r"\centering",
        rf"\includegraphics[{size}]{{\memeticadir figures/{figure.name}.pdf}}",
        rf"\caption{{{escape(figure.caption)}}}",
        rf"\label{{fig:{figure.name}}}",
        r"\end{figure*}",
    ]
