"""Writing a file whole or not at all. Windows is simulated by the errors that it gives."""

import errno
import os
from pathlib import Path

import pytest

import harness
from harness import files


@pytest.fixture
def old(tmp_path):
    (tmp_path / "a.txt").write_text("old")
    return tmp_path / "a.txt"


def write_new(path):
    with files.writing(path, overwrite=True) as scratch:
        scratch.write_text("new")


def failing(code):
    def fail(*_):
        raise OSError(code, os.strerror(code))

    return fail


def test_the_content_is_on_the_disk_before_it_has_the_name(old, monkeypatch):
    seen = []
    monkeypatch.setattr(os, "fsync", lambda file: seen.append((os.read(file, 9), old.read_text())))
    write_new(old)
    assert seen == [(b"new", "old")]
    assert old.read_text() == "new"


@pytest.mark.parametrize("code", [errno.ENOSPC, errno.EDQUOT])
def test_a_full_disk_that_shows_only_on_syncing_keeps_the_old_file(old, monkeypatch, code):
    monkeypatch.setattr(os, "fsync", failing(code))
    with pytest.raises(harness.InputError) as caught:
        write_new(old)
    assert str(caught.value) == f"Cannot write {old}: {os.strerror(code)}."
    assert isinstance(caught.value, OSError)
    assert [each.read_text() for each in old.parent.iterdir()] == ["old"]


def test_a_file_system_that_cannot_sync_is_still_written(old, monkeypatch):
    monkeypatch.setattr(os, "fsync", failing(errno.EINVAL))
    write_new(old)
    assert old.read_text() == "new"


def test_a_file_that_windows_holds_is_waited_for_and_then_named(old, monkeypatch):
    replace = Path.replace
    monkeypatch.setattr(Path, "replace", failing(errno.EACCES))
    monkeypatch.setattr(files.time, "sleep", lambda _: None)
    with pytest.raises(harness.InputError, match=r"Cannot replace .*a\.txt.*close it"):
        write_new(old)
    assert [each.read_text() for each in old.parent.iterdir()] == ["old"]

    monkeypatch.setattr(
        files.time, "sleep", lambda _: monkeypatch.setattr(Path, "replace", replace)
    )
    write_new(old)
    assert old.read_text() == "new"
