"""A caller's cover as lists of the engine's ids."""

import reprlib
from collections.abc import Iterable, Mapping
from typing import Any

from moses import _arguments as check
from moses import _core
from moses._edges import Node
from moses._graph import Graph, label
from moses._notes import warn_of
from moses._worker import interruptibly


def communities_of(name: str, cover: Any) -> list[list[Node]]:
    """Takes a Result, a CDlib clustering, or any collection of collections of nodes."""
    cover = getattr(cover, "communities", cover)
    # A matrix's or a frame's rows are memberships, and would pass for communities.
    if (
        isinstance(cover, Mapping)
        or not isinstance(cover, Iterable)
        or getattr(cover, "ndim", 1) > 1
    ):
        raise check.wrong_type(name, "a list of communities, a Result or a path", cover)
    communities = []
    for position, members in enumerate(cover):
        place = f"community {position} of {name}"
        if isinstance(members, str | bytes) or not isinstance(members, Iterable):
            raise TypeError(f"{place} must be a collection of nodes, not {reprlib.repr(members)}")
        try:
            communities.append(list(dict.fromkeys(members)))
        except TypeError as error:
            raise TypeError(f"{place} must hold hashable nodes: {error}") from None
    return communities


def ids_on(graph: Graph, name: str, cover: Any) -> list[list[int]]:
    """A member that is no node is tried by its label, so 7 finds the node "7" of a file."""
    if check.is_path(cover):
        path = check.path(cover)
        ids, notes = interruptibly(lambda: _core.read_cover_of(path, graph._native))
        warn_of(notes)
        return ids

    nodes = graph._by_id.tolist()
    by_node = {node: v for v, node in enumerate(nodes)}
    by_label: dict[str, int | None] = {}  # None for a label that several nodes share

    def find(member: Node, position: int) -> int:
        if member in by_node:
            return by_node[member]
        if not by_label:
            for v, text in enumerate(map(label, nodes)):
                by_label[text] = None if text in by_label else v
        found = by_label.get(label(member))
        if found is None or not (isinstance(member, str) or isinstance(nodes[found], str)):
            raise ValueError(
                f"community {position} of {name} holds {member!r}, which is not a node of the graph"
            )
        return found

    return [
        sorted({find(member, position) for member in members})
        for position, members in enumerate(communities_of(name, cover))
    ]
