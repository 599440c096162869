"""CEC 2014, 2017 and 2022, against the values of their organisers' programs."""

import hashlib
import pickle
import shutil
import zipfile

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from memetica import problems
from memetica.problems.continuous.basic import numbered
from memetica.problems.continuous.basic.cec import fifth_root
from memetica.problems.continuous.suites.cec import SUITES, kernel, sources
from memetica.problems.data import DataFile


@pytest.mark.parametrize(
    ("year", "dimension"),
    [
        pytest.param(year, d, marks=[pytest.mark.compiled] * (d > 10))
        for year, suite in SUITES.items()
        for d in suite.budgets
    ],
)
def test_every_function_gives_the_official_values(data, year, dimension):
    golden = np.load(data / f"cec{year}/golden.npz")
    for number in SUITES[year].functions:
        f, key = problems.get(f"cec{year}/F{number}", dimension), f"F{number}_D{dimension}"

        np.testing.assert_allclose(f(golden[f"{key}_x"]), golden[f"{key}_f"], rtol=1e-11, err_msg=key)
        np.testing.assert_allclose(f.optimum, golden[f"{key}_x"][0], atol=1e-9, err_msg=key)
        assert abs(f.error(f.optimum)) < 1e-9


def test_the_suites_have_their_own_protocols_and_2017_lacks_f2():
    counts = [sum(name.startswith(f"cec{year}/") for name in problems.names()) for year in SUITES]
    functions = [
        problems.get(name) for name in ("cec2014/F1-D100", "cec2017/F2", "cec2022/F1", "cec2022/F1-D20")
    ]

    assert counts == [30, 29, 12]
    assert "cec2017/F2" not in problems.names()
    assert [(f.budget, f.runs, f.target) for f in functions] == [
        *((10**6, 51, 1e-8), (10**5, 51, 1e-8), (200_000, 30, 1e-8), (10**6, 30, 1e-8))
    ]
    with pytest.raises(ValueError, match="dimension 10 and 20, not 30"):
        problems.get("cec2022/F1", 30)


@given(st.integers(1, 40), st.floats(0, 1), st.integers(0, 99))
def test_tiles_multiply_as_the_plain_matrix_does(d, density, seed):
    """Zakharov's function weights each coordinate by its place, so it sees their order."""
    rng = np.random.default_rng(seed)
    groups = rng.integers(1 + int(density * d), size=(2, d))
    matrix = rng.normal(size=(d, d)) * np.equal.outer(*groups)
    x, shift = rng.normal(size=(2, d))
    z = matrix @ (x - shift) + 0.5
    a = 0.5 * np.arange(1, d + 1) @ z

    packed = kernel.pack([kernel.Component(shift, [kernel.Block(numbered.ZAKHAROV, matrix, 0.5)], 1, 0, 0)])

    assert kernel.single(x, packed, 0.0) == pytest.approx(z @ z + a**2 + a**4, rel=1e-10)


@given(st.floats(-30, 30))
def test_the_fifth_root_is_that_of_the_library(exponent):
    assert fifth_root(10**exponent) == pytest.approx((10**exponent) ** 0.2, rel=1e-14)


@pytest.fixture
def without_minionpy(monkeypatch, tmp_path):
    monkeypatch.setattr(sources, "_folder_in_minionpy", lambda: None)
    monkeypatch.setenv("MEMETICA_CACHE", str(tmp_path / "cache"))
    monkeypatch.setenv("MEMETICA_DATA", str(tmp_path))
    return tmp_path / "cec2022"


def test_2022s_data_comes_from_a_folder_with_any_line_ends_and_is_checked(data, without_minionpy):
    folder = shutil.copytree(
        data / "cec2022/input_data", without_minionpy / "input_data", copy_function=shutil.copyfile
    )
    shift = folder / "shift_data_1.txt"
    shift.write_bytes(shift.read_bytes().replace(b"\n", b"\r\n"))
    assert sources.frames_of(2022, 1, 10)[0].shift.tolist() == np.loadtxt(shift)[:10].tolist()

    sources._files_of_2022.cache_clear()
    shift.write_text("1 " * 100)
    with pytest.raises(problems.DataUnavailableError, match="checksum"):
        sources.frames_of(2022, 1, 10)
    shift.unlink()
    with pytest.raises(problems.DataUnavailableError, match=r"lacks shift_data_1\.txt"):
        sources.frames_of(2022, 1, 10)


def test_2022s_data_comes_from_the_archive_and_travels_with_the_problem(data, without_minionpy, monkeypatch):
    with pytest.raises(problems.DataUnavailableError, match=r"CEC2022\.zip.*minionpy"):
        problems.get("cec2022/F6").load()

    without_minionpy.mkdir()
    with zipfile.ZipFile(path := without_minionpy / "CEC2022.zip", "w") as archive:
        for file in (data / "cec2022/input_data").iterdir():
            archive.write(file, f"CEC2022/C-Code/input_data/{file.name}")
    checksum = hashlib.sha256(path.read_bytes()).hexdigest()
    monkeypatch.setattr(sources, "_ARCHIVE_2022", DataFile("cec2022/CEC2022.zip", checksum, ("",)))
    (f := problems.get("cec2022/F6")).load()
    monkeypatch.setattr("memetica.problems.continuous.suites.cec.problem.frames_of", None)

    assert pickle.loads(pickle.dumps(f))(f.optimum) == 1800
