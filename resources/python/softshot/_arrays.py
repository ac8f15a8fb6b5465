"""Turns what a user holds into plain arrays, in which NaN or an empty text marks a missing value."""

import numbers
from typing import Any

import numpy as np
from numpy.typing import NDArray


def _is_missing(cell: object) -> bool:
    is_nan = isinstance(cell, float | np.floating) and bool(np.isnan(cell))
    return cell is None or is_nan or type(cell).__name__ in ("NAType", "NaTType")


def _from_objects(array: NDArray[Any], name: str) -> NDArray[Any]:
    cells = [None if _is_missing(cell) else cell for cell in array.ravel()]
    present = [cell for cell in cells if cell is not None]
    if all(isinstance(cell, numbers.Number | np.bool_) for cell in present):
        kind = complex if any(np.iscomplexobj(cell) for cell in present) else float
        return np.array([np.nan if cell is None else cell for cell in cells], kind).reshape(array.shape)
    for cell in present:
        if not (isinstance(cell, str | numbers.Number) or hasattr(cell, "isoformat")):
            raise TypeError(
                f"{name} holds a {type(cell).__name__} where a number or a text must be. "
                "Give an array of numbers, or one row for each shot."
            )
    return np.array(["" if cell is None else str(cell) for cell in cells]).reshape(array.shape)


def _filled(array: NDArray[Any], mask: NDArray[Any]) -> NDArray[Any]:
    if not mask.any():
        return array
    if array.dtype.kind in "US":
        return np.where(mask, "", array.astype(str))
    return np.where(mask, np.nan, array if array.dtype.kind in "fc" else array.astype(float))


def _stacked(rows: list[Any] | tuple[Any, ...], name: str) -> NDArray[Any]:
    """NumPy itself would drop the masks of the rows."""
    arrays = [plain(row, name) for row in rows]
    if len({array.shape for array in arrays}) > 1:
        raise ValueError(f"The rows of {name} differ in length. Fill the shorter ones with NaN.")
    return np.stack(arrays)


def plain(values: object, name: str) -> NDArray[Any]:
    """An array that can be saved without a pickle. Durations are in seconds."""
    if isinstance(values, list | tuple):
        if any(isinstance(row, list | tuple | np.ndarray) for row in values):
            return _stacked(values, name)
        values = np.array(values, object) if any(map(_is_missing, values)) else values
    array = np.asarray(values)
    mask = values.mask if isinstance(values, np.ma.MaskedArray) else False
    if array.dtype.names:
        raise TypeError(f"{name} has fields. Give each as an array of its own, in a dict.")
    if array.dtype.kind in "OT":
        return _from_objects(np.where(mask, np.array(None), array.astype(object)), name)
    if array.dtype.kind == "m":
        array = array / np.timedelta64(1, "s")
    elif array.dtype.kind == "M":
        array = np.where(np.isnat(array), "", np.datetime_as_string(array))
    return _filled(array, np.asarray(mask))
