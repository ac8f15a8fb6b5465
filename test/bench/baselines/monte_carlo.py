"""The paper's procedure for the Gaussian readout, r = 2, eta = 1%: 10^7 records, N = 1..9, both decoders."""
import json
import time

import numpy as np

RECORDS, QUBITS, SNR, ETA, CHUNK = 10**7, 9, 2.0, 0.01, 200_000
start = time.perf_counter()
rng = np.random.default_rng(1)
eta, keep = np.float32(ETA), np.float32(1 - ETA)
soft, thresholded = np.zeros(QUBITS), np.zeros(QUBITS)
for _ in range(RECORDS // CHUNK):
    logical = (2 * rng.integers(0, 2, (CHUNK, 1)) - 1).astype(np.float32)
    qubits = np.where(rng.random((CHUNK, QUBITS), dtype=np.float32) < eta, -logical, logical)
    signal = qubits + rng.standard_normal((CHUNK, QUBITS), dtype=np.float32) * np.float32(SNR**-0.5)
    ratio = np.exp(np.float32(2 * SNR) * signal)
    llr = np.log((keep * ratio + eta) / (eta * ratio + keep))
    soft += (np.cumsum(llr, axis=1) * logical < 0).sum(axis=0)
    votes = np.cumsum(np.sign(signal), axis=1) * logical
    thresholded += (votes < 0).sum(axis=0) + (votes == 0).sum(axis=0) / 2
print(json.dumps({"seconds": time.perf_counter() - start, "check": soft[4] / RECORDS, "thresholded": list(thresholded / RECORDS)}))
