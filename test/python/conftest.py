import os
from pathlib import Path

import numpy as np
import pytest

import softshot

os.environ.setdefault("SOFTSHOT_COMMAND", str(Path(__file__).parents[2] / "out/main/cli.js"))


@pytest.fixture(scope="session")
def shots():
    """Two unit Gaussians in the IQ plane, 3 apart."""
    rng = np.random.default_rng(1)
    noise = rng.normal(size=(2, 2000)) + 1j * rng.normal(size=(2, 2000))
    return noise[0], noise[1] + 3j


@pytest.fixture(scope="session")
def fit(shots):
    return softshot.fit(minus=shots[0], plus=shots[1], model="gaussian")
