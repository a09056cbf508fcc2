"""Verdicts and events, on signals whose truth follows from how they are made."""

import json

import numpy as np
import pytest
from matplotlib.figure import Figure
from scipy import integrate, signal
from typer.testing import CliRunner

from harness import InputError, Recording, identify
from harness.cli import app
from harness.identify.preprocessing.cleaning import prepare
from harness.identify.survey import judged
from harness.recording.clock_time import clock_time

RATE = 20
POLE = 2 * np.pi * 0.7 * (-0.06 + 1j * np.sqrt(1 - 0.06**2))


def clock(seconds):
    return np.arange(seconds * RATE) / RATE


def recorded(*columns, noise=0.0, seed=0, **more):
    values = np.random.default_rng(seed).normal(np.column_stack(columns), noise)
    return Recording(np.arange(len(values)) / RATE, values, list("abc")[: len(columns)], **more)


def response(force, pole=POLE):
    return signal.lfilter([1], [1, -np.exp(pole / RATE)], force).real


def ambient(seconds, seed=1):
    swings = response(np.random.default_rng(seed).normal(size=seconds * RATE))
    return swings / swings.std()


def solved(acceleration, start, seconds):
    return integrate.odeint(lambda x, _: [x[1], acceleration(*x)], [start, 0], clock(seconds)).T


def test_a_limit_cycle_gives_the_damping_of_its_linear_part():
    w, damping = 2 * np.pi * 1.2, -0.04
    x, v = solved(lambda x, v: -2 * damping * w * (1 - x**2) * v - w**2 * x, 0.05, 40)
    found = identify.estimate(recorded(x + 0.1 * x**2, v, noise=1e-3))
    assert found.verdict == "growing"
    assert found.modes.frequency_hz == pytest.approx([1.2], rel=0.005)
    assert found.modes.damping_ratio == pytest.approx([damping], rel=0.1)
    # Van der Pol's cycle has an amplitude of 2, whose square adds a second harmonic of 0.2.
    assert "limit cycle at 1.2 Hz, with harmonics of up to 10%" in found.finding
    assert [event.kind for event in found.events] == ["growth"]


@pytest.mark.parametrize("method", ["auto", "prony"])
def test_a_machine_that_swings_out_of_step_gives_its_unstable_mode(method):
    rest, w, damping = 0.7, 2 * np.pi, -0.03
    stiffness = w**2 / np.cos(rest)
    angle, _ = solved(
        lambda x, v: stiffness * (np.sin(rest) - np.sin(x)) - 2 * damping * w * v, rest + 0.02, 24
    )
    assert angle[-1] > 4 * np.pi
    found = identify.estimate(recorded(np.sin(angle), noise=2e-4), method)
    assert found.verdict == "growing"
    assert found.modes.frequency_hz == pytest.approx([1], rel=0.01)
    assert found.modes.damping_ratio == pytest.approx([damping], rel=0.15)
    assert angle[round(found.window[1] * RATE)] < np.pi - rest


def test_neither_a_forcing_nor_a_beat_is_a_growth():
    time = clock(100)
    since = np.maximum(time - 40, 0)
    forced = response(np.exp(1j * POLE.imag * time) * (time > 40), -0.1 + 1j * POLE.imag)
    beat = 100 * np.exp(-0.05 * since) * (np.cos(4 * since) - np.cos(4.15 * since))
    for swing in (forced, beat):
        found = identify.estimate(recorded(swing + ambient(100), noise=0.05))
        assert found.events
        assert "growth" not in [event.kind for event in found.events]


def test_a_sustained_swing_is_told_from_its_harmonics():
    wave = np.cos(2 * np.pi * 0.45 * clock(120))
    found = identify.estimate(recorded(wave + 0.3 * wave**3, noise=0.02))
    assert "The swing at 0.450 Hz keeps its size" in found.finding
    assert "harmonics, which are no modes: at 1.35 Hz" in found.finding


def test_random_swings_that_are_fitted_as_a_ringdown_get_a_warning():
    found = identify.estimate(recorded(ambient(50), noise=0.05), "pem", start=0)
    assert "a ringdown explains only" in found.finding


def test_a_few_seconds_after_a_step_do_not_rule_out_a_swing():
    found = identify.estimate(recorded(30.0 * (clock(13) > 3), noise=1))
    assert found.verdict == "too little data"


def test_no_modes_has_three_answers():
    flat = identify.estimate(recorded(np.zeros(200 * RATE), noise=1))
    assert (flat.verdict, len(flat.modes)) == ("nothing oscillates", 0)
    short = identify.estimate(recorded(np.zeros(20 * RATE), noise=1))
    assert (short.verdict, len(short.modes)) == ("too little data", 0)
    # Two states are spent on the far larger swing under the band, and none is left for this one.
    time = clock(200)
    both = recorded(300 * np.sin(0.3 * time) + 0.3 * np.sin(2 * np.pi * time), noise=0.02)
    missed = identify.estimate(both, "yule-walker", order=2)
    assert (missed.verdict, len(missed.modes)) == ("not fitted", 0)
    assert "peak at 1 Hz" in missed.finding
    assert ["No oscillation" in str(each) for each in (flat, short, missed)] == [True, False, False]


@pytest.mark.parametrize(("hz", "said"), [(8.2, "8.2 Hz"), (0.05, "0.05 Hz")])
def test_strong_content_outside_the_band_is_named(hz, said):
    swings, sinusoid = ambient(400), np.sin(2 * np.pi * hz * clock(400))
    assert "outside" not in identify.estimate(recorded(swings, noise=0.05)).finding
    found = identify.estimate(recorded(swings + 2 * sinusoid, noise=0.05))
    assert found.modes.frequency_hz == pytest.approx([0.7], abs=0.02)
    assert f"outside the band of 0.1 to 3 Hz. The spectrum of a has a peak at {said}" in str(found)


def test_an_hour_of_ambient_swings_has_no_event():
    assert not identify.estimate(recorded(ambient(3600), ambient(3600, 2), noise=0.05)).events


@pytest.fixture(scope="module")
def eventful():
    """A kick at 100 s, a step at 250 s, a probe from 400 s to 440 s, and a growth from 600 s."""
    time = clock(700)
    probe = np.exp(2j * np.pi * 0.68 * time) * ((time > 400) & (time < 440))
    rung = response(60 * (time == 100) + 40 * (time == 250) + probe)
    grown = np.exp(0.08 * (time - 640)) * np.sin(2 * np.pi * 1.3 * time)
    swings = rung + 0.3 * ambient(700)
    return recorded(
        swings + 150 * (time >= 250),
        grown - swings,
        noise=0.05,
        provenance={"start": "2024-03-01T23:57:00+00:00"},
    )


def test_every_event_is_listed_and_analysed(eventful, tmp_path):
    eventful.save(path := tmp_path / "long.h5")
    told = json.loads(CliRunner().invoke(app, ["identify", str(path), "--json"]).stdout)
    events = told["events"]
    assert [each["kind"] for each in events] == ["transient", "step", "burst", "growth"]
    assert [each["time"] for each in events[:3]] == pytest.approx([100, 250, 400], abs=1.5)
    assert events[1]["clock"].startswith("2024-03-02T00:01:10.")
    for event in events[:3]:
        mode = max(event["estimate"]["modes"], key=lambda mode: mode["share"])
        assert mode["frequency_hz"] == pytest.approx(0.7, abs=0.015)
        assert mode["damping_ratio"] == pytest.approx(0.06, abs=0.015)
    assert told["verdict"] == "growing"
    weakest = min(told["modes"], key=lambda mode: mode["damping_ratio"])
    assert weakest["damping_ratio"] == pytest.approx(-0.08 / (2 * np.pi * 1.3), rel=0.05)


def test_an_event_can_be_pointed_at_and_is_drawn_with_its_fit(eventful):
    found = identify.estimate(eventful, end=300, event=2)
    assert 250 <= found.window[0] < 251
    found.draw(figure := Figure())
    curves = {line.get_label(): line.get_xydata() for line in figure.axes[1].lines}
    time, fit = curves["modes and drift"].T
    measured = np.interp(time, *curves["measured"].T)
    assert (measured - fit).std() < 0.1 * measured.std()
    hz, density = figure.axes[2].lines[0].get_xydata().T
    assert hz[(density * (hz > 0.2)).argmax()] == pytest.approx(0.7, abs=0.05)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"event": 2, "end": 200}, "no event 2: the record has 1"),
        ({"event": 0}, "numbered from 1"),
        ({"event": 1, "method": "subspace"}, "fitted as a ringdown"),
    ],
)
def test_an_event_that_is_not_there_is_refused(eventful, options, message):
    with pytest.raises(InputError, match=message):
        identify.estimate(eventful, **options)


def test_a_record_of_a_few_milliseconds_is_too_little_data():
    with pytest.raises(InputError, match="Too little data"):
        identify.estimate(Recording(np.arange(40) / 1200, np.sin(np.arange(40.0))[:, None], ["a"]))


def test_a_clock_time_has_a_date_only_if_the_start_has():
    assert clock_time("23:59:30", 45.5) == "00:00:15.500"
    assert clock_time(None, 1) is None


def test_the_ringdown_of_a_step_test_ends_before_the_step_back():
    time = clock(100)
    step = 1.0 * ((time >= 80) & (time < 89))
    level = signal.lfilter([0.2], [1, -0.8], step)
    swing = response(np.diff(step, prepend=0)) + 1e-3 * ambient(100)
    found = identify.estimate(recorded(level, swing, noise=1e-3))
    assert [event.time for event in found.events] == pytest.approx([80, 89], abs=0.5)
    assert found.window[1] < 89
    assert found.modes.damping_ratio == pytest.approx([0.06], abs=0.003)


def test_a_large_step_does_not_drown_the_ambient_swings():
    time = clock(900)
    step = 300 * (1 - np.exp(-np.maximum(time - 400, 0) / 0.3))
    found = identify.estimate(recorded(ambient(900) + step, noise=0.05))
    assert found.modes.frequency_hz == pytest.approx([0.7], abs=0.02)
    assert abs(found.modes.damping_ratio[0] - 0.06) < 3 * found.modes.damping_std[0]


def test_a_fault_that_its_swing_outgrows_is_left_out_of_the_fit():
    time, pole = clock(25), 2 * np.pi * 0.7 * (0.006 + 1j)
    fault = 1.0 * (np.abs(time - 3) < 0.06)
    found = identify.estimate(recorded(response(fault, pole) - fault, noise=0.01))
    assert found.window[0] > 3.05
    assert found.modes.damping_ratio == pytest.approx([-0.006], abs=5e-4)


def test_a_sinusoid_on_a_mode_is_not_left_to_pass_for_its_damping():
    swings = ambient(900)
    found = identify.estimate(recorded(swings, noise=0.05))
    with_sinusoid = prepare(recorded(swings + 2 * np.sin(2 * np.pi * 0.7 * clock(900))), [])
    assert "forced" not in found.finding
    assert "holds a forced oscillation" in judged(found, with_sinusoid, (0.1, 3)).finding
