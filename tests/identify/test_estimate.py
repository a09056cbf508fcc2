"""The estimators, on signals whose modes are known because they are built from them."""

import control
import numpy as np
import pytest
from scipy import signal, stats

from harness import InputError, Modes, Recording, compare, identify
from harness.identify.validation.residuals import Colour, ljung_box

POLES = np.array([-0.1 + 2j * np.pi * 0.4, -0.4 + 2j * np.pi * 1.1])
SHAPES = np.array([[1, 0.5], [-0.6, 0.8j], [0.2, -1]])
CHANNELS = ["a", "b", "c"]
TRUE = Modes(POLES, CHANNELS, SHAPES, [], np.zeros((0, 2)))
RINGDOWN, AMBIENT = identify.METHODS[:6], identify.METHODS[6:]


def ringdown(seed=0, noise=0.02, before=0.0, seconds=20, rate=30):
    time = np.arange(seconds * rate) / rate
    since = (time - before)[:, None]
    values = (np.exp(since * POLES) * (since >= 0) @ SHAPES.T).real + 5 + 0.1 * time[:, None]
    return Recording(time, np.random.default_rng(seed).normal(values, noise), CHANNELS)


def ambient(seed=0, noise=0.05, seconds=400, rate=30, shapes=SHAPES):
    rng = np.random.default_rng(seed)
    kicks = (
        rng.normal(size=(2, seconds * rate, 2)) @ [1, 1j] * np.sqrt(-2 * POLES.real / rate)[:, None]
    )
    modal = [
        signal.lfilter([1], [1, -np.exp(s / rate)], k) for s, k in zip(POLES, kicks, strict=True)
    ]
    values = rng.normal((shapes @ modal).real.T, noise)
    return Recording(np.arange(len(values)) / rate, values, list("abcd")[: len(shapes)])


@pytest.mark.parametrize("method", RINGDOWN)
def test_a_clean_ringdown_is_found_exactly(method):
    found = identify.estimate(ringdown(noise=1e-7), method, start=0)
    assert found.modes.eigenvalues == pytest.approx(POLES, abs=1e-4)
    assert found.amplitudes == pytest.approx(SHAPES, abs=1e-3)


@pytest.mark.parametrize("method", RINGDOWN)
def test_a_noisy_ringdown_is_within_its_errors(method):
    modes = identify.estimate(ringdown(), method).modes
    assert (np.abs(modes.damping_ratio - TRUE.damping_ratio) < 5 * modes.damping_std).all()
    assert (modes.damping_std < 0.003).all()


@pytest.mark.parametrize("method", AMBIENT)
def test_ambient_modes_are_within_their_errors(method):
    whole_state = {"shapes": np.array([[1, 0], [1j, 0], [0, 1], [0, 1j]]), "noise": 0}
    found = identify.estimate(ambient(**whole_state if method == "state-matrix" else {}), method)
    comparison = compare(found.modes, Modes(POLES, [], np.zeros((0, 2)), [], np.zeros((0, 2))))
    modes = comparison.estimated
    assert len(modes) == 2
    assert (np.abs(modes.frequency_hz - TRUE.frequency_hz) < 4 * modes.frequency_std).all()
    assert (np.abs(modes.damping_ratio - TRUE.damping_ratio) < 4 * modes.damping_std).all()


@pytest.mark.parametrize(("make", "kind"), [(ringdown, "ringdown"), (ambient, "ambient")])
def test_the_default_intervals_hold_the_truth_and_are_no_wider_than_need_be(make, kind):
    found = [identify.estimate(make(seed)) for seed in range(30)]
    assert {(each.kind, len(each.modes)) for each in found} == {(kind, 2)}
    modes = [each.modes for each in found]
    scores = [(m.damping_ratio - TRUE.damping_ratio) / m.damping_std for m in modes]
    scores += [(m.frequency_hz - TRUE.frequency_hz) / m.frequency_std for m in modes]
    assert 0.75 < np.sqrt(np.mean(np.square(scores))) < 1.35
    assert min(compare(m, TRUE).mac.min() for m in modes) > 0.95


@pytest.mark.parametrize(("seconds", "said"), [(20, "Too little data"), (200, "No oscillation")])
def test_noise_gives_no_mode(seconds, said):
    noise = np.random.default_rng(1).normal(size=(20, 30 * seconds, 2))
    found = [identify.estimate(Recording(np.arange(len(x)) / 30, x, ["a", "b"])) for x in noise]
    assert sum(len(each.modes) > 0 for each in found) <= 2
    assert sum(said in str(each) for each in found) >= 16
    assert not any(each.events for each in found)


def test_an_event_is_found_in_a_long_record():
    found = identify.estimate(ringdown(before=70, seconds=120))
    assert found.kind == "ringdown"
    assert 70 <= found.window[0] < 71
    assert found.modes.eigenvalues == pytest.approx(POLES, abs=0.02)


def test_ambient_swings_in_a_ringdown_widen_its_errors_and_add_no_modes():
    both = ringdown(before=3, seconds=30).values + 0.1 * ambient(seconds=30, noise=0).values
    found = identify.estimate(Recording(np.arange(900) / 30, both, CHANNELS))
    assert len(found.modes) == 2
    assert (
        np.abs(found.modes.damping_ratio - TRUE.damping_ratio) < 4 * found.modes.damping_std
    ).all()


def test_too_little_data_is_said():
    found = identify.estimate(ambient(seconds=100).between(70))
    assert not len(found.modes)
    assert "too little data" in found.notes[-1]
    with pytest.raises(InputError, match="need 60 s, not 30"):
        identify.estimate(ambient(seconds=30), "ambient")
    for rows in (5, 40):
        with pytest.raises(InputError, match="Too little data"):
            identify.estimate(ringdown().between(0, rows / 30))


@pytest.mark.parametrize("slope", [0, 1])
def test_a_ramp_has_no_mode(slope):
    time = np.arange(3000) / 30
    assert not len(identify.estimate(Recording(time, 1 + slope * time[:, None], ["a"])).modes)


def test_a_spoilt_record_gives_the_modes_of_a_clean_one():
    clean = ambient()
    drift = np.cumsum(np.random.default_rng(2).normal(0.3, 0.3, len(clean)))
    angles = (np.c_[clean.values, 0 * drift] + drift[:, None] + 180) % 360 - 180
    values = np.c_[angles, np.ones(len(clean)), np.where(clean.time < 100, drift, np.nan)]
    values[500::997, 1] += 40
    values[300::211] = np.nan
    values[6000:6300] = np.nan
    units = ["deg"] * 4 + ["", ""]
    found = identify.estimate(Recording(clean.time, values, list("abcdef"), units=units))
    expected = identify.estimate(clean).modes
    assert found.modes.eigenvalues == pytest.approx(expected.eigenvalues, abs=0.03)
    for step in (
        "do not move: e",
        "missing: f",
        "Unwrapped 4",
        "outliers",
        "Filled",
        "Split",
        "Referred 4",
    ):
        assert step in " ".join(found.notes)


def test_uneven_samples_are_interpolated():
    dense = ringdown(noise=0, rate=300)
    rows = np.cumsum(np.random.default_rng(0).integers(2, 12, 800))
    found = identify.estimate(Recording(dense.time[rows], dense.values[rows], CHANNELS))
    assert found.modes[found.shares > 0.01].eigenvalues == pytest.approx(POLES, abs=0.003)


def test_a_fast_sinusoid_does_not_alias_into_a_mode():
    record = ambient(rate=60)
    fast = record.with_values(record.values + 3 * np.sin(2 * np.pi * 8.2 * record.time)[:, None])
    found = identify.estimate(fast)
    assert found.modes.frequency_hz == pytest.approx([0.4, 1.1], abs=0.03)
    assert "sharp filter" in " ".join(found.notes)
    by_matrix = identify.estimate(fast, "state-matrix", order=12).modes.frequency_hz
    assert len(by_matrix)
    assert (np.abs(by_matrix[:, None] - [0.4, 1.1]).min(axis=1) < 0.03).all()


def test_a_growing_mode_has_negative_damping():
    time = np.arange(600) / 30
    values = np.random.default_rng(0).normal(np.exp(0.1 * time) * np.cos(4 * time), 0.02)
    found = identify.estimate(Recording(time, values[:, None], ["a"]))
    assert found.modes.eigenvalues == pytest.approx([0.1 + 4j], abs=0.003)


def test_the_system_repeats_a_ringdown_and_the_size_of_ambient_swings():
    time = np.arange(100) / 10
    system = identify.estimate(ringdown(noise=1e-6), start=0).system()
    swings = control.impulse_response(system, time).outputs.sum(axis=1).T
    assert swings == pytest.approx((np.exp(time[:, None] * POLES) @ SHAPES.T).real, abs=1e-3)
    record = ambient(noise=0.01)
    system = identify.estimate(record).system()
    variance = np.diag(system.C @ control.lyap(system.A, system.B @ system.B.T) @ system.C.T)
    assert variance == pytest.approx(record.values.var(axis=0), rel=0.2)


def test_the_stabilization_diagram_has_a_column_at_each_mode():
    ax = identify.estimate(ambient()).plot()
    hz = next(line for line in ax.lines if line.get_label() == "stays").get_xdata()
    assert min((np.abs(hz - each) < 0.03).sum() for each in TRUE.frequency_hz) >= 2


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"method": "prnoy"}, "Did you mean prony"),
        ({"band": (2, 1)}, "above 2"),
        ({"order": 1}, "from 2"),
        ({"order": 300}, "Too little data for order"),
        ({"start": 99}, "no samples"),
    ],
)
def test_bad_arguments(options, message):
    with pytest.raises(InputError, match=message):
        identify.estimate(ringdown(), **options)


def test_ljung_box_is_uniform_on_white_noise_and_small_on_coloured():
    noise = np.random.default_rng(0).normal(size=(200, 400, 2))
    assert stats.kstest([ljung_box(x) for x in noise], "uniform").pvalue > 1e-3
    assert ljung_box(signal.lfilter([1, 0.5], [1], noise[0], axis=0)) < 1e-6


def test_a_colour_whitens_from_the_first_sample():
    rng = np.random.default_rng(0)
    noise = signal.lfilter([1], [1, -1.2, 0.6], rng.normal(size=(3000, 2000)), axis=0)[100:]
    white = Colour.fit(noise[:, 0], 8).whiten(noise[:5])
    assert np.cov(white) == pytest.approx(np.eye(5), abs=0.2)


@pytest.mark.parametrize("threshold", ["soft", "hard"])
def test_wavelets_take_out_most_noise(threshold):
    clean, noisy = ringdown(noise=0, rate=100), ringdown(noise=0.05, rate=100)
    error = identify.denoise(noisy, level=4, threshold=threshold).values - clean.values
    assert error.std() < 0.02
    with pytest.raises(InputError, match="Did you mean db10"):
        identify.denoise(noisy, "db100")


def test_wavelets_go_past_the_level_that_fits_only_if_asked():
    noise = np.random.default_rng(0).standard_normal((256, 1))
    recording = Recording(np.arange(256) / 30, noise, ["a"])
    # The 20 taps of db10 fit 256 samples down to level 3.
    limited = identify.denoise(recording, level=5).values
    assert limited == pytest.approx(identify.denoise(recording, level=3).values)
    assert identify.denoise(recording, level=5, limit_level=False).values != pytest.approx(limited)
    with pytest.raises(InputError, match="there are 256"):
        identify.denoise(recording, level=9, limit_level=False)


def test_a_shape_is_whole_when_the_channels_outnumber_the_components():
    poles = np.array([-0.2, -0.3, -0.25]) + 2j * np.pi * np.array([0.5, 0.9, 1.4])
    shapes = np.random.default_rng(0).standard_normal((12, 3, 2)) @ [1, 1j] * [1, 1, 0.2]
    time = np.arange(300) / 30
    values = (np.exp(time[:, None] * poles) @ shapes.T).real
    found = identify.estimate(Recording(time, values, list("abcdefghijkl")), "pem", start=0)
    assert "Kept the 3 strongest components of 12 channels." in found.notes
    assert found.amplitudes == pytest.approx(shapes, abs=0.01)
