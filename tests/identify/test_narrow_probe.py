import numpy as np
import pytest
from scipy import signal

from harness import Recording, identify


@pytest.mark.parametrize("seed", range(2))
def test_a_sinusoidal_probe_keeps_its_mode_and_makes_none_of_its_harmonic(seed):
    time, rng = np.arange(1500) / 10, np.random.default_rng(seed)
    pole = np.exp(2 * np.pi * 0.61 * (1j - 0.04) / 10)
    probe = np.sin(2 * np.pi * 0.6 * time).round(7)  # as a file holds it
    swing = signal.lfilter(
        [0, 1], np.poly([pole, pole.conjugate()]).real, probe + 0.3 * rng.normal(size=1500)
    )
    measured = swing + 0.001 * swing**2 + 0.1 * rng.normal(size=1500)
    recording = Recording(time, np.c_[measured, probe], ["y", "u"]).between(20)
    found = identify.estimate(recording, "armax", inputs="u", order=8)
    assert found.modes.frequency_hz == pytest.approx([0.61], abs=0.02)
    assert any("close to one sinusoid" in note for note in found.notes)
