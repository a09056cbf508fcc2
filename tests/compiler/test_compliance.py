"""The compliance suite: all of it through the front end, and a sample through a run."""

import pytest

import harness
from conformance import compliance
from harness.compiler.instantiation import instantiate
from harness.compiler.syntax.packages import top_level

SAMPLE = 40
"""One case in so many is run. `make conformance` runs all."""


@pytest.fixture(scope="module")
def libraries(shared):
    return shared("modelica")


@pytest.fixture(scope="module")
def passing(libraries):
    """Gives each case that is known to pass, with the message that counts if it is invalid."""
    known = compliance.verdicts()
    suite = [(case, *known.get(case.name, ("", ""))) for case in compliance.cases(libraries)]
    return [(case, message) for case, message, fails in suite if not fails]


def test_the_front_end_takes_each_valid_case_and_knows_each_fault_that_it_knew(libraries, passing):
    top, wrong, left = top_level([libraries / compliance.SUITE]), [], 0
    for case, message in passing:
        try:
            model = instantiate(top, f"{compliance.SUITE}.{case.name}")
        except harness.ModelError as error:
            outcome = compliance.Outcome(False, [compliance.without_places(str(error))])
        else:
            failed = [each for each in model.checks if each.holds.is_zero()]
            ran = all(each.warns or each.terminates for each in failed)
            outcome = compliance.Outcome(ran, list(map(compliance.without_places, model.warnings)))
        if not case.is_valid and not outcome.said:
            left += 1  # its fault shows in the analysis or in a run
        elif not compliance.passes(case, outcome, message):
            wrong.append((case.name, outcome.said))
    assert wrong == []
    assert left <= 20


@pytest.mark.parametrize("half", [0, 1])
def test_a_sample_runs(libraries, passing, half):
    valid = [each for each in passing if each[0].is_valid][::SAMPLE]
    late = [each for each in passing if "Equations.Assert.Assert" in each[0].name][::3]
    for case, message in (valid + late)[half::2]:
        outcome = compliance.run(libraries, case)
        assert compliance.passes(case, outcome, message), (case.name, outcome)
