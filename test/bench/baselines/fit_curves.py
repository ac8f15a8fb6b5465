"""Thresholds each qubit's shots and fits T1 to their means by least squares. The error bar leaves out the calibration."""
import json
import sys

import numpy as np
from scipy.optimize import curve_fit

sweep, calibration = np.load(sys.argv[1]), np.loadtxt(sys.argv[2], delimiter=",", skiprows=1)
delays = sweep["delay"]
fits = []
for qubit, shots in enumerate(sweep["signal"]):
    own = calibration[calibration[:, 0] == qubit]
    ground, excited = (own[own[:, 3] == state, 1:3] @ [1, 1j] for state in (0, 1))
    axis = np.conj(excited.mean() - ground.mean())
    cut = ((excited.mean() + ground.mean()) / 2 * axis).real
    share = ((shots * axis).real > cut).mean(axis=1)
    start = share[0] - share[-1], delays[-1] / 3, share[-1]
    best, covariance = curve_fit(lambda t, a, t1, b: a * np.exp(-t / t1) + b, delays, share, start)
    fits.append((best[1], np.sqrt(covariance[1, 1])))
print(json.dumps({"check": sum(t1 for t1, _ in fits), "fits": fits}))
