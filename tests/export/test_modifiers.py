"""Each parameter gets the value that Modelica's rules of merging give it."""

import random

import casadi as ca
import pytest

import harness
from harness.compiler.flat import column
from harness.export import find_source
from harness.export.builtin.flatten import flatten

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


def starts(source, **changed):
    """Gives the start values, as they are when some parameters are set without compiling again."""
    model = flatten(source)
    tunable = model.having("parameter")
    values = column(ca.SX(changed.get(each.name, each.start)) for each in tunable)
    symbols = column(each.value for each in tunable)
    return {
        each.name: float(ca.substitute(each.start, symbols, values)) for each in model.variables
    }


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
    ],
)
def test_merging(modelica, text, expected):
    found = starts(find_source(f"{modelica(CLASSES.format(text))}:M"))
    assert {name: found[name] for name in expected} == expected


def test_the_outermost_modifier_wins_in_any_hierarchy(modelica):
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
    assert starts(find_source(f"{modelica(text)}:M")) == expected


def test_a_network_keeps_what_is_not_modified(modelica):
    text = """model M extends GridHarness.Networks.Kundur(
      G1(H=5, exciter(TR=0.02)),
      G2(redeclare GridHarness.Stabilizers.IEEEST stabilizer(KS=3, T5=8, T6=8, LSMAX=1, LSMIN=-1)));
    end M;"""
    found, base = starts(find_source(modelica(text))), starts(find_source("kundur"))
    changed = {"G1.H": 5, "G1.exciter.TR": 0.02, "G2.stabilizer.KS": 3}
    kept = {"G1.exciter.KA": 200, "G1.stabilizer.T4": 5.4, "G2.exciter.KA": 200}
    assert {name: found[name] for name in changed | kept} == changed | kept
    own = [name for name in base if name.count(".") == 1 and name.startswith("G2.")]
    assert [found[name] for name in own] == [base[name] for name in own]


def test_a_record_follows_the_one_that_it_is_bound_to(modelica):
    text = CLASSES.format("parameter R p(a=10); Data d(r=p);")
    found = starts(find_source(f"{modelica(text)}:M"), **{"p.a": 4})
    assert (found["d.r.a"], found["d.r.b"]) == (4, 8)


def test_what_shapes_the_model_is_compiled_in(modelica):
    text = CLASSES.format("""
      model Optional parameter Boolean on; A a if on; end Optional;
      parameter Boolean wanted = true; Optional o(on=wanted);
      parameter Integer n = 3, m = 2, factor = 2; parameter Real free = 1;
      Real y = sum(i for i in 1:n) + sum(fill(free, m)), z = factor*y;""")
    tunable = flatten(find_source(f"{modelica(text)}:M")).having("parameter")
    assert {each.name for each in tunable} == {"factor", "free", "o.a.k", "o.a.j"}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("C c(b.k=1, b(k=2));", "k is modified twice"),
        ("C c(b(a(kk=2)));", "No element of A named 'kk'. Did you mean k"),
        ("extends B(a(x(strat=2)));", "Did you mean start"),
        ("C c(redeclare Modified b);", "b is not replaceable"),
        ("B b(redeclare Absent a);", "no class Absent"),
        ("model D = B(a.k=4); D d(redeclare A2 a);", "redeclaring a after it is modified"),
        ("extends B; redeclare A2 a;", "redeclaring a outside the brackets"),
        ("parameter Real p = 1; model D = A(k=p); D d;", "p in the short class D"),
        ("parameter Real p = 1; Holder h(redeclare model T = A(k=p));", "p in the redeclaration"),
        ("package Q2 = Q(c=1); Real y = Q2.c;", "modifying a package"),
        ("package K constant R r(a=4); end K; Real y = K.r.a;", "field of a constant record"),
        ("model D parameter R r = R(a=3); end D; D d(r.a=5);", "both for the record r and"),
        (
            "model D constant Real c = 1; model L Real y = c; end L; L l; end D; D d(c=2);",
            "modifying the constant c",
        ),
    ],
)
def test_refusal(modelica, text, message):
    with pytest.raises(harness.ModelError, match=rf"M\.mo:15: .*{message}"):
        flatten(find_source(f"{modelica(CLASSES.format(text))}:M"))
