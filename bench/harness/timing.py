"""Whole runs of one graph under several settings, timed turn about."""

import argparse
import hashlib
from collections.abc import Iterable
from typing import NamedTuple

from harness import graphs, script
from harness.process import BenchError, TooSlowError
from harness.program import Figures, Moses

OVERLAP = 3


class Setting(NamedTuple):
    engine: str
    preset: str
    threads: int


REFERENCE = Setting("reference", "default", 1)
Samples = dict[Setting, list[Figures]]  # from the quickest run to the slowest, or none at the cap


def nodes_for(edges: int) -> int:
    return 2 * edges // (graphs.DEGREE_PER_COMMUNITY * OVERLAP)


def add_flags(parser: argparse.ArgumentParser, repeats: int) -> None:
    add = parser.add_argument
    add(
        "--threads",
        type=script.count,
        nargs="+",
        default=[*(2**i for i in range(script.CORES.bit_length())), script.CORES],
        help="default: 1, 2, 4 and so on, up to all cores",
    )
    add("--model", choices=script.MODELS, default="moses")
    add("--repeats", type=script.count, default=repeats, help="runs of each (default: %(default)s)")
    add("--cap", type=script.seconds, default=600, help="seconds for one run (default: 600)")


def measure(
    moses: Moses,
    graph: graphs.GraphFile,
    settings: Iterable[Setting],
    arguments: argparse.Namespace,
    long_seconds: float = script.LONG_SECONDS,
) -> Samples:
    """The settings take turns, so that a change in the machine's load meets them all."""
    samples: Samples = {setting: [] for setting in settings}
    capped: set[Setting] = set()
    digests: dict[tuple[str, str], bytes] = {}
    for _ in range(arguments.repeats):
        for setting, sample in samples.items():
            if setting in capped or (sample and sample[0]["wall"] > long_seconds):
                continue
            flags = [f"--{flag}={value}" for flag, value in setting._asdict().items()]
            script.say(f"{graph.name}: {' '.join(flags)}")
            try:
                figures = moses.detect(graph, *flags, "--model", arguments.model, cap=arguments.cap)
            except TooSlowError:
                capped.add(setting)
                sample.clear()
                continue
            sample.append(figures)
            with moses.cover.open("rb") as cover:
                digest = hashlib.file_digest(cover, "sha256").digest()
            if digests.setdefault((setting.engine, setting.preset), digest) != digest:
                raise BenchError(f"{graph.name}: {' '.join(flags)} gave a different cover")
    for sample in samples.values():
        sample.sort(key=lambda figures: figures["wall"])
    return samples


def middle(sample: list[Figures]) -> Figures | None:
    """The run of median time."""
    return sample[len(sample) // 2] if sample else None


def none_in_time(cap: float) -> BenchError:
    return BenchError(f"no run ended within {cap:g} s; raise --cap, or take a smaller graph")
