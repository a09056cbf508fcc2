"""A name means what the rules of lookup say, whatever else has that name."""

import pytest

LAG = "Real y; equation if {0} > 0 then der(y) = -y; else y = 2; end if;"
CLASSES = f"""package P
constant Real c = 0.5;
record R parameter Real T = 0.5; end R;
model L parameter Real T = 0.5; {LAG.format("T")} end L;
model Field parameter R r; {LAG.format("r.T")} end Field;
model Lexical {LAG.format("c")} end Lexical;
model Varying Real T = 1 + time; {LAG.format("T")} end Varying;
model Quoted parameter Real 'a T' = 0.5; {LAG.format("'a T'")} end Quoted;
model Middle parameter Real T = 0, U = 0.5; replaceable L a(T=U); end Middle;
model Sized
  parameter Real T = 1.5; parameter Integer n = 2; L a if T > 0; L b[n];
  Real w[n], v[integer(T + 1)] = ones(n), z = if T > 0 then 11 else 22;
equation
  for i in 1:n loop w[i] = i; end for;
end Sized;
function twice input Real T; output Real y; algorithm y := 2*T; end twice;
model M {{}} end M;
end P;
"""


@pytest.mark.parametrize(
    ("text", "states"),
    [
        ("parameter Real T = 0; L a;", "a.y"),
        ("model D parameter Real U = 0.1, T = 0.2; L a(T=U), b(T=T); end D; D d(T=0);", "d.a.y"),
        ("model D Middle m(T=1); end D; parameter Real T = 0; D d(m(T=0));", "d.m.a.y"),
        ("extends Middle(T=1, U=0);", ""),
        ("model L2 extends L; end L2; Middle m(T=0, redeclare L2 a(T=0.3));", "m.a.y"),
        ("Middle m[2](T={0, 0.5}); L a(T=m[1].T), b(T=twice(T=m[2].T));", "m[1].a.y m[2].a.y b.y"),
        ("parameter R r(T=0); Field a, b(r=r);", "a.y"),
        ("parameter Real c = 0; Lexical a;", "a.y"),
        ("parameter Real T = 0; Varying a;", "a.y"),
        ("parameter Real 'a T' = 0; Quoted a;", "a.y"),
        ("extends L(T=0); L a;", "a.y"),
    ],
)
def test_an_if_equation_reads_its_own_value(flat, text, states):
    assert [v.name for v in flat(CLASSES.format(text)).variables if v.derivative] == states.split()


def test_conditions_sizes_and_ranges_read_their_own_values(expect):
    text = CLASSES.format("parameter Real T = 0; parameter Integer n = 3; Sized s;")
    expect(text, {"s.a.T": 0.5, "s.w[2]": 2, "s.v[2]": 1, "s.z": 11})


TIMES = "function {0} input Real u; output Real y; algorithm y := {1}*u; end {0};"
DOUBLE, TRIPLE = TIMES.format("Double", 2), TIMES.format("Triple", 3)
KINDS = "model Two Real y = 2; end Two; model Three Real y = 3; end Three;"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        pytest.param(
            f"""package S {TIMES.format("abs", 5)} {TIMES.format("sin", 6)} end S;
            model M import S.abs; import S.*; {TIMES.format("sign", 7)}
              Real a = abs(-1), b = sin(1), c = sign(2), d = .abs(-1); end M;""",
            {"a": -5, "b": 6, "c": 14, "d": 1},
            id="a function named like a built-in one",
        ),
        pytest.param(
            "model M Real max = 3, sum = max(max, 4), y = sum({sum, 1}); end M;",
            {"y": 5},
            id="a component named like a built-in function",
        ),
        pytest.param(
            f"""model A {TIMES.format("f", 2)} Real y = f(1); end A;
            model B {TIMES.format("f", 3)} Real y = f(1); end B; model M A a; B b; end M;""",
            {"a.y": 2, "b.y": 3},
            id="local functions of one name",
        ),
        pytest.param(
            f"""{DOUBLE} {TRIPLE} model U replaceable function f = Double; Real y = f(1); end U;
            model M U a, b(redeclare function f = Triple), c; end M;""",
            {"a.y": 2, "b.y": 3, "c.y": 2},
            id="a function redeclared in one instance",
        ),
        pytest.param(
            f"""{KINDS} model U replaceable model K = Two; K k; replaceable Two c; end U;
            model S replaceable model K = Two; U u(redeclare model K = K, redeclare K c); end S;
            model M S s(redeclare model K = Three), t; end M;""",
            {"s.u.k.y": 3, "s.u.c.y": 3, "t.u.k.y": 2},
            id="a redeclaration that is passed down",
        ),
        pytest.param(
            """package A constant Real c = 1; replaceable function f output Real y = c; end f;
              function g output Real y = 10*f(); end g; end A;
            package B extends A(c=2); redeclare function f output Real y = c + 1; end f; end B;
            model U replaceable package P = A; Real y = P.g(); end U;
            model M U a, b(redeclare package P = B); end M;""",
            {"a.y": 10, "b.y": 30},
            id="a package that is extended",
        ),
        pytest.param(
            """package P constant Real c = 1; model Base Real y = c; end Base; end P;
            model M constant Real c = 2; extends P.Base; end M;""",
            {"y": 1},
            id="a base class does not see its heir",
        ),
        pytest.param(
            """model M Real x[3], y[3];
            equation for k in 1:3 loop x[k] = k + sum(k for k in 1:3); y[k] = sum(j for j in 1:k); end for; end M;""",
            {"x[1]": 7, "x[3]": 9, "y[3]": 6},
            id="an iterator that hides another",
        ),
        pytest.param(
            """model W parameter Real g = 1; end W; model U outer W w; Real y = w.g; end U;
            model Sub inner W w(g=3); U u; end Sub; model Plain W w(g=4); U u; end Plain;
            model M inner W w(g=2); U u; Sub s; Plain p; end M;""",
            {"u.y": 2, "s.u.y": 3, "p.u.y": 2},
            id="the nearest inner",
        ),
        pytest.param(
            """package P model M Real y = 1; end M;
              model Unused Real x[3]; Missing m; equation for i loop x[i] = {i}; end for; end Unused; end P;""",
            {"y": 1},
            id="a class that is not used",
        ),
        pytest.param(
            """model A Real x; equation x = 2; end A; model B extends A; end B;
            model M extends A; extends B; end M;""",
            {"x": 2},
            id="a class that is inherited twice",
        ),
        pytest.param(
            """package G extends Modelica.Icons.Package; model M extends Modelica.Icons.Example;
              Modelica.SIunits.Angle a = Modelica.Constants.pi + Modelica.Constants.eps;
              Real d = Modelica.Units.Conversions.to_deg(a); end M; end G;""",
            {"d": 180},
            id="the stand-in of the standard library",
        ),
    ],
)
def test_lookup(expect, text, expected):
    expect(text, expected)
