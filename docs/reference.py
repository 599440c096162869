"""Writes the reference of the public API with pdoc: python docs/reference.py FOLDER."""

import sys
import warnings
from collections.abc import Mapping
from pathlib import Path

import pdoc
import pdoc.render

from memetica import algorithms, problems, suite
from memetica.common.literature import About

FOR_USERS = ["problems", "algorithms", "analysis", "reports", "suite"]
FOR_AUTHORS_OF_STUDIES = ["study", "readings", "claims", "design", "evidence", "causes", "audit", "agreement"]


def table(heading: str, about: Mapping[str, About]) -> str:
    rows = [f"| `{name}` | {what.description} | {what.work} |" for name, what in about.items()]
    return "\n".join([f"\n\n## {heading}\n", "| Name | What it is | Cite |", "| --- | --- | --- |", *rows])


if __name__ == "__main__":
    warnings.filterwarnings("error", module="pdoc")  # such as a type that it cannot resolve
    algorithms.__doc__ += table("Built-in algorithms", algorithms.ABOUT)
    problems.__doc__ += table("Built-in suites", problems.SUITES)
    vars(suite).update(
        {name: getattr(suite, name) for name in suite.__all__}
    )  # or pdoc misses these lazy names
    modules = [*FOR_USERS, *(f"suite.replication.{name}" for name in FOR_AUTHORS_OF_STUDIES)]
    pdoc.render.configure(docformat="google", footer_text="Memetica", show_source=False)
    pdoc.pdoc(*(f"memetica.{name}" for name in modules), output_directory=Path(sys.argv[1]))
