"""The edges' weights as the engine takes them."""

import math
import reprlib
from typing import Any

import numpy as np
from numpy.typing import NDArray

from moses._edges import Edges
from moses._nodes import is_missing
from moses._notes import Note

NONE = np.empty(0)


def checked_weights(edges: Edges) -> tuple[NDArray[np.float64], str]:
    """A number for each edge, or else none and why not. A self loop's weight is of no account."""
    if edges.weights is None:
        return NONE, ""
    given = edges.weights.values()
    if not edges.weights.is_sure and all(value is None for value in given):
        return NONE, ""
    numbers = _as_numbers(given)
    numbers[edges.ends[:, 0] == edges.ends[:, 1]] = 1
    bad = np.flatnonzero(~(np.isfinite(numbers) & (numbers >= 0)))
    if len(bad) == 0:
        return numbers, ""
    first = int(bad[0])
    return NONE, f"{edges.weights.place(first)} {_fault(given[first], numbers[first])}"


def note_on_signs(edges: Edges) -> list[Note]:
    """Foes would share a community."""
    if edges.weights is None or not edges.weights.is_sure:
        return []
    negative = np.count_nonzero(
        (_as_numbers(edges.weights.values()) < 0) & (edges.ends[:, 0] != edges.ends[:, 1])
    )
    note = (
        f"Edges of negative weight ({negative}) count as ties like any other; "
        "leave them out if they are none."
    )
    return [(note, True)] if negative else []


def _as_numbers(values: Any) -> NDArray[np.float64]:
    if isinstance(values, np.ndarray) and values.dtype.kind in "biuf":
        return values.astype(np.float64)
    return np.fromiter(map(_as_number, values), np.float64, len(values))


def _as_number(value: Any) -> float:
    try:
        return math.nan if isinstance(value, complex | np.complexfloating) else float(value)
    except (TypeError, ValueError):
        return math.nan
    except OverflowError:
        return math.inf


def _fault(value: Any, number: float) -> str:
    if is_missing(value):
        return "has no weight, but others have"
    if math.isnan(number):
        return f"has the weight {reprlib.repr(value)}, which is not a number"
    return f"has the weight {number:g}, which is {'negative' if number < 0 else 'infinite'}"
