"""Every number has coordinates, and every coordinate a role."""

import json
import shlex
import sys

import pandas as pd
import pytest

from memetica import analysis, suite
from memetica.analysis.reading import offers
from memetica.suite.cli import main
from tests.analysis.cubes import as_cube, write_case


@pytest.fixture
def run(monkeypatch, capsys, tmp_path):
    monkeypatch.delenv("MEMETICA_DEBUG", raising=False)
    monkeypatch.chdir(tmp_path)

    def command(line):
        monkeypatch.setattr(sys, "argv", shlex.split(line))
        with pytest.raises(SystemExit) as stop:
            main()
        return stop.value.code, *capsys.readouterr()

    return command


@pytest.mark.slow
@pytest.mark.parametrize("seed", [*range(120), 10595, 11390, 19148])
def test_a_cube_comes_back_with_its_roles_given_and_without_them_is_never_misread(
    tmp_path, monkeypatch, seed
):
    monkeypatch.setattr(offers, "MOST_TRIALS", 0)
    case = write_case(seed, tmp_path)

    assert as_cube(analysis.read_results(tmp_path, **case.options).runs) == case.cube
    try:
        analysis.compare(runs := analysis.read_results(tmp_path).runs)
    except ValueError:
        return
    assert case.is_plain or as_cube(runs) == case.cube


@pytest.mark.parametrize(
    ("case", "arguments", "ranks", "problems"),
    [
        ("01", "table.xlsx", (2.2, 2.4, 1.4), 5),
        ("02", "errors.xlsx", (1.4, 2.4, 2.2), 5),
        ("03", "resumen.csv", (1.8, 1.2, 3), 5),
        ("04", "Heron.csv Otter.csv Lynx.csv", (2.2, 2.4, 1.4), 5),
        ("05", "Heron.xlsx Otter.xlsx Lynx.xlsx --layout runs", (2.6, 2.2, 1.2), 5),
        ("06", "runs.xlsx --layout runs", (2.2, 1.6, 2.2), 5),
        ("07", "Heron Otter", (2, 1), 3),
        ("08", "Heron/errors_10.xlsx Otter/errors_10.xlsx", (1.6, 1.4), 5),
        ("09", "experiment_details.csv", (3, 2, 1), 3),
        ("10", "README.md", (2.4, 2.4, 1.2), 5),
        ("11", "results.json", (2.4, 2.6, 1), 5),
        ("12", "table.xlsx", (1.2, 3, 1.8), 5),
        ("13", "table.xlsx", (2.6, 1.6, 1.8), 5),
        ("14", "selection.xlsx --maximize", (2.2, 1.8, 2), 5),
        ("15", "errors.xlsx", (2, 2.2, 1.8), 10),
    ],
)
def test_the_files_of_the_field_trial(run, data, monkeypatch, case, arguments, ranks, problems):
    monkeypatch.chdir(*(data / "failing-inputs-2").glob(f"{case}-*"))
    found = json.loads(run(f"memetica compare {arguments} --json")[1])

    assert found["mean_ranks"] == pytest.approx(dict(zip(("Heron", "Otter", "Lynx"), ranks, strict=False)))
    assert len(found["problems"]) == problems


@pytest.mark.parametrize(
    ("file", "options", "length"),
    [("16-*/depot.txt", {}, 158.0329), ("17-*/sites.xlsx", {"project": True}, 1034.12)],
)
def test_its_files_of_points(data, file, options, length):
    from scipy.sparse.csgraph import minimum_spanning_tree
    from scipy.spatial import distance_matrix

    points = suite.read_terminals(*(data / "failing-inputs-2").glob(file), **options)

    assert minimum_spanning_tree(distance_matrix(points, points)).sum() == pytest.approx(length, rel=1e-4)


def test_the_columns_of_points_can_be_named_and_a_latitude_may_come_first(tmp_path):
    (file := tmp_path / "points.csv").write_text("weight,Breite,Länge\n7,50,10\n8,51,12\n", encoding="utf-8")

    assert suite.read_terminals(file).tolist() == [[10, 50], [12, 51]]
    assert suite.read_terminals(file, columns=["Breite", "3"]).tolist() == [[10, 50], [12, 51]]
    assert suite.read_terminals(file, columns=["1", "Länge"]).tolist() == [[7, 10], [8, 12]]
    with pytest.raises(ValueError, match="takes two of the columns"):
        suite.read_terminals(file, columns=["x", "Länge"])


ERRORS = pd.DataFrame(
    {
        "P": [1.37, 20.5, 311.2, 4.41, 0.52],
        "Q": [2.11, 18.25, 402.7, 3.33, 0.77],
        "R": [1.9, 31.75, 298.1, 5.05, 0.61],
    },
    ["kara", "mile", "nosu", "peta", "ruvo"],
)
RANKS = {"P": 1.6, "Q": 2.2, "R": 2.2}
FEET = {
    "sum": [ERRORS.sum()],
    "mean": [ERRORS.mean().round(2)],
    "mean rank": [ERRORS.rank(axis=1).mean()],
    "deviation": [ERRORS.mean().round(3), ERRORS.std().round(3)],
    "ranking": [ERRORS.sum(), ERRORS.sum().rank()],
}


@pytest.mark.parametrize("what", FEET)
def test_a_summary_is_known_by_its_numbers_in_a_file_and_in_a_frame(tmp_path, what):
    table = pd.concat([ERRORS, pd.DataFrame(FEET[what], ["itogo", "mesto"][: len(FEET[what])])])
    table.to_csv(file := tmp_path / "t.csv")
    results = analysis.read_results(file)

    assert f"being the {what} of those before it" in results.notes[0]
    assert (
        analysis.compare(results.runs).mean_ranks
        == analysis.compare(table).mean_ranks
        == pytest.approx(RANKS)
    )


def test_an_algorithm_that_is_always_as_good_as_the_best_is_no_summary(tmp_path):
    ERRORS.assign(exact=ERRORS.min(axis=1) + 1e-12).to_csv(file := tmp_path / "t.csv")

    assert analysis.read_results(file).runs["algorithm"].nunique() == 4


@pytest.mark.parametrize(
    "frame",
    [
        ERRORS.stack().rename_axis(["instance", "method"]).rename("error").reset_index(),
        pd.concat({"mean": ERRORS, "std": ERRORS.iloc[::-1].set_axis(ERRORS.index)}, axis=1).swaplevel(
            axis=1
        ),
        ERRORS.T.rename_axis("Algoritmo"),
    ],
)
def test_a_frame_is_read_by_the_same_model(frame):
    result = analysis.compare(frame)

    assert result.mean_ranks == pytest.approx(RANKS)
    assert "3 algorithms (P, Q, R)" in result.notes[0]


@pytest.mark.parametrize("suffix", ["csv", "excel", "latex"])
@pytest.mark.parametrize("across", [["alg", "stat"], ["stat", "alg"], ["d", "alg"], ["alg"]])
def test_what_pandas_writes_of_several_levels(tmp_path, suffix, across):
    parts = {(d, stat): ERRORS * d * factor for d in (10, 30) for stat, factor in (("mean", 1), ("std", 0.1))}
    table = pd.concat(parts, names=["d", "stat", "function"]).rename_axis(columns="alg").stack()
    table = (
        table.reorder_levels(["function", "d", "stat", "alg"]).sort_index().unstack(across).sort_index(axis=1)
    )
    getattr(table, f"to_{suffix}")(file := tmp_path / f"t.{suffix.replace('excel', 'xlsx')}")
    result = analysis.compare(analysis.read_results(file).runs)

    assert (result.mean_ranks, len(result.problems)) == (pytest.approx(RANKS), 10)


def with_statistics():
    rows = {"luchshee": ERRORS / 2, "srednee": ERRORS, "otklonenie": ERRORS / 3 * [1, 9, 0.1]}
    return pd.concat(rows, names=["chto", "gde"]).swaplevel().loc[ERRORS.index]


def test_statistics_in_an_unknown_language_are_refused_with_commands_that_work(run):
    with_statistics().to_csv("t.csv")
    status, _, message = run("memetica compare t.csv --json")
    commands = [line for line in message.splitlines() if line.startswith("memetica compare")]

    assert (status, commands) == (2, ["memetica compare t.csv --json --where chto=srednee"])
    assert "seem to be statistics" in message
    assert json.loads(run(commands[0])[1])["mean_ranks"] == pytest.approx(RANKS)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(8))
def test_every_offer_works(run, tmp_path, seed):
    write_case(seed, tmp_path)
    status, _, message = run("memetica compare . --json")
    commands = [line for line in message.splitlines() if line.startswith("memetica compare")]

    assert status in (0, 2)
    assert len(commands) <= 3
    assert [run(command)[0] for command in commands] == [0] * len(commands)


def test_show_lists_the_coordinates_even_where_there_is_no_reading(run):
    with_statistics().to_csv("t.csv")
    status, listed, _ = run("memetica compare t.csv --show")
    roles = dict(line.split()[:2] for line in listed.splitlines() if line.startswith("  "))

    assert status == 0
    assert roles.items() >= {"header": "algorithm", "gde": "problem", "chto": "?"}.items()


@pytest.mark.parametrize(
    ("text", "offer"),
    [
        (
            "f,A,B\n" + "".join(f"F{i},{i}.5,{i * i}.25\n" for i in range(1, 6)) + "pobed,4,0\n",
            "--where 'problem!=pobed'",
        ),
        (
            "alg,run,best_fitness,mean_fitness\nA,1,1,5\nA,2,2,6\nB,1,3,4\nB,2,4,5\n",
            "--where header=best_fitness",
        ),
    ],
)
def test_a_tally_and_the_mean_of_a_population_are_questions(run, tmp_path, text, offer):
    (tmp_path / "t.csv").write_text(text)

    assert f"memetica compare t.csv {offer}" in run("memetica compare t.csv")[2].splitlines()


WIDE = "F1,1.5,2\nF2,30,0.25\n"
MEANS = {"GA": [1.5, 30], "DE": [2, 0.25]}
LAYOUTS = {
    "nested JSON": (
        "t.json",
        json.dumps({a: {"F1": [x, x], "F2": [y, y]} for a, (x, y) in MEANS.items()}),
        {},
    ),
    "JSON columns": ("t.json", json.dumps({"function": ["F1", "F2"], **MEANS, "seed": 1}), {}),
    "JSON Lines": (
        "t.jsonl",
        '{"function": "F1", "GA": 1.5, "DE": 2}\n{"function": "F2", "GA": 30, "DE": 0.25}',
        {},
    ),
    "a Markdown table for each problem": (
        "t.md",
        "".join(
            f"## {p}\n\nSee 1.\n\n|Method|Cost|Time|\n|:-|-:|-:|\n|GA|{x}|9|\n|DE|{y}|8|\n\n"
            for p, x, y in zip("ab", *MEANS.values(), strict=True)
        ),
        {},
    ),
    "a block for each problem": (
        "t.csv",
        "Method,Mean,Std\nF1\nGA,1.5,9\nDE,2,9\nF2\nGA,30,9\nDE,0.25,9\n",
        {},
    ),
    "statistics in the labels": (
        "t.csv",
        "f,GA,DE\nF1 mean,1.5,2\nF1 std,9,9\nF2 mean,30,0.25\nF2 std,9,9\n",
        {},
    ),
    "subtitles": ("t.csv", "f,GA,DE\nUnimodal,,\nF1,1.5,2\nMultimodal,,\nF2,30,0.25\n", {}),
    "a corner that names the header": ("t.csv", "Algorithm,GA,DE\n" + WIDE, {}),
    "columns of tests": ("t.csv", "f,GA,DE,p-value,Improvement (%)\n" + WIDE.replace("\n", ",0.1,7\n"), {}),
    "prose after aligned columns": (
        "t.txt",
        "f   GA mean  DE mean  who\nF1  1.5      2        GA wins\nF2  30       0.25     DE wins\n\nAt D=10: 1 of 2\n",
        {},
    ),
    "the second number of a cell": (
        "t.csv",
        "f,GA,DE\nF1,1 (1.5),1 (2)\nF2,1 (30),0 ± 0.25\n",
        {"where": {"cell": "2"}},
    ),
    "a name over its runs": (
        "t.csv",
        "f,GA,,DE,\nF1,1,2,2,2\nF2,30,30,0,0.5\n",
        {"roles": {"column": "run"}},
    ),
    "all but one label": ("t.csv", "f,GA,DE\n" + WIDE + "F3,1,1\n", {"where": {"problem!": "F3"}}),
}


@pytest.mark.parametrize(("name", "text", "options"), LAYOUTS.values(), ids=LAYOUTS)
def test_other_layouts(tmp_path, name, text, options):
    (file := tmp_path / name).write_text(text, encoding="utf-8")

    assert analysis.compare(analysis.read_results(file, **options).runs).cells.means.to_dict("list") == MEANS


COSTS = {
    "Heron": {"a280": 5.5, "eil51": 3.5, "rd100": 9.5},
    "Otter": {"a280": 4.5, "eil51": 7.5, "rd100": 8.5},
}


def costs_in(path, text, **options):
    path.write_text(text, encoding="utf-8")
    return (
        analysis.read_results(path, **options)
        .runs.pivot(index="problem", columns="algorithm", values="value")
        .to_dict()
    )


@pytest.mark.parametrize(
    "header",
    [
        "time_Heron,time_Otter,cost_Heron,cost_Otter,cost_optimal,n_cities",
        "Tempo_Heron,Tempo_Otter,Custo_Heron,Custo_Otter,Custo_Otimo,Qtd_Cidades",
        "Time Heron,Time Otter,Length Heron,Length Otter,Optimal cost,Nodes",
    ],
)
def test_a_measure_may_stand_before_the_algorithm_in_a_header(tmp_path, header):
    rows = [f"{p},0.1,0.2,{cost},{COSTS['Otter'][p]},1.5,99" for p, cost in COSTS["Heron"].items()]

    assert costs_in(tmp_path / "a.csv", "\n".join([f"instance,{header}", *rows])) == COSTS


def test_two_measures_of_each_algorithm_are_not_four_algorithms(tmp_path):
    rows = [f"{p},{cost},{COSTS['Otter'][p]},0.1,0.2" for p, cost in COSTS["Heron"].items()]
    text = "\n".join(["instance,loss_Heron,loss_Otter,accuracy_Heron,accuracy_Otter", *rows])

    with pytest.raises(ValueError, match="loss and accuracy, and any may be the result"):
        costs_in(tmp_path / "a.csv", text)
    assert costs_in(tmp_path / "a.csv", text, where={"header2": "loss"}) == COSTS


@pytest.mark.parametrize("emphasis", ["_{}_", "*{}*", "__{}__", "**_{}_**", "***{}***"])
def test_markdown_tables_under_like_headings_go_by_the_headings_above(tmp_path, emphasis):
    text = "".join(
        f"## {name}\n\n### Results\n\n| Instance | Cost |\n|---|---|\n"
        + "".join(f"| {p} | {emphasis.format(cost)} |\n" for p, cost in costs.items())
        + "\n"
        for name, costs in COSTS.items()
    )

    assert costs_in(tmp_path / "a.md", text) == COSTS


def test_aligned_tables_may_have_dashes_under_their_headers_and_titles_above(tmp_path):
    one = "instance  Heron  Otter\n--------  -----  -----\n" + "".join(
        f"{p:8}  {cost}    {COSTS['Otter'][p]}\n" for p, cost in COSTS["Heron"].items()
    )
    several = "\n".join(
        f"{name}:\n\ninstance  cost\n--------  ----\n"
        + "".join(f"{p:8}  {cost}\n" for p, cost in costs.items())
        for name, costs in COSTS.items()
    )

    assert costs_in(tmp_path / "a.txt", one) == COSTS
    assert costs_in(tmp_path / "a.txt", f"<pre>\n{several}</pre>\n") == COSTS
    with pytest.raises(ValueError, match=r"a\.txt"):  # a row that stands apart is not left out in silence
        costs_in(tmp_path / "a.txt", f"{several}\nst70      6.5\n")


def test_a_time_with_its_unit_names_no_problem(tmp_path):
    for shift, name in enumerate(COSTS):
        rows = (f"{size}, {size**3 + shift}.5, {size + shift}.25s\n" for size in (8, 16, 32))
        (tmp_path / f"{name}.csv").write_text("".join(rows))

    runs = analysis.read_results(tmp_path).runs

    assert runs.set_index(["algorithm", "problem"])["value"]["Otter"].to_dict() == {
        "8": 513.5,
        "16": 4097.5,
        "32": 32769.5,
    }


def test_an_offer_whose_reading_has_gaps_is_still_a_command_that_works(run, tmp_path):
    rows = [f"P{p},{p}.5,{'-' if p == 3 else f'{p}.75'}" for p in range(1, 7)]
    (tmp_path / "a.csv").write_text(
        "\n".join(["problem,Heron,Otter", *rows])
        .replace(".5,", ".500,")
        .replace(".75", ".750")
        .replace(",", ";")
    )

    status, _, refusal = run("memetica compare a.csv")
    offer = next(line for line in refusal.splitlines() if line.startswith("memetica"))

    assert (status, offer.endswith("--missing drop"), run(offer)[0]) == (2, True, 0)
