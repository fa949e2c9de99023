"""A caller's changes to a graph, under the engine's ids."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from moses import _arguments as check
from moses import _core
from moses._edges import Edges, IndexedEdges, as_ids
from moses._graph import Graph
from moses._libraries import edges_of
from moses._nodes import Node, label, objects
from moses._notes import warn_of
from moses._weights import checked_weights


def _as_indexed(edges: Edges) -> tuple[list[Node], NDArray[Any]]:
    warn_of(list(edges.notes))
    if isinstance(edges, IndexedEdges):
        return edges.nodes, edges.ends
    nodes, ends = np.unique(edges.ends, return_inverse=True)
    return nodes.tolist(), ends


class Batch:
    """A node that is not known is tried by its text, so 7 finds the node "7" of a file."""

    def __init__(self, graph: Graph, known: dict[Node, int]) -> None:
        self._graph = graph
        self._known = known
        self.new_nodes: list[Node] = []
        self.added = self.removed = as_ids(np.empty(0))
        self.weights: list[float] = []
        self.removed_nodes: list[int] = []

    def add_edges(self, data: Any, weight: str | None) -> None:
        edges = edges_of(data, weight or "weight")
        nodes, ends = _as_indexed(edges)
        ids = [self._find(node) for node in nodes]
        # In the order of their text, so that the order of the edges does not matter.
        self.new_nodes = sorted(
            (v for v, i in zip(nodes, ids, strict=True) if i is None), key=label
        )
        new = {node: i for i, node in enumerate(self.new_nodes, self._graph.num_nodes)}
        placed = [new[v] if i is None else i for v, i in zip(nodes, ids, strict=True)]
        self.added = as_ids(np.array(placed, np.uint32)[ends])
        if weight is not None:
            weights, fault = checked_weights(edges)
            if fault:
                raise ValueError(f"the batch is refused: {fault}")
            self.weights = weights.tolist()
            # A matrix of ones comes without any.
            if not self.weights and self._graph._native.has_weights and hasattr(data, "tocoo"):
                self.weights = [1.0] * len(self.added)

    def remove_edges(self, data: Any) -> None:
        nodes, ends = _as_indexed(edges_of(data))
        self.removed = as_ids(np.array([self._require(v) for v in nodes], np.uint32)[ends])

    def remove_nodes(self, nodes: Iterable[Node]) -> None:
        if isinstance(nodes, str | bytes) or not isinstance(nodes, Iterable):
            raise check.wrong_type("removed_nodes", "a collection of nodes", nodes)
        self.removed_nodes = sorted({self._require(node) for node in nodes})

    def graph_after(self, native: _core.Graph) -> Graph:
        before = self._graph
        graph = Graph.__new__(Graph)
        graph._name, graph._native = before._name, native
        by_id, rank = before._by_id, before._rank
        if self.new_nodes:
            are_small = all(type(v) is int and abs(v) < 2**63 for v in self.new_nodes)
            is_numbered = are_small and by_id.dtype != object
            more = np.array(self.new_nodes, np.int64) if is_numbered else objects(self.new_nodes)
            first = int(rank.max(initial=0)) + 1
            by_id = np.concatenate([by_id, more])
            rank = np.concatenate([rank, np.arange(first, first + len(more), dtype=np.uint32)])
        if self.removed_nodes:
            by_id, rank = np.delete(by_id, self.removed_nodes), np.delete(rank, self.removed_nodes)
        graph._by_id, graph._rank = by_id, rank
        return graph

    def _find(self, node: Node) -> int | None:
        found = self._known.get(node)
        return self._known.get(label(node)) if found is None else found

    def _require(self, node: Node) -> int:
        found = self._find(node)
        if found is None:
            raise ValueError(f"the batch is refused: {node!r} is not a node of the graph")
        return found
