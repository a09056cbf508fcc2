"""A sample of OpenIPSL's examples. `make conformance` runs them all."""

import pytest

from conformance import openipsl

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


@pytest.mark.parametrize(
    "name",
    [
        "Examples.TwoAreas.Two_Areas_PSSE",
        "Examples.KundurSMIB.SMIB_AVR_PSS",  # a limiter with reinit
        "Tests.Controls.PSSE.TG.HYGOV",  # index reduction
        "Tests.Controls.PSSE.TG.GGOV1",  # a delay, and guesses that rest on free parameters
    ],
)
def test_an_example_agrees_with_openmodelica(shared, name):
    outcome = openipsl.run(shared("modelica"), name)
    assert outcome.error == ""
    assert all(each <= openipsl.AGREEMENT for each in outcome.differences.values())


@pytest.mark.parametrize(
    "name",
    [
        "Tests.Machines.PSAT.Order3test2",  # an island with too few initial equations
        "Tests.Solar.PowerFactory.DIgSILENT_PV",  # too many, and a guess in a dead zone
    ],
)
def test_an_example_runs(shared, name):
    assert openipsl.run(shared("modelica"), name).error == ""


def test_the_two_area_example_has_the_mode_that_openmodelica_finds(shared):
    modes = openipsl.plant(shared("modelica"), "Examples.TwoAreas.Two_Areas_PSSE").modes()
    nearest = abs(modes.frequency_hz - 0.543).argmin()
    assert modes.frequency_hz[nearest] == pytest.approx(0.543, abs=5e-4)
    assert modes.damping_ratio[nearest] == pytest.approx(0.046, abs=5e-4)
