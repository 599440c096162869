"""`memetica check`."""

import json

import pandas as pd
import pytest

from memetica import problems, suite
from memetica.problems.continuous.suites.constrained.printed import Printed
from memetica.reports.constrained_tables import DESIGN_DIGITS
from memetica.suite.own.designs import check_file
from memetica.suite.replication.reproduction import shipped_evidence
from tests.suite.running import main


def test_the_48_printed_designs_get_their_verdicts(data, capsys):
    expected = pd.read_csv(path := data / "constrained/printed-designs.csv", dtype=str, keep_default_na=False)
    found = pd.DataFrame(json.loads(main(capsys, "check", path, "--json").out))

    assert list(found["verdict"]) == list(expected["verdict"])
    assert list(found["passes_under"]) == list(expected["passes_under"].str.split())
    assert list(found["f"]) == pytest.approx(list(expected["f_recomputed"].astype(float)), rel=1e-9)
    for column in ("f_matches", "below_optimum"):
        assert list(found[column]) == list(expected[column] == "yes")


def test_the_answer_shows_f_each_violation_and_the_other_variant(capsys):
    arguments = "check", "engineering/welded-beam", "--x", "0.1988 3.3374 9.1920 0.1988", "--f", "1.6702"
    text, found = main(capsys, *arguments).out, json.loads(main(capsys, *arguments, "--json").out)

    assert text.startswith("another variant.")
    assert all(
        words in text for words in ("1.669923195", "g1 by 735", "welded-beam-rc19", "below f*", "misprint")
    )
    assert list(found["violations"]) == ["g1", "g2", "g5"]


@pytest.mark.parametrize(
    ("text", "uncertainty"),
    [
        ("0.205729", 1e-6),
        ("0.188500", 1e-4),
        ("2.00000", 0.01),
        ("1200", 1),
        ("1.2500e3", 10),
        ("7", 0.01),
        ("0.1234567890123", 1.234567890123e-10),
    ],
)
def test_a_number_is_uncertain_by_a_unit_of_its_last_digit(text, uncertainty):
    assert Printed.read(text).uncertainty == pytest.approx(uncertainty)


@pytest.mark.parametrize(
    ("problem", "x", "f", "verdict"),
    [
        ("three-bar-truss", "(0,78870; 0,40818)", "263,89586", "feasible"),
        ("Three bar truss", "[7.8870 × 10⁻¹, 4.0818e−1]", None, "feasible"),
        ("pressure-vessel", "0.8125,0.4375,42.09771,176.6459", "6,059.8075", "feasible"),
        ("pressure-vessel", "0.8000 0.4000 41.4507 184.8335", "5939.88", "another variant"),
        ("speed-reducer", "3.5 0.7 17 7.3 7.7153 3.3502 5.2867", "2994.47", "feasible within rounding"),
        ("concrete-beam", "6.32 34 8.5", "359.208", "feasible"),
        ("cantilever", "6.0000 5.3000 4.5000 3.5000 2.1500", "1.33848", "f does not match x"),
        ("pressure-vessel", "", "5000", "no design"),
        ("gear-train", "43 16 19 49", "2.7009e-12", "feasible"),
        ("gear-train", "43.4120 16 19 49", "0", "infeasible"),
        ("welded-beam", "0.2 3.5 9.0 0.2", "1.7", "too coarse to judge"),
        ("three-bar-truss", "0 0", "0", "infeasible"),
        ("g11", "-0.707036 0.500000", "0.7499", "feasible within rounding"),
        ("cec2006/g11", "0.7001 0.5001", "0.7400", "infeasible"),
    ],
)
def test_designs_as_people_print_them(problem, x, f, verdict):
    assert suite.check_design(problem, x, f).verdict == verdict


def test_a_design_in_many_variables_is_judged_too():
    g19 = problems.get("cec2006/g19")
    x = [f"{value:.5f}" for value in g19.optimum]

    assert suite.check_design("g19", x, "32.6556").passes_under == ["g19"]
    assert suite.check_design("g19", [*x[:-1], "0.29111"], None).verdict == "infeasible"


@pytest.mark.compiled
def test_every_shipped_design_passes_as_our_table_prints_it():
    runs = shipped_evidence(suite.load_study("epsilon")).runs("engineering").frame
    digits = f"{{:.{DESIGN_DIGITS}g}}".format
    printed = {
        (run.problem, " ".join(map(digits, run.best_x)), digits(run.value)) for run in runs.itertuples()
    }

    assert [each for each in printed if not suite.check_design(*each).verdict.startswith("feasible")] == []


def test_a_table_may_have_a_column_for_each_variable(tmp_path, capsys):
    (path := tmp_path / "designs.csv").write_text(
        "Table 3\nAlgorithm;x_1;x_2;f(x)\nA;0,78870;0,40818;263,896\nB;0,7501;0,4001;252,2\n"
    )
    found = json.loads(main(capsys, "check", "three-bar-truss", path, "--json").out)

    assert [(each["label"], each["verdict"]) for each in found] == [("A", "feasible"), ("B", "infeasible")]


def test_a_row_may_lack_its_design_but_a_column_of_f_is_never_passed_over(tmp_path, capsys):
    (path := tmp_path / "designs.csv").write_text("x1,x2,f\nN/A,N/A,260.1\n", encoding="utf-8")
    assert "below f*" in main(capsys, "check", "three-bar-truss", path).out
    path.write_text("x1,x2,Volume\n0.7887,0.4082,260.1\n", encoding="utf-8")
    with pytest.raises(ValueError, match="'Volume' holds it"):
        list(check_file(path, "three-bar-truss"))


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["welded-bean", "1 2 3 4"], "welded-beam"),
        (["spring", "0.05 0.3"], "3 variables, but x has 2"),
        (["spring", "0.05 nan 11"], "'nan' is not a number"),
        (["cec2017/F1", "1"], "has no constraints"),
    ],
)
def test_a_mistake_is_named(arguments, cause):
    with pytest.raises(ValueError, match=cause):
        suite.check_design(*arguments)
