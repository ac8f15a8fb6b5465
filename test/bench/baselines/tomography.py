"""Thresholds two qubits' shots and maximises the likelihood of the counts over physical states, with 100 bootstrap refits for an interval."""
import itertools
import json
import sys

import numpy as np
import pandas as pd
from scipy.optimize import minimize

shots, calibration = pd.read_csv(sys.argv[1]), pd.read_csv(sys.argv[2])
outcome, assignment = 0, np.eye(1)
for qubit, own in calibration.groupby("qubit"):
    states = np.array([each[["I", "Q"]].to_numpy() @ [1, 1j] for _, each in own.groupby("state")])
    centres = states.mean(axis=1)

    def read(signal):
        return ((signal - centres.mean()) * np.conj(centres[1] - centres[0])).real > 0

    ones = read(states).mean(axis=1)
    assignment = np.kron(assignment, [1 - ones, ones])
    outcome = 2 * outcome + read(shots[f"I_{qubit}"].to_numpy() + 1j * shots[f"Q_{qubit}"].to_numpy())

BRAS = {"X": np.array([[1, 1], [1, -1]]) / 2**0.5, "Y": np.array([[1, -1j], [1, 1j]]) / 2**0.5, "Z": np.eye(2)}
bases = list(itertools.product("XYZ", repeat=2))
counts = np.array([np.bincount(outcome[shots["basis"] == a + b], minlength=4) for a, b in bases])
bras = np.array([np.kron(BRAS[a], BRAS[b]) for a, b in bases])
effects = np.einsum("ok,bki,bkj->boij", assignment, bras.conj(), bras).reshape(36, 16)


def cost(parameters, shares):
    root = parameters.view(complex).reshape(4, 4)
    trace = parameters @ parameters
    chances = (effects.conj() @ (root @ root.conj().T).ravel()).real / trace
    slope = 2 * (root - ((shares / chances) @ effects).reshape(4, 4) @ root) / trace
    return -shares @ np.log(chances), slope.ravel().view(float)


def fidelity(counts):
    start = np.eye(4, dtype=complex).ravel().view(float)
    best = minimize(cost, start, (counts.ravel() / counts.sum(),), "L-BFGS-B", True).x
    root = best.view(complex).reshape(4, 4)
    return np.sum(np.abs(root[0] + root[3]) ** 2) / 2 / (best @ best)


random = np.random.default_rng(1)
again = [fidelity(np.array([random.multinomial(row.sum(), row / row.sum()) for row in counts])) for _ in range(100)]
print(json.dumps({"check": fidelity(counts), "interval": list(np.percentile(again, [2.5, 97.5]))}))
