"""The moses command line, as functions."""

import json
import os
from pathlib import Path
from typing import Any

from harness.graphs import GraphFile, Recipe
from harness.process import run

Figures = dict[str, Any]  # a JSON document of moses


class Moses:
    """Keeps one generated graph and one found cover in `scratch`; the next replace them."""

    def __init__(self, binary: Path, scratch: Path) -> None:
        self.binary = binary.absolute()
        self.scratch = scratch
        self.cover = scratch / "cover.txt"

    def version(self) -> str:
        return run([self.binary, "--version"]).output.strip()

    def check(self, graph: GraphFile) -> None:
        """Fails if the graph or its truth cannot be read."""
        self._figures("info", graph.path)
        if graph.truth:
            self.compare(Path(os.devnull), graph.truth)

    def export(self, graph: GraphFile, path: Path, *flags: object) -> None:
        """Writes the graph as moses reads it, in the format that the path's extension names."""
        run([self.binary, "score", graph.path, os.devnull, "-o", path, *flags])

    def graph(self, source: GraphFile | Recipe, seed: int) -> GraphFile:
        if isinstance(source, GraphFile):
            return source
        truth = self.scratch / "truth.txt" if source.has_truth else None
        graph = GraphFile(source.name, self.scratch / "graph.txt", truth)
        files = ["-o", graph.path, *(["--truth", truth] if truth else [])]
        run([self.binary, "generate", *source.words.split(), "--seed", seed, *files])
        return graph

    def detect(self, graph: GraphFile, *flags: object, cap: float | None = None) -> Figures:
        """The summary, the whole process's `wall` and `peak_bytes`, and any match with a truth."""
        summary = self.scratch / "summary.json"
        files = ["-o", self.cover, "--summary", summary]
        finished = run([self.binary, "detect", graph.path, *files, *flags], cap)
        match = self.compare(self.cover, graph.truth) if graph.truth else {}
        figures: Figures = match | json.loads(summary.read_bytes())
        return figures | {"wall": finished.seconds, "peak_bytes": finished.peak_bytes}

    def hierarchy(self, graph: GraphFile) -> Figures:
        """The number of `levels`, `wall`, and the match of the level that is nearest the truth."""
        found = self.scratch / "levels.json"
        finished = run([self.binary, "hierarchy", graph.path, "-o", found])
        levels = range(1, len(json.loads(found.read_bytes())["levels"]) + 1)
        matches = [self._figures("compare", found, graph.truth, "--level", n) for n in levels]
        best = max(matches, key=lambda match: match["nmi_max"], default={"nmi_max": 0, "f1": 0})
        return best | {"levels": len(levels), "wall": finished.seconds}

    def compare(self, found: Path, truth: Path, layout: str = "plain") -> Figures:
        return self._figures("compare", found, truth, "--first-format", layout)

    def score(self, graph: GraphFile, cover: Path, *flags: object) -> Figures:
        truth = ["--truth", graph.truth] if graph.truth else []
        return self._figures("score", graph.path, cover, *truth, *flags)

    def _figures(self, *words: object) -> Figures:
        figures: Figures = json.loads(run([self.binary, *words, "--json"]).output)
        return figures
