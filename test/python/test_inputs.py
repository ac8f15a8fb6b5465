import json

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from numpy.testing import assert_array_equal

import softshot
from softshot._arguments import arguments


@pytest.fixture
def written(tmp_path):
    return lambda data: np.load(arguments([data], {}, tmp_path)[-1])


def test_options_become_flags(tmp_path):
    options = {
        "s0": np.float64(-0.5),
        "flip_sign": True,
        "joint": False,
        "interleaved": False,
        "model": None,
        "distance": [3, 5],
        "by": softshot.each("a", "b"),
    }
    expected = "--s0=-0.5 --flip-sign --no-interleaved --distance=3,5 --by=a --by=b --"
    assert arguments([], options, tmp_path) == expected.split()


def test_a_list_of_words_is_refused_as_it_has_two_meanings(tmp_path):
    with pytest.raises(TypeError, match="softshot.each"):
        arguments([], {"signal": ["I", "Q"]}, tmp_path)


def test_masks_survive_in_lists(written):
    row = np.ma.array([1, 2], mask=[False, True])
    assert_array_equal(written([[row], [[np.ma.masked, 4]]]), [[[1, np.nan]], [[np.nan, 4]]])


def test_masks_survive_in_fields(written):
    shots = np.ma.array([(1, "g"), (2, "e")], mask=[(0, 1), (1, 0)], dtype=[("O", int), ("state", "U1")])
    archive = written(shots)
    assert_array_equal(archive["O"], [1, np.nan])
    assert_array_equal(archive["state"], ["", "e"])


def test_a_frame_keeps_missing_cells_labels_and_durations(written):
    frame = pd.DataFrame(
        {
            "counts": pd.array([3, None], "Int64"),
            "state": pd.array(["01", None], "string"),
            "delay": pd.to_timedelta([1, 2], "us"),
        },
        index=[7, 9],
    )
    archive = written(frame)
    assert archive.files == ["counts", "state", "delay", "softshot.json"]
    assert_array_equal(archive["counts"], [3, np.nan])
    assert_array_equal(archive["state"], ["01", ""])
    assert_array_equal(archive["delay"], [1e-6, 2e-6])
    assert json.loads(archive["softshot.json"])["arrays"]["delay"]["attributes"] == {"units": "s"}


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ([[1, 2], [3]], "differ in length"),
        (pd.DataFrame({"trace": [np.zeros(3), np.zeros(3)]}), "holds a ndarray"),
        (pd.DataFrame([[1, 2]], columns=["I", "I"]), "Two columns"),
        (xr.DataArray([1, -1], attrs={"_FillValue": -1}), "decode_cf"),
        (None, "must be an array"),
    ],
)
def test_what_cannot_be_written_faithfully_is_refused(written, data, message):
    with pytest.raises((TypeError, ValueError), match=message):
        written(data)


def test_a_name_stays_inside_the_folder(tmp_path):
    assert arguments([softshot.named("day 1", [1, 2])], {}, tmp_path)[-1] == str(tmp_path / "day 1.npy")
    with pytest.raises(ValueError, match="cannot name a file"):
        softshot.named("../day", [1, 2])
