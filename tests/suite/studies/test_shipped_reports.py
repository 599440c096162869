"""`memetica tables` on the shipped runs: its verdicts, its files and its LaTeX."""

import html
import json
import re
import shutil
import subprocess
from pathlib import Path

import pandas as pd
import pytest
from scipy.stats import wilcoxon

from memetica.suite.engine.provenance import ROUNDING
from memetica.suite.replication import exact_runs, resampling
from memetica.suite.replication.design import Design
from memetica.suite.replication.reproduction import reference_runs, shipped_evidence
from memetica.suite.replication.study import load_study, study_names
from tests.conftest import lacking

pytestmark = pytest.mark.slow

every_study = pytest.mark.parametrize("name", study_names())
ROOT = Path(__file__).parents[3]
README_COLUMNS = "confirmed", "supported", "inconclusive", "mixed", "contradicted"


def claims_in(out, name):
    return json.loads((out / name / "summary.json").read_text(encoding="utf-8"))["claims"]


@every_study
def test_every_shipped_file_belongs_to_this_code_and_to_the_paper_s_protocol(name):
    study = load_study(name)
    shipped = {path.name.removesuffix(".json.xz") for path in (study.folder / "reference").glob("*.xz")}

    assert shipped == {plan.name for plan in study.experiments(Design()) if reference_runs(study, plan)}


@every_study
def test_the_exact_runs_are_of_today_s_rounding_and_of_every_algorithm(name):
    origin, runs = exact_runs.read(study := load_study(name))

    assert origin.versions.endswith(f"rounding {ROUNDING}"), "run `memetica reference`"
    assert list(runs) == [task.cell.key for task in exact_runs.tasks_of(study)]


@pytest.mark.parametrize(
    ("name", "experiments", "runs"),
    [
        ("estp", "random", 9600),
        ("estp", "orlib", 1500),
        ("xhc", "(?!frozen|griewank|g3)", 17_000),
        ("lamarck", "functions|location|cell", 6840),
        ("rma", "(static|default|tuned)-d10", 5625),
        ("rma", "(static|default|tuned)-d30", 5625),
        ("rma", "(static|default|tuned)-d50", 5625),
        ("rma", "soco", 2375),
        ("cec", "cec2014", 30 * 2 * 51),
        ("cec", "cec2017|textbook", 29 * (3 * 3 + 3 * 2) * 51),
        ("cec", "cec2022", 12 * 7 * 2 * 30),
        ("cec", "stress", 29 * 5 * 2 * 25),
        ("hybrids", "hybrids", 29 * 5 * 13 * (25 + 20)),
        ("epsilon", "", 47 * 2 * 25),
    ],
)
def test_the_runs_are_as_many_as_the_paper_s(out, name, experiments, runs):
    frame = pd.read_csv(out / name / "runs.csv", low_memory=False)

    assert ",".join(frame.columns[:7]) == "experiment,problem,algorithm,run,value,evaluations,seconds"
    assert frame["experiment"].str.match(experiments).sum() == runs


@every_study
def test_our_tables_have_the_printed_columns(out, name):
    summary = json.loads((out / name / "summary.json").read_text(encoding="utf-8"))
    ours = {path.stem: pd.read_csv(path) for path in (out / name / "tables").glob("table*.csv")}
    printed = {table: frame for table in ours if (frame := load_study(name).printed(table)) is not None}

    assert summary["protocol"] == "paper"
    assert not any(claim["provisional"] for claim in summary["claims"])
    assert printed or name == "hybrids"  # which has no paper
    assert set(printed) <= set(summary["agreement"])
    for table, frame in printed.items():
        assert list(ours[table].columns) == list(frame.columns)


@every_study
def test_each_part_that_is_contradicted_or_fails_its_test_has_a_cause_and_each_cause_is_shown(out, name):
    claims = claims_in(out, name)
    failed = [(claim["id"], part) for claim in claims for part, holds, _ in claim["parts"] if holds is False]
    failed += [(c["id"], e["part"]) for c in claims for e in c["effects"] if e["outcome"] == "contradicted"]
    causes, page = load_study(name).causes, (out / "index.html").read_text(encoding="utf-8")

    assert [part for part in failed if not any(cause.covers(*part) for cause in causes)] == []
    assert [cause for cause in causes if cause.text not in html.unescape(page)] == []


@every_study
def test_a_claim_has_the_word_of_its_summary_in_the_terminal_and_in_the_readme(out, name):
    terminal = (out / "terminal.txt").read_text(encoding="utf-8")
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    words = {claim["id"]: claim["outcome"] for claim in claims_in(out, name)}
    in_terminal = dict(re.findall(r"^  ([A-Z]\d) +(\w+)", terminal, re.MULTILINE))
    [row] = [line.split("|")[2:7] for line in readme.splitlines() if line.startswith(f"| `{name}`: ")]
    in_readme = {
        id_: word
        for word, cell in zip(README_COLUMNS, row, strict=True)
        for id_ in re.findall(r"[A-Z]\d", cell)
    }

    assert {id_: in_terminal[id_] for id_ in words} == in_readme == words


@pytest.mark.parametrize(
    ("table", "runs"),
    [
        ("xhc/tables/table03", 2 * 8 * 50),
        ("lamarck/tables/table01", 3 * 12 * 30),
        ("cec/tables/table02", 29 * 2 * 51),
    ],
)
def test_a_table_s_source_counts_only_the_runs_that_it_uses(out, table, runs):
    assert f"Source: {runs:,} reference runs" in (out / f"{table}.tex").read_text(encoding="utf-8")


@every_study
def test_the_shipped_resamples_are_those_of_this_code_and_of_the_shipped_runs(name):
    study = load_study(name)
    evidence, shipped = (
        shipped_evidence(study),
        json.loads((study.folder / "reference/resamples.json").read_text()),
    )
    pair = [resampling.resampled(study, evidence, number) for number in (14, 15)]

    assert shipped["digest"] == resampling.digest_of(study, evidence)
    assert {len(letters) for letters in shipped["verdicts"].values()} == {200}
    for number, each in zip((14, 15), pair, strict=True):
        assert resampling.verdicts_on(study, each) == {
            c.id: shipped["verdicts"][c.id][number] for c in study.claims
        }
    assert resampling.agreement_between(study, *pair) == {
        table: pytest.approx(measures, abs=1e-3) for table, measures in shipped["measures"][7].items()
    }


@every_study
def test_every_claim_is_decided_under_every_reading_that_counts(out, name):
    for claim in claims_in(out, name):
        readings = {
            reading["id"]: reading["verdict"] for reading in claim["readings"] if reading["basis"] != "fit"
        }
        holds = {verdict == "reproduced" for verdict in [claim["verdict"], *readings.values()]}
        standing = "depends" if len(holds) == 2 else "holds" if True in holds else "fails"

        assert "not run" not in readings.values()
        assert (claim["across_readings"], bool(claim["depends_on"])) == (standing, standing == "depends")
        assert 0 <= claim["stability"] <= 1


@pytest.mark.parametrize("search", ["DE", "L-SHADE"])
def test_the_test_of_local_search_is_scipy_s_on_the_runs(out, search):
    runs = pd.read_csv(out / "hybrids/runs.csv").query(f"algorithm.str.startswith('{search}')")
    errors = runs["value"].map(lambda error: float(f"{error:.6g}") * (error > 1e-8)).groupby(runs["problem"])
    ranks = 100 * (errors.rank() - 1) / (errors.transform("size") - 1)
    means = ranks.groupby([runs["problem"], runs["algorithm"]]).mean().unstack()
    means = means.groupby(lambda problem: problem.partition("-")[0]).mean()
    leads = (means[search] - means.filter(like=", 100%").mean(axis=1)).round(9)
    row = pd.read_csv(out / "hybrids/tables/table02.csv", index_col=[0, 1]).loc[search, "alone"]

    assert row["lead"] == pytest.approx(leads.mean())
    assert row["p"] == pytest.approx(wilcoxon(leads[leads != 0], method="exact").pvalue, rel=0.05)


def test_the_friedman_ranks_are_those_of_the_runs(out):
    runs = pd.read_csv(out / "estp/runs.csv", low_memory=False).query("experiment == 'random50'")
    ranks = runs.pivot_table("value", "problem", "algorithm").rank(axis=1).mean()
    table = pd.read_csv(out / "estp/tables/table08.csv", index_col="algorithm")

    assert table["mean_rank"].to_dict() == pytest.approx(ranks.to_dict())


@pytest.mark.parametrize(
    ("suite", "names"), [("CEC’2005", ["table14", "table15", "table16"]), ("SOCO’2011", ["table17"])]
)
def test_our_rma_is_tested_against_the_printed_ipop_as_against_ours(out, suite, names):
    ours = pd.concat(pd.read_csv(out / f"rma/tables/{name}.csv") for name in names)
    printed = pd.concat(map(load_study("rma").printed, names))
    ours, printed = ours.query("algorithm == 'RMA-LSCh-CMA'"), printed.query("algorithm == 'IPOP-CMA-ES'")
    both = ours.merge(printed.astype({"dimension": int}), on=["dimension", "function"], validate="1:1")
    gains = both["mean_error_y"].astype(float) - both["mean_error_x"]
    expected = wilcoxon(gains, zero_method="zsplit").pvalue
    page = (out / "rma/index.html").read_text(encoding="utf-8")

    shown = re.search(rf"problems of {suite}, .*? against the printed one \(p = ([\d.]+)\)", page)[1]
    assert float(shown) == pytest.approx(expected, rel=0.2)  # the paper treats ties a little differently


def test_the_example_of_a_results_file_holds_our_means(out):
    example = pd.read_csv(ROOT / "examples/results.csv", index_col="function")
    table = pd.read_csv(out / "rma/tables/table15.csv", index_col=["function", "algorithm"])

    assert example.stack().to_dict() == pytest.approx(table["mean_error"].to_dict(), rel=1e-5)


def test_every_latex_table_compiles(out, tmp_path):
    if not shutil.which("pdflatex"):
        lacking("pdflatex")
    tables = "\n\\clearpage\n".join(
        path.read_text(encoding="utf-8") for path in sorted(out.glob("*/tables/*.tex"))
    )
    packages = r"\usepackage{booktabs,graphicx,longtable}"
    document = rf"\documentclass{{article}}{packages}\begin{{document}}{tables}\end{{document}}"
    (tmp_path / "all.tex").write_text(document, encoding="utf-8")

    done = subprocess.run(
        ["pdflatex", "-halt-on-error", "all"],
        cwd=tmp_path,
        capture_output=True,
        check=False,
        stdin=subprocess.DEVNULL,
    )

    assert done.returncode == 0, done.stdout[-2000:]
    assert b"Float too large" not in done.stdout
    assert b"Overfull \\hbox" not in done.stdout
