"""The Modelica Association's Reference FMUs, against the results that they carry.

They are not part of the project. REFERENCE_FMUS names a folder with them, at any depth.
"""

import csv
import io
import os
import zipfile
from pathlib import Path

import fmpy
import numpy as np
import pytest

import harness

FOLDER = os.environ.get("REFERENCE_FMUS")
NAMES = ("BouncingBall", "Dahlquist", "Feedthrough", "Resource", "Stair", "StateSpace", "VanDerPol")
FMUS = sorted(path for path in Path(FOLDER).rglob("*.fmu") if path.stem in NAMES) if FOLDER else []

pytestmark = [
    pytest.mark.skipif(not FMUS, reason="set REFERENCE_FMUS to a folder with the Reference FMUs"),
    pytest.mark.filterwarnings("ignore:.*(at rest|ended the run)"),
    pytest.mark.parametrize(
        "path", FMUS or [None], ids=lambda path: path and f"{path.parent.name}-{path.stem}"
    ),
]


def reference(path):
    with zipfile.ZipFile(path) as archive:
        (name,) = (name for name in archive.namelist() if name.endswith("_out.csv"))
        rows = list(csv.DictReader(io.StringIO(archive.read(name).decode())))
    columns = {}
    types = {each.name: each.type for each in fmpy.read_model_description(path).modelVariables}
    for name in rows[0]:  # one file serves both versions, and FMI 2.0 has fewer types
        if types.get(name) not in (None, "String", "Binary"):
            values = np.array([row[name].replace("false", "0").split() for row in rows], float).T
            columns |= {
                name if len(values) == 1 else f"{name}[{k}]": v for k, v in enumerate(values, 1)
            }
    once = np.diff(columns["time"], prepend=-1) > 0
    return {name: values[once] for name, values in columns.items()}


def run(path, time, **options):
    return harness.simulate(harness.Plant(path, **options), time[-1], dt=time[1])


@pytest.mark.parametrize("source_only", [False, True])
def test_co_simulation_gives_the_reference_result(path, tmp_path, source_only):
    expected = reference(path)
    if source_only:
        with (
            zipfile.ZipFile(path) as whole,
            zipfile.ZipFile(path := tmp_path / path.name, "w") as part,
        ):
            for name in whole.namelist():
                if not name.startswith("binaries"):
                    part.writestr(name, whole.read(name))
    result = run(path, time := expected.pop("time"))
    assert result.time == pytest.approx(time)
    for name, values in expected.items():
        assert result[name] == pytest.approx(values, rel=1e-9, abs=1e-9)


def exact(name, time):
    """The stored results come from Euler's method, so CVODE is held to the true solution."""
    from scipy.integrate import solve_ivp

    if name == "Dahlquist":
        return {"x": np.exp(-time)}
    if name == "StateSpace":
        return {f"y[{k}]": k * np.exp(time) for k in (1, 2, 3)}
    if name == "VanDerPol":
        rates = lambda _, x: [x[1], (1 - x[0] ** 2) * x[1] - x[0]]  # noqa: E731
        solution = solve_ivp(rates, (0, time[-1]), [2, 0], t_eval=time, rtol=1e-11, atol=1e-11).y
        return {"x0": solution[0], "x1": solution[1]}
    if name == "BouncingBall":
        height, begin, speed = np.maximum(1 - 4.905 * time**2, 0), (2 / 9.81) ** 0.5, 19.62**0.5
        while (speed := 0.7 * speed) >= 0.1:
            height += np.where(
                time > begin, np.maximum((speed - 4.905 * (time - begin)) * (time - begin), 0), 0
            )
            begin += speed / 4.905
        return {"h": height}
    return None


def test_model_exchange_gives_the_true_result(path):
    expected = reference(path)
    result = run(path, time := expected.pop("time"), interface="exchange")
    assert result.time == pytest.approx(time)
    for name, values in (exact(path.stem, time) or expected).items():
        assert result[name] == pytest.approx(values, rel=1e-4, abs=1e-4)
