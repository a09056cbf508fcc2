"""The tracker, on signals whose modes are known because they are built from them."""

import json
import math
import tracemalloc

import numpy as np
import pytest
from scipy import signal

import harness
from harness import InputError, Recording, identify, monitor
from harness.identify.forced_detection import Sinusoid
from harness.modal import Modes
from harness.monitor.following import ModeFollower, SinusoidFollower
from harness.monitor.glitches import Glitches
from harness.monitor.intake import without_sinusoids
from harness.monitor.memory import GROUPS, Memory
from harness.monitor.r3ls import R3LS

RATE = 20
POLES = np.array([-0.2 + 2j * np.pi * 0.5, -0.5 + 2j * np.pi * 1.2])
SHAPES = np.array([[1, 0.5], [-0.6, 0.8j], [0.2, -1]])


def swings(seconds, seed=0, poles=POLES, forcing=None):
    """Gives three channels. A forcing acts on the modes, in another mix than the noise."""
    rng, count = np.random.default_rng(seed), round(seconds * RATE)
    kicks = rng.normal(size=(2, count, 2)) @ [1, 1j] / np.sqrt(RATE)
    kicks += 0 if forcing is None else np.outer([1, 3], forcing) / RATE
    modal = [
        signal.lfilter([1], [1, -np.exp(s / RATE)], k) for s, k in zip(poles, kicks, strict=True)
    ]
    return rng.normal((SHAPES @ modal).real.T, 0.05)


def recorded(values, names="abc"):
    return Recording(np.arange(len(values)) / RATE, values, list(names))


def ratio(s):
    return -s.real / abs(s)


def slowest(history):
    return min(history.tracks().values(), key=lambda t: (len(t.time) < 10, t.frequency_hz[-1]))


@pytest.mark.parametrize("length", [math.inf, 50])
def test_the_factor_is_that_of_all_rows_faded_by_their_age(length):
    rows, memory = np.random.default_rng(0).uniform(-1, 1, (500, 6)), Memory(6, length)
    for part in np.split(rows, [200, 201, 230, 390]):
        memory.add(part)
    faded = rows * np.exp(-np.arange(500)[::-1] / length / 2)[:, None]
    assert memory.factor == pytest.approx(np.linalg.cholesky(faded.T @ faded).T)


def test_rows_past_the_span_leave_no_trace_however_large_they_were():
    rows, memory = np.random.default_rng(0).uniform(-1, 1, (500, 6)), Memory(6, 50, span=120)
    for part in np.split(np.vstack([1e6 * rows[:380], rows[380:]]), [200, 201, 230, 380]):
        memory.add(part)
    faded = rows[380:] * np.exp(-np.arange(120)[::-1] / 50 / 2)[:, None]
    assert memory.factor == pytest.approx(np.linalg.cholesky(faded.T @ faded).T)
    moments = sum(each.T @ each for each in memory.replicas()) / (GROUPS - 1)
    assert moments == pytest.approx(faded.T @ faded)


def test_rows_are_no_outliers_for_filling_a_column_that_was_zero():
    rows, memory = np.random.default_rng(0).uniform(-1, 1, (300, 6)), Memory(6, math.inf)
    rows[:200, 0] = 0
    for part in np.split(rows, [200]):
        memory.add(part)
    assert memory.weight == pytest.approx(300)


def test_r3ls_finds_a_mode_under_noise_that_is_larger_than_its_swing():
    rng, pole = np.random.default_rng(0), 0.97 * np.exp(0.4j)
    swing = signal.lfilter([1], np.poly([pole, pole.conjugate()]).real, rng.normal(size=12_000))
    samples = rng.normal(swing[:, None] * np.linspace(0.2, 1, 8) / swing.std(), 1.5)
    estimator = R3LS(8, 0)
    memory = Memory(estimator.size, 3000)
    for first in range(0, len(samples), 300):
        memory.add(estimator.rows(samples[first : first + 299 + estimator.samples_per_row]))
        estimator.update(memory)
    poles = np.linalg.eigvals(estimator.model(memory.factor)[0])
    assert np.abs(poles - pole).min() < 0.08  # one lag of the errors is some 0.25 off


# The batch autoregression has another order than R3LS, and so agrees less closely.
@pytest.mark.parametrize(
    ("method", "batch", "errors"), [("subspace", "subspace", 1), ("r3ls", "yule-walker", 2)]
)
def test_without_forgetting_it_converges_to_the_batch_estimate(method, batch, errors):
    record = recorded(swings(800))
    history = monitor.watch(record, method=method, memory=math.inf, every=30)
    whole = identify.estimate(record, batch, end=history.reports[-1].time - 30).modes
    pairs = harness.compare(history.reports[-1].modes, whole)
    assert len(pairs.true) == 2
    assert (
        np.abs(pairs.estimated.damping_ratio - whole.damping_ratio) < errors * whole.damping_std
    ).all()
    assert (
        np.abs(pairs.estimated.frequency_hz - whole.frequency_hz) < errors * whole.frequency_std
    ).all()


def test_a_known_probe_is_no_forcing_and_biases_nothing():
    time = np.arange(500 * RATE) / RATE
    probe = 3 * np.sign(np.sin(2 * np.pi * 0.45 * time)) + np.random.default_rng(1).normal(
        0, 5, len(time)
    )
    record = recorded(np.c_[swings(500, forcing=probe), probe], "abcu")
    history = monitor.watch(record, inputs="u", memory=math.inf, every=20)
    track = slowest(history)
    assert not history.alarms()
    assert abs(track.damping_ratio[-1] - ratio(POLES[0])) < 4 * track.damping_std[-1] < 0.03


def test_a_loss_of_damping_is_followed_through_gaps_and_outliers_and_raises_an_alarm():
    weak = np.array([-0.03 + POLES[0].imag * 1j, POLES[1]])
    values = np.vstack([swings(300), swings(400, 1, weak)])
    values[::53] = np.nan
    values[1000:1100] = np.nan
    values[2000:2300, 1] = np.nan
    values[77::401, 0] += 50
    history = monitor.watch(recorded(values), memory=100, every=10)
    track = slowest(history)
    assert track.time[0] < 120
    for time, pole in ((300, POLES[0]), (500, weak[0])):
        k = np.abs(track.time - time).argmin()
        assert abs(track.damping_ratio[k] - ratio(pole)) < 3.5 * track.damping_std[k]
    alarms = history.alarms()
    assert {alarm.kind for alarm in alarms} <= {"damping", "sustained"}
    assert 300 < alarms[0].raised < 600
    assert all(report.alarms for report in history.reports if report.time > 600)


def test_a_steady_swing_that_proves_natural_is_never_without_an_alarm():
    errors = np.array([0.002]), np.array([0.003])
    weak = Modes(np.array([-0.04 + 4.4j]), ["a"], np.ones((1, 1)), (), np.zeros((0, 1)), *errors)
    sinusoids, modes, kinds = SinusoidFollower(0.03), ModeFollower(0.03), []
    for time in range(0, 50, 5):
        sinusoids.follow(time, [Sinusoid(0.7, slice(None), 0.5)] if time in (0, 25) else [])
        modes.follow(time, sinusoids.natural(time, weak, modes.alarms), sinusoids.wandered_hz)
        kinds.append([alarm.kind for alarm in modes.alarms + sinusoids.alarms])
    assert kinds == 4 * [["sustained"]] + 6 * [["damping"]]


@pytest.mark.parametrize("sinusoids", [[0.5], [0.48], [0.3, 0.9, 1.7]])
def test_a_forcing_is_no_loss_of_damping_and_its_alarm_clears(sinusoids):
    time = np.arange(480 * RATE) / RATE
    forcing = sum(8 * np.sin(2 * np.pi * hz * time) for hz in sinusoids) * (abs(time - 220) < 70)
    history = monitor.watch(recorded(swings(480, forcing=forcing)), every=10)
    alarms = sorted(
        (a for a in history.alarms() if a.kind != "sustained"), key=lambda alarm: alarm.frequency_hz
    )
    assert [alarm.kind for alarm in alarms] == ["forcing"] * len(sinusoids)
    assert [alarm.frequency_hz for alarm in alarms] == pytest.approx(sinusoids, abs=0.015)
    assert all(150 < alarm.raised < 230 and 290 < alarm.cleared < 450 for alarm in alarms)
    assert min(track.damping_ratio.min() for track in history.tracks().values()) > 0.01


def test_two_memory_lengths_after_a_weak_mode_is_damped_its_large_swings_are_forgotten():
    weak, strong = (np.array([real + POLES[0].imag * 1j, POLES[1]]) for real in (-0.02, -0.3))
    values = np.vstack([swings(240, 0, weak), swings(240, 1, strong)])
    modes = monitor.watch(recorded(values), every=40).reports[-1].modes
    assert abs(modes.damping_ratio[0] - ratio(strong[0])) < 3 * modes.damping_std[0]


@pytest.mark.parametrize("hz", [3.3, 7.1, 8.2])
def test_a_fast_oscillation_a_thousand_times_the_swings_gives_no_mode_and_no_alarm(hz):
    values = swings(200)
    line = np.sin(2 * np.pi * hz * np.arange(len(values)) / RATE)
    history = monitor.watch(recorded(values + 1000 * np.outer(line, [2, 1, -1])), every=20)
    assert not history.alarms()
    assert history.reports[-1].modes.frequency_hz == pytest.approx([0.5, 1.2], abs=0.06)


def test_a_lone_channel_keeps_its_mode_under_a_fast_sinusoid_and_a_note_names_it():
    values = swings(200)[:, :1]
    assert not monitor.watch(recorded(values[:1300], "a"), every=60).notes
    line = np.sin(2 * np.pi * 3.7 * np.arange(len(values)) / RATE)
    history = monitor.watch(recorded(values + 1000 * line[:, None], "a"), every=20)
    assert history.reports[-1].modes.frequency_hz[0] == pytest.approx(0.5, abs=0.04)
    assert "at 3.7 Hz, above the band" in history.notes[0]


@pytest.mark.parametrize(("first", "seconds", "garbage"), [(100, 3, 0), (10, 3, 0), (100, 8, 1e4)])
def test_a_burst_of_impossible_values_is_left_out(first, seconds, garbage):
    values, burst = swings(260), slice(first * RATE + 7, (first + seconds) * RATE + 7)
    values[burst] = np.random.default_rng(0).normal(-32768, garbage, values[burst].shape)
    history = monitor.watch(recorded(values), every=20)
    assert not history.alarms()
    modes = history.reports[-1].modes
    assert (np.abs(modes.damping_ratio - ratio(POLES)) < 4 * modes.damping_std).all()
    assert history.notes == [f"Left out {seconds + 1} s of channels that jumped, or then stuck."]


def test_a_large_swing_and_a_lasting_square_wave_are_no_glitches():
    time, glitches = np.arange(200 * RATE) / RATE, Glitches(3, 1 / RATE)
    ticks = np.round(0.6 * np.sin(0.1 * time))
    clean = np.c_[1e4 * np.sin(np.pi * np.maximum(time - 100, 0)), 1e4 * (time // 2 % 2), ticks]
    values = np.random.default_rng(0).normal(clean, [1, 1, 0])
    changes = np.diff(values, axis=0, prepend=values[:1])
    marked = np.vstack([glitches.find(block) for block in np.split(changes, 40)])
    assert not marked[102 * RATE :].any()


def test_sinusoids_are_taken_out_though_their_frequencies_are_a_little_off():
    angles = 2 * np.pi * np.outer(np.arange(1400), [0.06, 0.18])
    sinusoids = np.cos(angles + 1) @ [[9, 3], [1, -5]]
    noise = np.random.default_rng(0).normal(size=sinusoids.shape)
    samples = sinusoids + noise
    samples[700:720] = np.nan
    left = without_sinusoids(samples, np.array([0.0603, 0.1797]))
    assert np.isnan(left[700:720]).all()
    assert np.nanstd(left - noise) < 0.05 * sinusoids.std()


def test_memory_is_flat_and_skipped_frames_count_as_lost():
    tracker, values = monitor.Tracker(list("abc"), 1 / RATE, every=30), swings(600)
    sizes = []
    tracemalloc.start()
    for k, frame in enumerate(values):
        if k % 40:
            tracker.step(k / RATE, frame)
        if k in (len(values) // 2, len(values) - 1):
            sizes.append(tracemalloc.get_traced_memory()[0])
    tracemalloc.stop()
    assert sizes[1] < sizes[0] + 50_000
    assert tracker.report.modes.frequency_hz == pytest.approx([0.5, 1.2], abs=0.04)
    with pytest.raises(InputError, match="too soon"):
        tracker.step(1, values[0])


def test_the_command(cli, tmp_path):
    recorded(swings(150)).save(tmp_path / "run.h5")
    told = json.loads(cli("monitor", "run.h5", "--json", "--figure", "m.png").stdout)
    assert told["modes"][0]["frequency_hz"][-1] == pytest.approx(0.5, abs=0.03)
    assert (tmp_path / "m.png").exists()


def test_the_study_of_an_outage_runs_its_trackers_in_the_loop():
    result = harness.run("outage_tracking", 1, memory=60, every=10)
    for name in ("subspace_before", "subspace_after", "combined_after"):
        assert abs(result.metrics[name] - result.truth[name]) < 4 * result.standard_errors[name]


def test_the_study_of_a_forcing_beside_a_mode():
    result = harness.run("forced_near_mode", 1, duration=360, r3ls=False)
    metrics, key = result.metrics, "subspace_damping"
    assert metrics["subspace_right"]
    tracks = result.tables["By subspace"].tracks().values()
    assert sum(track.frequency_hz.mean() < 0.9 for track in tracks) == 1
    assert metrics["subspace_forced_hz"] == pytest.approx(metrics["frequency_hz"], abs=0.003)
    assert abs(metrics[key] - result.truth[key]) < 4 * result.standard_errors[key]
