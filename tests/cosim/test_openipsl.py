import pickle
import re
import zipfile

import numpy as np
import pytest

from harness import Plant, build, simulate
from harness.cosim.openipsl import recognised_channels
from harness.fmi import Variable
from harness.study.regression.baseline import Baseline
from harness.study.regression.measurement import first_responses, measure

pytestmark = pytest.mark.filterwarnings("ignore:.*does not start at rest")

PSSE = "Tests.Machines.PSSE.GENROU"  # with a GENCLS as its infinite bus, and a load
PSAT = "Examples.KundurSMIB.SMIB"


@pytest.fixture(scope="module")
def example(shared):
    def make(name, parameters=None, **options):
        return Plant(f"OpenIPSL.{name}", parameters, libraries=[shared("modelica")], **options)

    return make


@pytest.mark.parametrize(
    ("name", "machines", "hz"), [(PSSE, ["gENCLS", "gENROU"], 50), (PSAT, ["G1.machine"], 60)]
)
def test_each_speed_is_one_plus_the_rate_of_its_angle(example, name, machines, hz):
    plant = example(name)
    run = simulate(plant, 2.5, dt=0.001)
    assert sorted(run.select("*.angle").channels) == [f"{each}.angle" for each in machines]
    for each in machines:
        rate = np.gradient(run[f"{each}.angle"], run.time)
        assert run[f"{each}.speed"] == pytest.approx(1 + rate / (2 * np.pi * hz), abs=1e-4)
    assert np.ptp(run[f"{machines[-1]}.speed"]) > 1e-3
    swings = plant.modes().electromechanical()
    assert len(swings) == 1
    assert next(iter(swings.participants(0))) == machines[-1].partition(".")[0]


@pytest.mark.parametrize("options", [{}, {"interface": "exchange"}, {"isolated": True}])
def test_the_modelica_names_keep_their_values(example, options):
    plant = pickle.loads(pickle.dumps(example(PSSE, **options)))
    own = ["gENROU.w", "gENROU.delta", "GEN1.v", "GEN1.angle"]
    run = simulate(plant, 2.1, channels=[*own, *plant.outputs])
    assert np.array_equal(run["gENROU.speed"], 1 + run["gENROU.w"])
    for new, old in zip(["gENROU.angle", "GEN1.voltage", "GEN1.phase"], own[1:], strict=True):
        assert np.array_equal(run[new], run[old])
    assert abs(run["gENROU.w"][0]) < 1e-9 < abs(run["gENROU.w"][-1])


def test_a_run_still_logs_the_states_of_a_model_that_declares_no_output(example):
    logged = simulate(example(PSAT), 0.1).channels
    assert {"G1.machine.w", "G1.machine.e1q", "G1.machine.speed", "B1.phase"} <= set(logged)


def test_a_load_is_not_taken_for_a_bus(example):
    plant = example(PSSE)
    assert len(plant.start_values(["constantLoad.v", "constantLoad.angle"])) == 2
    buses = [name.removesuffix(".phase") for name in plant.outputs if name.endswith(".phase")]
    assert sorted(buses) == ["FAULT", "GEN1", "GEN2", "LOAD", "SHUNT"]


def test_the_equations_take_the_states_as_they_are_read(example):
    plant = example(PSSE)
    x = np.array(list(plant.start_values(plant.states).values()))
    system, speed = plant.system(), plant.states.index("gENROU.speed")
    assert x[speed] == pytest.approx(1)
    assert np.abs(system.dynamics(0, x, [])).max() < 1e-3
    x[speed] += 0.01
    turning = system.dynamics(0, x, [])[plant.states.index("gENROU.angle")]
    assert turning == pytest.approx(2 * np.pi * 50 * 0.01)
    assert system.output(0, x, [])[plant.outputs.index("gENROU.speed")] == pytest.approx(1.01)


def test_finite_differences_for_a_bus_give_the_exact_state_matrix(example):
    plant = example(PSSE)
    exact, differenced = plant.linearize(), plant.linearize(outputs=["GEN1.voltage", "*.speed"])
    assert differenced.A == pytest.approx(exact.A, rel=1e-4, abs=1e-5)
    assert np.abs(differenced.C[0]).max() > 0.01


def test_a_long_fault_is_warned_of(example):
    with pytest.warns(UserWarning, match="gENROU.angle had gained a whole turn on gENCLS.angle"):
        simulate(example(PSSE, {"pwFault.t2": 4}), 5)


def test_a_channel_map_has_the_last_word(example):
    mapped = example(PSSE, channel_map={"*.w": "*.speed"})
    assert mapped.start_values("*.speed") == {"gENROU.speed": 0}
    assert example(PSAT, channel_map={"G1.machine.v": "G.voltage"}).outputs == ("G.voltage",)
    assert example(PSAT, channel_map={"G1.machine.w": "omega"}).outputs == ("omega",)
    other = example(PSAT, channel_map={"G1.machine.P": "power"})
    assert other.outputs == ("power", *example(PSAT).outputs)


def test_a_baseline_holds_only_what_the_fmu_declares(example):
    plant = example(PSAT)
    baseline = measure(plant, Baseline(plant.name, responses=first_responses(plant)))
    assert baseline.outputs == {}
    assert "G1.machine.w" in baseline.responses[0].changes
    assert "G1.machine.speed" not in baseline.responses[0].changes


def test_an_fmu_file_may_list_a_rotor_state_under_an_alias(example, shared, tmp_path):
    """OpenModelica keeps one of several equal variables, and gives the others its reference."""
    built = build(f"OpenIPSL.{PSSE}", libraries=[shared("modelica")])
    with zipfile.ZipFile(built) as old, zipfile.ZipFile(tmp_path / "m.fmu", "w") as new:
        xml = old.read("modelDescription.xml").decode()
        state = re.search(r'<ScalarVariable name="gENROU.w".*?</ScalarVariable>', xml, re.S)[0]
        xml = xml.replace('name="gENROU.w"', 'name="governor.u"')
        xml = xml.replace("</ModelVariables>", f"{state}</ModelVariables>")
        for name in old.namelist():
            new.writestr(name, xml if name == "modelDescription.xml" else old.read(name))
    plant = Plant(tmp_path / "m.fmu")
    assert "governor.u" in plant._setup.fmu.description.states
    assert plant.states == example(PSSE).states


def test_only_a_whole_machine_with_its_angle_in_radians_is_recognised():
    def found(names, unit="rad"):
        variables = {
            f"m.{name}": Variable(f"m.{name}", k, "Real", "local", False, unit)
            for k, name in enumerate(names)
        }
        return [(each.name, each.offset) for each in recognised_channels(variables)]

    stator = ["w", "delta", "p.vr", "p.vi", "p.ir", "p.ii", "id", "iq", "anglev"]
    machine = [*stator, "SPEED", "PMECH", "EFD"]
    assert found(machine) == [("m.speed", 1), ("m.angle", 0)]
    assert found(stator) == found(machine, "deg") == found([*machine, "speed"]) == []
