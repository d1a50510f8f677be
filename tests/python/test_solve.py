import itertools
import random
from fractions import Fraction
from pathlib import Path

import cutdensity
import networkx as nx
import pytest
import scipy.sparse


def lightest_cut(graph, terminals):
    free = [node for node in graph if node not in terminals]
    return min(
        sum(weight for u, v, weight in graph.edges(data="weight") if labels.get(u, u) != labels.get(v, v))
        for labels in (
            dict(zip(free, choice, strict=True)) for choice in itertools.product(terminals, repeat=len(free))
        )
    )


@pytest.mark.parametrize("seed", range(10))
def test_any_hashable_nodes(seed):
    rng = random.Random(seed)
    nodes = [(0, 1), "1", 1, 2.5, frozenset({3}), "a,b", "", b"x"]
    graph = nx.Graph()
    graph.add_nodes_from(nodes)
    for u, v in rng.sample(list(itertools.combinations(nodes, 2)), 16):
        graph.add_edge(u, v, weight=Fraction(rng.randint(1, 30), 7))
    terminals = rng.sample(nodes, 3)
    result = cutdensity.solve(graph, terminals)
    assert set(result.labels) == set(nodes) and set(result.partition) == set(terminals)
    assert result.cut == sum(graph.edges[edge]["weight"] for edge in result.cut_edges(graph))
    best = lightest_cut(graph, terminals)
    assert result.lower_bound <= best <= result.cut and (result.cut == best or not result.optimal)


def test_weights_parallel_edges_and_directions():
    path = nx.Graph([("a", "b", {"cost": 0.1}), ("b", "c", {"cost": 0.3})])
    assert cutdensity.solve(path, "ac", weight="cost").cut == Fraction(1, 10)
    assert cutdensity.solve(path, "ac", weight=None).cut == 1
    assert cutdensity.solve(path.to_directed(), "ac", weight="cost").cut == Fraction(1, 10)
    assert cutdensity.solve(path.to_directed(), "ac", weight="cost", mirrored="add").cut == Fraction(2, 10)
    assert cutdensity.solve(nx.MultiGraph([(0, 1), (1, 0), (0, 1), (0, 0)]), [0, 1]).cut == 3
    assert cutdensity.solve(nx.empty_graph(3), [0, 1]).cut == 0


@pytest.mark.parametrize("kind", [scipy.sparse.csr_array, scipy.sparse.coo_matrix, scipy.sparse.lil_array])
def test_a_sparse_matrix(kind):
    graph = nx.karate_club_graph()
    matrix = nx.to_scipy_sparse_array(graph)
    expected = nx.minimum_cut_value(graph, 0, 33, capacity="weight")
    for half_or_whole in (matrix, scipy.sparse.triu(matrix)):
        result = cutdensity.solve(kind(half_or_whole), [0, 33])
        assert (result.cut, result.optimal, result.labels[33]) == (expected, True, 33)


def test_a_file():
    Path("roads.csv").write_text("from,to,weight\nOslo,Hamar,3\nHamar,Molde,2\n")
    assert cutdensity.solve("roads.csv", ["Oslo", "Molde"]).labels["Hamar"] == "Oslo"


@pytest.mark.parametrize(
    ("graph", "terminals", "options", "words"),
    [
        (nx.path_graph(3), [0, 7], {}, "no node 7"),
        (nx.path_graph(3), [0, 0], {}, "repeated"),
        (nx.path_graph(3), [0], {}, "two"),
        (nx.path_graph(3), [0, 2], {"weight": "cost"}, "cost"),
        (nx.Graph([("a", "b", {"weight": -1})]), "ab", {}, "'a', 'b'"),
        (nx.Graph([("a", "b", {"weight": None})]), "ab", {}, "'a', 'b'"),
        (scipy.sparse.csr_array((2, 3)), [0, 1], {}, "square"),
        ([(0, 1)], [0, 1], {}, "not list"),
    ],
)
def test_errors_name_the_graphs_own_nodes(graph, terminals, options, words):
    with pytest.raises(cutdensity.InputError, match=words):
        cutdensity.solve(graph, terminals, **options)
