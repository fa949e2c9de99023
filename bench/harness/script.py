"""The flags, the set-up and the output that all the scripts have."""

import argparse
import os
import platform
import re
import shlex
import sys
import tempfile
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

from harness import graphs
from harness.process import BenchError
from harness.program import Moses
from harness.tables import Docs, Row, table

ROOT = Path(__file__).resolve().parents[2]
CORES = len(os.sched_getaffinity(0))
MODELS = ("moses", "degree-corrected", "groups")
PRESETS = ("fast", "default", "strong")
LONG_SECONDS = 10  # such a run is not repeated, as it outlasts most noise


def count(word: str) -> int:
    if not word.isdecimal() or int(word) < 1:
        raise argparse.ArgumentTypeError(f"'{word}' is not a whole number from 1 up")
    return int(word)


def seconds(word: str) -> float:
    if not 0 < float(word) < 1e6:
        raise argparse.ArgumentTypeError(f"'{word}' is not a time above 0 and below a million")
    return float(word)


def existing_file(word: str) -> Path:
    if not Path(word).is_file():
        raise argparse.ArgumentTypeError(f"there is no file '{word}'")
    return Path(word).absolute()


def new_parser(description: str | None) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description, allow_abbrev=False)
    parser.add_argument(
        "--moses",
        type=existing_file,
        default=str(ROOT / "build/release/moses"),
        metavar="FILE",
        help="the program to measure (default: build/release/moses)",
    )
    parser.add_argument(
        "--write",
        type=Path,
        nargs="?",
        const=ROOT / "docs",
        metavar="FOLDER",
        help="also put the results into the pages of docs/, or of a copy of it",
    )
    return parser


def add_graph_flags(parser: argparse.ArgumentParser) -> None:
    """Adds `graphs`, a list of the user's own, and `generated`."""
    own: list[graphs.GraphFile] = []

    class AddGraph(argparse.Action):
        def __call__(self, _: object, __: object, paths: object, ___: object = None) -> None:
            if not isinstance(paths, list) or len(paths) > 2:
                parser.error("--graph takes one graph and its truth; repeat it for more")
            own.append(graphs.named(*paths))

    parser.set_defaults(graphs=own)
    parser.add_argument(
        "--graph",
        type=existing_file,
        nargs="+",
        action=AddGraph,
        metavar=("GRAPH", "TRUTH"),
        help="also run on this graph, and compare with its true cover; may be repeated",
    )
    parser.add_argument(
        "--no-generated", dest="generated", action="store_false", help="run on --graph alone"
    )


def note_on_repeats(repeats: int) -> str:
    return f"Each time is the median of {repeats} runs, or one run if over {LONG_SECONDS} s."


def say(line: str) -> None:
    print(line, file=sys.stderr, flush=True)


@dataclass(frozen=True)
class Bench:
    name: str
    moses: Moses
    docs: Docs | None

    def show(self, place: str, rows: Sequence[Row], remark: str = "") -> str:
        """Prints a table, and puts it into the docs, with what it takes to measure it again."""
        text = f"{table(rows)}\n\n{self._origin()} {remark}".rstrip()
        print(f"## {place}\n\n{text}\n", flush=True)
        if self.docs:
            self.docs.fill(f"{self.name}: {place}", text)
        return text

    def _origin(self) -> str:
        # Folders mean nothing on a reader's machine.
        words = [re.sub(r"[^\s=]*/(?=\S)", "", word) for word in sys.argv[1:]]
        found = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
        return (
            f"From `{shlex.join([self.name, *words])}`, with {self.moses.version()} on "
            f"{CORES} of the cores of: {found[1] if found else platform.machine()}."
        )


def sources(
    bench: Bench, arguments: argparse.Namespace, recipes: Iterable[graphs.Recipe]
) -> list[graphs.Recipe | graphs.GraphFile]:
    """The graphs to run on. The user's are read once here, so that a bad one fails early."""
    for graph in arguments.graphs:
        bench.moses.check(graph)
    chosen = [*(recipes if arguments.generated else []), *arguments.graphs]
    if not chosen:
        raise BenchError("there is no graph to run on; name one with --graph")
    return chosen


def main(
    arguments: argparse.Namespace,
    places: Iterable[str],
    work: Callable[[Bench, argparse.Namespace], None],
) -> None:
    """Runs a script's work, after a check that the docs have a place for each of its tables."""
    name = f"bench/{Path(sys.argv[0]).name}"
    try:
        docs = arguments.write and Docs(arguments.write, [f"{name}: {place}" for place in places])
        with tempfile.TemporaryDirectory(prefix="moses-bench-") as scratch:
            work(Bench(name, Moses(arguments.moses, Path(scratch)), docs), arguments)
    except (BenchError, OSError) as error:
        sys.exit(f"{name}: {error}")
    except KeyboardInterrupt:
        sys.exit(130)
