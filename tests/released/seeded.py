"""python seeded.py: where one short, seeded run of each optimiser ends. It uses only what every release has."""

import json

from memetica import algorithms

# Rounding may turn an eigenvector round, and CMA-ES then takes another course.
METHODS = [name for name in algorithms.METHODS if "cma" not in name.split("-")]


def bowl(x):
    return float(sum(weight * abs(gene - 1) for weight, gene in enumerate(x, 1)))


def ending(method):
    value = algorithms.minimize(bowl, [(-5, 5)] * 6, method, budget=1500, seed=1).fun
    return {"revision": algorithms.get(method).revision, "value": value}


def listing():
    return json.dumps({method: ending(method) for method in METHODS}, indent=1)


if __name__ == "__main__":
    print(listing())
