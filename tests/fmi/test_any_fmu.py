"""FMUs that are not as our compiler makes them: stripped, foreign or broken."""

import pickle
import re
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

import fmpy
import pytest

import harness
from harness import Fault, Plant, Step, simulate

BINARY = f"binaries/{fmpy.platform}/Faulty{fmpy.sharedLibraryExtension}"


@pytest.fixture
def altered(tmp_path):
    """Copies an FMU with a changed description, and with files replaced or, for None, removed."""

    def make(fmu, edit=lambda xml: xml, files=None):
        with zipfile.ZipFile(fmu) as archive:
            contents = {name: archive.read(name) for name in archive.namelist()}
        contents["modelDescription.xml"] = edit(contents["modelDescription.xml"].decode())
        with zipfile.ZipFile(path := tmp_path / "altered.fmu", "w") as archive:
            for name, content in (contents | (files or {})).items():
                if content is not None:
                    archive.writestr(zipfile.ZipInfo(name), content)
        return path

    return make


def foreign(xml):
    return xml.replace('generationTool="grid-harness"', 'generationTool="another"')


def without(tag):
    return lambda xml: re.sub(rf"(?s)<{tag} .*</{tag}>", "", foreign(xml))


def no_derivatives(xml):
    return foreign(xml).replace('providesDirectionalDerivative="true"', "")


@pytest.mark.parametrize("isolated", [False, True])
def test_a_source_only_fmu_with_integers_and_booleans(faulty, isolated):
    run = simulate(
        Plant(faulty, isolated=isolated), 3, dt=0.5, events=[Step("u", 0, 1), Step("count", 1, 2)]
    )
    assert run["x"].tolist() == run.time.tolist()
    assert run["big"].tolist() == [0, 1, 1, 0, 0, 1, 1]
    with pytest.raises(harness.SimulationError, match=r"count, cannot be 0\.5"):
        simulate(Plant(faulty, isolated=isolated), 1, events=[Step("count", 0, 0.5)])


@pytest.mark.parametrize(
    ("failure", "isolated", "message"),
    [(1, False, "1 is too far"), (1, True, "1 is too far"), (2, True, r"crashed.*Abort")],
)
def test_a_failed_step_or_a_crash_is_an_error_and_the_log_survives(
    faulty, tmp_path, failure, isolated, message
):
    plant = Plant(faulty, {"failure": failure}, isolated=isolated)
    with pytest.raises(harness.SimulationError, match=f"after t = 1 s: .*{message}"):
        simulate(plant, 3, dt=0.25, events=[Step("u", 0, 1)], log=tmp_path / "log.h5")
    assert harness.Recording.load(tmp_path / "log.h5")["x"].tolist() == [0, 0.25, 0.5, 0.75, 1]
    assert len(simulate(plant, 1)) == 51


def test_an_fmu_may_end_its_run(faulty):
    with pytest.warns(UserWarning, match="the FMU ended the run"):
        run = simulate(Plant(faulty, {"failure": 3}), 3, dt=0.25, events=[Step("u", 0, 1)])
    assert run.time[-1] == 1
    assert "ended" in run.status


@pytest.mark.parametrize("isolated", [False, True])
def test_model_exchange_under_cvode_follows_co_simulation(altered, isolated):
    exchange = Plant(altered(harness.build("kundur"), without("CoSimulation")), isolated=isolated)
    ours, theirs = (
        simulate(
            each,
            2,
            events=[Fault(8, 0.1, 0.083)],
            sources=[harness.LoadNoise(0.01)],
            channels=["*.speed", "line5_6.p"],
        )
        for each in (Plant("kundur"), pickle.loads(pickle.dumps(exchange)))
    )
    assert theirs.values == pytest.approx(ours.values, abs=1e-3)
    assert theirs["G1.speed"] == pytest.approx(ours["G1.speed"], abs=1e-6)


def test_model_exchange_stops_at_time_events_and_reports_failures(plant):
    pulse = plant("Language.Pulse", interface="exchange")
    assert simulate(pulse, 1, dt=0.5)["area"] == pytest.approx([0, 1, 1], abs=1e-5)
    with pytest.raises(harness.SimulationError, match='100% "gone"'):
        simulate(plant("Language.Trouble", {"way": 4}, interface="exchange"), 2)


@pytest.mark.parametrize("edit", [no_derivatives, without("ModelExchange"), foreign])
def test_linearization_by_whatever_the_fmu_has(altered, edit):
    ours, theirs = Plant("kundur"), Plant(altered(harness.build("kundur"), edit))
    assert theirs.modes().electromechanical().eigenvalues == pytest.approx(
        ours.modes().electromechanical().eigenvalues, abs=1e-5
    )
    assert len(theirs.modes()) == len(ours.modes())
    assert pytest.approx(ours.linearize("load*").D, abs=1e-5) == theirs.linearize("load*").D


def test_any_variable_can_be_linearized_to(plant):
    both = plant("kundur").linearize("load7_noise", ["line7_8_1.p", "line7_8_2.p", "G1.epq"])
    assert both.D[0, 0] == pytest.approx(both.D[1, 0])
    assert both.D[0, 0] < -0.1
    assert both.C[2] == pytest.approx([float(x == "G1.epq") for x in both.state_labels], abs=1e-6)


def test_without_either_the_refusal_offers_identification(faulty):
    with pytest.raises(
        harness.ModelError, match=r"neither model exchange nor directional.*BinaryProbe"
    ):
        Plant(faulty).modes()


def sabotaged(altered, file, old, new):
    fmu = harness.build("two_area")
    with zipfile.ZipFile(fmu) as archive:
        text = archive.read(f"sources/{file}").decode()
        binaries = dict.fromkeys(name for name in archive.namelist() if name.startswith("binaries"))
    assert old in text
    return Plant(altered(fmu, foreign, {f"sources/{file}": text.replace(old, new), **binaries}))


def test_wrong_derivatives_are_caught(altered):
    plant = sabotaged(
        altered, "fmi_derivatives.c", "result[k] = changes[", "result[k] = 0 * changes["
    )
    with pytest.warns(UserWarning, match="disagree with its equations"):
        assert plant.modes().electromechanical().frequency_hz[0] == pytest.approx(0.7074, abs=1e-4)


def test_an_fmu_that_ignores_its_states_gives_no_zeros(altered):
    plant = sabotaged(altered, "fmi_exchange.c", "first + k] = states[k]", "first + k] += 0")
    with (
        pytest.warns(UserWarning, match="disagree"),
        pytest.raises(harness.ModelError, match="all zeros"),
    ):
        plant.modes()


def test_a_solver_that_does_not_follow_the_equations_is_caught(altered, recwarn):
    simulate(Plant(altered(harness.build("two_area"), foreign)), 1)
    assert not recwarn
    euler = """simulation_update(s, RESIDUALS);
    for (int k = 0; k < model.states.size; k++)
      s->values[model.states.first + k] += step * s->values[model.residuals.first + k];
    s->values[TIME] += step;
    simulation_outdate(s, ALGEBRAICS);
    return fmi2OK;"""
    stepping = "if (!instance_follow_inputs(instance)"
    plant = sabotaged(altered, "fmi_cosimulation.c", stepping, euler + stepping)
    with pytest.warns(UserWarning, match=r"steps of 0.02 s disagree with its own linearization"):
        simulate(plant, 1)


def test_a_channel_map_gives_the_names_that_the_methods_know(altered):
    fmu = altered(
        harness.build("kundur"), lambda xml: xml.replace(".speed", ".w").replace(".angle", ".delta")
    )
    assert len(Plant(fmu).modes().electromechanical()) == 0
    plant = Plant(
        fmu,
        channel_map={
            "G*.w": "M*.speed",
            "G*.delta": "M*.angle",
            "line5_6.p": "flow",
            "G1_v_ref": "u",
        },
    )
    assert len(plant.modes().electromechanical()) == 3
    assert {"M4.speed", "flow", "u"} < set(simulate(plant, 1, events=[Step("u", 0, 0.01)]).channels)
    with pytest.raises(harness.InputError, match="two variables the name speed"):
        Plant(fmu, channel_map={"G?.w": "speed"})


@pytest.mark.parametrize(
    ("edit", "files", "message"),
    [
        (str, {"../evil": "x"}, "leaves its folder"),
        (str, {"/tmp/evil": "x"}, "leaves its folder"),
        (str, {"a\\..\\..\\evil": "x"}, "leaves its folder"),
        (str, {"modelDescription.xml": None}, "no modelDescription.xml"),
        (lambda xml: xml[:200], {}, "modelDescription.xml cannot be read"),
        (lambda xml: xml.replace('"Faulty">', '"../Faulty">'), {}, "no file name"),
        (lambda xml: xml.replace("faulty.c", "../../faulty.c"), {}, "outside its folder"),
        (
            str,
            {"sources/faulty.c": None, "binaries/win32/Faulty.dll": "x"},
            "binaries for win32, and no C sources",
        ),
        (str, {"sources/faulty.c": "int broken("}, "C compiler .* failed: .*faulty.c"),
        (str, {BINARY: "not a library"}, "binary cannot be loaded"),
        (lambda xml: xml.replace('"faulty"', '"other"'), {}, "no licence for other"),
    ],
)
def test_a_bad_fmu_gets_a_short_error(altered, faulty, edit, files, message):
    here = Path.cwd()
    with pytest.raises(harness.InputError, match=message):
        Plant(altered(faulty, edit, files))
    assert Path.cwd() == here


@pytest.mark.skipif(sys.platform != "linux", reason="links as Linux does")
def test_a_missing_shared_library_is_named(altered, faulty, tmp_path):
    (tmp_path / "a.c").write_text("int a;")
    for arguments in (
        ["-o", "libgone.so"],
        ["-o", "needy.so", "-L.", "-Wl,--no-as-needed", "-lgone"],
    ):
        subprocess.run(["cc", "-shared", "a.c", *arguments], cwd=tmp_path, check=True)
    with pytest.raises(harness.ModelError, match=r"libgone\.so: cannot open"):
        Plant(altered(faulty, files={BINARY: (tmp_path / "needy.so").read_bytes()}))


def test_junk_and_bombs_are_refused_and_leave_nothing(faulty, tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(scratch := tmp_path / "scratch"))
    scratch.mkdir()
    (junk := tmp_path / "junk.fmu").write_text("not a zip")
    with zipfile.ZipFile(bomb := tmp_path / "bomb.fmu", "w") as archive:
        archive.writestr("modelDescription.xml", "x")
        archive.infolist()[0].file_size = 2**40
    for path, message in [
        (junk, "junk.fmu: not an FMU"),
        (bomb, "over 4 GiB"),
        (tmp_path / "no.fmu", "No such file"),
    ]:
        with pytest.raises(harness.InputError, match=message):
            Plant(path)
    assert not list(scratch.iterdir())
