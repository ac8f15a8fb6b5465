def _filter(traces):
    """The sum of each sample times its weight."""
    return (traces @ WEIGHTS.conj()).real
