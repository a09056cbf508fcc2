import pytest

import harness
from harness.export.builtin.modifiers import nested

CLASSES = """
model A parameter Real k = 1; parameter Real j = 1; Real x; equation der(x) = 0; end A;
model B parameter Real k = 7; replaceable A a; end B;
model C parameter Real k = 9; B b; end C;
package P function g input Real k; output Real y = 10*k; end g; end P;
model M
  extends C(b.k = 2, b.a(k = 3), b(a.j = P.g(k = 0.4)));
  model D = C(b.a.x.start = 5);
  D d(b.k = 6 "six", // a comment
      b(redeclare A a(x.start = 8, k = 4)));
  B many[2](each a.k = 3);
end M;
"""


def test_dotted_and_repeated_modifiers_all_count(modelica):
    start = harness.Plant(modelica(CLASSES)).start_values()
    expected = {
        "k": 9,
        "b.k": 2,
        "b.a.k": 3,
        "b.a.j": 4,
        "d.b.k": 6,
        "d.b.a.k": 4,
        "many[2].a.k": 3,
    }
    assert {name: start[name] for name in expected} == expected
    assert nested(CLASSES, "M.mo").count("\n") == CLASSES.count("\n")


def test_calls_are_left_alone():
    text = "model M Real a = f(P.g(k=2)), b[n.m(1)]; equation f(P.g(k=2)) = 1; if a then h(P.g(k=1)); end if; end M;"
    assert nested(text, "M.mo") == text


def test_two_values_for_one_name_are_refused():
    with pytest.raises(harness.ModelError, match=r"M\.mo:2: k is modified twice"):
        nested("model M\n A a(b.k = 1, b(k = 2)); end M;", "M.mo")
