"""What a search and an update share: their options, their progress, and Ctrl-C."""

import math
from collections import deque
from collections.abc import Callable
from typing import TypeAlias, TypeVar

from moses import _arguments as check
from moses import _core
from moses._progress import Bar, Progress
from moses._worker import interruptibly

T = TypeVar("T")
Listener: TypeAlias = Callable[[str, int, int, float], None]


def checked_options(
    seed: object,
    threads: object,
    preset: object,
    model: object,
    engine: object,
    verify: object,
    count: object,
    resolution: object,
    assign_all: object,
) -> _core.Options:
    return _core.Options(
        check.seed(seed),
        check.threads(threads),
        check.word("preset", preset),
        check.word("model", model),
        check.word("engine", engine),
        check.flag("verify", verify),
        None if count is None else check.whole("count", count, 1),
        check.real_or_none("resolution", resolution),
        check.flag("assign_all", assign_all),
    )


class Watch:
    """One search's time limit and progress."""

    def __init__(
        self, time_limit: float | None, progress: bool | Callable[[Progress], object]
    ) -> None:
        limit = check.real_or_none("time_limit", time_limit)
        if limit is not None and limit < 0:
            raise ValueError(f"time_limit must be at least 0, not {time_limit}")
        self._limit = None if limit == math.inf else limit
        self._bar = Bar() if not callable(progress) and check.flag("progress", progress) else None
        self._listener = progress if callable(progress) else self._bar.update if self._bar else None

    def run(
        self,
        search: Callable[[float | None, Listener | None, _core.Stop], T],
        cover_of: Callable[[T], _core.FittedCover],
    ) -> T:
        bar, listener = self._bar, self._listener
        events: deque[Progress] = deque()
        post = (lambda *fields: events.append(Progress(*fields))) if listener else None
        stop = _core.Stop()

        def deliver_events() -> None:
            while listener and events:
                listener(events.popleft())
            if bar:
                bar.draw()

        try:
            found = interruptibly(
                lambda: search(self._limit, post, stop), on_slice=deliver_events, stop=stop.request
            )
            if bar:
                cover = cover_of(found)
                bar.finish(len(cover.sizes()), cover.ratio)
        finally:
            if bar:
                bar.close()
        return found
