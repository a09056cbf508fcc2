"""A full disk gives a short message, and costs nothing that was saved.

A limit on the size of this process's files stands for the disk.
"""

import errno
import os
import shutil
from contextlib import contextmanager
from pathlib import Path

import numpy as np
import pytest

import harness
from harness import Campaign, Recording, Result
from harness.recording import hdf5
from harness.recording.header import Header
from harness.study.campaign import store

resource = pytest.importorskip("resource")
CAUSE = os.strerror(errno.EFBIG)
STORED = Path(__file__).parents[1] / "release" / "stored" / "0.1.0"


@contextmanager
def room_for(size):
    before = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (size, before[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, before)


def contents(folder):
    return {each.name: each.read_bytes() for each in folder.iterdir()}


def ramp(rows):
    return Recording(np.arange(rows), np.arange(rows)[:, None], ["x"])


def test_a_log_keeps_its_rows_and_says_why_it_ends(plant, tmp_path):
    two_area, log = plant("two_area"), tmp_path / "log.h5"
    options = {"sources": [harness.LoadNoise(0.01)], "seed": 1}
    with room_for(700_000), pytest.raises(harness.SimulationError) as caught:
        harness.simulate(two_area, 1000, log=log, **options)
    assert f"Cannot write {log}: {CAUSE}." in str(caught.value)
    kept = Recording.load(log)
    assert kept.status == str(caught.value)
    assert len(kept) > 10
    assert np.array_equal(kept.values, harness.simulate(two_area, kept.time[-1], **options).values)


@pytest.mark.parametrize("last", ["append", "close"])
def test_a_log_on_a_disk_too_full_even_for_overwriting(tmp_path, last):
    rows = ramp(20)
    writer = hdf5.begin(log := tmp_path / "log.h5", Header(["x"], [""], [], [], {}), False)
    writer.append(rows.time[:10], rows.values[:10])
    arguments = (rows.time[10:], rows.values[10:]) if last == "append" else ("complete",)
    with room_for(100):
        with pytest.raises(harness.InputError, match=CAUSE):
            getattr(writer, last)(*arguments)
        writer.close("stopped")
    kept = Recording.load(log)
    assert (kept["x"].tolist(), kept.status) == (list(range(10)), "interrupted")


@pytest.mark.parametrize("size", [0, 5000, 100_000])
def test_a_run_that_does_not_fit_leaves_the_earlier_one_whole(tmp_path, size):
    Result({"x": 1}, {"a": ramp(3), "b": ramp(3)}).save(tmp_path)
    before = contents(tmp_path)
    later = Result({"x": 2}, {"a": ramp(4), "b": ramp(50_000)})
    with room_for(size), pytest.raises(harness.InputError, match=rf"Cannot write .*: {CAUSE}") as e:
        later.save(tmp_path, overwrite=True)
    assert any(f"{tmp_path / name}:" in str(e.value) for name in before)
    assert contents(tmp_path) == before


def test_a_report_that_does_not_fit_leaves_the_earlier_one(tmp_path):
    Result({"x": 1}).save(tmp_path)
    harness.write_report(tmp_path)
    before = contents(tmp_path)
    with room_for(100), pytest.raises(harness.InputError, match=rf"report\.html: {CAUSE}"):
        harness.write_report(tmp_path)
    assert contents(tmp_path) == before


def test_a_result_that_cannot_be_stored_leaves_the_others(tmp_path):
    folder = shutil.copytree(STORED / "campaign", tmp_path / "c")
    stored = store.load(folder)
    stored.grow(5, stored.names)
    results = store.Store(folder, stored)
    with room_for(100), pytest.raises(harness.InputError, match=rf"campaign\.h5: {CAUSE}"):  # noqa: PT012
        try:
            results.add(4, store.Outcome("ok", tables={"metrics": {"size": 1}}))
        finally:
            results.close()
    assert Campaign.load(folder).status == ["ok", "diverged", "ok", "diverged", "pending"]


FILLS = """
import errno, pathlib

def experiment(seed: int):
    calls = pathlib.Path(__file__).with_name("calls")
    calls.write_text(calls.read_text() + ".")
    if len(calls.read_text()) == 2:
        raise OSError(errno.ENOSPC, "No space left on device")
    return {"x": seed}
"""


def test_a_campaign_stops_without_blaming_a_run_and_goes_on_later(tmp_path):
    (tmp_path / "fills.py").write_text(FILLS)
    (tmp_path / "calls").touch()
    arguments = tmp_path / "fills.py", 3, tmp_path / "c"
    with pytest.raises(harness.RunError, match=r"No space left on device\. The same command goes"):
        harness.run_campaign(*arguments, workers=1)
    assert sorted(Campaign.load(tmp_path / "c").status) == ["ok", "pending", "pending"]

    before = (tmp_path / "c" / "campaign.h5").read_bytes()
    with room_for(1000), pytest.raises(harness.InputError, match=f"{CAUSE}. The stored runs are"):
        harness.run_campaign(*arguments, workers=1)
    assert (tmp_path / "c" / "campaign.h5").read_bytes() == before

    campaign = harness.run_campaign(*arguments, workers=1)
    assert campaign.resumed == 1
    assert campaign["x"].tolist() == campaign.columns()["seed"].tolist()
