def _filter(traces):
    """The LLR of a hidden Markov model in which the cavity follows a decay slowly, by one backward pass."""
    up, down = DECAYING, 1 - DECAYING
    white, gap = _whitened(traces), GAP * PRECISION
    if down == 1:  # Measure from the level that a decay leads to.
        white, gap = white - gap, -gap
    # The likelihood of the later samples: from each of the two states, and for a decay that is final.
    excited, decayed, final = np.ones((3, len(traces)))
    tail, tail_norm = 0, 0  # The later samples' overlap with a ring-down that starts now, and its norm.
    for t in reversed(range(SAMPLES)):
        power = np.abs(gap[t]) ** 2
        jump = STEP[up, down] * final * _odds((np.conj(gap[t]) * tail).real - power * tail_norm / 2)
        decayed = STEP[down, down] * decayed + STEP[down, up] * excited
        excited = (STEP[up, up] * excited + jump) * _odds((np.conj(gap[t]) * white[:, t]).real - power / 2)
        excited, decayed, final = excited / decayed, 1, STEP[down, down] * final / decayed
        tail, tail_norm = np.conj(RING_DOWN) * (tail + white[:, t]), abs(RING_DOWN) ** 2 * (tail_norm + 1)
    return np.log(excited) * (1 if STARTS[1] == up else -1)
