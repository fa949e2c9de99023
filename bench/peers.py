#!/usr/bin/env python3
"""Runs moses and other community finders on the same graphs, and compares time and accuracy."""

import argparse
import importlib.util
import shlex
import shutil
import statistics
import sys
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import peer_methods
from harness import graphs, script
from harness.numbered import NumberedGraph, number
from harness.process import BenchError, TooSlowError, run
from harness.program import Figures, Moses
from harness.tables import Row

# Takes the graph, the place for its cover and the time cap. Returns the seconds it took.
Runner = Callable[[Path, Path, float], float]

BASELINE = "moses"
OWN_SETTINGS = {
    BASELINE: [],
    "moses, fast": ["--preset", "fast"],
    "moses, corrected": ["--model", "degree-corrected"],
}
START_UP_SECONDS = 60  # for Python to load a library


def recipes(max_overlap: int) -> Iterator[graphs.Recipe]:
    for overlap in (1, 3, 10):
        if overlap <= max_overlap:
            yield graphs.model(overlap)
            yield graphs.cliques(overlap)
            yield graphs.lfr(overlap, skewed=True)


def run_library(name: str, graph: Path, cover: Path, cap: float) -> float:
    words = [sys.executable, peer_methods.__file__, name, graph, cover, cap]
    return float(run(words, cap + START_UP_SECONDS).output.split()[-1])


def run_program(template: list[str], graph: Path, cover: Path, cap: float) -> float:
    if len(template) == 1:
        template = [*template, "{graph}", "{cover}"]
    words = [w.replace("{graph}", str(graph)).replace("{cover}", str(cover)) for w in template]
    finished = run(words, cap)
    if not any("{cover}" in word for word in template):
        cover.write_text(finished.output)
    return finished.seconds


def runners(moses: Moses, arguments: argparse.Namespace) -> dict[str, Runner]:
    detect = [str(moses.binary), "detect", "{graph}", "-o", "{cover}"]
    chosen: dict[str, Runner] = {
        name: partial(run_program, [*detect, *flags]) for name, flags in OWN_SETTINGS.items()
    }
    for name in arguments.methods:
        if not importlib.util.find_spec(module := peer_methods.METHODS[name].module):
            raise BenchError(f"{name} needs {module}: pip install -r bench/requirements.txt")
        chosen[name] = partial(run_library, name)
    for name, command in arguments.program:
        try:
            template = [command] if shutil.which(command) else shlex.split(command)
        except ValueError as error:
            raise BenchError(f"the command of {name} cannot be read: {error}") from None
        if not template or not shutil.which(template[0]):
            raise BenchError(f"the command of {name} starts with no program: '{command}'")
        if name in chosen:
            raise BenchError(f"two methods are called {name}")
        chosen[name] = partial(run_program, template)
    return chosen


def median_time(once: Callable[[], float], repeats: int) -> float:
    times = [once()]
    while len(times) < repeats and times[0] <= script.LONG_SECONDS:
        times.append(once())
    return statistics.median(times)


def measure(
    moses: Moses,
    graph: graphs.GraphFile,
    numbered: NumberedGraph,
    runner: Runner,
    arguments: argparse.Namespace,
) -> Figures:
    moses.cover.unlink(missing_ok=True)
    once = partial(runner, numbered.path, moses.cover, arguments.cap)
    seconds = median_time(once, arguments.repeats)
    if not moses.cover.exists():
        raise BenchError("it wrote no cover")
    relabelled = moses.scratch / "cover.json"
    numbered.relabel(moses.cover.read_text(errors="replace"), relabelled)
    return moses.score(graph, relabelled) | {"wall": seconds}


def cells(figures: Figures) -> Row:
    row: Row = {
        "Seconds": f"{figures['wall']:.2f}",
        "Communities": figures["communities"],
        "Ratio": f"{figures['ratio']:.3f}",
    }
    if "nmi_lfk" in figures:
        row |= {"NMI": f"{figures['nmi_lfk']:.3f}", "NMI max": f"{figures['nmi_max']:.3f}"}
    return row


def wins(peer: Figures, baseline: Figures | None) -> str:
    if not baseline:
        return "finishing"
    won = ["time"] if peer["wall"] < baseline["wall"] else []
    for key, name in (("nmi_lfk", "NMI"), ("nmi_max", "NMI max")):
        if round(peer.get(key, 0), 3) > round(baseline.get(key, 0), 3):
            won.append(name)
    return ", ".join(won)


def compare_peers(bench: script.Bench, arguments: argparse.Namespace) -> None:
    moses = bench.moses
    methods = runners(moses, arguments)
    rows: list[Row] = []
    for source in script.sources(bench, arguments, recipes(arguments.max_overlap)):
        graph = moses.graph(source, seed=1)
        numbered = number(moses, graph)
        results: dict[str, Figures] = {}
        for name, runner in methods.items():
            script.say(f"{graph.name}: {name}")
            row: Row = {"Graph": graph.name, "Method": name}
            try:
                results[name] = measure(moses, graph, numbered, runner, arguments)
                row |= cells(results[name])
                if name not in OWN_SETTINGS:
                    row["Beats moses in"] = wins(results[name], results.get(BASELINE))
            except TooSlowError:
                row["Seconds"] = f"> {arguments.cap:g}"
            except BenchError as error:
                script.say(f"{name} failed: {error}")
                row["Seconds"] = "failed"
            rows.append(row)
    bench.show("peers", rows, script.note_on_repeats(arguments.repeats))


if __name__ == "__main__":
    parser = script.new_parser(__doc__)
    script.add_graph_flags(parser)
    add = parser.add_argument
    add("--methods", nargs="*", choices=peer_methods.METHODS, default=list(peer_methods.METHODS))
    add(
        "--program",
        nargs=2,
        action="append",
        default=[],
        metavar=("NAME", "COMMAND"),
        help="one more peer. A path alone is run as 'PATH GRAPH COVER'. A longer command names "
        "{graph}, and either names {cover} or prints the cover",
    )
    add("--cap", type=script.seconds, default=600, help="seconds for one run (default: 600)")
    add("--repeats", type=script.count, default=3, help="runs of each method (default: 3)")
    add("--max-overlap", type=script.count, default=10, help="of generated graphs (default: 10)")
    script.main(parser.parse_args(), ["peers"], compare_peers)
