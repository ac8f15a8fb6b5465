"""Reads the shots and fits three Gaussians to each state of each qubit. It stops there: no scores and no intervals."""
import json
import sys

import pandas as pd
from sklearn.mixture import GaussianMixture

shots = pd.read_csv(sys.argv[1])
keys = ["qubit", "state"] if "qubit" in shots else "state"
fits = [GaussianMixture(3, random_state=1).fit(own[["I", "Q"]].to_numpy()) for _, own in shots.groupby(keys)]
print(json.dumps({"check": len(shots), "iterations": [fit.n_iter_ for fit in fits]}))
