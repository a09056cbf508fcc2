"""Finding libraries, choosing their versions, and the hash of what a model can reach."""

import os

import pytest

import harness
from harness.export import find_source, source
from harness.export.loading import load_classes
from harness.export.missing import STAND_IN, missing_library

pytestmark = pytest.mark.filterwarnings("error")

USER = "model M Real y = Parts.k; {} end M;"


@pytest.fixture(autouse=True)
def bare_machine(tmp_path, monkeypatch):
    for variable in ("MODELICAPATH", "OPENMODELICALIBRARY", "APPDATA"):
        monkeypatch.delenv(variable, raising=False)
    monkeypatch.setenv("HOME", str(tmp_path / "home"))
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def library(modelica):
    """Writes a library whose description is its path."""

    def write(path, body=""):
        name = path.rpartition("/")[2].removesuffix(".mo").partition(" ")[0]
        file = path if path.endswith(".mo") else f"{path}/package.mo"
        modelica(f'package {name} "{path}" {body} end {name};', file)

    return write


def loaded(model, *libraries):
    return load_classes(find_source(model, libraries), libraries)


def taken(name, model, *libraries):
    return loaded(model, *libraries)[0][name].description


def uses(name, version):
    return f'annotation(uses({name}(version="{version}")));'


def test_the_order_of_the_places(modelica, library, monkeypatch):
    model = modelica(USER.format(""))
    library("Parts.mo")
    assert "Parts" not in loaded(model)[0]
    library(own_folder := "home/.openmodelica/libraries/Parts 1.0")
    assert taken("Parts", model) == taken("Parts", model, "Parts") == own_folder
    library("om/Parts.mo")
    monkeypatch.setenv("OPENMODELICALIBRARY", "om")
    assert taken("Parts", model) == "om/Parts.mo"
    library("path/Parts")
    monkeypatch.setenv("MODELICAPATH", os.pathsep.join(["nowhere", "", "path"]))
    assert taken("Parts", model) == "path/Parts"
    library("beside/Parts")
    library("beside/Other")
    assert taken("Parts", model, "beside/Other") == "beside/Parts"
    library("lib/Parts 2.0.mo")
    assert taken("Parts", model, "beside/Other", "lib") == "lib/Parts 2.0.mo"
    assert taken("Parts", model, "lib", "om/Parts.mo") == "om/Parts.mo"
    assert taken("Parts", model, "lib", "path/Parts/package.mo") == "path/Parts"


@pytest.mark.parametrize(
    ("wanted", "version"),
    [("", "10.0"), ("2.0", "2.0"), ("2.0.0", "2.0"), ("3.1", "3.1+maint.om"), ("1.5", "2.0")],
)
def test_uses_picks_the_version(modelica, library, wanted, version):
    for each in ("1.0", "3.1+maint.om", "10.0 Beta 1", "10.0", "copy"):
        library(f"lib/Parts {each}")
    library("lib/Parts 2.0", 'annotation(conversion(noneFromVersion="1.5"));')
    model = modelica(USER.format(wanted and uses("Parts", wanted)))
    assert taken("Parts", model, "lib") == f"lib/Parts {version}"


def test_a_version_in_a_later_folder_and_one_that_is_named(modelica, library):
    library("first/Parts 1.0")
    library("second/Parts", 'annotation(version="2.0");')
    model = modelica(USER.format(uses("Parts", "2.0")))
    assert taken("Parts", model, "first", "second") == "second/Parts"
    with pytest.warns(UserWarning, match=r"M uses Parts 2.0, but gets version 1.0 from .*first"):
        assert taken("Parts", model, "first", "second", "Parts 1.0") == "first/Parts 1.0"


def test_the_uses_of_a_library_count(modelica, library):
    library("lib/Top", uses("Parts", "1.0"))
    for version in ("1.0", "2.0"):
        library(f"lib/Parts {version}", uses("Base", version))
        library(f"lib/Base {version}.mo")
    model = modelica(USER.format("Top.A a;"))
    assert [taken(name, model, "lib") for name in ("Parts", "Base")] == [
        *("lib/Parts 1.0", "lib/Base 1.0.mo")
    ]


def test_the_users_standard_library_wins_over_the_stand_in(modelica, library):
    model = modelica(f"model M {uses('Modelica', '4.0.0')} end M;")
    assert loaded(model)[0]["Modelica"].place.file == str(STAND_IN / "package.mo")
    library("lib/Modelica 4.0.0")
    library("lib/GridHarness")
    assert taken("Modelica", model, "lib") == "lib/Modelica 4.0.0"
    assert taken("GridHarness", model, "lib") != "lib/GridHarness"
    assert taken("GridHarness", model, "lib/GridHarness") == "lib/GridHarness"


def test_the_fingerprint_covers_what_is_in_reach_and_no_more(modelica, library):
    model = modelica(
        """model M "not Other" Real y = Parts.k; // nor Other
          Table a(file="data/a.txt"), b(file="modelica://Tables/b"); end M;"""
    )
    library("lib/Parts", "constant Real k = Base.k;")
    for name in ("Base", "Other", "Tables"):
        library(f"lib/{name}")

    def after(file):
        modelica("changed", file)
        return loaded(model, "lib")[1]

    start, shipped = loaded(model, "lib")[1], loaded("kundur")[1]
    for file in ("lib/Other/A.mo", "lib/Base/._A.mo", "lib/Base/Backup/A.mo", "lib/Base/run.h5"):
        assert after(file) == start
    files = ["lib/Base/A.mo", "lib/Parts/Resources/c/d.txt", "data/a.txt", "lib/Tables/b"]
    assert len({start, *map(after, files)}) == 1 + len(files)
    library("lib/Modelica")
    assert loaded("kundur", "lib")[1] == shipped


@pytest.mark.parametrize(
    "model", ["lib/Parts 1.0:Parts.Sub.A", "lib:Parts.Sub.A", "Parts.Sub.A", "Parts:A", "Parts"]
)
def test_ways_to_name_a_class_in_a_library(modelica, library, tmp_path, model):
    library("lib/Parts 1.0")
    modelica("within Parts; package Sub model A end A; end Sub;", "lib/Parts 1.0/Sub.mo")
    found = find_source(model, ["lib"])
    assert (found.name, found.root) == ("Parts.Sub.A", tmp_path / "lib" / "Parts 1.0")


def test_a_full_name_needs_no_scan(shared, monkeypatch):
    monkeypatch.setattr(source, "read_texts", None)
    name, folder = "OpenIPSL.Examples.TwoAreas.Two_Areas_PSSE", shared("modelica")
    top, _ = loaded(f"{folder}/OpenIPSL:{name}", folder)
    assert top["Modelica"].place.file == str(folder / "Modelica" / "package.mo")
    assert top["Complex"].restriction == "operator record"


def test_a_lone_file_within_a_library(modelica, library):
    library("lib/Parts")
    model = modelica("within Parts; model M end M;")
    assert "M" in loaded(model, "lib")[0]["Parts"].stored
    with pytest.raises(harness.InputError, match="it belongs to a package"):
        find_source(model)


def test_copies_in_a_package_count_only_when_they_are_named(modelica, library):
    library("G")
    for file in ("G/A.mo", "G/A copy.mo", "G/A_old.mo", "G/Sub/A.mo"):
        modelica(f'within G; model A "{file}" end A;', file)
    modelica("within G; package Sub end Sub;", "G/Sub/package.mo")
    assert loaded("G:A")[0]["G"].stored["A"].description == "G/A.mo"
    for file in ("G/A copy.mo", "G/A_old.mo"):
        assert loaded(file)[0]["G"].stored["A"].description == file


def test_misplaced_classes_that_the_first_release_took(modelica):
    modelica("package G end G;", "G-main/package.mo")
    modelica("within G; package Sub end Sub;", "G-main/Sub/package.mo")
    modelica("within G; model Moved end Moved;", "G-main/Sub/Moved.mo")
    modelica("model Bare end Bare;", "G-main/Sub/Bare.mo")
    modelica("within G; model Extra end Extra; model M end M;", "G-main/M.mo")
    modelica("within G; model Broken model Absent", "G-main/Broken.mo")
    top, _ = loaded("G-main:M")
    stored = top["G"].stored
    assert all([stored["M"], stored["Moved"], stored["Extra"], top["Bare"]])
    assert "Absent" not in stored
    assert [each.split(":")[0] for each in top.warnings] == ["Moved.mo", "M.mo", "Bare.mo"]


@pytest.mark.parametrize(
    ("model", "libraries", "message"),
    [
        ("kundur", ["lib", "Prts"], "Did you mean Parts"),
        ("kundur", ["a/b"], "a/b: no such file"),
        ("kundur", ["./empty"], "not a Modelica library"),
        ("kundur", ["Modelica"], "github.com/modelica/ModelicaStandardLibrary"),
        ("OpenIPSL.Examples.A", [], "github.com/OpenIPSL/OpenIPSL"),
        ("lib:Other.A", [], "It holds Parts"),
        ("Parts.Sub.B", ["lib"], "Did you mean Parts.Sub.A"),
    ],
)
def test_bad_input(library, modelica, model, libraries, message):
    library("lib/Parts", "package Sub model A end A; end Sub;")
    modelica("", "empty/._Parts.mo")
    with pytest.raises(harness.InputError, match=message):
        harness.build(model, libraries=libraries)


def test_one_line_on_a_missing_library(modelica, library):
    def line(name, *libraries):
        return missing_library(name.split("."), loaded(modelica(USER.format("")), *libraries)[0])

    assert "github.com/OpenIPSL/OpenIPSL" in line("OpenIPSL.Electrical.Bus")
    for name in ("Complex", "ModelicaServices.Machine.eps", "Modelica.Blocks.Continuous.PI"):
        assert "github.com/modelica/ModelicaStandardLibrary" in line(name)
    assert line("Parts.k") == "If Parts is a library, name its folder with --library."
    assert line("speeed") == line("GridHarness.Grid.Buss") == ""
    library("lib/Modelica")
    assert line("Modelica.Blcks", "lib") == ""
    assert "Modelica.Units.SI" in line("Modelica.SIunits.Time", "lib")
