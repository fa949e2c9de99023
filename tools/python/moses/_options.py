"""Arguments as the words of the engine's tables of options."""

from collections.abc import Mapping
from typing import Literal, TypeAlias, cast

from moses import _arguments as check
from moses import _core

Preset: TypeAlias = Literal["fast", "default", "strong"]
Model: TypeAlias = Literal["moses", "degree-corrected", "groups"]
Weighting: TypeAlias = Literal["damped", "raw"]


class _Unsaid(str):
    """A default that can be told from the same word as a caller's choice."""


DEFAULT_MODEL = cast(Model, _Unsaid("moses"))
DEFAULT_WEIGHTING = cast(Weighting, _Unsaid("damped"))


def words_of(table: Mapping[str, "_core._Option"], **given: object) -> dict[str, str]:
    """Checks each argument's type against its row, and leaves out those that say nothing."""
    words = {}
    for key, value in given.items():
        option = key.replace("_", "-")
        name = key.removeprefix("input_").removeprefix("output_")  # as callers know it
        kind, least, most, is_optional, default, choices = table[option]
        if isinstance(value, _Unsaid) or (value is None and (is_optional or not default)):
            continue
        if kind == "switch":
            word = str(check.flag(name, value)).lower()
            if word == default:
                continue
        elif kind == "whole":
            word = str(check.whole(name, value, int(least), int(most)))
        elif kind == "real":
            word = repr(check.real(name, value))
        else:
            word = check.word(name, value)
            if "|" in choices and word not in choices.split("|"):
                listed = ", ".join(map(repr, choices.split("|")))
                raise ValueError(f"{name} must be one of {listed}, not {word!r}")
        words[option] = word
    return words


def settings_of(threads: object = None, **given: object) -> _core.Settings:
    words = words_of(_core.OPTIONS, **given)
    return _core.Settings({**words, "threads": str(check.threads(threads))})
