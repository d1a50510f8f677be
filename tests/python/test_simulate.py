import cutdensity
import numpy as np
import pytest

CLOCKS = {"schemes": [{"type": "exponential-clocks", "weight": 1}]}


def clocks(points, rng):
    return np.argmax(points / rng.exponential(size=points.shape[1]), axis=1)


def uniform_clocks(points, rng):
    return np.argmax(points / rng.uniform(size=points.shape[1]), axis=1)


def test_the_built_in_algorithms_agree_with_the_formula():
    result = cutdensity.simulate("1.2965", [0.1, 0.3, 0.6], samples=200_000)
    assert result.agrees and result.interval[0] < result.formula < result.interval[1]


def test_an_algorithm_of_ones_own():
    assert cutdensity.simulate(CLOCKS, [0.2, 0.3, 0.5], algorithm=clocks, samples=30_000).agrees
    assert cutdensity.simulate(CLOCKS, algorithm=clocks, samples=30_000).agrees
    worst = cutdensity.simulate(CLOCKS, algorithm=uniform_clocks, samples=30_000)
    assert not worst.agrees and worst.points > 1


def test_an_algorithm_must_label_each_row():
    with pytest.raises(cutdensity.InputError, match="labels"):
        cutdensity.simulate(CLOCKS, [0.4, 0.6], algorithm=lambda points, rng: [0])
