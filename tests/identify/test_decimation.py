"""Nothing aliases, and the filter that sees to it is no longer than it must be."""

import numpy as np
import pytest
from scipy import signal

from harness import Recording, identify
from harness.identify.preprocessing.decimation import Decimator

BAND = (0.1, 3.0)


def beside_a_line(rate, hz, size, seconds=200, noise=0.05):
    """Gives two channels with a mode of 0.7 Hz and 8 %, and a sinusoid of `size` times its rms."""
    rng, time = np.random.default_rng(0), np.arange(seconds * rate) / rate
    pole = np.exp(2 * np.pi * 0.7 * (-0.08 + 1j) / rate)
    mode = signal.lfilter([1], np.poly([pole, pole.conjugate()]).real, rng.normal(size=len(time)))
    sinusoid = size * np.sqrt(2) * np.sin(2 * np.pi * hz * time)
    values = np.outer(mode / mode.std(), [1, -0.4]) + np.outer(sinusoid, [1, 1.5])
    return Recording(time, rng.normal(values, noise), ["a", "b"])


@pytest.mark.parametrize("rate", [20, 25, 30, 50, 60, 100, 120])
def test_the_sharp_filter_passes_the_band_and_stops_all_that_folds_into_it(rate):
    decimator, time = Decimator.sharp(1 / rate, BAND), np.arange(10 * rate) / rate
    stopped = np.linspace(1 / decimator.period - BAND[1], rate / 2, 200)
    passed = np.linspace(*BAND, 20)
    waves = [np.exp(2j * np.pi * np.outer(time, hz)) for hz in (stopped, passed)]
    assert np.abs(decimator(waves[0])).max() < 3e-7
    assert np.abs(decimator(waves[1])) == pytest.approx(1, abs=0.01)
    assert len(decimator.taps) / rate < 2.5


@pytest.mark.parametrize(
    ("rate", "hz"), [(10, 4.4), (20, 7.1), (25, 12.4), (30, 3.4), (60, 8.2), (120, 41.3)]
)
def test_an_oscillation_a_thousand_times_the_ambient_swing_gives_no_mode(rate, hz):
    found = identify.estimate(beside_a_line(rate, hz, 1000))
    assert found.modes.frequency_hz == pytest.approx([0.7], abs=0.04)


def test_a_sinusoid_that_folds_onto_a_mode_and_hides_there_is_stopped():
    record, notes = beside_a_line(30, 9.3, 1, noise=1e-3), []
    decimator = Decimator.choose(record.values, 1 / 30, BAND, notes)
    assert abs(decimator.gain(np.array([2j * np.pi * 9.3]))) < 1e-4
    assert "sharp filter, against 9.3" in notes[0]


def test_the_filter_is_as_short_as_the_data_allow():
    seconds = [
        len(Decimator.choose(beside_a_line(60, 8.2, size).values, 1 / 60, BAND, []).taps) / 60
        for size in (0, 0.1, 1000)
    ]
    assert seconds[0] < 0.2 < seconds[1] < 1.5 < seconds[2] < 2.5
