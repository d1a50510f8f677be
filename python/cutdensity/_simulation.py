"""`simulate`: runs a rounding algorithm, and compares how often it cuts a short edge with the formula."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from statistics import NormalDist
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._calls import Call
from ._mixture import Config, Mixture, Source, source_of
from ._progress import ProgressBar
from ._proofs import point_text
from ._values import Number, Terminals

Algorithm: TypeAlias = Callable[[NDArray[np.float64], np.random.Generator], ArrayLike]
Point: TypeAlias = Sequence[Number]

_STEPS = 4
"""An edge is rounded in this many steps. In one step, two cuts close together would count as one."""
_POINTS = 60
_TERMINALS_FOR_ANY = 5
_CONFIDENCE = 0.99


@dataclass(frozen=True)
class Simulation:
    """An estimate of the cut density on a short edge through a point, beside the formula."""

    at: tuple[Number, ...]
    terminals: int
    estimate: float
    interval: tuple[float, float]
    """It holds the algorithm's mean density along the edge with a chance of 99%."""
    formula: float
    formula_along_edge: float
    deviations: float
    """How many standard deviations the estimate is above the formula along the edge."""
    agrees: bool
    """Whether chance explains the difference, at 99% for all the points together."""
    samples: int
    points: int = 1
    """How many were tried. This is the one with the worst disagreement."""


def _deviations(estimate: float, mean: float, length: float, samples: int) -> float:
    """Cuts are rare, so their number is about Poisson, and its square root has the variance 1/4."""
    found, expected = (max(density, 0) * length * samples for density in (estimate, mean))
    return 2 * (math.sqrt(found + 3 / 8) - math.sqrt(expected + 3 / 8))


def _random_points(terminals: int, rng: np.random.Generator) -> list[Point]:
    """Some crowd the faces of the simplex, and some its middle. The ends leave room for an edge."""
    units = 100_000
    points: list[Point] = []
    for index in range(_POINTS):
        shares = rng.dirichlet(np.full(terminals, (0.5, 1, 4)[index % 3]))
        shares = 0.96 * shares + np.array([0.02, 0.02] + [0] * (terminals - 2))
        counts = [int(units * share) for share in shares[1:]]
        points.append([Fraction(count, units) for count in (units - sum(counts), *counts)])
    return points


def _run_built_in(source: Source, at: Point, **options: Any) -> Simulation:
    found = source.give_to(Call(at=point_text(at), **options)).json("simulate")
    estimate, mean, samples = found["estimate"], found["formula_along_edge"], found["samples"]
    deviations = _deviations(estimate, mean, float(Fraction(found["edge_length"])), samples)
    low, high = found["interval"]
    return Simulation(
        tuple(at),
        found["terminals"],
        estimate,
        (low, high),
        found["formula"],
        mean,
        deviations,
        found["agrees"],
        samples,
    )


def _count_cuts(
    algorithm: Algorithm, rows: NDArray[np.float64], samples: int, rng: np.random.Generator, progress: bool | None
) -> NDArray[np.int64]:
    """How often the label changes along each edge. Each run rounds all edges at once."""
    changes = np.zeros(len(rows) - 1, dtype=np.int64)
    rows.flags.writeable = False
    with ProgressBar(progress) as bar:
        for run in range(samples):
            labels = np.asarray(algorithm(rows, rng))
            if labels.shape != (len(rows),):
                raise _core.InputError(
                    f"algorithm: expected {len(rows)} labels, one a row, but got the shape {labels.shape}"
                )
            changes += labels[1:] != labels[:-1]
            if run % 2048 == 0:
                bar.show(f"{100 * run // samples}% of the samples drawn")
    per_edge: NDArray[np.int64] = np.append(changes, 0).reshape(-1, _STEPS + 1)[:, :_STEPS].sum(axis=1)
    return per_edge


def _run_own(
    source: Source,
    points: list[Point],
    algorithm: Algorithm,
    terminals: Terminals | None,
    samples: int,
    rng: np.random.Generator,
    progress: bool | None,
) -> list[Simulation]:
    calls = [source.give_to(Call(at=point_text(at), terminals=terminals)) for at in points]
    edges = [call.wait_for(call.native.edge) for call in calls]
    pairs = [np.reshape(edge[0], (2, -1)) for edge in edges]
    rows = np.concatenate([np.linspace(ends[0], ends[1], _STEPS + 1) for ends in pairs])
    results = []
    for at, (_, length, formula, mean), cuts in zip(
        points, edges, _count_cuts(algorithm, rows, samples, rng, progress), strict=True
    ):
        estimate, low, high = _core.estimate(int(cuts), samples * _STEPS, length / _STEPS)
        deviations = _deviations(estimate, mean, length, samples)
        agrees = low <= mean <= high
        results.append(
            Simulation(tuple(at), rows.shape[1], estimate, (low, high), formula, mean, deviations, agrees, samples)
        )
    return results


def simulate(
    config: Config,
    at: Point | None = None,
    *,
    algorithm: Algorithm | None = None,
    terminals: Terminals | None = None,
    samples: int | None = None,
    seed: int = 1,
    set: Mapping[str, Number] | None = None,
    time_limit: Number | None = None,
    threads: int | None = None,
    progress: bool | None = None,
) -> Simulation:
    """Runs the rounding schemes on a short edge through a point, and compares the share of cuts with the formula.

    `algorithm(points, rng)` stands in for the whole mixture. It gets an array with a point of the simplex in each row,
    and a NumPy generator. It makes its random choices once, and returns the label of each row.

    Without a point it tries 60 random ones, and returns the worst. They have the config's number of terminals, or 5.
    `samples` is 1,000,000 for the built-in algorithms, and 100,000 for your own.
    """
    source = source_of(config, set)
    if not isinstance(seed, int | np.integer) or seed < 0:
        raise _core.InputError("seed: expected a whole number, not below 0")
    rng = np.random.default_rng(seed)
    if at is None:
        count = Mixture(source, terminals).terminals
        terminals = count if isinstance(count, int) else _TERMINALS_FOR_ANY
        if terminals > 256:
            raise _core.InputError("terminals: without a point, at most 256 are tried")
        points = _random_points(terminals, rng)
    else:
        points = [at]

    if algorithm is None:
        options = {"terminals": terminals, "samples": samples, "time_limit": time_limit, "threads": threads}
        results = [
            _run_built_in(source, at, seed=seed + i, progress=progress, **options) for i, at in enumerate(points)
        ]
    elif time_limit is not None or threads is not None:
        raise _core.InputError("time_limit and threads are for the built-in algorithms; give fewer samples")
    elif samples is not None and (not isinstance(samples, int | np.integer) or samples < 1):
        raise _core.InputError("samples: expected a whole number above 0")
    else:
        results = _run_own(source, points, algorithm, terminals, samples or 100_000, rng, progress)
    if len(results) == 1:
        return results[0]
    worst = max(results, key=lambda result: abs(result.deviations))
    allowed = NormalDist().inv_cdf(1 - (1 - _CONFIDENCE) / (2 * len(results)))
    return replace(worst, agrees=abs(worst.deviations) <= allowed, points=len(results))
