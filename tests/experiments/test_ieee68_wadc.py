import numpy as np
import pytest

import harness


def test_the_loop_is_learnt_closed_and_tried(tmp_path):
    result = harness.run("ieee68_wadc", records=1)
    metrics = result.metrics
    assert 0 < metrics["min_inter_area_damping_open"] < 0.05
    assert metrics["min_inter_area_damping_fixed"] == pytest.approx(0.1, abs=0.003)
    assert metrics["min_inter_area_damping_closed"] > 0.08  # the share at 10 % is a benchmark
    assert metrics["max_real_closed"] < 0
    assert metrics["ringdown_error"] < 0.01
    assert metrics["swing_when_deaf"] < 1

    probe = result.recordings["learning"].between(0, 299).select("vsc*_ref")
    assert np.abs(probe.values).max() == 0.1
    opened, closed = (result.recordings[f"fault_{loop}"].between(8) for loop in ("open", "closed"))
    assert (
        np.std(closed["G5.angle"] - closed["G13.angle"])
        < np.std(opened["G5.angle"] - opened["G13.angle"]) / 2
    )
    assert np.abs(result.recordings["fault_closed"].select("vsc*.p").values).max() < 1.001

    result.save(tmp_path)
    assert {path.suffix for path in tmp_path.iterdir()} == {".h5", ".json", ".png"}
