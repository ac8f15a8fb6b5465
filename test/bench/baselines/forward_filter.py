"""The likelihood ratio of spin traces, vectorised over shots in float32, with the true model. Only the filter is timed."""
import json
import sys
import time

import numpy as np

NOISE, TIME_OUT, TIME_IN, CHUNK = 0.35, 20.0, 40.0, 10_000
traces = np.load(sys.argv[1])
traces = traces.reshape(-1, traces.shape[-1])
waits, lasts = np.exp(-1 / TIME_OUT), np.exp(-1 / TIME_IN)
begins = (lasts - waits) * TIME_IN / (TIME_IN - TIME_OUT)
step = np.float32([[waits, 0, 0], [begins, lasts, 0], [1 - waits - begins, 1 - lasts, 1]])
chunks = [np.ascontiguousarray(traces[i : i + CHUNK].T) for i in range(0, len(traces), CHUNK)]

start = time.perf_counter()
reads_plus = 0
for chunk in chunks:
    chances = np.zeros((3, chunk.shape[1]), np.float32)
    chances[0] = 1
    ratio = np.zeros(chunk.shape[1], np.float32)
    for samples in chunk:
        chances[1] *= np.exp((samples - np.float32(0.5)) * np.float32(NOISE**-2))
        total = chances.sum(axis=0)
        ratio += np.log(total)
        chances = step @ (chances / total)
    reads_plus += int((ratio > 0).sum())
print(json.dumps({"seconds": time.perf_counter() - start, "check": reads_plus}))
