def _evidence(counts):
    """Each time bin's LLR of the high level against the low one, for Poisson counts."""
    return counts * np.log(HIGH / LOW) - (HIGH - LOW)
