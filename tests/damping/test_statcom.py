import control
import numpy as np
import pytest

import harness
from harness import InputError, RunError, damping


@pytest.fixture(scope="module")
def two_area(plant):
    return plant("two_area")


@pytest.fixture(scope="module")
def true(two_area):
    return two_area.linearize("statcom3_i_ref", ["bus3.voltage", "statcom3.current"])


def test_the_nonlinear_swing_decays_as_asked(two_area, true):
    law = damping.statcom_modulation(true, 3, -0.25)
    run = harness.simulate(two_area, 22, events=[harness.Fault(3, 1, 0.02)], controllers=[law])
    swing, period = run["G1.speed"] - run["G3.speed"], 2 * np.pi / 4.4445
    first, later = (np.ptp(swing[abs(run.time - t) < period / 2]) for t in (8, 8 + 8 * period))
    assert np.log(later / first) / (8 * period) == pytest.approx(-0.25, abs=0.01)


def test_the_papers_form_has_the_papers_settings(true):
    found = damping.statcom_modulation(true, 3, -0.25, lag=0.01, period=1e-4).settings["statcom3"]
    assert (found["gain"], found["reactance"]) == pytest.approx((46.29, 0.01029), rel=0.03)


def test_a_faint_undamped_pole_is_not_taken_for_the_mode(true):
    harmonic = control.ss([[-0.001, 8.9], [-8.9, -0.001]], [[1e-3], [0]], [[1e-3, 0], [0, 0]], 0)
    fitted = control.parallel(true, harmonic, inputs=true.input_labels, outputs=true.output_labels)
    plain, found = (damping.statcom_modulation(m, 3, -0.25).settings for m in (true, fitted))
    assert found["statcom3"] == pytest.approx(plain["statcom3"], rel=0.01)


def test_the_law_is_limited_ignores_a_fault_and_falls_silent(true):
    law = damping.statcom_modulation(true, 3, -0.5, limit=0.2)
    assert law.step(0, np.array([1.0, 0])) == 0
    assert law.step(0.02, np.array([0.1, 0])) == 0
    assert law.step(0.04, np.array([0.9, 0])) == 0.2
    bridged = [law.step(0.04 + 0.02 * k, np.full(2, np.nan))[0] for k in range(1, 20)]
    assert (bridged[5], bridged[-1]) == (0.2, 0)
    assert law.step(0.5, np.array([0.95, 0])) == 0


def test_what_cannot_be_done_is_refused(true):
    with pytest.raises(RunError, match=r"cannot move the mode at 0\.707 Hz"):
        damping.statcom_modulation(true, 3, -3)
    with pytest.raises(RunError, match="cannot move"):
        damping.statcom_modulation(true, 3, -0.25, lag=0.01)
    with pytest.raises(InputError, match="already"):
        damping.statcom_modulation(true, 3, -0.001)
    with pytest.raises(InputError, match="statcom3_i_ref"):
        damping.statcom_modulation(true, 4, -0.25)
