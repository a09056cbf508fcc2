"""Finding sources, the cache and the C compiler."""

import json
import zipfile
from concurrent.futures import ThreadPoolExecutor

import pytest

import harness
from harness.export import find_source

DECAY = 'model M "Größe"\n  output Real x(start=2, fixed=true);\nequation\n  der(x) = -x;\nend M;\n'


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
@pytest.mark.parametrize("newline", ["\r\n", "\r"])
def test_a_file_as_saved_gives_the_same_fmu(modelica, encoding, newline):
    clean = harness.build(path := modelica(DECAY))
    path.write_bytes(DECAY.replace("\n", newline).encode(encoding))
    assert harness.build(path) == clean


def test_the_cache_goes_by_content(modelica):
    first = harness.build(modelica(DECAY))
    made = first.stat().st_mtime_ns
    assert harness.build(modelica(DECAY, "elsewhere/M.mo")).stat().st_mtime_ns == made
    assert harness.build(modelica(DECAY.replace("-x", "-2*x"))) != first


def test_concurrent_builds_share_one_fmu_and_a_broken_one_is_rebuilt(modelica, cli, tmp_path):
    path, cache = modelica(DECAY), tmp_path / "cache"

    def build(_=None):
        return json.loads(cli("build", path, "--json", HARNESS_CACHE=str(cache)).stdout)["fmu"]

    with ThreadPoolExecutor() as pool:
        assert len(set(pool.map(build, range(3)))) == 1
    (fmu,) = cache.glob("*.fmu")
    whole = fmu.read_bytes()
    fmu.write_bytes(whole[:1000])
    build()
    assert fmu.read_bytes() == whole


def test_a_package_folder_and_a_file_inside_it(modelica, tmp_path):
    modelica("package P constant Real k = 3; end P;", "P/package.mo")
    modelica("within P; model B output Real y = k; end B;", "P/B.mo")
    inner = modelica("within P; model A extends B; end A;", "P/A.mo")
    assert harness.Plant(f"{tmp_path / 'P'}:A").start_values("y") == {"y": 3}
    assert find_source(inner).name == "P.A"
    with pytest.raises(harness.InputError, match=r"several models: P.A, P.B"):
        find_source(tmp_path / "P")


@pytest.mark.parametrize("model", ["Grid:M", "Grid:Grid.M", "Grid/M.mo"])
def test_sidecar_files_and_backup_folders_are_no_part_of_a_package(modelica, tmp_path, model):
    modelica("package Grid end Grid;", "Grid/package.mo")
    modelica("within Grid; package Sub end Sub;", "Grid/Sub/package.mo")
    modelica("within Grid; model M extends Sub.A; end M;", "Grid/M.mo")
    for folder, value in (("Sub", 3), ("Backup", 99)):
        modelica(f"within Grid.Sub; model A output Real y = {value}; end A;", f"Grid/{folder}/A.mo")
    modelica("within Grid; model M output Real y = 99; end M;", "Grid/Backup/M.mo")
    for name in ("._M.mo", "Unused.mo"):
        (tmp_path / "Grid" / name).write_bytes(b"\0\5\x16\7\0\2")
    assert harness.Plant(tmp_path / model).start_values("y") == {"y": 3}


def test_a_short_model_in_nested_packages_has_its_full_name(modelica):
    text = "package P package Q model A = B(k=1); end Q; partial model B end B; end P;"
    assert find_source(modelica(text)).name == "P.Q.A"


def test_a_cached_fmu_repeats_its_warnings(modelica, tmp_path, monkeypatch):
    monkeypatch.setenv("HARNESS_CACHE", str(tmp_path / "cache"))
    with zipfile.ZipFile(harness.build(path := modelica(DECAY)), "a") as archive:
        archive.writestr("resources/warnings.json", json.dumps(["M.mo:2: one.", "M.mo:3: two."]))
    with pytest.warns(UserWarning, match=r"M.mo:\d") as caught:
        harness.build(path)
    assert [str(each.message) for each in caught] == ["M.mo:2: one.", "M.mo:3: two."]


@pytest.mark.parametrize("command", ["build", "modes", "check"])
def test_commands_take_a_class_of_a_library(modelica, cli, command):
    modelica(f"package Parts {DECAY} end Parts;", "lib/Parts 1.0.mo")
    done = cli(command, "Parts.M", "--library", "lib", *["--update"] * (command == "check"))
    assert done.returncode == 0, done.stderr


def test_neighbouring_files_are_not_read(modelica):
    modelica("model M broken", "Other.mo")
    assert harness.build(modelica(DECAY + "// beside a broken file")).exists()


def test_no_compiler_says_what_to_install(modelica, cli, tmp_path):
    done = cli("build", modelica(DECAY), CC="no-such-cc", HARNESS_CACHE=str(tmp_path))
    assert done.returncode == 2
    assert "Install gcc" in done.stderr


def test_an_existing_file_is_kept(tmp_path):
    (target := tmp_path / "mine.fmu").write_text("mine")
    with pytest.raises(harness.InputError, match="exists"):
        harness.build("two_area", target)
    assert target.read_text() == "mine"
