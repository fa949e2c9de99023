"""Edges as the engine takes them: two small integers each."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from moses._nodes import Node, is_missing
from moses._notes import Note

MAX_NODES = 2_000_000_000


@dataclass(frozen=True)
class Weights:
    """As the caller has them. They are looked at only if they are wanted."""

    values: Callable[[], Sequence[Any] | NDArray[Any]]
    """One for each edge."""
    place: Callable[[int], str] = "edge {}".format
    """What a message calls that edge."""
    is_sure: bool = True
    """Or else the values may all prove to be None."""


@dataclass(frozen=True)
class NumberedEdges:
    """Each end is its node, a small integer. Those below `declared` are nodes even with no edge."""

    ends: NDArray[np.uint32]
    declared: int = 0
    notes: tuple[Note, ...] = ()
    weights: Weights | None = None


@dataclass(frozen=True)
class IndexedEdges:
    """Each end is a position in `nodes`."""

    ends: NDArray[np.uint32]
    nodes: list[Node]
    notes: tuple[Note, ...] = ()
    weights: Weights | None = None


Edges: TypeAlias = NumberedEdges | IndexedEdges


def as_ids(array: NDArray[Any]) -> NDArray[np.uint32]:
    return np.ascontiguousarray(array, dtype=np.uint32).reshape(-1, 2)


def indexed(nodes: list[Node], ends: Iterable[Node]) -> IndexedEdges:
    position = dict(zip(nodes, range(len(nodes)), strict=True))
    return IndexedEdges(as_ids(np.fromiter(map(position.__getitem__, ends), np.uint32)), nodes)


def from_array(array: NDArray[Any]) -> Edges:
    if array.size == 0:
        return NumberedEdges(np.empty((0, 2), np.uint32))
    if array.ndim != 2 or array.shape[1] != 2:
        raise ValueError(
            f"an edge array must have shape (edges, 2), not {array.shape}{_hint(array.shape)}"
        )
    if array.dtype.kind in "bcmM":
        raise TypeError(f"an edge array cannot hold nodes of type {array.dtype}")
    if array.dtype.kind == "f":
        array = _whole_numbers(array)
    if array.dtype.kind not in "iu":
        return from_ends(array.ravel().tolist())
    # Numbering by value takes memory for each number up to the largest.
    if array.min() >= 0 and int(array.max()) < min(4 * array.size + 2**16, MAX_NODES):
        return NumberedEdges(as_ids(array))
    nodes, ends = np.unique(array, return_inverse=True)
    return IndexedEdges(as_ids(ends), nodes.tolist())


def _hint(shape: tuple[int, ...]) -> str:
    if len(shape) != 2 or shape[1] < 2:
        return ""
    if shape[0] == shape[1]:
        return "; for an adjacency matrix, pass scipy.sparse.csr_array(array)"
    return "; pass array.T" if shape[0] == 2 else "; to drop weights, pass array[:, :2]"


def _whole_numbers(array: NDArray[np.floating]) -> NDArray[np.int64]:
    """numpy.loadtxt gives floats. From some size on they may be two ids rounded to one."""
    limit = np.float64(2) ** min(np.finfo(array.dtype).nmant + 1, 63)
    exact = (np.abs(array) < limit) & (array == np.floor(array))
    if not exact.all():
        row, side = np.argwhere(~exact)[0]
        raise ValueError(
            f"edge {row} names node {array[row, side]}, "
            f"which is not a whole number that {array.dtype} holds exactly"
        )
    return array.astype(np.int64)


def from_ends(ends: list[Node]) -> IndexedEdges:
    try:
        nodes = list(dict.fromkeys(ends))
    except TypeError as error:
        raise TypeError(f"nodes must be hashable: {error}") from None
    edges = indexed(nodes, ends)
    for position, node in enumerate(nodes):
        if is_missing(node):
            row = np.argwhere(edges.ends == position)[0, 0]
            raise ValueError(f"edge {row} lacks a node: it has {node!r}")
    return edges
