import control
import numpy as np
import pytest
from scipy import linalg

from harness import InputError, damping


def feedback(gain, period=0.002):
    gain = np.atleast_2d(gain).astype(float)
    measures, drives = (
        [f"{x}{k}" for k in range(n)] for x, n in zip("yu", gain.T.shape, strict=True)
    )
    return damping.StateFeedback(gain, np.zeros(len(measures)), measures, drives, period)


def swings(reach):
    A = linalg.block_diag(*([[0, 1], [-(w**2), -0.1]] for w in (3, 4, 9)))
    return control.ss(A, np.kron(reach, [[0], [1]]), np.eye(6)[1::2], 0)


def test_an_integrator_has_the_textbook_figures():
    assessed = damping.assess(control.ss(0, 1, 1, 0), feedback(2))
    assert assessed.modes.eigenvalues == pytest.approx([-2], rel=0.01)
    assert assessed.delay_margin == pytest.approx(np.pi / 4, rel=0.01)
    assert assessed.disk_margin == pytest.approx(2, rel=0.01)
    assert assessed.effort == pytest.approx(1, rel=0.01)  # k / sqrt(2 k)


def test_the_delay_margin_of_several_loops_is_where_stability_ends():
    system = swings(np.array([[1, 0.5], [-0.6, 1], [0.2, 0.1]]))
    law = feedback([[1, -0.6, 0], [0.5, 1, 0]], period=0.005)
    steps = int(damping.assess(system, law).delay_margin / 0.005)
    assert damping.assess(system, law, (steps - 1) * 0.005).modes.max_real < 0
    late = damping.assess(system, law, (steps + 2) * 0.005)
    assert late.modes.max_real > 0
    assert (late.disk_margin, late.delay_margin, late.effort) == (0, 0, np.inf)
    assert "unstable" in str(late)


def test_a_mode_out_of_reach_is_named():
    assessed = damping.assess(swings(np.array([[1], [0], [1]])), feedback([1, 1, 1]))
    assert "Out of reach: 0.637 Hz." in str(assessed)


def test_a_system_that_does_not_fit_is_refused():
    with pytest.raises(InputError, match="takes 2 measurements"):
        damping.assess(swings(np.ones((3, 1))), feedback([1, 1]))
    with pytest.raises(InputError, match="must be continuous"):
        damping.assess(control.ss(0, 1, 1, 0, dt=0.1), feedback(1))
