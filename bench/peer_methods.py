"""Runs one peer from PyPI in a process of its own, which a time cap can end.

usage: peer_methods.py NAME GRAPH COVER CAP

GRAPH is an edge list of the nodes 0 to n - 1, with or without weights. The last line printed is the
seconds from reading it to writing COVER. Starting Python and loading the library count towards
neither that nor the cap.
"""

import importlib
import random
import signal
import sys
import time
from collections import defaultdict
from collections.abc import Callable, Iterable
from functools import partial
from pathlib import Path
from types import ModuleType
from typing import Any, NamedTuple

Cover = Iterable[Iterable[int | str]]


def read_with(networkit: ModuleType, path: str) -> Any:
    networkit.setSeed(1, True)
    return networkit.readGraph(path, networkit.Format.EdgeListSpaceZero)


def partition(method: str, networkit: ModuleType, path: str) -> Cover:
    finder = getattr(networkit.community, method)(read_with(networkit, path))
    finder.run()
    members = defaultdict(list)
    for node, community in enumerate(finder.getPartition().getVector()):
        members[community].append(node)
    return members.values()


def lfm(networkit: ModuleType, path: str) -> Cover:
    graph = read_with(networkit, path)
    local = networkit.scd.LFMLocal(graph)
    method = networkit.community.LFM(graph, local)
    method.run()
    found = method.getCover()
    members = defaultdict(list)
    for node in graph.iterNodes():
        for community in found.subsetsOf(node):
            members[community].append(node)
    return members.values()


def angel(library: ModuleType, path: str) -> Cover:
    return list(library.Angel(path, save=False, verbose=False).execute().values())


def demon(library: ModuleType, path: str) -> Cover:
    return list(library.Demon(network_filename=path).execute())


def clique_percolation(networkx: ModuleType, path: str) -> Cover:
    return list(networkx.community.k_clique_communities(networkx.read_edgelist(path), 4))


def read_weighted(igraph: ModuleType, path: str) -> tuple[Any, str | None]:
    with Path(path).open() as file:
        if len(file.readline().split()) < 3:
            return igraph.Graph.Read_Edgelist(path, directed=False), None
    # It numbers nodes as it meets them, and so does the file.
    return igraph.Graph.Read_Ncol(path, names=False, directed=False), "weight"


def leiden(igraph: ModuleType, path: str) -> Cover:
    graph, weights = read_weighted(igraph, path)
    return list(graph.community_leiden("modularity", weights))


def infomap(igraph: ModuleType, path: str) -> Cover:
    graph, weights = read_weighted(igraph, path)
    return list(graph.community_infomap(weights))


class Method(NamedTuple):
    module: str
    find: Callable[[ModuleType, str], Cover]


METHODS = {
    "LFM": Method("networkit", lfm),
    "ANGEL": Method("angel", angel),
    "DEMON": Method("demon", demon),
    "CPM": Method("networkx", clique_percolation),
    "Leiden": Method("igraph", leiden),
    "Infomap": Method("igraph", infomap),
    "PLM": Method("networkit", partial(partition, "PLM")),
    "ParallelLeiden": Method("networkit", partial(partition, "ParallelLeiden")),
}


def main(name: str, graph: str, cover: str, cap: str) -> None:
    method = METHODS[name]
    library = importlib.import_module(method.module)
    random.seed(1)
    signal.setitimer(signal.ITIMER_REAL, float(cap))  # unhandled, so it ends compiled code too
    start = time.perf_counter()
    found = method.find(library, graph)
    Path(cover).write_text("".join(" ".join(map(str, members)) + "\n" for members in found))
    signal.setitimer(signal.ITIMER_REAL, 0)
    print(f"\n{time.perf_counter() - start}")


if __name__ == "__main__":
    main(*sys.argv[1:])
