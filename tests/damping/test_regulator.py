"""Regulators on three linear machines with one converter, which are stepped exactly."""

import control
import numpy as np
import pytest
from scipy import linalg

from harness import RunError, damping
from harness.identify import StateModel

STATES = [f"G{k}.{name}" for name in ("angle", "speed") for k in (1, 2, 3)]
PERIOD = 0.05
KICK = 0.1, 0.1, -0.2


def grid(tie=4.0, reach=(1, 0.5, 0)):
    """G1 and G2 are close; the tie to G3 gives a slow mode with about 2 % damping."""
    stiffness = np.array([[30, -30, 0], [-30, 30 + tie, -tie], [0, -tie, tie]])
    A = np.block([[np.zeros((3, 3)), np.eye(3)], [-stiffness, -0.1 * np.eye(3)]])
    B = np.r_[np.zeros(3), reach][:, None]
    return StateModel(A, B, STATES, ["u"], STATES[:3], np.zeros(6), PERIOD)


def run(controller, seconds, model_at, heard=lambda time: True, noise=0.02, speeds=(0, 0, 0)):
    """Give the times, the states and the commands."""
    rng, x, rows, holds = np.random.default_rng(0), np.r_[0, 0, -0.025, speeds], [], {}
    for time in PERIOD * np.arange(round(seconds / PERIOD)):
        if (model := model_at(time)) not in holds:
            whole = np.block([[model.A, model.B, np.eye(6)[:, 3:]], [np.zeros((4, 10))]])
            holds[model] = linalg.expm(PERIOD * whole)[:6]
        u = controller.step(time, x if heard(time) else x * np.nan)
        rows.append([time, *x, *u])
        flow = np.array([0, 0.1, -0.1])  # over the tie, which a weaker one carries at a wider angle
        x = holds[model] @ np.r_[x, u, noise * rng.standard_normal(3) + flow]
    rows = np.array(rows)
    return rows[:, 0], rows[:, 1:7], rows[:, 7]


def least(model, law):
    return damping.assess(model.system(), law).modes.electromechanical().damping_ratio[0]


def test_the_steps_are_those_of_its_system_whatever_the_angles_wrap_to():
    law = damping.modal_lqr(grid(), delay=0.15)
    frames = 0.1 * np.random.default_rng(0).standard_normal((40, 6))
    frames[0] = 0
    expected = control.forced_response(law.system(), U=frames.T).outputs.ravel()
    frames[:, :3] = np.angle(np.exp(1j * (frames[:, :3] + [3.1, -3.1, 0])))
    assert [law.step(PERIOD * k, each)[0] for k, each in enumerate(frames)] == pytest.approx(
        expected
    )


def test_the_gain_on_speeds_alone_damps_about_as_well():
    law = damping.modal_lqr(grid(), speeds_only=True)
    assert not law.gain[:, :3].any()
    assert 0.08 < least(grid(), law) < 0.2


def test_commands_keep_their_limits_and_end_soon_after_the_frames():
    model, options = grid(), {"noise": 0, "speeds": KICK}
    law = damping.modal_lqr(model, limits=(-0.03, 0.02))
    _, _, whole = run(law, 12, lambda _: model, **options)
    time, _, deaf = run(law, 12, lambda _: model, lambda time: time < 10, **options)
    assert (whole.min(), whole.max()) == (-0.03, 0.02)
    assert deaf[time < 10.2] == pytest.approx(whole[time < 10.2], abs=0.002)  # the model stands in
    assert not deaf[time > 10.5].any()


def adaptive(**options):
    rng = np.random.default_rng(1)
    return damping.AdaptiveRegulator(
        STATES, ["u"], rng, probe=0.5, record=100, period=PERIOD, **options
    )


def test_a_changed_grid_is_noticed_and_learnt_anew():
    before, after = grid(), grid(tie=1.5, reach=(0.4, 0.2, 0))
    law = adaptive(records=2)
    run(law, 480, lambda time: before if time < 230 else after)
    changed = [at for at, text in law.log if "has changed" in text]
    assert len(changed) == 1
    assert 230 < changed[0] < 270
    assert len(law.designs) == 4
    assert least(before, law.designs[1]) > 0.1 > least(after, law.designs[1])
    assert 0.1 < least(after, law) < 0.25
    assert "promises" in str(law)


def test_a_new_gain_fades_in():
    law, model = adaptive(records=1), grid()
    time, x, u = run(law, 110, lambda _: model)
    after = time > 100 - PERIOD / 2
    alone = np.array(
        [law.designs[0].step(*each)[0] for each in zip(time[after], x[after], strict=True)]
    )
    assert u[after] == pytest.approx(np.minimum((time[after] - 100) / 5, 1) * alone)


def test_without_frames_nothing_is_sent_and_the_record_waits():
    law, model = adaptive(records=1), grid()
    time, _, u = run(law, 130, lambda _: model, lambda time: not 40 < time < 80)
    assert not u[(time > 41) & (time < 80)].any()
    with pytest.raises(RunError, match="no design yet"):
        law.system()
    run(law, 12, lambda _: model)
    assert len(law.designs) == 1


def test_an_actuator_that_does_nothing_gets_no_gain():
    law, model = adaptive(records=1), grid(reach=(0, 0, 0))
    with pytest.warns(UserWarning, match="No new design"):
        run(law, 101, lambda _: model)
    assert not law.designs
