"""Combining covers, and spreading a consensus's runs over an executor."""

import math
import time
from collections.abc import Iterable, Mapping
from typing import Any

from moses import _arguments as check
from moses import _core
from moses._covers import inheriting, stored_on
from moses._graph import Graph, as_graph
from moses._notes import Note, warn_of
from moses._options import DEFAULT_MODEL, DEFAULT_WEIGHTING, Model, Weighting, settings_of
from moses._result import Result
from moses._search import Listener
from moses._worker import SLICE_SECONDS, interruptibly


def consensus(
    graph: Any,
    covers: Iterable[Any],
    model: Model = DEFAULT_MODEL,
    *,
    min_confidence: float | None = None,
    threads: int | None = None,
    weight: str | None = "weight",
    count: int | None = None,
    resolution: float | None = None,
    assign_all: bool = False,
    weighting: Weighting = DEFAULT_WEIGHTING,
    min_members: int | None = None,
    max_members: int | None = None,
    level: int | None = None,
    nodes: Any = None,
) -> Result:
    """Combines covers from any source into what they agree on, with a confidence for each part.

    Args:
        graph: Anything that `detect` takes.
        covers: Two or more, each in any form that `score` takes.
        model: The model to fit. It and the options after it, which are as for `detect`, default to
            what the first cover records.
        nodes: As for `detect`.
    """
    settings = settings_of(
        threads,
        model=model,
        min_confidence=min_confidence,
        no_weights=weight is None,
        count=count,
        resolution=resolution,
        assign_all=assign_all,
        weighting=weighting,
        min_members=min_members,
        max_members=max_members,
    )
    if check.is_path(covers) or not isinstance(covers, Iterable):
        raise check.wrong_type("covers", "a list of covers", covers)
    prepared = as_graph(graph, threads, weight, settings.weights_to_keep(True)).with_nodes(nodes)
    stored = [stored_on(prepared, f"cover {i}", cover, level) for i, cover in enumerate(covers)]
    settings, seen = (
        inheriting(settings, stored[0], prepared, weight) if stored else (settings, prepared)
    )
    found, notes = interruptibly(lambda: _core.consensus(seen._native, stored, settings))
    warn_of(notes)
    return Result(seen, *found)


def _run(
    graph: _core.Graph, start: list[list[int]] | None, options: Mapping[str, Any]
) -> tuple[list[list[int]], bool]:
    """One search, on a worker: its cover, and whether it finished."""
    stored = None if start is None else _core.StoredCover(start, None, {})
    found, _ = _core.detect(graph, stored, False, settings_of(**options), None, _core.Stop())
    return found[0].cover(), found[2]


def run_on(
    executor: Any,
    graph: Graph,
    start: _core.StoredCover | None,
    options: Mapping[str, Any],
    on_progress: Listener | None,
    stop: _core.Stop,
) -> tuple["_core._Found", list[Note]]:
    """Futures are only asked if they are done, so those of any library serve."""
    runs, limit = options["runs"], options["time_limit"]
    deadline = time.monotonic() + (math.inf if limit is None else limit)
    cover = None if start is None else start.cover()
    futures = []
    try:
        for run in range(runs):
            own = {**options, "runs": 1, "seed": _core.seed_of_run(options["seed"], run)}
            futures.append(executor.submit(_run, graph._native, cover, own))
        results: dict[int, tuple[list[list[int]], bool]] = {}
        while len(results) < runs and not (0 in results and time.monotonic() > deadline):
            if stop.is_requested():
                break
            done = [run for run in range(runs) if run not in results and futures[run].done()]
            for run in done:
                results[run] = futures[run].result()
                if on_progress:
                    on_progress("run", len(results), len(results[run][0]), 1, len(results), runs)
            time.sleep(0 if done else SLICE_SECONDS / 10)
    finally:
        for future in futures:
            if not future.done():  # dask would forget a result that a later call shares
                future.cancel()
    finished = [cover for _, (cover, is_whole) in sorted(results.items()) if is_whole]
    first = results[0][0] if 0 in results else []
    return _core.combine_runs(
        graph._native, finished, first, start, graph._was_weighted, settings_of(**options)
    )
