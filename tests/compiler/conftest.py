import casadi as ca
import numpy as np
import pytest
from scipy.optimize import fsolve

from harness.compiler.flat import column
from harness.export import find_source
from harness.export.builtin import flatten
from harness.export.loading import load_classes


@pytest.fixture
def flat(modelica):
    """Gives the flat model of the class M in a text."""

    def make(text, libraries=()):
        source = find_source(f"{modelica(text)}:M")
        return flatten(source, load_classes(source, libraries)[0])

    return make


@pytest.fixture
def solved(flat):
    """Gives the values of a flat model at a time, with no C compiler and none of the later stages.

    The states are at their start values. The assertions that fail are under the key `failed`.
    """

    def solve(text, time=0.0, libraries=(), **changed):
        model = flat(text, libraries)
        given = model.having("parameter", "input") + [v for v in model.variables if v.derivative]
        assert changed.keys() <= {each.name for each in given}
        unknowns = [each.derivative or each for each in model.having("unknown")]
        literal = {each.symbol: each.difference for each in model.events.relations}
        results = [
            column(each.residual for each in model.equations),
            column(each.value for each in model.variables),
            column(each.holds for each in model.checks),
        ]
        for symbol, difference in literal.items():
            results = ca.substitute(results, [symbol], [difference > 0])
        for each in model.events.floors:
            results = ca.substitute(results, [each.symbol], [ca.floor(each.argument)])
        for each in reversed(given):
            value = ca.SX(changed.get(each.name, each.start))
            results = ca.substitute(results, [each.value], [value])
        x = column(each.value for each in unknowns)
        f = ca.Function("f", [x, model.time], results)
        guess = np.ones(len(unknowns))
        root = fsolve(lambda x: f(x, time)[0].full().ravel(), guess) if unknowns else guess
        residuals, values, holds = (each.full().ravel() for each in f(root, time))
        assert np.abs(residuals).max(initial=0) < 1e-7
        failed = [each.message for each, ok in zip(model.checks, holds, strict=True) if not ok]
        return {v.name: x for v, x in zip(model.variables, values, strict=True)} | {
            "failed": failed
        }

    return solve


@pytest.fixture
def expect(solved):
    """Holds some values of a model against those that the specification gives them."""

    def check(text, expected, **options):
        found = solved(text, **options)
        assert found["failed"] == []
        assert {name: found[name] for name in expected} == pytest.approx(expected)

    return check
