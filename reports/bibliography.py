"""The works that a comparison section cites, as BibTeX."""

import re
from collections.abc import Mapping

from ..common.literature import DEB_2000, Work
from .latex import escape

Reference = Work  # its released name

_JASA, _JMLR = "Journal of the American Statistical Association", "Journal of Machine Learning Research"
STATISTICS = {
    "benavoli2017": Work(
        "A. Benavoli, G. Corani, J. Demšar and M. Zaffalon",
        "Time for a change: a tutorial for comparing multiple classifiers through Bayesian analysis",
        f"{_JMLR} 18(77), 1–36",
        2017,
    ),
    "conover1979": Work(
        "W. J. Conover and R. L. Iman",
        "On multiple-comparisons procedures",
        "Technical report LA-7677-MS, Los Alamos Scientific Laboratory",
        1979,
    ),
    "deb2000": DEB_2000,
    "demsar2006": Work(
        "J. Demšar",
        "Statistical comparisons of classifiers over multiple data sets",
        f"{_JMLR} 7, 1–30",
        2006,
    ),
    "friedman1937": Work(
        "M. Friedman",
        "The use of ranks to avoid the assumption of normality implicit in the analysis of variance",
        f"{_JASA} 32(200), 675–701",
        1937,
    ),
    "holm1979": Work(
        "S. Holm",
        "A simple sequentially rejective multiple test procedure",
        "Scandinavian Journal of Statistics 6(2), 65–70",
        1979,
    ),
    "iman1980": Work(
        "R. L. Iman and J. M. Davenport",
        "Approximations of the critical region of the Friedman statistic",
        "Communications in Statistics – Theory and Methods 9(6), 571–595",
        1980,
    ),
    "kruskal1952": Work(
        "W. H. Kruskal and W. A. Wallis",
        "Use of ranks in one-criterion variance analysis",
        f"{_JASA} 47(260), 583–621",
        1952,
    ),
    "mann1947": Work(
        "H. B. Mann and D. R. Whitney",
        "On a test of whether one of two random variables is stochastically larger than the other",
        "The Annals of Mathematical Statistics 18(1), 50–60",
        1947,
    ),
    "shaffer1986": Work(
        "J. P. Shaffer",
        "Modified sequentially rejective multiple test procedures",
        f"{_JASA} 81(395), 826–831",
        1986,
    ),
    "vargha2000": Work(
        "A. Vargha and H. D. Delaney",
        "A critique and improvement of the CL common language effect size statistics of McGraw and Wong",
        "Journal of Educational and Behavioral Statistics 25(2), 101–132",
        2000,
    ),
    "wilcoxon1945": Work(
        "F. Wilcoxon", "Individual comparisons by ranking methods", "Biometrics Bulletin 1(6), 80–83", 1945
    ),
}

_VENUES = {
    "article": re.compile(r"(?P<journal>.+) (?P<volume>\d+)(?:\((?P<number>\d+)\))?, (?P<pages>\d+–\d+)"),
    "inproceedings": re.compile(
        r"(?P<booktitle>.*(?:Congress|Conference|Symposium).*?)(?:, (?P<pages>\d+–\d+))?"
    ),
    "techreport": re.compile(r"[Tt]echnical report(?: (?P<number>[^,]+))?, (?P<institution>.+)"),
}


def to_bibtex(references: Mapping[str, Work]) -> str:
    return "\n".join(_entry(key, reference) for key, reference in sorted(references.items()))


def _entry(key: str, work: Work) -> str:
    kind, venue = _kind_of(work.venue)
    authors = escape(work.authors).replace(", ", " and ")
    fields = {
        "author": authors if "." in authors else f"{{{authors}}}",  # a group has no initials
        "title": f"{{{escape(work.title)}}}",  # or BibTeX would put names and acronyms in lower case
        **{name: escape(text).replace("–", "--") for name, text in venue.items()},
        "year": str(work.year or ""),
        "doi": work.doi,
    }
    lines = "".join(f"  {name} = {{{text}}},\n" for name, text in fields.items() if text)
    return f"@{kind}{{{key},\n{lines}}}\n"


def _kind_of(venue: str) -> tuple[str, dict[str, str]]:
    for kind, pattern in _VENUES.items():
        if match := pattern.fullmatch(venue):
            return kind, match.groupdict("")
    return "misc", {"howpublished": venue}
