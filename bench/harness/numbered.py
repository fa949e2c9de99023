"""A graph in the one form that every tool reads: an edge list of the nodes 0 to n - 1."""

import json
from dataclasses import dataclass
from pathlib import Path
from xml.etree import ElementTree

from harness.graphs import GraphFile
from harness.process import BenchError
from harness.program import Moses

GRAPHML = "{http://graphml.graphdrawing.org/xmlns}"


@dataclass(frozen=True)
class NumberedGraph:
    path: Path
    labels: dict[str, str]  # by number

    def relabel(self, cover: str, path: Path) -> None:
        """Writes a cover of numbers, one community a line, as JSON with the graph's own labels."""
        rows = [line.split() for line in cover.splitlines() if not line.startswith("#")]
        try:
            path.write_text(
                json.dumps([[self.labels[word] for word in row] for row in rows if row])
            )
        except KeyError as word:
            raise BenchError(f"its cover holds {word}, which is not a node") from None


def number(moses: Moses, graph: GraphFile, *, keeps_weights: bool = False) -> NumberedGraph:
    """Goes through GraphML, so that moses alone has to understand the user's file."""
    exported = moses.scratch / "exported.graphml"
    moses.export(graph, exported, "--model", "groups" if keeps_weights else "moses")
    numbers: dict[str, int] = {}
    path = moses.scratch / "numbered.txt"
    with path.open("w") as edges:
        for _, element in ElementTree.iterparse(exported):
            if element.tag == f"{GRAPHML}edge":
                u, v = (
                    numbers.setdefault(element.attrib[end], len(numbers))
                    for end in ("source", "target")
                )
                print(u, v, *(weight.text for weight in element), file=edges)
            if element.tag != f"{GRAPHML}data":
                element.clear()
    return NumberedGraph(path, {str(v): label for label, v in numbers.items()})
