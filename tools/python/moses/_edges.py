"""Edges as the engine takes them: two small integers each."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from moses._nodes import Node, is_missing, objects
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


@dataclass(frozen=True, kw_only=True)
class _AboutEdges:
    notes: tuple[Note, ...] = ()
    weights: Weights | None = None
    is_multigraph: bool = False
    """It has parallel edges. Without weights, an edge then weighs as often as it is given."""
    unused_numbers: str = ""
    """The name of a column that may hold the weights, if no other was taken for them."""


@dataclass(frozen=True)
class NumberedEdges(_AboutEdges):
    """Each end is its node, a small integer. Those below `declared` are nodes even with no edge."""

    ends: NDArray[np.uint32]
    declared: int = 0


@dataclass(frozen=True)
class IndexedEdges(_AboutEdges):
    """Each end is a position in `nodes`."""

    ends: NDArray[np.uint32]
    nodes: list[Node]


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


def exact_limit(dtype: np.dtype[Any]) -> np.float64:
    """From this size on, a float may be two ids rounded to one."""
    return np.float64(2 ** min(np.finfo(dtype).nmant + 1, 63))


def too_long(place: str, node: Node) -> ValueError:
    return ValueError(
        f"{place} names node {node}, a float too large to be an exact id; "
        "load the ids as integers or as text"
    )


def _whole_numbers(array: NDArray[np.floating]) -> NDArray[np.int64]:
    """numpy.loadtxt gives floats."""
    exact = (np.abs(array) < exact_limit(array.dtype)) & (array == np.floor(array))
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
    return _checked(indexed(nodes, ends))


def from_codes(*sides: tuple[NDArray[Any], list[Node]]) -> IndexedEdges:
    """What `from_ends` gives, for two columns that are codes of their distinct values."""
    distinct = from_ends([node for _, values in sides for node in values for _ in range(2)])
    positions = np.split(distinct.ends[:, 0], [len(sides[0][1])])
    ends = np.column_stack([own[codes] for own, (codes, _) in zip(positions, sides, strict=True)])
    first_met = np.full(len(distinct.nodes), ends.size)
    np.minimum.at(first_met, ends.ravel(), np.arange(ends.size))
    order = np.argsort(first_met)
    return IndexedEdges(as_ids(np.argsort(order)[ends]), objects(distinct.nodes)[order].tolist())


def _checked(edges: IndexedEdges) -> IndexedEdges:
    for position, node in enumerate(edges.nodes):
        is_long = isinstance(node, float | np.floating) and abs(float(node)) >= exact_limit(
            np.result_type(node)
        )
        if is_long or is_missing(node):
            place = f"edge {np.argwhere(edges.ends == position)[0, 0]}"
            raise (
                too_long(place, node)
                if is_long
                else ValueError(f"{place} lacks a node: it has {node!r}")
            )
    return edges
