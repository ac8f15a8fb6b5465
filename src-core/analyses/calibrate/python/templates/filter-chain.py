def _filter(traces):
    """The LLR of a hidden Markov model, by one backward pass over the samples."""
    odds = _odds(_evidence(traces))
    later = np.ones((3, len(traces)))  # The likelihood of the later samples, from each hidden state.
    for t in reversed(range(SAMPLES)):
        later[1] *= odds[:, t]
        if t > 0:
            later = STEP @ later
            later /= later[0].copy()
    return np.log(later[STARTS[1]] / later[STARTS[0]])
