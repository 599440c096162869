import os
import subprocess
import sys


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
