"""Graphs in the engine's form, with the caller's own objects as their nodes."""

import copy
import os
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property, partial
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from moses import _arguments as check
from moses import _core
from moses._attributes import attributes_in, columns_in
from moses._edges import Edges, NumberedEdges
from moses._libraries import edges_of
from moses._nodes import Node, is_plain, label, objects, with_gaps
from moses._notes import Note, warn_of
from moses._options import settings_of
from moses._parquet import FileRead, is_parquet, load_parquet, read_parquet
from moses._weights import NONE, checked_weights, note_on_signs
from moses._worker import interruptibly


def counted(count: int, one: str, many: str) -> str:
    return f"{count:,} {one if count == 1 else many}"


def _twins(nodes: list[Node], labels: list[str]) -> list[Note]:
    """A note on two nodes such as 7 and "7", which come from columns of different types."""
    seen: dict[str, Node] = {}
    for node, text in zip(nodes, labels, strict=True):
        if is_plain(type(node)) and (other := seen.setdefault(text, node)) is not node:
            kinds = f"{type(other).__name__} and {type(node).__name__}"
            note = f"{other!r} and {node!r} are two nodes, as their types are {kinds}"
            return [(f"{note}; give the nodes one type if they are one.", True)]
    return []


class Graph:
    """A simple, undirected graph that cannot change. Convert once to search a graph many times.

    Args:
        graph: A NetworkX, igraph or NetworKit graph, a SciPy sparse adjacency matrix, a NumPy
            array of shape (edges, 2), a frame of pandas, Polars or Arrow, a frame's rows, an
            iterable of pairs, or the path of a file. Direction, repeats and self loops are dropped.
        threads: How many threads build it. None means all that the process may use.
        weight: The edge attribute or the column that holds weights, for the groups model. A
            matrix's cells, a file's weights and a triple's third item count under the default
            name. None drops them.
        nodes: A table of the nodes' attributes, as for `with_nodes`. Those of a NetworkX or igraph
            graph, or of a graph's file, count too.

    Attributes:
        notes: What was dropped, ignored or guessed, in plain sentences. A guess, or labels that
            look alike, also raise a UserWarning.
    """

    notes: tuple[str, ...] = ()
    _name = "graph"
    _was_weighted = False  # even if the weights were not kept
    _weight_fault = ""  # why they could not be
    _attributes = _core.Attributes()
    _vertex_numbers: Sequence[str] = ()  # of a Pajek file
    _native: _core.Graph
    # These two are indexed by the engine's ids: the node, and a key to the caller's order.
    _by_id: NDArray[Any]
    _rank: NDArray[np.uint32]

    def __init__(
        self,
        graph: Any,
        *,
        threads: int | None = None,
        weight: str | None = "weight",
        nodes: Any = None,
    ) -> None:
        keep = _core.KeepWeights.NO if weight is None else _core.KeepWeights.IF_VALID
        vars(self).update(vars(as_graph(graph, threads, weight, keep).with_nodes(nodes)))
        self._require_column(weight)

    def _require_column(self, weight: str | None) -> None:
        if weight not in (None, "weight") and not self._was_weighted and self.num_edges > 0:
            raise ValueError(f"the edges have no attribute or column {weight!r}")

    @classmethod
    def _of_edges(
        cls, edges: Edges, threads: int, keep: _core.KeepWeights = _core.KeepWeights.NO
    ) -> Self:
        graph = cls.__new__(cls)
        keeps_weights = keep != _core.KeepWeights.NO
        weights, graph._weight_fault = checked_weights(edges) if keeps_weights else (NONE, "")
        is_sure = edges.weights is not None and edges.weights.is_sure
        graph._was_weighted = is_sure or len(weights) > 0 or bool(graph._weight_fault)
        if len(weights) == 0 and keep != _core.KeepWeights.YES:
            edges = replace(edges, notes=(*edges.notes, *note_on_signs(edges)))
        if edges.unused_numbers and keeps_weights:
            note = (
                "No column is named as a weight, so each edge counts once; "
                f"weight={edges.unused_numbers!r} takes that one."
            )
            edges = replace(edges, notes=(*edges.notes, (note, keep == _core.KeepWeights.YES)))
        if edges.is_multigraph and keeps_weights and not graph._was_weighted:
            weights = np.ones(len(edges.ends))
        graph._build(edges, weights, threads)
        return graph

    @classmethod
    def _of_native(cls, native: _core.Graph, name: str) -> Self:
        """Its nodes are its labels."""
        graph = cls.__new__(cls)
        graph._name = name
        graph._native = native
        graph._rank = np.arange(native.num_nodes, dtype=np.uint32)
        graph._by_id = objects(native.labels())
        return graph

    def _build(self, edges: Edges, weights: NDArray[np.float64], threads: int) -> None:
        if isinstance(edges, NumberedEdges):
            self._native, self._rank, notes = interruptibly(
                lambda: _core.from_numbers(edges.ends, weights, edges.declared, threads)
            )
            self._by_id = self._rank.astype(np.int64)
        else:
            labels = list(map(label, edges.nodes))
            # Other objects need not differ in their text, and numbers cannot look alike.
            kinds = set(map(type, edges.nodes))
            is_text = all(map(is_plain, kinds)) and any(issubclass(kind, str) for kind in kinds)
            twins = _twins(edges.nodes, labels) if len(kinds) > 1 else []
            self._native, self._rank, notes = interruptibly(
                lambda: _core.from_labels(
                    edges.ends, weights, labels, is_text and not twins, threads
                )
            )
            self._by_id = objects(edges.nodes)[self._rank]
            notes += twins
        if edges.is_multigraph and len(weights) == 0:
            repeats = np.count_nonzero(edges.ends[:, 0] != edges.ends[:, 1]) - self.num_edges
            dropped = counted(int(repeats), "repeated edge", "repeated edges")
            notes += [(f"Dropped {dropped}.", False)] if repeats else []
        self._tell([*edges.notes, *notes])

    def _tell(self, notes: list[Note]) -> None:
        self.notes += tuple(text for text, _ in notes)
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

    def edge_weights(self) -> NDArray[np.float64] | None:
        """The weight of each of `edges()`, or None if the graph has none."""
        return self._native.edge_weights() if self._native.has_weights else None

    @property
    def attributes(self) -> dict[str, list[str | None]]:
        """What is known of the nodes, as text in the order of `nodes`. None is a missing value."""
        return {
            name: with_gaps(values)[self._ids_in_order].tolist()
            for name, values in self._attributes.items()
        }

    def with_nodes(
        self, nodes: Any, *, column: str | int | None = None, sheet: str | None = None
    ) -> Self:
        """The same graph with more attributes, which name its communities.

        Args:
            nodes: A table with a row for each node: a frame of pandas, Polars or Arrow, a Series, a
                list of rows, a dict from each node to a dict or to one value, or a path. Nodes are
                matched by their text. Other rows and missing ones warn. None adds nothing.
            column: The one that holds the nodes, by name or by number from 1. By default it is
                detected, and may be the index.
            sheet: The sheet of a workbook.

        Raises:
            ValueError: A node has two rows, or no column holds the nodes.
        """
        if nodes is None:
            return self
        settings = settings_of(
            node_column=None if column is None else str(column), node_sheet=sheet
        )
        return self._with_nodes(nodes, settings)

    def _with_nodes(self, nodes: Any, settings: _core.Settings) -> Self:
        if check.is_path(nodes) and is_parquet(check.path(nodes)):
            nodes = load_parquet(check.path(nodes))
        if check.is_path(nodes):
            add = partial(self._attributes.with_file, self._native, check.path(nodes), settings)
        else:
            add = partial(self._attributes.with_frame, self._native, columns_in(nodes), settings)
        graph = copy.copy(self)
        graph._attributes, notes = interruptibly(add)
        graph._tell(notes)
        return graph

    def _without_weights(self) -> Self:
        graph = copy.copy(self)
        graph._native = self._native.without_weights()
        graph._weight_fault = ""
        return graph

    @cached_property
    def _ids_in_order(self) -> NDArray[np.intp]:
        return np.argsort(self._rank)

    def __getstate__(self) -> dict[str, Any]:
        kept = ("notes", "_name", "_native", "_by_id", "_rank", "_was_weighted", "_weight_fault")
        return {name: getattr(self, name) for name in (*kept, "_attributes", "_vertex_numbers")}

    def __repr__(self) -> str:
        nodes = counted(self.num_nodes, "node", "nodes")
        return f"<moses.Graph: {nodes}, {counted(self.num_edges, 'edge', 'edges')}>"


def as_graph(
    graph: Any,
    threads: int | None,
    weight: str | None = "weight",
    keep: _core.KeepWeights = _core.KeepWeights.NO,
) -> Graph:
    """A Graph stays as it is, unless `weight` is None."""
    name = "weight" if weight is None else check.word("weight", weight)
    if name != "weight" and (isinstance(graph, Graph) or check.is_path(graph)):
        raise ValueError(
            "weight cannot name a column of a file or a Graph; "
            "name it in read(columns=...) or Graph(weight=...)"
        )
    if isinstance(graph, Graph):
        has_any = graph._native.has_weights or graph._weight_fault
        return graph._without_weights() if weight is None and has_any else graph
    if check.is_path(graph):
        return _read(graph, [], keep, threads)
    made = Graph._of_edges(edges_of(graph, name), check.threads(threads), keep)
    columns, notes = attributes_in(graph, made._rank)
    made._attributes = _core.attributes_of(made._native, columns)
    made._tell(notes)
    return made


def graph_for(
    settings: _core.Settings, graph: Any, threads: int | None, weight: str | None
) -> Graph:
    return checked_for(
        settings, as_graph(graph, threads, weight, settings.weights_to_keep(False)), weight
    )


def checked_for(settings: _core.Settings, graph: Graph, weight: str | None) -> Graph:
    """If the search will use the weights, they must be valid."""
    if settings.weights_to_keep(False) != _core.KeepWeights.NO:
        graph._require_column(weight)
        if graph._weight_fault:
            raise ValueError(f"{graph._weight_fault}; weight=None ignores all weights")
    return graph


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
    sheet: str | None = None,
    weights: bool = True,
    max_nodes: int = 2_000_000_000,
    two_mode: bool = False,
    mutual: bool = False,
    nodes: Any = None,
) -> Graph:
    """Reads a graph file, compressed or not. Its nodes are its labels, as strings.

    What is left as None is detected, as on the command line.

    Args:
        path: The file. One in Parquet needs pyarrow.
        format: "edgelist", "adjlist", "matrix", "incidence", "sif", "tgf", "mtx", "metis",
            "pajek", "gml", "graphml", "gexf" or "json".
        encoding: Any name that iconv knows.
        delimiter: An edge list's separator, such as "," or "tab".
        header: Whether an edge list's first row names its columns.
        columns: An edge list's source, target and optional weight: names, or numbers from 1.
        min_weight: Drops lighter edges, but keeps their nodes.
        node_ids: Names nodes by their ids, even if the file gives them labels.
        threads: None means all that the process may use.
        sheet: The sheet of a workbook.
        weights: Whether to keep the edges' weights, for the groups model.
        max_nodes: A larger graph is refused.
        two_mode: The two columns hold different nodes, even where their ids are equal.
        mutual: Keeps only the ties that are returned.
        nodes: A table of the nodes' attributes, as for `Graph.with_nodes`.

    Raises:
        OSError: The file cannot be read.
        ValueError: Its content is wrong. The message names the line and the cause.
    """
    if isinstance(columns, str) or not isinstance(columns, Sequence | None):
        raise check.wrong_type("columns", "a list of names or numbers", columns)
    graph = _read(
        path,
        [str(column) for column in columns or ()],
        _core.KeepWeights.IF_VALID if check.flag("weights", weights) else _core.KeepWeights.NO,
        threads,
        input_format=format,
        encoding=encoding,
        delimiter=delimiter,
        header=header,
        min_weight=min_weight,
        node_ids=node_ids,
        sheet=sheet,
        max_nodes=max_nodes,
        two_mode=two_mode,
        mutual=mutual,
    )
    return (
        graph
        if nodes is None
        else graph._with_nodes(nodes, settings_of(threads, encoding=encoding))
    )


def _read(
    path: check.Path,
    columns: list[str],
    keep: _core.KeepWeights,
    threads: int | None,
    **options: object,
) -> Graph:
    file = check.path(path)

    def read_file(source: bytes, **fixed: object) -> FileRead:
        settings = settings_of(threads, **(options | fixed))
        return interruptibly(lambda: _core.read_file(source, settings, columns, keep))

    found = read_parquet(file, read_file) if is_parquet(file) else read_file(file)
    native, notes, was_weighted, weight_fault, attributes, vertex_numbers = found
    graph = Graph._of_native(native, os.path.basename(os.fsdecode(path)))
    graph._was_weighted, graph._weight_fault = was_weighted, weight_fault
    graph._attributes, graph._vertex_numbers = attributes, vertex_numbers
    graph._tell(notes)
    return graph
