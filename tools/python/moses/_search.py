"""What a search and an update share: their time limit, their progress, and their stop."""

import math
import threading
from collections import deque
from collections.abc import Callable
from typing import TypeAlias, TypeVar

from moses import _arguments as check
from moses import _core
from moses._progress import Bar, Progress
from moses._worker import interruptibly

T = TypeVar("T")
Listener: TypeAlias = Callable[[str, int, int, float, int, int], None]


def limit_of(time_limit: float | None) -> float | None:
    if time_limit is not None and check.real("time_limit", time_limit) < 0:
        raise ValueError(f"time_limit must be at least 0, not {time_limit}")
    return None if time_limit == math.inf else time_limit


class Watch:
    """One search's progress, and the caller's event that stops it."""

    def __init__(
        self, progress: bool | Callable[[Progress], object], stop: threading.Event | None
    ) -> None:
        if stop is not None and not hasattr(stop, "is_set"):
            raise check.wrong_type("stop", "a threading.Event", stop)
        self._event = stop
        self._bar = Bar() if not callable(progress) and check.flag("progress", progress) else None
        self._listener = progress if callable(progress) else self._bar.update if self._bar else None

    def run(
        self,
        search: Callable[[Listener | None, _core.Stop], T],
        cover_of: Callable[[T], _core.FittedCover | None],
    ) -> T:
        bar, listener = self._bar, self._listener
        events: deque[Progress] = deque()
        post = (lambda *fields: events.append(Progress(*fields))) if listener else None
        stop = _core.Stop()

        def pass_on_stop() -> None:
            if self._event is not None and self._event.is_set():
                stop.request()

        def deliver_events() -> None:
            while listener and events:
                listener(events.popleft())
            if bar:
                bar.draw()
            pass_on_stop()

        try:
            pass_on_stop()
            found = interruptibly(
                lambda: search(post, stop), on_slice=deliver_events, stop=stop.request
            )
            if bar and (cover := cover_of(found)):
                bar.finish(len(cover.sizes()), cover.ratio)
        finally:
            if bar:
                bar.close()
        return found
