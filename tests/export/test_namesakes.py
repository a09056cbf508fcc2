"""A name means the same whatever the models around it call their own components."""

import casadi as ca
import pytest

import harness
from harness.compiler.flat import column
from harness.export import find_source
from harness.export.builtin.flatten import flatten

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


def flat(modelica, text):
    return flatten(find_source(f"{modelica(CLASSES.format(text))}:M"))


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
    ],
)
def test_an_if_equation_reads_its_own_value(modelica, text, states):
    assert [v.name for v in flat(modelica, text).variables if v.derivative] == states.split()


def test_conditions_sizes_and_ranges_read_their_own_values(modelica):
    def contents(text):
        model = flat(modelica, text)
        names = [v.name for v in model.variables if v.name.startswith("s.")]
        return names, str(ca.cse(column(each.residual for each in model.equations)))

    assert contents("parameter Real T = 0; parameter Integer n = 3; Sized s;") == contents(
        "Sized s;"
    )


def test_messages_and_variables_keep_the_names_as_written(modelica):
    model = flat(modelica, "parameter Real T = 0; L a;")
    assert [each.name for each in model.variables] == ["T", "a.T", "a.y"]
    with pytest.raises(harness.ModelError, match="the parameter T has no value"):
        flat(modelica, "parameter Real T; L a;")


def test_namesakes_from_one_base_class_are_refused(modelica):
    with pytest.raises(harness.ModelError, match=r"M\.mo:4: an if on T, which an enclosing"):
        flat(modelica, "extends L(T=0); L a;")
