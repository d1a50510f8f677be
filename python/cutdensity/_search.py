"""`optimize`, `explain` and `reproduce`."""

from __future__ import annotations

import copy
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from pathlib import Path
from typing import Any

from ._calls import Call
from ._core import InputError
from ._mixture import Config, Mixture, Source, load, source_of
from ._values import Number, Terminals, bound_from, claim_from, config_text


@dataclass(frozen=True)
class Optimization:
    """A mixture, and a claim that was proved for it."""

    mixture: Mixture
    claim: Fraction | str
    """Text only if it is a start's own claim, with a square root."""
    found: Fraction | str | None
    """This run's own claim, even where the file of `output` keeps a better one."""
    notes: list[str]

    def _repr_html_(self) -> str:
        return f"<p><b>certified</b>: {self.mixture.to_dict()['claim']}</p>{self.mixture._repr_html_()}"


@dataclass(frozen=True)
class Explanation:
    """Why a ratio is what it is. The manual's page on `explain` defines the entries of the lists."""

    lower: Fraction
    upper: Fraction | float
    limit: Fraction
    """No weights for these schemes, with a single threshold of any density, give a lower ratio."""
    places: list[dict[str, Any]] = field(repr=False)
    omissions: list[dict[str, Any]] = field(repr=False)
    notes: list[str]
    _json: dict[str, Any] = field(repr=False)

    def to_dict(self) -> dict[str, Any]:
        """What `cutdensity explain --json` prints."""
        return copy.deepcopy(self._json)


@dataclass(frozen=True)
class PaperRow:
    """One statement of Sharma and Vondrák's paper, beside what this program computes."""

    section: str
    quantity: str
    printed: str
    computed: str
    agrees: bool
    erratum: str | None


def optimize(
    start: Config | None = None,
    *,
    from_: Config | None = None,
    add: Config | None = None,
    family: str = "general",
    schemes: Sequence[str] | str | None = None,
    terminals: Terminals | None = None,
    b: Number | None = None,
    cells: int | None = None,
    others: int | None = None,
    stages: int | None = None,
    ranks: int | None = None,
    max_schemes: int | None = None,
    digits: int | None = None,
    rounds: int | None = None,
    seed: int | None = None,
    set: Mapping[str, Number] | None = None,
    output: str | Path | None = None,
    time_limit: Number | None = None,
    threads: int | None = None,
    progress: bool | None = None,
) -> Optimization:
    """Searches for a mixture with a low ratio, and proves its claim.

    It continues from `start`, which may also be given as `from_`. The schemes of `add` join it.
    It takes a minute, unless it has a `time_limit` or a number of `rounds`; with rounds it is repeatable. The file
    `output` always holds the best mixture so far, so it outlives a Ctrl-C.
    The manual has the other options.
    """
    if start is not None and from_ is not None:
        raise InputError("give start or from_, not both")
    call = Call(
        progress,
        family=family,
        schemes=schemes if schemes is None or isinstance(schemes, str) else ",".join(schemes),
        terminals=terminals,
        b=b,
        cells=cells,
        others=others,
        stages=stages,
        ranks=ranks,
        max_schemes=max_schemes,
        digits=digits,
        rounds=rounds,
        seed=seed,
        output=output or "-",
        time_limit=time_limit,
        threads=threads,
    )
    start = from_ if start is None else start
    if start is None:
        call.set_constants(set or {})
    else:
        source_of(start, set).give_to(call, "from")
    if add is not None:
        added = Source("<add>", config_text(load(add).to_dict()).encode())
        added.give_to(call, "add")
    printed = call.json("optimize")
    mixture = load(output or printed)
    assert mixture.claim is not None
    notes = [line for line in call.native.messages() if not line.startswith("certified")]
    return Optimization(mixture, mixture.claim, claim_from(printed["found"]) if output else mixture.claim, notes)


def explain(
    config: Config,
    *,
    terminals: Terminals | None = None,
    set: Mapping[str, Number] | None = None,
    time_limit: Number | None = None,
    threads: int | None = None,
    progress: bool | None = None,
) -> Explanation:
    """Finds where a mixture is worst, and proves how low other weights could go."""
    call = Call(progress, terminals=terminals, time_limit=time_limit, threads=threads)
    result = source_of(config, set).give_to(call).json("explain")
    bounds = Fraction(result["lower"]), bound_from(result["upper"]), Fraction(result["limit"])
    return Explanation(*bounds, result["places"], result["omissions"], result["notes"], result)


def reproduce(
    *, time_limit: Number | None = None, threads: int | None = None, progress: bool | None = None
) -> list[PaperRow]:
    """Recomputes the constants of Sharma and Vondrák's paper."""
    return [PaperRow(**row) for row in Call(progress, time_limit=time_limit, threads=threads).json("reproduce")["rows"]]
