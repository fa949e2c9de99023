"""The graphs that benchmarks run on: files, and recipes with the settings of the MOSES paper."""

from dataclasses import dataclass
from pathlib import Path

PAPER_NODES = 2000
DEGREE_PER_COMMUNITY = 15


@dataclass(frozen=True)
class GraphFile:
    name: str
    path: Path
    truth: Path | None = None


@dataclass(frozen=True)
class Recipe:
    name: str
    words: str  # for `moses generate`
    has_truth: bool = True


def named(path: Path, truth: Path | None = None) -> GraphFile:
    """Calls graph.txt.gz "graph"."""
    plain = path.with_suffix("") if path.suffix in {".gz", ".bz2", ".xz", ".zst"} else path
    return GraphFile(plain.stem, path, truth)


def model(overlap: float, nodes: int = PAPER_NODES) -> Recipe:
    return Recipe(f"model, overlap {overlap:g}", f"model --nodes {nodes} --overlap {overlap}")


def cliques(overlap: float, p_in: float = 1, p_out: float = 0.005) -> Recipe:
    words = f"cliques --overlap {overlap} --p-in {p_in} --p-out {p_out}"
    return Recipe(f"cliques, overlap {overlap:g}", words)


def lfr(overlap: float, *, skewed: bool, nodes: int = PAPER_NODES) -> Recipe:
    """An overlap below 2 puts a share of the nodes in two communities. Others must be whole."""
    on, om = (round(nodes * (overlap - 1)), 2) if overlap < 2 else (nodes, round(overlap))
    k = round(DEGREE_PER_COMMUNITY * overlap)
    return Recipe(
        f"{'skewed' if skewed else 'fixed'} LFR, overlap {overlap:g}",
        f"lfr --nodes {nodes} --k {k} --maxk {3 * k if skewed else k} --on {on} --om {om}",
    )


def rmat(scale: int) -> Recipe:
    return Recipe(f"R-MAT, scale {scale}", f"rmat --scale {scale}", has_truth=False)


CONDUCTANCE_EXAMPLE = Recipe(
    "conductance example", "lfr --k 50 --maxk 50 --minc 10 --maxc 10 --mu 0.1 --on 2000 --om 5"
)
