"""The benchmark graphs of the MOSES paper, each with its true cover, and R-MAT.

The defaults are the paper's, and nodes are integers from 0. The same arguments give the same graph
as `moses generate`, on any number of threads. Impossible ones raise a ValueError.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

from moses import _arguments as check
from moses import _core
from moses._edges import NumberedEdges
from moses._graph import Graph
from moses._worker import interruptibly

__all__ = ["Planted", "cliques", "lfr", "model", "rmat"]


class Planted(NamedTuple):
    """A graph, and the communities that were planted in it, largest first."""

    graph: Graph
    truth: list[set[int]]


def model(
    *,
    nodes: int = 2000,
    overlap: float = 1,
    min_size: int = 15,
    max_size: int = 60,
    p_in: float = 0.33,
    p_out: float | None = None,
    seed: int = 0,
    threads: int | None = None,
) -> Planted:
    """A draw from the MOSES model: communities of uniformly random size take random nodes.

    Args:
        nodes: The number of nodes.
        overlap: The mean number of communities of a node.
        min_size: The least size of a community.
        max_size: The greatest size of a community.
        p_in: The chance that a community joins two of its members.
        p_out: The chance of an edge anywhere, by default 3 * overlap / nodes.
        seed: Decides every random choice.
        threads: None means all that the process may use.
    """
    shape = (
        check.real("overlap", overlap),
        check.whole("min_size", min_size),
        check.whole("max_size", max_size),
        check.real("p_in", p_in),
        check.real_or_none("p_out", p_out),
    )
    return _plant(_core.generate_model, nodes, shape, seed, threads)


def cliques(
    *,
    nodes: int = 2000,
    overlap: float = 1,
    size: int = 20,
    p_in: float = 1,
    p_out: float | None = None,
    seed: int = 0,
    threads: int | None = None,
) -> Planted:
    """As `model`, with communities of one `size`, which are cliques unless `p_in` is lowered.

    `p_out` is 10 / nodes by default.
    """
    shape = (
        check.real("overlap", overlap),
        check.whole("size", size),
        check.real("p_in", p_in),
        check.real_or_none("p_out", p_out),
    )
    return _plant(_core.generate_cliques, nodes, shape, seed, threads)


def lfr(
    *,
    nodes: int = 2000,
    k: float = 15,
    maxk: int = 45,
    minc: int = 15,
    maxc: int = 60,
    t1: float = 2,
    t2: float = 0,
    mu: float = 0.2,
    on: int = 0,
    om: int = 2,
    seed: int = 0,
    threads: int | None = None,
) -> Planted:
    """The overlapping benchmark of Lancichinetti and Fortunato (2009), under its usual names.

    Args:
        nodes: The number of nodes.
        k: The mean degree.
        maxk: The greatest degree.
        minc: The least size of a community.
        maxc: The greatest size of a community.
        t1: The chance of degree d goes as d ** -t1.
        t2: The chance of size s goes as s ** -t2.
        mu: The share of a node's neighbours that are in none of its communities.
        on: The number of overlapping nodes.
        om: The number of communities of each of those. The others have one.
        seed: Decides every random choice.
        threads: None means all that the process may use.
    """
    shape = (
        check.real("k", k),
        check.whole("maxk", maxk),
        check.whole("minc", minc),
        check.whole("maxc", maxc),
        check.real("t1", t1),
        check.real("t2", t2),
        check.real("mu", mu),
        check.whole("on", on),
        check.whole("om", om),
    )
    return _plant(_core.generate_lfr, nodes, shape, seed, threads)


def rmat(
    *,
    scale: int = 16,
    edge_factor: float = 16,
    a: float = 0.57,
    b: float = 0.19,
    c: float = 0.19,
    seed: int = 0,
    threads: int | None = None,
) -> Graph:
    """A graph of many hubs and no planted community, by default with Graph500's settings.

    Args:
        scale: There are 2 ** scale nodes.
        edge_factor: The edges drawn for each node, repeats and loops included.
        a: The chance of the matrix's upper left quarter.
        b: The chance of its upper right quarter.
        c: The chance of its lower left quarter.
        seed: Decides every random choice.
        threads: None means all that the process may use.
    """
    scale, seed, threads = check.whole("scale", scale), check.seed(seed), check.threads(threads)
    reals = map(check.real, ("edge_factor", "a", "b", "c"), (edge_factor, a, b, c))
    parameters = (scale, *reals, seed, threads)
    ends, _ = interruptibly(lambda: _core.generate_rmat(*parameters))
    return Graph._of_edges(NumberedEdges(ends.reshape(-1, 2), 2**scale), threads)


def _plant(
    generate: Callable[..., tuple[Any, list[list[int]]]],
    nodes: int,
    shape: tuple[float | None, ...],
    seed: int,
    threads: int | None,
) -> Planted:
    nodes, seed, threads = check.whole("nodes", nodes), check.seed(seed), check.threads(threads)
    ends, truth = interruptibly(lambda: generate(nodes, *shape, seed, threads))
    graph = Graph._of_edges(NumberedEdges(ends.reshape(-1, 2), nodes), threads)
    return Planted(graph, list(map(set, truth)))
