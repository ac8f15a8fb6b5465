"""Turns a function's arguments into the command's. It knows no analysis."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from ._data import write
from ._results import Result

_SHOTS = ("minus", "plus", "third")
# Without either of its flags the command decides by itself, so False has to be said.
_NEGATED = ("interleaved",)


@dataclass(frozen=True)
class Each:
    values: tuple[object, ...]


def each(*values: object) -> Each:
    """Gives an option once for each value, as in `by=each("amplitude", "length")`."""
    return Each(values)


def _is_number(value: object) -> bool:
    return isinstance(value, int | float | np.integer | np.floating)


def _values_of(key: str, value: object) -> Sequence[object]:
    """One value for each time that the option is given."""
    if isinstance(value, Each):
        return value.values
    if key in _SHOTS or not isinstance(value, list | tuple | range):
        return [value]
    if value and all(isinstance(entry, Result | os.PathLike) for entry in value):
        return value
    if value and all(map(_is_number, value)):
        return [",".join(map(str, value))]
    # Some options take a list and others are repeated, and the wrong one could change the result unnoticed.
    raise TypeError(
        f'Write {key}="a,b" for one value with commas, or {key}=softshot.each("a", "b") to repeat the option.'
    )


def _words(key: str, values: Sequence[object], folder: Path) -> list[str]:
    words = []
    for place, value in enumerate(values, start=1):
        if isinstance(value, str | os.PathLike):
            words.append(os.fsdecode(value))
        elif _is_number(value):
            words.append(str(value))
        else:
            words.append(str(write(value, folder, key if len(values) == 1 else f"{key} ({place})")))
    return words


def arguments(data: Sequence[object], options: Mapping[str, object], folder: Path) -> list[str]:
    """The options and then the files. Data in memory is written to the folder."""
    words = []
    for key, value in options.items():
        flag = key.rstrip("_").replace("_", "-")
        if isinstance(value, bool | np.bool_):
            words += [f"--{flag}"] if value else [f"--no-{flag}"] if key in _NEGATED else []
        elif value is not None:
            words += [f"--{flag}={word}" for word in _words(key, _values_of(key, value), folder)]
    return [*words, "--", *_words("data", data, folder)]
