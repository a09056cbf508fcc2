"""The built-in compiler gives the answers that are known in closed form."""

import math

import numpy as np
import pytest
from fmpy.validation import validate_fmu
from scipy.integrate import solve_ivp

import harness

TIGHT = {"solver.tolerance": 1e-9}


def test_components_connectors_and_inheritance(plant):
    run = harness.simulate(plant("Language.Circuit", {"r[2].R": 1}), 2)
    assert run["c.v"] == pytest.approx(1 - np.exp(-run.time), abs=1e-8)
    assert run.units[run.channels.index("c.v")] == "V"


def expected(x, pick=2, count=0, flag=False, gain=2):
    m = math
    return [
        (x + 2) + (3 * x + 4) + 6 * x,
        6 * x + 6 + (x + 1) ** 2 + (x + 3) ** 2,
        x**2 + 2 * x + 3 + x + 2,
        max(x, 0.25) + 200,
        33 * x,
        1 if x > 0.5 and not flag else 2 if x > 0.2 or flag else 3,
        m.sin(x) + m.cos(x) + m.tan(x) + m.exp(x) + m.log(1 + x) + m.log10(1 + x) + m.sqrt(1 + x),
        m.asin(x / 2) + m.acos(x / 3) + m.atan(x) + m.atan2(x, -1) + m.exp(x) + m.tanh(x),
        abs(x - 0.5) + np.sign(x - 0.45) + min(x, 0.3) + max(x, 0.6) + (1 + x) ** 1.5,
        m.floor(3 * x + 0.06)
        + m.ceil(x + 0.05)
        + (-x - 0.05) % 0.4
        + m.fmod(-x - 0.05, 0.4)
        + (7 * x + 0.05) // 2,
        10 * pick + 40 + 2 * gain + count + m.floor(4 * x + 0.1),
        m.pi + 1,
        8 * x + 11,
        58 + x + x + 4,
        x * x + x + 1.5 * x + x + 1 + 2,
        10 * x + 7.5 + 30 + (x - 0.5) * (2 if x >= 0.5 else 3),
    ]


@pytest.mark.parametrize("given", [{}, {"pick": 3, "count": 5, "flag": True, "gain": 7}])
def test_arrays_functions_and_maths(plant, given):
    run = harness.simulate(plant("Language.Expressions", given), 0.9, dt=0.13)
    for time, row in zip(run.time, run.values, strict=True):
        assert row == pytest.approx(expected(time, **given), abs=1e-9)


def test_idioms(plant):
    run = harness.simulate(plant("Language.Idioms"), 1, dt=0.5, channels=["y*"])
    for x, row in zip(run.time + 2.25, run.values, strict=True):
        sines = math.sin(math.pi * x) + math.atan2(1, x)
        true = [3, 24, 3 + 20 * x, x % 2 + 10, 1 + 10 * (x > 3), sines, 0.5 - x**2]
        assert row == pytest.approx(true)


def test_algebraic_loops_and_initial_equations(plant):
    run = harness.simulate(
        plant("Language.Loop", {"a": 4, **TIGHT}), 0.5, channels=["x", "z", "w", "root"]
    )
    assert run["x"] == pytest.approx(np.exp(-run.time) - 0.5, abs=1e-8)
    assert run["z"] ** 3 + run["z"] == pytest.approx(4 * run["x"], abs=1e-8)
    assert run["w"] == pytest.approx(1 - run.time)
    assert abs(run["root"]) == pytest.approx(2**0.5)


def test_a_stiff_system(plant):
    def rates(_, y):
        a, b, c = *y, 1 - y.sum()
        return [-0.04 * a + 1e4 * b * c, 0.04 * a - 1e4 * b * c - 3e7 * b**2]

    run = harness.simulate(plant("Language.Robertson", {"solver.max_step": 100}), 1000, dt=100)
    true = solve_ivp(rates, (0, 1000), [1, 0], "Radau", run.time, rtol=1e-10, atol=1e-14).y
    assert pytest.approx(true, rel=1e-3) == run.select(["a", "b"]).values.T


def test_time_is_followed_and_no_pulse_is_missed(plant):
    run = harness.simulate(plant("Language.Pulse", {"begin": 0.305}), 2, dt=0.1)
    t = run.time
    assert run["area"] == pytest.approx(1.0 * (t > 0.306), abs=1e-8)
    true = (np.sin(3 * t) - 3 * np.cos(3 * t) + 3 * np.exp(-t)) / 10
    assert run["driven"] == pytest.approx(true, abs=1e-7)


def test_an_open_input_is_zero_and_quoted_names_stay_whole(plant):
    assert plant("Language.Static").start_values("'a*") == {"'a \"b\"'": 8}


@pytest.mark.parametrize("name", ["Circuit", "Expressions", "Loop", "Pulse", "Static"])
def test_fmpy_finds_nothing(plant, name, tmp_path):
    (tmp_path / "m.fmu").write_bytes(plant(f"Language.{name}")._setup.fmu.archive)
    assert validate_fmu(str(tmp_path / "m.fmu")) == []
