"""Three estimators of s = 0 on 5*10^4 records of 100 Gaussian shots, r = 2."""
import json
import math
import time

import numpy as np

RECORDS, SHOTS, SNR, CHUNK = 50_000, 100, 2.0, 2000
start = time.perf_counter()
rng = np.random.default_rng(1)
error = math.erfc(math.sqrt(SNR / 2)) / 2
squares = np.zeros(3)
for _ in range(RECORDS // CHUNK):
    signal = 2.0 * rng.integers(0, 2, (CHUNK, SHOTS), dtype=np.int8) - 1 + rng.standard_normal((CHUNK, SHOTS)) / math.sqrt(SNR)
    thresholded = (2 * (signal > 0).mean(axis=1) - 1) / (1 - 2 * error)
    contrast = np.tanh(SNR * signal)
    s = np.clip(thresholded, -0.99, 0.99)
    for _ in range(20):
        score = contrast / (1 + s[:, None] * contrast)
        step = score.sum(axis=1) / np.einsum("ij,ij->i", score, score)
        s = np.clip(s + step, -0.999999, 0.999999)
        if np.abs(step).max() < 1e-4:
            break
    squares += [np.square(each).sum() for each in (thresholded, signal.mean(axis=1), s)]
print(json.dumps({"seconds": time.perf_counter() - start, "check": SHOTS * squares[2] / RECORDS}))
