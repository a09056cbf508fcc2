from types import SimpleNamespace

import control
import numpy as np
import pytest

import harness
from harness.damping import StateFeedback


def test_the_linearization_is_controls_own_of_the_fmu(plant):
    kundur = plant("kundur")
    ours, system = kundur.linearize(), kundur.system()
    x0 = list(kundur.start_values(kundur.states).values())
    forward, backward = (
        control.linearize(system, x0, np.zeros(system.ninputs), eps=e) for e in (1e-7, -1e-7)
    )
    for name in "ABCD":
        central = (getattr(forward, name) + getattr(backward, name)) / 2
        np.testing.assert_allclose(getattr(ours, name), central, rtol=1e-3, atol=1e-4)
    assert ours.state_labels == system.state_labels
    assert ours["G1_speed", "G1_v_ref"].issiso()


def test_the_linearization_predicts_a_small_step(plant):
    kundur = plant("kundur")
    run = harness.simulate(kundur, 5, events=[harness.Step("load7_noise", 0, 1e-5)])
    linear = control.step_response(
        kundur.linearize("load7_noise", "bus8.voltage"), run.time
    ).outputs
    start = kundur.start_values("bus8.voltage")["bus8.voltage"]
    assert (run["bus8.voltage"] - start) / 1e-5 == pytest.approx(linear, abs=1e-4)


@pytest.mark.parametrize("delay", [0, 0.15])
def test_closed_loop_modes_are_those_of_the_run(plant, delay):
    model = plant("Language.Oscillator", {"hz": 0.5})
    law = StateFeedback(np.array([[0.8, 0.2]]), np.zeros(2), ["v", "direct"], ["force"], 0.05)
    run = harness.simulate(
        model, 12, dt=0.05, controllers=[law], pmu=harness.Pmu(delay=delay) if delay else None
    )
    x = run.between(6).select(["x", "v"]).values
    pole = np.log(np.linalg.eigvals(np.linalg.lstsq(x[:-1], x[1:])[0])).max() / 0.05
    assert np.abs(model.modes(law, delay=delay).eigenvalues - pole).min() < 1e-5
    assert pole.real < -0.2


def test_a_parameter_that_shapes_the_equations_is_compiled_in(plant, tmp_path):
    assert len(plant("two_area", {"G*.exciter.TA": 0}).states) == 17
    with pytest.raises(harness.InputError, match="compiled in"):
        harness.Plant(harness.build("two_area"), {"G1.exciter.TA": 0})


@pytest.mark.parametrize(
    ("parameters", "message"),
    [
        ({"pss_gian": 1}, "Did you mean pss_gain"),
        ({"G1.H": np.nan}, "finite"),
        ({"G1.H": -1}, "G1: H and rating must be positive"),
        ({"G1.p0": 1}, "G1.p0"),
        ({"G1.slack": 2}, "Boolean"),
    ],
)
def test_bad_parameters_are_refused(plant, parameters, message):
    with pytest.raises(harness.InputError, match=message):
        plant("kundur", parameters)


def test_a_start_that_is_not_steady_is_reported(modelica):
    with pytest.warns(UserWarning, match=r"der\(b\) is -3"):
        harness.Plant(
            modelica("model M Real a, b(start=1); equation der(a) = 0; der(b) = -3*b; end M;")
        )


def test_closed_loop_modes_need_the_controllers_law(plant):
    law = SimpleNamespace(measures=["G1.speed"], drives=["G1_v_ref"], period=0.02)
    with pytest.raises(harness.InputError, match=r"no method system\(\)"):
        plant("kundur").modes(law)


def test_modes_after_events_are_those_where_the_run_comes_to_rest(plant):
    grid, events = plant("ieee68_vsc"), [harness.Step("G9_p_ref", 1, -2)]
    run = harness.simulate(grid, 70, events=events).select("G9.speed")
    found = harness.identify.estimate(run, "pem", start=50).modes.eigenvalues
    before, after = (grid.modes(after=each).electromechanical() for each in ([], events))
    weakest = after.eigenvalues[after.eigenvalues.real.argmax()]
    assert np.abs(found - weakest).min() < 0.003 < np.abs(before.eigenvalues - weakest).min() / 5


def test_events_that_leave_no_steady_state_are_refused(plant):
    cut = [harness.Trip("7-8-1", 1)]  # the losses rise, and nothing makes up for them
    with pytest.raises(harness.ModelError, match="No steady state"):
        plant("kundur").modes(after=cut)
