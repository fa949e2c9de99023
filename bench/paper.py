#!/usr/bin/env python3
"""Reruns the experiments of the MOSES paper, and shows the results beside the published ones."""

import argparse
import json
from collections.abc import Callable, Iterable, Mapping
from functools import partial

from harness import graphs, plots, published, script
from harness.plots import Curve
from harness.process import BenchError
from harness.program import Figures
from harness.tables import Row, mean, spread

CLIQUE_OVERLAPS = (1, 5, 10, 15)
CLIQUE_CHANCES = ((1, 0.005), (1, 0.001), (0.4, 0.005), (0.3, 0.005))  # p_in and p_out
FIXED_OVERLAPS = (1, 1.4, 2, 3, 5, 7, 10)


def accuracy(sample: list[Figures]) -> Row:
    return {"NMI": spread(sample, "nmi_lfk"), "NMI max": spread(sample, "nmi_max")}


def recovery(sample: list[Figures]) -> Row:
    return accuracy(sample) | {
        "Overlap found": spread(sample, "overlap", 2),
        "Seconds": spread(sample, "wall", 2),
    }


class Experiments:
    def __init__(self, bench: script.Bench, arguments: argparse.Namespace) -> None:
        self.bench = bench
        self.arguments = arguments

    def model(self) -> None:
        curve = self._curve(graphs.model, published.MODEL)
        rows: list[Row] = []
        for overlap, paper in published.MODEL.items():
            if sample := curve.get(overlap):
                rows.append(
                    {
                        "Overlap": overlap,
                        "Edges": round(mean(sample, "edges")),
                        "True": round(mean(sample, "true_communities")),
                        "Found": spread(sample, "communities", 0),
                        "Paper found": paper.found,
                        "Paper NMI": f"{paper.nmi:.3f}",
                        **accuracy(sample),
                        "p_in": f"{mean(sample, 'p_in'):.3f} ({paper.p_in:.3f})",
                        "p_out": f"{mean(sample, 'p_out'):.4f} ({paper.p_out:.4f})",
                        "Seconds": spread(sample, "wall", 2),
                    }
                )
        self._show("model", rows)
        nmi = {overlap: paper.nmi for overlap, paper in published.MODEL.items()}
        self._plot("accuracy-model.png", {"moses": curve}, {"the paper": nmi})

    def cliques(self) -> None:
        curves: dict[str, Curve] = {}
        rows: list[Row] = []
        for p_in, p_out in CLIQUE_CHANCES:
            curve = self._curve(partial(graphs.cliques, p_in=p_in, p_out=p_out), CLIQUE_OVERLAPS)
            curves[f"p_in {p_in}, p_out {p_out}"] = curve
            rows += [
                {"p_in": p_in, "p_out": p_out, "Overlap": overlap, **recovery(sample)}
                for overlap, sample in curve.items()
            ]
        self._show("cliques", rows)
        self._plot("accuracy-cliques.png", curves, {})

    def lfr(self) -> None:
        curves = {
            "fixed": self._curve(partial(graphs.lfr, skewed=False), FIXED_OVERLAPS),
            "skewed": self._curve(
                partial(graphs.lfr, skewed=True), sorted([1.4, *published.RATIOS])
            ),
        }
        self._show(
            "lfr",
            [
                {"Degrees": degrees, "Overlap": overlap, **recovery(sample)}
                for degrees, curve in curves.items()
                for overlap, sample in curve.items()
            ],
        )
        rows: list[Row] = [
            {
                "Overlap": overlap,
                "Truth": spread(sample, "true_ratio"),
                "Found": spread(sample, "ratio"),
                "Difference": spread(sample, "excess_ratio", 4),
                "NMI": spread(sample, "nmi_lfk"),
                "Paper truth": f"{paper.truth:.3f}",
                "Paper found": f"{paper.found:.3f}",
                "Paper difference": f"{paper.found - paper.truth:.4f}",
                "Paper NMI": f"{paper.nmi:.3f}",
            }
            for overlap, paper in published.RATIOS.items()
            if (sample := curves["skewed"].get(overlap))
        ]
        self._show("ratios", rows)
        nmi = {overlap: paper.nmi for overlap, paper in published.RATIOS.items()}
        self._plot("accuracy-lfr.png", curves, {"the paper, skewed": nmi})

    def conductance(self) -> None:
        sample = self._sample(graphs.CONDUCTANCE_EXAMPLE)
        row: Row = {
            "Least conductance": spread(sample, "least_conductance"),
            "Paper NMI": published.CONDUCTANCE_NMI,
        }
        self._show("conductance", [row | recovery(sample)])

    def facebook(self) -> None:
        rows: list[Row] = []
        for graph in map(graphs.named, self.arguments.facebook):
            sample = self._sample(graph)
            nodes, edges = sample[0]["nodes"], sample[0]["edges"]
            row: Row = {
                "Graph": graph.name,
                "Nodes": nodes,
                "Edges": edges,
                "Communities": spread(sample, "communities", 0),
                "Overlap": spread(sample, "overlap", 2),
                "Ratio": spread(sample, "ratio", 4),
            }
            if paper := published.FACEBOOK.get((nodes, edges)):
                row |= {f"Paper {key}": value for key, value in paper._asdict().items()}
            rows.append(row)
        if rows:
            self._show("facebook", rows)

    def _curve(
        self, recipe: Callable[[float], graphs.Recipe], overlaps: Iterable[float]
    ) -> dict[float, list[Figures]]:
        return {k: self._sample(recipe(k)) for k in overlaps if k <= self.arguments.max_overlap}

    def _sample(self, source: graphs.Recipe | graphs.GraphFile) -> list[Figures]:
        sample = [self._draw(source, seed) for seed in range(1, self.arguments.draws + 1)]
        script.say(f"{source.name}: {mean(sample, 'wall'):.2f} s a run")
        return sample

    def _draw(self, source: graphs.Recipe | graphs.GraphFile, seed: int) -> Figures:
        moses = self.bench.moses
        graph = moses.graph(source, seed)
        found = moses.detect(graph, "--seed", seed, "--preset", self.arguments.preset)
        if not graph.truth:
            return found
        communities = moses.scratch / "communities.json"
        without_truth = graphs.GraphFile(graph.name, graph.path)
        truth = moses.score(without_truth, graph.truth, "--communities", communities)
        return found | {
            "true_communities": truth["communities"],
            "true_ratio": truth["ratio"],
            "excess_ratio": found["ratio"] - truth["ratio"],
            "least_conductance": min(
                c["conductance"] for c in json.loads(communities.read_bytes())
            ),
        }

    def _show(self, place: str, rows: list[Row]) -> None:
        self.bench.show(place, rows, f"Draws: {self.arguments.draws}.")

    def _plot(
        self, name: str, curves: Mapping[str, Curve], nmi: dict[str, dict[int, float]]
    ) -> None:
        if self.bench.docs:
            plots.draw(self.bench.docs.folder / name, curves, nmi)


EXPERIMENTS = ("model", "cliques", "lfr", "conductance", "facebook")


def rerun(bench: script.Bench, arguments: argparse.Namespace) -> None:
    if "facebook" in (arguments.only or []) and not arguments.facebook:
        raise BenchError("the Facebook table needs its files; name them with --facebook")
    for path in arguments.facebook:
        bench.moses.check(graphs.named(path))  # a bad file should not wait for its turn
    experiments = Experiments(bench, arguments)
    for name in arguments.only or EXPERIMENTS:
        getattr(experiments, name)()


if __name__ == "__main__":
    parser = script.new_parser(__doc__)
    parser.add_argument("--draws", type=script.count, default=5, help="for each row (default: 5)")
    parser.add_argument("--only", nargs="+", choices=EXPERIMENTS, help="default: all")
    parser.add_argument("--max-overlap", type=script.count, default=20, help="default: 20")
    parser.add_argument("--preset", choices=script.PRESETS, default="default")
    parser.add_argument(
        "--facebook",
        type=script.existing_file,
        nargs="+",
        default=[],
        metavar="GRAPH",
        help="the paper's five Facebook100 graphs, or any of them",
    )
    script.main(parser.parse_args(), [*EXPERIMENTS, "ratios"], rerun)
