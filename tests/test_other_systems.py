"""What differs on Windows and macOS, simulated by the system's name and the errors that it gives."""

import errno
import io
import os
import sys
from types import SimpleNamespace

import psutil
import pytest

import harness
from harness import Recording, child, cli, provenance
from harness.recording import hdf5
from harness.study import run_folder


@pytest.fixture
def pretend(monkeypatch):
    """Makes one module believe that it runs on another system."""
    return lambda module, name: monkeypatch.setattr(module, "sys", SimpleNamespace(platform=name))


@pytest.mark.parametrize(
    ("word", "quoted"),
    [
        (r"C:\studies\a.py", r"C:\studies\a.py"),
        (r"C:\my studies\a.py", r'"C:\my studies\a.py"'),
        ("noise=0.02,0.05", '"noise=0.02,0.05"'),  # PowerShell's lists have commas
        ("a&b", '"a&b"'),
        ("", '""'),
        ("my folder\\", '"my folder\\\\"'),
        ('say "no"', '"say ""no"""'),
    ],
)
def test_a_command_is_quoted_for_windows(pretend, word, quoted):
    pretend(provenance, "win32")
    assert provenance.command_line(["harness", word]) == f"harness {quoted}"


@pytest.mark.parametrize(
    ("system", "names", "refusal"),
    [("win32", ["Aux"], "a device"), ("darwin", ["run", "Run"], "one file")],
)
def test_names_that_would_not_be_files_of_their_own(pretend, system, names, refusal):
    figures = dict.fromkeys(names, print)
    pretend(run_folder, "linux")
    harness.Result({}, figures=figures)
    pretend(run_folder, system)
    with pytest.raises(harness.InputError, match=refusal):
        harness.Result({}, figures=figures)


def test_a_loaded_recording_does_not_hold_its_file_on_windows(pretend, tmp_path):
    pretend(hdf5, "win32")
    Recording([0, 1], [[2], [3]], ["x"]).save(path := tmp_path / "a.h5")
    loaded = Recording.load(path)
    assert str(path.resolve()) not in [each.path for each in psutil.Process().open_files()]
    path.unlink()
    assert loaded["x"].tolist() == [2, 3]


def test_a_dead_pipe_of_windows_shows_on_receiving():
    def write(_):
        raise OSError(errno.EINVAL, "Invalid argument")

    channel = child.Channel(io.BytesIO(), SimpleNamespace(write=write))
    channel.send("anything")
    with pytest.raises(child.DiedError):
        channel.receive()


@pytest.mark.parametrize(
    ("status", "cause", "killed"), [(0xC0000005, "0xC0000005", False), (1, "status 1", True)]
)
def test_how_a_child_ended_on_windows(pretend, status, cause, killed):
    pretend(child, "win32")
    ended = child.Child.__new__(child.Child)
    child.Channel.__init__(ended, io.BytesIO(), io.BytesIO())
    ended.process = SimpleNamespace(wait=lambda: status)
    with pytest.raises(child.DiedError, match=cause):
        ended.receive()
    assert ended.was_killed() == killed


def test_output_in_a_code_page_that_lacks_a_letter(tmp_path, monkeypatch):
    (tmp_path / "a.py").write_text("def experiment(seed): return {'ζ': 1}", encoding="utf-8")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(os, "environ", os.environ.copy())
    monkeypatch.setattr(sys, "argv", ["harness", "run", "a.py"])
    monkeypatch.setattr(sys, "stdout", output := io.TextIOWrapper(io.BytesIO(), "cp1252"))
    with pytest.raises(SystemExit, match="0"):
        cli.main()
    output.seek(0)
    assert r"\u03b6" in output.read()
