"""A study in a user's own folder."""

import html
import json
import re
import shutil
from pathlib import Path

import pandas as pd
import pytest

from tests import browsers
from tests.suite.running import in_this_process, main

EXAMPLE = Path(__file__).parents[3] / "examples/study"


@pytest.fixture
def folder(tmp_path):
    return Path(shutil.copytree(EXAMPLE, tmp_path / "my idea #1"))


@pytest.mark.compiled
def test_the_example_runs_and_its_pages_assert_only_what_it_declared(folder, tmp_path, capsys):
    (other := tmp_path / "out/other").mkdir(parents=True)
    (other / "summary.json").write_text("[1, 2]")
    with in_this_process():
        told = main(capsys, "reproduce", folder, "--out", out := tmp_path / "out").out
    pages = [out / "index.html", out / folder.name / "index.html"]
    texts = [
        html.unescape(re.sub("(?s)<style>.*?</style>", "", path.read_text(encoding="utf-8")))
        for path in pages
    ]
    [claim] = json.loads((out / folder.name / "summary.json").read_bytes())["claims"]
    means = pd.read_csv(out / folder.name / "runs.csv").pivot_table("value", "problem", "algorithm")

    assert {part["part"]: part["effect"] for part in claim["effects"]} == pytest.approx(
        {name[8:-4]: ratio for name, ratio in (means["1 round"] / means["3 rounds"]).items()}
    )
    assert re.search(rf"H1 +{claim['outcome']}", told)
    assert all("Three rounds of climbing beat one" in text and "Of 1 claim:" in text for text in texts)
    undeclared = (
        "paper|language model|reproduction of|beforehand|before any|ceiling|Stress check|were read|tuning"
    )
    assert [re.findall(undeclared, text, re.IGNORECASE) for text in texts] == [[], []]
    assert [browsers.broken_links(path) for path in pages] == [[], []]
    assert "H1" in main(capsys, "tables", folder, "--out", out).out


@pytest.mark.parametrize(
    ("name", "code", "message"),
    [
        ("a", None, "has no study.py"),
        ("a", "x = 1", "must set STUDY to a memetica.suite.Study"),
        ("a", "\n1 / 0", "ZeroDivisionError: division by zero (study.py, line 2)"),
        ("estp", (EXAMPLE / "study.py").read_text(encoding="utf-8"), "Memetica uses 'estp'"),
    ],
)
def test_a_folder_that_is_no_study_gets_a_clear_message(tmp_path, capsys, name, code, message):
    (folder := tmp_path / name).mkdir()
    if code:
        (folder / "study.py").write_text(code, encoding="utf-8")

    assert message in main(capsys, "reproduce", folder, "--out", tmp_path / "out", status=2).err
