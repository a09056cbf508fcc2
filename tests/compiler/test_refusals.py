"""An invalid model is refused, or warned of, with its place and its cause."""

import re

import pytest

import harness

FUNCTION = "model M\n function f input Real x; output Real y;\n {} end f;\n Real x;\nequation der(x) = f(x); end M;"
EQUATIONS = "model M\n Real x, y;\nequation der(x) = 1;\n{}\nend M;"
PINS = """model M connector Pin Real v; flow Real i; end Pin; connector Other Real u; flow Real j; end Other;
 model Sink Pin p; equation p.v = p.i; end Sink; model Odd Other p; equation p.u = p.j; end Odd;
 Sink a[2], b, c[3]; Odd o;
equation {} end M;"""
PARTS = """model A parameter Real k = 1; Real x(start=0); equation der(x) = k; end A;
model B replaceable A a; A kept; final parameter Real f = 1; protected parameter Real hidden = 1; end B;
model M
{}
end M;"""


def shortened(value):
    return value[-40:]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            FUNCTION.format('external "C" y = sin(x);'),
            r"M.mo:5: .* not support the external function sin of M.f",
        ),
        (FUNCTION.format("algorithm y := f(x);"), r"M.mo:3: .*calls that nest more than 200"),
        (FUNCTION.format("algorithm while true loop end while;"), r"M.mo:3: .*100000 iterations"),
        (FUNCTION.format("algorithm x := 1;"), r"M.mo:3: x is an input"),
        (
            EQUATIONS.format("when Clock(0.1) then y = x; end when;"),
            r"M.mo:4: .*not support clocks",
        ),
        (EQUATIONS.format("y = hold(sample(x));"), r"M.mo:4: .*not support clocks"),
        ("model M\n Clock c; end M;", r"M.mo:2: .*not support clocks"),
        ("model M input Real u; Real y = der(u); end M;", "the derivative of the input u"),
        (PARTS.format("extends B(break kept);"), r"M.mo:4: .*not support break"),
        (
            "model M\n Modelica.Blocks.Continuous.PI c; end M;",
            r"M.mo:2: .*Get the Modelica Standard Library",
        ),
        ("model M\n OpenIPSL.Electrical.Buses.Bus b; end M;", r"M.mo:2: .*Get OpenIPSL from"),
        ("model M\n GridHarness.Grid.Buss b; end M;", r"M.mo:2: .*Did you mean Bus\?"),
        (EQUATIONS.format("y = speeed;"), r"M.mo:4: there is no class or component speeed"),
        (EQUATIONS.format("y = (1 + ;"), r"M.mo:4: syntax error"),
        (EQUATIONS.format("y = {1, 2};"), r"M.mo:4: the sizes of Real and Integer\[2\]"),
        (EQUATIONS.format("y = x > 1;"), r"M.mo:4: the types Real and Boolean"),
        (EQUATIONS.format("y = 1/0;"), r"M.mo:4: division by zero"),
        (EQUATIONS.format("if x > 1 then y = 1; end if;"), r"M.mo:4: .*as many equations"),
        (
            EQUATIONS.format("y = 1; reinit(x, 0);"),
            r"M.mo:4: reinit may stand in a when-clause only",
        ),
        (
            PINS.format("connect(b.p, o.p);"),
            r"M.mo:4: .*b.p and o.p have different fields: i, j, u, v",
        ),
        (PINS.format("connect(a.p, c.p);"), r"M.mo:4: connectors of the sizes \[2\] and \[3\]"),
        (PINS.format("connect(a[3].p, b.p);"), r"M.mo:4: the subscript 3 is out of range"),
        (PINS.format("connect(b.p, b.q);"), r"M.mo:4: b has no q"),
        (PARTS.format("B b(a.k=1, a(k=2));"), "M.mo:4: k is modified twice"),
        (PARTS.format("B b(a(kk=2));"), "M.mo:4: A has no kk to modify. Did you mean k"),
        (PARTS.format("extends B(a(x(strat=2)));"), "M.mo:4: .*Did you mean start"),
        (PARTS.format("B b(redeclare A kept);"), "M.mo:4: kept is not replaceable"),
        (PARTS.format("B b(redeclare Absent a);"), "M.mo:4: there is no class or component Absent"),
        (PARTS.format("B b(f=2);"), "M.mo:4: f is final"),
        (PARTS.format("A a[2](k={1, 2, 3});"), r"M.mo:4: Integer\[3\] does not fit"),
        (PARTS.format("A a(k=time);"), "M.mo:4: the parameter a.k is given a value that varies"),
        (PARTS.format("extends A(k=2); extends A(k=3);"), "M.mo:4: k is inherited twice"),
        (
            PARTS.format("parameter Real p = q, q = 2*p;"),
            "M.mo:4: the value of .* depends on itself",
        ),
        (PARTS.format("parameter Real p = p;"), "M.mo:4: the value of p depends on itself"),
        (PARTS.format("extends M;"), "M extends itself"),
        (PARTS.format("M m;"), "M holds itself"),
        (
            "model M\n parameter Real k;\n Real x = k; end M;",
            r"M.mo:2: the parameter k has no value",
        ),
        ("model M Real x[100000000]; equation der(x) = -x; end M;", "more than 1000000"),
        ("model M Real x = sum(ones(2000, 2000)); end M;", "more than 1000000"),
        ("model M Real x = " + "sin(" * 2000 + "time" + ")" * 2000 + "; end M;", "nest"),
        (EQUATIONS.format(""), r"unbalanced .* too few equations for y\b"),
        (
            EQUATIONS.format("y = 1;\ny = x;"),
            r"unbalanced .* too many equations for y \(.*M.mo:[45]",
        ),
        (EQUATIONS.format("x = time;"), r"singular .* too few equations for y; .*M.mo:4"),
        ("", "no Modelica model"),
    ],
    ids=shortened,
)
def test_refusal(modelica, text, message):
    with pytest.raises(harness.ModelError, match=message):
        harness.build(f"{modelica(text)}:M")


@pytest.mark.parametrize(
    ("text", "message", "expected"),
    [
        ("A a[2](k=3);", "M.mo:4: .*needs `each`", {"a[2].k": 3}),
        ("Real z[2](start=3); equation der(z) = -z;", "M.mo:4: .*needs `each`", {"z[2]": 3}),
        ("B b(hidden=4);", "M.mo:4: hidden is protected in B", {"b.hidden": 4}),
        ("B b; Real y = b.hidden;", "M.mo:4: hidden is protected in B", {"y": 1}),
        ("model C Real z = 5; end C; B b(redeclare C a);", "M.mo:4: a is no subtype", {"b.a.z": 5}),
        ("parameter Integer m = 2, n = m^3;", "M.mo:4: n is Integer", {"n": 8}),
        ("Real z[4/2] = {5, 6};", "M.mo:4: the size of z must be an Integer", {"z[2]": 6}),
        ("parameter Real k = 3, p = k + q, q = p/2;", "M.mo:4: .* depends on itself", {"p": 6}),
        (
            "function f output Real y; end f; Real z = 1 + f();",
            "M.mo:4: f returns without",
            {"z": 1},
        ),
        ("Real y = max(3);", "M.mo:4: max needs an array", {"y": 3}),
        ("constant Integer n = 2^3;", "M.mo:4: n is Integer", {"n": 8}),
        (
            "model C input Real u; Real y = u + 1; end C; C c;",
            "M.mo:4: nothing sets c.u",
            {"c.y": 1},
        ),
        (
            "model C outer A a; Real y = a.k; end C; C c;",
            "M.mo:4: the model has no inner a",
            {"c.y": 1},
        ),
    ],
    ids=lambda value: shortened(str(value)),
)
def test_an_invalid_model_with_a_clear_meaning_runs(flat, expect, text, message, expected):
    (warning,) = flat(PARTS.format(text)).warnings
    assert re.match(message, warning)
    expect(PARTS.format(text), expected)


@pytest.mark.filterwarnings("ignore:.*does not start at rest")
def test_a_start_value_that_names_a_variable_still_starts_a_state(modelica):
    text = "model M Real x = 4 + time, y(start=x); equation der(y) = 1; end M;"
    with pytest.warns(UserWarning, match="must be a parameter expression"):
        assert harness.Plant(modelica(text)).start_values("y") == {"y": 4}


def test_equations_that_repeat_each_other_name_a_variable(modelica):
    text = "model M Real a, b; equation a*a + b*b = 1; 2*a*a + 2*b*b = 2; end M;"
    with pytest.raises(harness.ModelError, match=r"singular in [ab]"):
        harness.Plant(modelica(text))


def test_a_long_sum_is_no_deep_nesting(modelica):
    text = "model M output Real y = " + " + ".join(["time"] * 5000) + "; end M;"
    assert harness.simulate(harness.Plant(modelica(text)), 1, dt=1)["y"][-1] == 5000
