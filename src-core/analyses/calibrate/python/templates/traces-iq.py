def _checked(shots):
    """The traces with one row each, and the shape of the result."""
    one = (SAMPLES,) if np.iscomplexobj(shots) else (SAMPLES, 2)
    if one not in [shots.shape, shots.shape[1:]]:
        raise _wrong_shape(shots, f"IQ traces, complex of shape (n, {SAMPLES}) or real of shape (n, {SAMPLES}, 2)")
    return shots.reshape(-1, *one), shots.shape[: -len(one)]


def _signal(traces):
    """The filter's output O, from I + iQ."""
    traces = traces.astype(complex) if traces.ndim == 2 else traces.astype(float) @ [1, 1j]
    return np.where(np.isfinite(traces).all(axis=1), _filter(traces), np.nan)
