import numpy as np
import pytest
from scipy import signal

from harness.identify.preprocessing.cleaning import Signals
from harness.locate.detection import forced_sinusoids


@pytest.mark.parametrize("size", [0, 3])
def test_a_sinusoid_in_one_of_many_channels_is_found(size):
    rng, time = np.random.default_rng(3), np.arange(1200) / 20
    common = signal.lfilter([1], [1, -0.9], rng.normal(size=(len(time), 12)), axis=0)
    values = common @ rng.normal(size=(12, 40))
    values[:, 7] = rng.normal(size * np.sin(2 * np.pi * 1.7 * time), 0.5)
    powers = Signals(time, values, tuple(map(str, range(40))), ("",) * 40, 0.05)
    found = [hz for hz, _ in forced_sinusoids(powers, (0.1, 3))]
    assert found == pytest.approx([1.7] if size else [], abs=0.01)
