"""Records what the commit at hand offers and stores, in a folder named after it: `make record-release`."""

import json
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from memetica.suite.engine.folders import STUDIES
from tests.released import interface, seeded

HERE = Path(__file__).parent
FIRST = HERE / "57eca59"  # every release makes its store from this one's experiment
QUICK_STUDY = ["reproduce", "estp", "--quick", "--runs", "1", "--only", "random10", "--seed", "11"]


def record(folder):
    folder.mkdir()
    (folder / "interface.json").write_text(
        json.dumps(interface.listing(), separators=(",", ":")), encoding="utf-8"
    )
    (folder / "modules.txt").write_text("\n".join(interface.module_names()) + "\n", encoding="utf-8")
    (folder / "seeded.json").write_text(seeded.listing() + "\n", encoding="utf-8")
    for file in (FIRST / "trial.toml", FIRST / "mine.py", STUDIES / "estp/reference/se1-random10.json.xz"):
        shutil.copy(file, folder)
    with tempfile.TemporaryDirectory() as out:
        # One of the trial's algorithms fails on purpose, so that the store holds failed runs.
        for status, arguments in ((1, ["run", folder / "trial.toml"]), (0, QUICK_STUDY), (0, ["export"])):
            command = [sys.executable, "-B", "-m", "memetica.suite", *arguments, "--out", out]
            if subprocess.run(command, check=False, stdout=subprocess.DEVNULL).returncode != status:
                sys.exit(f"memetica {arguments[0]} failed, so {folder} is incomplete. Delete it.")
        for name in ("store.sqlite", "export/runs.csv", "estp/summary.json"):
            shutil.copy(Path(out, name), folder)


if __name__ == "__main__":
    commit = subprocess.check_output(
        ["git", "describe", "--always", "--dirty", "--exclude=*"], text=True
    ).strip()
    if commit.endswith("-dirty") or (HERE / commit).exists():
        sys.exit(f"A release is a clean commit that is not yet recorded, and {commit} is not one.")
    record(HERE / commit)
    print(f"Recorded in {HERE / commit}. Commit that folder.")
