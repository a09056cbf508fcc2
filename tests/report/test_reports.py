import json
import math
import shlex
from html.parser import HTMLParser
from pathlib import Path

import numpy as np
import pytest
from typer.testing import CliRunner

import harness
from harness.cli import app

ODD = "<script>$\\x{$ 'a' \"b\" & $(c)"
EXPERIMENT = """
import harness

def experiment(seed: int, note: str = "none", gain: float = 2, broken: bool = False):
    recording = harness.Recording([0, 1], [[0], [gain]], [note])
    return harness.Result(
        {"value": seed % 7 + gain, note: float("inf"), "lost": float("nan")},
        recordings={"ramp": recording},
        figures={"ramp": lambda figure: recording.plot("*" * (not broken), figure.subplots())},
        tables={note: harness.Table((note, "n"), [(note, "1")], note), "Metrics": [note]},
        finding=f"Found {note}",
        published={"value": f"paper {gain}"},
    )

def summarize(campaign):
    return {"Summed": harness.Table(("runs",), [(f"all {len(campaign)}",)])}
"""


class Page(HTMLParser):
    """Reads a report, and holds it to loading nothing."""

    def __init__(self, path):
        super().__init__()
        self.texts, self.tags, self.by_class, self._class = [], [], {}, None
        self.feed(source := Path(path).read_text("utf-8"))
        assert not {"script", "iframe", "a", "object"} & set(self.tags)
        assert "url(" not in source
        assert "@import" not in source

    def handle_starttag(self, tag, attributes):
        attributes = dict(attributes)
        assert all(attributes.get(key, "data:").startswith("data:") for key in ("src", "href"))
        self.tags.append(tag)
        self._class = attributes.get("class", tag).split()[0]

    def handle_data(self, text):
        if text.strip():
            self.texts.append(text)
            self.by_class.setdefault(self._class, []).append(text)

    @property
    def finding(self):
        return self.by_class["finding"][0]

    @property
    def command(self):
        return shlex.split(self.by_class["command"][0])[1:]


def call(*arguments, status=0):
    done = CliRunner().invoke(app, list(map(str, arguments)))
    assert done.exit_code == status, done.stderr
    return done


@pytest.fixture(autouse=True)
def _in_a_folder_with_an_experiment(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("my study.py").write_text(EXPERIMENT)


def test_a_run_leaves_a_report_whose_command_repeats_it_and_loses_nothing():
    call("run", "my study.py", "--seed", 3, "--set", f"note={ODD}", "--set", "gain=0.1")
    first = Path("results/my study-seed3")
    before = {path: path.read_bytes() for path in first.iterdir()}
    page = Page(first / "report.html")
    assert page.finding == f"Found {ODD}"
    assert page.by_class["h2"] == [
        "Beside the published figures", "Tables", "How to repeat it"
    ]  # fmt: skip
    assert page.texts.count(ODD) == 6
    assert {"paper 0.1", "3.1", "inf", str([ODD]), EXPERIMENT} <= set(page.texts)

    call(*page.command)
    stored = [json.loads(path.read_text()) for path in Path("results").glob("*/run.json")]
    assert [each["metrics"] for each in stored] == [{"value": 3.1, ODD: "inf", "lost": None}] * 2
    assert "--overwrite" in call(*page.command, "-o", first, status=2).stderr
    call("report", first)
    assert {path: path.read_bytes() for path in first.iterdir()} == before


def test_a_parameter_that_no_text_gives_leaves_no_command():
    harness.run("my study.py", note=" padded ").save("run")
    page = Page(harness.write_report("run"))
    assert "command" not in page.by_class


def test_a_figure_that_fails_costs_that_figure_only():
    told = call("run", "my study.py", "--set", "broken=true", "-o", "run", status=1).stderr
    assert "ramp.png could not be drawn" in told
    assert Page("run/report.html").finding == "Found none"
    assert Path("run/ramp.h5").exists()


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"format_version": 2}, "needs a newer"),
        ({"figures": {"a": "../a.png"}}, "cannot name a file"),
        ({"figures": {"a": "run.json"}}, "not a PNG"),
        ({"metrics": {"a": "b"}}, "damaged"),
        ({"provenance": {"code": 1}}, "damaged"),
    ],
)
def test_a_damaged_index_is_refused(change, message):
    harness.Result({"a": math.pi}).save("run")
    index = Path("run/run.json")
    index.write_text(json.dumps(json.loads(index.read_text()) | change))
    with pytest.raises(harness.InputError, match=message):
        harness.write_report("run")


def test_only_an_earlier_report_is_replaced_unasked():
    harness.Result({"a": math.pi}).save("run")
    Path("run/report.html").write_text("my notes")
    with pytest.raises(harness.InputError, match="exists"):
        harness.write_report("run")
    report = harness.write_report("run", overwrite=True)
    assert Page(report).finding == "The run gave a = 3.142."


def test_a_campaign_is_reported_without_its_code():
    call("campaign", "my study.py", "--runs", 2, "--set", "gain=1,2.5", "--workers", 1, "-o", "c")
    call("replay", "c", 1)
    assert "paper 2.5" in Page("c/replay-1/report.html").texts
    Path("c/replay-2").touch()
    assert "Cannot write c/replay-2" in call("replay", "c", 2, status=2).stderr

    Path("my study.py").unlink()
    page = Page(harness.write_report("c", "again.html"))
    assert page.texts == Page("c/report.html").texts
    assert page.finding.startswith("4 of 4 runs succeeded. Means over the grid: value from")
    assert {"paper 1.0", "paper 2.5", "all 4"} <= set(page.texts)
    assert page.command[:8] == [
        "campaign", "my study.py", "--runs", "2", "--seed", "0", "--set", "gain=1.0,2.5"
    ]  # fmt: skip
    campaign = harness.Campaign.load("c")
    lines = campaign.plot("value").lines
    medians = [np.median(campaign["value"][k::2]) for k in (0, 1)]
    assert all(any(list(line.get_xdata()) == [m, m] for line in lines) for m in medians)


def test_a_failed_check_is_reported_with_its_command():
    call("check", "two_area", "--set", "G1.H=60", status=1)
    page = Page("results/check/two_area.html")
    assert "Modes: " in page.finding
    assert page.tags.count("img") >= 2
    assert page.command == ["check", "two_area", "--baselines", "fmus", "--set", "G1.H=60.0"]


def test_a_recording_is_reported_with_its_least_damped_mode():
    time = np.arange(0, 20, 0.05)
    pole = 2 * np.pi * 0.6 * (-0.04 / (1 - 0.04**2) ** 0.5 + 1j)
    values = np.outer(np.exp(pole * time), [1, -0.5j]).real
    values += np.random.default_rng(0).normal(0, 1e-5, values.shape)
    harness.Recording(time, values, [ODD, "_b"], units=[ODD, ""]).save("-a.h5")
    page = Page(harness.write_report("-a.h5"))
    assert "one mode at 0.600 Hz, with 4.00 % damping" in page.finding
    assert page.command == ["report", "./-a.h5"]
    assert page.tags.index("img") < page.tags.index("table")
    assert ODD in page.texts


def test_a_report_holds_only_the_part_that_was_asked_for():
    harness.Recording(np.arange(90), np.arange(180).reshape(90, 2), ["a", "b"]).save("a.h5")
    call("report", "a.h5", "--start", 21, "--end", 39, "--channels", "b")
    page = Page("a.h5.html")
    assert "1 channels, 19 samples from 21 s to 39 s; complete" in page.texts
    assert page.command[2:] == ["--start=21.0", "--end=39.0", "--channels=b"]


def test_a_recording_too_short_for_modes_is_still_shown():
    Path("a.csv").write_text("x\n1\n2\n4\n")
    call("report", "a.csv", "--rate", 10)
    page = Page("a.csv.html")
    assert page.finding.startswith("No modes were estimated.")
    assert (page.command[-1], page.tags.count("img")) == ("--rate=10.0", 1)
