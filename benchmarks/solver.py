"""Our Steiner solver: its gap to proven optima, and how its time grows."""

import sys
import time
from collections.abc import Iterator
from functools import partial

import numpy as np

from memetica import algorithms
from memetica.algorithms import steiner_tree
from memetica.problems.steiner import or_library
from tests.oracles.grids import full_grid, optimum_of_grid

from .harness import Row, cpu_seconds, duration, speed_up, usage_of

GAPS = {
    "estein10 to estein100": (range(10, 101, 10), 0.01),
    "estein250 to estein1000": ((250, 500, 1000), 0.03),
    "estein1": ((1,), 0.05),
}
_LARGE_RUN = (
    "import numpy, memetica.algorithms as a; a.steiner_tree(numpy.random.default_rng(1).random(({}, 2)))"
)


def measure() -> Iterator[Row]:
    rng = np.random.default_rng(1)
    points, ip = rng.random((100, 2)), algorithms.get("ip1.0")
    ours, paper = cpu_seconds(partial(steiner_tree, points), partial(ip.solve, points, 1))
    yield speed_up("Against one `ip1.0` run, 100 terminals", ours, paper, 5)
    yield from _growth(rng)
    yield from _other_shapes(rng)
    for name, (sizes, target) in GAPS.items():
        problems = [problem for size in sizes for problem in or_library(f"estein{size}")]
        gaps = np.array([steiner_tree(p.terminals).ratio / p.optimal_ratio - 1 for p in problems]).clip(0)
        detail = f"{(gaps < 1e-6).sum()} of {len(gaps)} optimal; worst {100 * gaps.max():.3f}%"
        yield Row(f"Mean gap, {name}", round(100 * gaps.mean(), 5), "%", at_most=target, detail=detail)


def _growth(rng: np.random.Generator) -> Iterator[Row]:
    small, medium = cpu_seconds(
        *(partial(steiner_tree, rng.random((n, 2))) for n in (1000, 10_000)), rounds=2
    )
    start_up, large = (usage_of([sys.executable, "-c", _LARGE_RUN.format(n)]) for n in (3, 100_000))
    seconds = large.cpu_seconds - start_up.cpu_seconds
    for size, fewer, more in (("10,000", small, medium), ("100,000", medium, seconds)):
        detail = f"{duration(more)} against {duration(fewer)}"
        yield Row(f"Time for {size} terminals over a tenth of them", more / fewer, at_most=15, detail=detail)
    yield Row("Memory for 100,000 terminals", large.megabytes, "MB", at_most=1000)


def _other_shapes(rng: np.random.Generator) -> Iterator[Row]:
    """No optimum is known for most of these, so the yardstick is a run of ten times the effort."""
    n = 256
    grid = full_grid(16)
    shapes = {
        "clustered": rng.random((10, 2))[rng.integers(10, size=n)] + rng.normal(0, 0.01, (n, 2)),
        "nearly collinear": np.column_stack([rng.random(n), rng.normal(0, 0.002, n)]),
        "repeated, on a sparse grid": rng.integers(20, size=(n, 2)),
        "grid with noise": grid + rng.normal(0, 0.03, (n, 2)),
    }
    for name, points in shapes.items():
        start = time.process_time()
        length = steiner_tree(points).length
        detail = duration(time.process_time() - start)
        gap = max(0.0, length / steiner_tree(points, effort=10, seed=2).length - 1)
        yield Row(
            f"Extra length over a run with `--effort 10`, {n} terminals, {name}",
            round(100 * gap, 5),
            "%",
            at_most=0.05,
            detail=detail,
        )
    for what, sides in (
        ("side 4, 8, 16 and 32", (4, 8, 16, 32)),
        ("the other sides from 3 to 20, but for 12 and 18", sorted({*range(3, 21)} - {4, 8, 12, 16, 18})),
    ):
        gaps = {n: steiner_tree(full_grid(n)).length / optimum_of_grid(n) - 1 for n in sides}
        worst = max(gaps, key=gaps.get)
        detail = f"{sum(gap < 1e-9 for gap in gaps.values())} of {len(gaps)} optimal; worst at side {worst}"
        yield Row(
            f"Worst gap, full square grids of {what}",
            round(100 * gaps[worst], 5),
            "%",
            at_most=0.05,
            detail=detail,
        )
