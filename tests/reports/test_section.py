"""What a referee looks for in the section, and how sure its ranking is."""

import re
from functools import partial

import matplotlib
import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure as Canvas
from matplotlib.text import Text
from scipy.stats import binom

from memetica import analysis, reports, suite
from memetica.analysis.certainty import detectable_a12
from tests.suite.running import in_this_process, without_figures
from tests.tex import unwrapped


def mine(problem, budget, rng, size=500, elites=100, inflate=1.1):
    points = rng.uniform(problem.lower_bounds, problem.upper_bounds, (size, problem.dimension))
    while True:
        elite = points[problem(points).argsort()[:elites]]
        points = rng.normal(elite.mean(axis=0), inflate * elite.std(axis=0), points.shape).clip(-100, 100)


def texts_in(folder):
    return {
        path.stem: path.read_text(encoding="utf-8")
        for path in [*folder.glob("**/*.tex"), *folder.glob("*.bib")]
    }


@pytest.fixture(scope="module")
def report(tmp_path_factory):
    entrants = [partial(mine, size=400), partial(mine, elites=80), "l-shade", "cma-es", "de"]
    functions = [f"cec2017/F{number}" for number in (1, 4, 5, 6, 11, 22)]
    with in_this_process(), without_figures():
        suite.benchmark(entrants, functions, 3, jobs=1, out=(folder := tmp_path_factory.mktemp("report")))
    return folder


@pytest.mark.compiled
@pytest.mark.parametrize(
    ("file", "words"),
    [
        ("parameters", "size = 400, elites = 100, inflate = 1.1"),
        ("parameters", "population = 10 D, F = 0.5, CR = 0.9"),
        ("parameters", "initial population = 18 D, p = 0.11, memory size H = 6"),
        ("paper", "Problem & L-SHADE & mine (size=400) & mine (elites=80) & CMA-ES & DE"),
        ("section", "unimodal (F1), multimodal (F4–F6), hybrid (F11) and composition (F22)"),
        ("section", "6 of its 29 functions; D = 10 in place of 10, 30, 50 and 100; 3 runs in place of 51"),
        ("cec2017-score", "cannot be compared with an official score"),
        ("section", r"not their authors' programs~\cite{memetica}"),
        ("section", "The runs of L-SHADE, CMA-ES and DE are those that ship with it"),
        ("section", "BIPOP restarts"),
        ("section", r"follows Hansen~\cite{hansen2016evolution,hansen2009benchmarking}"),
        ("section", "leaves the box goes halfway from its parent to the bound (L-SHADE and DE)."),
        ("references", "@inproceedings{hansen2009"),
        ("section", "the master seed was 1"),
        ("section", "divides the results by class"),
        ("references", "@inproceedings{tanabe2014"),
        ("references", "@techreport{awad2016"),
        ("supplement", "Kruskal-Wallis"),
    ],
)
def test_it_says_what_a_referee_asks(report, file, words):
    assert words in unwrapped(texts_in(report)[file])


@pytest.mark.compiled
def test_codes_stay_in_the_data_and_floats_come_in_the_order_of_their_mention(report):
    section = texts_in(report)["section"]
    mentioned, placed = re.findall(r"ref\{tab:(.+?)\}", section), re.findall(r"tables/(.+?)\}", section)

    assert list(dict.fromkeys(mentioned)) == [*placed, "u-score-cec2017", "aocc"]
    assert not re.search("l-shade|cma-es|Kruskal|A12", section)
    assert section.index("Results}") < section.index("Friedman's test, with")
    assert {"l-shade", "cma-es", "de"} < set(pd.read_csv(report / "tables/ranks.csv")["algorithm"])


def test_whatever_the_terminal_warns_of_is_a_caveat_and_its_remedy_a_comment(tmp_path):
    comparison = analysis.compare({"A": [1e-9, 1, 2], "B": [2e-9, 3, 1]})
    with without_figures():
        reports.write_comparison(comparison, tmp_path, notices=["A & B stopped early. Run `more`."])
    caveats = texts_in(tmp_path)["section"].partition(r"\subsection{Caveats}")[2]

    assert "A \\& B stopped early. % Run `more`.\n" in caveats
    assert "Values smaller than 1e-8 decide the ranks on 1 of the 3 problems. % If they" in caveats


def test_rounding_noise_decides_no_rank_and_each_row_has_the_digits_that_tell_its_cells_apart(tmp_path):
    table = {
        "A": [100.000000000009, 6065.9, 0.01266523],
        "B": [100, 6066.0, 0.01266524],
        "C": [100, 7e3, 1e-14],
    }
    comparison = analysis.compare(table, zero_below=1e-12)
    with without_figures():
        reports.write_comparison(comparison, tmp_path)
    paper = re.sub(r"\\textbf\{(.*?)\}", r"\1", texts_in(tmp_path)["paper"])

    assert comparison.mean_ranks == pytest.approx({"A": 5 / 3, "C": 2, "B": 7 / 3})
    assert all(
        row in paper
        for row in ("100.0 & 100.0 & 100.0", "6065.9 & 6066.0 & 7000 ", "0.01266523 & 0.01266524 & 0 ")
    )


@pytest.mark.compiled
@pytest.mark.slow
def test_the_complexity_table_and_the_plot_against_dimension(tmp_path):
    functions = [f"cec2017/F{number}-D{d}" for number in (5, 7) for d in (10, 30)]
    with in_this_process():
        suite.benchmark(["de", "pso"], functions, 2, 500, jobs=1, out=tmp_path, complexity=True)
    table = pd.read_csv(tmp_path / "tables/complexity.csv")

    assert table.groupby("dimension")["algorithm"].agg(set).to_dict() == {
        d: {"de", "pso"} for d in (10, 30, 50)
    }
    assert list(table["ratio"]) == pytest.approx(list((table["t2"] - table["t1"]) / table["t0"]))
    assert "tables/complexity" in texts_in(tmp_path)["section"]
    assert (tmp_path / "figures/rank-by-dimension.pdf").exists()


def test_the_share_of_first_places_is_binomial_for_two_algorithms():
    shares = analysis.compare({"A": [0] * 6 + [2] * 4, "B": [1] * 10}).first_places

    assert shares["A"] == pytest.approx(binom.sf(5, 10, 0.6) + binom.pmf(5, 10, 0.6) / 2, abs=0.015)
    assert sum(shares.values()) == pytest.approx(1)


@pytest.mark.parametrize(("runs", "a12"), [(364, 0.56), (67, 0.64), (30, 0.71), (15, 0.80)])
def test_the_detectable_effect_is_noether_s(runs, a12):
    assert detectable_a12(runs) == pytest.approx(a12, abs=0.005)
    assert detectable_a12(5) is None


@pytest.mark.parametrize(
    ("gains", "rope", "better"),
    [
        ([1] * 5 + [2] * 3 + [0] * 2, 1, 0.60),
        ([0] * 7 + [1, 2, 3], 0, 1),
        ([0.3, 1.7, 2.2, -0.4, 0.9, 1.1, 1.3, 2.9], 1.03, 0.643),
    ],
)
def test_the_bayesian_test_gives_baycomp_s_answers_at_the_edge_of_the_rope(gains, rope, better):
    assert analysis.bayesian_signed_rank(np.array(gains), rope).better == pytest.approx(better, abs=0.015)


def test_the_digits_may_be_chosen(tmp_path):
    comparison = analysis.compare({"A": [6059.714335, 1, 2], "B": [6090.5, 3, 1]})
    with without_figures():
        reports.write_comparison(comparison, tmp_path, digits=7)

    assert "6.059714e+03" in texts_in(tmp_path)["paper"]
    with pytest.raises(ValueError, match="from 1 to 17"):
        reports.write_comparison(comparison, tmp_path, digits=0)


@pytest.mark.compiled
def test_no_figure_has_type_under_7_pt_in_a_plain_article():
    with in_this_process():
        runs = suite.benchmark(["l-shade", "jso", "l-srtde", "cma-es", "de"], "cec2017", 3, jobs=1)
    setup = reports.Setup.from_text(runs.attrs["setup"])
    page = reports.comparison_page(analysis.compare(runs), setup=setup)
    figures = [
        each for section in page.sections for each in section.blocks if isinstance(each, reports.Figure)
    ]

    assert len(figures) > 5
    for figure in figures:
        with matplotlib.rc_context({"font.size": 9}):
            figure.draw(canvas := Canvas(figsize=figure.size))
        least = min(text.get_fontsize() for text in canvas.findobj(Text) if text.get_text())
        shrunk_by = min(345 / 72.27 / figure.size[0], 0.82 * 550 / 72.27 / figure.size[1])
        assert least * shrunk_by >= 6.95, figure.name
