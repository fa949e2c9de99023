"""The benchmark graphs of the MOSES paper, each with its true cover, and R-MAT.

The defaults are the paper's, and nodes are integers from 0. The same arguments give the same graph
as `moses generate`, on any number of threads. Impossible ones raise a ValueError.
"""

from typing import NamedTuple

from moses import _arguments as check
from moses import _core
from moses._edges import NumberedEdges
from moses._graph import Graph
from moses._options import words_of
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
    return _plant(
        "model",
        threads,
        nodes=nodes,
        overlap=overlap,
        min_size=min_size,
        max_size=max_size,
        p_in=p_in,
        p_out=p_out,
        seed=seed,
    )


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
    return _plant(
        "cliques",
        threads,
        nodes=nodes,
        overlap=overlap,
        size=size,
        p_in=p_in,
        p_out=p_out,
        seed=seed,
    )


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
    return _plant(
        "lfr",
        threads,
        nodes=nodes,
        k=k,
        maxk=maxk,
        minc=minc,
        maxc=maxc,
        t1=t1,
        t2=t2,
        mu=mu,
        on=on,
        om=om,
        seed=seed,
    )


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
    return _plant(
        "rmat", threads, scale=scale, edge_factor=edge_factor, a=a, b=b, c=c, seed=seed
    ).graph


def _plant(family: str, threads: int | None, **given: object) -> Planted:
    words, count = words_of(_core.parameters_of(family), **given), check.threads(threads)
    ends, truth = interruptibly(lambda: _core.generate(family, words, count))
    nodes = int(words["nodes"]) if "nodes" in words else 2 ** int(words["scale"])
    graph = Graph._of_edges(NumberedEdges(ends.reshape(-1, 2), nodes), count)
    return Planted(graph, list(map(set, truth)))
