"""The result of an update, which costs nothing until it is looked at."""

from functools import cached_property
from typing import Any

from moses import _core
from moses._changes import changes_of
from moses._graph import Graph
from moses._result import Result
from moses._roster import Roster
from moses._worker import interruptibly


class Updated(Result):
    """It holds the tracker as it was then. `changes` and `finished` need no pass over the graph."""

    def __init__(self, tracker: _core.Tracker, roster: Roster) -> None:
        self.finished = tracker.finished
        self.changes = changes_of(tracker.changes())
        self._tracker = tracker
        self._roster = roster

    @cached_property
    def graph(self) -> Graph:  # type: ignore[override]
        return self._roster.graph(interruptibly(self._tracker.graph))

    @cached_property
    def _whole(self) -> Result:
        found = interruptibly(lambda: self._tracker.found(False))
        return Result(self.graph, *found, self.changes)

    def __getattr__(self, name: str) -> Any:
        if name not in ("_native", "_settings", "degree_dispersion", "seconds"):
            raise AttributeError(f"'Result' object has no attribute {name!r}")
        return getattr(self._whole, name)

    @cached_property
    def notes(self) -> tuple[str, ...]:  # type: ignore[override]
        return self._whole.notes

    def __reduce__(self) -> tuple[Any, ...]:
        """A copy or a pickle is a plain Result."""
        return object.__new__, (Result,), self._whole.__getstate__()
