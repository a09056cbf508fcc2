"""What a release stored opens whole in every later one. These files are never made again."""

import shutil
from pathlib import Path

import numpy as np
import pytest

import harness

STORED = Path(__file__).parent / "stored"


@pytest.fixture(params=sorted(STORED.iterdir()), ids=lambda p: p.name)
def stored(request, tmp_path):
    return shutil.copytree(request.param, tmp_path / "stored")


def test_this_release_has_its_files():
    assert (STORED / harness.__version__).is_dir()


def test_a_recording(stored):
    recording = harness.Recording.load(stored / "run" / "step.h5")
    assert recording.time == pytest.approx(0.02 * np.arange(6))
    assert list(recording.channels) == ["G1.speed", "G1_p_ref"]
    assert list(recording.units) == ["1", "1"]
    assert list(recording.inputs) == ["G1_p_ref"]
    assert list(recording["G1_p_ref"]) == [0, 0, 0.01, 0.01, 0.01, 0.01]
    assert recording["G1.speed"][-1] - 1 == pytest.approx(0.01 * 0.06 / (2 * 54), rel=0.1)
    assert [tuple(each) for each in recording.events] == [(0.04, "G1_p_ref", 0.01)]
    assert (recording.provenance["model"], recording.status) == ("two_area", "complete")


@pytest.mark.parametrize(
    "path", sorted(STORED.glob("*/step.*")), ids=lambda p: f"{p.parent.name}/{p.name}"
)
def test_a_recording_as_csv_or_parquet(path):
    saved, logged = (harness.Recording.load(each) for each in (path, path.parent / "run/step.h5"))
    assert np.array_equal(saved.values, logged.values)
    assert (saved.units, saved.inputs, saved.events) == (logged.units, logged.inputs, logged.events)


@pytest.mark.parametrize("path", sorted(STORED.glob("*/Small.mo")), ids=lambda p: p.parent.name)
def test_an_imported_model(path):
    modes = harness.Plant(path).modes().electromechanical()
    assert modes.frequency_hz == pytest.approx([1.3823, 1.8463, 1.9806, 2.1599], abs=1e-4)


def test_a_run(stored):
    page = harness.write_report(stored / "run").read_text(encoding="utf-8")
    for part in ("A finding.", "Ångström", "A note.", "0.02", "0.001", "study.py --seed 3", "<img"):
        assert part in page


def test_a_campaign(stored):
    campaign = harness.Campaign.load(stored / "campaign")
    assert campaign.status == ["ok", "diverged"] * 2
    assert "The run diverged." in campaign.errors[1]
    assert campaign["size"] == pytest.approx([0.01, np.nan] * 2, nan_ok=True)
    assert campaign.standard_errors("size")[0] == 0.001
    assert campaign.published[0] == {"size": "0.02"}
    columns = campaign.columns()
    assert list(campaign["seed"][::2]) == list(columns["seed"][::2])  # the seeds are still the same


def test_a_baseline(stored):
    harness.check(stored / "Spring.mo", baselines=stored).require()
    with pytest.raises(AssertionError, match=r"1\.0034 Hz to 1\.0160"):
        harness.check(stored / "Spring.mo", baselines=stored, parameters={"k": 41}).require()
