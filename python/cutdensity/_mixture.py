"""A config that has been read and checked."""

from __future__ import annotations

import base64
import copy
import html
import os
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from pathlib import Path
from typing import Any, TypeAlias

from ._calls import DICT_NAME, Call
from ._core import InputError, OutOfTime
from ._values import Number, Terminals, claim_from, config_text

_MOST_BYTES = 17 << 20  # The reader refuses more than 16 MiB.
_ROWS_IN_NOTEBOOK = 24
_SECONDS_FOR_PICTURE = 10


@dataclass(frozen=True)
class Source:
    """A config as the native code is given it. Its bytes are kept, so that a later change of the file has no effect."""

    name: str
    contents: bytes | None
    """None leaves it to the name of a bundled config."""
    constants: Mapping[str, Number] = field(default_factory=dict)

    def give_to(self, call: Call, option: str | None = None) -> Call:
        """As the call's file, or as the value of this option."""
        if self.contents is not None:
            call.native.add_document(os.fsencode(self.name), self.contents)
        if option is None:
            call.native.add_file(os.fsencode(self.name))
        else:
            call.add_option(option, self.name)
        call.set_constants(self.constants)
        return call


def source_of(config: Config, constants: Mapping[str, Number] | None = None) -> Source:
    if isinstance(config, Mixture):
        source = config._source
    elif isinstance(config, Mapping):
        source = Source(DICT_NAME, config_text(config).encode())
    elif isinstance(config, str | os.PathLike):
        name = os.fsdecode(config)
        if "\0" in name:
            raise InputError("the name of a config has a NUL character")
        try:
            with open(name, "rb") as file:
                source = Source(name, file.read(_MOST_BYTES))
        except OSError:
            source = Source(name, None)  # The native code finds it among its own, or says what is wrong.
    else:
        raise InputError(f"a config is a name, a path, a dict or a Mixture, not {type(config).__name__}")
    return replace(source, constants={**source.constants, **(constants or {})})


def as_text(text: str) -> str:
    """HTML in which neither a browser nor MathJax finds anything to do."""
    escaped = html.escape(text).replace("$", "<span>&#36;</span>").replace("\\", "<span>&#92;</span>")
    return f'<span class="tex2jax_ignore mathjax_ignore">{escaped}</span>'


class Mixture:
    """A mixture of rounding schemes, with its config's name, claim and number of terminals. `load` makes one."""

    def __init__(self, source: Source, terminals: Terminals | None = None) -> None:
        self._source = source
        self._read = source.give_to(Call(terminals=terminals)).json("show")

    @property
    def name(self) -> str:
        return str(self._read["name"])

    @property
    def claim(self) -> Fraction | str | None:
        """Text if it has a square root. Loading does not prove it."""
        return claim_from(self._read["claim"])

    @property
    def terminals(self) -> Terminals:
        count: Terminals = self._read["terminals"]
        return count

    @property
    def notes(self) -> list[str]:
        """What was rescaled in reading."""
        return list(self._read["notes"])

    def to_dict(self) -> dict[str, Any]:
        """A config of the same mixture, with every number as exact text."""
        head = {key: self._read[key] for key in ("name", "source", "claim", "terminals") if self._read[key]}
        return {"format": 1, **head, **copy.deepcopy(self._read["mixture"])}

    def latex(self, *, claim: Number | None = None, time_limit: Number | None = None) -> str:
        """Tables of the schemes for a paper, and the theorem if its claim is proved now."""
        call = Call(latex="", claim=claim, terminals=self.terminals, time_limit=time_limit)
        return self._source.give_to(call).text("show")

    def plot(self, output: str | Path | None = None, *, resolution: int = 200, time_limit: Number | None = None) -> str:
        """Draws the worst-case density and the threshold densities. Returns the SVG, or writes a .svg or .csv file."""
        call = Call(output=output or "-", resolution=resolution, terminals=self.terminals, time_limit=time_limit)
        printed = self._source.give_to(call).text("plot")
        return printed if output is None else Path(output).read_text(encoding="utf-8")

    def __repr__(self) -> str:
        schemes = len(self._read["mixture"]["schemes"])
        return f"<Mixture {self.name!r}: {schemes} schemes, terminals {self.terminals}, claim {self._read['claim']}>"

    @cached_property
    def _picture(self) -> str | None:
        try:
            return self.plot(resolution=64, time_limit=_SECONDS_FOR_PICTURE)
        except (InputError, OutOfTime):
            return None  # An unbounded density has none, and a very large mixture takes too long.

    def _math(self) -> str:
        call = self._source.give_to(Call(terminals=self.terminals))
        return call.wait_for(lambda: call.native.math(_ROWS_IN_NOTEBOOK))

    def _repr_svg_(self) -> str | None:
        return self._picture

    def _repr_latex_(self) -> str:
        return f"$${self._math()}$$"

    def _repr_html_(self) -> str:
        markup = f"<p><b>{as_text(self.name or 'A mixture')}</b>, terminals: {self.terminals}</p>"
        if self._picture is not None:
            data = base64.b64encode(self._picture.encode()).decode()
            markup += (
                f'<img alt="The worst-case cut density" style="max-width: 100%" src="data:image/svg+xml;base64,{data}">'
            )
        return markup + f"<div>$${html.escape(self._math())}$$</div>"


Config: TypeAlias = str | os.PathLike[str] | Mapping[str, Any] | Mixture


def load(config: Config, /, **constants: Number) -> Mixture:
    """Reads and checks a config. Each keyword replaces one of its constants."""
    return Mixture(source_of(config, constants))


def bundled() -> list[str]:
    """The names of the configs that come with the package."""
    return [row["config"] for row in Call().json("list")["configs"]]
