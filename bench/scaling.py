#!/usr/bin/env python3
"""Times one graph on 1, 2, 4 ... threads and by the reference, for a table, a CSV and a plot."""

import argparse
import csv
from pathlib import Path

from harness import graphs, plots, script, timing
from harness.process import BenchError
from harness.program import Figures
from harness.tables import Row, spread
from harness.timing import REFERENCE, Samples, Setting, middle

# With fewer, a core would wait for the others more than it works.
EDGES_PER_CORE = 500_000
FEWEST_EDGES = 1_000_000
LONG_SECONDS = 60
ONE_THREAD = Setting("parallel", "default", 1)


def edges_for(threads: int) -> int:
    return max(EDGES_PER_CORE * threads, FEWEST_EDGES)


def projection(run: Figures) -> dict[int, float]:
    speedups = run["parallelism"]["total"]["projected_speedup_with_loops"]
    return {1: 1.0} | {int(cores): speedup for cores, speedup in speedups.items()}


def table_of(samples: Samples, alone: Figures, cap: float) -> list[Row]:
    rows: list[Row] = []
    for setting, sample in samples.items():
        row: Row = {"Engine": setting.engine, "Threads": setting.threads, "Seconds": f"> {cap:g}"}
        if run := middle(sample):
            projected = None if setting == REFERENCE else projection(alone).get(setting.threads)
            row |= {
                "Seconds": spread(sample, "wall"),
                "Quickest": f"{sample[0]['wall']:.3f}",
                "Slowest": f"{sample[-1]['wall']:.3f}",
                "Speed-up": f"{alone['wall'] / run['wall']:.2f}",
                "Projected": f"{projected:.2f}" if projected else "",
                "MiB": round(run["peak_bytes"] / 2**20),
                "Ratio": f"{run['ratio']:.4f}",
            }
        rows.append(row)
    return rows


def write_runs(path: Path, samples: Samples, alone: Figures) -> None:
    keys = ["edges", "peak_bytes", "ratio"]
    with path.open("w", newline="", encoding="utf-8") as file:
        writer = csv.writer(file)
        writer.writerow(["engine", "threads", "seconds", "speedup", "projected_speedup", *keys])
        for (engine, _, threads), sample in samples.items():
            projected = projection(alone).get(threads) if engine == "parallel" else None
            for run in sample:
                times = [run["wall"], alone["wall"] / run["wall"], projected]
                writer.writerow([engine, threads, *times, *(run[key] for key in keys)])


def scale(bench: script.Bench, arguments: argparse.Namespace) -> None:
    threads = sorted({1, *arguments.threads})
    arguments.out.mkdir(parents=True, exist_ok=True)
    edges = arguments.edges or edges_for(threads[-1])
    drawn = graphs.model(timing.OVERLAP, timing.nodes_for(edges))
    source = graphs.named(arguments.graph) if arguments.graph else drawn
    graph = graphs.GraphFile(source.name, bench.moses.graph(source, seed=1).path)
    settings = [ONE_THREAD._replace(threads=count) for count in threads]
    if arguments.reference and arguments.model != "groups":
        settings.append(REFERENCE)
    samples = timing.measure(bench.moses, graph, settings, arguments, LONG_SECONDS)
    alone = middle(samples[ONE_THREAD])
    if not alone:
        if any(samples.values()):
            raise BenchError(f"one thread took over {arguments.cap:g} s; raise --cap")
        raise timing.none_in_time(arguments.cap)

    remark = (
        f"The graph has {alone['edges']:,} edges. Seconds are the mean and the standard deviation "
        f"of {arguments.repeats} runs, or one run if over {LONG_SECONDS} s. Speed-ups compare "
        "medians with that of one thread."
    )
    text = bench.show("scaling", table_of(samples, alone, arguments.cap), remark)
    (arguments.out / "scaling.md").write_text(f"{text}\n", "utf-8")
    write_runs(arguments.out / "scaling.csv", samples, alone)
    measured = {
        setting.threads: [alone["wall"] / run["wall"] for run in sample]
        for setting, sample in samples.items()
        if sample and setting != REFERENCE
    }
    plots.draw_scaling(arguments.out / "scaling.png", measured, projection(alone))
    script.say(f"Wrote scaling.md, scaling.csv and scaling.png in {arguments.out}")


if __name__ == "__main__":
    parser = script.new_parser(__doc__)
    timing.add_flags(parser, repeats=5)
    which = parser.add_mutually_exclusive_group()
    which.add_argument("--graph", type=script.existing_file, help="your own graph")
    which.add_argument(
        "--edges",
        type=script.count,
        help=f"the generated graph's rough size (default: {EDGES_PER_CORE} for each thread)",
    )
    add = parser.add_argument
    add("--no-reference", dest="reference", action="store_false", help="leave out the reference")
    add("--out", type=Path, default="scaling", metavar="FOLDER", help="default: scaling")
    script.main(parser.parse_args(), ["scaling"], scale)
