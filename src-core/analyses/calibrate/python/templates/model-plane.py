def _llr(u, v):
    """Both states' densities are sums of the same parts, each with its own weights."""
    weights, logs = map(np.array, zip(*_parts(u, v)))
    given_0, given_1 = weights.T @ np.exp(logs - logs.max(axis=0))
    return np.clip(np.log(given_1 / given_0), -100, 100)


def _parts(u, v):
    """Yields each part's weights in 0 and in 1, and the logarithm of its density."""
    for weight_0, weight_1, centre_u, centre_v, uu, uv, vv, nu in BLOBS:
        du, dv, determinant = u - centre_u, v - centre_v, uu * vv - uv**2
        squared = (vv * du**2 - 2 * uv * du * dv + uu * dv**2) / determinant
        shape = -(nu / 2 + 1) * np.log1p(squared / nu) if nu else -squared / 2
        yield (weight_0, weight_1), shape - np.log(2 * np.pi * np.sqrt(determinant))

    for weight, sigma, table in PROFILES:
        across = -((v / sigma) ** 2) / 2 - np.log(np.sqrt(2 * np.pi) * sigma)
        for weights, column in [((weight, 0), 1), ((0, weight), 2)]:
            yield weights, across + np.log(np.interp(u, table[:, 0], table[:, column], left=0, right=0))

    if any(STRAY_WEIGHTS):
        yield STRAY_WEIGHTS, _log_student(u, STRAY_SCALES[0]) + _log_student(v, STRAY_SCALES[1])


def _log_student(x, scale):
    """Student's t with three degrees of freedom."""
    return np.log(2 / (np.pi * np.sqrt(3) * scale)) - 2 * np.log1p((x / scale) ** 2 / 3)
