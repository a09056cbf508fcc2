from datetime import datetime, timedelta

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from harness import InputError

NAN = np.nan
START = datetime(2024, 1, 31, 23, 59, 59)


def table(times, values=None, head="time"):
    values = range(len(times)) if values is None else values
    return f"{head};x\n" + "".join(f"{t};{x}\n" for t, x in zip(times, values, strict=True))


@pytest.mark.parametrize(
    ("form", "start"),
    [
        ("%Y-%m-%dT%H:%M:%S.{}", "2024-01-31T23:59:59"),
        ("%Y-%m-%d %H:%M:%S.{}+01:00", "2024-01-31T22:59:59+00:00"),
        ("%Y/%m/%d %H:%M:%S.{} UTC", "2024-01-31T23:59:59+00:00"),
        ("%d.%m.%Y %H:%M:%S,{}", "2024-01-31T23:59:59"),
        ("%d/%m/%y %H:%M:%S:{}", "2024-01-31T23:59:59"),
        ("%m/%d/%Y %I:%M:%S.{} %p", "2024-01-31T23:59:59"),
        ("%d-%b-%Y %H:%M:%S.{}", "2024-01-31T23:59:59"),
        ("%B %d, %Y %H:%M:%S.{}", "2024-01-31T23:59:59"),
        ("%a %b %d %H:%M:%S.{} %Y", "2024-01-31T23:59:59"),
        ("%Y%m%dT%H%M%S.{}Z", "2024-01-31T23:59:59+00:00"),
        ("%Y-%m-%d;%H:%M:%S.{}", "2024-01-31T23:59:59"),
        ("%Y-%m-%d;%H:%M:%S;{}", "2024-01-31T23:59:59"),
        ("%H:%M:%S.{}", "23:59:59"),
        ("%M:%S.{}", "00:59:59"),
    ],
)
def test_clock_times_to_the_millisecond_across_midnight(load, form, start):
    frames = np.delete(np.arange(60), [10, 40, 41])
    moments = [START + timedelta(milliseconds=round(k * 1000 / 30)) for k in frames]
    times = [m.strftime(form).format(f"{m.microsecond // 1000:03}") for m in moments]
    recording = load(table(times, frames, ("time", "date;time", "date;time;ms")[form.count(";")]))
    assert recording.time.tolist() == (np.arange(60) / 30).tolist()
    assert_array_equal(recording["x"], [k if k in frames else NAN for k in range(60)])
    assert (recording.channels, recording.provenance["start"]) == (("x",), start)


def test_clock_times_between_blanks(load):
    recording = load("time x\n2024-01-31 12:00:00.0 1\n2024-01-31 12:00:00.5 2\n")
    assert (recording.dt, recording["x"].tolist()) == (0.5, [1, 2])


@pytest.mark.parametrize(
    ("first", "each", "start"),
    [
        (1706702400, 1, "2024-01-31T12:00:00+00:00"),
        (1706702400e3, 1e3, "2024-01-31T12:00:00+00:00"),
        (1706702400e9, 1e9, "2024-01-31T12:00:00+00:00"),
        (45322.5, 1 / 86400, "2024-01-31T12:00:00"),
        (739282.5, 1 / 86400, "2024-01-31T12:00:00"),
    ],
)
def test_times_counted_from_an_epoch(load, first, each, start):
    recording = load(table(first + each * np.arange(90) / 30))
    assert recording.time.tolist() == (np.arange(90) / 30).tolist()
    assert recording.provenance["start"] == start


def test_the_order_of_day_and_month_is_not_guessed(load):
    text = table(["01/02/2024 12:00:00.0", "01/02/2024 12:00:00.5"])
    assert load(text).provenance["start"] == "12:00:00"
    assert "day_first= (--day-first" in load(text).provenance["reading"][0]
    assert load(text, day_first=True).provenance["start"] == "2024-02-01T12:00:00"
    assert load(text, day_first=False).provenance["start"] == "2024-01-02T12:00:00"
    overnight = load(table(["01/02/2024 23:59:59.5", "02/02/2024 00:00:00.0"]))
    assert (overnight.provenance["start"], overnight.dt) == ("2024-02-01T23:59:59.500000", 0.5)


@pytest.mark.parametrize(("rate", "digits"), [(30, 0), (7, 0), (30, 1), (25, 1), (60, 2), (120, 2), (30, 2)])  # fmt: skip
def test_times_too_coarse_for_their_rate(load, rate, digits):
    true = (3 + np.arange(5 * rate)) / rate
    recording = load(table(np.floor(true * 10**digits + 1e-9) / 10**digits))
    assert recording.dt == pytest.approx(1 / rate)
    assert recording["x"].tolist() == list(range(5 * rate))
    assert_allclose(recording.time, true, atol=max(1e-9, digits * 0.005))


@pytest.mark.parametrize("digits", [5, 6, 7, 8])
def test_excel_dates_with_few_digits(load, digits):
    recording = load(table((45322.5 + np.arange(300) / 30 / 86400).round(digits)))
    assert recording.time.tolist() == (np.arange(300) / 30).tolist()
    assert recording["x"].tolist() == list(range(300))


@pytest.mark.parametrize(("digits", "kept"), [(2, 0.9), (3, 0.55)])
def test_rounded_times_with_many_gaps(load, digits, kept):
    frames = np.flatnonzero(np.random.default_rng(1).random(300) < kept)
    recording = load(table((frames / 60).round(digits), frames))
    there = ~np.isnan(recording["x"])
    assert recording.dt == pytest.approx(1 / 60)
    assert_allclose(recording.time[there], frames / 60)


def test_a_whole_second_that_lacks_frames_is_lost(load):
    frames = np.delete(np.arange(80), [33, *range(50, 60)])
    recording = load(table([f"12:00:{k // 10:02}" for k in frames], frames))
    assert_array_equal(recording["x"], [NAN if k // 10 in (3, 5) else k for k in range(80)])
    assert recording.dt == 0.1


@pytest.mark.parametrize("step", [0.1, 0.033])
def test_devices_that_take_turns_are_refused(load, step):
    times = np.repeat(np.arange(30) * step, 2).round(3)
    with pytest.raises(InputError, match="several devices"):
        load(table(times, np.tile([10, 50], 30) + np.arange(60) / 100), rate=10)


def test_an_event_at_every_step_is_no_higher_rate(load):
    rows = [f"{k / 100},{k * k},{k + after}" for k in range(30) for after in (0, 1)]
    recording = load("\n".join(['"time","x","held"', *rows]))
    assert (recording.dt, recording["held"].tolist()) == (0.01, list(range(1, 31)))


def test_events_between_even_steps_are_left_out(load):
    times = sorted([*(np.arange(21) / 10), 0.5, 0.583, 0.583, 2])
    recording = load(table(times))
    assert_allclose(recording.time, np.arange(21) / 10)
    assert recording["x"][4:8].tolist() == [4, 6, 9, 10]


def test_uneven_times_stay(load):
    times = np.cumsum(np.random.default_rng(0).uniform(0.01, 0.03, 50))
    assert load(table(times)).time.tolist() == times.tolist()
    doubling = [0, 0.01, 0.02, 0.04, 0.08, 0.16, 0.32, 0.64]
    assert load(table(doubling)).time.tolist() == doubling


def test_a_long_gap_is_counted_right_and_an_endless_one_is_cut(load):
    frames = np.r_[0:20, 108_000:108_030]
    recording = load(table((frames / 30).round(3), frames))
    assert np.flatnonzero(~np.isnan(recording["x"])).tolist() == frames.tolist()
    recording = load(table(["1970-01-01 00:00:00.0", *(f"2024-01-31 12:00:00.{k}" for k in range(9))]))  # fmt: skip
    assert recording["x"].tolist() == list(range(1, 10))
    assert recording.provenance["start"] == "2024-01-31T12:00:00"
    assert "Left out 1 row beyond a gap" in recording.provenance["reading"][-1]


def test_times_that_go_back_are_refused_unless_the_rate_is_given(load):
    text = table([0, 0.1, 0.2, 0.1, 0.2])
    with pytest.raises(InputError, match=r"row 5: the time goes back by 0\.1 s"):
        load(text)
    assert load(text, rate=10).time.tolist() == [0, 0.1, 0.2, 0.3, 0.4]


def test_the_rate_scales_times_with_no_unit_and_must_fit_others(load):
    with pytest.raises(InputError, match="may not be seconds"):
        load(table([0, 20, 40, 80]))
    assert_array_equal(load(table([0, 20, 40, 80]), rate=50)["x"], [0, 1, 2, NAN, 3])
    with pytest.raises(InputError, match="50 samples a second, not 30"):
        load(table([0, 20, 40], head="time (ms)"), rate=30)
    with pytest.raises(InputError, match="rate"):
        load(table([0, 1]), rate=0)
