"""Whatever is wrong with its input, a command gives a short error and exit status 2."""

import shutil
from pathlib import Path

import numpy as np
import pytest
from typer.testing import CliRunner

import harness
from harness.cli import app

CASES = Path(__file__).parents[1] / "cases"
PROBE = "--input u --output y --damping-std 0.01"

# bad.* is the file that is missing, empty or wrong.
READERS = [
    "build bad.mo",
    "modes bad.mo",
    "modes bad.fmu",
    *(f"{command} bad.mo" for command in ("variables", "flow", "outages", "sweep --set k=1,2")),
    "simulate bad.mo --duration 1 -o a.h5",
    "simulate bad.fmu --duration 1 -o a.h5",
    "import bad.raw small.dyr -o a.mo",
    "import small.raw bad.dyr -o a.mo",
    *(
        f"{command} bad.{suffix}"
        for command in ("identify", "monitor", "locate", "report", f"probe {PROBE} -o p.csv")
        for suffix in ("h5", "csv", "mat", "xlsx", "cff")
    ),
    *(f"stream bad.{suffix} --port 0" for suffix in ("mo", "h5", "csv")),
    "identify bad.pcap",
    "locate good.h5 --map bad.csv",
    "run bad.py",
    "campaign bad.py --runs 1 -o c",
    "check bad.mo",
    "check bad.fmu",
]
FOLDERS = [
    ("replay bad 0", "campaign.h5"),
    ("report bad", "campaign.h5"),
    ("report bad", "run.json"),
]
CONTENTS = {
    "missing": None,
    "empty": b"",
    "prose": b"Dear reader,\nthis is something else.\n",
    "picture": b"\x89PNG\r\n\x1a\n" + bytes(range(256)),
}
MISTYPED = [
    ("build kundr", "kundur"),
    ("build kundur --compiler bultin", "builtin"),
    ("modes kundr", "kundur"),
    ("modes kundur --set pss_gian=1", "pss_gain"),
    ("variables kundur G1.HH", "G1.H"),
    ("flow kundr", "kundur"),
    ("sweep kundur --set pss_gian=1,2", "pss_gain"),
    ("outages kundr", "kundur"),
    ("simulate kundr --duration 1 -o a.h5", "kundur"),
    ("simulate kundur --duration 1 --channels G1.sped -o a.h5", "G1.speed"),
    ("import small.raw small.dyr --loads curent -o a.mo", "current"),
    ("identify good.h5 --method subspac", "subspace"),
    ("identify good.h5 --channels yy", "mean y"),
    ("probe good.h5 --input uu --output y --damping-std 0.01 -o p.csv", "mean u"),
    ("monitor good.h5 --channels yy", "mean y"),
    ("monitor good.h5 --method r3sl", "r3ls"),
    ("locate good.h5 --method corected-energy", "corrected-energy"),
    ("stream kundr --port 0", "kundur"),
    ("stream kundur --port 0 --allow G1_vref", "G1_v_ref"),
    ("capture tpc://127.0.0.1:4712 -o a.h5", "tcp://HOST:PORT"),
    ("monitor tcp://127.0.0.1", "tcp://HOST:PORT"),
    ("run ieee68_wdac", "ieee68_wadc"),
    ("run good.py --set gian=1", "gain"),
    ("campaign ieee68_wdac --runs 1 -o c", "ieee68_wadc"),
    ("campaign good.py --runs 1 --set gian=1 -o c", "gain"),
    ("replay campain 0", "campain"),
    ("check kundr", "kundur"),
    ("report godo.h5", "godo.h5"),
    ("list --jsno", "--json"),
    ("compilers --jsno", "--json"),
    ("cache --claer", "--clear"),
    ("build two_area --platform win46", "win64"),
    ("reprot good.h5", "report"),
]
# A file stands where the folder should be, which stops the superuser too.
UNWRITABLE = [
    "build kundur -o results/a.fmu",
    "import small.raw small.dyr --unknown drop -o results/a.mo",
    "simulate kundur --duration 1 -o results/a.h5",
    *(f"{each} good.h5 --figure results/a.png" for each in ("identify", "monitor", "locate")),
    *(f"{each} kundur --figure results/a.png" for each in ("flow", "outages")),
    "sweep kundur --set pss_gain=1,2 --figure results/a.png",
    f"probe good.h5 {PROBE} -o results/p.csv",
    "stream kundur --port 0 -o results/a.h5",
    "capture tcp://127.0.0.1:4712 -o results/a.h5",  # it is refused before it connects
    "run good.py",
    "run good.py -o results/deeper/a",
    "campaign good.py --runs 1 -o results/a",
    "check kundur --junit results/a.xml",
    "check kundur --update --baselines results",
    "report good.h5 -o results/a.html",
]
MALFORMED = [
    ("modes good.py", "a .mo file"),
    ("modes kundur --set pss_gain", "NAME=VALUE"),
    ("modes kundur --set load9.P=40", "power flow"),
    ("simulate kundur --duration 1 --fault 8:1 -o a.h5", "BUS:START:LENGTH"),
    ("stream kundur --port 0 --dt 0.03", "whole number of frames"),
    ("stream good.h5 --port 0 --noise 0.01", "is a recording"),
    ("simulate kundur --duration 1 --force G1_p_ref:1 -o a.h5", "INPUT:START:AMPLITUDE:HZ"),
    ("run good.py --set gain=x", "gain takes float"),
    ("report good.h5 -o good.py --overwrite", "must end in .html"),
]
EVERY_CASE = [
    *(
        pytest.param(command, {name: content}, name, id=f"{command}: {kind}")
        for command in READERS
        for name in command.split()
        if name.startswith("bad.")
        for kind, content in CONTENTS.items()
    ),
    *(
        pytest.param(command, {f"bad/{name}": content}, "bad", id=f"{command}: {kind} {name}")
        for command, name in FOLDERS
        for kind, content in CONTENTS.items()
    ),
    *(
        pytest.param(
            "check kundur", {"fmus/kundur.toml": content}, "kundur.toml", id=f"{kind} baseline"
        )
        for kind, content in CONTENTS.items()
        if content is not None  # the shipped baseline stands in for a missing one
    ),
    *(pytest.param(command, {}, told, id=command) for command, told in MISTYPED + MALFORMED),
    *(pytest.param(command, {"results": b""}, "results", id=command) for command in UNWRITABLE),
]


@pytest.fixture(scope="module")
def good(tmp_path_factory):
    folder = tmp_path_factory.mktemp("good")
    for name in ("small.raw", "small.dyr"):
        shutil.copy(CASES / name, folder)
    (folder / "good.py").write_text("def experiment(seed, gain: float = 1):\n    return {}\n")
    values = np.random.default_rng(0).normal(size=(2000, 2))
    harness.Recording(0.1 * np.arange(2000), values, ["u", "y"]).save(folder / "good.h5")
    return folder


def test_no_command_is_left_out():
    def commands(lines):
        return {line.split()[0] for line in lines}

    every = {command.name for command in app.registered_commands}
    assert every <= commands(line for line, _ in MISTYPED)
    with_files = every - {"list", "compilers", "cache"}
    assert with_files - {"capture"} == commands([*READERS, *(line for line, _ in FOLDERS)])
    # modes and variables write nothing. replay needs a campaign, so the test of reports has its case.
    assert with_files - {"modes", "variables", "replay"} == commands(UNWRITABLE)


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize(("command", "files", "told"), EVERY_CASE)
def test_a_short_error_and_status_2(good, tmp_path, monkeypatch, command, files, told):
    monkeypatch.chdir(shutil.copytree(good, tmp_path / "here"))
    for name, content in files.items():
        Path(name).parent.mkdir(exist_ok=True)
        if content is not None:
            Path(name).write_bytes(content)
    before = set(filter(Path.is_file, Path().rglob("*")))
    done = CliRunner().invoke(app, command.split())
    (error,) = (line for line in done.stderr.splitlines() if line.lower().startswith("error: "))
    assert (done.exit_code, done.stdout) == (2, ""), error
    assert told in error
    assert len(error) < 300
    assert len(done.stderr.splitlines()) <= 4
    assert set(filter(Path.is_file, Path().rglob("*"))) == before
