"""Python's values as the text that the C++ readers take, and their results as Python's values."""

from __future__ import annotations

import json
import math
import numbers
import sys
from collections.abc import Collection, Iterable, Mapping
from decimal import Decimal
from fractions import Fraction
from typing import Any, SupportsFloat, TypeAlias

from ._core import InputError

Number: TypeAlias = SupportsFloat | str
"""An int, Fraction, Decimal, float, text such as "6/11", or one of NumPy's or SymPy's numbers."""

Terminals: TypeAlias = int | str
"""A number of terminals, or "any"."""

_KEYS_OF_POLYNOMIALS = ("density", "weighted_density", "formula", "cdf")
_MOST_NESTING = 64


def _is_sympy(value: object) -> bool:
    return "sympy" in sys.modules and isinstance(value, sys.modules["sympy"].Basic)


def _sympy_text(value: Any, constants: Collection[str] | None) -> str:
    """With `constants` it is a polynomial, and its one symbol that is no constant is the variable."""
    sympy = sys.modules["sympy"]
    value = value.as_expr() if isinstance(value, sympy.Poly) else value
    floats = value.atoms(sympy.Float)
    value = value.xreplace({x: sympy.Rational(repr(float(x)) if x._prec <= 53 else str(x)) for x in floats})
    if constants is not None:
        variables = [symbol for symbol in value.free_symbols if str(symbol) not in constants]
        if len(variables) == 1:
            value = value.subs(variables[0], sympy.Symbol("u"))
    return str(value)


def number_text(value: object, what: str) -> str:
    """`what` names the value in an error."""
    if _is_sympy(value):
        return _sympy_text(value, None)
    if isinstance(value, str):
        return value
    if isinstance(value, bool) or not isinstance(value, numbers.Real | Decimal):
        raise InputError(f"{what}: expected a number, not {type(value).__name__}")
    if not isinstance(value, numbers.Rational) and not math.isfinite(value):
        raise InputError(f"{what}: {value} is not a finite number")
    try:
        return str(value)  # For a float of any width, that is its shortest decimal.
    except ValueError as error:
        raise InputError(f"{what}: the number is too long") from error


def config_text(config: Mapping[str, object]) -> str:
    """The dict as JSON, with no digit lost."""
    constants = config.get("constants")
    names = list(constants) if isinstance(constants, Mapping) else []

    def text(value: object, place: str, depth: int) -> str:
        if depth > _MOST_NESTING:
            raise InputError(f"{place[:60]}: the config is nested too deeply, or holds itself")
        if value is None or isinstance(value, bool | str):
            return json.dumps(value)
        if _is_sympy(value):
            return json.dumps(_sympy_text(value, names if place.endswith(_KEYS_OF_POLYNOMIALS) else None))
        if isinstance(value, Mapping):
            members = (
                f"{json.dumps(str(key))}: {text(item, f'{place}.{key}', depth + 1)}" for key, item in value.items()
            )
            return "{" + ", ".join(members) + "}"
        if isinstance(value, list | tuple) or getattr(value, "ndim", 0) > 0:
            assert isinstance(value, Iterable)
            return "[" + ", ".join(text(item, f"{place}[{i}]", depth + 1) for i, item in enumerate(value)) + "]"
        return number_text(value, place)

    return text(config, "config", 0)


def list_text(items: Iterable[str]) -> str:
    """One row of CSV, as options take a list."""
    return ",".join('"' + item.replace('"', '""') + '"' for item in items)


def bound_from(text: str) -> Fraction | float:
    return math.inf if text == "inf" else Fraction(text)


def claim_from(text: str | None) -> Fraction | str | None:
    """A number with a square root stays text."""
    return text if text is None or "sqrt" in text else Fraction(text)
