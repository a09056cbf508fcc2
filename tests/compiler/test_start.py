"""Initial equations that are too many or too few, and guesses that are hard to use."""

import numpy as np
import pytest

import harness

pytestmark = pytest.mark.filterwarnings("ignore:.*does not start at rest")

REDUNDANT = """model M
  parameter Real k = 2;
  parameter Real first(fixed = false);
  Real x, y, z;
equation
  der(x) = 1 - x; y = 2*x; der(z) = y;
initial equation
  first = y; first = 2*x;
  der(x) = 0;
  z = 5;
  y = k;
end M;"""


def test_redundant_initial_equations_that_agree_are_taken(modelica):
    with pytest.warns(UserWarning, match=r"^M.mo:8, M.mo:11: there are more initial equations"):
        values = harness.Plant(modelica(REDUNDANT)).start_values(["first", "x", "z"])
    assert values == pytest.approx({"first": 2, "x": 1, "z": 5})


@pytest.mark.filterwarnings("ignore:.*more initial equations")
def test_redundant_initial_equations_that_disagree_stop_the_start(modelica):
    with pytest.raises(harness.ModelError, match=r"M.mo:11: .* contradict each other.* -0.001\b"):
        harness.Plant(modelica(REDUNDANT), {"k": 2.001})


def test_a_free_parameter_with_no_equation_keeps_its_start_value(modelica):
    text = """model M
      parameter Real p(fixed = false, start = 3);
      Real x(start = 1, fixed = true);
    equation
      der(x) = p;
    end M;"""
    with pytest.warns(UserWarning, match="no initial equation gives p"):
        plant = harness.Plant(modelica(text))
    assert plant.start_values("der(x)") == {"der(x)": 3}


@pytest.mark.parametrize(("guess", "solution"), [(7, 8), (-7, -8)])
def test_a_guess_counts_though_another_unknown_of_the_loop_must_be_torn(modelica, guess, solution):
    # No equation gives x, which is -2, 0 or 2.
    text = """model M
      parameter Real guess = 0;
      Real x, y(start = guess);
    equation
      y = 4*x*(1 + time); y^3 = 256*x*(1 + time);
    end M;"""
    plant = harness.Plant(modelica(text), {"guess": guess})
    assert plant.start_values("y") == pytest.approx({"y": solution})


def test_a_steady_state_equation_is_spent_on_its_own_state(modelica):
    # By the pattern, der(flux) depends on both angles too.
    text = """model M
      Real before(start = 0.3), flux(start = 5), after(start = 0.4), a, b;
    initial equation
      der(flux) = 0;
    equation
      a = sin(before + after); b = cos(before + after);
      der(before) = 1; der(flux) = a^2 + b^2 - flux; der(after) = 1;
    end M;"""
    values = harness.Plant(modelica(text)).start_values(["before", "flux", "after"])
    assert values == pytest.approx({"before": 0.3, "flux": 1, "after": 0.4})


def test_a_guess_may_rest_on_a_parameter_that_is_found_at_the_start(modelica):
    text = """model M
      parameter Real first(fixed = false);
      Real x(start = -2, fixed = true), y(start = first);
    initial equation
      first = x;
    equation
      der(x) = 1; y^2 = 5;
    end M;"""
    assert harness.Plant(modelica(text)).start_values("y") == pytest.approx({"y": -(5**0.5)})


def test_a_guess_in_a_dead_zone_does_not_spoil_the_equations_after_it(modelica):
    # Near the guess of the light, no voltage can give the current.
    text = """model M
      Real light, voltage(start = 1);
    equation
      100 = if light > 1 then light*log(light)/log(100) else 0;
      voltage^2 = sqrt(light - 84);
    end M;"""
    values = harness.Plant(modelica(text)).start_values(["light", "voltage"])
    assert values == pytest.approx({"light": 100, "voltage": 2})


def test_a_model_may_start_where_a_slope_is_undefined(modelica):
    text = """model M
      Real a, b, size = sqrt(a^2 + b^2), lag = 1e-7*(1 + time), fast;
    equation
      der(a) = 1 - size*a; der(b) = -b; lag*der(fast) = a - fast;
    end M;"""
    run = harness.simulate(harness.Plant(modelica(text)), 1)
    assert run["fast"] == pytest.approx(np.tanh(run.time), abs=1e-5)
