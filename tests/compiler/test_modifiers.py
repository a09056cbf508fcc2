"""Each parameter gets the value that Modelica's rules of merging give it."""

import random

import pytest

CLASSES = """package P
model A parameter Real k = 1; parameter Real j = 2; Real x; equation der(x) = 0; end A;
model A2 extends A; parameter Real m = 3; end A2;
model B parameter Real k = 7; replaceable A a; end B;
model C parameter Real k = 9; B b; end C;
model Modified parameter Real k = 7; replaceable A a(j=k); end Modified;
model Constrained parameter Real k = 7; replaceable A a(j=8) constrainedby A(k=k, j=6); end Constrained;
model Redeclared parameter Real k = 9; B b(k=70, redeclare replaceable A2 a(k=k, m=30)); end Redeclared;
model Holder replaceable model T = A(k=3); T t(j=4); end Holder;
record R parameter Real a = 1; parameter Real b = 2*a; end R;
model Data parameter R r(a=3); end Data;
function g input Real k; output Real y; algorithm y := 10*k; end g;
package Q constant Real c = 5; model Far B b(a(k=c, j=g(k=c))); end Far; end Q;
model M
{}
end M;
end P;
"""


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (
            'extends C(b.k=2 "two", b.a(k=3), // a comment\n b(a.j=g(k=0.4), a.x.start=5));',
            {"k": 9, "b.k": 2, "b.a.k": 3, "b.a.j": 4, "b.a.x": 5},
        ),
        ("B b[2](each a.k=3);", {"b[2].a.k": 3, "b[2].k": 7}),
        (
            "parameter Real k = 11; C c(b(redeclare A2 a(k=k, m=2*k)));",
            {"c.b.a.k": 11, "c.b.a.m": 22},
        ),
        ("extends Redeclared(b.a.j=4);", {"b.k": 70, "b.a.k": 9, "b.a.j": 4, "b.a.m": 30}),
        ("extends Redeclared(b(redeclare A a(j=5)));", {"b.k": 70, "b.a.k": 1, "b.a.j": 5}),
        ("Modified b(redeclare A2 a(m=5));", {"b.a.j": 7, "b.a.m": 5}),
        (
            "Constrained b, c(redeclare A2 a);",
            {"b.a.k": 7, "b.a.j": 8, "c.a.k": 7, "c.a.j": 6},
        ),
        ("Holder h(redeclare model T = A2(m=6));", {"h.t.k": 3, "h.t.j": 4, "h.t.m": 6}),
        (
            "constant Real c = 9; extends Q.Far(b.a.x.start=c);",
            {"b.a.k": 5, "b.a.j": 50, "b.a.x": 9},
        ),
        ("Data d(r=R(a=4));", {"d.r.a": 4, "d.r.b": 8}),
        (
            "parameter Real p[2] = {4, 5}; A a[2](k=2*p, j=1:2);",
            {"a[1].k": 8, "a[2].k": 10, "a[2].j": 2},
        ),
        ("model D = B(a.k=4); D d(redeclare A2 a);", {"d.a.k": 4, "d.a.m": 3}),
        ("extends B; redeclare A2 a(m=k);", {"a.m": 7}),
        ("parameter Real p = 6; model D = A(k=p); D d;", {"d.k": 6}),
        (
            "parameter Real k = 6; Holder h(redeclare model T = A(j=1, k=k));",
            {"h.t.k": 6, "h.t.j": 4},
        ),
        ("package Q2 = Q(c=1); Real y = Q2.c + Q.c; Q2.Far f;", {"y": 6, "f.b.a.j": 10}),
        ("package K constant R r(a=4); end K; Real y = K.r.b;", {"y": 8}),
        ("model D parameter R r = R(a=3); end D; D d(r.a=5);", {"d.r.a": 5, "d.r.b": 6}),
        (
            "model D constant Real c = 1; model L Real y = c; end L; L l; end D; D d(c=2), e;",
            {"d.l.y": 2, "e.l.y": 1},
        ),
        ("B b[2](each a.k=3, a.j={4, 5});", {"b[2].a.k": 3, "b[1].a.j": 4, "b[2].a.j": 5}),
        (
            "model V parameter Real v[2]; end V; V a[2](each v={1, 2}), b[2](v=[1, 2; 3, 4]);",
            {"a[2].v[1]": 1, "b[2].v[1]": 3},
        ),
        ("parameter R r[2] = {R(a=5), R(1, 9)}; Data d[2](r=r);", {"d[1].r.b": 10, "d[2].r.b": 9}),
        (
            """model D parameter Boolean given = true; parameter Real a = if given then 3 else b/2,
              b = if given then 2*a else 8; Real v[integer(b)] = ones(integer(b)); end D;
            model E parameter Boolean given; parameter Real a = if given then 3 else b, b = if given then a else 8; end E;
            D d, e(given=false); E f(given=false);""",
            {"d.b": 6, "e.a": 4, "e.v[8]": 1, "f.a": 8},
        ),
        ("B b[2](redeclare A2 a(m={5, 6}));", {"b[1].a.m": 5, "b[2].a.m": 6}),
    ],
)
def test_merging(expect, text, expected):
    expect(CLASSES.format(text), expected)


def test_the_outermost_modifier_wins_in_any_hierarchy(solved):
    rng, classes, components, expected = random.Random(1), [], [], {}
    for chain in range(40):
        name, values = "A", {"k": 1, "j": 2, "x.start": 0}
        for level in range(5):
            given = {key: rng.randrange(10, 10_000) for key in rng.sample(sorted(values), k=1)}
            modifier = ", ".join(f"{key}={value}" for key, value in given.items())
            base, name, values = name, f"T{chain}_{level}", values | given
            form = rng.choice(["{} a({}); end {};", "extends {}({}); end {};", "= {}({});"])
            classes.append(f"model {name} {form.format(base, modifier, name)}")
            if " a(" in form:
                values = {f"a.{key}": value for key, value in values.items()}
        components.append(f"{name} c{chain};")
        expected |= {f"c{chain}.{key.removesuffix('.start')}": v for key, v in values.items()}
    text = CLASSES.format(" ".join(components)).replace(
        "model M\n", f"{' '.join(classes)} model M\n"
    )
    assert solved(text) == expected | {"failed": []}


def test_a_network_keeps_what_is_not_modified(flat):
    text = """model M extends GridHarness.Networks.Kundur(
      G1(H=5, exciter(TR=0.02)),
      G2(redeclare GridHarness.Stabilizers.IEEEST stabilizer(KS=3, T5=8, T6=8, LSMAX=1, LSMIN=-1)));
    end M;"""
    found = {each.name: each.start for each in flat(text).variables}
    changed = {"G1.H": 5, "G1.exciter.TR": 0.02, "G2.stabilizer.KS": 3}
    kept = {"G1.exciter.KA": 200, "G1.stabilizer.T4": 5.4, "G2.exciter.KA": 200, "G2.H": 6.5}
    assert {name: float(found[name]) for name in changed | kept} == changed | kept


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("parameter R p(a=h); Data d(r=p);", {"d.r.a": 4, "d.r.b": 8}),
        ("A a[2](k=fill(h, 2));", {"a[1].k": 4, "a[2].k": 4}),
        ("A a[2](k={h*i for i in 1:2}, j=h*ones(2));", {"a[2].k": 8, "a[1].j": 4}),
        ("A a(k=g(h), x(start=h));", {"a.k": 40, "a.x": 4}),
    ],
)
def test_what_follows_from_a_parameter_follows_when_it_is_set(expect, text, expected):
    expect(CLASSES.format(f"parameter Real h = 1; {text}"), expected, h=4)


def test_what_shapes_the_model_is_compiled_in(flat):
    text = CLASSES.format("""
      model Optional parameter Boolean on; A a if on; end Optional;
      parameter Boolean wanted = true; Optional o(on=wanted);
      parameter Integer n = 3, m = 2, factor = 2; parameter Real free = 1, T = 1, sign = 1;
      final parameter Real last = 1; parameter Real asked = 1 annotation(Evaluate=true);
      Real y = sum(i for i in 1:n) + sum(fill(free, m)), z = factor*y;
      Real lag = if T > 0 then y else z, scaled = if sign > 0 then y else -y;""")
    tunable = flat(text).having("parameter")
    assert {each.name for each in tunable} == {"factor", "free", "sign", "o.a.k", "o.a.j"}


def test_a_redeclared_component_keeps_its_condition(solved):
    text = CLASSES.format("""model D parameter Boolean on = false; replaceable A a if on; end D;
      parameter Boolean on = true; D d(redeclare A2 a), e(on=true, redeclare A2 a);""")
    assert [name for name in solved(text) if name.endswith(".m")] == ["e.a.m"]


def test_inputs_come_before_those_that_are_inherited(flat):
    text = """model A input Real a; end A; model B input Real b; end B;
      model C extends A; extends B; input Real c; end C; model M extends C; input Real m; end M;"""
    assert [each.name for each in flat(text).having("input")] == ["m", "c", "a", "b"]
