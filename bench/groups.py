#!/usr/bin/env python3
"""Holds moses's models and levels against Leiden and Infomap, on graphs whose groups are known."""

import argparse
import csv
import sys
from collections import defaultdict
from pathlib import Path

from harness import graphs, numbered, script
from harness.process import BenchError, run
from harness.program import Figures
from harness.tables import Row, mean

MODELS = {"groups": "groups", "MOSES": "moses", "corrected": "degree-corrected"}
PEERS = ("Leiden", "Infomap")
MEASURES = {"nmi_max": "NMI max", "f1": "F1", "wall": "Seconds"}
LEVELS = "levels"
CAP = 3600

Scores = dict[str, Figures]  # by method


def graphs_in(folder: Path) -> list[graphs.GraphFile]:
    """Each NAME.truth.* has its graph in the one other NAME.* that is no table NAME.nodes.*."""
    found = []
    for truth in sorted(folder.glob("*.truth*")):
        name = truth.name.partition(".truth")[0]
        paths = [path for path in folder.iterdir() if path.name.startswith(f"{name}.")]
        paths = [path for path in paths if not {".truth", ".nodes"} & set(path.suffixes)]
        if len(paths) != 1:
            raise BenchError(f"{truth.name} needs one graph {name}.*, but has {len(paths)}")
        found.append(graphs.GraphFile(name, paths[0], truth))
    if not found:
        raise BenchError(f"{folder} has no file such as NAME.truth.txt")
    return found


def families_in(folder: Path) -> dict[str, str]:
    index = folder / "index.tsv"
    if not index.exists():
        return {}
    with index.open(encoding="utf-8-sig", newline="") as file:
        return {row[0]: row[1] for row in csv.reader(file, delimiter="\t") if len(row) > 1}


def run_peer(bench: script.Bench, name: str, graph: numbered.NumberedGraph, truth: Path) -> Figures:
    found, cover = bench.moses.scratch / "found.txt", bench.moses.scratch / "found.json"
    methods = Path(__file__).with_name("peer_methods.py")
    seconds = float(run([sys.executable, methods, name, graph.path, found, CAP]).output.split()[-1])
    graph.relabel(found.read_text(), cover)
    return bench.moses.compare(cover, truth, "json") | {"wall": seconds}


def score_methods(bench: script.Bench, graph: graphs.GraphFile) -> Scores:
    assert graph.truth
    script.say(graph.name)
    scores = {name: bench.moses.detect(graph, "--model", model) for name, model in MODELS.items()}
    scores[LEVELS] = bench.moses.hierarchy(graph)
    for_peers = numbered.number(bench.moses, graph, keeps_weights=True)
    return scores | {name: run_peer(bench, name, for_peers, graph.truth) for name in PEERS}


def average(sample: list[Scores]) -> Scores:
    return {
        method: {
            key: mean([scores[method] for scores in sample], key)
            for key in (*MEASURES, *(["levels"] if method == LEVELS else []))
        }
        for method in sample[0]
    }


def row_of(name: str, scores: Scores, key: str) -> Row:
    best = (min if key == "wall" else max)(scores, key=lambda method: scores[method][key])
    cells = {method: f"{figures[key]:.3f}" for method, figures in scores.items()}
    return {"Family": name, "Measure": MEASURES[key], **cells, "Best": best}


def levels_row_of(name: str, scores: Scores, levels: Figures) -> Row:
    return {
        "Family": name,
        "Levels": f"{levels['levels']:.1f}",
        "Best level: NMI max": f"{levels['nmi_max']:.3f}",
        "Best model: NMI max": f"{max(scores[model]['nmi_max'] for model in MODELS):.3f}",
        "Best level: F1": f"{levels['f1']:.3f}",
        "Time over corrected": f"{levels['wall'] / scores['corrected']['wall']:.1f}",
    }


def compare_methods(bench: script.Bench, arguments: argparse.Namespace) -> None:
    family_of = families_in(arguments.folder)
    members: dict[str, list[Scores]] = defaultdict(list)
    for graph in graphs_in(arguments.folder):
        members[family_of.get(graph.name, graph.name)].append(score_methods(bench, graph))
    families = [(name, average(sample)) for name, sample in members.items()]
    families.append(("mean", average([scores for _, scores in families])))
    levels = [levels_row_of(name, scores, scores.pop(LEVELS)) for name, scores in families]
    rows = [row_of(name, scores, key) for key in MEASURES for name, scores in families]
    bench.show("groups", rows, "One run of each.")
    bench.show("levels", levels, "One run of each.")


if __name__ == "__main__":
    parser = script.new_parser(__doc__)
    parser.add_argument(
        "folder",
        type=Path,
        help="holds graphs NAME.txt, in any format, and their groups NAME.truth.txt; "
        "an index.tsv of names and families averages the graphs of each family",
    )
    script.main(parser.parse_args(), ["groups", "levels"], compare_methods)
