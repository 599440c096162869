import json
import math
import subprocess
import sys

import pytest

from memetica.suite.cli import main

T = "problem,A,B,C\nP1,1,2,3\nP2,1,3,2\nP3,1,2,3\nP4,2,1,3\n"
RUNS = "".join(
    f"F1,{name},{mean + step}\n" for name, mean in zip("ABC", (0, 2, 4), strict=True) for step in range(-2, 3)
)


@pytest.fixture
def compare(tmp_path, monkeypatch, capsys):
    """Runs the command on a file with this text, in this process."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("MEMETICA_DEBUG", raising=False)

    def run(text, *options, status=0):
        (tmp_path / "results.csv").write_text(text, encoding="utf-8")
        monkeypatch.setattr(sys, "argv", ["memetica", "compare", "results.csv", *options])
        with pytest.raises(SystemExit) as stop:
            main()
        output = capsys.readouterr()
        assert stop.value.code == status, output.err
        return output

    return run


def strict_json(output):
    return json.loads(output.out, parse_constant=pytest.fail)


def test_the_answer_gives_the_best_the_settings_and_how_the_file_was_read(compare):
    text = compare(T, "--maximize", "--alpha", "0.2", "--zero-below", "1e-8").out

    assert text.partition("\n\n")[2].startswith(
        "C has the best mean rank.\nCannot be told from the best: B.\nSignificantly different from the best: A.\n"
    )
    assert "Higher is better; values of at most 1e-08 count as 0; alpha = 0.2." in text
    assert "Shaffer" in text
    assert text.startswith("Read results.csv: 3 algorithms (A, B, C) from the header; 4 problems")


def test_json_has_the_promised_keys(compare):
    """The ranks differ by 0.75 and 1.5, with a standard error of sqrt(1/2)."""
    near, far = math.erfc(0.75), math.erfc(1.5)

    result = strict_json(compare(T, "--json"))

    assert result["problems"] == ["P1", "P2", "P3", "P4"]
    assert result["mean_ranks"] == {"A": 1.25, "B": 2, "C": 2.75}
    assert result["friedman"] == pytest.approx(
        {"statistic": 4.5, "p": math.exp(-2.25), "exact_p": 162 / 6**4}
    )
    assert result["iman_davenport"] == pytest.approx({"statistic": 27 / 7, "p": (7 / 16) ** 3})
    assert (result["control"], result["holm"]) == ("A", pytest.approx({"B": near, "C": 2 * far}))
    assert result["shaffer"] == [
        {"a": a, "b": b, "p": pytest.approx(p), "significant": False}
        for a, b, p in (("A", "B", near), ("A", "C", 3 * far), ("B", "C", near))
    ]
    assert not result["omnibus_rejects"]
    assert "per_problem" not in result


def test_an_infinite_statistic_is_null(compare):
    result = strict_json(compare("problem,A,B\nP1,1,2\nP2,1,2\n", "--json"))

    assert result["iman_davenport"] == {"statistic": None, "p": 0}


def test_one_problem_with_runs_gets_its_own_tests_alone(compare):
    """For F(2, 12) the tail is (1 + F/6)^-6. Neighbours, 2 apart, miss the least critical range of 2.18."""
    result = strict_json(compare("problem,algorithm,value\n" + RUNS, "--json"))

    anova = pytest.approx({"statistic": 8, "p": (7 / 3) ** -6})
    pairs = {method: [["A", "C"]] for method in ("duncan", "snk", "regwq")}
    assert result["per_problem"]["F1"].items() >= pairs.items()
    assert result["per_problem"]["F1"]["anova"] == anova
    assert set(result["per_problem"]["F1"]) == {"anova", "kruskal", "conover", *pairs}
    assert not {"mean_ranks", "friedman", "holm", "shaffer"} & set(result)


def test_options_on_reading_reach_the_reader(compare):
    text = "set!n!k!A!B\nold!7!1!9!1\nnew!7!1!1,500!2\nnew!8!2!1,250!2\nnew!9!3!!2\n"
    options = "--delimiter ! --decimal , --where set=new --problem-column k --ignore-column n --missing drop"

    result = strict_json(compare(text, "--json", "--ignore-column", "set", *options.split()))

    assert (result["problems"], result["mean_ranks"]) == (["1", "2"], {"A": 1, "B": 2})


def test_out_writes_a_report_and_leaves_json_alone(compare, tmp_path):
    output = compare(T, "--json", "--out", "report")

    assert strict_json(output)["best"] == ["A"]
    assert "A has the best mean rank." in (tmp_path / "report" / "index.html").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        (T, ["absent.csv"], "absent.csv: there is no such file."),
        (T, ["."], "both hold results of A on P1"),
        (T, ["--budget", "lots", "--out", "report"], "A budget is a number of evaluations"),
        (T, ["--where", "A"], "--where takes COLUMN=VALUE"),
        (T, ["--where", "problem=P9"], "no row has 'P9'"),
        (T, ["--value-column", "D"], "There is no column 'D'"),
        (T, ["--layout", "tall"], "Choose from wide"),
        (T, ["--encoding", "klingon"], "'klingon' is not an encoding"),
        (T, ["--control", "D"], "not among the algorithms"),
        (T, ["--out", "results.csv"], "results.csv: File exists"),
        (T + "P5,1,2,\n", [], "C has no finite result on P5 (results.csv, line 6, column 'C')"),
        ("problem,A\nP1,1\nP2,2\n", [], "needs two algorithms"),
        ("problem,A,B\nP1,1,2\n", [], "needs two problems"),
    ],
)
def test_a_mistake_ends_in_one_message_and_status_2(compare, text, options, message):
    output = compare(text, "--json", *options, status=2)

    assert (output.out, output.err.count("\n")) == ("", 1)
    assert message in output.err


def test_a_plain_comparison_imports_nothing_slow(tmp_path):
    (file := tmp_path / "results.csv").write_text(T)
    command = [sys.executable, "-X", "importtime", "-m", "memetica.suite", "compare", file]

    done = subprocess.run(command, capture_output=True, text=True, check=True)

    imported = {line.split("|")[-1].strip() for line in done.stderr.splitlines()}
    assert "pandas" in imported
    assert not imported & {"scipy.stats._stats_py", "statsmodels", "matplotlib", "numba"}
