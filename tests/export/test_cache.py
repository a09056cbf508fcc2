"""The cache, in bad surroundings and at its limit."""

import errno
import json
import os
import shutil
import sys
import time
import zipfile

import pytest
from typer.testing import CliRunner

import harness
from harness.cli import app
from harness.export.cache import cache_folder, cached, keep_object, kept_object

DECAY = "model M output Real x(start=2, fixed=true); equation der(x) = -x; end M;"
CONTENT = {"modelDescription.xml": b"<a/>" * 50, "binaries/a.so": bytes(range(200))}
DAY = 24 * 3600


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("HARNESS_CACHE", str(tmp_path / "cache"))
    monkeypatch.delenv("HARNESS_CACHE_LIMIT", raising=False)
    return tmp_path / "cache"


def pack(target):
    with zipfile.ZipFile(target, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in CONTENT.items():
            archive.writestr(name, content)


def fmu(label, make=pack):
    return cached(label, "0" * 64, make)


def age(path, seconds):
    os.utime(path, (time.time() - seconds,) * 2)
    return path


def test_whichever_byte_is_damaged_the_content_is_right(folder):
    path = fmu("a")
    whole = path.read_bytes()
    for k in range(len(whole)):
        path.write_bytes(whole[:k] + bytes([whole[k] ^ 0x55]) + whole[k + 1 :])
        with zipfile.ZipFile(fmu("a", lambda target: target.write_bytes(whole))) as archive:
            assert {name: archive.read(name) for name in archive.namelist()} == CONTENT, k


def test_an_object_is_given_only_whole_and_for_its_own_key(folder):
    keep_object("a" * 64, b"code\nmore")
    assert kept_object("a" * 64) == b"code\nmore"
    (path,) = folder.glob(".objects/*")
    shutil.copy(path, path.with_stem("b" * 32))
    assert kept_object("b" * 64) is None
    path.write_bytes(path.read_bytes().replace(b"code", b"cade"))
    assert kept_object("a" * 64) is None


def test_a_build_heals_a_zeroed_block_and_an_empty_object(modelica, tmp_path, monkeypatch):
    model = modelica(DECAY)
    harness.build(model)
    shutil.copytree(cache_folder() / ".objects", tmp_path / "cache" / ".objects")
    monkeypatch.setenv("HARNESS_CACHE", str(tmp_path / "cache"))
    path = harness.build(model)
    whole = path.read_bytes()
    path.write_bytes(whole[:4096] + bytes(4096) + whole[8192:])
    for each in path.parent.glob(".objects/*.o"):
        each.write_bytes(b"")
    assert harness.build(model, tmp_path / "copy.fmu").read_bytes() == whole


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no flock")
@pytest.mark.parametrize("number", [errno.ENOLCK, errno.ENOSYS, 524])
def test_a_file_system_without_locks_works(folder, monkeypatch, number):
    def refuse(*_):
        raise OSError(number, os.strerror(number))

    monkeypatch.setattr("fcntl.flock", refuse)
    assert zipfile.is_zipfile(fmu("a"))


def test_a_full_disk_is_explained_and_leaves_nothing(folder):
    def fill(target):
        target.write_bytes(b"PK")
        raise OSError(errno.ENOSPC, "No space left on device")

    with pytest.raises(harness.InputError, match=r"No space left.*HARNESS_CACHE"):
        fmu("a", fill)
    assert not list(folder.glob("*.fmu"))


def test_the_least_recently_used_go_first(folder, monkeypatch):
    a, b, c = (age(fmu(label), hours * 3600) for label, hours in zip("abc", (3, 2, 1), strict=True))
    assert fmu("a", make=None) == a
    monkeypatch.setenv("HARNESS_CACHE_LIMIT", f"{3.5 * a.stat().st_size / 1e6:f}")
    d = fmu("d")
    assert [each.exists() for each in (a, b, c, d)] == [True, False, True, True]


def test_what_was_just_used_stays_and_what_is_not_the_caches_own_always_does(folder, monkeypatch):
    old, fresh = age(fmu("old"), 60), fmu("fresh")
    others = [folder / n for n in ("kundur.toml", "mine.fmu", "my-2024.fmu", ".objects/mine.o")]
    abandoned, unfinished = (folder / f".{digit * 32}.fmu" for digit in "01")
    (folder / ".objects").mkdir()
    for path in [*others, abandoned, unfinished]:
        path.write_text("text")
        age(path, 60 if path == unfinished else 2 * DAY)
    monkeypatch.setenv("HARNESS_CACHE_LIMIT", "0")
    new = fmu("new")
    assert not any(each.exists() for each in (old, abandoned))
    assert all(each.exists() for each in (fresh, new, unfinished, *others))
    assert CliRunner().invoke(app, ["cache", "--clear"]).exit_code == 0
    assert not any(each.exists() for each in (fresh, new))
    assert all(each.exists() for each in (unfinished, *others))


def test_the_command_shows_and_clears(folder, monkeypatch):
    def document(*flags):
        return json.loads(CliRunner().invoke(app, ["cache", "--json", *flags]).stdout)

    assert document()["fmus"] == []
    size = (path := fmu("a")).stat().st_size
    shown = document()
    assert (shown["folder"], shown["bytes"], shown["limit_bytes"]) == (str(folder), size, 2e9)
    assert [each["name"] for each in shown["fmus"]] == [path.name]
    assert path.name in CliRunner().invoke(app, ["cache"]).stdout
    assert document("--clear") == shown | {"bytes": 0, "removed_bytes": size, "fmus": []}
    monkeypatch.setenv("HARNESS_CACHE_LIMIT", "lots")
    assert "number of megabytes" in document()["error"]
