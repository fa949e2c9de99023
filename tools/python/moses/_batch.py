"""A caller's changes to a graph, under the engine's ids."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from moses import _arguments as check
from moses import _core
from moses._edges import as_ids
from moses._nodes import Node, is_plain, label
from moses._roster import Roster
from moses._rows import Rows, rows_of
from moses._weights import NONE

_NO_EDGES = as_ids(np.empty(0))


def are_one(node: Node, other: Node) -> bool:
    """For two of equal text. Objects need not differ in theirs, but a number or a string is it."""
    return is_plain(type(node)) or is_plain(type(other))


def find(native: _core.Tracker, roster: Roster, node: Node) -> int | None:
    """A node that is not known is tried by its text, so 7 and "7" are one."""
    found = roster.id_of(node)
    if found is not None:
        return found
    found = native.node_of([label(node)])
    return found if found is not None and are_one(node, roster.nodes_at([found])[0]) else None


def is_nothing(data: Any) -> bool:
    return isinstance(data, tuple | list) and not data


class Batch:
    def __init__(self, native: _core.Tracker, roster: Roster, missing_ok: bool) -> None:
        self._native = native
        self._roster = roster
        self._missing_ok = missing_ok
        self.new_nodes: list[Node] = []
        self.added = self.removed = _NO_EDGES
        self.weights = NONE
        self.removed_nodes: list[int] = []

    def add_edges(self, data: Any, weight: str | None) -> None:
        if is_nothing(data):
            return
        rows = rows_of(data, weight)
        if rows.weight_fault:
            raise ValueError(f"the batch is refused: {rows.weight_fault}")
        self.added, self.weights = self._under_ids(rows, self._welcome(rows.nodes)), rows.weights
        if rows.counts_rows and len(rows.weights) == 0 and self._native.has_weights:
            self.weights = np.ones(len(self.added))
        if rows.is_undirected and self._native.is_directed:
            self.added = np.concatenate([self.added, self.added[:, ::-1]])
            self.weights = np.tile(self.weights, 2)

    def remove_edges(self, data: Any) -> None:
        if is_nothing(data):
            return
        rows = rows_of(data, None)
        self.removed = self._under_ids(rows, list(map(self._require, rows.nodes)))
        if rows.is_undirected and self._native.is_directed:
            has_edge = self._native.has_edge
            arcs = [
                arc
                for u, v in self.removed.tolist()
                for arc in [arc for arc in ((u, v), (v, u)) if has_edge(*arc)] or [(u, v)]
            ]
            self.removed = as_ids(np.array(arcs))

    def remove_nodes(self, nodes: Iterable[Node]) -> None:
        if isinstance(nodes, str | bytes) or not isinstance(nodes, Iterable):
            raise check.wrong_type("removed_nodes", "a collection of nodes", nodes)
        self.removed_nodes = sorted(set(map(self._require, nodes)) - {self._native.num_nodes})

    def roster_after(self) -> Roster:
        """A node that an added edge names stays."""
        removed = self.removed_nodes
        gone = np.setdiff1d(removed, self.added).tolist() if removed else []
        return self._roster.after(self.new_nodes, gone)

    @staticmethod
    def _under_ids(rows: Rows, ids: list[int]) -> NDArray[np.uint32]:
        return as_ids(np.array(ids, np.uint32)[rows.ends])

    def _welcome(self, nodes: list[Node]) -> list[int]:
        """Their ids. New ones come in the order of their text, and not in that of the edges."""
        found = [find(self._native, self._roster, node) for node in nodes]
        ids = [v or 0 for v in found]
        unknown = [(label(nodes[i]), i) for i, v in enumerate(found) if v is None]
        last = None
        for text, i in sorted(unknown, key=lambda each: (each[0], type(nodes[each[1]]).__name__)):
            if text != last or not are_one(nodes[i], self.new_nodes[-1]):
                self.new_nodes.append(nodes[i])
            ids[i], last = self._native.num_nodes + len(self.new_nodes) - 1, text
        return ids

    def _require(self, node: Node) -> int:
        """With missing_ok, one that is not there gets an id past the last."""
        found = find(self._native, self._roster, node)
        if found is None and not self._missing_ok:
            raise ValueError(f"the batch is refused: {node!r} is not a node of the graph")
        return self._native.num_nodes if found is None else found
