import control
import numpy as np
import pytest

from harness import InputError, Recording, identify

TRUE = control.ss([[0, 1], [-16, -0.4]], [[0], [1]], np.eye(2), 0)


def recorded(gain=0, samples=6000):
    rng, held = np.random.default_rng(0), TRUE.sample(0.1)
    x, rows = np.zeros(2), []
    for probe, disturbance, *errors in rng.standard_normal((samples, 4)):
        y = x + 0.003 * np.array(errors)
        u = probe - gain * y[1]
        rows.append([u, *y])
        x = held.A @ x + held.B[:, 0] * (u + 0.3 * disturbance)
    return np.array(rows)


def fit(rows, inputs="u"):
    recording = Recording(0.1 * np.arange(len(rows)), rows, ["u", "y1", "y2"])
    return identify.state_space(recording, inputs, "y*", past=0.5)


@pytest.mark.parametrize(("gain", "lost"), [(0, False), (1, False), (0, True)])
def test_the_response_is_found_under_feedback_and_with_lost_frames(gain, lost):
    rows = recorded(gain)
    if lost:
        rows[::50, 1:] = np.nan
    model = fit(rows)
    for omega in (2, 4, 6):
        assert model(1j * omega) == pytest.approx(TRUE(1j * omega), rel=0.1)


def test_data_that_tell_nothing_are_refused():
    rows = recorded(samples=200)
    with pytest.raises(InputError, match="Too little data"):
        fit(rows[:30])
    with pytest.raises(InputError, match="does not move: u"):
        fit(rows * [0, 1, 1])
    with pytest.raises(InputError, match="both input and output"):
        fit(rows, "y1")
