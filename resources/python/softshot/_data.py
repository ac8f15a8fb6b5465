"""Writes data in memory to files that the command reads. Neither pandas nor xarray is imported."""

import json
import math
import re
import sys
import zipfile
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from ._arrays import plain
from ._results import Result

_PACKING = ("scale_factor", "add_offset", "_FillValue", "missing_value", "_Unsigned")


@dataclass(frozen=True)
class Named:
    name: str
    data: object


def named(name: str, data: object) -> Named:
    """Gives data in memory the name that its file would have, such as the day of a run."""
    if not re.fullmatch(r"\w[\w .,+=-]*", name):
        raise ValueError(f"{name!r} cannot name a file. Use letters, digits, spaces and . , + = - _")
    return Named(name, data)


class _Variable(NamedTuple):
    name: str
    values: object
    dimensions: list[str] | None = None
    attributes: Mapping[Any, Any] = {}


def _is_a(data: object, library: str, kind: str) -> bool:
    return library in sys.modules and isinstance(data, getattr(sys.modules[library], kind))


def _scalars(attributes: Mapping[Any, Any]) -> dict[str, str | float]:
    values = {
        str(key): value.item() if isinstance(value, np.number) else value for key, value in attributes.items()
    }
    return {
        key: value.isoformat() if hasattr(value, "isoformat") else value
        for key, value in values.items()
        if isinstance(value, str)
        or hasattr(value, "isoformat")
        or (type(value) in (int, float) and math.isfinite(value))
    }


def _write_archive(path: Path, variables: Iterable[_Variable], attributes: Mapping[Any, Any]) -> None:
    labels: dict[str, dict[str, object]] = {}
    with zipfile.ZipFile(path, "w") as archive:
        for name, values, dimensions, own in variables:
            if name in labels:
                raise ValueError(f"Two columns or arrays are called {name!r}. Rename one.")
            with archive.open(f"{name}.npy", "w", force_zip64=True) as entry:
                np.save(entry, plain(values, repr(name)), allow_pickle=False)
            is_duration = getattr(getattr(values, "dtype", None), "kind", "") == "m"
            labels[name] = {"attributes": _scalars(own) | ({"units": "s"} if is_duration else {})}
            if dimensions is not None:
                labels[name]["dimensions"] = dimensions
        archive.writestr("softshot.json", json.dumps({"attributes": _scalars(attributes), "arrays": labels}))


def _column(label: object, values: Any) -> _Variable:
    """A heading such as "I (mV)" is left whole, for the command to split."""
    name = "_".join(str(part) for part in label if part != "") if isinstance(label, tuple) else str(label)
    return _Variable(name, values.to_numpy())


def _of_frame(frame: Any) -> Iterable[_Variable]:
    for place, name in enumerate(frame.index.names):
        level = frame.index.get_level_values(place)
        counts_rows = name is None and place == frame.index.nlevels - 1 and level.dtype.kind in "iu"
        if not counts_rows and (name is None or name not in frame.columns):
            yield _column(f"level_{place}" if name is None else name, level)
    for label, values in frame.items():
        yield _column(label, values)


def _of_data_set(data: Any) -> Iterable[_Variable]:
    for name, variable in data.variables.items():
        if any(key in variable.attrs for key in _PACKING):
            raise ValueError(f"{name!r} is still packed or has fill values. Apply xarray.decode_cf first.")
        if _is_a(data.indexes.get(name), "pandas", "MultiIndex") and name in data.dims:
            continue
        yield _Variable(str(name), variable.values, [str(each) for each in variable.dims], variable.attrs)


def _labelled(data: Any) -> tuple[Iterable[_Variable], Mapping[Any, Any]] | None:
    """The named arrays of a container and its own attributes, or None for a bare array."""
    if _is_a(data, "pandas", "Series"):
        data = data.to_frame("data" if data.name is None else data.name)
    if _is_a(data, "pandas", "DataFrame"):
        return _of_frame(data), data.attrs
    if _is_a(data, "xarray", "DataArray"):
        return _of_data_set(data.to_dataset(name="data" if data.name is None else data.name)), data.attrs
    if _is_a(data, "xarray", "Dataset"):
        return _of_data_set(data), data.attrs
    if isinstance(data, np.ndarray) and data.dtype.names:
        data = {field: data[field] for field in data.dtype.names}
    if isinstance(data, Mapping):
        return (_Variable(str(name), values) for name, values in data.items()), {}
    return None


def write(data: object, folder: Path, name: str) -> Path:
    """Writes data, or the calibrations of a fit, to a new file in the folder."""
    if isinstance(data, Named):
        name, data = data.name, data.data
    container = _labelled(data)
    path = folder / f"{name}.{'json' if isinstance(data, Result) else 'npz' if container else 'npy'}"
    if path.exists():
        raise ValueError(f"Two inputs are called {name!r}. Rename one.")
    if isinstance(data, Result):
        data.save_calibration(path)
    elif container:
        _write_archive(path, *container)
    else:
        array = plain(data, name)
        if array.ndim == 0:
            raise TypeError(f"{name} must be an array, a dict of arrays, a frame or a data set.")
        np.save(path, array, allow_pickle=False)
    return path
