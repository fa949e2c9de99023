"""Frames, record arrays and named rows as one kind of table.

What the rows and columns mean is the engine's to say, by the rules that it has for files.
"""

import datetime
import re
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from moses import _core
from moses._arguments import word
from moses._columns import columns_of
from moses._edges import exact_limit, too_long
from moses._nodes import Node, is_a, is_missing, is_plain, label, objects

LISTS = (list, set, np.ndarray)
"""A cell of these types cannot be a node, so it holds several."""


@dataclass(frozen=True)
class Table:
    names: list[Node]
    columns: list[Any]
    """NumPy's or pandas's arrays, or the `Column`s of other frames."""
    index: Sequence[Node]
    """What messages call each row."""
    has_row_names: bool = False
    """Whether the first column is the index, by what the library says."""
    is_crossed: bool = False
    """Whether the columns are the values of one variable, as in a crosstab or a pivot."""

    def column(self, position: int) -> NDArray[Any]:
        return np.asarray(self.columns[position].astype(object))

    def require_nodes(self, position: int) -> None:
        column = self.columns[position]
        gaps = column.isna() if hasattr(column, "isna") else [*map(is_missing, column)]
        if np.any(gaps):
            raise ValueError(f"row {self.index[int(np.argmax(gaps))]} of the frame lacks a node")
        if column.dtype.kind == "f":
            reals = np.asarray(column)
            for row in np.flatnonzero(np.abs(reals) >= exact_limit(reals.dtype))[:1]:
                raise too_long(f"row {self.index[row]} of the frame", reals[row])

    def header(self) -> list[str]:
        """A name that a library made up for the index is none."""
        names = [word("a column's name", label(name)) for name in self.names]
        made_up = r"Unnamed: \d+" + ("|[Ii]ndex" if len(names) > 2 else "")
        if self.has_row_names or (names and re.fullmatch(made_up, names[0])):
            names[0] = ""
        return names

    def is_bare(self) -> bool:
        """Whether the columns have only the numbers that libraries give by default."""
        numbered = (
            label(name) in (f"{i}", f"f{i}", f"column_{i}") for i, name in enumerate(self.names)
        )
        return all(numbered)


class Texts:
    """Cells as a file would hold them. An object with no such text gets a word of its own."""

    def __init__(self) -> None:
        self._words: dict[object, str] = {}

    def __call__(self, cell: Any) -> str:
        if is_missing(cell):
            return ""
        if is_plain(type(cell)) or isinstance(cell, np.bool_ | np.datetime64 | datetime.date):
            return word("a cell", label(cell))
        key = cell if isinstance(cell, Hashable) and not isinstance(cell, tuple) else repr(cell)
        return self._words.setdefault(key, f"<{type(cell).__name__}{len(self._words)}>")

    def sample(self, table: Table) -> list[list[str]]:
        columns = (column[: _core.SAMPLE_ROWS] for column in table.columns)
        return [list(map(self, row)) for row in zip(*columns, strict=True)]


def table_of(data: Any) -> Table | None:
    if is_a(data, "pandas", "DataFrame"):
        return _from_frame(data)
    if isinstance(data, np.ndarray) and data.dtype.names and data.ndim == 1:
        return from_rows(data.dtype.names, data.tolist())
    if found := columns_of(data):
        names, columns, rows = found
        return Table(names, columns, range(rows), has_row_names=names[:1] == [""])
    return None


def table_of_rows(rows: list[Any]) -> Table | None:
    """Named tuples, as from itertuples(), or dicts with the same keys."""
    if len(set(map(type, rows))) != 1:
        return None
    if isinstance(rows[0], dict) and all(row.keys() == rows[0].keys() for row in rows):
        return from_rows(rows[0], [[row[name] for name in rows[0]] for row in rows])
    if isinstance(rows[0], np.void) and rows[0].dtype.names:
        return table_of(np.array(rows))
    if isinstance(rows[0], tuple) and hasattr(rows[0], "_fields"):
        return from_rows(rows[0]._fields, rows)
    return None


def from_rows(names: Iterable[Node], rows: Sequence[Sequence[Any]]) -> Table:
    names = list(names)
    columns = [objects([row[i] for row in rows]) for i in range(len(names))]
    return Table(names, columns, range(len(rows)))


def _has_ends_in_index(frame: Any) -> bool:
    """As after set_index or groupby."""
    levels = frame.index.names
    if None in levels or frame.shape[1] < 2:
        return None not in levels
    if frame.columns.name is not None or not set(levels).isdisjoint(frame.columns):
        return False
    if len(levels) == 1:
        return {"source", "target"} - set(frame.columns) == set(levels)
    return sum(kind.kind not in "biufmM" for kind in frame.dtypes) < 2


def _from_frame(frame: Any) -> Table:
    if _has_ends_in_index(frame):
        frame = frame.reset_index()
    names = list(frame.columns)
    columns = [column.array for _, column in frame.items()]
    is_crossed = frame.columns.name is not None
    is_square = len(names) > 2 and frame.columns.equals(frame.index)
    has_labels = frame.index.dtype.kind not in "iu" or (is_crossed and frame.index.name is not None)
    if is_square or has_labels or len(names) == 1:
        index = frame.index.to_flat_index().array
        return Table([frame.index.name, *names], [index, *columns], frame.index, True, is_crossed)
    was_reset = is_crossed and len(names) > 2 and type(names[0]) is not type(names[1])
    return Table(names, columns, frame.index, was_reset, is_crossed)
