"""Diagnostics of an optimiser: whether a benchmark of it would measure what it seems to."""

import os
from pathlib import Path

from ..benchmarking import AlgorithmLike, as_algorithm, label_of
from .findings import Probe
from .trials import Trials

__all__ = ["Probe", "probe"]


def probe(
    algorithm: AlgorithmLike,
    seed: int = 1,
    *,
    plot: str | os.PathLike[str] | None = None,
    full: bool | int = False,
    jobs: int | None = None,
) -> Probe:
    """Find out, in about 35,000 evaluations, whether an optimiser repeats, and whether it has a favourite place.

    Args:
        algorithm: As in `benchmark`.
        seed: The master seed.
        plot: A file for the picture of where its runs end on a random function: PNG, SVG or PDF.
        full: Adds Kudela's test of centre bias, which takes 26 million evaluations. A number gives that many runs in
            place of its 20.
        jobs: Worker processes for that test; by default one for each core.

    Returns:
        `repeatable`, `centre_biased`, `centre_ratio`, `diagonal_ratio` and `depends_on_origin`. Print it for what they
        mean.

    Examples:
        >>> probe("de").centre_biased
        False
    """
    if plot is not None and Path(plot).suffix.lower() not in (".png", ".svg", ".pdf"):
        raise ValueError(f"The picture's name must end in .png, .svg or .pdf; {plot} does not.")
    if isinstance(seed, bool) or not isinstance(seed, int) or seed < 0:
        raise ValueError(f"seed must be a whole number of at least 0, not {seed!r}.")
    made = as_algorithm(algorithm)
    trials = Trials(made, label_of(algorithm), seed)
    repeatable, (centre, diagonal) = trials.repeats(), trials.ratios()
    depends_on_origin, kudela = trials.depends_on_origin() if repeatable else None, None
    if full:
        from .kudela import RUNS, kudela_ratios

        kudela = kudela_ratios(made, RUNS if full is True else full, seed, jobs)
    found = Probe(trials.label, repeatable, centre, diagonal, depends_on_origin, trials.ends(), kudela)
    if plot is not None:
        from .picture import save_picture

        save_picture(found, Path(plot))
    return found
