import math
import pickle

import numpy as np
import pandas as pd
import pytest
import xarray as xr

import softshot

QUICK = {"model": "gaussian", "figures": False}


def error_at(distance):
    return math.erfc(distance / 2 / math.sqrt(2)) / 2


def test_a_fit_finds_the_error_of_two_gaussians(fit):
    assert fit.error.mean.low < error_at(3) < fit.error.mean.high
    assert fit.assignment_fidelity.value == fit["assignmentFidelity"]["value"]
    assert pickle.loads(pickle.dumps(fit)).to_dict() == fit.to_dict()
    with pytest.raises(AttributeError, match="only .*threshold"):
        _ = fit.treshold


def test_a_result_shows_its_answer_and_figures(fit):
    page = fit._repr_html_()
    assert "%" in fit.answer and repr(fit) == fit.answer
    assert 0 < page.count('<img src="data:image/png') < len(fit.figures)
    assert all(figure.content.startswith(b"\x89PNG") for figure in fit.figures)


def test_masked_values_are_missing_shots(shots):
    minus, plus = (np.ma.array(np.round(100 * each.imag).astype(int)) for each in shots)
    minus[:300] = 300
    minus[:300] = np.ma.masked
    with pytest.warns(softshot.SoftshotWarning, match="300") as caught:
        result = softshot.fit(minus=minus, plus=plus, **QUICK)
    assert (result.shots.minus, result.shots.plus, result.shots.skipped) == (1700, 2000, 300)
    assert result.error.mean.low < error_at(3) < result.error.mean.high
    assert caught[0].filename == __file__
    assert "Warning:" in result._repr_html_()


def test_a_fit_calibrates_a_sweep_with_named_axes_and_units(fit):
    rng = np.random.default_rng(2)
    delays = np.linspace(0, 100, 12)
    excited = rng.random((500, 12)) < np.exp(-delays / 30)
    signal = rng.normal(size=excited.shape) + 1j * (rng.normal(size=excited.shape) + 3 * excited)
    data = xr.Dataset({"signal": (("shot", "delay"), signal)}, {"delay": ("delay", delays, {"units": "us"})})
    t1 = softshot.curve(data, calibration=fit, model="t1", figures=False).parameters.T1
    assert t1.unit in ("us", "µs")
    assert t1.soft.low < 30 < t1.soft.high < 40


@pytest.mark.filterwarnings("ignore::softshot.SoftshotWarning")
def test_a_chip_in_a_frame_keeps_its_names_as_text_and_calibrates_by_name():
    rng = np.random.default_rng(3)
    odd = '<img src=x> & "$HOME"'
    offsets = {"q2": 0, odd: 20}
    state = np.arange(2000) % 2
    parts = {
        name: pd.DataFrame({"state": pd.Categorical(np.where(state, "e", "g"))}).assign(
            **{"O (mV)": offset + 4 * state + rng.normal(size=2000)}
        )
        for name, offset in offsets.items()
    }
    chip = softshot.fit(pd.concat(parts, names=["qubit", None]), model="gaussian")
    assert {each.qubit: round(each.threshold) for each in chip.qubits} == {"q2": 2, odd: 22}
    assert "&lt;img src=x&gt; &amp;" in chip._repr_html_() and "<img src=x" not in chip._repr_html_()

    volts = (np.repeat([24, 0], 500) + rng.normal(size=1000)) / 1000
    later = pd.DataFrame({"qubit": np.repeat([odd, "q2"], 500), "O (V)": volts})
    estimate = softshot.estimate(later, calibration=chip)
    assert estimate.answer and chip.answer not in estimate.answer
    found = {each.qubit: each.groups[0].plus_probability.soft_decoded.value for each in estimate.qubits}
    assert found == pytest.approx({odd: 1, "q2": 0}, abs=0.05)


def test_a_sweep_is_fitted_but_is_no_calibration(shots):
    values = np.random.default_rng(4).normal(size=(3, 2, 500))
    values[:, 1] += [[1], [3], [2]]
    data = xr.DataArray(values, {"amplitude": [0.1, 0.2, 0.3]}, ("amplitude", "state", "shot"))
    sweep = softshot.fit(data, **QUICK)
    assert float(sweep.best.thresholded) == 0.2
    with pytest.raises(softshot.UsageError, match="holds no calibration"):
        softshot.decode(shots[0], calibration=sweep)


def test_errors_carry_the_message_of_the_command(shots):
    with pytest.raises(softshot.UsageError, match="^unknown option '--modle=gaussian'"):
        softshot.fit(minus=shots[0], plus=shots[1], modle="gaussian")
    with pytest.raises(softshot.UsageError, match="^unknown command 'fitt'"):
        softshot.fitt(shots[0])
    with pytest.raises(softshot.InputError, match="absent.csv"):
        softshot.run("fit", "-absent.csv")


def test_a_missing_command_is_named_with_the_remedy(monkeypatch, tmp_path):
    monkeypatch.delenv("SOFTSHOT_COMMAND")
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(softshot.SoftshotError, match="not found.*SOFTSHOT_COMMAND"):
        softshot.fit("shots.csv")


def test_the_batch_file_of_windows_is_passed_over_for_its_script(monkeypatch, tmp_path):
    script = tmp_path / "node_modules/softshot/out/main/cli.js"
    script.parent.mkdir(parents=True)
    script.write_text("console.log(JSON.stringify({ words: process.argv.slice(2) }))")
    (tmp_path / "softshot.cmd").touch(0o755)
    monkeypatch.setenv("SOFTSHOT_COMMAND", str(tmp_path / "softshot.cmd"))
    result = softshot.novel("a b.csv", new_option="a & b", figures=False)
    assert result.words == ["novel", "--json", "--new-option=a & b", "--", "a b.csv"]
