import json
import pickle

import h5py
import numpy as np
import pytest

import harness
from harness import InputError, Recording


@pytest.fixture
def recording():
    values = np.arange(15.0).reshape(5, 3)
    values[2, 0] = np.nan
    return Recording(
        np.arange(5) / 10,
        values,
        ["G1.speed", "x[1]", "Größe/<b>"],
        units=["1", "rad", "°"],
        inputs=["x[1]"],
        events=[harness.recording.Change(0.1, "x[1]", 2.0)],
        provenance={"seed": 2**70, "parameters": {"a/b": 1.5}},
    )


def same(a, b):
    np.testing.assert_array_equal(a.values, b.values)
    fields = ("channels", "units", "inputs", "events", "provenance", "status")
    return a.time.tolist() == b.time.tolist() and all(
        getattr(a, f) == getattr(b, f) for f in fields
    )


def test_round_trip(recording, tmp_path):
    recording.save(tmp_path / "a.h5")
    assert same(Recording.load(tmp_path / "a.h5"), recording)
    assert same(pickle.loads(pickle.dumps(Recording.load(tmp_path / "a.h5"))), recording)


def test_plain_h5py_reads_the_documented_layout(plant, tmp_path):
    model = plant("kundur", {"pss_gain": 5})
    run = harness.simulate(
        model, 1, events=[harness.Fault(8, 0.5, 0.1)], seed=7, log=tmp_path / "a.h5"
    )
    with h5py.File(tmp_path / "a.h5") as file:
        column = list(file["channels"].asstr()).index("G1.angle")
        assert (file["values"][:, column] == run["G1.angle"]).all()
        assert file["units"].asstr()[column] == "rad"
        assert file["time"][-1] == 1
        assert file["events"]["time"].tolist() == [0.5, 0.6]
        assert file.attrs["format_version"] == 1
        provenance = json.loads(file["provenance"][()])
    assert (provenance["seed"], provenance["parameters"]) == (7, {"pss_gain": 5})
    assert len(provenance["fmu_sha256"]) == 64
    assert provenance["versions"]["numpy"] == np.__version__


def test_a_file_is_replaced_only_when_asked_and_what_was_loaded_stays(recording, tmp_path):
    recording.save(path := tmp_path / "a.h5")
    loaded, other = Recording.load(path), recording.between(0.2)
    with pytest.raises(InputError, match="exists"):
        other.save(path)
    other.save(path, overwrite=True)
    assert same(loaded, recording)
    assert same(Recording.load(path), other)
    assert [each.name for each in tmp_path.iterdir()] == ["a.h5"]


def test_wrong_files_are_named(recording, tmp_path):
    recording.save(path := tmp_path / "a.h5")
    (cut := tmp_path / "cut.h5").write_bytes(path.read_bytes()[:3000])
    h5py.File(foreign := tmp_path / "foreign.h5", "w").close()
    with h5py.File(path, "r+") as file:
        file.attrs["format_version"] = 99
    causes = {
        path: "newer",
        cut: "damaged",
        foreign: "not a grid-harness",
        tmp_path / "no": "No such",
    }
    for file, cause in causes.items():
        with pytest.raises(InputError, match=cause):
            Recording.load(file)


def test_selection_and_display(recording):
    assert recording.select(["x[1]", "*.speed"]).channels == ("x[1]", "G1.speed")
    assert recording.between(0.1, 0.3).time == pytest.approx([0.1, 0.2, 0.3])
    assert recording.dt == 0.1
    assert "&lt;b&gt;" in recording._repr_html_()
    assert len(recording.plot().lines) == 3
    with pytest.raises(InputError, match=r"Did you mean G1\.speed"):
        recording["g1.speed"]


def test_uneven_or_misshapen_samples_are_refused():
    with pytest.raises(InputError, match="after 1 s"):
        _ = Recording([0, 1, 3, 4], np.zeros((4, 1)), ["a"]).dt
    with pytest.raises(InputError, match="do not fit"):
        Recording([0, 1], np.zeros((1, 2)), ["a"])
