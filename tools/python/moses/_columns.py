"""The columns of Polars's frames, and of any other with the Arrow C stream interface.

Each is converted when it is first used, by its own library, with no Python object for each row.
"""

import importlib
from abc import ABC, abstractmethod
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import DTypeLike, NDArray

from moses._nodes import is_a, is_missing, objects


class Column(ABC):
    """Stands in a `Table` where an array of NumPy or pandas would."""

    def __init__(self, cells: Any) -> None:
        self._cells = cells

    @abstractmethod
    def _as_list(self, cells: Any) -> list[Any]: ...

    @abstractmethod
    def _as_numbers(self) -> NDArray[Any] | None:
        """None unless the cells are numbers that an array holds exactly. A missing real is NaN."""

    @abstractmethod
    def _encode(self) -> tuple[NDArray[Any], Any] | None:
        """Each cell's position among the distinct cells, and those. None for lists."""

    @cached_property
    def _numbers(self) -> NDArray[Any] | None:
        return self._as_numbers()

    @cached_property
    def coded(self) -> tuple[NDArray[Any], list[Any]]:
        """A code for each row, and the value for which each code stands."""
        codes, values = self._encode() or (np.arange(len(self._cells)), self._cells)
        return codes, self._as_list(values)

    @property
    def dtype(self) -> np.dtype[Any]:
        return np.dtype(object) if self._numbers is None else self._numbers.dtype

    def __len__(self) -> int:
        return len(self._cells)

    def __getitem__(self, rows: slice) -> list[Any]:
        return self._as_list(self._cells[rows])

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> NDArray[Any]:
        if self._numbers is not None:
            return np.asarray(self._numbers, dtype)
        codes, values = self.coded
        return np.asarray(objects(values)[codes], dtype)

    def astype(self, dtype: DTypeLike) -> NDArray[Any]:
        return np.asarray(self, dtype)

    def isna(self) -> NDArray[np.bool_]:
        if self._numbers is not None:
            return np.asarray(np.isnan(self._numbers))
        codes, values = self.coded
        return np.asarray(np.fromiter(map(is_missing, values), bool)[codes])


class _PolarsColumn(Column):
    def _as_list(self, cells: Any) -> list[Any]:
        return list(cells.to_list())

    def _as_numbers(self) -> NDArray[Any] | None:
        cells, kind = self._cells, self._cells.dtype
        if kind.is_decimal() and kind.scale:
            return np.asarray(cells.cast(float).to_numpy())
        is_whole = str(kind) == "Boolean" or (kind.is_integer() and "128" not in str(kind))
        is_exact = kind.is_float() or (is_whole and not cells.null_count())
        return np.asarray(cells.to_numpy()) if is_exact else None

    def _encode(self) -> tuple[NDArray[Any], Any] | None:
        cells = self._cells
        if cells.dtype.is_nested() or cells.dtype.is_object():
            return None
        rows = cells.to_frame("cell")
        values = rows.unique().with_row_index("code")
        coded = rows.join(values, on="cell", nulls_equal=True, maintain_order="left")
        return coded["code"].to_numpy(), values["cell"]


class _ArrowColumn(Column):
    def _as_list(self, cells: Any) -> list[Any]:
        return list(cells.to_pylist())

    def _as_numbers(self) -> NDArray[Any] | None:
        cells, kind, types = self._cells, self._cells.type, pyarrow("types")
        if types.is_decimal(kind) and kind.scale:
            return np.asarray(cells.cast("float64").to_numpy())
        is_whole = types.is_boolean(kind) or types.is_integer(kind)
        is_exact = types.is_floating(kind) or (is_whole and not cells.null_count)
        return np.asarray(cells.to_numpy()) if is_exact else None

    def _encode(self) -> tuple[NDArray[Any], Any] | None:
        if pyarrow("types").is_nested(self._cells.type):
            return None
        cells = decoded(self._cells)
        values = cells.unique()
        return pyarrow("compute").index_in(cells, values).to_numpy(), values


def pyarrow(module: str = "lib") -> Any:
    try:
        return importlib.import_module(f"pyarrow.{module}")
    except ImportError as error:
        raise ImportError(
            "Parquet files and Arrow streams need pyarrow; "
            "install it, as with pip install 'moses-communities[arrow]'"
        ) from error


def decoded(cells: Any) -> Any:
    """An Arrow column in the plain form of its type, which all of pyarrow's functions take."""
    arrow, types = pyarrow(), pyarrow("types")
    if types.is_dictionary(cells.type):
        chunks = [decoded(chunk.dictionary).take(chunk.indices) for chunk in cells.chunks]
        return arrow.chunked_array(chunks) if chunks else cells.cast(cells.type.value_type)
    return cells.cast("large_string") if types.is_string_view(cells.type) else cells


def without_index(table: Any) -> Any:
    """pandas saves its index after the columns, under a name of its own if it has none.

    One that only numbers the rows is dropped. Any other goes first, with an empty name.
    """
    name = "__index_level_0__"
    if name not in table.column_names:
        return table
    index, rest = table[name], table.drop_columns(name)
    return rest if pyarrow("types").is_integer(index.type) else rest.add_column(0, "", index)


def columns_of(frame: Any) -> tuple[list[str], list[Column], int] | None:
    """The names, the columns and the number of rows, or None if this is no such frame."""
    if is_a(frame, "polars", "LazyFrame"):
        frame = frame.collect()
    if is_a(frame, "polars", "DataFrame"):  # It needs no pyarrow.
        return frame.columns, [*map(_PolarsColumn, frame.get_columns())], frame.height
    is_one_column = len(getattr(frame, "shape", ())) == 1 or is_a(frame, "pyarrow", "ChunkedArray")
    if is_one_column or not hasattr(frame, "__arrow_c_stream__"):
        return None
    table = without_index(pyarrow().RecordBatchReader.from_stream(frame).read_all())
    return table.column_names, [*map(_ArrowColumn, table.columns)], table.num_rows
