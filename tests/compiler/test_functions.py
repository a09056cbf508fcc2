"""Functions, algorithms and operator records give the values that Python gives."""

import cmath
import math

import pytest

import harness
from harness.compiler.flat import VALUE_MARK

FUNCTIONS = """
function halve input Real x; output Real y = x; output Integer n = 0;
algorithm while y > 1 loop y := y/2; n := n + 1; end while; end halve;

function root input Real x; output Real y = x;
algorithm
  while true loop
    y := (y + x/y)/2;
    if abs(y*y - x) < 1e-12 then break; end if;
  end while;
end root;

function above input Real x; input Real steps[:]; output Integer k;
algorithm
  for i in 1:size(steps, 1) loop
    if steps[i] > x then k := i; return; end if;
  end for;
  k := -1;
end above;

function search input Real x; input Real steps[:]; output Integer k = 1;
algorithm while x > steps[k] loop k := k + 1; end while; end search;

function pairs input Real x; output Real y = 0;
algorithm
  for i in 1:3 loop
    for j in 1:3 loop
      if i*j > x then break; end if;
      y := y + 10*i + j;
    end for;
    if y > 80 then y := -y; return; end if;
  end for;
end pairs;

function factorial input Integer n; output Integer y;
algorithm y := if n <= 1 then 1 else n*factorial(n - 1); end factorial;

function put input Integer k; output Real v[3] = zeros(3); algorithm v[k] := 5; end put;

partial function Curve input Real x; output Real y; end Curve;
function line extends Curve; input Real slope; algorithm y := slope*x; end line;
function twice input Curve f; input Real x; output Real y; algorithm y := f(f(x)); end twice;
"""


def pairs(x):
    y = 0
    for i in (1, 2, 3):
        y += sum(10 * i + j for j in (1, 2, 3) if i * j <= x)
        if y > 80:
            return -y
    return y


@pytest.mark.parametrize("time", [0.5, 1.5, 2.5, 4.5, 6.5])
def test_control_flow_that_depends_on_the_run(expect, time):
    text = f"""{FUNCTIONS} model M
      Real h, n, r = root(time), a = above(time, {{1, 2, 5}}), s = search(time, {{1, 2, 9}}), p = pairs(time);
      Real v[3] = put(if noEvent(time > 2) then 3 else 1), t = twice(function line(slope=time), 2);
    equation (h, n) = halve(time); end M;"""
    n = max(math.ceil(math.log2(time)), 0)
    above = next((k for k, step in enumerate([1, 2, 5], 1) if step > time), -1)
    expected = {"h": time / 2**n, "n": n, "r": time**0.5, "a": above, "p": pairs(time)}
    expected |= {"s": min(math.ceil(time), 3), "v[3]": 5 * (time > 2), "t": 2 * time**2}
    expect(text, expected, time=time)


@pytest.mark.parametrize(
    ("call", "time", "message"),
    [
        ("min(halve(time), 1)", 1e40, "more than 100 iterations"),
        ("search(time, {1, 2})", 3, "out of range"),
        ("sum(put(integer(time)))", 4, "out of range"),
        ("if time > 1 then log(0) else 0", 2, "log(0) is not defined"),
    ],
)
def test_what_only_a_run_can_tell_is_checked_in_the_run(solved, call, time, message):
    text = f"{FUNCTIONS} model M Real y = {call}; end M;"
    assert solved(text, time=1)["failed"] == []
    (failed,) = solved(text, time=time)["failed"]
    assert message in failed


def test_recursion_compiles_its_parameter_in(flat, expect):
    text = f"{FUNCTIONS} model M parameter Integer n = 5; Real y = factorial(n); end M;"
    expect(text, {"y": 120})
    assert flat(text).having("parameter") == []


def test_an_algorithm_runs_in_order_and_begins_at_the_start_values(expect):
    text = """model M Real y, z, kept(start=7), v[3](each start=4);
    algorithm
      z := 2*time; y := z + 1; z := z*y;
      if time > 5 then kept := 0; end if;
      v[2] := kept;
    end M;"""
    expect(text, {"y": 3, "z": 6, "kept": 7, "v[1]": 4, "v[2]": 7}, time=1)


def test_functions_apply_to_arrays_and_take_defaults(expect):
    text = """function f input Real x; input Real k = 2*x; output Real y = x + k; end f;
    model M Real a[2] = f({1, 2}), b[2] = f(k={1, 2}, x=10), c[2] = abs({-1, 2}); end M;"""
    expect(text, {"a[2]": 6, "b[1]": 11, "c[1]": 1})


def test_the_derivative_of_an_expression(flat, solved):
    text = "model M Real x(start=3), y = der(x^2 + sin(time)); equation der(2*x) = 5; end M;"
    assert solved(text)["y"] == pytest.approx(2 * 3 * 2.5 + 1)
    assert [each.name for each in flat(text).variables if each.derivative] == ["x"]


def test_a_discrete_factor_has_no_derivative(flat):
    text = """model M Real k, x, y = der(k*x);
    equation der(x) = 1; when time > 1 then k = 2; end when; end M;"""
    assert [each.name for each in flat(text).variables if each.derivative] == ["x"]


def test_an_assertion_in_a_function_of_the_start_holds_at_the_start_only(flat):
    text = """function f input Real x; output Real y = x; algorithm assert(x < 1, "late"); end f;
    model M Real x; initial equation x = f(time); equation der(x) = 1; end M;"""
    assert [each.initial for each in flat(text).checks] == [True]


def test_complex_numbers_of_the_standard_library(expect, shared):
    text = """model M import Modelica.ComplexMath.*;
      Complex a = Complex(1, time), b = (2*a - j)/conj(a)^2 + 1, c, d[2] = {a, b}*[1, 2; 3, 4];
      Real r = Modelica.ComplexMath.abs(exp(a)), s = Modelica.Math.asin(time/4); Boolean same = a == a;
    equation c*a = -b; end M;"""
    a = 1 + 2j
    b = (2 * a - 1j) / a.conjugate() ** 2 + 1
    expected = {"b.re": b.real, "c.im": (-b / a).imag, "d[2].im": (2 * a + 4 * b).imag}
    expected |= {"r": abs(cmath.exp(a)), "s": math.asin(0.5), "same": 1}
    expect(text, expected, time=2, libraries=[shared("modelica")])


def test_a_message_holds_the_values_of_the_run(flat, modelica):
    text = """model M parameter Real H = 2; constant Integer n = 3; Real y = H*time;
    equation assert(H > 0, "H of " + String(n) + " must be positive, but is " + String(H)); end M;"""
    (check,) = flat(text).checks
    assert check.message == f"M.mo:2: H of 3 must be positive, but is {VALUE_MARK}"
    with pytest.raises(harness.ModelError, match=r"H of 3 must be positive, but is -1\.5"):
        harness.Plant(modelica(text), {"H": -1.5})
