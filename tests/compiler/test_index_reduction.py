"""Models whose equations tie states together, against closed forms and minimal coordinates."""

import numpy as np
import pytest
from fmpy.validation import validate_fmu
from scipy.integrate import solve_ivp

import harness

pytestmark = pytest.mark.filterwarnings("ignore:.*does not start at rest")

TIGHT = {"solver.tolerance": 1e-8}

PENDULUM = """model M
  parameter Real speed = 0;
  output Real x({x}), y({y}), vx({vx}), vy({vy});
  Real force;
equation
  der(x) = vx; der(y) = vy;
  der(vx) = -force*x; der(vy) = -force*y - 9.81;
  x^2 + y^2 = 1;
end M;"""
HANGING = PENDULUM.format(
    x="start = 0.6, fixed = true", y="start = -1", vx="start = speed, fixed = true", vy="start = 0"
)


def test_rigidly_coupled_inertias_turn_as_one(modelica):
    text = """
    connector Flange Real phi; flow Real tau; end Flange;
    model Inertia
      parameter Real J;
      Flange flange;
      output Real w;
    equation
      w = der(flange.phi); J*der(w) = flange.tau;
    end Inertia;
    model Gear Flange a, b; equation a.phi = 2*b.phi; 2*a.tau + b.tau = 12; end Gear;
    model M
      Inertia motor(J = 1), load(J = 2, w(start = 3, fixed = true));
      Gear gear;
    equation
      connect(motor.flange, gear.a); connect(gear.b, load.flange);
    end M;"""
    model = f"{modelica(text)}:M"
    plant = harness.Plant(model)
    run = harness.simulate(plant, 1)
    assert len(plant.states) == 2
    assert "load.w" in plant.states
    assert run["load.w"] == pytest.approx(3 - 12 / (2 + 2**2 * 1) * run.time)
    assert run["motor.w"] == pytest.approx(2 * run["load.w"])
    assert plant.start_values("der(motor.w)") == {"der(motor.w)": pytest.approx(-4)}
    assert validate_fmu(str(harness.build(model))) == []


def test_a_fixed_start_holds_on_a_capacitor_that_is_no_state(modelica):
    text = """model M
      output Real v1(stateSelect = StateSelect.prefer), v2(start = 4, fixed = true), i1, i2;
    equation
      1*der(v1) = i1; 3*der(v2) = i2; v1 = 2*v2; i1 + i2 = -v2;
    end M;"""
    plant = harness.Plant(modelica(text), TIGHT)
    run = harness.simulate(plant, 1)
    assert plant.states == ("v1",)
    assert run["v2"] == pytest.approx(4 * np.exp(-run.time / 5))
    assert run["i1"] == pytest.approx(-2 / 5 * run["v2"])


def test_a_lead_differentiates_what_comes_before_it(modelica):
    text = """model M
      Real x(start = 0, fixed = true), u;
      output Real y, z;
      Real w;
    equation
      der(x) = 1 - x; u = 2*x; 3*der(u) = y - u;
      w = sin(2*time); z = der(w);
    end M;"""
    run = harness.simulate(harness.Plant(modelica(text), TIGHT), 1)
    assert run["y"] == pytest.approx(2 + 4 * np.exp(-run.time))
    assert run["z"] == pytest.approx(2 * np.cos(2 * run.time))


def test_a_pendulum_swings_as_its_angle_does(modelica):
    plant = harness.Plant(modelica(HANGING), TIGHT)
    run = harness.simulate(plant, 3)
    angle = solve_ivp(
        lambda _, s: [s[1], -9.81 * np.sin(s[0])],
        (0, 3),
        [np.arcsin(0.6), 0],
        t_eval=run.time,
        rtol=1e-10,
        atol=1e-12,
    ).y[0]
    assert plant.states == ("x", "vx")
    assert run["x"] == pytest.approx(np.sin(angle), abs=1e-6)
    assert run["y"] == pytest.approx(-np.cos(angle), abs=1e-6)


@pytest.mark.parametrize("interface", ["cosimulation", "exchange"])
@pytest.mark.parametrize("speed", [3.3, 5, 40])
def test_a_choice_of_states_that_becomes_singular_stops_the_run(modelica, speed, interface):
    # Each of these speeds carries it past the horizontal, where x no longer determines y.
    plant = harness.Plant(modelica(HANGING), {"speed": speed}, interface=interface)
    with pytest.raises(harness.HarnessError, match=r"as states has become singular|no solution"):
        harness.simulate(plant, 3)


def test_the_values_at_the_start_outweigh_a_preference_that_is_singular_there(modelica):
    prefer = "stateSelect = StateSelect.prefer"
    text = PENDULUM.format(
        x="start = 0, fixed = true", y=f"start = -1, {prefer}", vx="start = 1", vy=prefer
    )
    assert harness.Plant(modelica(text)).states == ("x", "vx")


def test_a_variable_that_must_always_be_a_state_becomes_one(modelica):
    text = """model M
      Real x(start = 1, fixed = true);
      output Real y(stateSelect = StateSelect.always);
    equation
      der(x) = -x; y = 2*x + time;
    end M;"""
    plant = harness.Plant(modelica(text), TIGHT)
    run = harness.simulate(plant, 1)
    assert plant.states == ("y",)
    assert run["y"] == pytest.approx(2 * np.exp(-run.time) + run.time)


def test_the_derivative_of_an_input_is_refused_with_its_place(modelica):
    text = "model M input Real u; Real x, y; equation\n y = der(x);\n x = 2*u; end M;"
    with pytest.raises(harness.ModelError, match=r"M.mo:3: .* derivative of the input u"):
        harness.build(modelica(text))


def test_derivatives_in_events_and_initial_equations_and_of_second_order(modelica):
    text = """model M
      Real x, y = x^2, wave = sin(time), z(start = 1, fixed = true), scaled;
      output Integer gain;
      output Real turned(start = 0, fixed = true), rate = der(scaled);
    initial equation
      der(y) = 6;
      der(z) = 0;
    equation
      der(x) = 1;
      der(der(z)) = -z;
      if time > 0.99 then gain = 3; else gain = 2; end if;
      scaled = gain*z;
      when der(wave) < 0 then turned = time; end when;
    end M;"""
    run = harness.simulate(
        harness.Plant(modelica(text), TIGHT), 2, channels=["x", "rate", "turned"]
    )
    assert run["x"] == pytest.approx(3 + run.time)
    assert run["rate"] == pytest.approx(
        -np.where(run.time > 0.99, 3, 2) * np.sin(run.time), abs=1e-6
    )
    assert run["turned"][-1] == pytest.approx(np.pi / 2)


@pytest.mark.parametrize(
    ("equations", "message"),
    [
        ("x = delay(sin(time), 1);", "M.mo:2: .* derivative of a delay"),
        ("x = time; when y > 2 then reinit(x, 0); end when;", "M.mo:2.*: reinit needs x to be a"),
    ],
)
def test_what_index_reduction_refuses(modelica, equations, message):
    with pytest.raises(harness.ModelError, match=message):
        harness.build(modelica(f"model M Real x, y; equation y = der(x);\n {equations} end M;"))


def test_a_loop_of_booleans_is_refused(modelica):
    text = "model M Boolean a, b; equation\n a = not b or time > 1;\n b = a and time > 2; end M;"
    with pytest.raises(harness.ModelError, match=r"M.mo:[23].*algebraic loop"):
        harness.build(modelica(text))
