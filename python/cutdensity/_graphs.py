"""`solve`, for networkx's graphs, SciPy's sparse matrices and files."""

from __future__ import annotations

import os
import re
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from pathlib import Path
from typing import Any

from ._calls import Call
from ._core import InputError
from ._mixture import Config, source_of
from ._values import Number, claim_from, list_text, number_text

_NAME = "<graph>"


@dataclass(frozen=True)
class Cut:
    """A multiway cut, and how far from the best it can be."""

    cut: Fraction
    """The exact weight of the edges between different labels."""
    lower_bound: Fraction
    """No multiway cut weighs less."""
    optimal: bool
    """Whether the cut is proved to be a lightest one."""
    guarantee: Fraction | str | None
    """The mixture's proved ratio, in expectation."""
    labels: dict[Hashable, Hashable] = field(repr=False)
    """Each node's terminal."""
    notes: list[str] = field(repr=False)

    @property
    def partition(self) -> dict[Hashable, set[Hashable]]:
        """Each terminal's nodes."""
        parts: dict[Hashable, set[Hashable]] = {}
        for node, terminal in self.labels.items():
            parts.setdefault(terminal, set()).add(node)
        return parts

    def cut_edges(self, graph: Any) -> list[tuple[Hashable, Hashable]]:
        """The edges of a networkx graph that this cuts."""
        return [(u, v) for u, v in graph.edges() if self.labels[u] != self.labels[v]]


@dataclass
class _NumberedGraph:
    """A graph as a file whose vertices are numbered from 1, with one line of heading for each in `head`."""

    nodes: list[Hashable]
    edges: list[tuple[int, int, object]]
    format: str
    head: list[str]
    prefix: str = ""

    def text(self) -> str:
        lines = list(self.head)
        for u, v, weight in self.edges:
            try:
                number = number_text(weight, "its weight").replace(" ", "")
                if not re.fullmatch(r"[\w.+*/^()-]+", number):
                    raise InputError(f"its weight {weight!r} is no number")
            except InputError as error:
                raise InputError(f"{self._edge_name(u, v)}: {error}") from None
            lines.append(f"{self.prefix}{u + 1} {v + 1} {number}")
        return "\n".join(lines)

    def _edge_name(self, u: int, v: int) -> str:
        return f"the edge ({self.nodes[u]!r}, {self.nodes[v]!r})"

    def with_own_names(self, message: str) -> str:
        """Puts nodes in place of the numbers of lines and vertices."""

        def place(found: re.Match[str]) -> str:
            index = int(found[1] or 0) - len(self.head) - 1
            return self._edge_name(*self.edges[index][:2]) if index >= 0 else "graph"

        def pair(found: re.Match[str]) -> str:
            return f"between {self.nodes[int(found[1]) - 1]!r} and {self.nodes[int(found[2]) - 1]!r}"

        return re.sub(rf"^{_NAME}(?::(\d+))?", place, re.sub(r"between (\d+) and (\d+)", pair, message))


def _from_networkx(graph: Any, weight: str | None) -> _NumberedGraph:
    nodes = list(graph)
    index = {node: i for i, node in enumerate(nodes)}
    edges = []
    is_weighted = weight is None
    for u, v, attributes in graph.edges(data=True):
        ends = (index[u], index[v]) if graph.is_directed() else sorted((index[u], index[v]))
        edges.append((ends[0], ends[1], attributes.get(weight, 1)))
        is_weighted = is_weighted or weight in attributes
    if edges and not is_weighted and weight != "weight":
        raise InputError(f"weight: no edge has the attribute {weight!r}")
    return _NumberedGraph(
        nodes, edges, "dimacs", [f"p edge {len(nodes)} {len(edges)}"], "a " if graph.is_directed() else "e "
    )


def _from_sparse(matrix: Any, weight: str | None) -> _NumberedGraph:
    entries = matrix.tocoo()
    if entries.ndim != 2 or entries.shape[0] != entries.shape[1]:
        raise InputError(f"graph: the matrix must be square, and its shape is {entries.shape}")
    values = (entries.data != 0).astype(int) if weight is None or entries.dtype == bool else entries.data
    edges = list(zip(entries.row.tolist(), entries.col.tolist(), values, strict=True))
    size = entries.shape[0]
    head = ["%%MatrixMarket matrix coordinate real general", f"{size} {size} {len(edges)}"]
    return _NumberedGraph(list(range(size)), edges, "matrix-market", head)


def _numbers_of(terminals: Iterable[Hashable], nodes: Sequence[Hashable]) -> str:
    index = {node: i for i, node in enumerate(nodes)}
    numbers: list[int] = []
    for terminal in terminals:
        if not isinstance(terminal, Hashable) or terminal not in index:
            raise InputError(f"terminals: the graph has no node {terminal!r}")
        if index[terminal] + 1 in numbers:
            raise InputError(f"terminals: {terminal!r} is repeated")
        numbers.append(index[terminal] + 1)
    if len(numbers) < 2:
        raise InputError("terminals: at least two are needed")
    return ",".join(map(str, numbers))


def _yes_or_no(choice: bool | str | None) -> str | None:
    return ("yes" if choice else "no") if isinstance(choice, bool) else choice


def solve(
    graph: Any,
    terminals: Iterable[Hashable] | None = None,
    weight: str | None = "weight",
    *,
    config: Config | None = None,
    set: Mapping[str, Number] | None = None,
    rounds: int | None = None,
    seed: int | None = None,
    mirrored: str | None = None,
    format: str | None = None,
    columns: Sequence[str | int] | None = None,
    header: bool | None = None,
    comments: bool | None = None,
    separator: str | None = None,
    skip_lines: int | None = None,
    output: str | Path | None = None,
    time_limit: Number | None = None,
    threads: int | None = None,
    progress: bool | None = None,
) -> Cut:
    """Finds a light set of edges whose removal parts all terminals from each other.

    `graph` is a networkx graph with any nodes, a SciPy sparse matrix whose nodes are 0, 1, ..., or the path of a file.
    `weight` names the edges' attribute. An edge without it weighs 1, and so do all if it is None. Parallel edges add.

    Directions do not count. If every arc has an opposite of the same weight, as in a symmetric matrix, the two are one
    edge. mirrored="add" or mirrored="merge" says so outright.

    It solves the relaxation of Călinescu, Karloff and Rabani, and keeps the best of `rounds` roundings by the mixture
    `config`, by default the best bundled one. The options from `format` to `output` are for files.
    """
    call = Call(
        progress,
        rounds=rounds,
        seed=seed,
        mirrored=mirrored,
        format=format,
        columns=None if columns is None else list_text(map(str, columns)),
        header=_yes_or_no(header),
        comments=_yes_or_no(comments),
        separator=separator,
        skip_lines=skip_lines,
        output=output,
        time_limit=time_limit,
        threads=threads,
    )
    if config is None:
        call.set_constants(set or {})
    else:
        source_of(config, set).give_to(call, "config")

    if isinstance(graph, str | os.PathLike):
        if weight != "weight":
            raise InputError("weight: for a file, choose the weight's column with columns=")
        if terminals is not None:
            call.add_option("terminals", terminals if isinstance(terminals, str) else list_text(map(str, terminals)))
        call.native.add_file(os.fsencode(graph))
        result = call.json("solve", parse_float=Fraction)
        labels = result["labels"]
    else:
        if not hasattr(graph, "tocoo") and not hasattr(graph, "is_directed"):
            raise InputError(
                f"graph: expected a networkx graph, a SciPy sparse matrix or a path, not {type(graph).__name__}"
            )
        if (format, columns, header, comments, separator, skip_lines, output) != (None,) * 7:
            raise InputError("format, columns, header, comments, separator, skip_lines and output are for files")
        numbered = _from_sparse(graph, weight) if hasattr(graph, "tocoo") else _from_networkx(graph, weight)
        call.add_option("terminals", _numbers_of(() if terminals is None else terminals, numbered.nodes))
        call.add_option("format", numbered.format)
        call.native.add_document(_NAME.encode(), numbered.text().encode())
        call.native.add_file(_NAME.encode())
        try:
            result = call.json("solve", parse_float=Fraction)
        except InputError as error:
            raise InputError(numbered.with_own_names(str(error))) from None
        nodes = numbered.nodes
        labels = {nodes[int(vertex) - 1]: nodes[int(label) - 1] for vertex, label in result["labels"].items()}
    bounds = Fraction(result["exact_cut"]), Fraction(result["lower_bound"])
    return Cut(*bounds, result["optimal"], claim_from(result["guarantee"]), labels, result["notes"])
