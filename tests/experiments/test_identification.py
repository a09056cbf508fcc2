import harness


def test_two_area_ringdown(drawn):
    result = harness.run("two_area_ringdown", 1)
    assert "3 of the 3 swing modes" in result.finding
    assert result.published["denoised_error_inter_area"] == "3.4"
    assert drawn(result) == 6
    metrics = result.metrics
    for mode, published in (("inter_area", 3.4), ("area1", 7.6), ("area2", 9.5)):
        assert metrics[f"clean_error_{mode}"] < 0.1
        assert metrics[f"noisy_error_{mode}"] < 2 * published
    assert metrics["inter_area_mac"] > 0.95
    assert metrics["same_groups"] == metrics["same_leaders"] == 1


def test_ieee68_ambient(drawn):
    result = harness.run("ieee68_ambient", 1)
    assert result.metrics["found"] >= 14
    assert f"{result.metrics['found']:.0f} of the 15 swing modes" in result.finding
    assert drawn(result) == 6
    for name, error in result.standard_errors.items():
        assert not abs(result.metrics[name] - result.truth[name]) > 6 * error
    assert result.truth["lifted_damping"] > 1.5 * result.truth["damping_3"]
