def _checked(shots):
    """The traces with one row each, and the shape of the result."""
    if np.iscomplexobj(shots) or shots.ndim > 2 or shots.shape[-1:] != (SAMPLES,):
        raise _wrong_shape(shots, f"real traces of shape (n, {SAMPLES})")
    return shots.reshape(-1, SAMPLES), shots.shape[:-1]


def _signal(traces):
    """The filter's output O."""
    return np.where(np.isfinite(traces).all(axis=1), _filter(traces.astype(float)), np.nan)
