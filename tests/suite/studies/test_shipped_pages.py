"""The pages of `memetica tables`, and a user's own report, in real browsers."""

import json
import re
import subprocess
from collections import Counter

import pytest

from memetica import algorithms, analysis, problems, reports, suite
from memetica.suite.replication.study import study_names
from tests import browsers

pytestmark = pytest.mark.slow

PAGES = [".", *study_names(), "own"]
every_page = pytest.mark.parametrize("folder", PAGES)
every_study = pytest.mark.parametrize("name", study_names())


@pytest.fixture(scope="module")
def site(out):
    """The studies' pages, and in own/ that of six algorithms with awkward names."""
    names = "mine", "de", "DE, with a long and wide name (WWW)", "pso", "cma-es", "l-shade"
    entrants = {name: algorithms.get("de", population=10 + 10 * place) for place, name in enumerate(names)}
    functions = [
        problems.get(f"classic/{name}", 10) for name in ("sphere", "rastrigin", "griewank", "rosenbrock")
    ]
    runs = suite.benchmark(entrants, functions, runs=8, budget=2000, jobs=1)
    reports.write_comparison(analysis.compare(runs), out / "own")
    return out


@pytest.fixture(scope="module", params=["chromium-light", "chromium-dark", "firefox-dark"])
def browser(request, tmp_path_factory):
    name, scheme = request.param.split("-")
    opened = (
        browsers.chromium(scheme)
        if name == "chromium"
        else browsers.firefox(scheme, tmp_path_factory.mktemp(name))
    )
    with opened as browser:
        yield browser


in_chromium = pytest.mark.parametrize("browser", ["chromium-light"], indirect=True)


def claims_of(site, name):
    summary = json.loads((site / name / "summary.json").read_text(encoding="utf-8"))
    return summary["claims"] + summary["stress_checks"]


@every_page
def test_every_link_leads_to_a_file_and_to_an_anchor_in_it(site, folder):
    assert browsers.broken_links(site / folder / "index.html") == []


@every_page
@pytest.mark.parametrize("width", [390, 1280])
def test_a_page_can_be_read(site, browser, folder, width):
    assert browser.page_faults(site / folder / "index.html", width) == []


@every_page
def test_a_figure_opened_alone_is_whole_and_legible(site, browser, folder):
    faults = {path.name: browser.figure_faults(path) for path in (site / folder / "figures").glob("*.svg")}

    assert faults or folder == "epsilon"  # which has tables alone
    assert {name: found for name, found in faults.items() if found} == {}


def test_the_checks_see_each_kind_of_fault(browser, tmp_path):
    (tmp_path / "f.svg").write_text(
        '<svg xmlns="http://www.w3.org/2000/svg" width="90" height="40" viewBox="0 0 90 40">'
        '<text x="70" y="20" style="font: 9px sans-serif; fill: #eee">Too long</text></svg>'
    )
    (page := tmp_path / "index.html").write_text(
        '<figure id="a"><img src="f.svg"></figure><a id="a" href="#b" style="font-size: 9px; color: #ddd">a</a>'
        '<div class="scroll" style="width: 500px"><table><tr><th style="position: sticky; width: 400px">b</table></div>'
    )

    assert browsers.broken_links(page) == ["#b"]
    assert [fault.split(":")[0] for fault in browser.figure_faults(tmp_path / "f.svg")] == [
        "clipped",
        "too pale",
    ]
    assert [fault.split(":")[0] for fault in browser.page_faults(page, 390)] == [
        *("a repeated id", "wider than the screen", "under 11 px", "too pale", "covers its table"),
        *("cannot be scrolled by keys", "not in the contents", "text of 9.0 px in f.svg"),
    ]


def test_keys_alone_lead_from_a_claim_to_the_numbers_of_its_part(site, browser):
    def tab_to(selector):
        for _ in range(30):
            browser.press("Tab")
            if browser.evaluate(f"document.activeElement.matches({selector!r})"):
                return browser.evaluate("document.activeElement.href")
        return None

    browser.visit((site / "index.html").as_uri(), 1280)
    browser.visit(claim := tab_to(".chart .claim a"), 1280)
    tab_to("#E1 .effects a")
    browser.press("Enter")

    assert claim == (site / "estp/index.html").as_uri() + "#E1"
    assert browser.evaluate("document.querySelector(':target figcaption b').textContent") == "Table 2."


def test_a_link_to_a_folded_table_shows_it(site, browser):
    is_shown = "document.querySelector('#costs table').checkVisibility()"
    page = (site / "lamarck/index.html").as_uri()
    browser.visit(page, 1280)
    assert not browser.evaluate(is_shown)
    browser.visit(f"{page}#costs", 1280)
    assert browser.evaluate(is_shown)


@in_chromium
@every_study
def test_a_claim_has_the_word_of_its_summary_in_every_chart_and_in_its_heading(site, browser, name):
    in_charts = """[...document.querySelectorAll('.chart tr:has(.id)')].map(
        row => ['.id', '.verdict', '.own-test'].map(part => row.querySelector(part).textContent))"""
    in_headings = (
        "[...document.querySelectorAll('article')].map(a => [a.id, a.querySelector('.verdict').textContent])"
    )
    claims = claims_of(site, name)
    rows = [[c["id"], c["outcome"], reports.Verdict(**c).own_test] for c in claims]

    browser.visit((site / "index.html").as_uri(), 1280)
    assert [row for row in browser.evaluate(in_charts) if row in rows] == rows
    browser.visit((site / name / "index.html").as_uri(), 1280)
    assert browser.evaluate(in_charts) == [row for row in rows if not row[0].startswith("S")]
    assert browser.evaluate(in_headings) == [row[:2] for row in rows]
    assert browser.evaluate("document.querySelectorAll('.strip .ours').length") == sum(
        len(c["effects"]) for c in claims
    )
    assert "stability" not in browser.evaluate("document.body.textContent").lower()


@in_chromium
def test_a_printed_page_has_what_was_folded(site, browser, tmp_path):
    browser.visit((site / "xhc/index.html").as_uri(), 1280)
    browser.page.pdf(path=tmp_path / "page.pdf")
    done = subprocess.run(
        ["pdftotext", tmp_path / "page.pdf", "-"], capture_output=True, check=True, encoding="utf-8"
    )
    printed = "".join(done.stdout.split())

    assert [c["id"] for c in claims_of(site, "xhc") if "".join(c["rule"].split()) not in printed] == []
    assert "lgpercent" in printed  # the heading of a folded table


@in_chromium
@pytest.mark.parametrize(
    ("folder", "width", "tables"), [(".", 768, ".scroll"), ("own", 1280, "#paper .scroll")]
)
def test_a_main_table_needs_no_scrolling(site, browser, folder, width, tables):
    browser.visit((site / folder / "index.html").as_uri(), width)
    hidden = f"[...document.querySelectorAll('{tables}')].map(box => box.scrollWidth - box.clientWidth)"

    assert set(browser.evaluate(hidden)) == {0}


def test_downloads_of_different_studies_do_not_collide_and_promise_no_shading(site):
    pages = [(site / name / "index.html").read_text(encoding="utf-8") for name in study_names()]
    names = Counter(
        name for page in pages for name in re.findall(r'href="[^"]*/([^"/]+\.(?:csv|tex|pdf|svg))"', page)
    )

    assert names["estp-table02.csv"] == max(names.values()) == 1
    assert [
        path.name
        for path in site.glob("*/tables/*.tex")
        if re.search(r"(?<!l-)shad", path.read_text(encoding="utf-8"), re.I)
    ] == []
