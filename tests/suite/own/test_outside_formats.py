"""Where other programs' formats and habits differ from ours."""

import json

import numpy as np
import pytest

from memetica import analysis, problems, suite
from memetica.suite.engine.export import export
from tests.conftest import needed
from tests.suite.running import in_this_process, without_figures


def runs_by_algorithm(folder):
    results = analysis.read_results(folder)
    return results.runs.groupby("algorithm").size().to_dict(), " ".join(results.notes)


def test_ioh_s_numbered_folders_of_one_algorithm_are_pooled(tmp_path):
    ioh = needed("ioh")
    for name in "ABAB":
        logger = ioh.logger.Analyzer(root=str(tmp_path), folder_name=name.lower(), algorithm_name=name)
        for number in (1, 2, 3):
            (problem := ioh.get_problem(number, 1, 2)).attach_logger(logger)
            problem([0.0, 0.0])
            problem.reset()
        logger.close()
    counts, notes = runs_by_algorithm(tmp_path)

    assert counts == {"A": 6, "B": 6}
    assert "a and a-1 are taken as batches" in notes


def test_coco_s_batches_go_by_the_name_in_their_info_files(tmp_path, monkeypatch):
    cocoex = needed("cocoex")
    monkeypatch.chdir(tmp_path)
    for name in "AB":
        for batch, functions in ((1, "1,2"), (2, "3,4")):
            observer = cocoex.Observer(
                "bbob", f"result_folder: {name}x_batch{batch}of2 algorithm_name: {name}"
            )
            for problem in cocoex.Suite(
                "bbob", "instances: 1", f"dimensions: 5 function_indices: {functions}"
            ):
                problem.observe_with(observer)
                problem(np.zeros(5))
                problem.free()

    assert runs_by_algorithm(tmp_path / "exdata")[0] == {"A": 4, "B": 4}


def test_ioh_s_cec_2022_is_not_taken_for_the_official_one(tmp_path):
    theirs = [needed("ioh").problem.CEC2022.create(number, 1, 10) for number in (1003, 1005)]
    with in_this_process(), without_figures(), pytest.warns(UserWarning, match="F3, F5 and F9 differ"):
        runs = suite.benchmark(["de", "pso"], theirs, 2, 200, jobs=1, out=tmp_path)

    assert runs["problem"][0] == "ioh-cec2022/F1003-I1-D10"
    assert not list(tmp_path.glob("tables/*score*"))


def test_bbob_counts_a_point_outside_and_is_exported_under_its_own_numbers(tmp_path):
    needed("ioh")
    corner = problems.get("bbob/F5-D5").optimum

    def beyond(problem, budget, rng):
        problem(rng.uniform(2, 3) * corner)

    functions = ["classic/sphere-shifted-D5", "bbob/F5-D5", "bbob/F15-D5", "bbob/F15-I2-D5"]
    with in_this_process():
        assert list(suite.benchmark([beyond], functions[1:2], 2, 9, jobs=1)["value"]) == [0, 0]
        suite.benchmark(["de"], functions, 2, 99, jobs=1, store=tmp_path / "store.sqlite")
    export(tmp_path / "store.sqlite", tmp_path / "export")
    logs = [json.loads(path.read_bytes()) for path in tmp_path.glob("export/ioh/*/*/*.json")]
    instances = {log["function_id"]: [run["instance"] for run in log["scenarios"][0]["runs"]] for log in logs}

    assert instances == {101: [1, 1], 5: [1, 1], 15: [1, 1, 2, 2]}
    assert next(tmp_path.glob("export/**/data_f15/*.dat")).read_text().count("raw_y") == 4


def test_geojson_in_another_geographic_system_and_with_an_empty_feature(tmp_path):
    points = [{"type": "Point", "coordinates": place} for place in ([-0.1, 51.5], [-3.2, 55.9], [-2.2, 53.5])]
    features = [{"type": "Feature", "geometry": geometry} for geometry in [*points, None]]
    system = {"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::4277"}}
    (path := tmp_path / "towns.geojson").write_text(
        json.dumps({"type": "FeatureCollection", "crs": system, "features": features})
    )

    with (
        pytest.warns(UserWarning, match="no geometry were left out: 1"),
        pytest.warns(UserWarning, match="degrees"),
    ):
        assert len(suite.read_terminals(path)) == 3
    with pytest.warns(UserWarning, match="no geometry"):
        assert np.ptp(suite.read_terminals(path, project=True)[:, 1]) == pytest.approx(4.4 * 111.2, rel=0.01)


def test_the_file_names_of_cec_2025(tmp_path):
    for name in ("mLSAHDE_LR_F#1_D#30.mat", "BlockEA_F1_Min_EV.txt", "L-SRTDE_F1_D30.txt", "jSOa_D30_S3.txt"):
        np.savetxt(tmp_path / name, np.linspace(900, 1, 1000)[:, np.newaxis] * np.linspace(1.5, 2.5, 25))
    results = analysis.read_results([path for path in tmp_path.iterdir() if "jSOa" not in path.name])

    assert set(results.runs["problem"]) == {"F1 D30"}
    assert set(results.runs["algorithm"]) == {"mLSAHDE_LR", "BlockEA", "L-SRTDE"}
    assert "has that of the other files" in " ".join(results.notes)
    with pytest.raises(ValueError, match="need not be the function F3"):
        analysis.read_results(tmp_path / "jSOa_D30_S3.txt")
