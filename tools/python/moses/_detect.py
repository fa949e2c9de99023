"""Finding a cover, and scoring a given one."""

from collections.abc import Callable
from typing import Any, Literal

from moses import _arguments as check
from moses import _core
from moses._covers import ids_on
from moses._graph import graph_for
from moses._progress import Progress
from moses._result import Result
from moses._search import Watch, checked_options
from moses._worker import interruptibly


def detect(
    graph: Any,
    seed: int = 0,
    threads: int | None = None,
    preset: Literal["fast", "default", "strong"] = "default",
    model: Literal["moses", "degree-corrected", "groups"] = "moses",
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
) -> Result:
    """Finds overlapping communities. Other Python threads run meanwhile, and Ctrl-C stops it.

    The same labels, edges and options give the same cover as the command line, on any number of
    threads.

    Args:
        graph: A NetworkX, igraph or NetworKit graph, a SciPy sparse adjacency matrix, a NumPy
            array of shape (edges, 2), a pandas frame or its rows, an iterable of pairs, a path, or
            a Graph. Direction, repeats and self loops are dropped.
        seed: Decides every random choice.
        threads: None means all that the process may use.
        preset: Trades time for fit.
        model: "degree-corrected" suits graphs with hubs and communities of unequal density.
            "groups" finds a few large communities, and uses the edges' weights.
        engine: "reference" is the paper's algorithm, on one thread.
        init: A cover to start from, in any form that `score` takes.
        time_limit: Seconds after which the search returns its best cover so far.
        verify: Recomputes the state after each phase, and raises RuntimeError on a difference.
        progress: True shows a bar on standard error. A function is called with a Progress after
            each phase, on the caller's thread. What it raises stops the search and passes on.
        weight: For the groups model, the attribute or column that holds the weights, as in Graph.
            None counts each edge once.
        count: For the groups model, exactly so many communities.
        resolution: For the groups model, more and smaller communities above 1, and fewer below.
        assign_all: Puts each node that has an edge into a community, even if it fits none.

    Raises:
        TypeError, ValueError: An argument is wrong. The message names the cause.
        OSError: A file cannot be read.
    """
    options = checked_options(
        seed, threads, preset, model, engine, verify, count, resolution, assign_all
    )
    watch = Watch(time_limit, progress)
    prepared = graph_for(model, graph, threads, weight)
    weighted = prepared._was_weighted and weight is not None
    initial = [] if init is None else ids_on(prepared, "init", init)
    name = "" if init is None else f"a cover of {len(initial)} communities"
    found = watch.run(
        lambda *watching: _core.detect(
            prepared._native, options, initial, name, weighted, *watching
        ),
        lambda found: found[0],
    )
    return Result(prepared, *found[:-1])


def score(
    graph: Any,
    cover: Any,
    model: Literal["moses", "degree-corrected", "groups"] = "moses",
    *,
    threads: int | None = None,
    weight: str | None = "weight",
    resolution: float | None = None,
) -> Result:
    """Fits a model to a cover from any source, so that covers can be compared by their objective.

    Args:
        graph: Anything that `detect` takes.
        cover: A Result, a list of collections of nodes, a dict or Series from each node to its
            community or communities, a frame of nodes and communities, a clustering of igraph,
            NetworKit or CDlib, or the path of a cover file.
        model: The model to fit.
        threads: None means all that the process may use.
        weight: As for `detect`.
        resolution: As for `detect`.
    """
    options = (
        check.word("model", model),
        check.real_or_none("resolution", resolution),
        check.threads(threads),
    )
    prepared = graph_for(model, graph, threads, weight)
    ids = ids_on(prepared, "cover", cover)
    return Result(prepared, *interruptibly(lambda: _core.score(prepared._native, ids, *options)))
