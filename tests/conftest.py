import csv
import functools
import os
import subprocess
import sys
import warnings
import zipfile
from pathlib import Path

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # the tests run side by side
os.environ.setdefault("MPLBACKEND", "Agg")

import numpy as np
import pytest
from hypothesis import HealthCheck, settings
from scipy.optimize import linear_sum_assignment

import harness
from harness.study import experiments

SHARED = Path(__file__).resolve().parents[2] / "shared" / "data"
MODELS = Path(__file__).parent / "models"

# The same examples on every run, and few of them.
settings.register_profile(
    "seeded",
    max_examples=25,
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def shared():
    """Gives the path of a file of reference data, which is not part of the project."""

    def find(name):
        if not (SHARED / name).exists():
            pytest.skip(f"the reference data ../shared/data/{name} are not here")
        return SHARED / name

    return find


@pytest.fixture(scope="session")
def table(shared):
    def read(name):
        with shared(f"networks/{name}").open() as file:
            return list(csv.DictReader(file))

    return read


@pytest.fixture(scope="session")
def mode_errors(table):
    """Gives, for each reference mode under 2 Hz, how far a mode of its own is in Hz or in ratio."""

    def errors(plant, name):
        rows = np.array([(float(r["freq_Hz"]), float(r["damping_ratio"])) for r in table(name)])
        rows, modes = rows[rows[:, 0] < 2], plant.modes()
        ours = np.column_stack([modes.frequency_hz, modes.damping_ratio])
        distance = np.abs(rows[:, None] - ours).max(axis=2)
        return distance[linear_sum_assignment(distance)]

    return errors


@pytest.fixture(scope="session")
def plant():
    """Gives the plant of a network, or of a class in tests/models, which need not be at rest."""

    def make(name, parameters=None, **options):
        file, _, model = name.partition(".")
        if (MODELS / f"{file}.mo").exists():
            name = f"{MODELS / file}.mo" + (f":{model}" if model else "")
            with warnings.catch_warnings():
                warnings.filterwarnings("ignore", ".*does not start at rest")
                return harness.Plant(name, parameters, **options)
        return harness.Plant(name, parameters, **options)

    return make


@pytest.fixture(scope="session")
def drawn():
    """Draws a result's figures without rendering them, and counts those that show data."""
    from matplotlib.figure import Figure

    def shows_data(draw):
        draw(figure := Figure())
        return any(ax.has_data() for ax in figure.axes)

    return lambda result: sum(map(shows_data, result.figures.values()))


@pytest.fixture
def modelica(tmp_path):
    """Writes Modelica text to a file, and gives its path."""

    def write(text, name="M.mo"):
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text, encoding="utf-8")
        return tmp_path / name

    return write


@pytest.fixture
def cli(tmp_path):
    """Runs the command line in a process and a folder of its own."""
    run = functools.partial(subprocess.run, capture_output=True, text=True, cwd=tmp_path)

    def call(*arguments, **environment):
        command = [sys.executable, "-m", "harness", *map(str, arguments)]
        return run(command, env={**os.environ, **environment})

    return call


@pytest.fixture(scope="session")
def faulty(tmp_path_factory):
    """A source-only FMU that integrates u, and once past 1 fails (1), aborts (2), ends (3) or hangs (4)."""
    here, path = Path(__file__).parent / "fmi", tmp_path_factory.mktemp("fmu") / "Faulty.fmu"
    with zipfile.ZipFile(path, "w") as archive:
        for name, file in {
            "modelDescription.xml": "faulty.xml",
            "sources/faulty.c": "faulty.c",
        }.items():
            archive.writestr(zipfile.ZipInfo(name), (here / file).read_bytes())
    return path


@pytest.fixture(autouse=True)
def each_metric_has_a_label(monkeypatch):
    """Fails a test whose run of a shipped experiment gives a metric with no label of its own."""
    run = harness.run

    @functools.wraps(run)
    def checked(experiment, *arguments, **parameters):
        result = run(experiment, *arguments, **parameters)
        if isinstance(experiment, str) and experiment in experiments():
            assert result.labels.keys() == result.metrics.keys()
            assert len(set(result.labels.values())) == len(result.labels)
        return result

    monkeypatch.setattr(harness, "run", checked)
