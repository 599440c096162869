"""Crossover, mutation, mating and replacement for real-coded genetic algorithms."""

from numpy.random import Generator

from ....common.kernels.compiled import Indices, Matrix, Vector, inline_kernel, kernel_without_allocation
from ....common.kernels.powers import square
from ..run import Run, clip, copy, uniform_between, width


@inline_kernel
def pbx_around(run: Run, centre: Vector, other: Vector, alpha: float, child: Vector, rng: Generator) -> None:
    for j in range(len(child)):
        reach = alpha * abs(centre[j] - other[j])
        # Cut the interval, not the draw, as the authors' library does.
        child[j] = uniform_between(clip(run, j, centre[j] - reach), clip(run, j, centre[j] + reach), rng)


@inline_kernel
def pbx(run: Run, x: Vector, y: Vector, alpha: float, child: Vector, rng: Generator) -> None:
    """Parent-centric BLX-α (Lozano et al., 2004): one coin picks the centre for the whole child."""
    centre, other = (x, y) if rng.random() < 0.5 else (y, x)
    pbx_around(run, centre, other, alpha, child, rng)


@inline_kernel
def blx(run: Run, x: Vector, y: Vector, alpha: float, child: Vector, rng: Generator) -> None:
    """BLX-α (Eshelman and Schaffer, 1993)."""
    for j in range(len(child)):
        low, high = min(x[j], y[j]), max(x[j], y[j])
        reach = alpha * (high - low)
        child[j] = uniform_between(clip(run, j, low - reach), clip(run, j, high + reach), rng)


@inline_kernel
def bga(run: Run, x: Vector, j: int, rng: Generator) -> None:
    """The Breeder GA's mutation (Mühlenbein and Schlierkamp-Voosen, 1993) of gene j. 36% of its steps are 0."""
    x[j] = clip(run, j, x[j] + 0.1 * width(run, j) * _bga_step(rng))


@kernel_without_allocation
def _bga_step(rng: Generator) -> float:
    step, size = 0.0, 1.0
    for _ in range(16):
        step += size * (rng.random() < 1 / 16)
        size /= 2
    return step if rng.random() < 0.5 else -step


@inline_kernel
def bga_each_gene(run: Run, x: Vector, rng: Generator, frozen_genes: int = 0) -> None:
    """Each gene mutates with chance 1/n, but for the last `frozen_genes`."""
    for j in range(len(x) - frozen_genes):
        if rng.random() * len(x) < 1:
            bga(run, x, j, rng)


@inline_kernel
def random_index(n: int, rng: Generator) -> int:
    return int(rng.random() * n)


@inline_kernel
def random_index_except(n: int, taken: int, rng: Generator) -> int:
    i = random_index(n - 1, rng)
    return i + (i >= taken)


@inline_kernel
def shuffle_front(items: Indices, count: int, rng: Generator) -> None:
    """Make the first `count` items a sample of all, without replacement."""
    for i in range(count):
        j = i + random_index(len(items) - i, rng)
        items[i], items[j] = items[j], items[i]


@kernel_without_allocation
def farthest(population: Matrix, first: int, candidates: Indices) -> int:
    """Negative assortative mating (Fernandes and Rosa, 2001): the candidate least like the first parent."""
    mate, greatest = candidates[0], -1.0
    for candidate in candidates:
        distance = squared_distance(population[first], population[candidate])
        if distance > greatest:
            mate, greatest = candidate, distance
    return int(mate)


@inline_kernel
def squared_distance(x: Vector, y: Vector) -> float:
    total = 0.0
    for j in range(len(x)):
        total += square(x[j] - y[j])
    return total


@inline_kernel
def best_of(fitness: Vector) -> int:
    best, least = 0, fitness[0]
    for i in range(len(fitness)):
        if fitness[i] < least:
            best, least = i, fitness[i]
    return best


@inline_kernel
def worst_of(fitness: Vector) -> int:
    worst, greatest = 0, fitness[0]
    for i in range(len(fitness)):
        if fitness[i] > greatest:
            worst, greatest = i, fitness[i]
    return worst


@inline_kernel
def replace_if_better(population: Matrix, fitness: Vector, slot: int, x: Vector, value: float) -> bool:
    if not value < fitness[slot]:
        return False
    copy(x, population[slot])
    fitness[slot] = value
    return True
