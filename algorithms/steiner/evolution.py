"""The genetic and memetic algorithm (Bereta, section 3.3).

A chromosome is a matrix with one row (x, y, active) for each of its p - 2 genes.
"""

from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from ...common.kernels.compiled import (
    Indices,
    Matrix,
    Vector,
    inline_kernel,
    kernel,
    kernel_without_allocation,
)
from .correction import correct
from .improvement import Box, Improvement, bounding_box, improve, random_point
from .network import Network, add_point, build_tree, copy_points

X, Y, ACTIVE = 0, 1, 2
NO_SEARCH, CORRECTION, IMPROVEMENT = 0, 1, 2


class Evolution(NamedTuple):
    """The parameters of section 4.2."""

    local_search: int
    prob_change: float
    population: int
    generations: int
    tournament: int
    abits_init_prob: float
    prob_cross: float
    prob_mut_activation: float
    prob_mut_coordinates: float
    prob_mut_reset: float
    mut_range: float


@kernel
def evolve(
    best_chromosome: Network,
    best_tree: Network,
    z: Network,
    trial: Network,
    ga: Evolution,
    search: Improvement,
    tally: Indices,
    rng: Generator,
) -> Vector:
    """Return the length of every tree scored.

    The fittest individual is left, not yet corrected, in two forms: its chromosome, and the tree that was scored.
    """
    box = bounding_box(z)
    population = np.empty((ga.population, z.terminals - 2, 3))
    for chromosome in population:
        for gene in chromosome:
            gene[X], gene[Y] = random_point(box, rng)
            gene[ACTIVE] = rng.random() < ga.abits_init_prob
    offspring = np.empty_like(population)
    selected = np.empty(ga.population, dtype=np.int64)
    lengths = np.empty((ga.generations, ga.population))
    best_length = np.inf

    for fitness in lengths:
        for i in range(ga.population):  # step 1
            fitness[i] = _evaluate(population[i], z, trial, ga, search, tally, rng)
            if fitness[i] < best_length:
                best_length = fitness[i]
                _decode(population[i], best_chromosome)  # what was learned and not written back is lost
                copy_points(z, best_tree)
        for i in range(ga.population):  # step 2
            selected[i] = _tournament(fitness, ga.tournament, rng)
        for i in range(ga.population):
            first, second = population[selected[i]], population[selected[(i + 1) % ga.population]]
            _cross(first, second, offspring[i], ga.prob_cross, rng)  # step 3
            _mutate(offspring[i], box, ga, rng)  # steps 4 to 6
        population, offspring = offspring, population
    return lengths.ravel()


@kernel_without_allocation
def _evaluate(
    chromosome: Matrix,
    z: Network,
    trial: Network,
    ga: Evolution,
    search: Improvement,
    tally: Indices,
    rng: Generator,
) -> float:
    _decode(chromosome, z)
    build_tree(z)
    if ga.local_search == NO_SEARCH:
        return float(z.length[0])
    if ga.local_search == CORRECTION:
        correct(z, search.epsilon, tally)
        length = z.length[0]
    else:
        length = improve(z, trial, search, tally, rng)
    if rng.random() < ga.prob_change:
        _write_back(z, chromosome, rng)
    return float(length)


@inline_kernel
def _decode(chromosome: Matrix, z: Network) -> None:
    z.size[0] = z.terminals
    for gene in chromosome:
        if gene[ACTIVE]:
            add_point(z, gene[X], gene[Y])


@kernel_without_allocation
def _write_back(z: Network, chromosome: Matrix, rng: Generator) -> None:
    """Step 1c: the learned points go to random active genes, then to random inactive ones."""
    genes, active, inactive = z.scratch, 0, len(chromosome)
    for g in range(len(chromosome)):
        if chromosome[g, ACTIVE]:
            genes[active], active = g, active + 1
        else:
            genes[inactive - 1], inactive = g, inactive - 1
        chromosome[g, ACTIVE] = False
    for placed in range(z.size[0] - z.terminals):
        choices = (active if placed < active else len(chromosome)) - placed
        pick = placed + int(rng.random() * choices)
        gene, genes[pick] = chromosome[genes[pick]], genes[placed]
        gene[X], gene[Y], gene[ACTIVE] = z.x[z.terminals + placed], z.y[z.terminals + placed], True


@kernel_without_allocation
def _tournament(fitness: Vector, size: int, rng: Generator) -> int:
    winner = int(rng.random() * len(fitness))
    for _ in range(size - 1):
        rival = int(rng.random() * len(fitness))
        if fitness[rival] < fitness[winner]:
            winner = rival
    return winner


@kernel_without_allocation
def _cross(first: Matrix, second: Matrix, child: Matrix, prob_cross: float, rng: Generator) -> None:
    """One cut between genes, and one child: the paper does not say how many."""
    cut = 1 + int(rng.random() * (len(child) - 1)) if rng.random() < prob_cross else len(child)
    for g in range(len(child)):
        for field in range(3):
            child[g, field] = first[g, field] if g < cut else second[g, field]


@kernel_without_allocation
def _mutate(chromosome: Matrix, box: Box, ga: Evolution, rng: Generator) -> None:
    _, _, width, height = box
    for gene in chromosome:
        if rng.random() < ga.prob_mut_activation:
            gene[ACTIVE] = not gene[ACTIVE]
        if rng.random() < ga.prob_mut_coordinates:  # equations 6 to 9
            gene[X] += ga.mut_range * width * (1 - 2 * rng.random())
            gene[Y] += ga.mut_range * height * (1 - 2 * rng.random())
        if rng.random() < ga.prob_mut_reset:
            gene[X], gene[Y] = random_point(box, rng)
