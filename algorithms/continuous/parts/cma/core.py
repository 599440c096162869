"""CMA-ES, with Hansen's rates of 2004 and 2005, or with those of his tutorial of 2016 and its active update.

All of a search's state is in one `Cma`, so it can be left and resumed: that is what makes a local search chain.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from .....common.kernels.compiled import (
    Flags,
    Indices,
    Matrix,
    Vector,
    inline_kernel,
    kernel,
    kernel_without_allocation,
)
from .....common.kernels.linear_algebra import add_outer_products, combine_rows, dot, zero_rows
from .....common.kernels.powers import square
from ...run import LOW, Run, begin_batch, clip, copy, end_batch, evaluate, is_inside, width
from ..ranking import ranking
from .eigen import SCRATCH_ROWS, eigendecompose


class Constants(NamedTuple):
    lam: int
    weights: Vector
    mu_eff: float
    c_sigma: float
    d_sigma: float
    c_c: float
    c_1: float
    c_mu: float
    c_cov: float  # the share of C that a generation forgets
    chi: float
    eigen_gap: float  # generations between eigendecompositions
    negative_weights: Vector  # the sizes of those of the worst points, if the update is active


@kernel
def constants(n: int, lam: int, mu: int, laziness: float) -> Constants:
    weights = math.log(mu + 1) - np.log(np.arange(1, mu + 1))
    weights /= weights.sum()
    mu_eff = 1 / np.square(weights).sum()
    c_sigma = (mu_eff + 2) / (n + mu_eff + 3)
    d_sigma = 1 + 2 * max(0.0, math.sqrt(max(0.0, mu_eff - 1) / (n + 1)) - 1) + c_sigma
    rank_one, rank_mu = 2 / square(n + math.sqrt(2)), min(1.0, (2 * mu_eff - 1) / (square(n + 2) + mu_eff))
    c_cov = rank_one / mu_eff + (1 - 1 / mu_eff) * rank_mu
    rates = c_sigma, d_sigma, 4 / (n + 4), c_cov / mu_eff, max(0.0, c_cov - c_cov / mu_eff), c_cov
    return Constants(lam, weights, mu_eff, *rates, _chi(n), laziness / (10 * n * c_cov), np.empty(0))


@kernel
def active_constants(n: int, lam: int, laziness: float) -> Constants:
    """Table 1 of the tutorial."""
    raw = math.log((lam + 1) / 2) - np.log(np.arange(1, lam + 1))
    good, bad = raw[: lam // 2], np.abs(raw[lam // 2 :])
    mu_eff, mu_eff_of_bad = (
        square(good.sum()) / np.square(good).sum(),
        square(bad.sum()) / np.square(bad).sum(),
    )
    c_sigma = (mu_eff + 2) / (n + mu_eff + 5)
    d_sigma = 1 + 2 * max(0.0, math.sqrt(max(0.0, mu_eff - 1) / (n + 1)) - 1) + c_sigma
    c_c = (4 + mu_eff / n) / (n + 4 + 2 * mu_eff / n)
    c_1 = 2 / (square(n + 1.3) + mu_eff)
    c_mu = min(1 - c_1, 2 * (mu_eff - 2 + 1 / mu_eff) / (square(n + 2) + mu_eff))
    alpha = max(0.0, min(1 + c_1 / c_mu, 1 + 2 * mu_eff_of_bad / (mu_eff + 2), (1 - c_1 - c_mu) / (n * c_mu)))
    rates = c_sigma, d_sigma, c_c, c_1, c_mu, c_1 + c_mu * (1 - alpha)
    gap = max(1.0, np.floor(laziness / (10 * n * (c_1 + c_mu))))
    return Constants(lam, good / good.sum(), mu_eff, *rates, _chi(n), gap, alpha * bad / bad.sum())


@inline_kernel
def _chi(n: int) -> float:
    """The expected length of a standard normal vector."""
    return math.sqrt(n) * (1 - 1 / (4 * n) + 1 / (21 * n * n))


# The rows of `Cma.vectors`, and the cells of `Cma.scalars`.
MEAN, P_SIGMA, P_C, D, FIRST_DEVIATIONS = range(5)
SIGMA, FIRST_SIGMA, GENERATION, LAST_EIGEN, WORST_VALUE, FAILED = range(6)


class Cma(NamedTuple):
    scalars: Vector
    vectors: Matrix
    c: Matrix  # only the cells on and below the diagonal are kept
    b: Matrix  # an eigenvector in each row
    history: Vector  # the best value of each recent generation


class CmaWorkspace(NamedTuple):
    """What a generation needs and the next does not, so that chains can share it."""

    points: Matrix
    values: Vector
    order: Indices
    steps: Matrix
    squares: Matrix  # two, for the eigendecomposition
    scratch: Matrix
    drawn: Matrix  # each point's step as it was drawn, before any repair
    drawn_squares: Vector  # the squared length of its z
    injected: Flags  # whether a local search has moved it


@kernel
def new_cma(n: int, lam: int) -> Cma:
    history = np.zeros(10 + math.ceil(30 * n / lam))
    return Cma(np.zeros(6), zero_rows(5, n), zero_rows(n, n), zero_rows(n, n), history)


@kernel
def new_workspace(n: int, k: Constants) -> CmaWorkspace:
    rows = len(k.weights) + 1 + len(k.negative_weights)
    return CmaWorkspace(
        np.empty((k.lam, n)),
        np.empty(k.lam),
        np.empty(k.lam, np.int64),
        zero_rows(rows, n),
        zero_rows(2 * n, n),
        zero_rows(SCRATCH_ROWS, n),
        zero_rows(k.lam, n),
        np.empty(k.lam),
        np.zeros(k.lam, np.bool_),
    )


@kernel_without_allocation
def start(cma: Cma, mean: Vector, deviations: Vector) -> None:
    n, squares = len(mean), 0.0
    for j in range(n):
        squares += square(deviations[j])
    sigma = math.sqrt(squares / n)
    cma.scalars[:], cma.vectors[:], cma.c[:], cma.b[:] = 0, 0, 0, 0
    cma.scalars[SIGMA] = cma.scalars[FIRST_SIGMA] = sigma
    for j in range(n):
        cma.vectors[MEAN, j], cma.vectors[FIRST_DEVIATIONS, j] = mean[j], deviations[j]
        cma.vectors[D, j] = deviations[j] / sigma
        cma.c[j, j], cma.b[j, j] = square(deviations[j] / sigma), 1


@kernel_without_allocation
def generation(run: Run, cma: Cma, k: Constants, work: CmaWorkspace, local: bool, rng: Generator) -> None:
    """Sample, evaluate and adapt; `work.order[0]` is then the best point."""
    sample_and_evaluate(run, cma, work, local, rng)
    record_values(cma, work)
    if local and work.values[work.order[0]] == work.values[work.order[k.lam // 2]]:  # flat fitness
        cma.scalars[SIGMA] *= math.exp(0.2 + k.c_sigma / k.d_sigma)
    update(cma, k, work)


@inline_kernel
def sample_and_evaluate(run: Run, cma: Cma, work: CmaWorkspace, local: bool, rng: Generator) -> None:
    """A `local` search clips a point that is outside the box, and IPOP mirrors it."""
    batch = begin_batch(run)
    for i in range(len(work.values)):
        x = work.points[i]
        sample(cma, work, i, rng)
        for j in range(0 if is_inside(run, x) else len(x)):
            x[j] = clip(run, j, x[j] if local else _mirrored(run, j, x[j]))
        work.values[i] = evaluate(run, x, rng)
    end_batch(run, batch)


@inline_kernel
def sample(cma: Cma, work: CmaWorkspace, i: int, rng: Generator) -> None:
    """Draw point i."""
    n = len(cma.c)
    mean, d, z, step, x = cma.vectors[MEAN], cma.vectors[D], work.scratch[0], work.drawn[i], work.points[i]
    sigma, squares = cma.scalars[SIGMA], 0.0
    for j in range(n):
        normal = rng.standard_normal()
        z[j], squares = d[j] * normal, squares + normal * normal
    work.drawn_squares[i] = squares
    combine_rows(z, cma.b, n, step)
    for j in range(n):
        x[j] = mean[j] + sigma * step[j]


@inline_kernel
def record_values(cma: Cma, work: CmaWorkspace) -> None:
    """Rank the generation, count it, and keep what the rules for stopping need."""
    rank(work.values, work.order)
    cma.history[int(cma.scalars[GENERATION]) % len(cma.history)] = work.values[work.order[0]]
    cma.scalars[WORST_VALUE] = work.values[work.order[-1]]
    cma.scalars[GENERATION] += 1


@inline_kernel
def update(cma: Cma, k: Constants, work: CmaWorkspace) -> None:
    """Move and reshape the distribution towards the first points of `work.order`."""
    _adapt(cma, k, work)
    if cma.scalars[GENERATION] >= cma.scalars[LAST_EIGEN] + k.eigen_gap:
        _factorise(cma, work)


@kernel_without_allocation
def _adapt(cma: Cma, k: Constants, work: CmaWorkspace) -> None:
    n = len(cma.c)
    mean, p_sigma, p_c, d = cma.vectors[MEAN], cma.vectors[P_SIGMA], cma.vectors[P_C], cma.vectors[D]
    sigma, mu, y = cma.scalars[SIGMA], len(k.weights), work.steps
    y_mean, z, whitened = work.scratch[0], work.scratch[1], work.scratch[2]

    for i in range(mu):
        x = work.points[work.order[i]]
        for j in range(n):
            y[i, j] = (x[j] - mean[j]) / sigma
    combine_rows(k.weights, y, mu, y_mean)
    for i in range(n):
        z[i] = dot(cma.b[i], y_mean) / d[i]
    combine_rows(z, cma.b, n, whitened)

    squares, rate = 0.0, math.sqrt(k.c_sigma * (2 - k.c_sigma) * k.mu_eff)
    for j in range(n):
        mean[j] += sigma * y_mean[j]
        p_sigma[j] = (1 - k.c_sigma) * p_sigma[j] + rate * whitened[j]
        squares += square(p_sigma[j])
    norm = math.sqrt(squares)
    h = norm / math.sqrt(1 - (1 - k.c_sigma) ** (2 * cma.scalars[GENERATION])) < (1.4 + 2 / (n + 1)) * k.chi

    # The rank-one and rank-μ updates together are YᵀY, once each row is scaled by the root of its rate.
    c_1, rows = k.c_1, mu + 1 + len(k.negative_weights)
    for j in range(n):
        p_c[j] = (1 - k.c_c) * p_c[j] + h * math.sqrt(k.c_c * (2 - k.c_c) * k.mu_eff) * y_mean[j]
        y[mu, j] = math.sqrt(c_1) * p_c[j]
    for i in range(mu):
        root = math.sqrt(k.c_mu * k.weights[i])
        for j in range(n):
            y[i, j] *= root
    for i in range(len(k.negative_weights)):  # their rows are subtracted, at the length of a typical step
        worse = work.order[mu + i]
        root = math.sqrt(k.c_mu * k.negative_weights[i] * n / work.drawn_squares[worse])
        for j in range(n):
            y[mu + 1 + i, j] = root * work.drawn[worse, j]
    kept = 1 - k.c_cov + c_1 * (1 - h) * k.c_c * (2 - k.c_c)
    add_outer_products(cma.c, kept, y, mu + 1, rows)
    cma.scalars[SIGMA] *= math.exp(min(700.0, k.c_sigma / k.d_sigma * (norm / k.chi - 1)))


@kernel_without_allocation
def _factorise(cma: Cma, work: CmaWorkspace) -> None:
    n, d = len(cma.c), cma.vectors[D]
    for i in range(n):
        copy(cma.c[i], work.squares[i])
        for j in range(i):
            work.squares[j, i] = cma.c[i, j]
    sound = eigendecompose(work.squares[:n], d, cma.b, work.squares[n:], work.scratch)
    for i in range(n):
        sound &= 0 < d[i] < math.inf
        d[i] = math.sqrt(abs(d[i]))
    cma.scalars[LAST_EIGEN], cma.scalars[FAILED] = cma.scalars[GENERATION], not sound


@inline_kernel
def _mirrored(run: Run, j: int, gene: float) -> float:
    if clip(run, j, gene) == gene:
        return gene
    t = (gene - run.box[LOW, j]) % (2 * width(run, j))
    return float(run.box[LOW, j] + min(t, 2 * width(run, j) - t))


@kernel_without_allocation
def rank(values: Vector, order: Indices) -> None:
    """A stable sort: by counting, which needs no branch, unless restarts have made λ large."""
    if len(values) > 64:
        _rank_many(values, order)
        return
    for i in range(len(values)):
        place = 0
        for j in range(len(values)):
            place += (values[j] < values[i]) | ((values[j] == values[i]) & (j < i))
        order[np.uint64(place)] = i


@kernel
def _rank_many(values: Vector, order: Indices) -> None:
    for place, i in enumerate(ranking(values)):
        order[place] = i
