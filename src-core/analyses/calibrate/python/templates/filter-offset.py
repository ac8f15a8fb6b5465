def _filter(traces):
    """The LLR of a hidden Markov model in which each shot has its own unknown offset."""
    white = _whitened(traces)
    return _log_likelihood(white, STARTS[1]) - _log_likelihood(white, STARTS[0])


def _log_likelihood(white, start):
    """A forward pass. Each hidden state keeps its own estimate of the offset, as a Kalman filter would."""
    chance, offset = np.zeros((3, len(white))), np.zeros((3, len(white)), white.dtype)
    chance[start], variance, total = 1, OFFSET_VARIANCE, 0
    for t in range(SAMPLES):
        load = PRECISION[t] * (1 - MEMORY[:t].sum())  # How far an offset of 1 moves this sample.
        spread = 1 + load**2 * variance
        residual = white[:, t] - load * offset
        residual[1] -= GAP[t] * PRECISION[t]
        misfit = np.abs(residual) ** 2 / (2 * spread)
        chance *= _odds(misfit[0] - misfit)
        total += np.log(chance.sum(axis=0)) - misfit[0]
        chance[2, chance[2] < 1e-100] = 0  # A wait that is ruled out stays so.
        chance /= chance.sum(axis=0)
        weighted = STEP.T @ (chance * (offset + residual * variance * load / spread))
        chance = STEP.T @ chance
        offset, variance = weighted / np.maximum(chance, 1e-300), variance / spread
    return total
