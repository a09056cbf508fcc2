import re
from pathlib import Path

import pytest

import harness

ROOT = Path(__file__).parents[2]


def test_the_inter_area_mode_is_damped_from_a_recording(shared, drawn):
    result = harness.run("openipsl_two_area", 0, libraries=str(shared("modelica")))
    metrics = result.metrics
    assert metrics["inter_area_damping_open"] == pytest.approx(0.046, abs=5e-4)  # OpenModelica's
    assert metrics["inter_area_damping_estimated"] == pytest.approx(0.046, abs=0.012)
    assert 0.095 < metrics["inter_area_damping_closed"] < 0.14
    closed = metrics["inter_area_damping_closed"]
    assert metrics["inter_area_damping_ringdown"] == pytest.approx(closed, abs=0.005)
    assert metrics["min_local_damping_closed"] > 0.04
    assert metrics["max_real_closed"] < 0
    assert drawn(result) == 1


def test_a_missing_library_gets_one_line(cli, tmp_path):
    nowhere = {"MODELICAPATH": "", "OPENMODELICALIBRARY": str(tmp_path)}
    done = cli("run", "openipsl_two_area", **nowhere)
    assert done.returncode == 2
    assert re.fullmatch(r"error: .*github.com/OpenIPSL.*--set libraries=DIR\.\n", done.stderr)


def test_the_manual_shows_the_model_that_is_run():
    model = (ROOT / "experiments" / "openipsl_two_area.mo").read_text()
    assert model in (ROOT / "docs" / "openipsl.md").read_text()
