"""Other libraries' graphs, tables and lists as edges."""

import reprlib
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Set
from dataclasses import replace
from itertools import chain, islice
from numbers import Number
from typing import Any

import numpy as np
from numpy.typing import NDArray

from moses import _core
from moses._arguments import wrong_type
from moses._edges import (
    MAX_NODES,
    Edges,
    IndexedEdges,
    NumberedEdges,
    Weights,
    as_ids,
    from_array,
    from_ends,
    indexed,
)
from moses._nodes import Node, is_a, names_in
from moses._table_edges import doubts_on_bare_rows, from_table
from moses._tables import from_rows, table_of, table_of_rows


def edges_of(data: Any, weight: str = "weight", keeps_zeros: bool = False) -> Edges:
    """`weight` names an attribute or a column. `keeps_zeros` takes a table's rows of weight 0."""
    if is_a(data, "networkx", "Graph"):
        return _from_networkx(data, weight)
    if is_a(data, "networkx.classes.reportviews", "OutMultiEdgeView"):  # Its third items are keys.
        pairs = from_ends(list(chain.from_iterable(data())))
        return replace(pairs, is_multigraph=_has_parallels(pairs))
    if is_a(data, "igraph", "Graph"):
        edges = _from_igraph(data)
        has_weights = weight in data.es.attribute_names()
        weights = Weights(lambda: data.es[weight]) if has_weights else None
        return replace(edges, weights=weights, is_multigraph=data.has_multiple())
    if is_a(data, "networkit", "Graph"):
        return _from_networkit(data)
    if is_a(data, "scipy.sparse", "sparray") or is_a(data, "scipy.sparse", "spmatrix"):
        return _from_sparse(data)
    if is_a(data, "numpy.ma", "MaskedArray") and np.ma.is_masked(data):
        raise ValueError("the edge array has masked entries; pass numpy.ma.compress_rows(array)")
    if is_a(data, "pandas", "Series") and data.index.nlevels == 2 and data.dtype.kind in "biuf":
        data = data.rename_axis(["source", "target"]).to_frame(weight)
    if table := table_of(data):
        return from_table(table, weight, keeps_zeros)
    if isinstance(data, np.ndarray) or (hasattr(data, "__array__") and _ndim(data) == 2):
        return from_array(np.asarray(data))
    if isinstance(data, Mapping) and not isinstance(data, Set):  # NetworkX's edge views are both.
        raise TypeError(
            "graph must not be a mapping; "
            "pass networkx.Graph(mapping) if it lists neighbours, or list(mapping) for its keys"
        )
    if isinstance(data, Iterable):
        return _from_rows(list(data), weight, keeps_zeros)
    raise wrong_type("graph", "a graph, a matrix, a table or list of edges, or a path", data)


def is_undirected(data: Any) -> bool:
    """Whether it is a graph that lists each edge once, from either end."""
    if is_a(data, "networkx", "Graph") or is_a(data, "igraph", "Graph"):
        return not data.is_directed()
    return is_a(data, "networkit", "Graph") and not data.isDirected()


def _ndim(data: object) -> int:
    return len(getattr(data, "shape", ()))


def _pairs(edges: Iterable[tuple[int, int]]) -> NDArray[np.uint32]:
    return as_ids(np.fromiter(chain.from_iterable(edges), np.uint32))


def _renumbered(
    ascending: list[int], ends: NDArray[np.uint32]
) -> tuple[NDArray[np.uint32], list[int]]:
    position = np.zeros(ascending[-1] + 1 if ascending else 0, np.uint32)
    position[ascending] = np.arange(len(ascending))
    return position[ends], ascending


def _has_parallels(edges: Edges) -> bool:
    """NetworkX lists them all from the same end."""
    return len(np.unique(edges.ends.view(np.uint64))) < len(edges.ends)


def _from_networkx(graph: Any, weight: str) -> Edges:
    edges = indexed(list(graph), chain.from_iterable(graph.edges()))
    is_sure = any(value is not None for _, _, value in islice(graph.edges(data=weight), 1))

    def place(row: int) -> str:
        return f"the edge {tuple(edges.nodes[end] for end in edges.ends[row])!r}"

    def values() -> list[Any]:
        """As in NetworkX, an edge without the attribute weighs 1 beside those that have it."""
        has_any = any(value is not None for _, _, value in graph.edges(data=weight))
        return [w for _, _, w in graph.edges(data=weight, default=1 if has_any else None)]

    is_multigraph = graph.is_multigraph() and _has_parallels(edges)
    return replace(edges, weights=Weights(values, place, is_sure), is_multigraph=is_multigraph)


def _from_networkit(graph: Any) -> Edges:
    ends, nodes = _renumbered(list(graph.iterNodes()), _pairs(graph.iterEdges()))
    weights = Weights(lambda: [w for _, _, w in graph.iterEdgesWeights()])
    return IndexedEdges(ends, nodes, weights=weights if graph.isWeighted() else None)


def _from_igraph(graph: Any) -> Edges:
    ends = _pairs(graph.get_edgelist())
    names = names_in(graph)
    if names is None:
        return NumberedEdges(ends, graph.vcount())
    for name, count in Counter(names).most_common(1):
        if count > 1:
            raise ValueError(
                f"{count} vertices have the name {name!r}; "
                "make the names differ, or delete them to use the indices"
            )
    return IndexedEdges(ends, names)


def _from_sparse(matrix: Any) -> Edges:
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1]:
        raise ValueError(f"an adjacency matrix must be square, but its shape is {matrix.shape}")
    if matrix.shape[0] > MAX_NODES:
        raise ValueError(f"the matrix has {matrix.shape[0]} rows, and the limit is {MAX_NODES}")
    cells = matrix.tocoo(copy=True)
    if not getattr(matrix, "has_canonical_format", True):
        cells.sum_duplicates()  # which is what SciPy means by them
    is_edge = cells.data != 0
    ends = as_ids(np.column_stack([cells.row[is_edge], cells.col[is_edge]]))
    values = cells.data[is_edge]
    weights = Weights(lambda: values, lambda row: f"the cell {tuple(ends[row].tolist())}")
    return NumberedEdges(ends, matrix.shape[0], weights=weights if np.any(values != 1) else None)


def _from_rows(rows: list[Any], weight: str, keeps_zeros: bool) -> Edges:
    table = table_of_rows(rows)
    if table and (len(table.names) > 2 or isinstance(rows[0], dict)):
        return from_table(table, weight, keeps_zeros)
    items = list(_checked_rows(rows))
    edges = from_ends([end for row in items for end in row[:2]])
    sample = items[: _core.SAMPLE_ROWS]

    def third(row: tuple[Any, ...]) -> Any:
        item = row[2] if len(row) == 3 else None
        return item.get(weight) if isinstance(item, dict) else item

    if any(isinstance(third(row), Number) for row in items if len(row) == 3):
        edges = replace(edges, weights=Weights(lambda: list(map(third, items))))
    # NetworkX's triples end in a dict, and leave no doubt.
    if sample and all(len(row) == 3 and not isinstance(row[2], dict) for row in sample):
        return replace(edges, notes=tuple(doubts_on_bare_rows(from_rows(range(3), sample))))
    return edges


def _checked_rows(edges: Iterable[Any]) -> Iterator[tuple[Node, ...]]:
    """There may be a third item, such as a weight."""
    for position, edge in enumerate(edges):
        if isinstance(edge, str | bytes | dict) or not isinstance(edge, Iterable):
            raise TypeError(f"edge {position} must be a pair of nodes, not {reprlib.repr(edge)}")
        items = tuple(edge)
        if len(items) not in (2, 3):
            raise ValueError(f"edge {position} must be a pair of nodes, not {reprlib.repr(edge)}")
        yield items
