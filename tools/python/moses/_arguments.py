"""Checks of plain arguments, with errors that name them."""

import math
import numbers
import os
from typing import TypeAlias, TypeGuard

import numpy as np

from moses import _core

Path: TypeAlias = str | bytes | os.PathLike[str] | os.PathLike[bytes]


def wrong_type(name: str, wanted: str, value: object) -> TypeError:
    return TypeError(f"{name} must be {wanted}, not {type(value).__name__}")


def whole(name: str, value: object, least: int = 0, most: int = 2**32 - 1) -> int:
    if isinstance(value, bool) or not isinstance(value, numbers.Integral):
        raise wrong_type(name, "an integer", value)
    if not least <= int(value) <= most:
        raise ValueError(f"{name} must be from {least} to {most}, not {value}")
    return int(value)


def real(name: str, value: object) -> float:
    if isinstance(value, bool) or not isinstance(value, numbers.Real):
        raise wrong_type(name, "a number", value)
    if math.isnan(value):
        raise ValueError(f"{name} must be a number, not NaN")
    return float(value)


def flag(name: str, value: object) -> bool:
    if not isinstance(value, bool | np.bool_):
        raise wrong_type(name, "True or False", value)
    return bool(value)


def word(name: str, value: object) -> str:
    if not isinstance(value, str):
        raise wrong_type(name, "a string", value)
    return value.encode(errors="backslashreplace").decode()


def word_or_none(name: str, value: object) -> str | None:
    return None if value is None else word(name, value)


def threads(value: object) -> int:
    """The engine takes zero for all."""
    return 0 if value is None else whole("threads", value, 1, int(_core.OPTIONS["threads"][2]))


def is_path(value: object) -> TypeGuard[Path]:
    return isinstance(value, str | bytes | os.PathLike)


def path(value: object) -> bytes:
    if not is_path(value):
        raise wrong_type("path", "a string or a path", value)
    encoded = os.fsencode(value)
    if b"\0" in encoded:
        raise ValueError(f"the path {value!r} holds a null character")
    return encoded
