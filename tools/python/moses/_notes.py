"""What the engine says beside its answers."""

import inspect
import warnings
from collections.abc import Iterable
from typing import TypeAlias

Note: TypeAlias = tuple[str, bool]
"""A sentence, and whether it warns: of a guess, or of something that is seldom meant."""


def warn_of(notes: Iterable[Note]) -> None:
    """Issues those that warn, in the name of the line that called this package."""
    level, frame = 1, inspect.currentframe()
    while frame and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    for text, warns in notes:
        if warns:
            warnings.warn(text, stacklevel=level)
