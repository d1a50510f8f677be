"""`verify` and `density`."""

from __future__ import annotations

import copy
import html
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from pathlib import Path
from typing import Any, overload

import numpy as np
from numpy.typing import NDArray

from ._calls import Call
from ._core import InputError
from ._mixture import Config, Mixture, Source, as_text, source_of
from ._values import Number, Terminals, bound_from, claim_from, list_text, number_text


@dataclass(frozen=True)
class Witness:
    """A point at which the cut density is at least a result's `lower`. `density` takes it as its `at`."""

    at: tuple[Fraction, ...]
    terminals: Terminals


@dataclass(frozen=True, repr=False)
class Verification:
    """The supremum of the cut density lies between `lower` and `upper`, whatever the verdict."""

    verdict: str
    """"certified", "refuted" or "inconclusive"; without a claim, "bounded" or "inconclusive"."""
    lower: Fraction
    upper: Fraction | float
    """math.inf if no finite bound is known."""
    claim: Fraction | str | None
    terminals: Terminals
    method: str
    witness: Witness
    notes: list[str]
    assumes: list[str]
    """What the bounds take on trust. Only a formula scheme needs that."""
    _json: dict[str, Any]
    _source: Source = field(compare=False)

    def to_dict(self) -> dict[str, Any]:
        """What `cutdensity verify --json` prints. `cutdensity-recheck` takes it, as a file."""
        return copy.deepcopy(self._json)

    def __bool__(self) -> bool:
        """Whether something was proved: the claim, or without one the bounds."""
        return self.verdict in ("certified", "bounded")

    def __repr__(self) -> str:
        claim = "" if self.claim is None else f" claim {self._json['claim']},"
        scope = ", by the given formula" if self.assumes else ""
        bounds = f"[{self._json['lower']}, {self._json['upper']}]"
        return f"<{self.verdict}:{claim} supremum in {bounds}, terminals {self.terminals}{scope}>"

    def _math(self) -> str:
        upper = self._json["upper"].replace("inf", r"\infty")
        return rf"{self._json['lower']} \le \sup \text{{cut density}} \le {upper}"

    def _repr_latex_(self) -> str:
        return rf"$$\text{{{self.verdict}: }} {self._math()}$$"

    def _repr_svg_(self) -> str | None:
        return Mixture(self._source, self.terminals)._repr_svg_()

    def _repr_html_(self) -> str:
        claim = "" if self.claim is None else f": the claim {as_text(self._json['claim'])}"
        notes = "".join(f"<li>{as_text(note)}</li>" for note in self.assumes + self.notes)
        head = f"<p><b>{self.verdict}</b>{claim}</p><div>$${html.escape(self._math())}$$</div><ul>{notes}</ul>"
        return head + Mixture(self._source, self.terminals)._repr_html_()


@dataclass(frozen=True)
class Enclosure:
    """The cut density at one point lies between these."""

    lower: Fraction
    upper: Fraction
    notes: list[str]

    def __float__(self) -> float:
        return float((self.lower + self.upper) / 2)


def verify(
    config: Config,
    claim: Number | None = None,
    *,
    terminals: Terminals | None = None,
    tolerance: Number | None = None,
    method: str = "auto",
    grid_bits: int | None = None,
    vector: str | None = None,
    set: Mapping[str, Number] | None = None,
    output: str | Path | None = None,
    checkpoint: str | Path | None = None,
    time_limit: Number | None = None,
    threads: int | None = None,
    progress: bool | None = None,
) -> Verification:
    """Proves or refutes a bound on the mixture's cut density.

    `claim` and `terminals` replace the config's own, and claim="none" asks only for bounds. With a `tolerance` the work
    goes on until upper - lower is at most that. `method` is "auto", "adaptive", "grid" or "exact". `set` replaces
    constants. At the `time_limit`, in seconds, the verdict is "inconclusive" and the bounds are still true.
    """
    source = source_of(config, set)
    call = Call(
        progress,
        claim=claim,
        terminals=terminals,
        tolerance=tolerance,
        method=method,
        grid_bits=grid_bits,
        vector=vector,
        output=output,
        checkpoint=checkpoint,
        time_limit=time_limit,
        threads=threads,
    )
    if isinstance(terminals, str) and ("," in terminals or ".." in terminals):
        raise InputError('terminals: give one number or "any", and loop over several')
    result = source.give_to(call).json("verify")
    return Verification(
        verdict=result["verdict"],
        lower=Fraction(result["lower"]),
        upper=bound_from(result["upper"]),
        claim=claim_from(result["claim"]),
        terminals=result["terminals"],
        method=result["method"],
        witness=Witness(tuple(map(Fraction, result["witness"]["at"])), result["witness"]["terminals"]),
        notes=result["notes"],
        assumes=result.get("assumes", []),
        _json=result,
        _source=source,
    )


def point_text(at: Sequence[Number] | NDArray[Any] | str) -> str:
    if isinstance(at, str):
        return at
    if not hasattr(at, "__iter__"):
        raise InputError("at: a point is a list of coordinates")
    return list_text(number_text(u, "at") for u in at)


@overload
def density(
    config: Config,
    at: Sequence[Number] | Witness,
    terminals: Terminals | None = None,
    *,
    digits: int | None = None,
    set: Mapping[str, Number] | None = None,
) -> Enclosure: ...
@overload
def density(
    config: Config,
    at: NDArray[Any] | Sequence[Sequence[float]],
    terminals: Terminals | None = None,
    *,
    set: Mapping[str, Number] | None = None,
) -> NDArray[np.float64]: ...
def density(
    config: Config,
    at: Any,
    terminals: Terminals | None = None,
    *,
    digits: int | None = None,
    set: Mapping[str, Number] | None = None,
) -> Enclosure | NDArray[np.float64]:
    """The cut density of an edge of type (1,2).

    At one point it is enclosed exactly. For an array with a row for each point it is an array of floats, which are
    rounded to nearest and are no proof.

    There is one terminal for each coordinate. With `terminals`, what the coordinates leave over is spread evenly over
    the other terminals.
    """
    source = source_of(config, set)
    if isinstance(at, Witness):
        at, terminals = at.at, terminals or at.terminals
    is_nested = isinstance(at, list | tuple) and len(at) > 0 and np.ndim(at[0]) > 0
    if not is_nested and getattr(at, "ndim", 1) < 2:
        result = source.give_to(Call(at=point_text(at), terminals=terminals, digits=digits)).json("density")
        return Enclosure(Fraction(result["lower"]), Fraction(result["upper"]), result["notes"])
    try:
        points = np.ascontiguousarray(at, dtype=np.float64)
    except (TypeError, ValueError) as error:
        raise InputError(f"at: expected rows of equally many numbers; {error}") from None
    values = np.empty(points.shape[:-1])
    call = source.give_to(Call(terminals=terminals))
    call.wait_for(lambda: call.native.densities(points.reshape(values.size, points.shape[-1]), values.reshape(-1)))
    return values
