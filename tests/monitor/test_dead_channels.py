import numpy as np
import pytest
from scipy import signal

from harness import Recording, monitor


def test_channels_that_never_have_a_value_do_not_silence_the_others():
    pole = np.exp(2 * np.pi * 0.7 * (1j - 0.05) / 10)
    swing = signal.lfilter([1], [1, -pole], np.random.default_rng(0).normal(size=2000)).real
    values = np.column_stack([swing, np.full((2000, 3), np.nan)])
    history = monitor.watch(Recording(np.arange(2000) / 10, values, list("abcd")), every=10)
    assert history.reports[-1].modes.frequency_hz == pytest.approx([0.7], abs=0.03)
