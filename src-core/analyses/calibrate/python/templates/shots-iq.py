def _checked(shots):
    """The shots with one row each, and the shape of the result."""
    if np.iscomplexobj(shots) and shots.ndim <= 1:
        return shots.reshape(-1), shots.shape
    if np.isrealobj(shots) and shots.shape[1:] == (2,):
        return shots, shots.shape[:1]
    raise _wrong_shape(shots, "IQ shots, complex of shape (n,) or real of shape (n, 2)")


def _signal(shots):
    """I + iQ."""
    return shots.astype(complex) if shots.ndim == 1 else shots.astype(float) @ [1, 1j]
