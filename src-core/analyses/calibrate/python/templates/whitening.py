def _whitened(traces):
    """The traces with white noise of variance 1: about 0 on the low level, and GAP * PRECISION on the high one."""
    centred = traces - CENTRE
    mixed = MIX[0] * centred.real + MIX[1] * centred.imag
    fresh = mixed.copy()
    for lag, share in enumerate(MEMORY, start=1):
        fresh[:, lag:] -= share * mixed[:, :-lag]
    return (fresh - BASE) * PRECISION
