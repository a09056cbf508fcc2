import json
from xml.etree import ElementTree

import pytest

import harness
from harness.export.source import LIBRARY


@pytest.mark.parametrize("network", harness.networks())
def test_each_shipped_network_is_as_its_baseline(network):
    harness.check(network).require()


@pytest.mark.parametrize(
    ("network", "change", "failing", "message"),
    [
        ("kundur", {"G1.H": 6.63}, "modes", r"1\.30 Hz mode: frequency 1\.3009 Hz to 1\.29"),
        ("ieee68", {"G5.H": 13.26}, "modes", "Hz mode: frequency"),
        ("kundur", {"pss_gain": -20}, "modes", r"damping .* % to -"),
        ("kundur", {"load7.P": 9.7}, "steady state", r"G1\.p: 7\.001\d* to 7\.03"),
        ("kundur", {"load7.P": 99}, "running", "power flow"),
    ],
)
def test_a_change_is_named(network, change, failing, message):
    outcome = harness.check(network, parameters=change)
    assert outcome.parts[failing]
    with pytest.raises(AssertionError, match=message):
        outcome.require()


@pytest.mark.parametrize(
    ("network", "change"),
    [("two_area", {"G3.exciter.EMAX": 5}), ("kundur", {"G2.stabilizer.LSMAX": 0.02})],
)
def test_a_lowered_limit_fails_in_the_faults_only(network, change):
    failing = [
        part for part, moved in harness.check(network, parameters=change).parts.items() if moved
    ]
    assert failing
    assert all(part.startswith("fault at") for part in failing)


def test_another_optimization_level_passes(monkeypatch):
    usual = harness.build("kundur").read_bytes()
    monkeypatch.setenv("CFLAGS", "-O0")
    assert harness.build("kundur").read_bytes() != usual
    harness.check("kundur").require()


def test_a_renamed_output(tmp_path):
    text = (LIBRARY / "Networks" / "TwoArea.mo").read_text().replace("G4", "G9")
    text = text.replace("within GridHarness.Networks;", "").replace(
        "  parameter", "  import GridHarness.*;\n  parameter", 1
    )
    (tmp_path / "T.mo").write_text(text)
    fmu = harness.build(tmp_path / "T.mo", tmp_path / "two_area.fmu")
    moved = harness.check(fmu, baselines=LIBRARY.parents[1] / "fmus").parts["variables"]
    assert "output G4.angle, G4.speed, G4.p, G4.q is gone" in moved


def test_a_users_own_fmu_in_their_own_folder(cli, faulty, tmp_path):
    (tmp_path / "fmus").mkdir()
    (tmp_path / "fmus" / "mine.fmu").write_bytes(faulty.read_bytes())
    missing = cli("check")
    assert (missing.returncode, "--update" in missing.stdout) == (1, True)
    assert cli("check", "--update").returncode == 0
    path = tmp_path / "fmus" / "mine.toml"
    assert cli("check", "fmus/mine.fmu").returncode == 0

    path.write_bytes(
        edited := path.read_text()
        .replace('"u", 0.1, 1.0', '"u", 0.1, 2.0')
        .replace("\n", "\r\n")
        .encode("utf-8-sig")
    )
    failed = cli("check", "--junit", "report.xml", "--json")
    assert failed.returncode == 1
    assert json.loads(failed.stdout)["checks"][0]["moved"]["step on u"] == [
        "change of x at 5 s: 4.9 to 9.8"
    ]
    assert [
        f.get("message") for f in ElementTree.parse(tmp_path / "report.xml").iter("failure")
    ] == ["change of x at 5 s: 4.9 to 9.8"]
    assert (tmp_path / "results" / "check" / "mine.html").exists()
    assert path.read_bytes() == edited

    assert cli("check", "--update").returncode == 0
    assert '"u", 0.1, 2.0' in path.read_text()
    assert cli("check").returncode == 0


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("format_version = 1", "format_version = 2", "newer"),
        ("frequency =", "frequncy =", "frequncy"),
        ("response = 0.01", "response = nan", "finite"),
        ("[outputs]", "[outputs", "line"),
        ("format_version = 1", 'format_version = "1"', "format_version must be a finite number"),
        ("\nname = ", "\n# ", "a response lacks 'name'"),
        ("\ndt = ", "\ndt = -", "dt must be above 0"),
        ("fault at", "défaut", "Save it as UTF-8"),
    ],
)
def test_a_spoilt_baseline_is_named(tmp_path, old, new, message):
    (tmp_path / "kundur.toml").write_text(
        (LIBRARY.parents[1] / "fmus" / "kundur.toml").read_text().replace(old, new), "cp1252"
    )
    with pytest.raises(harness.InputError, match=f"kundur.toml: .*{message}"):
        harness.check("kundur", baselines=tmp_path)
