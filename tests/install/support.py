"""Running other programs, and the cover that they must find."""

import itertools
import os
import re
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("MOSES_BINARY", ROOT / "build/ci/moses")).parent
IN_CONDA = Path(sys.base_prefix, "conda-meta").exists()

# A ring of cliques, each of which shares three nodes with the next.
PLANTED = {frozenset((9 * q + i) % 180 for i in range(12)) for q in range(20)}
EDGES = sorted({edge for clique in PLANTED for edge in itertools.combinations(sorted(clique), 2)})


def attempt(*command, cwd=None, **environment):
    """Standard error is merged into the output."""
    inherited = {k: v for k, v in os.environ.items() if k not in ("PYTHONPATH", "VIRTUAL_ENV")}
    return subprocess.run(
        [str(word) for word in command],
        cwd=cwd,
        env=inherited | {name: str(value) for name, value in environment.items()},
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        check=False,
    )


def run(*command, **options):
    done = attempt(*command, **options)
    assert done.returncode == 0, done.stdout
    return done.stdout


def cover_in(text):
    return {frozenset(map(int, line.split())) for line in text.splitlines()}


def finds_planted_cover(program, folder):
    return cover_in(run(program, "detect", "graph.txt", "--quiet", cwd=folder)) == PLANTED


def code_blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```$", (ROOT / page).read_text(), re.M | re.S)


def flags_of_build():
    """With the build's flags, and two folders below the source, ccache has every object already."""
    cache = (BUILD / "CMakeCache.txt").read_text()
    names = "CMAKE_BUILD_TYPE|CMAKE_CXX_COMPILER|CMAKE_CXX_FLAGS_RELEASE|MOSES_WERROR"
    return [f"-D{k}={v}" for k, v in re.findall(rf"^({names}):\w+=(.*)$", cache, re.M)]
