"""Connections give Kirchhoff's laws, and their kin for buses, streams and reference angles."""

import pytest

CIRCUIT = """
connector Pin Real v; flow Real i; end Pin;
model Source Pin p; equation p.v = 6; end Source;
model Load parameter Real R = 1; Pin p; equation p.v = R*p.i; end Load;
model Line Pin a, b; equation a.v - b.v = a.i; a.i + b.i = 0; end Line;
model Feeder Pin p; Line line; Load load(R=2); equation connect(p, line.a); connect(line.b, load.p); end Feeder;
model M Source s; {} end M;
"""


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (
            "Feeder f; Load l; equation connect(s.p, f.p); connect(l.p, f.p);",
            {"s.p.i": -8, "f.p.i": 2},
        ),
        ("Line open; equation connect(s.p, open.a);", {"open.b.v": 6, "s.p.i": 0}),
        (
            "parameter Integer to[1] = {2}; Load l[2]; equation connect(s.p, l[to[1]].p);",
            {"l[1].p.v": 0, "l[2].p.v": 6},
        ),
        (
            "parameter Real t = 0.5; Load l; equation if t > 1 then connect(s.p, l.p); end if;",
            {"l.p.v": 0},
        ),
        (
            "Load on if true, off if false; equation connect(s.p, on.p); connect(s.p, off.p);",
            {"s.p.i": -6},
        ),
        (
            """Line a[2]; Load l[2](R={1, 2});
            equation connect(a.b, l.p); for k in 1:2 loop connect(a[k].a, s.p); end for;""",
            {"s.p.i": -5},
        ),
        (
            """model Earthed outer Source shared; Load l; equation connect(shared.p, l.p); end Earthed;
            inner Source shared; Earthed a, b;""",
            {"shared.p.i": -12, "s.p.i": 0},
        ),
        (
            "Load l; Real n = cardinality(l.p); equation connect(s.p, l.p); connect(l.p, s.p);",
            {"n": 2, "l.p.i": 6},
        ),
    ],
)
def test_circuits(expect, text, expected):
    expect(CIRCUIT.format(text), expected)


def test_a_signal_crosses_expandable_connectors(expect):
    text = """expandable connector Bus Real unused; end Bus; connector In = input Real; connector Out = output Real;
    model Relay Bus bus; In u; Real y = 2*u; equation connect(bus.f, u); end Relay;
    model Clock2 Bus bus; Out y = 5; equation connect(y, bus.f); end Clock2;
    model M Clock2 c; Relay r; Bus middle; equation connect(c.bus, middle); connect(middle, r.bus); end M;"""
    expect(text, {"r.y": 10, "middle.f": 5})


def test_streams_mix_by_their_flows(expect):
    text = """connector Port Real p; flow Real m; stream Real h; end Port;
    model Feed parameter Real m, h; Port a(m=-m, h=h); end Feed;
    model Tank Port a(p=1, h=0); Real h = inStream(a.h), actual = actualStream(a.h); end Tank;
    model M Feed x(m=1, h=10), y(m=3, h=30); Tank t; equation connect(x.a, t.a); connect(y.a, t.a); end M;"""
    expect(text, {"t.h": 25, "t.actual": 25})


def test_a_ring_of_reference_angles_is_broken_once(expect):
    text = """type Angle extends Real;
      function equalityConstraint input Angle a, b; output Real residue[0]; algorithm end equalityConstraint;
    end Angle;
    connector Pin Angle theta; end Pin;
    model Line Pin a, b; equation Connections.branch(a.theta, b.theta); a.theta = b.theta; end Line;
    model Unit parameter Integer rank; Pin p;
    equation Connections.potentialRoot(p.theta, rank); if Connections.isRoot(p.theta) then p.theta = rank; end if; end Unit;
    model M Unit g(rank=4), h(rank=2); Line x, y;
    equation connect(g.p, x.a); connect(g.p, y.a); connect(x.b, h.p); connect(y.b, h.p); end M;"""
    expect(text, {"g.p.theta": 2, "y.b.theta": 2})
