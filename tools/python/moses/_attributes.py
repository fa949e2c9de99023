"""What a caller knows of the nodes, as columns of text."""

import datetime
import decimal
from collections.abc import Iterable, Mapping
from contextlib import suppress
from itertools import islice
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from moses import _core
from moses._arguments import word, wrong_type
from moses._columns import Column
from moses._edges import exact_limit
from moses._nodes import Node, is_a, is_missing, is_plain, label, objects
from moses._notes import Note
from moses._tables import table_of, table_of_rows

Coded: TypeAlias = tuple[str, NDArray[np.int64], list[str]]
"""A column's name, and for each row a place among its texts. A negative one is a missing value."""

_SCALARS = (np.bool_, np.datetime64, datetime.date, datetime.time, decimal.Decimal)


def _text(value: Any) -> str:
    """Lists, arrays and other objects have none."""
    is_scalar = is_plain(type(value)) or isinstance(value, _SCALARS)
    return label(value) if is_scalar and not is_missing(value) else ""


def _texts(values: Any) -> list[str]:
    if getattr(values, "dtype", np.dtype(object)).kind in "biuf":
        numbers = np.asarray(values)
        texts = numbers.astype(str)
        if numbers.dtype.kind == "f":
            is_whole = (np.abs(numbers) < exact_limit(numbers.dtype)) & (
                numbers == np.floor(numbers)
            )
            texts[is_whole] = numbers[is_whole].astype(np.int64)
            texts[np.isnan(numbers)] = ""
        return list(texts.tolist())
    cells = (
        values.tolist() if is_a(values, "pandas.api.extensions", "ExtensionArray") else list(values)
    )
    return cells if set(map(type, cells)) <= {str} else list(map(_text, cells))


def _coded(name: Node, column: Any) -> Coded:
    codes, values = np.arange(len(column)), column
    if isinstance(column, Column) and column.dtype.kind == "O":
        codes, values = column.coded
    elif hasattr(column, "factorize"):
        with suppress(TypeError):  # Lists have no hash.
            codes, values = column.factorize()
    elif column.dtype.kind != "O":
        values, codes = np.unique(np.asarray(column), return_inverse=True)
    title = "" if name is None else word("a column's name", label(name))
    return title, np.ascontiguousarray(codes, np.int64), _texts(values)


def _from_dicts(rows: Iterable[Mapping[Any, Any]]) -> list[Coded]:
    cells: dict[str, dict[int, str]] = {}
    count = 0
    for count, row in enumerate(rows, 1):
        for name, value in row.items():
            if text := _text(value):
                cells.setdefault(word("an attribute's name", label(name)), {})[count - 1] = text
    columns = []
    for name, texts in islice(cells.items(), _core.MAX_ATTRIBUTES + 1):
        codes = np.full(count, -1, np.int64)
        codes[list(texts)] = np.arange(len(texts))
        columns.append((name, codes, list(texts.values())))
    return columns


def attributes_in(graph: Any, rank: NDArray[np.uint32]) -> tuple[list[Coded], list[Note]]:
    """Those of a NetworkX or igraph graph. `rank` has each node's place there."""
    columns: list[Coded] = []
    if is_a(graph, "networkx", "Graph"):
        columns = _from_dicts(own for _, own in graph.nodes(data=True))
    elif is_a(graph, "igraph", "Graph"):
        names = [name for name in graph.vertex_attributes() if name not in ("name", "_nx_name")]
        columns = [_coded(name, objects(graph.vs[name])) for name in names]
    kept = [(name, codes[rank], texts) for name, codes, texts in columns if name and any(texts)]
    note = f"Kept only the first {_core.MAX_ATTRIBUTES} of the nodes' attributes."
    return kept[: _core.MAX_ATTRIBUTES], [(note, False)] * (len(kept) > _core.MAX_ATTRIBUTES)


def columns_in(nodes: Any) -> list[Coded]:
    """Those of a table of nodes. Which of them holds the nodes is the engine's to say."""
    if is_a(nodes, "pandas", "Series"):
        nodes = nodes.to_frame("value" if nodes.name is None else nodes.name)
    if is_a(nodes, "pandas", "DataFrame"):
        index = nodes.index.to_flat_index()
        named = [] if index.name in nodes.columns else [(index.name, index)]
        return [_coded(name, column.array) for name, column in [*named, *nodes.items()]]
    if isinstance(nodes, Mapping):
        keys = ("node", np.arange(len(nodes), dtype=np.int64), list(map(label, nodes)))
        rows = (own if isinstance(own, Mapping) else {"value": own} for own in nodes.values())
        return [keys, *_from_dicts(rows)]
    table = table_of_rows(nodes) if isinstance(nodes, list) else table_of(nodes)
    if table is None:
        raise wrong_type(
            "nodes", "a frame, a dict from each node to its attributes, or a path", nodes
        )
    return list(map(_coded, table.names, table.columns))
