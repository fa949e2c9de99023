"""Runs clang-tidy on all cores, and skips each file that it has already found clean.

usage: tidy.py BUILD_DIR FILE...

A verdict is filed under a hash of clang-tidy's version and configuration, the compiler's flags and
every file that the preprocessor reads. The checkout's own path is no part of it, so all checkouts
share the cache. A header is checked through the sources that include it, and a source through its
unit.
"""

import functools
import hashlib
import json
import os
import re
import shlex
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
CACHE = Path(os.environ["MOSES_CACHE"]) / "clang-tidy"
JOBS = os.environ["MOSES_JOBS"]
TIDY = os.environ["TIDY"]
SCAN = os.environ["SCAN"]
UNIT = "unit.cc"  # see units.cmake

Commands = dict[Path, list[str]]
"""For each source, the compiler and its flags."""


def output(*command: str | Path) -> str:
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout


def read_commands(build: Path) -> Commands:
    commands = {}
    for entry in json.loads((build / "compile_commands.json").read_text()):
        source, words = Path(entry["file"]), shlex.split(entry["command"])
        is_ours = source.is_relative_to(ROOT) and not source.is_relative_to(ROOT / "build")
        if is_ours or source.name == UNIT:
            commands[source] = words[: words.index("-o")]
    return commands


def parts_of(source: Path) -> list[Path]:
    if source.name != UNIT:
        return [source]
    return [ROOT / name for name in re.findall(r'#include "(.*)"', source.read_text())]


def configs_of(source: Path) -> list[Path]:
    """The nearest first."""
    folders = (folder for folder in parts_of(source)[0].parents if folder.is_relative_to(ROOT))
    return list(filter(Path.exists, (folder / ".clang-tidy" for folder in folders)))


def borrowed_command(source: Path, commands: Commands) -> list[str]:
    """A source that this build leaves out takes a neighbour's flags."""
    nearest = max(commands, key=lambda other: len(os.path.commonpath([source, parts_of(other)[0]])))
    return [*commands[nearest], *(f"-I{folder}" for folder in sorted(ROOT.glob("*/include")))]


def as_text(words: list[str]) -> list[str]:
    """The same command, but with a precompiled header's text in its place."""
    return ["-include" if word == "-include-pch" else word.removesuffix(".pch") for word in words]


def read_inputs(commands: Commands) -> dict[Path, list[Path]]:
    """What the preprocessor reads for each source."""
    entries = [
        {"directory": str(ROOT), "file": str(source), "arguments": [*as_text(words), str(source)]}
        for source, words in commands.items()
    ]
    with tempfile.NamedTemporaryFile("w", suffix=".json") as database:
        json.dump(entries, database)
        database.flush()
        scan = output(
            SCAN, "-j", JOBS, "-format=experimental-full", "-compilation-database", database.name
        )
    found = (unit["commands"][0] for unit in json.loads(scan)["translation-units"])
    return {Path(each["input-file"]): list(map(normal, each["file-deps"])) for each in found}


@functools.cache
def normal(name: str) -> Path:
    return Path(name).resolve()


@functools.cache
def digest(path: Path) -> str:
    return f"{path} {hashlib.sha256(path.read_bytes()).hexdigest()}"


def stamp_for(source: Path, facts: list[str], inputs: list[Path]) -> Path:
    files = [*inputs, *configs_of(source)]
    key = "\n".join([*facts, *map(digest, files)]).replace(str(ROOT), "")
    return CACHE / hashlib.sha256(key.encode()).hexdigest()


def sources_to_check(files: list[Path], inputs: dict[Path, list[Path]]) -> list[Path]:
    chosen = [source for source in inputs if not set(parts_of(source)).isdisjoint(files)]
    for header in (file for file in files if file.suffix == ".h"):
        candidates = chosen + sorted(
            inputs, key=lambda other: (header.with_suffix(".cc") not in parts_of(other), other)
        )
        includer = next((source for source in candidates if header in inputs[source]), None)
        if includer is None:
            print(f"clang-tidy: no source includes {header.relative_to(ROOT)}")
        elif includer not in chosen:
            chosen.append(includer)
    return chosen


def is_clean(source: Path, flags: list[str], stamp: Path) -> bool:
    """Some checks look only into the main file. So that holds the text of a unit's parts."""
    lines = [
        (part, number, text)
        for part in parts_of(source)
        # A macro between them tells the check for repeated includes that a new file begins.
        for number, text in enumerate(["#define MOSES_NEXT_FILE", *part.read_text().split("\n")])
    ]
    main = source.with_name("joined.cc") if source.name == UNIT else source
    if main != source:
        main.write_text("\n".join(text for *_, text in lines))
    config = f"--config-file={configs_of(source)[0]}"
    command = [TIDY, "--quiet", config, str(main), "--", *flags, "-Wno-error"]
    done = subprocess.run(command, check=False, capture_output=True, text=True)
    if done.returncode != 0:
        places = r"\S*/joined\.cc:(\d+)"
        report = done.stdout or done.stderr
        print(re.sub(places, lambda at: "{}:{}".format(*lines[int(at[1]) - 1]), report), flush=True)
        return False
    stamp.touch()
    return True


def main(build: str, *names: str) -> int:
    CACHE.mkdir(parents=True, exist_ok=True)
    version = output(TIDY, "--version").splitlines()[0]
    files = [Path(name).resolve() for name in names]
    commands = read_commands(Path(build))
    built = {part for source in commands for part in parts_of(source)}
    left_out = [file for file in files if file.suffix == ".cc" and file not in built]
    commands |= {source: borrowed_command(source, commands) for source in left_out}
    inputs = read_inputs(commands)
    stamps = {
        source: stamp_for(source, [version, *commands[source]], inputs[source])
        for source in sources_to_check(files, inputs)
    }
    due = [source for source, stamp in stamps.items() if not stamp.exists()]
    due.sort(key=lambda source: -sum(part.stat().st_size for part in parts_of(source)))
    if due:
        output("cmake", "--build", build, "--parallel", JOBS, "--target", "moses_precompiled")
    with ThreadPoolExecutor(int(JOBS)) as pool:
        clean = sum(pool.map(lambda each: is_clean(each, commands[each][1:], stamps[each]), due))
    failed = len(due) - clean
    print(f"clang-tidy sources: {len(stamps) - len(due)} cached, {clean} clean, {failed} failed")
    return int(failed > 0)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
