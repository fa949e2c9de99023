"""A tracker's nodes as the caller's objects, which come and go in time for themselves."""

import copy
import math
from bisect import bisect_left
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from moses import _core
from moses._graph import Graph
from moses._nodes import Node, objects


@dataclass(frozen=True)
class _Arrays:
    """As a Graph has them."""

    by_id: NDArray[Any]
    rank: NDArray[np.uint32]
    attributes: _core.Attributes

    @cached_property
    def slots(self) -> dict[Node, int]:
        return dict(zip(self.by_id.tolist(), range(len(self.by_id)), strict=True))


class Roster:
    """It never changes. A node keeps its slot when others leave, and its id moves down."""

    def __init__(self, graph: Graph) -> None:
        self._name = graph._name
        self._begin(_Arrays(graph._by_id, graph._rank, graph._attributes))

    def _begin(self, arrays: _Arrays) -> None:
        self._arrays = arrays
        self._arrived: list[Node] = []
        self._slots: dict[Node, int] = {}  # of those
        self._gone: list[int] = []

    def id_of(self, node: Node) -> int | None:
        slot = self._slots.get(node, self._arrays.slots.get(node))
        if slot is None:
            return None
        below = bisect_left(self._gone, slot)
        return None if self._gone[below : below + 1] == [slot] else slot - below

    def nodes_at(self, ids: Iterable[int]) -> list[Node]:
        by_id = self._arrays.by_id
        return [
            by_id.item(slot) if slot < len(by_id) else self._arrived[slot - len(by_id)]
            for slot in map(self._slot_of, ids)
        ]

    def after(self, arrived: list[Node], gone: list[int]) -> Self:
        """`gone` are ids."""
        later = copy.copy(self)
        if arrived:
            first = len(self._arrays.by_id) + len(self._arrived)
            later._arrived = self._arrived + arrived
            later._slots = self._slots | {node: v for v, node in enumerate(arrived, first)}
        if gone:
            later._gone = sorted([*self._gone, *map(self._slot_of, gone)])
        # Each batch copies the lists, and folding them in copies the arrays.
        if len(later._arrived) + len(later._gone) > 8 * math.isqrt(len(self._arrays.by_id)):
            later._begin(later._folded())
        return later

    def graph(self, native: _core.Graph) -> Graph:
        arrays = self._folded()
        graph = Graph.__new__(Graph)
        graph._name, graph._native = self._name, native
        graph._by_id, graph._rank, graph._attributes = arrays.by_id, arrays.rank, arrays.attributes
        return graph

    def _slot_of(self, node_id: int) -> int:
        gone = self._gone
        return node_id + bisect_left(range(len(gone)), node_id + 1, key=lambda i: gone[i] - i)

    def _folded(self) -> _Arrays:
        arrays, arrived = self._arrays, self._arrived
        if not arrived and not self._gone:
            return arrays
        by_id, rank = arrays.by_id, arrays.rank
        if arrived:
            are_small = all(type(v) is int and abs(v) < 2**63 for v in arrived)
            is_numbered = are_small and by_id.dtype != object
            more = np.array(arrived, np.int64) if is_numbered else objects(arrived)
            first = int(rank.max(initial=0)) + 1
            by_id = np.concatenate([by_id, more])
            rank = np.concatenate([rank, np.arange(first, first + len(more), dtype=np.uint32)])
        kept = np.delete(np.arange(len(by_id), dtype=np.int64), self._gone)
        return _Arrays(by_id[kept], rank[kept], arrays.attributes.at_rows(kept))
