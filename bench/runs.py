#!/usr/bin/env python3
"""Times whole runs of both engines over presets and thread counts, and projects to more cores."""

import argparse
import math
from collections.abc import Iterator

from harness import graphs, script, timing
from harness.process import BenchError
from harness.program import Figures
from harness.tables import Row
from harness.timing import OVERLAP, REFERENCE, Setting

ENGINES = ("parallel", "reference")
FAMILIES = ("model", "lfr", "rmat")
RMAT_EDGES_PER_NODE = 14  # once repeats are dropped
SHOWN_CORES = ("8", "32", "64")


def recipes(arguments: argparse.Namespace) -> Iterator[graphs.Recipe]:
    for edges in arguments.edges:
        nodes = timing.nodes_for(edges)
        if "model" in arguments.families:
            yield graphs.model(OVERLAP, nodes)
        if "lfr" in arguments.families:
            yield graphs.lfr(OVERLAP, skewed=True, nodes=nodes)
        if "rmat" in arguments.families:
            yield graphs.rmat(max(round(math.log2(edges / RMAT_EDGES_PER_NODE)), 1))


def settings(arguments: argparse.Namespace) -> Iterator[Setting]:
    if "parallel" in arguments.engines:
        for preset in arguments.presets:
            for threads in sorted(set(arguments.threads)):
                yield Setting("parallel", preset, threads)
    if "reference" in arguments.engines and arguments.model != "groups":
        yield REFERENCE


def run_rows(name: str, runs: dict[Setting, Figures | None], cap: float) -> Iterator[Row]:
    def factor(slower: Figures | None, run: Figures, digits: int) -> str:
        return f"{slower['wall'] / run['wall']:.{digits}f}" if slower and slower is not run else ""

    for setting, run in runs.items():
        row: Row = {"Graph": name, "Edges": run["edges"] if run else ""}
        row |= {heading.capitalize(): value for heading, value in setting._asdict().items()}
        if not run:
            yield row | {"Seconds": f"> {cap:g}"}
            continue
        yield row | {
            "Seconds": f"{run['wall']:.2f}",
            "Edges/s": int(float(f"{run['edges'] / run['wall']:.3g}")),
            "Speed-up": factor(runs.get(setting._replace(threads=1)), run, 2),
            "Over reference": factor(runs.get(REFERENCE), run, 1),
            "MiB": round(run["peak_bytes"] / 2**20),
            "Ratio": f"{run['ratio']:.4f}",
            "NMI": f"{run['nmi_lfk']:.3f}" if "nmi_lfk" in run else "",
        }


def run_to_project(runs: dict[Setting, Figures | None]) -> Figures | None:
    """Prefers the default preset, and the fewest threads, whose tasks disturb each other least."""
    done = [run for setting, run in runs.items() if run and setting.engine == "parallel"]
    return min(done, key=lambda run: (run["preset"] != "default", run["threads"]), default=None)


def projection_rows(runs: list[tuple[str, Figures]]) -> Iterator[Row]:
    """Each graph's total, and the phases of the largest."""
    largest = max((run for _, run in runs), key=lambda run: run["edges"])
    for name, run in runs:
        for phase in run["parallelism"] if run is largest else ["total"]:
            record = run["parallelism"][phase]
            whole = record["work"] + record["serial"]
            speedups = record["projected_speedup_with_loops"]
            yield {
                "Graph": name,
                "Edges": run["edges"],
                "Preset": run["preset"],
                "Phase": phase,
                "Work (s)": f"{record['work']:.3f}",
                "Longest task (ms)": f"{1000 * record['longest_task']:.1f}",
                "Serial (s)": f"{record['serial']:.3f}",
                "Serial share": f"{record['serial'] / whole:.1%}" if whole else "",
                "Loops": record["loops"],
                **{f"{n} cores": f"{speedups[n]:.1f}" for n in SHOWN_CORES},
            }


def time_runs(bench: script.Bench, arguments: argparse.Namespace) -> None:
    chosen = list(settings(arguments))
    if not chosen:
        raise BenchError("the reference engine cannot search the groups model, so nothing can run")
    rows: list[Row] = []
    projected: list[tuple[str, Figures]] = []
    for source in script.sources(bench, arguments, recipes(arguments)):
        samples = timing.measure(bench.moses, bench.moses.graph(source, seed=1), chosen, arguments)
        runs = {setting: timing.middle(sample) for setting, sample in samples.items()}
        rows += run_rows(source.name, runs, arguments.cap)
        if run := run_to_project(runs):
            projected.append((source.name, run))
    if not any(row["Edges"] != "" for row in rows):
        raise timing.none_in_time(arguments.cap)
    median = script.note_on_repeats(arguments.repeats)
    bench.show("runs", rows, median)
    if projected:
        remark = f"{median} The last columns are projected, not measured."
        bench.show("projection", list(projection_rows(projected)), remark)


if __name__ == "__main__":
    parser = script.new_parser(__doc__)
    script.add_graph_flags(parser)
    add = parser.add_argument
    add("--families", nargs="+", choices=FAMILIES, default=FAMILIES)
    add(
        "--edges",
        type=script.count,
        nargs="+",
        default=[300_000],
        help="the rough sizes of the generated graphs (default: 300000)",
    )
    add("--presets", nargs="+", choices=script.PRESETS, default=script.PRESETS)
    add("--engines", nargs="+", choices=ENGINES, default=ENGINES)
    timing.add_flags(parser, repeats=3)
    script.main(parser.parse_args(), ["runs", "projection"], time_runs)
