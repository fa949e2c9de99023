"""All scales of a graph in one run."""

import numbers
import threading
from collections.abc import Callable, Iterable, Mapping
from typing import Any

import numpy as np

from moses import _core
from moses._graph import Graph, counted, graph_for
from moses._notes import warn_of
from moses._options import DEFAULT_WEIGHTING, Preset, Weighting, settings_of
from moses._progress import Progress
from moses._result import Result
from moses._search import Watch, limit_of
from moses._worker import interruptibly
from moses._written import Rows, Written


class Hierarchy(Written):
    """What `hierarchy` found. No two of its communities share an id. It can be pickled.

    Attributes:
        graph: The graph.
        levels: A Result for each level, from coarse to fine. A graph like a random one has none.
        kinds: For each level, "merged", "groups", "split" or "circles".
        finished: False if the time limit ended the search.
        seconds: The search's wall time, by phase.
        notes: Advice on a hierarchy that is empty or cut short.
    """

    def __init__(
        self,
        graph: Graph,
        levels: list[tuple[str, _core.FittedCover]],
        settings: Mapping[str, float | str],
        finished: bool,
        seconds: Mapping[str, float],
        notes: Iterable[str],
    ) -> None:
        """Not public."""
        self.graph = graph
        self.levels = [Result(graph, cover, settings, finished) for _, cover in levels]
        self.kinds = [kind for kind, _ in levels]
        self.finished = finished
        self.seconds = dict(seconds)
        self.notes = tuple(notes)
        self._settings = dict(settings)

    def level(self, number: int | None) -> Result:
        """The level that files and `--level` call so: 1 is the coarsest."""
        if isinstance(number, numbers.Integral) and 1 <= number <= len(self.levels):
            return self.levels[number - 1]
        if not self.levels:
            raise ValueError("this hierarchy has no level")
        raise ValueError(f"level must be one of {', '.join(self._listed())}, not {number!r}")

    @property
    def parents(self) -> dict[int, int | None]:
        """For each community's id, that of the one above which holds most of it."""
        return {
            own: parent or None
            for level in self.levels
            for own, parent in zip(level.ids, _parents_in(level), strict=True)
        }

    def to_pandas(self, of: Rows = "memberships") -> Any:
        """A pandas.DataFrame with a row for each membership: node, id, strength, level, parent.

        A community without a parent has 0. Any labels and attributes come last. The other tables
        are those of `Result.table` for each level in turn, with a column `level`.
        """
        from pandas import DataFrame, concat

        names = ["node", "id", "strength", "level", "parent"]
        frames = []
        for number, level in enumerate(self.levels, 1):
            frame = level.to_pandas(of).assign(level=number)
            if of == "memberships":
                frame["parent"] = np.array(_parents_in(level), np.int64)[frame.community]
                rest = frame.columns[frame.columns.get_loc("id") + 1 :]
                frame = frame[[*names, *(name for name in rest if name not in names)]]
            frames.append(frame)
        return concat(frames, ignore_index=True) if frames else DataFrame(columns=names)

    def _write(
        self, path: bytes, settings: _core.Settings, title: str | None, table: str | None
    ) -> None:
        levels = [
            (kind, level._native, _parents_in(level))
            for kind, level in zip(self.kinds, self.levels, strict=True)
        ]
        of_graph = self.graph._native, self.graph._attributes
        arguments = (*of_graph, self._settings, path, settings, title, table)
        warn_of(interruptibly(lambda: _core.write_levels(levels, *arguments)))

    def _listed(self) -> list[str]:
        return [
            f"{number} ({kind}, {counted(len(level.ids), 'community', 'communities')})"
            for number, (kind, level) in enumerate(zip(self.kinds, self.levels, strict=True), 1)
        ]

    def __repr__(self) -> str:
        levels = f"levels {', '.join(self._listed())}" if self.levels else "no level"
        return (
            f"<moses.Hierarchy on {counted(self.graph.num_nodes, 'node', 'nodes')}: "
            f"{levels}{'' if self.finished else ', cut short'}>"
        )


def _parents_in(level: Result) -> list[int]:
    return list(level._figures("communities")["parent"].tolist())


def hierarchy(
    graph: Any,
    seed: int = 0,
    threads: int | None = None,
    preset: Preset = "default",
    *,
    time_limit: float | None = None,
    verify: bool = False,
    progress: bool | Callable[[Progress], object] = False,
    weight: str | None = "weight",
    assign_all: bool = False,
    weighting: Weighting = DEFAULT_WEIGHTING,
    nodes: Any = None,
    stop: threading.Event | None = None,
) -> Hierarchy:
    """Finds a few large groups, their parts, and at the bottom the overlapping circles.

    The arguments are those of `detect`. All levels but the circles use the edges' weights.
    """
    settings = settings_of(
        threads,
        seed=seed,
        preset=preset,
        time_limit=limit_of(time_limit),
        verify=verify,
        no_weights=weight is None,
        assign_all=assign_all,
        weighting=weighting,
    )
    watch = Watch(progress, stop)
    reading = settings_of(model="groups", no_weights=weight is None)
    prepared = graph_for(reading, graph, threads, weight).with_nodes(nodes)
    found = watch.run(
        lambda *watching: _core.hierarchy(prepared._native, settings, *watching),
        lambda outcome: outcome[0][-1][1] if outcome[0] else None,
    )
    warn_of(found[-1])
    return Hierarchy(prepared, *found[:-1])
