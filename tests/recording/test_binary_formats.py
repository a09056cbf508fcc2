import io
import struct
from datetime import datetime, timedelta

import h5py
import numpy as np
import openpyxl
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy.io import savemat

from harness import InputError, Recording
from harness.recording.readers import limits

NAN = np.nan
TIME = np.arange(4) / 50
DATA = np.array([[1.5, 2], [3, -4], [5, 6], [2, 8]])


def workbook(**sheets):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(file)
    return file.getvalue()


def test_workbook(load):
    start = datetime(2024, 1, 31, 23, 59, 59, 900_000)
    cells = [60.01, "#N/A", "60.03", 60, None, 59.98]
    rows = [[start + timedelta(seconds=k / 30), f, "ok", k] for k, f in enumerate(cells)]
    content = workbook(
        About=[["t", "x"], [0, 1], [1, 2]],
        PMU=[["Brake test"], [], ["Time", "f", "Lock", "P"], [None, "Hz", None, "MW"], *rows],
    )
    recording = load(content, "a.xlsx")
    assert (recording.channels, recording.units) == (("f", "P"), ("Hz", "MW"))
    assert_array_equal(recording["f"], [60.01, NAN, 60.03, 60, NAN, 59.98])
    assert recording.time.tolist() == (np.arange(6) / 30).tolist()
    assert recording.provenance["start"] == "2024-01-31T23:59:59.900000"
    assert "sheet= (--sheet) chooses About" in recording.provenance["reading"][0]
    assert load(content, "misnamed.csv", sheet="About")["x"].tolist() == [1, 2]
    with pytest.raises(InputError, match="Did you mean PMU"):
        load(content, "a.xlsx", sheet="pmu")
    with pytest.raises(InputError, match="damaged"):
        load(content[:-99], "a.xlsx")


def test_a_stray_cell_far_away_is_refused_before_the_sheet_is_built(tmp_path):
    book = openpyxl.Workbook()
    book.active["A1"] = book.active["XFD1000000"] = 1
    book.save(tmp_path / "a.xlsx")
    with pytest.raises(InputError, match="1000000 rows by 16384 columns"):
        Recording.load(tmp_path / "a.xlsx")


def mat(variables, **options):
    savemat(file := io.BytesIO(), variables, **options)
    return file.getvalue()


def simulink():
    signals = np.array([(DATA[:, 0], "a"), (DATA[:, 1], "b")], [("values", "O"), ("label", "O")])
    return {"scope": {"time": TIME, "signals": signals}}


@pytest.mark.parametrize(
    ("content", "channels"),
    [
        (mat({"t": TIME, "a": DATA[:, 0], "b": DATA[:, 1], "note": "x"}, format="4"), "a b"),
        (mat({"tout": TIME, "yout": DATA.T}, do_compression=True), "yout[1] yout[2]"),
        (mat({"x": np.c_[TIME, DATA], "names": ["time", "a", "b"]}), "a b"),
        (mat({"pmu": {"fs": 50, "a": DATA[:, 0], "b": DATA[:, 1]}}), "pmu.a pmu.b"),
        (mat({"time": TIME, "x": DATA, "txt": np.array([["a", "b"], ["F", "F"]], object)}), "a.F b.F"),
        (mat(simulink()), "a b"),
    ],
    ids=["vectors", "rows", "names", "rate", "cells", "simulink"],
)  # fmt: skip
def test_mat(load, content, channels):
    recording = load(content, "a.mat")
    assert list(recording.channels) == channels.split()
    assert (recording.time.tolist(), recording.values.tolist()) == (TIME.tolist(), DATA.tolist())


def test_mat_phasors_and_parts(load):
    content = mat({"a": {"t": TIME, "v": [1j, 2, -3, 1]}, "b": {"t": 2 * TIME, "x": DATA}})
    with pytest.raises(InputError, match=r"a\.t, b\.t differ.*--sheet"):
        load(content, "a.mat")
    recording = load(content, "a.mat", sheet="a")
    assert (recording.channels, recording.units) == (("a.v.magnitude", "a.v.angle"), ("", "rad"))
    assert_allclose(recording.values.T, [[1, 2, 3, 1], [np.pi / 2, 0, np.pi, 0]])


def test_mat_7_3(tmp_path):
    def put(group, name, data, kind):
        group[name] = data
        group[name].attrs["MATLAB_class"] = np.bytes_(kind)
        return group[name].ref

    with h5py.File(path := tmp_path / "a.mat", "w", userblock_size=512) as file:
        put(file, "time", TIME[None], "double")
        store, signals = file.create_group("#refs#"), file.create_group("signals")
        values = [[put(store, f"v{k}", DATA[None, :, k], "double")] for k in (0, 1)]
        names = [[put(store, n, np.uint16([[ord(n)], [0xE9]]), "char")] for n in "ab"]
        signals.create_dataset("values", data=values, dtype=h5py.ref_dtype)
        signals.create_dataset("label", data=names, dtype=h5py.ref_dtype)
    with path.open("r+b") as file:
        file.write(b"MATLAB 7.3 MAT-file")
    recording = Recording.load(path)
    assert (recording.channels, recording.dt) == (("aé", "bé"), 0.02)
    assert recording.values.tolist() == DATA.tolist()


def test_mat_limits_and_damage(load, monkeypatch):
    nested = {"x": DATA}
    for _ in range(20):
        nested = {"s": nested}
    with pytest.raises(InputError, match="deeper than 16"):
        load(mat(nested), "a.mat")
    with pytest.raises(InputError, match="damaged"):
        load(mat({"x": DATA})[:-9], "a.mat")
    monkeypatch.setattr(limits, "FREE_BYTES", 2**20)
    with pytest.raises(InputError, match="over the limit of 1 MiB"):
        load(mat({"s": {"x": np.zeros(10**6)}}, do_compression=True), "a.mat")


@pytest.mark.parametrize("storage", ["binTrans", "binNormal"])
def test_modelica_result(load, storage):
    def matrix(name, rows, turn=storage == "binTrans"):
        if isinstance(rows[0], str):
            kind, rows = 51, np.array([row.encode() for row in rows])
            rows = rows.view(np.uint8).reshape(len(rows), -1)
        else:
            kind, rows = (20, np.int32(rows)) if name == "dataInfo" else (0, np.float64(rows))
        rows = rows.T if turn else rows
        head = struct.pack("<5i", kind, *rows.shape, 0, len(name) + 1)
        return head + name.encode() + b"\0" + rows.tobytes("F")

    times = [0, 0.1, 0.2, 0.2, 0.3, 0.35, 0.35, 0.4, 0.5, 0.6, 0.6]
    content = (
        matrix("Aclass", ["Atrajectory", "1.1", " ", storage], turn=False)
        + matrix("name", ["time", "bus.v", "H", "minus[1]"])
        + matrix("description", ["Time [s]", "Spannungsgröße [kV]", "[s]", "Angle [rad|deg]"])
        + matrix("dataInfo", [[0, 1, 0, -1], [2, 2, 0, -1], [1, 2, 0, 0], [2, -3, 0, -1]])
        + matrix("data_1", [[0, 6.5], [0.6, 6.5]])
        + matrix("data_2", [[t, 0 if k == 3 else 230, k] for k, t in enumerate(times)])
    )
    recording = load(content, "M_res.mat")
    assert (recording.channels, recording.units) == (("bus.v", "minus[1]"), ("kV", "rad"))
    assert recording.dt == 0.1
    assert recording["minus[1]"].tolist() == [0, -1, -3, -4, -7, -8, -10]
    assert recording["bus.v"].tolist() == [230, 230, 0, 230, 230, 230, 230]


def configuration(kind, rates="1\n50,4"):
    return (
        "Zürich,PMU,1999\n3,2A,1D\n1,V,A,,KV,0.5,1,0,-9,9,1,1,P\n2,V,B,,KV,0.25,0,0,-9,9,1,1,P\n"
        f"1,trip,,,0\n50\n{rates}\n02/01/2024,12:00:00.5\n02/01/2024,12:00:01\n{kind}\n1000\n"
    ).encode("cp1252")


def data(kind):
    codes = {"ASCII": " 99999", "BINARY": -(2**15), "BINARY32": -(2**31), "FLOAT32": -3.4028235e38}
    rows = [(k + 1, 20 * k, codes[kind] if k == 1 else 2 * k, -4 * k, 0) for k in range(4)]
    if kind == "ASCII":
        return "".join(",".join(map(str, row)) + "\r\n" for row in rows).encode()
    value = {"BINARY": "h", "BINARY32": "i", "FLOAT32": "f"}[kind]
    return b"".join(struct.pack(f"<II2{value}H", *row) for row in rows)


@pytest.mark.parametrize("kind", ["ASCII", "BINARY", "BINARY32", "FLOAT32"])
@pytest.mark.parametrize("rates", ["1\n50,4", "0\n0,4"])
def test_comtrade(load, tmp_path, kind, rates):
    cfg, dat = configuration(kind, rates), data(kind)
    (tmp_path / "a.DAT").write_bytes(dat)
    combined = b"--- file type: CFG ---\r\n%s--- file type: DAT %s: 9 ---\r\n%s"
    for recording in (
        load(cfg, "a.cfg"),
        Recording.load(tmp_path / "a.DAT"),
        load(combined % (cfg, kind.encode(), dat), "b.cff"),
    ):
        assert (recording.channels, recording.units) == (("V.A", "V.B"), ("kV", "kV"))
        assert_array_equal(recording.values.T, [[1, NAN, 3, 4], [0, -1, -2, -3]])
        assert recording.time.tolist() == TIME.tolist()
        assert recording.provenance["start"] == "2024-01-02T12:00:00.500000"


@pytest.mark.parametrize("kind", ["ASCII", "BINARY"])
def test_comtrade_that_is_cut_off_is_not_filled_with_zeros(load, tmp_path, kind):
    with pytest.raises(InputError, match=r"a\.dat, must stand beside"):
        load(configuration(kind), "a.cfg")
    (tmp_path / "a.dat").write_bytes(data(kind)[:-7])
    recording = load(configuration(kind), "a.cfg")
    assert recording["V.B"].tolist() == [0, -1, -2]
    assert "4 are announced, and 3 are there" in recording.provenance["reading"][-1]
    with pytest.raises(InputError, match=r"a\.cfg, line 4"):
        load(configuration(kind).replace(b"0.25", b"x"), "a.cfg")
    with pytest.raises(InputError, match="over the limit"):
        load(configuration(kind, "1\n50,4000000000"), "a.cfg")
