#!/usr/bin/env python3
"""Compares the MOSES model with the degree-corrected one, on graphs with a true cover."""

import argparse
from collections.abc import Iterator

from harness import graphs, script
from harness.process import BenchError
from harness.program import Figures
from harness.tables import Row, mean, median, spread

# A smaller lead in NMI is a tie.
MARGIN = 0.01


def recipes(max_overlap: int) -> Iterator[graphs.Recipe]:
    overlaps = [k for k in (1, 2, 5, 10) if k <= max_overlap]
    yield from map(graphs.model, overlaps)
    yield from map(graphs.cliques, overlaps)
    for skewed in (False, True):
        yield from (graphs.lfr(k, skewed=skewed) for k in overlaps)


def verdict(plain: list[Figures], corrected: list[Figures]) -> str:
    leads = [mean(corrected, key) - mean(plain, key) for key in ("nmi_lfk", "nmi_max")]
    winners = {"corrected" if lead > 0 else "MOSES" for lead in leads if abs(lead) >= MARGIN}
    if len(winners) == 1:
        return winners.pop()
    return "mixed" if winners else "tie"


def compare_models(bench: script.Bench, arguments: argparse.Namespace) -> None:
    for graph in arguments.graphs:
        if not graph.truth:
            raise BenchError(f"{graph.name} needs its true cover: --graph GRAPH TRUTH")
    rows: list[Row] = []
    for source in script.sources(bench, arguments, recipes(arguments.max_overlap)):
        script.say(source.name)
        plain: list[Figures] = []
        corrected: list[Figures] = []
        for seed in range(1, arguments.draws + 1):
            graph = bench.moses.graph(source, seed)
            for model, sample in (("moses", plain), ("degree-corrected", corrected)):
                sample.append(bench.moses.detect(graph, "--model", model, "--seed", seed))
        rows.append(
            {
                "Graph": source.name,
                "Dispersion": f"{mean(plain, 'degree_dispersion'):.1f}",
                "NMI, MOSES": spread(plain, "nmi_lfk"),
                "NMI, corrected": spread(corrected, "nmi_lfk"),
                "NMI max, MOSES": spread(plain, "nmi_max"),
                "NMI max, corrected": spread(corrected, "nmi_max"),
                "Seconds, MOSES": f"{median(plain, 'wall'):.2f}",
                "Seconds, corrected": f"{median(corrected, 'wall'):.2f}",
                "Better": verdict(plain, corrected),
            }
        )
    bench.show("models", rows, f"Draws: {arguments.draws}.")


if __name__ == "__main__":
    parser = script.new_parser(__doc__)
    script.add_graph_flags(parser)
    parser.add_argument("--draws", type=script.count, default=3, help="for each row (default: 3)")
    parser.add_argument("--max-overlap", type=script.count, default=10, help="default: 10")
    script.main(parser.parse_args(), ["models"], compare_models)
