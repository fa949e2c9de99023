"""A cover of a graph, with its fit."""

import copy
from collections.abc import Iterable, Mapping
from functools import cached_property
from itertools import islice
from typing import Any, Literal, Self, TypeAlias, get_args

import numpy as np
from numpy.typing import NDArray

from moses import _core
from moses._changes import Changes
from moses._graph import Graph, counted
from moses._nodes import Node, with_gaps
from moses._notes import warn_of
from moses._worker import interruptibly
from moses._written import Rows, Table, Written, one_of

Kind: TypeAlias = Literal["nodes", "communities", "memberships"]


class Result(Written):
    """What `detect` found, or what `score` was given, and how well it explains the graph.

    Communities are numbered by their place in `communities`, from 0. A result can be pickled.

    Attributes:
        graph: The graph.
        finished: False if the time limit ended the search.
        degree_dispersion: The variance of the degrees over what the fit predicts. Far above 1
            under the MOSES model, the degree-corrected one suits the graph better. None from
            `score`.
        seconds: The search's wall time, by phase.
        notes: Advice on a result that may surprise: cut short, empty, like chance, or under a less
            suitable model. It is the command line's, and calls options by their flags.
        beyond_chance: Whether the communities are stronger than those of a random graph with these
            degrees. None after a search that was cut short, an update, or one degree-corrected
            search.
        changes: What the update that gave this result did. None unless it was one.
    """

    # For older pickles.
    notes: tuple[str, ...] = ()
    beyond_chance: bool | None = None
    changes: Changes | None = None

    def __init__(
        self,
        graph: Graph,
        native: _core.FittedCover,
        settings: Mapping[str, float | str] | None = None,
        finished: bool = True,
        degree_dispersion: float | None = None,
        seconds: Mapping[str, float] | None = None,
        notes: Iterable[str] = (),
        beyond_chance: bool | None = None,
        changes: Changes | None = None,
    ) -> None:
        """Not public: results come from `detect`, `score` and a Tracker."""
        self.graph = graph
        self.finished = finished
        self.degree_dispersion = degree_dispersion
        self.seconds = dict(seconds or {})
        self.notes = tuple(notes)
        self.beyond_chance = beyond_chance
        self.changes = changes
        self._native = native
        self._settings = dict(settings or {})

    @cached_property
    def communities(self) -> list[set[Node]]:
        """The communities. `detect` puts the largest first, and `score` keeps the given order."""
        members = iter(self.graph._by_id[self._native.members()].tolist())
        return [set(islice(members, size)) for size in self._native.sizes().tolist()]

    @cached_property
    def ids(self) -> list[int]:
        """What files call each community. They count from 1, and a Tracker keeps them stable."""
        return self._native.ids() or list(range(1, len(self.gains) + 1))

    @cached_property
    def memberships(self) -> dict[Node, list[int]]:
        """For every node, the numbers of its communities, ascending."""
        lists: list[list[int]] = [[] for _ in range(self.graph.num_nodes)]
        for row, number in zip(self._rows().tolist(), self._numbers().tolist(), strict=True):
            lists[row].append(number)
        return dict(zip(self.graph.nodes, lists, strict=True))

    @cached_property
    def unassigned(self) -> set[Node]:
        """The nodes in no community, with those that have no edge."""
        return set(np.delete(self.graph._by_id, self._native.members()).tolist())

    @cached_property
    def overlap(self) -> float:
        """The mean number of communities of a node that has an edge."""
        return self._native.overlap(self.graph._native)

    @property
    def model(self) -> str:
        """The model that was fitted: "moses", "degree-corrected" or "groups"."""
        return self._native.model

    @property
    def objective(self) -> float:
        """Log likelihood plus log prior, in nats: higher is better."""
        return self._native.objective

    @property
    def ratio(self) -> float:
        """The objective over that of a random graph: lower is better."""
        return self._native.ratio

    @property
    def p_in(self) -> float:
        """The chance that a community joins two members; if densities differ, its mean."""
        return self._native.p_in

    @property
    def p_out(self) -> float:
        """The chance of an edge that no community explains."""
        return self._native.p_out

    @cached_property
    def gains(self) -> NDArray[np.float64]:
        """For each community, the objective that would be lost without it."""
        return self._figures("communities")["gain"]

    @cached_property
    def densities(self) -> NDArray[np.float64]:
        """For each community, the fitted chance that it joins two members of weight 1."""
        return self._figures("communities")["fitted_density"]

    @cached_property
    def weights(self) -> dict[Node, float] | None:
        """How readily each node forms edges; 1 is ordinary. None under the MOSES model."""
        weights = self._figures("nodes").get("weight")
        if weights is None:
            return None
        return dict(zip(self.graph.nodes, weights.tolist(), strict=True))

    @property
    def runs(self) -> int:
        """Of a consensus, the runs that finished. Otherwise 1."""
        return self._native.runs

    @property
    def agreement(self) -> float | None:
        """Of a consensus, the mean nmi_max between each run and the next."""
        return self._native.agreement

    @cached_property
    def confidences(self) -> NDArray[np.float64] | None:
        """Of a consensus, each community's chance that another run finds it too."""
        return self._figures("communities").get("confidence")

    def labels(self) -> NDArray[np.int64]:
        """For each of `graph.nodes`, the id of its strongest community, or 0 if it has none."""
        rows = self._rows()
        order = np.lexsort((-self._figures("memberships")["strength"], rows))
        assigned, firsts = np.unique(rows[order], return_index=True)
        labels = np.zeros(self.graph.num_nodes, np.int64)
        labels[assigned] = np.array(self.ids, np.int64)[self._numbers()[order[firsts]]]
        return labels

    def with_nodes(
        self, nodes: Any, *, column: str | int | None = None, sheet: str | None = None
    ) -> Self:
        """The same result, on `graph.with_nodes(...)`."""
        result = copy.copy(self)
        result.graph = self.graph.with_nodes(nodes, column=column, sheet=sheet)
        return result

    def columns(self, of: Kind) -> dict[str, NDArray[Any]]:
        """All figures of the fit, under the names that tables give them.

        They follow `graph.nodes`, `communities`, or the rows of `to_pandas()`. If the nodes have
        attributes, those and the communities' `label` are among them.
        """
        one_of(Kind, of)
        return self._by_name(self._described(None), of)

    def table(self, of: Table) -> dict[str, NDArray[Any]]:
        """The columns of a table with a row for each of the "communities", "nodes" or "pairs".

        They are those of `write_table`, but `community` and `other` are called `id` and `other_id`.
        """
        kind: Kind = "nodes" if one_of(Table, of) == "nodes" else "communities"
        columns = self._by_name(self._described(of), kind)
        if of == "nodes":
            columns["node"] = self.graph._by_id[self.graph._ids_in_order]
        renamed = {"community": "id"} | ({"other": "other_id"} if of == "pairs" else {})
        return {
            renamed.get(name, name): values.astype(np.int64) if values.dtype.kind == "u" else values
            for name, values in columns.items()
        }

    def _described(self, table: str | None) -> list["_core._Column"]:
        graph = self.graph
        if table is None and not graph._attributes:
            return self._native.columns()
        return interruptibly(
            lambda: self._native.described(graph._native, graph._attributes, table)
        )

    def _figures(self, of: Kind) -> dict[str, NDArray[Any]]:
        """The fit's own columns."""
        return self._by_name(self._native.columns(), of)

    def _by_name(self, columns: list["_core._Column"], of: Kind) -> dict[str, NDArray[Any]]:
        rows = self.graph._ids_in_order if of == "nodes" else slice(None)
        return {
            name: (with_gaps(values) if isinstance(values, list) else values)[rows]
            for kind, name, values, *_ in columns
            if get_args(Kind)[kind] == of
        }

    def to_sparse(self) -> Any:
        """A scipy.sparse.csr_array with a 1 where node `graph.nodes[row]` is in a community."""
        from scipy.sparse import csr_array

        rows = self._rows()
        shape = (self.graph.num_nodes, len(self.gains))
        return csr_array((np.ones(len(rows), np.int32), (rows, self._numbers())), shape=shape)

    def to_pandas(self, of: Rows = "memberships") -> Any:
        """A pandas.DataFrame with a row for each membership, or else a `table`.

        A membership has its `node`, its `community` from 0, its `strength`, which is the objective
        that would be lost without it, any `confidence`, and the `id` by which files know the
        community. If the nodes have attributes, the community's `label` and those follow.
        """
        from pandas import DataFrame

        one_of(Rows, of)
        frame = DataFrame(self._membership_table() if of == "memberships" else self.table(of))
        # A mix of integers and floats stays as it is, or large integers would be rounded.
        return frame.infer_objects() if len(set(map(type, self.graph.nodes))) == 1 else frame

    def to_cdlib(self) -> Any:
        """A cdlib.NodeClustering, on a NetworkX copy of the graph."""
        from cdlib import NodeClustering
        from networkx import Graph as NetworkxGraph

        graph = NetworkxGraph()
        graph.add_nodes_from(self.graph.nodes)
        edges, weights = self.graph.edges().tolist(), self.graph.edge_weights()
        if weights is None:
            graph.add_edges_from(edges)
        else:
            graph.add_weighted_edges_from(
                (u, v, w) for (u, v), w in zip(edges, weights.tolist(), strict=True)
            )
        parameters = {"model": self.model, **self._settings}
        clustering = NodeClustering([], graph if graph else None, "MOSES", parameters, overlap=True)
        # Set afterwards, because the constructor renames strings that start with a backslash.
        clustering.communities = [list(members) for members in self.communities]
        clustering.node_coverage = 1 - len(self.unassigned) / max(self.graph.num_nodes, 1)
        return clustering

    def _membership_table(self) -> dict[str, NDArray[Any]]:
        numbers, described = self._numbers(), self._described(None)
        table = {
            "node": self.graph._by_id[self._native.members()],
            "community": numbers,
            **self._by_name(described, "memberships"),
            "id": np.array(self.ids, np.int64)[numbers],
        }
        if self.graph._attributes:
            table["label"] = self._by_name(described, "communities")["label"][numbers]
            attributes = self._by_name(described[-len(self.graph._attributes) :], "nodes")
            rows = self._rows()
            table |= {name: values[rows] for name, values in attributes.items()}
        return table

    def _write(
        self, path: bytes, settings: _core.Settings, title: str | None, table: str | None
    ) -> None:
        of_graph = self.graph._native, self.graph._attributes
        arguments = (*of_graph, self._settings, path, settings, title, table)
        warn_of(interruptibly(lambda: self._native.write(*arguments)))

    def _rows(self) -> NDArray[np.intp]:
        """For each membership, its node's place in `graph.nodes`."""
        return np.argsort(self.graph._ids_in_order)[self._native.members()]

    def _numbers(self) -> NDArray[np.intp]:
        """For each membership, its community."""
        sizes = self._native.sizes()
        return np.repeat(np.arange(len(sizes)), sizes)

    def __getstate__(self) -> dict[str, Any]:
        cached = {name for name, kind in vars(Result).items() if isinstance(kind, cached_property)}
        return {name: value for name, value in vars(self).items() if name not in cached}

    def __repr__(self) -> str:
        return (
            f"<moses.Result: {counted(len(self.gains), 'community', 'communities')} "
            f"on {counted(self.graph.num_nodes, 'node', 'nodes')}, "
            f"overlap {self.overlap:.2f}, {len(self.unassigned):,} unassigned, "
            f"{self.model} model, ratio {self.ratio:.4f}{'' if self.finished else ', cut short'}>"
        )
