"""What a result and a hierarchy share: their files, and their page in a notebook."""

import html
import tempfile
from abc import ABC, abstractmethod
from collections import Counter
from pathlib import Path
from typing import Literal, TypeAlias, get_args

from moses import _arguments as check
from moses import _core
from moses._graph import Graph
from moses._options import settings_of
from moses._parquet import write_parquet

Table: TypeAlias = Literal["communities", "nodes", "pairs"]
Rows: TypeAlias = Literal["memberships", "communities", "nodes", "pairs"]

NOTEBOOK_BYTES = 1_000_000  # A notebook saves its outputs.

# The columns of numbers in each table. An attribute never has the name of one beside it.
_INTEGERS = {
    None: ("community", "level", "parent"),
    "communities": ("community", "size", "edges", "level", "parent"),
    "nodes": ("community", "level", "memberships"),
    "pairs": ("community", "other", "level", "shared", "edges"),
}
_REALS = {
    None: ("strength", "weight", "confidence"),
    "communities": ("density", "conductance", "gain", "fitted_density", "confidence"),
    "nodes": ("bridging", "weight"),
    "pairs": ("weight",),
}


def _is_int64(node: object) -> bool:
    return type(node) is int and abs(node) < 2**63


def one_of(kinds: object, of: str) -> str:
    """`kinds` is a Literal."""
    if of not in get_args(kinds):
        raise ValueError(f"of must be one of {', '.join(map(repr, get_args(kinds)))}, not {of!r}")
    return of


class Written(ABC):
    graph: Graph

    def write(self, path: check.Path, *, format: str | None = None) -> None:
        """Writes the file of the command line's -o. It is replaced whole or not at all.

        Args:
            path: The file. A name that ends in .gz, .bz2, .xz or .zst is compressed.
            format: "plain", "tsv", "csv", "json", "graphml", "gexf", or "parquet", which needs
                pyarrow. By default the extension decides, and otherwise it is plain: a community
                on each line. A hierarchy is JSON, unless it is a table.

        Raises:
            ValueError: Two nodes have the same text, so that no file could tell them apart.
            OSError: The file cannot be written.
        """
        self._write_rows(check.path(path), format, None)

    def write_table(self, path: check.Path, of: Table) -> None:
        """Writes the file of --communities, --per-node or --pairs.

        Args:
            path: The file. It is CSV, JSON or Parquet if its name says so, and otherwise TSV.
            of: "communities", "nodes" or "pairs".
        """
        self._write_rows(check.path(path), None, one_of(Table, of))

    def _write_rows(self, path: bytes, format: str | None, table: str | None) -> None:
        for text, count in Counter(self.graph._native.labels()).most_common(1):
            if count > 1:
                raise ValueError(f"{count} nodes would be written as {text!r}; relabel them")
        if format == "parquet" or (format is None and path.lower().endswith(b".parquet")):
            types = dict.fromkeys(_INTEGERS[table], "int64") | dict.fromkeys(
                _REALS[table], "double"
            )
            if self.graph._by_id.dtype.kind == "i" or all(map(_is_int64, self.graph.nodes)):
                types["node"] = "int64"
            write_parquet(path, lambda tsv: self._write(tsv, settings_of(), None, table), types)
        else:
            self._write(path, settings_of(output_format=format), None, table)

    def write_report(
        self, path: check.Path, *, title: str | None = None, max_bytes: int | None = None
    ) -> None:
        """Writes the page of --report: one HTML file on which to explore the communities.

        Args:
            path: The file.
            title: The page's title. By default it is the name of the graph's file.
            max_bytes: The most that the page may take, by default 10 MB.
        """
        size = None if max_bytes is None else check.whole("max_bytes", max_bytes) / 1e6
        title = check.word("title", self.graph._name if title is None else title)
        self._write(check.path(path), settings_of(max_size=size), title, None)

    @abstractmethod
    def _write(
        self, path: bytes, settings: _core.Settings, title: str | None, table: str | None
    ) -> None:
        """The report if there is a title, the table if one is named, and else the cover."""

    def _repr_html_(self) -> str:
        """The frame keeps the page and the notebook from reaching each other."""
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "page.html")
            self.write_report(path, max_bytes=NOTEBOOK_BYTES)
            page = html.escape(path.read_text(encoding="utf-8"))
        return (
            f"<pre>{html.escape(repr(self))}</pre>"
            '<iframe title="A map of the communities" sandbox="allow-scripts allow-downloads" '
            f'style="width: 100%; height: 680px; border: 0" srcdoc="{page}"></iframe>'
        )
