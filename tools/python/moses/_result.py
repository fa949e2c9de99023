"""A cover of a graph, with its fit."""

from collections.abc import Iterable, Mapping
from functools import cached_property
from itertools import islice
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from moses import _arguments as check
from moses import _core
from moses._changes import Changes
from moses._graph import Graph, counted
from moses._nodes import Node, objects
from moses._notes import warn_of
from moses._worker import interruptibly
from moses._written import Written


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
        return self.columns("communities")["gain"]

    @cached_property
    def densities(self) -> NDArray[np.float64]:
        """For each community, the fitted chance that it joins two members of weight 1."""
        return self.columns("communities")["fitted_density"]

    @cached_property
    def weights(self) -> dict[Node, float] | None:
        """How readily each node forms edges; 1 is ordinary. None under the MOSES model."""
        weights = self.columns("nodes").get("weight")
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
        return self.columns("communities").get("confidence")

    def columns(
        self, of: Literal["nodes", "communities", "memberships"]
    ) -> dict[str, NDArray[Any]]:
        """All figures of the fit, under the names that tables give them.

        They follow `graph.nodes`, `communities`, or the rows of `to_pandas()`.
        """
        kinds = ("nodes", "communities", "memberships")
        if of not in kinds:
            raise ValueError(f"of must be one of {', '.join(map(repr, kinds))}, not {of!r}")
        rows = self.graph._ids_in_order if of == "nodes" else slice(None)
        return {
            name: (objects(values) if isinstance(values, list) else values)[rows]
            for kind, name, values, *_ in self._native.columns()
            if kinds[kind] == of
        }

    def to_sparse(self) -> Any:
        """A scipy.sparse.csr_array with a 1 where node `graph.nodes[row]` is in a community."""
        from scipy.sparse import csr_array

        rows = self._rows()
        shape = (self.graph.num_nodes, len(self.gains))
        return csr_array((np.ones(len(rows), np.int32), (rows, self._numbers())), shape=shape)

    def to_pandas(self) -> Any:
        """A pandas.DataFrame with a row for each membership: node, community and strength.

        The strength is the objective that would be lost without that membership. A consensus adds
        its confidence. After an update, or from a cover that has ids, a last column has the
        community's id.
        """
        from pandas import DataFrame

        columns = {
            "node": self.graph._by_id[self._native.members()],
            "community": self._numbers(),
            **self.columns("memberships"),
        }
        if self.changes is not None or self._native.ids():
            columns["id"] = np.array(self.ids, np.int64)[self._numbers()]
        frame = DataFrame(columns)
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

    def _write(self, path: check.Path, settings: _core.Settings, title: str | None) -> None:
        arguments = (self.graph._native, self._settings, check.path(path), settings, title)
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
