import warnings

import numpy as np

__all__ = ["llr", "posterior", "threshold"]


def llr(shots):
    """ln P(shot|1) / P(shot|0) for each shot. Positive means 1."""
    return _for_each(shots, lambda signal: _llr(*_standardised(signal)))


def posterior(shots):
    """The probability that each shot is a 1, if both states are equally likely beforehand."""
    return _for_each(shots, lambda signal: 1 / (1 + np.exp(-_llr(*_standardised(signal)))), missing=0.5)


def threshold(shots):
    """What the calibration's threshold reads for each shot: 0 or 1."""

    def reads_one(signal):
        projected = signal.real * np.cos(THRESHOLD_ANGLE) + signal.imag * np.sin(THRESHOLD_ANGLE)
        return (projected >= THRESHOLD) == ONE_IS_ABOVE

    return _for_each(shots, reads_one).astype(int)


def _standardised(signal):
    """(u, v), in widths of the noise. u runs from 0 towards 1, and v across that."""
    i, q = signal.real - ORIGIN[0], signal.imag - ORIGIN[1]
    return [np.clip(a * i + b * q, -1e9, 1e9) for a, b in (ALONG, ACROSS)]


def _for_each(shots, function, missing=0.0, block=8192):
    """Applies a function to the shots' signals, a block at a time so that memory stays small."""
    shots = np.ma.asarray(shots)
    if shots.dtype.kind not in "biufc":
        raise ValueError(f"The shots must be numbers, but their type is {shots.dtype}.")
    is_masked = np.ma.is_masked(shots)
    shots, shape = _checked(np.where(shots.mask, np.nan, shots.data) if is_masked else np.asarray(shots))
    results, absent = np.empty(len(shots)), 0
    with np.errstate(all="ignore"):
        for start in range(0, len(shots), block):
            signal = _signal(shots[start : start + block])
            known = np.isfinite(signal)
            results[start : start + block] = np.where(known, function(np.where(known, signal, 0)), missing)
            absent += np.count_nonzero(~known)
    if absent:
        fault = "masked or not finite" if is_masked else "not finite"
        warnings.warn(f"{absent} of {len(shots)} shots are {fault}, and give {missing:g}.", stacklevel=3)
    return results.reshape(shape)[()]


def _wrong_shape(shots, wanted):
    kind = "complex" if np.iscomplexobj(shots) else "real"
    return ValueError(f"This calibration takes {wanted}, but got a {kind} array of shape {shots.shape}.")
