from dataclasses import replace

import numpy as np
import pytest
from scipy import linalg

from harness import InputError, RunError, damping
from harness.identify import StateModel

STATES = [f"G{k}.{name}" for k in range(3) for name in ("angle", "speed")]
A = linalg.block_diag(*([[0, 1], [-(w**2), -0.1]] for w in (3.2, 3.6, 9)))


def model(*reach):
    B = np.transpose([np.kron(each, [0.0, 1]) for each in reach])
    return StateModel(A, B, STATES, ["u", "v"][: len(reach)], [], np.ones(6), 0.02)


def closed(system, law, delay=0):
    return damping.assess(system.system(), law, delay).modes.electromechanical()


def test_close_modes_reach_the_target_from_one_input_and_the_other_stays():
    system = model([1, 1e-3, 1])
    modes = closed(system, damping.modal_lqr(system, 0.15))
    assert modes.damping_ratio[:2].min() == pytest.approx(0.15, abs=0.015)
    assert modes.damping_ratio[2] == pytest.approx(system.modes().damping_ratio[2], abs=1e-3)


def test_a_delay_is_compensated():
    system = model([1, 1, 1])
    unaware, aware = (damping.modal_lqr(system, delay=delay) for delay in (0, 0.4))
    assert closed(system, unaware, 0.4).damping_ratio[:2].min() < 0.05
    assert closed(system, aware, 0.4).damping_ratio[:2].min() > 0.08


def test_the_margin_follows_the_errors_of_the_estimate():
    """Drawn afresh from those errors, the true system has its target in nearly all cases."""
    system, rng = model([1, -1, 1]), np.random.default_rng(0)
    size = 0.05 * np.outer(np.tile([0, 1], 3), [0, 1, 0, 1, 0, 1, 2])
    system = replace(system, errors=size * rng.standard_normal((200, 6, 7)) / np.sqrt(200))
    wrong = size * rng.standard_normal((60, 6, 7))
    truths = [replace(system, A=A + each[:, :6], B=system.B + each[:, 6:]) for each in wrong]

    def share(sigmas):
        law = damping.modal_lqr(system, sigmas=sigmas)
        return np.mean([closed(each, law).damping_ratio[:2].min() >= 0.1 for each in truths])

    assert share(0) < 0.85
    assert share(2) > 0.93


def test_a_design_says_when_it_cannot_promise_the_target():
    errors = 0.1 * np.random.default_rng(0).standard_normal((48, 6, 7)) * ([0.3, 1] * 3 + [0.05])
    errors[:, ::2] = 0
    with pytest.warns(UserWarning, match="can promise only"):
        assert damping.modal_lqr(replace(model([1, -1, 1]), errors=errors / 3)).promise < 0.1
    with pytest.raises(RunError, match="too uncertain"):
        damping.modal_lqr(replace(model([1, -1, 1]), errors=errors))


def test_a_mode_out_of_reach_is_named():
    with pytest.raises(RunError, match=r"0\.573 Hz"):
        damping.modal_lqr(model([1, 0, 1]))


def test_sites_are_ranked_by_their_reach():
    system = model([0.2, 1, 0], [1, 0.5, 0])
    assert damping.rank_sites(system, system.modes()[:2]).rows == [
        ("v", "0.75", "1.00", "0.50"),
        ("u", "0.60", "0.20", "1.00"),
    ]


@pytest.mark.parametrize(
    "wrong", [{"target": 10}, {"sigmas": -1}, {"delay": 0.03}, {"limits": (0, 1)}]
)
def test_what_no_design_can_be_asked_is_refused(wrong):
    with pytest.raises(InputError):
        damping.modal_lqr(model([1, 1, 1]), **wrong)
