import json

import pytest

import harness

EXPERIMENT = """
from typing import Literal
import harness

def experiment(seed: int, gain: float = 1, runs: int = 1, on: bool = False, kind: Literal["a", "b"] = "a"):
    print("chatter")
    return {"value": seed + gain * runs + 100 * on + 1 / (kind == "a")}
"""


def document(done):
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


def test_list(cli):
    shipped = document(cli("list", "--json"))
    assert "kundur" in [each["name"] for each in shipped["networks"]]
    assert "ieee68_wadc" in cli("list").stdout


def test_modes(cli):
    found = document(cli("modes", "kundur", "--set", "pss_gain=0", "--json"))
    weakest = min(found["modes"], key=lambda mode: mode["damping_ratio"])
    expected = {"frequency_hz": 0.6101, "damping_ratio": -0.0018, "real": 0.007, "imag": 3.8335}
    assert weakest == pytest.approx(expected, abs=1e-4)
    assert found["max_real"] == weakest["real"]


def test_build_and_simulate(cli, tmp_path):
    assert document(cli("build", "kundur", "-o", "k.fmu", "--json")) == {"fmu": "k.fmu"}
    command = "simulate k.fmu --duration 2 --dt 0.01 --noise 0.01 --fault 8:0.5:0.05 --trip 7-8-1:1 -o a.h5"
    assert cli(*command.split()).returncode == 0
    recording = harness.Recording.load(tmp_path / "a.h5")
    assert len(recording) == 201
    assert recording.inputs == ("load7_noise", "load9_noise", "bus8_fault", "line7_8_1_open")
    assert "--overwrite" in cli(*command.split()).stderr


def test_run_converts_parameters_and_keeps_chatter_out_of_the_json(cli, tmp_path):
    (tmp_path / "mine.py").write_text(EXPERIMENT)
    command = [
        "run",
        "mine.py",
        "--seed",
        3,
        "--set",
        "gain=2.5",
        "--set",
        "runs=2",
        "--set",
        "on=true",
        "--json",
    ]
    first, second = document(cli(*command)), document(cli(*command))
    assert first["metrics"] == {"value": 109}
    assert first["folder"] != second["folder"]
    failed = cli("run", "mine.py", "--set", "kind=b")
    assert failed.returncode == 1
    assert "mine.py:7: ZeroDivisionError" in failed.stderr
    assert "Traceback" in cli("run", "mine.py", "--set", "kind=b", "--debug").stderr


def test_bad_input_gives_a_short_error_and_with_json_a_document(cli):
    done = cli("run", "ieee68_wdac", "--json")
    assert done.returncode == 2
    assert done.stderr == f"error: {json.loads(done.stdout)['error']}\n"


def test_help_and_version_load_no_heavy_library(cli):
    assert cli("--version").stdout == f"grid-harness {harness.__version__}\n"
    imported = cli("--help", PYTHONPROFILEIMPORTTIME="1").stderr
    assert "typer" in imported
    assert "numpy" not in imported


@pytest.mark.parametrize(
    ("words", "offered"),
    [("harness rep", "replay report"), ("harness modes kundur_h", "kundur_hvdc"), ("harness run two_area_r", "two_area_ringdown")],
)  # fmt: skip
def test_the_shell_completes_commands_and_shipped_names(cli, words, offered):
    place = str(words.count(" "))
    done = cli(_HARNESS_COMPLETE="complete_bash", COMP_WORDS=words, COMP_CWORD=place)
    assert done.stdout.split() == offered.split()


def test_compilers_tells_what_was_found_and_what_to_do_about_the_rest(cli, tmp_path):
    found = document(cli("compilers", "--json", OPENMODELICAHOME=str(tmp_path)))["compilers"]
    assert [each["found"] for each in found.values()] == [True, True, False]
    assert "Install OpenModelica" in found["openmodelica"]["problem"]
    found = document(cli("compilers", "--json", CC="false"))["compilers"]
    assert (found["builtin"]["found"], found["c"]["found"]) == (False, False)
