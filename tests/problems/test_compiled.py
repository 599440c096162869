import os
import subprocess
import sys

import pytest


def test_an_edited_callee_does_not_live_on_in_its_cached_caller(tmp_path):
    (package := tmp_path / "package").mkdir()
    head = "from memetica.problems.compiled import kernel\n"
    (package / "caller.py").write_text(f"{head}from .callee import f\n@kernel\ndef g(): return f() + 1\n")
    environment = os.environ | {"MEMETICA_CACHE": str(tmp_path / "cache"), "PYTHONDONTWRITEBYTECODE": "1"}

    for value in (10, 20):
        (package / "callee.py").write_text(f"{head}@kernel\ndef f(): return {value}\n")
        command = [sys.executable, "-c", "from package.caller import g; print(g())"]
        assert int(subprocess.check_output(command, cwd=tmp_path, env=environment)) == value + 1


def test_a_power_is_rounded_even_if_an_objective_is_the_first_to_be_compiled(tmp_path):
    """(1 + 2^-27)² rounds to 1 + 2^-26. Fused with the subtraction, it would leave 2^-54."""
    (tmp_path / "first.py").write_text(
        "from memetica.problems.compiled import objective_kernel\n"
        "@objective_kernel\ndef f(x, y): return x**2 - y\n"
        "print(f(1 + 2**-27, 1 + 2**-26))"
    )
    environment = os.environ | {"MEMETICA_CACHE": str(tmp_path / "cache")}

    assert float(subprocess.check_output([sys.executable, "first.py"], cwd=tmp_path, env=environment)) == 0


SCRIPT = """
from memetica.problems.compiled import kernel
@kernel
def twice(x): return 2 * x
print(twice(2), twice(0.25), sum(twice.stats.cache_hits.values()))
"""


@pytest.fixture
def hits(tmp_path):
    """Runs a kernel of two signatures in a new process, and says how many came from the cache."""
    (tmp_path / "script.py").write_text(SCRIPT)
    (tmp_path / "temporary").mkdir()

    def run(prefix="", **variables):
        places = {"MEMETICA_CACHE": str(tmp_path / "cache"), "TMPDIR": str(tmp_path / "temporary")}
        command = [sys.executable, "-B", "-c", f"{prefix}\nimport script"]
        output = subprocess.check_output(
            command, cwd=tmp_path, env=os.environ | places | variables, text=True
        )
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

    blocked = str(tmp_path / "script.py/cache")
    assert [hits(MEMETICA_CACHE=blocked), hits(MEMETICA_CACHE=blocked)] == [0, 2]
