def _filter(traces):
    """The largest mean of BIN samples in a row, within the window."""
    along = (traces[:, WINDOW[0] : WINDOW[1]] * np.conj(DIRECTION)).real
    sums = np.cumsum(np.pad(along, [(0, 0), (1, 0)]), axis=1)
    return SIGN * (sums[:, BIN:] - sums[:, :-BIN]).max(axis=1) / BIN
