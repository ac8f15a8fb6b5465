def _checked(shots):
    """The shots with one row each, and the shape of the result."""
    if np.iscomplexobj(shots) or shots.shape[1:] not in [(), (1,)]:
        raise _wrong_shape(shots, "one real value a shot, of shape (n,)")
    return shots.reshape(-1), shots.shape[:1]


def _signal(shots):
    return shots.astype(float)
