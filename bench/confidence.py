#!/usr/bin/env python3
"""Holds the confidences of a consensus against what runs with other seeds find."""

import argparse
import json
from collections import Counter, defaultdict
from collections.abc import Iterator
from statistics import fmean

from harness import graphs, plots, script
from harness.program import Figures
from harness.tables import Row

KINDS = ("Communities", "Memberships")
Claim = tuple[str, float, bool]  # its kind, the stated confidence, and whether it came true


def cover_of(bench: script.Bench, graph: graphs.GraphFile, *flags: object) -> Figures:
    bench.moses.detect(
        graphs.GraphFile(graph.name, graph.path, None), "--output-format", "json", *flags
    )
    cover: Figures = json.loads(bench.moses.cover.read_bytes())
    return cover


def claims_of(consensus: Figures, fresh: list[list[str]]) -> Iterator[Claim]:
    holders = defaultdict(list)
    for q, members in enumerate(fresh):
        for v in members:
            holders[v].append(q)
    columns = (consensus[key] for key in ("communities", "confidences", "member_confidences"))
    for members, confidence, shares in zip(*columns, strict=True):
        shared = Counter(q for v in members for q in holders[v])
        alike = ((both / (len(members) + len(fresh[q]) - both), q) for q, both in shared.items())
        jaccard, best = max(alike, default=(0, 0))
        yield KINDS[0], confidence, jaccard >= 0.5
        if jaccard >= 0.5:
            for v, share in zip(members, shares, strict=True):
                yield KINDS[1], share, best in holders[v]


def binned(claims: list[Claim], kind: str, runs: int) -> plots.Calibration:
    bins = defaultdict(list)
    for own, stated, holds in claims:
        if own == kind:
            bins[round(stated * runs)].append((stated, holds))
    return [
        (fmean(stated for stated, _ in some), fmean(holds for _, holds in some), len(some))
        for _, some in sorted(bins.items())
    ]


def row_of(model: str, kind: str, claims: list[Claim]) -> Row:
    row: Row = {"Model": model, "Of": kind.lower()}
    for band, is_high in ("Under 0.9", False), ("From 0.9", True):
        some = [claim for claim in claims if claim[0] == kind and (claim[1] >= 0.9) == is_high]
        row[f"{band}: claims"] = f"{len(some):,}"
        for name, place in ("stated", 1), ("observed", 2):
            row[f"{band}: {name}"] = f"{fmean(float(c[place]) for c in some):.3f}" if some else ""
    return row


def calibrate(bench: script.Bench, arguments: argparse.Namespace) -> None:
    claims: dict[str, list[Claim]] = defaultdict(list)
    for source in script.sources(bench, arguments, [graphs.model(10)]):
        script.say(source.name)
        graph = bench.moses.graph(source, 1)
        for model in script.MODELS:
            consensus = cover_of(bench, graph, "--model", model, "--runs", arguments.runs)
            for seed in range(1, arguments.draws + 1):
                fresh = cover_of(bench, graph, "--model", model, "--seed", seed)
                claims[model] += claims_of(consensus, fresh["communities"])
    rows = [row_of(model, kind, claims[model]) for kind in KINDS for model in script.MODELS]
    bench.show("confidence", rows, f"Runs: {arguments.runs}. Draws: {arguments.draws}.")
    if arguments.write:
        panels = {
            kind: {model: binned(claims[model], kind, arguments.runs) for model in script.MODELS}
            for kind in KINDS
        }
        plots.draw_calibration(arguments.write / "accuracy-confidence.png", panels)


if __name__ == "__main__":
    parser = script.new_parser(__doc__)
    script.add_graph_flags(parser)
    parser.add_argument(
        "--runs",
        type=int,
        choices=range(2, 257),
        metavar="N",
        default=8,
        help="of the consensus (default: 8)",
    )
    parser.add_argument("--draws", type=script.count, default=3, help="fresh runs (default: 3)")
    script.main(parser.parse_args(), ["confidence"], calibrate)
