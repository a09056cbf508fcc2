"""What the built-in compiler cannot take is refused, by name and place."""

import pytest

import harness

FUNCTION = "model M\n function f input Real x; output Real y;\n {} end f;\n Real x;\nequation der(x) = f(x); end M;"
EQUATIONS = "model M\n Real x, y;\nequation der(x) = 1;\n{}\nend M;"
PINS = """model M connector Pin Real v; flow Real i; end Pin;
 model Sink Pin p; equation p.v = p.i; end Sink; Sink a[2], b;
 parameter Integer to[1] = {{2}}; parameter Real t = 0.5;
equation {} end M;"""


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (EQUATIONS.format("when x > 1 then y = 2; end when;"), r"M.mo:4: a when-clause is outside"),
        (
            EQUATIONS.format("y = 1; when x > 1 then reinit(x, 0); end when;"),
            r"M.mo:4: .* is outside",
        ),
        (EQUATIONS.format("y = delay(x, 1.0);"), r"M.mo:4: the operator delay is outside"),
        (EQUATIONS.format("when sample(0, 1) then y = x; end when;"), r"M.mo:4: .*(sample|when)"),
        (EQUATIONS.format("der(2*y) = 1;"), r"M.mo:4: der of an expression is outside"),
        (EQUATIONS.format("y = if initial() then 1 else 2;"), r"M.mo:4: .*initial"),
        (
            FUNCTION.format("algorithm y := x; while y > 1 loop y := y/2; end while;"),
            r"M.mo:3: a while",
        ),
        (FUNCTION.format('external "C" y = sin(x);'), r"M.mo:5: the external function f"),
        (EQUATIONS.format("y = Modelica.Constants.R;"), r"M.mo:4: the Modelica Standard Library"),
        (
            "model M\n import Modelica.Blocks.Continuous.*;\n PI c; end M;",
            r"M.mo:2: the Modelica Standard Library \(Modelica.Blocks.Continuous\)",
        ),
        (EQUATIONS.format("y = 1;\n0 = 0;"), r"M.mo:5: .*Integer values"),
        (EQUATIONS.format("y = {1, 2};"), r"M.mo:4: "),
        (
            "model M Real a, b;\nalgorithm a := time; b := 0; b := b + a; end M;",
            r"M.mo:2: .*algorithm section",
        ),
        (PINS.format("connect(a[to[1]].p, b.p);"), r"M.mo:4: .*a subscript in connect"),
        (
            PINS.format("if t > 1 then connect(a[1].p, b.p); end if;"),
            r"M.mo:4: .*connect under a cond",
        ),
        (
            "model M model S parameter Boolean on = false; end S; inner S s(on=true);\n"
            'model A outer S s; equation if s.on then assert(time < 1, "late"); end if; end A;\n'
            "A a; end M;",
            r"M.mo:2: assert under an if on an outer",
        ),
        (
            "model M GridHarness.Blocks.BusFrequency b; end M;",
            r"needs an inner system, and the model has none",
        ),
        ("model M\n GridHarness.Grid.Buss b; end M;", r"M.mo:2: .*Did you mean Bus\?"),
        (EQUATIONS.format("y = speeed;"), r"M.mo:4: unresolved .*speeed"),
        (EQUATIONS.format("y = (1 + ;"), r"M.mo:4: syntax error"),
        (EQUATIONS.format(""), r"unbalanced .* too few equations for y\b"),
        (
            EQUATIONS.format("y = 1;\ny = x;"),
            r"unbalanced .* too many equations for y \(.*M.mo:[45]",
        ),
        (EQUATIONS.format("x = time;"), r"singular .* too few equations for y; .*M.mo:4"),
        (
            "model M\n parameter Real k;\n Real x = k; end M;",
            r"M.mo:2: the parameter k has no value",
        ),
        ("model M Real x[100000000]; equation der(x) = -x; end M;", "more than 1000000"),
        ("model M Real x = " + "sin(" * 2000 + "time" + ")" * 2000 + "; end M;", "nest|crashed"),
        ("", "no Modelica model"),
    ],
    ids=lambda value: value[-40:],
)
def test_refusal(modelica, text, message):
    with pytest.raises(harness.ModelError, match=message):
        harness.build(modelica(text))


def test_equations_that_repeat_each_other_name_a_variable(modelica):
    text = "model M Real a, b; equation a*a + b*b = 1; 2*a*a + 2*b*b = 2; end M;"
    with pytest.raises(harness.ModelError, match=r"singular in [ab]"):
        harness.Plant(modelica(text))


def test_a_connection_beyond_an_array_is_not_dropped(modelica):
    with pytest.raises(
        harness.HarnessError, match=r"M.mo:4: a subscript in connect is out of range"
    ):
        harness.Plant(modelica(PINS.format("connect(a[3].p, b.p);")))


def test_a_long_sum_is_no_deep_nesting(modelica):
    text = "model M output Real y = " + " + ".join(["time"] * 5000) + "; end M;"
    assert harness.simulate(harness.Plant(modelica(text)), 1, dt=1)["y"][-1] == 5000
