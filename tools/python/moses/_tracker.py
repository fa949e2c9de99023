"""Following the communities of a graph that changes."""

import os
import threading
from collections.abc import Callable, Iterable
from typing import Any, Self

from moses import _arguments as check
from moses import _core
from moses._batch import Batch
from moses._changes import changes_of
from moses._covers import inheriting, stored_on
from moses._graph import Graph, as_graph, checked_for
from moses._nodes import Node, label
from moses._notes import warn_of
from moses._options import DEFAULT_MODEL, DEFAULT_WEIGHTING, Model, Preset, Weighting, settings_of
from moses._progress import Progress
from moses._result import Result
from moses._search import Watch, limit_of
from moses._worker import interruptibly


class Tracker:
    """Holds a graph and its communities, and takes batches of changes. It can be pickled.

    A community keeps its id while it lives. The same batches give the same results on any number
    of threads. The arguments are those of `detect`, and hold for all updates.

    Args:
        cover: Begins with this cover and its ids, in any form that `score` takes. What it
            records of the model and its options holds, unless they are given. Without one, it
            begins with a search.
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
        )
        prepared = as_graph(graph, threads, weight, settings.weights_to_keep(cover is not None))
        thread_count = check.threads(threads)
        if cover is None:
            native_graph, stop = checked_for(settings, prepared, weight)._native, _core.Stop()
            native = interruptibly(
                lambda: _core.start_tracker(native_graph, settings, None, stop), stop=stop.request
            )
            found = native.found(prepared._was_weighted and weight is not None, thread_count)
            result = Result(prepared, *found[:-1])
        else:
            stored = stored_on(prepared, "cover", cover, level)
            settings, seen = inheriting(settings, stored, prepared, weight)
            native, notes = interruptibly(
                lambda: _core.resume_tracker(seen._native, stored, settings)
            )
            warn_of(notes)
            result = Result(seen, *native.found(False, thread_count)[:3])
        self._begin(native, result, weight, (thread_count, bool(verify)))

    def _begin(
        self, native: _core.Tracker, result: Result, weight: str | None, unsaved: tuple[int, bool]
    ) -> None:
        """`unsaved` are the threads and verify, which shape no cover."""
        self._native = native
        self._result = result
        self._weight = weight if native.uses_weights else None
        self._unsaved = unsaved
        self._known: dict[Node, int] | None = None
        self._lock = threading.RLock()

    @property
    def result(self) -> Result:
        """The communities of the graph as it is now, which is `result.graph`."""
        return self._result

    def update(
        self,
        added: Any = (),
        removed: Any = (),
        *,
        removed_nodes: Iterable[Node] = (),
        time_limit: float | None = None,
        progress: bool | Callable[[Progress], object] = False,
    ) -> Result:
        """Applies a batch, removals first, and searches again what it touches.

        After any exception, Ctrl-C included, nothing has changed.

        Args:
            added: Edges, in any form that `detect` takes. Unknown nodes arrive. An edge that the
                graph has already only gets the new weight.
            removed: Edges that the graph has. Their nodes stay.
            removed_nodes: Nodes that leave, with all their edges.
            time_limit: As for `detect`.
            progress: As for `detect`.

        Returns:
            The new result. Its `ids` name the communities, and its `changes` say what happened.
        """
        threads, verify = self._unsaved
        settings = settings_of(threads or None, verify=verify, time_limit=limit_of(time_limit))
        watch = Watch(progress)
        with self._lock:
            graph = self._result.graph
            known = self._index()
            batch = Batch(graph, known)
            batch.add_edges(added, self._weight)
            batch.remove_edges(removed)
            batch.remove_nodes(removed_nodes)
            edges = (batch.added, batch.weights, batch.removed)
            nodes = (list(map(label, batch.new_nodes)), batch.removed_nodes)

            def search(*watching: Any) -> tuple[_core.Tracker, "_core._Found"]:
                native = self._native.updated(*edges, *nodes, settings, *watching)
                return native, native.found(False, threads)

            native, found = watch.run(search, lambda outcome: outcome[1][0])
            result = Result(batch.graph_after(native.graph()), *found[:-1], changes_of(found[-1]))

            self._native, self._result, self._known = native, result, None
            if not batch.removed_nodes:
                known.update((node, v) for v, node in enumerate(batch.new_nodes, graph.num_nodes))
                self._known = known
            return result

    def communities_of(self, node: Node) -> dict[int, float]:
        """The ids of the node's communities, each with the strength of its membership.

        Raises:
            KeyError: The graph has no such node.
        """
        with self._lock:
            known = self._index()
            found = known.get(node, known.get(label(node)))
            if found is None:
                raise KeyError(node)
            return self._native.communities_of(found)

    def _index(self) -> dict[Node, int]:
        if self._known is None:
            self._known = {node: v for v, node in enumerate(self._result.graph._by_id.tolist())}
        return self._known

    def save(self, path: check.Path) -> None:
        """Writes a file that `load` and the C and C++ libraries read. Nodes go by their text."""
        file, native = check.path(path), self._native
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
        result = Result(graph, *native.found(False, unsaved[0])[:3])
        tracker._begin(native, result, check.word_or_none("weight", weight), unsaved)
        return tracker

    def __getstate__(self) -> dict[str, Any]:
        with self._lock:
            return {
                "saved": self._native.to_bytes(),
                "result": self._result,
                "weight": self._weight,
                "unsaved": self._unsaved,
            }

    def __setstate__(self, state: dict[str, Any]) -> None:
        threads, result = state["unsaved"][0], state["result"]
        native, notes = _core.load_tracker(state["saved"], False, threads)
        warn_of(notes)
        if notes:  # It was scored anew.
            result = Result(result.graph, *native.found(False, threads)[:3], changes=result.changes)
        self._begin(native, result, state["weight"], state["unsaved"])

    def __repr__(self) -> str:
        return repr(self._result).replace("moses.Result", "moses.Tracker", 1)
