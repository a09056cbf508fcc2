import csv
import gzip
import io
import tempfile
from datetime import datetime, timedelta
from pathlib import Path

import numpy as np
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays
from numpy.testing import assert_array_equal

from harness import Recording

quick = settings(
    max_examples=100,
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=list(HealthCheck),
)
one_of = st.sampled_from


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


@quick
@given(tables())
def test_every_spelling_of_a_table_gives_its_values(case):
    content, rate, names, values = case
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder, "a.csv")).write_bytes(content)
        recording = Recording.load(path)
    assert (list(recording.channels), set(recording.units)) == (names, {"MW"})
    assert_array_equal(recording.values, values)
    assert_array_equal(recording.time, np.arange(len(values)) / rate)


texts = st.text(st.characters(codec="utf-8", exclude_characters="\0"), max_size=8)


@settings(quick, max_examples=30)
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
