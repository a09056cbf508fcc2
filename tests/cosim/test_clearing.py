import math

import numpy as np
import pytest

from harness import InputError, critical_clearing_time


def test_the_clearing_time_is_that_of_equal_areas(plant):
    P, H, Xpd, X = 0.8, 4, 0.3, 0.4
    terminal = np.exp(1j * np.arcsin(P * X))
    start = np.angle(terminal + Xpd * (terminal - 1) / X)
    critical = np.arccos((np.pi - 2 * start) * np.sin(start) - np.cos(start))
    expected = np.sqrt(4 * H * (critical - start) / (2 * np.pi * 60 * P))

    found = critical_clearing_time(plant("Smib", {"G1.D": 0}), 1, horizon=3, resolution=2e-4)
    assert found == pytest.approx(expected, abs=5e-4)


def test_the_search_has_two_ends(plant):
    assert critical_clearing_time(plant("Smib"), 1, longest=0.05, horizon=2) == math.inf
    assert critical_clearing_time(plant("kundur"), 5, trip="5-6", resolution=0.03) == 0


def test_each_trial_gets_a_copy_of_a_controller(plant):
    class Brake:
        measures, drives, period, steps = ("G1.speed",), ("vsc_p_ref",), 0.01, 0

        def step(self, time, measured):
            assert self.steps == round(time / self.period)
            self.steps += 1
            return -100 * (measured - 1)

    smib, brake, options = plant("Smib"), Brake(), {"horizon": 2, "resolution": 0.005}
    braked = critical_clearing_time(smib, 1, controllers=[brake], **options)
    assert braked > critical_clearing_time(smib, 1, **options)
    assert brake.steps == 0


def test_what_cannot_be_searched_is_refused(plant, faulty):
    with pytest.raises(InputError, match="bus"):
        critical_clearing_time(plant("Smib"), 7)
    with pytest.raises(InputError, match="resolution"):
        critical_clearing_time(plant("Smib"), 1, resolution=0)
    with pytest.raises(InputError, match="two rotors"):
        critical_clearing_time(plant(str(faulty)), 1)
