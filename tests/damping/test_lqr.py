import numpy as np
import pytest
from scipy import linalg

from harness import RunError, damping
from harness.identify import StateModel
from harness.modal.eigen import modes_of

STATES = [f"G{k}.{name}" for k in range(3) for name in ("angle", "speed")]
A = linalg.block_diag(*([[0, 1], [-(w**2), -0.1]] for w in (3.2, 3.6, 9)))


def model(reach):
    B = np.kron(reach, [0, 1])[:, None].astype(float)
    return StateModel(A, B, STATES, ["u"], [], np.ones(6), 0.02)


def test_close_modes_reach_the_target_from_one_input_and_the_other_stays():
    system = model([1, 1e-3, 1])
    law = damping.modal_lqr(system, 0.15)
    closed = modes_of(A - system.B @ law.gain, STATES)
    assert closed.damping_ratio[:2].min() == pytest.approx(0.15, abs=1e-4)
    assert closed.eigenvalues[2] == pytest.approx(system.modes().eigenvalues[2])


def test_the_gain_on_speeds_alone_damps_about_as_well():
    system = model([1, 1, 1])
    law = damping.modal_lqr(system, 0.1, modes=system.modes()[0], speeds_only=True)
    law_speeds = law.gain * np.tile([0, 1], 3)
    assert modes_of(A - system.B @ law_speeds, STATES).damping_ratio[0] == pytest.approx(
        0.1, abs=0.02
    )


def test_a_mode_out_of_reach_is_named():
    with pytest.raises(RunError, match=r"0\.573 Hz"):
        damping.modal_lqr(model([1, 0, 1]))


def test_no_command_at_the_operating_point_or_on_a_lost_frame():
    law = damping.modal_lqr(model([1, 1, 1]))
    assert law.step(0, np.ones(6)) == law.step(0, np.full(6, np.nan)) == 0
    assert law.step(0, np.ones(6) + np.eye(6)[1]) == pytest.approx(law.system().D[0, 1])
