"""Folders as packages, by the specification's chapter 13."""

import pytest

from harness.compiler.syntax.packages import top_level
from harness.compiler.syntax.storage import files_of
from harness.errors import InputError, ModelError


@pytest.fixture
def package(modelica):
    modelica("within P; package Sub end Sub;", "P 1.0/Sub/package.mo")
    modelica('within P.Sub; model A "in place" end A;', "P 1.0/Sub/A.mo")
    return modelica("package P package Inline end Inline; end P;", "P 1.0/package.mo").parent


def test_classes_are_read_on_first_use_and_once(package, modelica):
    modelica("within P; model Broken", "P 1.0/Broken.mo")
    (package / "Binary.mo").write_bytes(b"\0\1\2")
    top = top_level([modelica("model Unused", "Unused.mo"), package])
    assert "Real" not in top
    stored = top["P"].stored
    assert list(stored) == ["Binary", "Broken", "Sub"]
    assert "Broken" in stored
    assert stored["Sub"].stored["A"] is top["P"].stored["Sub"].stored["A"]
    with pytest.raises(ModelError, match=r"Broken.mo:1: syntax error"):
        stored["Broken"]
    with pytest.raises(InputError, match=r"Binary.mo: not a text file"):
        stored["Binary"]
    with pytest.raises(ModelError, match=r"Unused.mo:1: syntax error"):
        top["Unused"]


def test_what_is_no_part_of_a_package(package, modelica):
    for name in ("._B.mo", "B copy.mo", "B.mo~", "Backup/B.mo", "Sub.bak/package.mo", ".git/B.mo"):
        modelica("within P; model B end B;", f"P 1.0/{name}")
    assert list(top_level([package])["P"].stored) == ["Sub"]
    (package / "Sub" / "Loop").symlink_to(package)
    assert [file.parent.name for file in files_of(package)] == ["P 1.0", "Sub", "Sub", "Loop"]


def test_the_first_wins(package, modelica):
    mine = modelica('model /* odd */ Q end Q; package P "mine" end P;', "Mine.mo")
    assert list(top_level([mine, package])) == ["Q", "P"]
    assert "Q" in top_level([mine])
    assert top_level([mine, package])["P"].description == "mine"
    assert top_level([package, mine])["P"].description == ""
    assert top_level([mine], installed=[package])["P"].description == "mine"
    other = modelica('package P "other" end P;', "P 2.0.mo")
    assert top_level([], installed=[other, package])["P"].description == "other"


def test_a_file_joins_the_package_that_it_is_within(package, modelica):
    edited = modelica('within P.Sub; model A "edited" end A; model B end B;', "Edited.mo")
    inline = modelica("within P.Inline; model C end C;", "C.mo")
    top = top_level([edited, inline], installed=[package])
    assert list(top) == ["P"]
    assert list(top["P"].stored["Sub"].stored) == ["A", "B"]
    assert top["P"].stored["Sub"].stored["A"].description == "edited"
    assert "C" in top["P"].body.elements[0].stored
    assert top_level([package, edited])["P"].stored["Sub"].stored["A"].description == "in place"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            "within Q; model B end B;",
            r"B.mo:1: .*must begin with `within P;`, but it has `within Q",
        ),
        ("within P;\nmodel C end C;", r"B.mo:2: .*must define B, but it defines C"),
        ("", r"B.mo:1: .*it has no class"),
    ],
)
def test_a_file_that_contradicts_its_place(package, modelica, text, message):
    modelica(text, "P 1.0/B.mo")
    with pytest.raises(ModelError, match=message):
        top_level([package])["P"].stored["B"]


def test_warnings_come_from_the_files_that_are_read(package, modelica):
    modelica("model B Real x(start=1,); end B;", "P 1.0/B.mo")
    top = top_level([package])
    stored = top["P"].stored
    assert top.warnings == []
    stored["B"]
    assert ["comma" in top.warnings[0], "`within P;`" in top.warnings[1]] == [True, True]
