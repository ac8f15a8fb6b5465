def _odds(log_ratio):
    """No one sample counts for more than 40 in the logarithm."""
    return np.exp(np.clip(log_ratio, -40, 40))
