"""Following the communities of a graph that changes."""

import operator
import os
import threading
import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any, Self

from moses import _arguments as check
from moses import _core
from moses._batch import Batch, find
from moses._covers import inheriting, stored_on
from moses._graph import Graph, as_graph, checked_for
from moses._libraries import is_undirected
from moses._nodes import Node, label
from moses._notes import warn_of
from moses._options import DEFAULT_MODEL, DEFAULT_WEIGHTING, Model, Preset, Weighting, settings_of
from moses._progress import Progress
from moses._result import Result
from moses._roster import Roster
from moses._search import Watch, limit_of
from moses._updated import Updated
from moses._worker import interruptibly


@dataclass(frozen=True)
class _Moment:
    """An update replaces it whole, so a look-up needs no lock."""

    native: _core.Tracker
    roster: Roster
    result: Result

    def id_of(self, node: Node) -> int:
        found = find(self.native, self.roster, node)
        if found is None:
            raise KeyError(node)
        return found


def _directed(native: _core.Tracker, graph: Graph, data: Any) -> _core.Tracker:
    """With the directions of the data that the graph was made of."""
    batch = Batch(native, Roster(graph), missing_ok=True)
    if not isinstance(data, Graph) and not is_undirected(data):
        with warnings.catch_warnings(action="ignore"):  # It has been read once.
            batch.remove_edges(data)
    arcs = batch.removed[(batch.removed < graph.num_nodes).all(axis=1)]
    return interruptibly(lambda: native.directed(arcs))


class Tracker:
    """Holds a graph and its communities, and takes batches of changes. It can be pickled.

    A community keeps its id while it lives. The same batches give the same results on any number
    of threads. Other threads may make look-ups during an update, and see it before or after. The
    arguments are those of `detect`. `time_limit`, `progress` and `stop` hold for the first search,
    and the others for all updates.

    Args:
        cover: Begins with this cover and its ids, in any form that `score` takes. What it
            records of the model and its options holds, unless they are given. Without one, it
            begins with a search.
        directed: An edge lasts until each of its directions is removed.
    """

    def __init__(
        self,
        graph: Any,
        seed: int = 0,
        threads: int | None = None,
        preset: Preset = "default",
        model: Model = DEFAULT_MODEL,
        *,
        cover: Any = None,
        verify: bool = False,
        weight: str | None = "weight",
        count: int | None = None,
        resolution: float | None = None,
        assign_all: bool = False,
        weighting: Weighting = DEFAULT_WEIGHTING,
        min_members: int | None = None,
        max_members: int | None = None,
        level: int | None = None,
        nodes: Any = None,
        directed: bool = False,
        time_limit: float | None = None,
        progress: bool | Callable[[Progress], object] = False,
        stop: threading.Event | None = None,
    ) -> None:
        settings = settings_of(
            threads,
            seed=seed,
            preset=preset,
            model=model,
            verify=verify,
            no_weights=weight is None,
            count=count,
            resolution=resolution,
            assign_all=assign_all,
            weighting=weighting,
            min_members=min_members,
            max_members=max_members,
            time_limit=limit_of(time_limit),
        )
        watch = Watch(progress, stop)
        if check.flag("directed", directed) and isinstance(graph, Iterator):
            graph = list(graph)  # It is read twice.
        keep = settings.weights_to_keep(cover is not None)
        prepared = as_graph(graph, threads, weight, keep).with_nodes(nodes)
        if cover is None:
            checked = checked_for(settings, prepared, weight)._native

            def search(*watching: Any) -> tuple[_core.Tracker, "_core._Found"]:
                native = _core.start_tracker(checked, settings, *watching)
                return native, native.found(prepared._was_weighted and weight is not None)

            native, found = watch.run(search, lambda outcome: outcome[1][0])
            result = Result(prepared, *found)
        else:
            stored = stored_on(prepared, "cover", cover, level)
            settings, seen = inheriting(settings, stored, prepared, weight)
            native, notes = interruptibly(
                lambda: _core.resume_tracker(seen._native, stored, settings)
            )
            warn_of(notes)
            result = Result(seen, *native.found(False)[:3])
        if directed:
            native = _directed(native, result.graph, graph)
        self._begin(native, result, weight, (check.threads(threads), bool(verify)))

    def _begin(
        self, native: _core.Tracker, result: Result, weight: str | None, unsaved: tuple[int, bool]
    ) -> None:
        """`unsaved` are the threads and verify, which shape no cover."""
        self._now = _Moment(native, Roster(result.graph), result)
        self._weight = weight if native.uses_weights else None
        self._unsaved = unsaved
        self._lock = threading.RLock()

    @property
    def result(self) -> Result:
        """The communities of the graph as it is now, which is `result.graph`."""
        return self._now.result

    def update(
        self,
        added: Any = (),
        removed: Any = (),
        *,
        removed_nodes: Iterable[Node] = (),
        time_limit: float | None = None,
        progress: bool | Callable[[Progress], object] = False,
        missing_ok: bool = False,
        stop: threading.Event | None = None,
    ) -> Result:
        """Applies a batch, removals first, and searches again what it touches.

        After any exception, Ctrl-C included, nothing has changed. If `time_limit` or `stop` cuts
        it short, the batch is in, and the next update does the rest.

        Args:
            added: Edges, in any form that `detect` takes. Unknown nodes arrive. An edge that the
                graph has already only gets the new weight. Each row is an edge, even of weight 0.
            removed: Edges that the graph has, whatever their weights. Their nodes stay.
            removed_nodes: Nodes that leave, with all their edges. `added` may bring one back.
            time_limit: As for `detect`.
            progress: As for `detect`.
            missing_ok: Lets the removal of an edge or a node pass that is not there.
            stop: As for `detect`.

        Returns:
            The new result. Its `changes` say what happened, by the communities' ids. They and
            `finished` are free, while the first look at anything else takes a pass over the graph.
        """
        threads, verify = self._unsaved
        settings = settings_of(threads or None, verify=verify, time_limit=limit_of(time_limit))
        watch = Watch(progress, stop)
        with self._lock:
            now = self._now
            batch = Batch(now.native, now.roster, check.flag("missing_ok", missing_ok))
            batch.add_edges(added, self._weight)
            batch.remove_edges(removed)
            batch.remove_nodes(removed_nodes)
            edges = (batch.added, batch.weights, batch.removed)
            nodes = (list(map(label, batch.new_nodes)), batch.removed_nodes)
            native = watch.run(
                lambda *watching: now.native.updated(
                    *edges, *nodes, bool(missing_ok), settings, *watching
                ),
                lambda _: None,
            )
            roster = batch.roster_after()
            self._now = _Moment(native, roster, Updated(native, roster))
            return self._now.result

    def communities_of(self, node: Node) -> dict[int, float]:
        """The ids of the node's communities, each with the strength of its membership.

        Raises:
            KeyError: The graph has no such node.
        """
        now = self._now
        return now.native.communities_of(now.id_of(node))

    def members(self, id: int) -> set[Node]:
        """Those of one community.

        Raises:
            KeyError: No community has this id now.
        """
        now = self._now
        number = operator.index(id)
        members = now.native.members(number) if 0 < number < 2**63 else []
        if not members:
            raise KeyError(id)
        return set(now.roster.nodes_at(members))

    def place(self, neighbours: Iterable[Node] | Mapping[Node, float]) -> dict[int, float]:
        """What `communities_of` would give for a newcomer with these ties. It changes nothing.

        Args:
            neighbours: Nodes, or a dict from each to the weight of its edge. Those that the graph
                lacks say nothing, and are left out.
        """
        if isinstance(neighbours, str | bytes) or not isinstance(neighbours, Iterable):
            raise check.wrong_type("neighbours", "a collection of nodes", neighbours)
        now = self._now
        found = ((node, find(now.native, now.roster, node)) for node in neighbours)
        known = [(node, v) for node, v in found if v is not None]
        weights = []
        if isinstance(neighbours, Mapping) and now.native.has_weights:
            weights = [check.real("a weight", neighbours[node]) for node, _ in known]
        return now.native.place([v for _, v in known], weights)

    def save(self, path: check.Path) -> None:
        """Writes a file that `load` and the C and C++ libraries read. Nodes go by their text."""
        file, native = check.path(path), self._now.native
        interruptibly(lambda: native.save(file))

    @classmethod
    def load(
        cls,
        path: check.Path,
        *,
        threads: int | None = None,
        verify: bool = False,
        weight: str | None = "weight",
    ) -> Self:
        """Reads what `save` wrote. Its nodes are strings, as those of any file are."""
        file, unsaved = check.path(path), (check.threads(threads), check.flag("verify", verify))
        native, notes = interruptibly(lambda: _core.load_tracker(file, True, unsaved[0]))
        warn_of(notes)
        graph = Graph._of_native(native.graph(), os.path.basename(os.fsdecode(path)))
        tracker = cls.__new__(cls)
        result = Result(graph, *native.found(False)[:3])
        tracker._begin(native, result, check.word_or_none("weight", weight), unsaved)
        return tracker

    def __getstate__(self) -> dict[str, Any]:
        now = self._now
        return {
            "saved": now.native.to_bytes(),
            "result": now.result,
            "weight": self._weight,
            "unsaved": self._unsaved,
        }

    def __setstate__(self, state: dict[str, Any]) -> None:
        threads, result = state["unsaved"][0], state["result"]
        native, notes = _core.load_tracker(state["saved"], False, threads)
        warn_of(notes)
        if notes:  # It was scored anew.
            result = Result(result.graph, *native.found(False)[:3], changes=result.changes)
        self._begin(native, result, state["weight"], state["unsaved"])

    def __repr__(self) -> str:
        return repr(self.result).replace("moses.Result", "moses.Tracker", 1)
