"""Finds highly overlapping communities in large graphs.

>>> import moses
>>> graph, truth = moses.generate.cliques(nodes=500, overlap=2)
>>> result = moses.detect(graph)
>>> moses.compare(result, truth).nmi_lfk > 0.95
True
"""

from moses import _core, generate
from moses._changes import Changes
from moses._compare import Comparison, compare
from moses._consensus import consensus
from moses._detect import detect, score
from moses._graph import Graph, read
from moses._hierarchy import Hierarchy, hierarchy
from moses._progress import Progress
from moses._result import Result
from moses._tracker import Tracker

__version__ = _core.VERSION
__all__ = [
    "Changes",
    "Comparison",
    "Graph",
    "Hierarchy",
    "Progress",
    "Result",
    "Tracker",
    "compare",
    "consensus",
    "detect",
    "generate",
    "hierarchy",
    "read",
    "score",
]
