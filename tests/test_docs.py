"""The code in the README, in docs/ and in docstrings runs. A page's Python is one script."""

import dataclasses
import doctest
import inspect
import json
import re
import runpy
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from memetica import algorithms, analysis, problems, reports, suite
from memetica.suite.own.experiment_file import read_experiment, read_tuning
from tests.suite.running import in_this_process, main

ROOT = Path(__file__).parents[1]
PAGES = {
    path: path.read_text(encoding="utf-8")
    for path in [*sorted(ROOT.glob("*.md")), *sorted(ROOT.glob("docs/*.md"))]
}


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", PAGES[page], re.DOTALL)


@pytest.mark.compiled
@pytest.mark.parametrize(
    "page",  # the recipes have a test of their own
    [path for path in PAGES if blocks(path, "python") and path.name != "recipes.md"],
    ids=lambda path: path.name,
)
@pytest.mark.slow
def test_the_code_runs(page, tmp_path):
    (tmp_path / "page.py").write_text("\n".join(blocks(page, "python")), encoding="utf-8")
    done = subprocess.run(
        [sys.executable, "page.py"], cwd=tmp_path, capture_output=True, text=True, check=False
    )

    assert done.returncode == 0, done.stderr


@pytest.mark.compiled
@pytest.mark.slow
def test_the_commands_of_the_readme_run_as_they_stand(memetica, tmp_path):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    for line in re.findall(r"^memetica (.*)", "".join(blocks(ROOT / "README.md", "sh")), re.MULTILINE):
        memetica(*shlex.split(line, comments=True), cwd=tmp_path)

    assert {"mine", "tree.png", "experiment"} <= {path.name for path in (tmp_path / "out").iterdir()}


def test_the_toml_files_of_the_manual_are_valid(tmp_path):
    shutil.copy(ROOT / "examples/mine.py", tmp_path)
    files = [tmp_path / "trial.toml", tmp_path / "tuning.toml"]
    for file, text in zip(files, blocks(ROOT / "docs/own-algorithm.md", "toml"), strict=True):
        file.write_text(text, encoding="utf-8")

    assert list(read_experiment(files[0]).experiment.algorithms) == ["Mine", "Bold", "XHC"]
    assert list(read_tuning(files[1])[0].space) == ["n_it", "alpha", "climb"]
    files[0].write_text(blocks(ROOT / "docs/memetic.md", "toml")[0], encoding="utf-8")
    assert len(read_experiment(files[0]).experiment.algorithms) == 1 + 3 * 2


@pytest.mark.parametrize("page", PAGES, ids=lambda path: path.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!http)([^)#]+)", PAGES[page])
    assert [target for target in targets if not (page.parent / target).exists()] == []


MAIN_FUNCTIONS = [
    *(problems.get, problems.from_function, algorithms.get, algorithms.minimize, algorithms.steiner_tree),
    *(
        analysis.compare,
        analysis.read_results,
        analysis.friedman,
        analysis.wilcoxon,
        reports.write_comparison,
    ),
    *(
        suite.benchmark,
        suite.tune,
        suite.read_terminals,
        suite.load_study,
        suite.reproduce,
        suite.check_design,
        suite.probe,
        problems.shifted,
        problems.rotated,
    ),
]


@pytest.mark.parametrize("function", MAIN_FUNCTIONS, ids=lambda f: f"{f.__module__}.{f.__name__}")
def test_a_main_function_explains_each_parameter_and_its_example_runs(function, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    scope = dict(vars(sys.modules[function.__module__]))
    example = doctest.DocTestParser().get_doctest(function.__doc__, scope, function.__name__, None, 0)
    with in_this_process():
        failed, attempted = doctest.DocTestRunner().run(example)

    assert failed == 0 < attempted
    assert re.findall(r"(?m)^ +\**(\w+): ", function.__doc__) == list(inspect.signature(function).parameters)


def test_every_algorithm_and_suite_is_listed_with_what_it_is_and_what_to_cite(capsys):
    listed = json.loads(main(capsys, "list", "--json").out)
    text = " ".join(main(capsys, "list").out.split())

    assert list(listed["about"]) == list(listed["algorithms"])
    assert {name.partition("/")[0] for name in listed["problems"]} <= set(listed["suites"])
    for entry in [*listed["about"].values(), *listed["suites"].values()]:
        assert entry["description"] in text
        assert entry["citation"] in text


def test_the_version_is_that_of_the_citation_file_and_no_description_is_cut(capsys):
    version = re.search(r"(?m)^version: (.*)", (ROOT / "CITATION.cff").read_text(encoding="utf-8"))[1]

    assert main(capsys, "--version").out == f"memetica {version}\n"
    commands = main(capsys, "--help").out.partition("Commands:")[2]
    assert commands.count(".") == len(re.findall(r"(?m)^  \w", commands))  # one whole sentence each


@pytest.mark.parametrize(
    ("module", "heavy"),
    [("cli", {"numba", "scipy", "pandas", "matplotlib"}), ("engine.workers", {"pandas", "matplotlib"})],
)
def test_help_and_workers_start_without_heavy_imports(module, heavy):
    script = f"import sys, memetica.suite.{module}; print(*{heavy} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == ""


def test_the_page_of_algorithms_is_that_of_the_catalogue():
    written = runpy.run_path(str(ROOT / "docs/algorithms.py"))["page"]()

    assert PAGES[ROOT / "docs/algorithms.md"] == written, "run python docs/algorithms.py"


@pytest.mark.parametrize("name", algorithms.CATALOGUE)
def test_every_parameter_is_declared_checked_and_explained(name, capsys):
    algorithm, listed = (
        algorithms.get(name),
        json.loads(main(capsys, "list", name, "--json").out)["parameters"],
    )
    text = " ".join(main(capsys, "list", name).out.split())

    assert {key: each["default"] for key, each in listed.items()} == dataclasses.asdict(algorithm)
    for key, each in listed.items():
        assert each["help"] in text
        with pytest.raises(ValueError, match=f"{key} must be {re.escape(each['values'])}, not 'no'"):
            algorithms.get(name, **{key: "no"})
