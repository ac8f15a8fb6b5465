"""As monte_carlo.py, tuned: it uses the symmetry of this one readout, and the faster memory layout."""
import json
import time

import numpy as np

RECORDS, QUBITS, SNR, ETA, CHUNK = 10**7, 9, 2.0, 0.01, 100_000
start = time.perf_counter()
rng = np.random.default_rng(1)
eta, keep = np.float32(ETA), np.float32(1 - ETA)
soft, thresholded = np.zeros(QUBITS), np.zeros(QUBITS)
half = np.arange(1, QUBITS + 1, dtype=np.float32)[:, None] / 2
# The readout is symmetric, so every record may carry the logical +. Qubits lie along axis 0, which sums fastest.
for _ in range(RECORDS // CHUNK):
    signal = rng.standard_normal((QUBITS, CHUNK), dtype=np.float32) * np.float32(SNR**-0.5)
    signal += 1 - 2 * (rng.random((QUBITS, CHUNK), dtype=np.float32) < eta).astype(np.float32)
    ratio = np.exp(np.float32(2 * SNR) * signal)
    llr = np.log((keep * ratio + eta) / (eta * ratio + keep))
    soft += np.count_nonzero(np.cumsum(llr, axis=0) < 0, axis=1)
    wrong = np.cumsum(signal < 0, axis=0, dtype=np.int8)
    thresholded += np.count_nonzero(wrong > half, axis=1) + np.count_nonzero(wrong == half, axis=1) / 2
print(json.dumps({"seconds": time.perf_counter() - start, "check": soft[4] / RECORDS, "thresholded": list(thresholded / RECORDS)}))
