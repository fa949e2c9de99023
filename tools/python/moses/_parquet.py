"""Parquet files. They go by way of text, so that they mean just what any other table does."""

import io
import os
import re
import tempfile
from collections.abc import Callable, Mapping
from typing import Any, TypeAlias, TypeVar

import numpy as np

from moses import _core
from moses._columns import decoded, pyarrow, without_index
from moses._edges import exact_limit
from moses._notes import Note

FileRead: TypeAlias = tuple[_core.Graph, list[Note], bool, str, _core.Attributes, list[str]]
"""As from _core.read_file."""
T = TypeVar("T")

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


def load_parquet(path: bytes) -> Any:
    name = os.fsdecode(path)
    try:
        # An absolute path is never taken for a URL.
        return pyarrow("parquet").read_table(os.path.abspath(name))
    except pyarrow().ArrowInvalid as error:
        raise ValueError(f"{name}: the Parquet file is cut short or corrupt ({error})") from None


class _Copy:
    """A Parquet file's table as CSV."""

    def __init__(self, path: bytes, folder: str) -> None:
        self._original = os.fsdecode(path)
        self._name = os.path.join(folder, "table.csv")
        self._unfit: dict[str, str] = {}
        table = without_index(load_parquet(path))
        texts = [_as_text(cells, self._unfit) for cells in table.columns]
        pyarrow("csv").write_csv(pyarrow().table(texts, table.column_names), self._name)

    def read(self, reader: Callable[[bytes], T]) -> T:
        try:
            return reader(os.fsencode(self._name))
        except ValueError as error:
            raise ValueError(self.of_original(str(error))) from None

    def of_original(self, message: str) -> str:
        """A frame counts its rows from 0, and has none for its header."""
        place = re.match(re.escape(self._name) + r"(?:, line (\d+))?", message)
        if not place:
            return message
        row = int(place[1] or 0) - 2
        return self._original + (f", row {row}" if row >= 0 else "") + message[place.end() :]

    def check_nodes(self, graph: _core.Graph) -> None:
        for text in self._unfit.keys() & graph.labels() if self._unfit else ():
            raise ValueError(
                f"{self._original}: a node is {self._unfit[text]}; "
                "save one integer or text in each cell"
            )


def read_parquet(path: bytes, read_file: Callable[..., FileRead]) -> FileRead:
    """`read_file` takes a path and the reader's options."""
    with tempfile.TemporaryDirectory() as folder:
        copy = _Copy(path, folder)
        found = copy.read(lambda csv: read_file(csv, header=True, delimiter=",", encoding="UTF-8"))
    copy.check_nodes(found[0])
    return (*found[:3], copy.of_original(found[3]), *found[4:])


def read_any(path: bytes, reader: Callable[[bytes], T]) -> T:
    """Gives a reader of text the file, or a copy if it is in Parquet."""
    if not is_parquet(path):
        return reader(path)
    with tempfile.TemporaryDirectory() as folder:
        return _Copy(path, folder).read(reader)


def write_parquet(
    path: bytes, write_tsv: Callable[[bytes], None], types: Mapping[str, str]
) -> None:
    """`types` has pyarrow's names for those of the columns that are not text."""
    csv, content = pyarrow("csv"), io.BytesIO()
    parsing = csv.ParseOptions(delimiter="\t", newlines_in_values=True)
    with tempfile.TemporaryDirectory() as folder:
        tsv = os.path.join(folder, "table.tsv")
        write_tsv(os.fsencode(tsv))
        with csv.open_csv(tsv, parse_options=parsing) as head:
            kinds = {name: types.get(name, "string") for name in head.schema.names}
        converting = csv.ConvertOptions(
            column_types=kinds, null_values=[""], strings_can_be_null=True
        )
        table = csv.read_csv(tsv, parse_options=parsing, convert_options=converting)
    pyarrow("parquet").write_table(table, content)
    _core.write_bytes(path, content.getvalue())
