"""Finding a cover, and scoring a given one."""

import threading
from collections.abc import Callable
from concurrent.futures import Executor
from typing import Any, Literal

from moses import _arguments as check
from moses import _core
from moses._consensus import run_on
from moses._covers import stored_on
from moses._graph import graph_for
from moses._notes import warn_of
from moses._options import DEFAULT_MODEL, DEFAULT_WEIGHTING, Model, Preset, Weighting, settings_of
from moses._progress import Progress
from moses._result import Result
from moses._search import Watch, limit_of
from moses._worker import interruptibly


def detect(
    graph: Any,
    seed: int = 0,
    threads: int | None = None,
    preset: Preset = "default",
    model: Model = DEFAULT_MODEL,
    *,
    engine: Literal["parallel", "reference"] = "parallel",
    init: Any = None,
    time_limit: float | None = None,
    verify: bool = False,
    progress: bool | Callable[[Progress], object] = False,
    weight: str | None = "weight",
    count: int | None = None,
    resolution: float | None = None,
    assign_all: bool = False,
    weighting: Weighting = DEFAULT_WEIGHTING,
    runs: int = 1,
    min_confidence: float | None = None,
    executor: Executor | None = None,
    min_members: int | None = None,
    max_members: int | None = None,
    level: int | None = None,
    nodes: Any = None,
    stop: threading.Event | None = None,
) -> Result:
    """Finds overlapping communities. Other Python threads run meanwhile, and Ctrl-C stops it.

    The same labels, edges and options give the same cover as the command line, on any number of
    threads.

    Args:
        graph: A NetworkX, igraph or NetworKit graph, a SciPy sparse adjacency matrix, a NumPy
            array of shape (edges, 2), a data frame or its rows, an iterable of pairs, a path, or
            a Graph. Direction, repeats and self loops are dropped.
        seed: Decides every random choice.
        threads: None means all that the process may use.
        preset: Trades time for fit.
        model: "degree-corrected" suits graphs with hubs and communities of unequal density.
            "groups" finds a few large communities, and uses the edges' weights.
        engine: "reference" is the paper's algorithm, on one thread.
        init: A cover to start from, in any form that `score` takes. The communities that
            last keep their ids.
        time_limit: Seconds after which the search returns its best cover so far.
        verify: Recomputes the state after each phase, and raises RuntimeError on a difference.
        progress: True shows a bar on standard error. A function is called with a Progress after
            each phase, on the caller's thread. What it raises stops the search and passes on.
        weight: For the groups model, the attribute or column that holds the weights, as in Graph.
            None counts each edge once.
        count: For the groups model, exactly so many communities.
        resolution: For the groups model, more and smaller communities above 1, and fewer below.
        assign_all: Puts each node that has an edge into a community, even if it fits none.
        weighting: For the groups model, "damped" lets heavy edges count for less than their weight,
            and "raw" takes them as they are.
        runs: With more than 1, the result is what so many searches agree on, with confidences.
        min_confidence: Drops the communities that a smaller share of the runs found. None is 0.5.
        executor: Makes the runs, as one of concurrent.futures or a dask Client does. The result
            is the same, and `threads` holds for each worker.
        min_members: Smaller communities grow to this size, or give their nodes to others.
        max_members: Larger communities are cut.
        level: The one to read if `init` is a hierarchy, from 1.
        nodes: A table of the nodes' attributes, which name the communities; see Graph.with_nodes.
        stop: Once another thread sets it, the search returns its best cover so far.

    Raises:
        TypeError, ValueError: An argument is wrong. The message names the cause.
        OSError: A file cannot be read.
    """
    options: dict[str, Any] = {
        "threads": threads,
        "seed": seed,
        "preset": preset,
        "model": model,
        "engine": engine,
        "time_limit": limit_of(time_limit),
        "verify": verify,
        "no_weights": weight is None,
        "count": count,
        "resolution": resolution,
        "assign_all": assign_all,
        "weighting": weighting,
        "runs": runs,
        "min_confidence": min_confidence,
        "min_members": min_members,
        "max_members": max_members,
    }
    settings = settings_of(**options)
    if executor is not None and not hasattr(executor, "submit"):
        raise check.wrong_type("executor", "an Executor", executor)
    watch = Watch(progress, stop)
    prepared = graph_for(settings, graph, threads, weight).with_nodes(nodes)
    start = None if init is None else stored_on(prepared, "init", init, level)
    found, notes = watch.run(
        lambda *watching: (
            run_on(executor, prepared, start, options, *watching)
            if executor is not None and runs > 1
            else _core.detect(prepared._native, start, prepared._was_weighted, settings, *watching)
        ),
        lambda outcome: outcome[0][0],
    )
    warn_of(notes)
    return Result(prepared, *found)


def score(
    graph: Any,
    cover: Any,
    model: Model = DEFAULT_MODEL,
    *,
    threads: int | None = None,
    weight: str | None = "weight",
    resolution: float | None = None,
    weighting: Weighting = DEFAULT_WEIGHTING,
    level: int | None = None,
    nodes: Any = None,
) -> Result:
    """Fits a model to a cover from any source, so that covers can be compared by their objective.

    Args:
        graph: Anything that `detect` takes.
        cover: A Result, a list of collections of nodes, a dict or Series from each node to its
            community or communities, a frame of nodes and communities, a clustering of igraph,
            NetworKit or CDlib, or the path of a cover file.
        model: The model to fit. If it is not given, a cover that records another one warns.
        threads: None means all that the process may use.
        weight: As for `detect`.
        resolution: As for `detect`.
        weighting: As for `detect`.
        level: The one to read if the cover is a Hierarchy or a file of one, from 1.
        nodes: As for `detect`.
    """
    settings = settings_of(
        threads, model=model, no_weights=weight is None, resolution=resolution, weighting=weighting
    )
    prepared = graph_for(settings, graph, threads, weight).with_nodes(nodes)
    stored = stored_on(prepared, "cover", cover, level)
    fitted, record, notes = interruptibly(lambda: _core.score(prepared._native, stored, settings))
    warn_of(notes)
    return Result(prepared, fitted, record, beyond_chance=fitted.beyond_chance)
