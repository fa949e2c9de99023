"""How alike two covers are."""

from dataclasses import dataclass
from itertools import chain
from typing import Any

from moses import _arguments as check
from moses import _core
from moses._covers import communities_of
from moses._edges import Node
from moses._graph import label
from moses._notes import warn_of
from moses._worker import interruptibly


@dataclass(frozen=True)
class Comparison:
    """Measures of agreement between two covers. Each is symmetric, and 1 is the best."""

    nmi_lfk: float
    """The normalised mutual information of Lancichinetti, Fortunato and Kertesz."""
    nmi_max: float
    """That of McDaid, Greene and Hurley, which does not flatter a partial cover."""
    omega: float
    """Agreement on how many communities each pair of nodes shares, above chance."""
    f1: float
    """Each community's best F1 score in the other cover, averaged both ways."""


def compare(first: Any, second: Any, *, threads: int | None = None) -> Comparison:
    """Compares two covers, over the nodes that either names.

    Args:
        first: A Result, a list of collections of nodes, or the path of a cover file.
        second: The same. If just one cover's nodes are all strings, as a file's are, the other's
            are matched by their text.
        threads: None means all that the process may use.
    """
    thread_count = check.threads(threads)
    given = {"first": first, "second": second}
    covers = [communities_of(name, c) for name, c in given.items() if not check.is_path(c)]
    for path in filter(check.is_path, given.values()):
        covers.append(_read(check.path(path), covers))
    if sum(map(_is_text, covers)) == 1:
        covers = [[list(map(label, members)) for members in cover] for cover in covers]

    ids: dict[Node, int] = {}
    a, b = (
        [list({ids.setdefault(node, len(ids)) for node in members}) for members in cover]
        for cover in covers
    )
    labels = list(map(label, ids))
    measures, notes = interruptibly(lambda: _core.compare(a, b, labels, thread_count))
    warn_of(notes)
    return Comparison(*measures)


def _is_text(cover: list[list[Node]]) -> bool:
    return all(isinstance(node, str) for node in chain.from_iterable(cover))


def _read(path: bytes, others: list[list[list[Node]]]) -> list[list[Node]]:
    """The other cover's labels let the reader undo what a plain file does to those with spaces."""
    known = list(dict.fromkeys(label(node) for cover in others for node in chain(*cover)))
    cover, labels, notes = interruptibly(lambda: _core.read_cover_alone(path, known))
    warn_of(notes)
    return [[labels[v] for v in members] for members in cover]
