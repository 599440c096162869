"""The plots of a grid's effects, which a paper must not need to shrink."""

from itertools import product

import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure as Canvas

from memetica import analysis, problems, reports, suite
from memetica.reports.factor_tables import factor_blocks
from memetica.reports.model import Figure
from memetica.reports.setup import Setup
from tests.suite.running import in_this_process, without_figures

SEARCHES = ["steady-state-ga", "de", "pso", "l-shade", "cma-es"]
HYBRIDS = {"global_search": SEARCHES, "local_search": ["sqp", "cma", "solis-wets"], "share": [0, 0.2, 0.4, 1]}


def figures_of(levels):
    """Each later level is worse, and the first factor matters most."""
    grid = {str(cell): dict(zip(levels, cell, strict=True)) for cell in product(*levels.values())}
    rows = [(p, name, i + run / 2) for p in "PQR" for i, name in enumerate(grid) for run in (0, 1)]
    runs = pd.DataFrame(rows, columns=["problem", "algorithm", "value"])
    blocks = factor_blocks(analysis.compare(runs), Setup(grids=[grid]))
    return {block.name: block for block in blocks if isinstance(block, Figure)}


@pytest.mark.parametrize(
    "levels",
    [
        HYBRIDS,
        {"a": SEARCHES, "b": [1, 2, 3], "c": [1, 2], "d": [1, 2], "e": [1, 2]},
        {"a": [1, 2], "b": list(range(20))},
        {"a": list(range(10)), "b": list(range(10))},
    ],
)
def test_they_fit_a_page(levels):
    sizes = np.array([figure.size for figure in figures_of(levels).values()])

    assert len(sizes) == 2
    assert (sizes <= (5.1, 6.7)).all()


def test_a_heat_map_that_is_turned_keeps_each_rank_at_its_levels():
    figures_of({"few": [1, 2], "many": [1, 2, 3]})["interactions"].draw(canvas := Canvas())
    [axes] = canvas.axes

    assert (axes.get_xlabel(), axes.get_ylabel()) == ("few", "many")
    # Twelve runs in order have the ranks 0, 1/11 and so on to 1, and each variant has two of them.
    assert [text.get_text() for text in axes.texts] == ["0.05", "0.59", "0.23", "0.77", "0.41", "0.95"]


@pytest.mark.parametrize("name", ["DE", "steady-state-ga", "steady-state-ga, solis-wets, 0.2"])
def test_long_names_do_not_widen_the_diagram_or_the_boxes_past_a_page(name):
    rows = [(p, f"{name} {i}", i + run / 2) for p in "PQRS" for i in range(6) for run in (0, 1)]
    page = reports.comparison_page(
        analysis.compare(pd.DataFrame(rows, columns=["problem", "algorithm", "value"]))
    )
    widths = {b.name: b.size[0] for each in page.sections for b in each.blocks if isinstance(b, Figure)}

    # A plain article's lines are 4.77 inches long, and the type is of 9 and of 7.5 pt.
    assert 9 * 4.77 / widths["critical-difference"] >= 7
    assert 7.5 * 4.77 / widths["boxes"] >= 7


def test_long_labels_give_way_to_their_levels_in_the_section_but_not_in_the_data(tmp_path):
    def dial(problem, budget, rng, size_of_the_population=1, rate_of_mutation=1):
        problem(np.full(2, size_of_the_population + rate_of_mutation + rng.random()) / 10)

    variants = suite.grid(dial, {"size_of_the_population": [1, 2], "rate_of_mutation": [0.5, 3]})
    with in_this_process(), without_figures():
        suite.benchmark(variants, [problems.from_function(sum, [(0, 1)] * 2)], 3, 1, jobs=1, out=tmp_path)
    section = (tmp_path / "section.tex").read_text(encoding="utf-8")

    assert r"named by its levels of size\_of\_the\_population and rate\_of\_mutation." in section
    assert "tables/factorial" in section
    assert "2, 0.5 &" in (tmp_path / "tables/ablation.tex").read_text(encoding="utf-8")
    assert set(pd.read_csv(tmp_path / "tables/ablation.csv")["algorithm"]) == set(variants)
