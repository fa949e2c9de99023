"""Keeps Ctrl-C working during a long call into the engine.

Python handles signals only between its own instructions, and only on the main thread. So the call
runs on another thread, and the caller waits for it in short slices.
"""

import threading
from collections.abc import Callable
from concurrent.futures import Future, wait
from typing import TypeVar

T = TypeVar("T")

SLICE_SECONDS = 0.05
GRACE_SECONDS = 0.3


def interruptibly(
    work: Callable[[], T],
    on_slice: Callable[[], None] | None = None,
    stop: Callable[[], None] | None = None,
) -> T:
    """Returns work(). Calls on_slice() while it waits and at the end, and stop() if it gives up.

    Work that has not ended shortly after that runs on alone, and its result is dropped.
    """
    future: Future[T] = Future()

    def run() -> None:
        try:
            future.set_result(work())
        except BaseException as error:
            future.set_exception(error)

    try:
        try:
            # Not a daemon: the interpreter must not be torn down under the engine.
            threading.Thread(target=run, name="moses", daemon=False).start()
        except RuntimeError:  # There is no thread to be had, as at the exit of Python 3.12.1.
            run()
        done = False
        while not done:
            done = bool(wait([future], SLICE_SECONDS).done)
            if on_slice:
                on_slice()
    except BaseException:
        if stop:
            stop()
            wait([future], GRACE_SECONDS)
        raise
    return future.result()
