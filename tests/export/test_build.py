"""Finding sources, the cache and the C compiler."""

import json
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
