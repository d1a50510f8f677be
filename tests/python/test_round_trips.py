"""Random values, as their real writers write them, are read as the same values or are refused."""

import itertools
import json
import random
from fractions import Fraction
from pathlib import Path

import cutdensity
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.io
import scipy.sparse
import sympy

ROUNDS = 40


def edge_table(graph):
    return nx.to_pandas_edgelist(graph)


def write_sparse(graph, path, convert=lambda matrix: matrix, **options):
    scipy.io.mmwrite("graph.mtx", convert(nx.to_scipy_sparse_array(graph)), **options)
    Path("graph.mtx").rename(path)


def write_split(graph, path):
    """Each entry as two halves, which SciPy sums."""

    def split(matrix):
        entries = matrix.tocoo()
        return scipy.sparse.coo_array(
            (np.tile(entries.data / 2, 2), (np.tile(entries.row, 2), np.tile(entries.col, 2))), entries.shape
        )

    write_sparse(graph, path, split, symmetry="general")


# How it is written, how it names the nodes (None: as they are; else numbers from this one), and the options to read it.
GRAPH_WRITERS = {
    "edgelist": (nx.write_edgelist, None, {}),
    "edgelist with commas": (lambda g, p: nx.write_edgelist(g, p, delimiter=","), None, {}),
    "weighted edgelist": (nx.write_weighted_edgelist, None, {}),
    "weighted edgelist with tabs": (lambda g, p: nx.write_weighted_edgelist(g, p, delimiter="\t"), None, {}),
    "csv": (lambda g, p: edge_table(g).to_csv(p, index=False), None, {}),
    "csv with an index": (lambda g, p: edge_table(g).to_csv(p), None, {}),
    "csv with no header": (
        lambda g, p: edge_table(g)[["source", "target", "weight"]].to_csv(p, index=False, header=False),
        None,
        {},
    ),
    "csv with decimal commas": (lambda g, p: edge_table(g).to_csv(p, index=False, sep=";", decimal=","), None, {}),
    "csv all quoted": (lambda g, p: edge_table(g).to_csv(p, quoting=1), None, {}),
    "tsv in UTF-16": (lambda g, p: edge_table(g).to_csv(p, sep="\t", index=False, encoding="utf-16"), None, {}),
    "printed frame": (lambda g, p: Path(p).write_text(edge_table(g).to_string(index=False)), None, {}),
    "labelled adjacency": (lambda g, p: nx.to_pandas_adjacency(g).to_csv(p), None, {"format": "adjacency"}),
    "savetxt": (lambda g, p: np.savetxt(p, nx.to_numpy_array(g)), 0, {"format": "adjacency"}),
    "mmwrite": (write_sparse, 1, {}),
    "mmwrite general": (lambda g, p: write_sparse(g, p, symmetry="general"), 1, {}),
    "mmwrite a triangle": (lambda g, p: write_sparse(g, p, scipy.sparse.triu), 1, {}),
    "mmwrite dense": (lambda g, p: write_sparse(g, p, lambda m: m.toarray()), 1, {}),
    "mmwrite split": (write_split, 1, {}),
}
NAMES = [
    list(range(9)),
    list(range(1, 10)),
    list("abcdefghi"),
    ["Oslo", "Bergen", "Å", "東京", "x1", "to", "from", "n", "7"],
]


def random_graph(rng):
    names = rng.sample(rng.choice(NAMES), rng.randint(3, 9))
    graph = nx.path_graph(names)
    graph.add_edges_from(pair for pair in itertools.combinations(names, 2) if rng.random() < 0.4)
    step, note = rng.choice([1, 0.25, 1000]), rng.choice([None, None, "a}b", "it's"])
    for *_, attributes in graph.edges(data=True):
        attributes.update(({"note": note} if note else {}) | {"weight": step * rng.randint(1, 12)})
    return graph


@pytest.mark.parametrize("dialect", GRAPH_WRITERS)
def test_graphs(dialect):
    write, first_number, options = GRAPH_WRITERS[dialect]
    rng = random.Random(dialect)
    read = 0
    for _ in range(ROUNDS):
        graph = random_graph(rng)
        write(graph, "graph.txt")
        names = {node: str(node if first_number is None else first_number + i) for i, node in enumerate(graph)}
        # With all nodes as terminals every edge counts, and with two it matters where each edge is.
        ends = rng.sample(list(graph), 2)
        try:
            whole = cutdensity.solve("graph.txt", list(names.values()), rounds=1, **options)
            pair = cutdensity.solve("graph.txt", [names[end] for end in ends], rounds=1, **options)
        except cutdensity.InputError:
            continue
        expected = (set(names.values()), graph.size("weight"), nx.minimum_cut_value(graph, *ends, capacity="weight"))
        assert (set(whole.labels), whole.cut, pair.cut) == expected, Path("graph.txt").read_bytes()
        read += 1
    assert read >= ROUNDS / 2


def crosstab(matrix, labels):
    pairs = [(a, b) for (i, a), (j, b) in itertools.product(enumerate(labels), repeat=2) for _ in range(matrix[i, j])]
    frame = pd.DataFrame(pairs, columns=["x", "y"])
    return pd.crosstab(frame.x, frame.y, margins=True).to_csv()


def with_total_row(matrix, labels):
    frame = pd.DataFrame(matrix, labels, labels)
    frame.loc["Total"] = frame.sum()
    return frame.to_csv()


def savetxt(matrix, **options):
    np.savetxt("saved.txt", matrix, **options)
    return Path("saved.txt").read_text()


MATRIX_WRITERS = {
    "savetxt": lambda m, _: savetxt(m),
    "savetxt with commas": lambda m, _: savetxt(m, delimiter=",", fmt="%d", header="counts"),
    "json": lambda m, _: json.dumps(m.tolist()),
    "csv": lambda m, labels: pd.DataFrame(m, labels, labels).to_csv(),
    "csv with no index": lambda m, labels: pd.DataFrame(m, labels, labels).to_csv(index=False),
    "csv with no header": lambda m, labels: pd.DataFrame(m, labels, labels).to_csv(header=False),
    "printed frame": lambda m, labels: pd.DataFrame(m, labels, labels).to_string(),
    "crosstab with margins": crosstab,
    "total row": with_total_row,
}


@pytest.mark.parametrize("dialect", MATRIX_WRITERS)
def test_matrices(dialect, program):
    rng = np.random.default_rng(len(dialect))
    read = 0
    for _ in range(ROUNDS):
        size = int(rng.integers(2, 5))
        half = rng.integers(1, 6, (size, size))
        matrix = half + half.T + np.diag(rng.integers(0, 12, size))
        labels = [list(range(size)), list(range(1, size + 1)), list("abcd"[:size])][rng.integers(3)]
        text = MATRIX_WRITERS[dialect](matrix, labels)
        plain = json.loads(program("realizable", "-", "--json", input=json.dumps(matrix.tolist())).stdout)
        found = json.loads(program("realizable", "-", "--json", input=text).stdout)
        if found.get("exit") == 2:
            continue
        assert (found["verdict"], found["proof"]) == (plain["verdict"], plain["proof"]), text
        assert any(f" {matrix.sum()}" in note for note in found["notes"]), text  # The sum by which it was scaled.
        read += 1
    assert read >= ROUNDS / 4


def rationals_in_full(number):
    parts = (sympy.srepr(number.expand().coeff(sympy.sqrt(5), power)) for power in (0, 1))
    return "{} + {}*sqrt(5)".format(*parts)


PRINTERS = {
    "str": str,
    "srepr of numbers": lambda e: " + ".join(
        f"({rationals_in_full(c)})*u**{n}" for (n,), c in sympy.Poly(e, U).terms()
    ),
    "python": lambda e: sympy.pycode(e).replace("math.", ""),
    "julia": sympy.julia_code,
    "mathematica": sympy.mathematica_code,
    "matlab": sympy.octave_code,
    "latex": sympy.latex,
    "maple": sympy.maple_code,
}
U = sympy.Symbol("u")


def random_polynomial(rng):
    def number():
        return sympy.Rational(rng.randint(1, 40), rng.choice([1, 1, 2, 3, 7, 1000])) * rng.choice(
            [1, 1, 1, sympy.sqrt(5)]
        )

    terms = (number() * rng.choice([U, 1 - U, U + number()]) ** rng.randint(0, 4) for _ in range(rng.randint(1, 3)))
    return rng.choice([sympy.expand, lambda e: e, sympy.together])(sum(terms) + U)


@pytest.mark.parametrize("dialect", PRINTERS)
def test_polynomials(dialect):
    def mixture(density):
        scheme = {"type": "single-threshold", "weight": 1, "density": density}
        return cutdensity.load({"normalize": True, "schemes": [scheme]}).to_dict()

    rng = random.Random(dialect)
    read = 0
    for _ in range(ROUNDS):
        polynomial = random_polynomial(rng)
        parts = [
            (c.coeff(sympy.sqrt(5), 0), c.coeff(sympy.sqrt(5))) for c in sympy.Poly(polynomial.expand(), U).all_coeffs()
        ]
        expected = mixture([{"from": 0, "to": 1, "polynomial": [f"{a}+({b})*sqrt(5)" for a, b in reversed(parts)]}])
        text = PRINTERS[dialect](polynomial)
        try:
            found = mixture(text)
        except cutdensity.InputError:
            continue
        assert found == expected, text
        read += 1
    assert read >= ROUNDS / 2


@pytest.mark.parametrize("write", [repr, str, lambda x: repr(np.float64(x)), lambda x: f"{x:E}".replace("E", "*^")])
def test_numbers(write):
    rng = random.Random(1)
    for _ in range(ROUNDS):
        exact = Fraction(rng.randint(1, 99_999)) * Fraction(10) ** rng.randint(-20, 20)
        assert cutdensity.verify("ckr-3-2", claim=write(float(exact))).claim == exact
