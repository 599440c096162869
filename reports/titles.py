"""A report under the algorithms' printed names, such as L-SHADE. Its CSV files keep the labels of the runs."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from ..analysis import Comparison
from .model import Block, Page, Table
from .setup import Setup


def under_titles(comparison: Comparison, setup: Setup) -> tuple[Comparison, Setup]:
    if not (titles := _usable(comparison, setup)):
        return comparison, setup

    def by_title(known: Mapping[str, Any]) -> dict[str, Any]:
        return {titles.get(label, label): each for label, each in known.items()}

    curves = {kind: {p: by_title(lines) for p, lines in each.items()} for kind, each in setup.curves.items()}
    keyed = {name: by_title(getattr(setup, name)) for name in Setup.BY_ALGORITHM}
    ruled = [titles.get(label, label) for label in setup.by_feasibility_rules]
    grids = list(map(by_title, setup.grids))
    renamed = replace(setup, **keyed, curves=curves, grids=grids, by_feasibility_rules=ruled, titles={})  # type: ignore[arg-type]
    return comparison.renamed(titles), renamed


def with_labels_in_data(page: Page, comparison: Comparison, setup: Setup) -> Page:
    """`comparison` and `setup` are those that `under_titles` was given."""
    labels = {title: label for label, title in _usable(comparison, setup).items()}

    def relabelled(block: Block) -> Block:
        if not isinstance(block, Table):
            return block
        data = block.data.rename(
            columns=labels | {f"{a}, feasible": f"{b}, feasible" for a, b in labels.items()}
        )
        columns = [name for name in ("algorithm", "rival", "a", "b") if list(data.columns).count(name) == 1]
        return replace(block, data=data.replace(dict.fromkeys(columns, labels)) if columns else data)

    sections = [replace(section, blocks=list(map(relabelled, section.blocks))) for section in page.sections]
    return replace(page, sections=sections) if labels else page


def _usable(comparison: Comparison, setup: Setup) -> dict[str, str]:
    """A title that another algorithm has, as its label or its title, is not used."""
    labels = comparison.cells.algorithms
    shown = [*labels, *(title for label in labels if (title := setup.titles.get(label, label)) != label)]
    return {
        label: title
        for label, title in setup.titles.items()
        if label in labels and shown.count(title) == 1 and title != label
    }
