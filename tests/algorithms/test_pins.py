"""A pin shows that a method has changed. A plain twin shows that it is right."""

import json
from functools import partial

import numpy as np
import pytest

from memetica import algorithms
from tests.algorithms import pins, plain_winners

PINS = json.loads(pins.FILE.read_bytes())
TWINS = {
    "l-shade": plain_winners.l_shade,
    "l-shade-paper": partial(plain_winners.l_shade, archives="parent"),
    "l-shade-1.0.1": partial(plain_winners.l_shade, h=5, archive_rate=1.4, archives="parent"),
    "jso": plain_winners.jso,
    "nl-shade-lbc": plain_winners.nl_shade_lbc,
    "l-srtde": plain_winners.l_srtde,
}


def test_every_method_has_a_pin_that_tells_it_from_all_others():
    assert list(PINS) == list(algorithms.METHODS)
    assert [(a, b) for a in PINS for b in PINS if a < b and not pins.differ(PINS[a], PINS[b])] == []


@pytest.mark.parametrize("method", algorithms.METHODS)
def test_a_method_runs_as_it_was_pinned(method):
    now = pins.pin_of(method)

    assert now["revision"] == PINS[method]["revision"], pins.__doc__
    assert not pins.differ(now, PINS[method]), pins.__doc__


@pytest.mark.parametrize(("dimension", "budget"), [(5, 3000), (2, 1500)])
@pytest.mark.parametrize("method", TWINS)
def test_a_winner_evaluates_the_points_of_its_plain_twin(method, dimension, budget):
    ours, plain = pins.Terraces(), pins.Terraces()

    algorithms.minimize(ours, [(-5, 5)] * dimension, method, budget, seed=3)
    TWINS[method](plain_winners.Search(plain, -5, 5, dimension, budget, np.random.default_rng(3)))

    np.testing.assert_allclose(ours.points, plain.points[:budget], atol=1e-7)
