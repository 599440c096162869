"""The Python in the README and in docs/ runs, as one script for each page. So do the docstrings' examples."""

import doctest
import re
import subprocess
import sys
from pathlib import Path

import pytest

from memetica.algorithms import catalogue
from memetica.algorithms.steiner import shortest
from memetica.problems import catalogue as problem_catalogue

ROOT = Path(__file__).parents[1]
PAGES = {
    path: path.read_text(encoding="utf-8") for path in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
}


@pytest.mark.compiled
@pytest.mark.parametrize(
    "page", [path for path in PAGES if "```python" in PAGES[path]], ids=lambda path: path.name
)
def test_the_code_runs(page, tmp_path):
    (tmp_path / "page.py").write_text(
        "\n".join(re.findall(r"```python\n(.*?)```", PAGES[page], re.DOTALL)), encoding="utf-8"
    )
    done = subprocess.run(
        [sys.executable, "page.py"], cwd=tmp_path, capture_output=True, text=True, check=False
    )

    assert done.returncode == 0, done.stderr


@pytest.mark.parametrize("page", PAGES, ids=lambda path: path.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!http)([^)#]+)", PAGES[page])
    assert [target for target in targets if not (page.parent / target).exists()] == []


@pytest.mark.parametrize(
    "module", [catalogue, shortest, problem_catalogue], ids=lambda module: module.__name__
)
def test_the_examples_in_docstrings(module):
    failed, attempted = doctest.testmod(module)
    assert failed == 0 < attempted


def test_help_imports_nothing_heavy():
    script = (
        "import sys, memetica.suite.cli; print(*{'numba', 'scipy', 'pandas', 'matplotlib'} & "
        "set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == ""
