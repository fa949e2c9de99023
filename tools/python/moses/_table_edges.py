"""A table's edges, in the layout that the engine finds."""

from dataclasses import replace
from itertools import chain
from numbers import Number
from typing import Any

import numpy as np
from numpy.typing import NDArray

from moses import _core
from moses._columns import Column
from moses._edges import Edges, Weights, as_ids, from_array, from_codes, from_ends, indexed
from moses._nodes import Node, is_missing, label
from moses._notes import Note
from moses._tables import LISTS, Table, Texts


def from_table(table: Table, weight: str = "weight", keeps_zeros: bool = False) -> Edges:
    """`weight` names the column of weights. Under the default name, the engine finds it."""
    if not len(table.index) and len(table.names) >= 2:
        return from_ends([])
    if _is_matrix_by_its_labels(table):
        return _from_matrix(table, has_row_names=True)
    if len(table.names) >= 2 and table.is_bare():
        layout, doubts = _core.GraphColumns(), doubts_on_bare_rows(table) if table.names[2:] else []
    else:
        layout = _core.find_graph_columns(table.header(), Texts().sample(table))
        # To pass over the index and take the only two columns is no guess.
        is_sure = len(table.names) == 3 and not table.header()[0] and not table.is_crossed
        doubts = [(note, not is_sure or layout.format != "edgelist") for note in layout.notes]
    column = _weight_column(table, layout, weight)
    if layout.format == "matrix":
        edges = _from_matrix(table, has_row_names=layout.target > 0)
    elif layout.format == "adjlist" or _holds_lists(table, layout.target):
        edges = _from_lists(table, layout, column, keeps_zeros)
    else:
        edges = _from_columns(table, layout)
        doubts += _doubts_on_modes(table, layout, edges)
        edges = _weighed(edges, table, column, keeps_zeros)
        if column is None:
            edges = replace(edges, unused_numbers=_unused_numbers(table, layout))
    return replace(edges, notes=(*doubts, *edges.notes))


def _weight_column(table: Table, layout: _core.GraphColumns, name: str) -> int | None:
    if name != "weight":
        return table.names.index(name) if name in table.names else None
    # stack() and size() leave their values without a name, and reset_index() calls those 0.
    is_unnamed = table.is_bare() or (table.names[2:] == [0] and layout.format == "edgelist")
    is_third = is_unnamed and len(table.names) > 2 and len(table.index) > 0
    return 2 if is_third and isinstance(table.columns[2][:1][0], Number) else layout.weight


def _unused_numbers(table: Table, layout: _core.GraphColumns) -> str:
    for position, name in enumerate(table.header()):
        is_free = name and position not in (layout.source, layout.target)
        if is_free and isinstance(table.columns[position][:1][0], Number):
            return name
    return ""


def _doubts_on_modes(table: Table, layout: _core.GraphColumns, edges: Edges) -> list[Note]:
    if not layout.may_have_two_modes or not np.isin(*edges.ends.T).any():
        return []
    source, target = table.names[layout.source], table.names[layout.target]
    note = (
        f"Took an id in {source!r} and the same in {target!r} for one node; "
        "if they are two, give those of one column a prefix."
    )
    return [(note, True)]


def _is_matrix_by_its_labels(table: Table) -> bool:
    """pandas knows what a file cannot say: that the columns are values, or are the index again."""
    if not table.has_row_names or len(table.names) <= 3 or {"source", "target"} <= {*table.names}:
        return False
    if table.is_crossed and all(column.dtype.kind in "biuf" for column in table.columns[1:]):
        return True
    return len(table.index) == len(table.names) - 1 and table.names[1:] == table.column(0).tolist()


def doubts_on_bare_rows(table: Table) -> list[Note]:
    """For rows whose first two items are the ends by convention, though they may not look it."""
    try:
        layout = _core.find_graph_columns([], Texts().sample(table))
        if (layout.format, layout.source, layout.target) == ("edgelist", 0, 1):
            return [(note, True) for note in layout.notes]
        cause = "the rows look like another layout than edges"
    except ValueError as error:
        cause = str(error).split("; ")[0]
    note = f"Took the first two items of each row for an edge, but {cause}; pass only the two ends."
    return [(note, True)]


def _zeros(table: Table, column: int | None) -> NDArray[np.bool_]:
    """For each row, whether its weight is zero. A bare third column may as well be a time."""
    if column is None or table.is_bare():
        return np.zeros(len(table.index), bool)
    weights = np.asarray(table.columns[column])
    if weights.dtype.kind in "biuf":
        return np.asarray(weights == 0)
    return np.array([not is_missing(w) and label(w) in ("0", "0.0") for w in weights], bool)


def _weighed(
    edges: Edges,
    table: Table,
    column: int | None,
    keeps_zeros: bool,
    rows: NDArray[np.intp] | None = None,
) -> Edges:
    """Drops the edges of weight zero, and gives the others their weights. `rows` is where each is
    from, unless each row is one edge."""
    origins = np.arange(len(table.index)) if rows is None else rows
    zeros = _zeros(table, None if keeps_zeros else column)[origins]
    if zeros.any():
        # Their nodes stay, as self loops are dropped but keep theirs.
        loops = np.repeat(edges.ends[zeros].ravel(), 2)
        note = (
            f"Dropped the edges of weight zero ({zeros.sum()}); "
            "to keep them, leave out the weights."
        )
        edges = replace(
            edges, ends=as_ids(np.append(edges.ends[~zeros], loops)), notes=((note, False),)
        )
        origins = np.append(origins[~zeros], np.repeat(origins[zeros], 2))
    if column is None:
        return edges
    weights = Weights(
        lambda: np.asarray(table.columns[column])[origins],
        lambda edge: f"row {table.index[origins[edge]]} of the frame",
    )
    return replace(edges, weights=weights)


def _from_columns(table: Table, layout: _core.GraphColumns) -> Edges:
    sides = layout.source, layout.target
    for side in sides:
        table.require_nodes(side)
    source, target = (table.columns[side] for side in sides)
    if not isinstance(source, Column):
        source, target = np.asarray(source), np.asarray(target)
    # NumPy's common type for columns that differ could round large integers.
    if source.dtype == target.dtype and source.dtype.kind in "iuf":
        return from_array(np.column_stack([source, target]))
    if isinstance(source, Column):
        return from_codes(source.coded, target.coded)
    return from_array(np.column_stack([table.column(side) for side in sides]))


def _holds_lists(table: Table, position: int) -> bool:
    return any(isinstance(cell, LISTS) for cell in table.columns[position][: _core.SAMPLE_ROWS])


def _from_lists(
    table: Table, layout: _core.GraphColumns, column: int | None, keeps_zeros: bool
) -> Edges:
    def items_in(cell: Any) -> list[Node]:
        if isinstance(cell, str) and layout.list_marks:
            return list(layout.split(Texts()(cell)))
        return list(cell) if isinstance(cell, LISTS) else [cell]

    table.require_nodes(layout.source)
    is_wide = layout.format == "adjlist" and not layout.list_marks
    columns = map(
        table.column, range(layout.target, len(table.names) if is_wide else layout.target + 1)
    )
    ends: list[Node] = []
    rows: list[int] = []
    # Items that were cut from a text name the nodes with that text.
    sources = table.column(layout.source)
    by_label = {label(node): node for node in sources} if layout.list_marks else {}
    for row, (node, *cells) in enumerate(zip(sources, *columns, strict=True)):
        items = [item for item in chain(*map(items_in, cells)) if not is_missing(item)]
        for other in items or [node]:
            ends += node, by_label.get(other, other) if isinstance(other, str) else other
            rows.append(row)
    return _weighed(from_ends(ends), table, column, keeps_zeros, np.array(rows, np.intp))


def _from_matrix(table: Table, has_row_names: bool) -> Edges:
    columns = table.names[has_row_names:]
    rows = table.column(0).tolist() if has_row_names else []
    try:
        cells = np.column_stack([_numbers(column) for column in table.columns[has_row_names:]])
    except (TypeError, ValueError) as error:
        raise ValueError(f"this frame is a matrix, so its cells must be numbers: {error}") from None
    places = as_ids(np.argwhere(cells))
    text = Texts()
    row_texts, column_texts = list(map(text, rows)), list(map(text, columns))
    row_names, column_names, notes = _core.name_matrix(
        row_texts, column_texts, len(cells), places, cells[cells != 0].tolist()
    )
    # The caller's own objects stand for the names that the engine left as they were.
    given = dict(zip([*column_texts, *row_texts], [*columns, *rows], strict=True))
    nodes = [given.get(name, name) for name in (*row_names, *column_names)]
    ends = map(nodes.__getitem__, (places + np.array([0, len(cells)])).ravel().tolist())
    edges = indexed(list(dict.fromkeys(nodes)), ends)
    values = cells[cells != 0]
    weights = Weights(
        lambda: values, lambda cell: f"row {table.index[places[cell, 0]]} of the frame"
    )
    return replace(
        edges,
        notes=tuple((note, True) for note in notes),
        weights=weights if np.any(values != 1) else None,
    )


def _numbers(column: Any) -> NDArray[np.float64]:
    """A missing value is zero."""
    if hasattr(column, "to_numpy"):
        column = column.to_numpy(float, na_value=np.nan)
    return np.asarray(np.nan_to_num(np.asarray(column, float), posinf=np.inf, neginf=-np.inf))
