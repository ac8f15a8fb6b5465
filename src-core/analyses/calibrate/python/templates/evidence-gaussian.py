def _evidence(traces):
    """Each sample's LLR of the high level against the low one."""
    gap = GAP * PRECISION
    return (np.conj(gap) * (_whitened(traces) - gap / 2)).real
