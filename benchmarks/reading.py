"""Opening an hour of 200 channels at 60 samples a second, and a tenth of that."""

import gzip
import tempfile
import time
from pathlib import Path

import numpy as np
from scipy.io import savemat

import harness

RATE, CHANNELS = 60, 200


def write_table(path, rows, separator=",", mark=".", lost="NaN"):
    """Write clock times to the millisecond, with a lost value in every tenth row."""
    values = np.random.default_rng(0).normal(100, 10, (600, CHANNELS))
    values[::10, 7] = np.nan
    lines = [separator.join(f"{x:.4f}" for x in row) for row in values]
    lines = [line.replace("nan", lost).replace(".", mark) for line in lines]
    times = np.datetime64("2024-01-31", "ms") + np.round(np.arange(rows) * 1000 / RATE).astype(int)
    with gzip.open(path, "wt", compresslevel=1) if path.suffix == ".gz" else path.open("w") as file:
        print("time", *(f"P{k} (MW)" for k in range(CHANNELS)), sep=separator, file=file)
        for k, stamp in enumerate(times.astype(str)):
            print(stamp, lines[k % len(lines)], sep=separator, file=file)


def write_mat(path, rows):
    """Write a time vector and a matrix."""
    values = np.random.default_rng(0).normal(100, 10, (rows, CHANNELS))
    savemat(path, {"time": np.arange(rows) / RATE, "values": values})


WRITERS = {
    "plain.csv": write_table,
    "plain.csv.gz": write_table,
    "empty_cells.csv": lambda path, rows: write_table(path, rows, lost=""),
    "decimal_comma.csv": lambda path, rows: write_table(path, rows, ";", ","),
    "matrix.mat": write_mat,
}


def main():
    """Print the CPU time of one reading of each file."""
    for name, write in WRITERS.items():
        for minutes in (6, 60):
            with tempfile.TemporaryDirectory() as folder:
                write(path := Path(folder, name), 60 * minutes * RATE)
                began = time.process_time()
                recording = harness.Recording.load(path)
                seconds = time.process_time() - began
                assert recording.values.shape == (60 * minutes * RATE, CHANNELS)
                size = path.stat().st_size / 1e6
            print(f"{name}, {minutes} minutes, {size:.0f} MB: {seconds:.1f} s")
