"""Which library is loaded, whose it is, and what becomes of its folder."""

import shutil
import struct
import tempfile
import zipfile

import fmpy
import pytest

import harness
from harness import fmi
from harness.export import openmodelica
from harness.fmi.folders import new_folder, remove_folder
from harness.fmi.library import binary_place

INTEL_ELF, ARM_ELF = (b"\x7fELF".ljust(18) + struct.pack("<H", each) for each in (62, 183))
INTEL_MACH_O, UNIVERSAL = struct.pack("<2I", 0xFEEDFACF, 0x01000007), b"\xca\xfe\xba\xbe"


@pytest.mark.parametrize(
    ("system", "header", "expected"),
    [
        ("linux", INTEL_ELF, "aarch64-linux"),
        ("linux", ARM_ELF, "linux64"),
        ("darwin", INTEL_MACH_O, "aarch64-darwin"),
        ("darwin", UNIVERSAL, "darwin64"),
    ],
)
def test_on_arm_a_library_for_intel_does_not_count(monkeypatch, tmp_path, system, header, expected):
    monkeypatch.setattr(fmpy, "platform", f"{system}64")
    monkeypatch.setattr(fmpy, "platform_tuple", f"aarch64-{system}")
    monkeypatch.setattr(fmpy, "architecture", "aarch64")
    (folder := tmp_path / "binaries" / f"{system}64").mkdir(parents=True)
    (folder / f"M{fmpy.sharedLibraryExtension}").write_bytes(header)
    assert binary_place(tmp_path, 2, "M").split("/")[1] == expected


def test_fmi_2_may_use_the_folders_of_fmi_3(strict):
    plant = harness.Plant(strict(2, "cosimulation", platform=fmpy.platform_tuple))
    assert plant.start_values("y") == {"y": 0}


def test_a_library_is_loaded_once(strict, monkeypatch):
    plant = harness.Plant(strict(2, "cosimulation"))
    monkeypatch.setattr(fmpy.fmi1, "cdll", None)
    assert harness.simulate(plant, 1).status == "complete"


def test_a_folder_that_is_in_use_is_removed_later(monkeypatch, tmp_path):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    in_use, left = new_folder(), new_folder()
    with monkeypatch.context() as windows:
        windows.setattr(shutil, "rmtree", lambda *_, **__: None)
        remove_folder(left)
    later = new_folder()
    assert set(tmp_path.resolve().iterdir()) == {in_use, later}


@pytest.mark.parametrize(("model", "is_own"), [(openmodelica._TOP, True), ("Theirs", False)])
def test_our_exports_through_openmodelica_are_told_from_others(strict, tmp_path, model, is_own):
    with (
        zipfile.ZipFile(strict(2, "cosimulation")) as plain,
        zipfile.ZipFile(path := tmp_path / "omc.fmu", "w") as archive,
    ):
        xml, binary = plain.namelist()
        tool = b'generationTool="OpenModelica Compiler" modelName='
        archive.writestr(xml, plain.read(xml).replace(b"modelName=", tool))
        archive.writestr(binary, plain.read(binary) + f"{model}\0".encode())
    assert fmi.load(path).description.is_own == is_own
