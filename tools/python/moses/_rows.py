"""Edges as a batch takes them: each row is one, in its own direction, whatever its weight."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from moses import _arguments as check
from moses import _core
from moses._edges import Edges, IndexedEdges, as_ids
from moses._graph import Graph
from moses._libraries import edges_of, is_undirected
from moses._nodes import Node
from moses._notes import warn_of
from moses._options import settings_of
from moses._parquet import is_parquet, load_parquet
from moses._weights import NONE, checked_weights
from moses._worker import interruptibly


@dataclass(frozen=True)
class Rows:
    nodes: list[Node]
    ends: NDArray[np.uint32]
    """Positions in `nodes`."""
    weights: NDArray[np.float64]
    weight_fault: str = ""
    is_undirected: bool = False
    """Each row stands for both directions."""
    counts_rows: bool = False
    """With no weights, each row weighs 1: those of a multigraph, or of a matrix of ones."""


def rows_of(data: Any, weight: str | None) -> Rows:
    """With no `weight`, they have none."""
    if isinstance(data, Graph):
        weights = data.edge_weights() if weight is not None else None
        return Rows(
            data._by_id.tolist(),
            as_ids(data._native.edge_ends()),
            NONE if weights is None else weights,
            data._weight_fault if weight is not None else "",
            is_undirected=True,
        )
    if check.is_path(data) and not is_parquet(check.path(data)):
        return _of_file(check.path(data), weight is not None)
    if check.is_path(data):
        data = load_parquet(check.path(data))
    edges = edges_of(data, weight or "weight", keeps_zeros=True)
    warn_of(list(edges.notes))
    return Rows(
        *_indexed(edges),
        *(checked_weights(edges) if weight is not None else (NONE, "")),
        is_undirected=is_undirected(data),
        counts_rows=edges.is_multigraph or hasattr(data, "tocoo"),
    )


def _indexed(edges: Edges) -> tuple[list[Node], NDArray[np.uint32]]:
    if isinstance(edges, IndexedEdges):
        return edges.nodes, edges.ends
    nodes, ends = np.unique(edges.ends, return_inverse=True)
    return nodes.tolist(), as_ids(ends)


def _of_file(path: bytes, has_weights: bool) -> Rows:
    keep = _core.KeepWeights.IF_VALID if has_weights else _core.KeepWeights.NO
    nodes, ends, weights, fault, notes = interruptibly(
        lambda: _core.read_rows(path, settings_of(), keep)
    )
    warn_of(notes)
    return Rows(nodes, as_ids(ends), weights, fault)
