"""What an update did to the communities."""

from collections.abc import Iterable
from dataclasses import dataclass, field


@dataclass(frozen=True)
class Changes:
    """What an update did, by the communities' ids. It is false if there was nothing."""

    born: list[int] = field(default_factory=list)
    ended: list[int] = field(default_factory=list)
    merged: dict[int, int] = field(default_factory=dict)
    """Each of these ended, and most of its members went into the other."""
    split: dict[int, int] = field(default_factory=dict)
    """Each of these is new, and most of its members left the other."""
    changed: list[int] = field(default_factory=list)
    """These live on, with other members."""

    def __bool__(self) -> bool:
        return any(vars(self).values())


def changes_of(listed: Iterable[tuple[str, int, int]]) -> Changes:
    changes = Changes()
    for kind, own, other in listed:
        of_kind = getattr(changes, kind)
        if isinstance(of_kind, dict):
            of_kind[own] = other
        else:
            of_kind.append(own)
    return changes
