"""The compiler's decorators, their cache, and what they leave alone."""

import ast
import json
import os
import re
import shutil
import subprocess
import sys

import pytest

from memetica.common.kernels.compiled import kernel
from memetica.common.sources import ROOT

pytestmark = pytest.mark.slow

HEAD = "from memetica.common.kernels.compiled import kernel\n"


def python(code, folder, **variables):
    """Its output, from a new process that has a cache of its own."""
    environment = os.environ | {"MEMETICA_CACHE": str(folder / "cache")} | variables
    done = subprocess.run(
        [sys.executable, "-B", "-c", code],
        cwd=folder,
        env=environment,
        capture_output=True,
        text=True,
        check=False,
    )
    assert done.returncode == 0, done.stderr
    return done.stdout + done.stderr


@pytest.fixture
def ours(tmp_path):
    """A folder in a copy of Memetica, which `python` imports when it runs in `tmp_path`."""
    for package in ("common", "problems"):
        shutil.copytree(ROOT / package, tmp_path / "memetica" / package)
    return tmp_path / "memetica/common"


def test_an_edited_callee_does_not_live_on_in_its_cached_caller(tmp_path, ours):
    (ours / "caller.py").write_text(f"{HEAD}from .callee import f\n@kernel\ndef g(): return f() + 1\n")

    for value in (10, 20):
        (ours / "callee.py").write_text(f"{HEAD}@kernel\ndef f(): return {value}\n")
        assert int(python("from memetica.common.caller import g; print(g())", tmp_path)) == value + 1


def test_a_users_kernel_is_never_stale(tmp_path):
    (tmp_path / "a.py").write_text(f"{HEAD}from steps import step\n@kernel\ndef g(): return step()\n")

    for value in (1, 22):
        (tmp_path / "steps.py").write_text(f"{HEAD}@kernel\ndef step(): return {value}\n")
        assert python("import a; print(a.g(), a.kernel(lambda x: x)(3))", tmp_path) == f"{value} 3\n"


def test_two_closures_are_two_kernels():
    def times(c):
        return kernel(lambda x: c * x)

    assert (times(2.0)(1.0), times(3.0)(1.0)) == (2, 3)


CHECKSUM = """
import zlib, numpy
from memetica import problems
print(zlib.crc32(problems.get("classic/rosenbrock", 10)(numpy.random.default_rng(0).random((50, 10)))))
"""
FUSED = 'import numba; print(numba.njit(fastmath=True, error_model="numpy")(lambda a, b: a**2 - b)(0.1, 0.1 * 0.1))'


@pytest.mark.compiled
def test_a_users_numba_code_and_ours_leave_each_others_results_alone(tmp_path):
    theirs_first = python(FUSED + CHECKSUM, tmp_path, MEMETICA_CACHE=str(tmp_path / "a")).split()
    ours_first = python(CHECKSUM + FUSED, tmp_path, MEMETICA_CACHE=str(tmp_path / "b")).split()

    assert theirs_first == ours_first[::-1]


def test_no_kernel_uses_the_routine_for_whole_powers_that_numba_shares_with_users():
    def whole_powers(path):
        kernels = [
            node
            for node in ast.walk(ast.parse(path.read_bytes()))
            if isinstance(node, ast.FunctionDef)
            and re.search("kernel|objective_part|formulas", "".join(map(ast.unparse, node.decorator_list)))
        ]
        for node in (node for each in kernels for node in ast.walk(each)):
            if isinstance(node, ast.BinOp) and isinstance(node.op, ast.Pow):
                is_whole = isinstance(node.right, ast.Constant) and isinstance(node.right.value, int)
                if is_whole and not isinstance(node.left, ast.Constant):
                    yield f"{path.name}, line {node.lineno}: use `square` or `power`"

    files = [
        path for package in ("common", "problems", "algorithms") for path in (ROOT / package).rglob("*.py")
    ]
    assert [fault for path in files for fault in whole_powers(path)] == []


RUNS = """
import json, numpy
from memetica import algorithms, problems
runs = [("jso", "cec2005/F10"), ("sw", "classic/rosenbrock")]
rng = numpy.random.default_rng(1)
print(json.dumps([algorithms.get(m).run(problems.get(p, 10), 3000, rng).value for m, p in runs]))
"""


@pytest.mark.compiled
def test_a_numba_that_is_untested_gives_the_same_runs_and_one_warning(tmp_path, capsys):
    exec(RUNS, {})
    newer = "import numba; numba.version_info = numba.version_info._replace(short=(0, 99))"
    values, *messages = python(newer + RUNS, tmp_path).splitlines()

    assert json.loads(values) == json.loads(capsys.readouterr().out)
    assert sum("has not been tested with Memetica" in line for line in messages) == 1
    assert not (tmp_path / "cache").exists()


@pytest.mark.compiled
def test_a_numba_whose_internals_have_moved_gives_the_same_values(tmp_path):
    moved = "import numba.core.ccallback; del numba.core.caching.NullCache"
    checksum, warning, *_ = python(moved + CHECKSUM, tmp_path).splitlines()

    assert checksum == python(CHECKSUM, tmp_path).strip()
    assert "is not as Memetica expects it (cannot import name 'NullCache'" in warning


SCRIPT = """
from memetica.common.kernels.compiled import kernel
@kernel
def twice(x): return 2 * x
print(twice(2), twice(0.25), sum(twice.stats.cache_hits.values()))
"""


@pytest.fixture
def hits(tmp_path, ours):
    """Runs a kernel of two signatures in a new process, and says how many came from the cache."""
    (ours / "script.py").write_text(SCRIPT)
    (tmp_path / "temporary").mkdir()

    def run(prefix="", **variables):
        code = f"{prefix}\nimport memetica.common.script"
        output = python(code, tmp_path, TMPDIR=str(tmp_path / "temporary"), **variables)
        assert output.split()[:2] == ["4", "0.5"]
        return int(output.split()[2])

    return run


@pytest.mark.compiled
def test_a_damaged_entry_is_compiled_again_and_another_processor_has_its_own(hits, tmp_path):
    assert hits() == 0
    emptied, flipped = (tmp_path / "cache").rglob("*.nbc")
    emptied.write_bytes(b"")
    content = bytearray(flipped.read_bytes())
    content[len(content) // 2] ^= 1
    flipped.write_bytes(content)

    assert [hits(), hits(NUMBA_CPU_NAME="generic"), hits()] == [0, 0, 2]


@pytest.mark.compiled
def test_a_cache_that_cannot_be_written_costs_only_time(hits, tmp_path):
    assert hits("import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000))") == 0
    assert [path for path in tmp_path.glob("[ct]*/**/*") if path.is_file()] == []

    blocked = str(tmp_path / "memetica/common/script.py/cache")
    assert [hits(MEMETICA_CACHE=blocked), hits(MEMETICA_CACHE=blocked)] == [0, 2]


@pytest.mark.compiled
def test_clearing_the_cache_deletes_only_what_we_made(hits, tmp_path):
    entry = f"f-1-{'0' * 24}.nbc"
    files = ["my_cuda/a.cu", f"my-work/{entry}", f"old-{'a' * 16}/{entry}", f"mixed-{'b' * 16}/notes.txt"]
    for path in (paths := [tmp_path / "cache/kernels" / file for file in files]):
        path.parent.mkdir(parents=True)
        path.write_text("x")
        os.utime(path.parent, (0, 0))

    hits()

    assert [path.exists() for path in paths] == [True, True, False, True]
