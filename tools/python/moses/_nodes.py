"""A caller's objects as nodes, and as text."""

import numbers
import sys
from collections.abc import Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Node: TypeAlias = Any
"""Any hashable object."""


def label(node: Node) -> str:
    """A node's text: what files call it, and what decides its place in the search."""
    if isinstance(node, str | int):
        return str(node)
    if isinstance(node, bytes):
        return node.decode(errors="backslashreplace")
    if isinstance(node, float | np.floating) and float(node).is_integer():
        return str(int(node))
    if type(node) is tuple:
        return str(_without_numpy(node))
    # The next two would print differently in each run: in hash order, and with an address.
    if isinstance(node, frozenset):
        return "{" + ", ".join(sorted(map(label, node))) + "}"
    kind: Any = type(node)
    if kind.__str__ is object.__str__ and kind.__repr__ is object.__repr__:
        return str(kind.__name__)
    return str(node)


def _without_numpy(item: Any) -> Any:
    """Within a tuple, NumPy's 7 would print as np.int64(7)."""
    if type(item) is tuple:
        return tuple(map(_without_numpy, item))
    return item.item() if isinstance(item, np.number | np.character | np.bool_) else item


def is_plain(kind: type) -> bool:
    """Whether values of this type are what their text says, as in a file."""
    return issubclass(kind, str | bytes | numbers.Real)


def is_missing(node: Node) -> bool:
    if isinstance(node, float | np.floating):
        return bool(np.isnan(node))
    pandas = sys.modules.get("pandas")
    return node is None or (pandas is not None and (node is pandas.NA or node is pandas.NaT))


def is_a(data: object, module: str, name: str) -> bool:
    """A library that is not loaded is never imported."""
    return isinstance(data, getattr(sys.modules.get(module), name, ()))


def objects(nodes: Sequence[Node]) -> NDArray[Any]:
    return np.fromiter(nodes, object, len(nodes))


def with_gaps(texts: list[str]) -> NDArray[Any]:
    """None in place of each empty text."""
    cells = objects(texts)
    cells[cells == ""] = None
    return cells


def names_in(graph: Any) -> list[Node] | None:
    """The nodes of an igraph graph, if they are not just its indices."""
    keys = [key for key in ("name", "_nx_name") if key in graph.vertex_attributes()]
    return graph.vs[keys[0]] if keys else None
