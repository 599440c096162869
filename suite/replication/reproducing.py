"""`reproduce`, for a program."""

import os
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from ..engine.folders import STORE_NAME
from ..engine.runner import open_runner
from . import reproduction
from .design import Design
from .study import Study, load_study


def reproduce(
    study: Study | str | os.PathLike[str],
    out: str | os.PathLike[str] = "out",
    *,
    design: Design | None = None,
    only: Sequence[str] = (),
    jobs: int | None = None,
) -> dict[str, Any]:
    """Run a study, or resume it, and write its report. Returns what it writes to summary.json.

    Args:
        study: A `Study`, one of `study_names()`, or a folder with a study.py.
        out: The folder for the store and the pages.
        design: The master seed, and fewer runs if wanted. By default the full protocol.
        only: The experiments to run, if not all.
        jobs: Worker processes; by default one for each core.

    Examples:
        >>> summary = reproduce("xhc", design=Design(quick=True), only=["skewed"], jobs=1)
        >>> summary["protocol"]
        'reduced'
    """
    study = study if isinstance(study, Study) else load_study(study)
    if only:
        reproduction.having_experiments([study], only)
    with open_runner(Path(out, STORE_NAME), jobs) as runner:
        outcome = reproduction.reproduce(study, design or Design(), runner, Path(out), only)
    if outcome.interrupted:
        raise KeyboardInterrupt
    return outcome.summary
