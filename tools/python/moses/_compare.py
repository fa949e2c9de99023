"""How alike two covers are."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from itertools import chain
from typing import Any

from moses import _arguments as check
from moses import _core
from moses._covers import Communities, at_level, communities_of, needs_nodes
from moses._nodes import Node, label
from moses._notes import warn_of
from moses._options import settings_of
from moses._parquet import read_any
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


def compare(
    first: Any, second: Any, *, threads: int | None = None, level: int | None = None
) -> Comparison:
    """Compares two covers, over the nodes that either names.

    Args:
        first: Any cover that `score` takes.
        second: The same. If just one cover's nodes are all strings, as a file's are, the other's
            are matched by their text.
        threads: None means all that the process may use.
        level: The one to read if either is a hierarchy, from 1.
    """
    thread_count = check.threads(threads)
    given = {"first": at_level(first, level), "second": at_level(second, level)}
    covers: dict[str, Communities] = {}
    known: list[Node] = []
    # A file gains from the other cover's nodes, and some forms gain more: they come last, and give
    # a file only a first reading.
    order = sorted(given, key=lambda name: (needs_nodes(given[name]), check.is_path(given[name])))
    if check.is_path(given[order[0]]) and needs_nodes(given[order[1]]):
        with suppress(TypeError):
            known = list(chain.from_iterable(_read(order[1], given[order[1]], [], level)))
    for name in order:
        covers[name] = _read(name, given[name], known, level)
        known = list(chain.from_iterable(covers[name]))
    both = [covers["first"], covers["second"]]
    if sum(map(_is_text, both)) == 1:
        both = [[list(map(label, members)) for members in cover] for cover in both]

    ids: dict[Node, int] = {}
    a, b = (
        [list({ids.setdefault(node, len(ids)) for node in members}) for members in cover]
        for cover in both
    )
    labels = list(map(label, ids))
    measures, notes = interruptibly(lambda: _core.compare(a, b, labels, thread_count))
    warn_of(notes)
    return Comparison(*measures)


def _is_text(cover: Communities) -> bool:
    return all(isinstance(node, str) for node in chain.from_iterable(cover))


def _read(name: str, given: Any, known: Iterable[Node], level: int | None) -> Communities:
    if not check.is_path(given):
        return communities_of(name, given, lambda: known)
    # The known labels let the reader undo what a plain file does to those with spaces.
    path, texts = check.path(given), list(dict.fromkeys(map(label, known)))
    settings = settings_of(1, level=level)
    cover, labels, notes = read_any(
        path, lambda text: interruptibly(lambda: _core.read_cover_alone(text, texts, settings))
    )
    warn_of(notes)
    return [[labels[v] for v in members] for members in cover]
