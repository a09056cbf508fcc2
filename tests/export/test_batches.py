"""A model that is flattened in batches is the same as in one piece."""

import casadi as ca
import numpy as np
import pytest

import harness
from harness.compiler.analysis.reduction import reduce
from harness.compiler.flat import column
from harness.export import find_source
from harness.export.builtin import batches, frontend
from harness.export.builtin.flatten import flatten

CLASSES = """package P
connector Pin Real v; flow Real i; end Pin;
connector In = input Real;
connector Out = output Real;
model World parameter Real k = 2; parameter Boolean leaks = true; end World;
model Cell
  outer World world;
  parameter Real C(min=0) = 1, T = 0.5;
  parameter Real v0(fixed=false, start=1);
  input Real u = 0;
  Pin p(v(start=1, fixed=true));
  Out y;
  Real x(start=3);
initial equation
  v0 = p.v + C;
equation
  C*der(p.v) = p.i + u - (if world.leaks then world.k*p.v else 0);
  if T > 0 then T*der(x) = p.v - x; else x = p.v; end if;
  y = x + v0;
  assert(C < 100, "C is too large");
end Cell;
model Link parameter Real G = 1; Pin a, b; equation a.i = G*(a.v - b.v); a.i + b.i = 0; end Link;
model Wrapped Pin a, b; Link l(G=3); equation connect(a, l.a); connect(l.b, b); end Wrapped;
model Meter In u; Real x(start=1, fixed=true); equation der(x) = u - x; end Meter;
model Base
  inner World world(k=gain);
  parameter Real gain = 0.3, lag = 0.2, unused = 7, twice = 2*gain;
  input Real u1, u2;
  Cell c1(u=u1, C=twice), c2(T=0), c3(T=lag, u=u1);
  Link l1(G=lag), l2(G=c5.v0), l3;
  Cell c4(u=c1.y), c5(C=2), c6, c7;
  Wrapped w;
  Meter m;
  output Real total = c2.y + c3.y;
equation
  connect(c1.p, l1.a); connect(l1.b, c2.p); connect(l2.a, l1.b); connect(l2.b, c3.p);
  connect(c3.p, l3.a); connect(l3.b, c4.p); connect(c4.p, w.a); connect(w.b, c5.p);
  connect(c6.y, m.u);
end Base;
model M extends Base(c6(u=u2, C=4), c7.T=twice); {} end M;
end P;
"""


def flat(path, monkeypatch, size):
    monkeypatch.setattr(batches, "BATCH_SIZE", size)
    return reduce(flatten(find_source(path))).flat


def outline(model):
    variables = [(v.name, v.role, bool(v.derivative), str(v.start)) for v in model.variables]
    return variables, sorted(each.message for each in model.checks)


def relations(model):
    """Gives the equations, which are linear, as a matrix at arbitrary values of the parameters."""
    moving = model.having("unknown", "input", "free")
    moving += [each.derivative for each in moving if each.derivative]
    symbols = column(each.value for each in moving + model.having("parameter"))
    residuals = column(each.residual for each in model.equations + model.initial_equations)
    matrix = ca.jacobian(residuals, symbols[: len(moving)])
    values = np.random.default_rng(0).uniform(1, 2, symbols.numel())
    return ca.Function("f", [symbols], [ca.horzcat(matrix, residuals)])(values).full()


@pytest.mark.parametrize(
    ("text", "is_cut"),
    [
        ("", True),
        ("Real z(start=2); initial equation z = c7.v0; equation der(z) = c1.x - z;", True),
        ("Link l[2]; equation for i in 1:2 loop connect(l[i].a, c7.p); end for;", True),
        ("Link l[1]; equation connect(l[1].a, c1.p); connect(l[1].b, c7.p);", False),
        ("Real z; algorithm z := c1.x;", False),
        ("Meter open;", False),
    ],
)
def test_batches_give_the_same_model(modelica, monkeypatch, text, is_cut):
    path = f"{modelica(CLASSES.format(text))}:M"
    whole = flat(path, monkeypatch, 10**9)
    if is_cut:
        monkeypatch.delattr(frontend.Frontend, "whole")
    joined = flat(path, monkeypatch, 20)
    assert outline(joined) == outline(whole)
    a, b = relations(whole), relations(joined)
    assert {len(a), len(b), *map(np.linalg.matrix_rank, (a, b, np.vstack([a, b])))} == {len(a)}


def test_a_network_in_batches_has_the_same_linearization(monkeypatch, tmp_path):
    whole = harness.Plant("kundur").linearize()
    monkeypatch.setattr(batches, "BATCH_SIZE", 200)
    monkeypatch.delattr(frontend.Frontend, "whole")
    monkeypatch.setenv("HARNESS_CACHE", str(tmp_path))
    joined = harness.Plant("kundur").linearize()
    assert joined.state_labels == whole.state_labels
    np.testing.assert_allclose(joined.A, whole.A, rtol=1e-9, atol=1e-9)


@pytest.mark.parametrize(
    "text", ["Cell bad(u=absent);", "Cell bad(u=delay(time, 1));", "equation c7.x = 1;"]
)
def test_batches_give_the_same_error(modelica, monkeypatch, text):
    path, messages = f"{modelica(CLASSES.format(text))}:M", set()
    for size in (10**9, 20):
        with pytest.raises(harness.ModelError, match=r"M\.mo:\d+") as caught:
            flat(path, monkeypatch, size)
        messages.add(str(caught.value))
    assert len(messages) == 1
