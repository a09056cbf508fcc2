"""Recordings made elsewhere, against what their sources say of them."""

import numpy as np
import pytest

from harness import Recording


@pytest.fixture
def measured(shared):
    return lambda name: Recording.load(shared(f"measurements/{name}"))


def test_ambient(measured):
    recording = measured("ambient_single_pmu/Sample Format A.csv")
    assert recording.dt == pytest.approx(1 / 30)
    assert recording.provenance["start"] == "2010-10-30T05:25:53.033333"
    assert recording.time[-1] == pytest.approx(414 + 1 / 3)
    assert np.isfinite(recording.values).all(axis=1).sum() == 11173
    assert recording.values[0].tolist() == [217.6677, 102.7747, 200274.9, 75.21793, 59.98562, 0]
    assert recording.units == ("", "deg", "", "deg", "", "")


def test_iso_new_england(measured):
    recording = measured("iso_ne_case3/case3row.mat")
    assert (recording.values.shape, recording.dt) == ((5400, 175), pytest.approx(1 / 30))
    terminal = recording.select("Sub:2:Ln:2.*")
    assert [name.split(".")[1] for name in terminal.channels] == ["F", "VM", "VA", "IM", "IA"]
    assert terminal.units == ("Hz", "kV", "deg", "A", "deg")
    # One terminal lost 63 frames, written as zero in its frequency. Angles that are zero stay.
    assert np.isnan(recording.values).sum(axis=0).tolist() == [63] * 5 + [0] * 170


@pytest.mark.parametrize(("name", "channels", "unit"), [("A", 19, "deg"), ("MWB", 39, "MW")])
def test_brake(measured, name, channels, unit):
    recording = measured(f"wecc_brake_ringdown/PSDScase_Ex2{name}.mat")
    assert (recording.values.shape, recording.units[0]) == ((535, channels), unit)
    assert recording.dt == pytest.approx((28.923393 + 0.004167) / 534, rel=1e-4)


@pytest.mark.parametrize("case", [1, 3, 4, 6, 7, 8, 10, 12, 13])
def test_contest(measured, case):
    recording = measured(f"osl_contest_2021/Case{case}")
    assert recording.time.tolist() == (np.arange(2701) / 30).tolist()
    assert recording.select("BusVolAng:*").units == ("deg",) * 58
    assert set(recording.select("LinCurAng:*").units) == {"deg"}
    assert np.nanmedian(recording["BusVolMag:4009|BIG EDDY 230."]) == pytest.approx(1.05, abs=0.05)
    assert (recording.select("LinCurMag:*").values == 0).sum() == (596 if case == 6 else 0)


@pytest.mark.parametrize(
    ("name", "rows", "rate", "lost"),
    [
        ("ascii.cfg", 40, 1200, 0),
        ("ascii.cff", 40, 1200, 0),
        ("ascii_missing.dat", 40, 1200, 4),
        ("bin.dat", 5, 15360, 0),
        ("bin_missing.dat", 5, 15360, 4),
    ],
)
def test_comtrade(measured, name, rows, rate, lost):
    recording = measured(f"comtrade/sample_{name}")
    assert (recording.values.shape, recording.dt) == ((rows, 4), pytest.approx(1 / rate))
    assert np.isnan(recording.values).sum() == lost
