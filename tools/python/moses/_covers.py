"""A caller's cover as lists of nodes, and as lists of the engine's ids."""

import numbers
import reprlib
from collections.abc import Callable, ItemsView, Iterable, Mapping
from contextlib import suppress
from itertools import chain
from typing import Any, TypeAlias

from moses import _arguments as check
from moses import _core
from moses._graph import Graph, checked_for
from moses._hierarchy import Hierarchy
from moses._nodes import Node, is_a, is_missing, label, names_in
from moses._notes import warn_of
from moses._options import settings_of
from moses._parquet import read_any
from moses._result import Result
from moses._tables import Table, Texts, table_of, table_of_rows
from moses._worker import interruptibly

Communities: TypeAlias = list[list[Node]]


def communities_of(name: str, cover: Any, nodes: Callable[[], Iterable[Node]]) -> Communities:
    """`nodes` gives those that the cover should name, for the forms that `needs_nodes`."""
    if _is_of_igraph(cover):
        return _from_igraph(cover, nodes)
    if is_a(cover, "networkit", "Partition"):
        return _from_memberships(
            (v, q) for v, q in enumerate(cover.getVector()) if cover.contains(v)
        )
    if is_a(cover, "networkit", "Cover"):
        return _from_memberships((v, cover.subsetsOf(v)) for v in range(cover.numberOfElements()))
    if table := table_of(cover):
        return _from_table(table)
    if _is_keyed(cover):
        return _from_mapping(name, cover, nodes)

    cover = getattr(cover, "communities", cover)
    # A matrix's rows are memberships, and would pass for communities.
    if not isinstance(cover, Iterable) or getattr(cover, "ndim", 1) > 1:
        raise check.wrong_type(name, "a list of communities, a Result or a path", cover)
    rows = list(cover)
    table = table_of_rows(rows)
    return _from_table(table) if table else _from_communities(name, rows)


def needs_nodes(cover: object) -> bool:
    """Whether this form can be read in two ways, between which the nodes decide."""
    return _is_of_igraph(cover) or _is_keyed(cover)


def _is_of_igraph(cover: object) -> bool:
    kinds = ("VertexClustering", "VertexCover", "VertexDendrogram")
    return any(is_a(cover, "igraph", kind) for kind in kinds)


def _is_keyed(cover: object) -> bool:
    return isinstance(cover, Mapping | ItemsView) or is_a(cover, "pandas", "Series")


def _is_collection(value: object) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, str | bytes)


def _from_communities(name: str, cover: Iterable[Any]) -> Communities:
    communities = []
    for position, members in enumerate(cover):
        place = f"community {position} of {name}"
        if not _is_collection(members):
            raise TypeError(
                f"{place} must be a collection of nodes, not {reprlib.repr(members)}; "
                "for each node's community, pass dict(zip(nodes, communities))"
            )
        try:
            communities.append(list(dict.fromkeys(members)))
        except TypeError as error:
            raise TypeError(f"{place} must hold hashable nodes: {error}") from None
    return communities


def _from_igraph(cover: Any, nodes: Callable[[], Iterable[Node]]) -> Communities:
    """Vertices go by their names, unless the nodes are plainly not those."""
    if is_a(cover, "igraph", "VertexDendrogram"):
        cover = cover.as_clustering()
    names, known = names_in(cover.graph), set(map(label, nodes()))
    if not names or (known and known.isdisjoint(map(label, names))):
        return list(cover)
    return [[names[v] for v in members] for members in cover]


def _from_memberships(pairs: Iterable[tuple[Node, Any]]) -> Communities:
    """Each node comes with a community's name, or several. Numbered ones keep their order."""
    members: dict[Any, list[Node]] = {}
    for node, names in pairs:
        for each in names if _is_collection(names) else [names]:
            if not is_missing(each):
                members.setdefault(each, []).append(node)
    is_numbered = all(isinstance(each, numbers.Real) for each in members)
    return [members[each] for each in (sorted(members) if is_numbered else members)]


def _from_mapping(name: str, cover: Any, nodes: Callable[[], Iterable[Node]]) -> Communities:
    pairs = list(cover if isinstance(cover, ItemsView) else cover.items())
    if not all(_is_collection(value) for _, value in pairs):
        return _from_memberships(pairs)
    lists = _from_communities(name, (value for _, value in pairs))
    keys = {label(key) for key, _ in pairs}
    items = set(map(label, chain.from_iterable(lists)))
    known = set(map(label, nodes()))
    is_series = is_a(cover, "pandas", "Series")  # Its index may only count the communities.
    if not known and not is_series and len(items) < len(keys) and _only_count(items):
        known = keys
    by_keys, by_items = _likeness(keys, known), _likeness(items, known)
    if _wins(by_keys, by_items):
        return _from_memberships(zip((key for key, _ in pairs), lists, strict=True))
    if _wins(by_items, by_keys) or not items or is_series:
        return lists
    raise TypeError(
        f"{name} must be a list of communities here, as it is not clear whether the dict's keys "
        "or its values are the nodes; pass list(mapping.values()) if its values are, or else "
        "a frame with the columns 'node' and 'community'"
    )


def _only_count(texts: set[str]) -> bool:
    return any(texts == set(map(str, range(first, first + len(texts)))) for first in (0, 1))


def _likeness(texts: set[str], known: set[str]) -> float:
    return len(texts & known) / max(len(texts | known), 1)


def _wins(likeness: float, rival: float) -> bool:
    """Small numbers name both nodes and communities, so a narrow lead means nothing."""
    return likeness > rival and (likeness == 1 or rival == 0 or likeness >= max(0.5, 2 * rival))


def _from_table(table: Table) -> Communities:
    text = Texts()
    header = table.header()
    if table.has_row_names:
        header[0] = "id" if table.names[0] is None else text(table.names[0])
    found = _core.find_cover_columns(header, text.sample(table))
    table.require_nodes(found.node)
    cells = table.column(found.community)
    names = (found.split(text(cell)) if isinstance(cell, str) else cell for cell in cells)
    return _from_memberships(zip(table.column(found.node), names, strict=True))


def at_level(cover: Any, level: int | None) -> Any:
    return cover.level(level) if isinstance(cover, Hierarchy) else cover


def inheriting(
    settings: _core.Settings, stored: _core.StoredCover, graph: Graph, weight: str | None
) -> tuple[_core.Settings, Graph]:
    """The settings with what the cover records, and the graph as they see it."""
    settings = settings.inheriting(stored, graph._native.has_weights or bool(graph._weight_fault))
    if settings.weights_to_keep(False) == _core.KeepWeights.NO:
        return settings, graph._without_weights()
    return settings, checked_for(settings, graph, weight)


def stored_on(graph: Graph, name: str, cover: Any, level: int | None) -> _core.StoredCover:
    """A member that is no node is tried by its label, so 7 finds the node "7" of a file."""
    cover = at_level(cover, level)
    if check.is_path(cover):
        path, settings = check.path(cover), settings_of(1, level=level)
        arguments = path, graph._native, list(graph._vertex_numbers), settings
        stored, notes = read_any(
            path, lambda text: interruptibly(lambda: _core.read_cover_of(text, *arguments))
        )
        warn_of(notes)
        return stored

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

    ids = [
        sorted({find(member, position) for member in members})
        for position, members in enumerate(communities_of(name, cover, lambda: nodes))
    ]
    if isinstance(cover, Result):
        pending = []
        for node in cover.graph._by_id[cover._native.pending()].tolist():
            with suppress(ValueError):  # One that has left has no work pending.
                pending.append(find(node, 0))
        return _core.StoredCover(ids, cover._native, cover._settings, pending)
    return _core.StoredCover(ids, None, {})
