"""What a result and a hierarchy share: their files, and their page in a notebook."""

import html
import tempfile
from abc import ABC, abstractmethod
from collections import Counter
from pathlib import Path

from moses import _arguments as check
from moses import _core
from moses._graph import Graph
from moses._options import settings_of

NOTEBOOK_BYTES = 1_000_000  # A notebook saves its outputs.


class Written(ABC):
    graph: Graph

    def write(self, path: check.Path, *, format: str | None = None) -> None:
        """Writes the file of the command line's -o. It is replaced whole or not at all.

        Args:
            path: The file. A name that ends in .gz, .bz2, .xz or .zst is compressed.
            format: "plain", "tsv", "csv", "json", "graphml" or "gexf". By default the extension
                decides, and otherwise it is plain: a community on each line. A hierarchy is JSON,
                unless it is a table.

        Raises:
            ValueError: Two nodes have the same text, so that no file could tell them apart.
            OSError: The file cannot be written.
        """
        for text, count in Counter(self.graph._native.labels()).most_common(1):
            if count > 1:
                raise ValueError(f"{count} nodes would be written as {text!r}; relabel them")
        self._write(path, settings_of(output_format=format), None)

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
        self._write(path, settings_of(max_size=size), title)

    @abstractmethod
    def _write(self, path: check.Path, settings: _core.Settings, title: str | None) -> None:
        """The report if there is a title."""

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
