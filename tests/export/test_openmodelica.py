"""The second compiler. A stand-in for omc tests only a failed start and the clean-up."""

import json
import os
import re
import signal
import subprocess
import sys
import time
import zipfile
from contextlib import contextmanager
from pathlib import Path

import numpy as np
import psutil
import pytest
from fmpy.validation import validate_fmu
from scipy.optimize import linear_sum_assignment

import harness
from harness.export import build_source, find_source, openmodelica
from harness.export.openmodelica.libraries import find_libraries
from harness.export.openmodelica.session import find_omc
from harness.export.source import NETWORKS


def obstacle():
    try:
        find_omc()
    except harness.InputError:
        return "OpenModelica is not installed"
    return "omc refuses to be a server for root" if os.name == "posix" and not os.geteuid() else ""


needs_omc = pytest.mark.skipif(bool(obstacle()), reason=obstacle())
slow = pytest.mark.skipif(
    not os.environ.get("HARNESS_SLOW_TESTS"), reason="takes minutes; set HARNESS_SLOW_TESTS=1"
)
posix = pytest.mark.skipif(os.name != "posix", reason="the stand-in is a shell script")

DECAY = "model M Real x(start=1, fixed=true); equation der(x) = -x; end M;"


def export(model, *libraries):
    return harness.build(model, compiler="openmodelica", libraries=libraries)


def both(name, parameters=None):
    return harness.Plant(name, parameters), harness.Plant(name, parameters, compiler="openmodelica")


@contextmanager
def session_of(model, *libraries):
    omc, source = find_omc(), find_source(model)
    with openmodelica.loaded(omc, source, find_libraries(source, libraries, omc)) as session:
        yield session


def mode_error(ours, theirs):
    a, b = (np.c_[m.frequency_hz, m.damping_ratio] for m in (ours.modes(), theirs.modes()))
    distance = np.abs(a[:, None] - b).max(axis=2)
    return distance[linear_sum_assignment(distance)].max()


def wait_until(condition, seconds=30):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


def running_in(folder):
    processes = psutil.process_iter(["cwd"])
    return [each for each in processes if (each.info["cwd"] or "").startswith(str(folder))]


@pytest.fixture
def scratch(tmp_path, monkeypatch):
    """Gives the temporary folder, which must end with no file and no process in it."""
    folder = tmp_path / "scratch"
    folder.mkdir()
    monkeypatch.setenv("TMPDIR", str(folder))
    monkeypatch.setenv("HARNESS_CACHE", str(tmp_path / "cache"))
    yield folder
    wait_until(lambda: not any(folder.iterdir()) and not running_in(folder), seconds=5)


@pytest.fixture
def stand_in(modelica, monkeypatch):
    def install(script):
        omc = modelica(script, "home/bin/omc")
        omc.chmod(0o755)
        monkeypatch.setenv("OPENMODELICAHOME", str(omc.parents[1]))

    return install


def test_without_omc_one_line_says_how_to_get_it(cli, tmp_path):
    done = cli("build", "kundur", "--compiler", "openmodelica", OPENMODELICAHOME=str(tmp_path))
    assert done.returncode == 2
    assert re.fullmatch(r".*No omc .*openmodelica.org/download.*\n", done.stderr)


def test_the_built_in_compiler_points_here_for_valid_modelica_only(modelica):
    with pytest.raises(harness.ModelError, match=r"not support clocks.*--compiler openmodelica"):
        harness.build(modelica("model M Clock c = Clock(0.1); end M;"))
    with pytest.raises(harness.ModelError, match=r"^(?!.*openmodelica).*syntax error"):
        harness.build(modelica("model M Real y = (1 + ; end M;"))
    with pytest.raises(harness.InputError, match="Did you mean openmodelica"):
        harness.build("kundur", compiler="openmodelika")


@posix
@pytest.mark.parametrize(
    ("script", "reason"),
    [
        ("#!/bin/sh\necho libomc.so is missing >&2; exit 127", "libomc.so is missing .*127"),
        ("#!/bin/sh\nsleep 60 &\nkill -SEGV $$", "Segmentation fault"),
        ("not a program", "Exec format error"),
    ],
)
def test_an_omc_that_will_not_start(stand_in, scratch, modelica, script, reason):
    stand_in(script)
    began = time.monotonic()
    with pytest.raises(harness.ModelError, match=f"omc does not start: {reason}"):
        export(modelica(DECAY))
    assert time.monotonic() - began < 10


@posix
@pytest.mark.parametrize("name", ["SIGINT", "SIGTERM", "SIGKILL"])
@pytest.mark.parametrize("real", [False, pytest.param(True, marks=needs_omc)])
def test_nothing_outlives_python(stand_in, scratch, modelica, name, real):
    if not real:
        stand_in("#!/bin/sh\nsleep 60 &\nsleep 60")
    script = (
        "import harness, signal, sys; signal.signal(signal.SIGINT, signal.default_int_handler);"
        "harness.build(sys.argv[1], compiler='openmodelica')"
    )
    with subprocess.Popen(
        [sys.executable, "-c", script, modelica(DECAY)], start_new_session=True
    ) as python:
        wait_until(lambda: len(running_in(scratch)) > 1, seconds=120)  # omc has children
        os.killpg(python.pid, getattr(signal, name))
    assert python.returncode


def test_the_fingerprint_follows_the_libraries_in_reach(modelica, tmp_path, monkeypatch):
    monkeypatch.setenv("OPENMODELICALIBRARY", str(tmp_path / "installed"))
    source = find_source(modelica("model M Real y = First.k; end M;"))
    modelica(
        "package First constant Real k = Second.k; end First;", "installed/First 1.0/package.mo"
    )

    def after(text, name):
        modelica(text, f"installed/{name}")
        return find_libraries(source, (), tmp_path / "bin" / "omc").fingerprint

    start = after("package Second constant Real k = 1; end Second;", "Second.mo")
    assert after("package Other end Other;", "Other.mo") == start
    changed = after("package Second constant Real k = 2; end Second;", "Second.mo")
    assert len({start, changed, after("1 2", "First 1.0/Resources/table.txt")}) == 3
    for wanted, message in [("Secnd", "Did you mean Second"), ("a/b", "no such file")]:
        with pytest.raises(harness.InputError, match=message):
            find_libraries(source, [wanted], tmp_path / "bin" / "omc")


@needs_omc
@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("model M\n Real x;\nequation\n x = (1 + ;\nend M;", r"M.mo:4: No viable alternative"),
        ("model M\n Real x;\n Real y;\nequation der(x) = 1; end M;", r"M.mo:3: Too few .* y does"),
        ("\nmodel M Real x; equation x = 1; x = 2; end M;", r"M.mo:2: Too many equations"),
        ("model M\n Real x = speeed; end M;", r"M.mo:2: Variable speeed not found in scope M\."),
        ("model M\n Missing.Part part; end M;", r"M.mo:2: Class Missing.Part not .*--library"),
        (
            "model M connector In = input Real; block B In u; end B;\n B b; end M;",
            r"M.mo:1: Too few equations",
        ),
    ],
    ids=lambda value: value[:30],
)
def test_errors_are_short_and_placed(modelica, scratch, text, message):
    with pytest.raises(harness.ModelError, match=message) as caught:
        export(modelica(text))
    assert len(str(caught.value).splitlines()) == 1


@needs_omc
def test_an_omc_that_dies_at_work(modelica, scratch):
    with session_of(modelica(DECAY)) as session:
        running_in(scratch)[0].kill()
        with pytest.raises(harness.ModelError, match="omc stopped: Killed"):
            session.send("getVersion()")


@needs_omc
def test_a_package_with_libraries_and_modifiers(modelica, scratch, tmp_path, monkeypatch):
    folder = 'wind "Süd" $(x)'
    for version in (1, 2):
        modelica(
            f"""package Parts connector In = input Real; connector Out = output Real;
              block Lag In u; Out y(start=0, fixed=true); equation der(y) = {version}*(u - y); end Lag;
              annotation(version="{version}.0"); end Parts;""",
            f"{folder}/libraries/Parts {version}.0/package.mo",
        )
    modelica("package Data constant Real k = 3; end Data;", f"{folder}/data/Data.mo")
    modelica('package P annotation(uses(Parts(version="1.0"))); end P;', f"{folder}/P/package.mo")
    model = modelica(
        """within P; model M "a \\"quoted\\" model"
          parameter Real gain = 1; Parts.Lag lag;
          output Real x(start=1, fixed=true); Real exact(start=2);
          record R Real z(start=1, fixed=true); end R; output R r;
        equation
          lag.u = gain*Data.k; der(x) = -x; der(r.z) = 1; exact^3 + exp(exact - 2) = 9*x;
        end M;""",
        f"{folder}/P/M.mo",
    )
    source = find_source(model).modified({"gain": "2"})
    libraries = [tmp_path / folder / "libraries", tmp_path / folder / "data" / "Data.mo"]
    fmu = build_source(source, "openmodelica", libraries)
    assert validate_fmu(str(fmu)) == []
    with pytest.warns(UserWarning, match="not start at rest"):
        plant = harness.Plant(fmu)
    assert plant.inputs == ()
    assert set(plant.outputs) == set(plant.states) == {"x", "r.z", "lag.y"}
    assert plant.start_values("exact") == {"exact": pytest.approx(2)}  # omc alone gives 0
    run = harness.simulate(plant, 1, dt=0.5)
    assert run["lag.y"] == pytest.approx(6 * (1 - np.exp(-run.time)), abs=1e-5)

    monkeypatch.setattr(openmodelica, "started", None)
    assert build_source(source, "openmodelica", libraries) == fmu


@needs_omc
@pytest.mark.filterwarnings("ignore:.*not start at rest")
def test_a_nonlinear_loop_is_solved_exactly_and_repeatably(modelica, scratch):
    fmu = export(
        modelica("""model M input Real u; input Real b[2]; Real x(start=0, fixed=true);
          output Real p(start=1), q(start=1);
        equation
          der(x) = 1; p^3 + p + sin(q) = 3*x + u; q^3 + 2*q - cos(p) = b[1] - b[2] - x;
        end M;""")
    )
    with zipfile.ZipFile(fmu) as archive:
        solver = archive.read("sources/simulation/solver/nonlinearSolverHomotopy.c")
    assert solver.count(b"solved_with_kept_jacobian") == 1
    assert validate_fmu(str(fmu)) == []
    plant = harness.Plant(fmu)
    assert plant.inputs == ("u", "b[1]", "b[2]")
    jumps = [harness.BinaryProbe("u", 20, hold=0.5), harness.Noise("b*", 0.01)]
    run, again = (harness.simulate(plant, 3, sources=jumps, seed=1) for _ in range(2))
    p, q, x = run["p"], run["q"], run.time
    assert p**3 + p + np.sin(q) == pytest.approx(3 * x + run["u"], abs=1e-9)
    assert q**3 + 2 * q - np.cos(p) == pytest.approx(run["b[1]"] - run["b[2]"] - x, abs=1e-9)
    assert np.array_equal(again["p"], p)


@needs_omc
@pytest.mark.parametrize("name", NETWORKS)
def test_a_network_is_valid(name):
    with session_of(name) as session:
        assert "completed successfully" in session.send(f"checkModel({find_source(name).name})")
        assert session.warnings == []


@needs_omc
def test_a_network_has_a_diagram():
    def drawn(model):
        bases = [each["baseClass"] for each in model.get("elements", []) if "baseClass" in each]
        return "Icon" in model.get("annotation", {}) or any(map(drawn, bases))

    with session_of("kundur_hvdc") as session:
        text = session.send("getModelInstance(GridHarness.Networks.KundurHVDC)")
    assert "$error" not in text
    model = json.loads(json.loads(text, strict=False))
    classes = [each for each in model["elements"] if isinstance(each["type"], dict)]
    parts = [each for each in classes if each["type"]["restriction"] == "model"]
    assert len(parts) > 30
    assert all("Placement" in part["annotation"] and drawn(part["type"]) for part in parts)
    assert all("Line" in connection["annotation"] for connection in model["connections"])


@needs_omc
@pytest.mark.parametrize(
    "name", [n if n == "kundur" else pytest.param(n, marks=slow) for n in NETWORKS]
)
def test_both_compilers_give_the_same_modes(name):
    ours, theirs = both(name)
    assert theirs.inputs == ours.inputs  # in order, or a seed would give them other noise
    assert set(theirs.outputs) == set(ours.outputs)
    print(f"{name}: {(error := mode_error(ours, theirs)):.0e}")
    assert error < 1e-3


@needs_omc
@slow
def test_both_compilers_give_the_generic_plants_the_same_modes():
    ours, theirs = both(Path(__file__).parents[1] / "models" / "PlantBench.mo")
    print(f"{(error := mode_error(ours, theirs)):.0e}")
    assert error < 1e-3


@needs_omc
@pytest.mark.filterwarnings("error")
def test_both_compilers_give_the_same_fault_response(capfd):
    runs = [
        harness.simulate(p, 10, events=[harness.Fault(8, at=1, length=0.1)]) for p in both("kundur")
    ]
    assert capfd.readouterr().out == ""
    ours, theirs = (run["G1.speed"] - run["G3.speed"] for run in runs)
    print(f"{(error := np.abs(theirs - ours).max() / np.abs(ours).max()):.4%}")
    assert error < 0.005


@needs_omc
@pytest.mark.filterwarnings("error")
def test_a_changed_load_gives_a_new_steady_state_that_holds():
    ours, theirs = both("kundur", {"load7.P": 10.5})
    assert theirs.start_values(ours.outputs) == pytest.approx(ours.start_values(ours.outputs))
    assert np.ptp(harness.simulate(theirs, 3)["G3.speed"]) < 1e-10
    a, b = (plant.linearize("G1_v_ref", ["G1.speed", "bus7.voltage"]) for plant in (ours, theirs))
    assert b(4j) == pytest.approx(a(4j), rel=1e-9)


@needs_omc
@slow
def test_openipsl_starts_as_its_native_simulation():
    folders = os.environ.get("OPENMODELICALIBRARY", "").split(os.pathsep)
    found = [path for folder in folders if folder for path in Path(folder).glob("OpenIPSL*")]
    if not found:
        pytest.skip("OpenIPSL is not in OPENMODELICALIBRARY")
    model = f"{found[0]}:Two_Areas_PSSE"
    ours = harness.Plant(model, compiler="openmodelica").start_values("bus*.v")
    with session_of(model) as session:
        session.send('setCFlags(getCFlags() + " -O0")')
        session.send(f"simulate({find_source(model).name}, stopTime=0.01)")
        native = {name: float(session.send(f"val({name}, 0)")) for name in ours}
    print(f"{max(abs(ours[name] - native[name]) for name in ours):.0e}")
    assert ours == pytest.approx(native, abs=1e-6)
