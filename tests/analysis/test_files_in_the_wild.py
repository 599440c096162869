"""Other researchers' files, byte for byte as published. The expected mean ranks were computed with pandas."""

import pytest

from memetica import analysis


@pytest.fixture
def wild(data):
    return data / "results-in-the-wild"


HIGHER = {"lower_is_better": False}


@pytest.mark.parametrize(
    ("file", "options", "shape", "ranks"),
    [
        (
            "data_sample2.csv",
            HIGHER,
            (24, 4, 1),
            {"PDFC": 1.7708, "NNEP": 2.4792, "IS-CHC+INN": 2.4792, "FH-GBML": 3.2708},
        ),
        (
            "rgg_complete_comparison.out",
            HIGHER,
            (30, 8, 30),
            {"FrogCOL": 1.2, "FrogMIS": 2.3, "Ikeda": 6.2833},
        ),
        ("cec2013.xls", {}, (15, 7, 1), {"MOS": 1.7667, "IHDELS_2015": 3.3333, "DEEPSO": 5.5333}),
        ("results-mts-avg-std.csv", HIGHER, (12, 9, 1), {"FCN": 2.0, "ResNet": 2.9167, "t-LeNet": 8.0417}),
        ("err_mean_std_by_fid_alg.csv", {}, (12, 12, 1), {"jSO": 2.375, "NLSHADE-RSP": 2.792}),
        (
            "err_mean_std_by_fid_alg.csv",
            {"zero_below": 1e-8},
            (12, 12, 1),
            {"NLSHADE-RSP": 2.667, "jSO": 2.833},
        ),
        ("example.csv", HIGHER, (15, 5, 1), {"clf3": 1.5333, "clf5": 2.0, "clf1": 4.2}),
    ],
)
def test_a_table_gives_its_known_ranks_with_no_option_on_how_to_read_it(wild, file, options, shape, ranks):
    result = analysis.compare(analysis.read_results(wild / file).runs, **options)

    assert (*result.cells.means.shape, result.cells.run_counts[1]) == shape
    assert {name: result.mean_ranks[name] for name in ranks} == pytest.approx(ranks, abs=5e-4)
    assert result.best == [next(iter(ranks))]


def test_a_cec_matrix_gives_its_last_row(wild):
    runs = analysis.read_results(wild / "IDEbestNsize_2_10.txt").runs

    assert runs.to_numpy().tolist() == [["F2 D10", "IDEbestNsize", 0]] * 51


def test_numbered_columns_under_a_corner_of_resamples_are_runs(wild):
    runs = analysis.read_results(wild / "HC2_accuracy.csv").runs

    assert runs.groupby(["algorithm", "problem"]).size().tolist() == [30] * 112
    assert runs["value"].mean() == pytest.approx(0.891419, abs=5e-7)
