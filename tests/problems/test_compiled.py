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
