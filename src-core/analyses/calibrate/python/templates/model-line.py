def _llr(u, v):
    """The fitted LLR depends on u alone, and is tabulated."""
    return np.interp(u, LLR_TABLE[:, 0], LLR_TABLE[:, 1])
