"""Graphs in the engine's form, with the caller's own objects as their nodes."""

import os
from collections.abc import Sequence
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from moses import _arguments as check
from moses import _core
from moses._edges import Edges, Node, NumberedEdges, edges_of
from moses._notes import Note, warn_of
from moses._worker import interruptibly


def label(node: Node) -> str:
    """A node's text: what files call it, and what decides its place in the search."""
    if isinstance(node, str | int):
        return str(node)
    if isinstance(node, bytes):
        return node.decode(errors="backslashreplace")
    if isinstance(node, float | np.floating) and float(node).is_integer():
        return str(int(node))
    # The next two would print differently in each run: in hash order, and with an address.
    if isinstance(node, frozenset):
        return "{" + ", ".join(sorted(map(label, node))) + "}"
    kind: Any = type(node)
    if kind.__str__ is object.__str__ and kind.__repr__ is object.__repr__:
        return str(kind.__name__)
    return str(node)


def counted(count: int, one: str, many: str) -> str:
    return f"{count:,} {one if count == 1 else many}"


def _objects(nodes: Sequence[Node]) -> NDArray[Any]:
    return np.fromiter(nodes, object, len(nodes))


class Graph:
    """A simple, undirected graph that cannot change. Convert once to search a graph many times.

    Args:
        graph: A NetworkX, igraph or NetworKit graph, a SciPy sparse adjacency matrix, a NumPy
            array of shape (edges, 2), a pandas frame of edges, an iterable of pairs, or the path
            of a file. Direction, weights, repeats and self loops are dropped.
        threads: How many threads build it. None means all that the process may use.

    Attributes:
        notes: What was dropped, ignored or guessed, in plain sentences. A guess, or labels that
            look alike, also raise a UserWarning.
    """

    notes: tuple[str, ...] = ()
    _name = "graph"
    _native: _core.Graph
    # These two are indexed by the engine's ids: the node, and a key to the caller's order.
    _by_id: NDArray[Any]
    _rank: NDArray[np.uint32]

    def __init__(self, graph: Any, *, threads: int | None = None) -> None:
        if check.is_path(graph):
            graph = read(graph, threads=threads)
        if isinstance(graph, Graph):
            vars(self).update(vars(graph))
        else:
            self._build(edges_of(graph), check.threads(threads))

    @classmethod
    def _of_edges(cls, edges: Edges, threads: int) -> Self:
        graph = cls.__new__(cls)
        graph._build(edges, threads)
        return graph

    def _build(self, edges: Edges, threads: int) -> None:
        if isinstance(edges, NumberedEdges):
            self._native, self._rank, notes = interruptibly(
                lambda: _core.from_numbers(edges.ends, edges.declared, threads)
            )
            self._by_id = self._rank.astype(np.int64)
        else:
            labels = list(map(label, edges.nodes))
            # Other objects need not differ in their text, and numbers cannot look alike.
            kinds = set(map(type, edges.nodes))
            is_text = all(issubclass(kind, str) for kind in kinds)
            self._native, self._rank, notes = interruptibly(
                lambda: _core.from_labels(edges.ends, labels, is_text, threads)
            )
            self._by_id = _objects(edges.nodes)[self._rank]
        self._tell(notes)

    def _tell(self, notes: list[Note]) -> None:
        self.notes = tuple(text for text, _ in notes)
        warn_of(notes)

    @property
    def num_nodes(self) -> int:
        """The number of nodes, with those that have no edge."""
        return self._native.num_nodes

    @property
    def num_edges(self) -> int:
        """The number of edges."""
        return self._native.num_edges

    @cached_property
    def nodes(self) -> list[Node]:
        """The nodes, in the order of the graph or matrix that they came from."""
        nodes: list[Node] = self._by_id[self._ids_in_order].tolist()
        return nodes

    def edges(self) -> NDArray[Any]:
        """Each edge once, in an array of nodes of shape (edges, 2)."""
        return self._by_id[self._native.edge_ends()].reshape(-1, 2)

    @cached_property
    def _ids_in_order(self) -> NDArray[np.intp]:
        return np.argsort(self._rank)

    def __getstate__(self) -> dict[str, Any]:
        kept = ("notes", "_name", "_native", "_by_id", "_rank")
        return {name: getattr(self, name) for name in kept}

    def __repr__(self) -> str:
        nodes = counted(self.num_nodes, "node", "nodes")
        return f"<moses.Graph: {nodes}, {counted(self.num_edges, 'edge', 'edges')}>"


def as_graph(graph: Any, threads: int | None) -> Graph:
    return graph if isinstance(graph, Graph) else Graph(graph, threads=threads)


def read(
    path: check.Path,
    *,
    format: str | None = None,
    encoding: str | None = None,
    delimiter: str | None = None,
    header: bool | None = None,
    columns: Sequence[str | int] | None = None,
    min_weight: float | None = None,
    node_ids: bool = False,
    threads: int | None = None,
) -> Graph:
    """Reads a graph file, compressed or not. Its nodes are its labels, as strings.

    What is left as None is detected, as on the command line.

    Args:
        path: The file.
        format: "edgelist", "mtx", "metis", "pajek", "gml", "graphml" or "gexf".
        encoding: Any name that iconv knows.
        delimiter: An edge list's separator, such as "," or "tab".
        header: Whether an edge list's first row names its columns.
        columns: An edge list's source, target and optional weight: names, or numbers from 1.
        min_weight: Drops lighter edges, but keeps their nodes.
        node_ids: Names nodes by their ids, even if the file gives them labels.
        threads: None means all that the process may use.

    Raises:
        OSError: The file cannot be read.
        ValueError: Its content is wrong. The message names the line and the cause.
    """
    if isinstance(columns, str) or not isinstance(columns, Sequence | None):
        raise check.wrong_type("columns", "a list of names or numbers", columns)
    arguments = (
        check.path(path),
        check.word_or_none("format", format),
        check.word_or_none("encoding", encoding),
        check.word_or_none("delimiter", delimiter),
        None if header is None else check.flag("header", header),
        [str(column) for column in columns or ()],
        check.real_or_none("min_weight", min_weight),
        check.flag("node_ids", node_ids),
        check.threads(threads),
    )
    native, notes = interruptibly(lambda: _core.read_file(*arguments))
    graph = Graph.__new__(Graph)
    graph._name = os.path.basename(os.fsdecode(path))
    graph._native = native
    graph._by_id = _objects(native.labels())
    graph._rank = np.arange(native.num_nodes, dtype=np.uint32)
    graph._tell(notes)
    return graph
