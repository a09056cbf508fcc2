"""A start value counts wherever among a variable's aliases it is written."""

import itertools
import math

import pytest

import harness

pytestmark = pytest.mark.filterwarnings("ignore:.*does not start at rest")

CIRCUIT = """
connector Pin Real v; flow Real i; end Pin;
model Source Pin p; equation p.v = 1 + 0.1*p.i; end Source;
model Load Pin p; equation p.v*p.i = 1; end Load;
model Bus parameter Real guess; Pin p(v(start = guess)); equation p.i = 0; end Bus;
"""
# v = 1 - 0.1/v has two solutions.
HIGH, LOW = (1 + math.sqrt(0.6)) / 2, (1 - math.sqrt(0.6)) / 2


def test_a_state_takes_the_start_value_of_an_alias(modelica):
    text = """
    block Integrator Real x; Real y; Real minus; equation der(x) = 0; y = x; 0 = minus + y; end Integrator;
    model M
      parameter Real k = 3;
      Integrator plain(y(start = 5)), negated(minus(start = k)), held(x(start = 1), y(start = 2, fixed = true));
      Integrator twice(x(start = 4, fixed = true), minus(start = -4, fixed = true));
    end M;"""
    plant = harness.Plant(f"{modelica(text)}:M", {"k": 7})
    assert plant.states == ("plain.x", "negated.x", "held.x", "twice.x")
    assert plant.start_values("*.x") == {"plain.x": 5, "negated.x": -7, "held.x": 2, "twice.x": 4}


def test_a_start_value_is_not_taken_from_what_only_looks_like_an_alias(modelica):
    text = """model M
      parameter Real k = 1;
      Real x, scaled(start = 2), shifted(start = 3), moved(start = 4);
    equation
      der(x) = 0; scaled = 2*x; shifted = x + 1; moved = x + k;
    end M;"""
    assert harness.Plant(modelica(text)).start_values("x") == {"x": 0}


@pytest.mark.parametrize(("guess", "solution"), [(0.9, HIGH), (0.1, LOW)])
def test_a_guess_on_a_connector_counts_in_any_order(modelica, guess, solution):
    components = ["Bus bus(guess = guess);", "Load load;", "Source source;"]
    connections = ["connect(bus.p, load.p);", "connect(source.p, bus.p);"]
    orders = itertools.product(*map(itertools.permutations, (components, connections)))
    text, instances = CIRCUIT, ""
    for k, (declared, connected) in enumerate(orders):
        text += f"model C{k} parameter Real guess; {' '.join(declared)} equation {' '.join(connected)} end C{k};\n"
        instances += f"C{k} c{k}(guess = guess);"
    file = modelica(f"{text} model M parameter Real guess = 1; {instances} end M;")
    voltages = harness.Plant(f"{file}:M", {"guess": guess}).start_values("*.load.p.v")
    assert list(voltages.values()) == pytest.approx([solution] * 12)
