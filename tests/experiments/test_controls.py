import pytest

import harness


def test_two_area_statcom(tmp_path):
    result = harness.run("two_area_statcom", 1, duration=300, noise=0.002)
    for key, real in (("25", -0.25), ("50", -0.5)):
        assert result.metrics[f"real_{key}"] == pytest.approx(real, abs=0.02)
        assert result.metrics[f"max_real_{key}"] < 0
    result.save(tmp_path)
    assert (tmp_path / "two_area_statcom.png").exists()


def test_exciter_control(tmp_path):
    result = harness.run("exciter_control", 1, network="kundur", resolution=0.03)
    metrics = result.metrics
    assert metrics["damping_none"] < 0
    for name in ("pss", "fixed", "online"):
        assert metrics[f"damping_{name}"] > 0.05
        assert metrics[f"clearing_{name}_8"] > 1.1 * metrics["clearing_none_8"]
        assert metrics[f"area_{name}_5"] < metrics["area_none_5"] / 3
    result.save(tmp_path)
    assert (tmp_path / "exciter_control.png").exists()
