"""What can be known of the studies without importing them, which takes seconds."""

import json
import pkgutil
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from ..engine.folders import STUDIES

STUDY_FILE = "study.py"  # in the folder of a user's own study
OUTLINE = "reference/outline.json"  # a study's title, citation and experiments
_FIRST_STUDIES = "cec", "estp", "lamarck", "rma", "xhc"
_REPORT_SECONDS = {
    "rma": 3.2,
    "lamarck": 3,
    "hybrids": 2,
    "estp": 1.5,
    "xhc": 1.3,
}  # roughly; the others take less


def study_names() -> list[str]:
    """The short names of the papers."""
    return sorted(module.name for module in pkgutil.iter_modules([str(STUDIES)]) if module.ispkg)


def known_names(names: Sequence[str] | None) -> list[str]:
    """Those names without repeats, or all. One that is neither ours nor a folder with a study is refused."""
    for name in names or ():
        if name not in study_names() and not Path(name, STUDY_FILE).is_file():
            if Path(name).is_dir():
                raise ValueError(f"The folder {name} has no {STUDY_FILE}, which would define its STUDY.")
            from ...common.suggestions import unknown

            raise ValueError(unknown("study", name, study_names()))
    return list(dict.fromkeys(names or study_names()))


def is_kept_for_a_study(folder: Path) -> bool:
    """A user's experiment may have had the name of a later study before it, and keeps a folder that it took first."""
    name = folder.name.casefold()
    return name in _FIRST_STUDIES or (name in study_names() and (folder / "summary.json").exists())


def shipped_outline(name: str) -> dict[str, Any] | None:
    """None for a study that ships no runs yet."""
    path = STUDIES / name / OUTLINE
    return json.loads(path.read_text(encoding="utf-8")) if path.exists() else None


def longest_at_the_ends(names: Sequence[str]) -> list[str]:
    """For two workers who start from either end."""
    ordered = sorted(names, key=lambda name: -_REPORT_SECONDS.get(name, 0))
    return ordered[::2] + ordered[1::2][::-1]
