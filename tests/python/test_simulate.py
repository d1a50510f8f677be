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


def ascending(points, rng):
    thresholds = rng.uniform(0.25, 1, size=points.shape[1])
    order = np.argsort(thresholds)
    reached = points[:, order] >= thresholds[order]
    reached[:, -1] = True
    return order[reached.argmax(axis=1)]


def test_a_formula_is_compared_with_its_algorithm():
    def config(term):
        scheme = {"type": "formula", "weight": 1, "curves": {"F": {"uniform": [0.25, 1]}}, "term": term}
        return {"terminals": 3, "schemes": [scheme]}

    first = "product_above(1 - F(u)) * product_below(1 - F(v))"
    last = "product_above(0) * product_below(F(u) - F(v))"
    right = config(f"F'(u) * ({first} - {last})")
    assert cutdensity.simulate(right, algorithm=ascending, samples=30_000).agrees
    assert not cutdensity.simulate(config(f"F'(u) * {first}"), algorithm=ascending, samples=30_000).agrees
    assert "given formula" in cutdensity.verify(right).assumes[0]
    with pytest.raises(cutdensity.InputError, match="algorithm"):
        cutdensity.simulate(right, [0.2, 0.3, 0.5])
