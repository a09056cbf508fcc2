import csv
import gzip
import io
import struct
import tempfile
from datetime import datetime, timedelta
from pathlib import Path

import numpy as np
import openpyxl
from hypothesis import given, settings
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays
from numpy.testing import assert_array_equal
from scipy.io import savemat

from harness import InputError, Recording

one_of = st.sampled_from


def loaded(name, content):
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder, name)).write_bytes(content)
        return Recording.load(path)


@st.composite
def tables(draw):
    """Gives the bytes of a file, and the rate, names and values that it holds."""
    rate, rows = draw(one_of([10, 25, 30, 50, 60, 120])), draw(st.integers(12, 40))
    names = draw(st.lists(one_of(["Süd 1", "a,b", "x[1]", "G1.w", "q;r", "p"]), min_size=1, max_size=4, unique=True))  # fmt: skip
    values = draw(arrays(int, (rows, len(names)), elements=st.integers(-9 * 10**6, 9 * 10**6)))
    values = values / 10**4
    values[draw(st.integers(0, rows - 1)), 0] = np.nan
    missing = draw(st.sets(st.integers(1, rows - 2), max_size=2))
    values[list(missing)] = np.nan

    separator, mark = draw(one_of(",;\t|")), draw(one_of(".,"))
    number, lost = draw(one_of(["{:.4f}", "{:.7e}", "{:+.5f}"])), draw(one_of(["", "NaN", "#N/A"]))
    clock = draw(one_of([None, "%Y-%m-%dT%H:%M:%S.%f", "%d.%m.%Y %H:%M:%S.%f", "%H:%M:%S.%f"]))

    def time(k):
        moment = datetime(2023, 12, 31, 23, 59, 59, 900_000) + timedelta(seconds=round(k / rate, 3))
        return moment.strftime(clock)[:-3] if clock else f"{k / rate:.3f}".replace(".", mark)

    if draw(st.booleans()):
        header = [["Time", *names, "Lock"], ["s", *["MW"] * len(names), ""]]
    else:
        header = [["Time", *(f"{name} [MW]" for name in names), "Lock"]]
    body = [
        [time(k), *(lost if x != x else number.format(x).replace(".", mark) for x in row), "ok"]
        for k, row in enumerate(values)
        if k not in missing
    ]
    writer = csv.writer(
        text := io.StringIO(),
        delimiter=separator,
        lineterminator=draw(one_of(["\n", "\r\n", "\r"])),
        quoting=draw(one_of([csv.QUOTE_MINIMAL, csv.QUOTE_ALL])),
    )
    titles = draw(one_of([[], [["Export 7"]], [["Rate", "30"], ["Site", "A"], []]]))
    writer.writerows(titles + header + body)
    content = text.getvalue().encode(draw(one_of(["utf-8", "utf-8-sig", "utf-16", "cp1252"])))
    return gzip.compress(content) if draw(st.booleans()) else content, rate, names, values


@st.composite
def comtrades(draw):
    """Gives the same for a combined COMTRADE file, whose samples are scaled codes."""
    rate, rows = draw(one_of([30, 50, 1200])), draw(st.integers(4, 20))
    names, switches = [f"P{k}" for k in range(draw(st.integers(1, 3)))], draw(one_of([0, 1, 17]))
    codes = draw(arrays(int, (rows, len(names)), elements=st.integers(-32767, 32767), unique=True))
    gain, offset = draw(one_of([1, 0.25, -0.5])), draw(one_of([0, 12.5]))
    kind, code = draw(one_of([("ASCII", ""), ("BINARY", "h"), ("BINARY32", "i"), ("FLOAT32", "f")]))
    lines = [
        "Süd,PMU,2013",
        f"{len(names) + switches},{len(names)}A,{switches}D",
        *(f"{k + 1},{name},,,MW,{gain},{offset},0,-32767,32767,1,1,P" for k, name in enumerate(names)),
        *(f"{k + 1},switch{k},,,0" for k in range(switches)),
        *("50", "1", f"{rate},{rows}", *["13/01/2024,12:00:00.000000"] * 2, kind, "1", "0,0", "0,0"),
    ]  # fmt: skip
    samples = [(k + 1, round(1e6 * k / rate), *row) for k, row in enumerate(codes.tolist())]
    if code:
        layout = f"<II{len(names)}{code}{2 * -(-switches // 16)}x"
        data = b"".join(struct.pack(layout, *row) for row in samples)
    else:
        data = "".join(
            ",".join(map(str, row)) + ",0" * switches + "\r\n" for row in samples
        ).encode()
    lines = ["--- file type: CFG ---", *lines, f"--- file type: DAT {kind}: {len(data)} ---", ""]
    head = draw(one_of(["\r\n", "\n"])).join(lines).encode(draw(one_of(["utf-8", "cp1252"])))
    return head + data, rate, names, gain * codes + offset


@st.composite
def columns(draw):
    rate, rows = draw(one_of([10, 30, 50])), draw(st.integers(6, 20))
    names = draw(st.lists(one_of(["a", "P1", "flow_7"]), min_size=1, max_size=3, unique=True))
    eighths = arrays(int, (rows, len(names)), elements=st.integers(-9000, 9000), unique=True)
    return rate, sorted(names), draw(eighths) / 8


@st.composite
def mats(draw):
    """Gives the same for a MAT file of vectors, or of a matrix with names."""
    rate, names, values = draw(columns())
    time, stored = np.arange(len(values)) / rate, values.astype(draw(one_of(["f4", "f8"])))
    variables = {draw(one_of(["t", "time", "tout"])): time}
    if len(names) > 1 and draw(st.booleans()):
        variables |= {"x": stored.T if draw(st.booleans()) else stored, "names": names}
    else:
        variables |= zip(names, stored.T, strict=True)
    options = draw(one_of([{"format": "4"}, {}, {"do_compression": True}]))
    savemat(file := io.BytesIO(), variables, oned_as=draw(one_of(["row", "column"])), **options)
    return file.getvalue(), rate, names, values


@st.composite
def workbooks(draw):
    """Gives the same for a workbook, whose numbers may be texts."""
    rate, names, values = draw(columns())
    book, cell = openpyxl.Workbook(), draw(one_of([float, str]))
    for row in [*draw(one_of([[], [["Export 7"], []]])), ["Time", *names]]:
        book.active.append(row)
    for k, row in enumerate(values.tolist()):
        book.active.append([k / rate, *map(cell, row)])
    book.save(file := io.BytesIO())
    return file.getvalue(), rate, names, values


def assert_holds(recording, rate, names, values):
    assert list(recording.channels) == names
    assert_array_equal(recording.values, values)
    assert_array_equal(recording.time, np.arange(len(values)) / rate)


@settings(max_examples=60)
@given(tables())
def test_every_spelling_of_a_table_gives_its_values(case):
    assert_holds(recording := loaded("a.csv", case[0]), *case[1:])
    assert set(recording.units) == {"MW"}


@given(comtrades())
def test_every_kind_of_comtrade_gives_its_values(case):
    assert_holds(loaded("a.cff", case[0]), *case[1:])


@given(mats())
def test_every_layout_of_a_mat_file_gives_its_values(case):
    assert_holds(loaded("a.mat", case[0]), *case[1:])


@settings(max_examples=10)
@given(workbooks())
def test_a_workbook_gives_its_values(case):
    assert_holds(loaded("a.xlsx", case[0]), *case[1:])


@settings(max_examples=60)
@given(st.data(), one_of([("a.csv", tables()), ("a.cff", comtrades()), ("a.mat", mats())]))
def test_a_damaged_file_is_read_or_refused_by_name(data, kind):
    name, files = kind
    content = data.draw(files)[0]
    start = int(len(content) * data.draw(st.integers(0, 99)) / 100)
    end = start + data.draw(one_of([0, 1, 8, len(content)]))
    try:
        recording = loaded(name, content[:start] + data.draw(st.binary(max_size=4)) + content[end:])
    except InputError as error:
        assert name in str(error)  # noqa: PT017
    else:
        assert len(recording.channels)


texts = st.text(st.characters(codec="utf-8", exclude_characters="\0"), max_size=8)


@settings(max_examples=30)
@given(st.data(), st.lists(texts, max_size=4, unique=True), st.sets(st.floats(-1e9, 1e9), max_size=6))  # fmt: skip
def test_hdf5_gives_back_what_was_saved(data, channels, times):
    values = data.draw(arrays(float, (len(times), len(channels))))
    units = [data.draw(texts) for _ in channels]
    provenance = data.draw(st.dictionaries(texts, st.integers() | st.lists(texts), max_size=3))
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "a.h5")
        Recording(sorted(times), values, channels, units=units, provenance=provenance).save(path)
        loaded = Recording.load(path)
        assert_array_equal(loaded.values, values)
    assert loaded.time.tolist() == sorted(times)
    assert (list(loaded.channels), list(loaded.units)) == (channels, units)
    assert loaded.provenance == provenance
