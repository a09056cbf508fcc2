import numpy as np
import pytest

from harness import InputError, damping


@pytest.fixture(scope="module")
def bare(plant):
    return plant("kundur", {"pss_gain": 0})


@pytest.fixture(scope="module")
def true(bare):
    return bare.linearize("G*_v_ref", "G*.speed")


@pytest.mark.parametrize("target", [0.05, 0.15])
def test_the_weakest_mode_comes_to_the_target(bare, true, target):
    pss = damping.tuned_pss(true, target)
    weakest = bare.modes(pss).electromechanical().damping_ratio.min()
    assert weakest == pytest.approx(target, abs=0.005)
    assert "out of reach" not in str(pss)


def test_the_law_is_the_one_that_is_documented(true):
    pss, s = damping.tuned_pss(true, generators=["G2"]), 4j
    gain, lead = pss.settings["G2"].values()
    expected = gain * 10 * s / (1 + 10 * s) * ((1 + lead * s) / (1 + 0.05 * s)) ** 2
    assert pss.system()(np.exp(s * pss.period)) == pytest.approx(expected, rel=0.002)


def test_a_mode_of_the_other_area_is_named(true):
    assert "out of reach at 1.1" in str(damping.tuned_pss(true, 0.12, generators=["G1", "G2"]))


@pytest.mark.parametrize(
    "wrong", [{"target": 10}, {"generators": "G1"}, {"generators": ["G1", "G9"]}, {"period": 0}]
)
def test_bad_settings_are_refused(true, wrong):
    with pytest.raises(InputError):
        damping.tuned_pss(true, **wrong)
