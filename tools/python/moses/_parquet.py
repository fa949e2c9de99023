"""Parquet files. pyarrow saves the table as CSV, so that all the reader's options apply to it."""

import os
import re
import tempfile
from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np

from moses import _core
from moses._columns import decoded, pyarrow, without_index
from moses._edges import exact_limit
from moses._notes import Note

FileRead: TypeAlias = tuple[_core.Graph, list[Note], bool, str]
"""The graph, the notes, whether the file has weights, and why they could not be kept."""

_TOO_LONG = "a float too large to be an exact id"
_NO_TEXT = "a list or another value that has no text"


def is_parquet(path: bytes) -> bool:
    """A file with Parquet's mark, or a folder of parts as Spark writes it."""
    if not os.path.isfile(path):  # A pipe can be read only once.
        return os.path.isdir(path) and path.rstrip(b"/").lower().endswith(b".parquet")
    with open(path, "rb") as file:
        head = file.read(4096)
    return head.startswith(b"PAR1") and b"\0" in head  # PAR1 is a gene too, but text has no NUL.


def _as_text(cells: Any, unfit: dict[str, str]) -> Any:
    """Adds to `unfit` each text that must not name a node, with what it stands for."""
    arrow = pyarrow()
    cells = decoded(cells)
    if pyarrow("types").is_floating(cells.type):
        reals = cells.drop_null().to_numpy()
        is_long = np.abs(reals) >= exact_limit(reals.dtype)
        if not is_long.any() and np.all(reals == np.floor(reals)):
            cells = cells.cast("int64", safe=False)
        texts = arrow.array(np.unique(reals[is_long])).cast("string").to_pylist()
        unfit.update(dict.fromkeys(texts, _TOO_LONG))
    try:
        return cells.cast("large_string")
    except (arrow.ArrowNotImplementedError, arrow.ArrowInvalid):
        unfit[_NO_TEXT] = _NO_TEXT
        return arrow.repeat(_NO_TEXT, len(cells))


def read_parquet(path: bytes, read_file: Callable[..., FileRead]) -> FileRead:
    """`read_file` takes a path and the reader's options."""
    name = os.fsdecode(path)
    try:
        # An absolute path is never taken for a URL.
        table = without_index(pyarrow("parquet").read_table(os.path.abspath(name)))
    except pyarrow().ArrowInvalid as error:
        raise ValueError(f"{name}: the Parquet file is cut short or corrupt ({error})") from None
    unfit: dict[str, str] = {}
    texts = pyarrow().table([_as_text(cells, unfit) for cells in table.columns], table.column_names)
    with tempfile.NamedTemporaryFile(suffix=".csv") as copy:

        def of_original(message: str) -> str:
            """A frame counts its rows from 0, and has none for its header."""
            place = re.match(re.escape(copy.name) + r"(?:, line (\d+))?", message)
            if not place:
                return message
            row = int(place[1] or 0) - 2
            return name + (f", row {row}" if row >= 0 else "") + message[place.end() :]

        pyarrow("csv").write_csv(texts, copy.name)
        try:
            graph, notes, was_weighted, weight_fault = read_file(
                os.fsencode(copy.name), header=True, delimiter=",", encoding="UTF-8"
            )
        except ValueError as error:
            raise ValueError(of_original(str(error))) from None
    for text in unfit.keys() & graph.labels() if unfit else ():
        raise ValueError(f"{name}: a node is {unfit[text]}; save one integer or text in each cell")
    return graph, notes, was_weighted, of_original(weight_fault)
