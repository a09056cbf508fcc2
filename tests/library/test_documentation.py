"""Each model and block of the library documents itself where Modelica tools look for it."""

from html.entities import name2codepoint
from xml.etree import ElementTree

import pytest

from harness.cases.catalogue import MODELS
from harness.compiler.syntax.parser import parse
from harness.export.source import LIBRARY
from harness.files import read_text

ENTITIES = "".join(f'<!ENTITY {name} "&#38;#{code};">' for name, code in name2codepoint.items())
"""HTML's named characters, for a parser of XML. Unlike one of HTML, it refuses an unclosed tag."""


def argument(modification, name):
    arguments = modification.arguments if modification else ()
    return next((each.modification for each in arguments if each.name == (name,)), None)


def documentation(definition):
    """Give the HTML of ``annotation (Documentation(info=...))``, which is empty if there is none."""
    annotation = definition.annotation() if definition.annotation else None
    info = argument(argument(annotation, "Documentation"), "info")
    text = info.value.value if info else "<html/>"
    return ElementTree.fromstring(f"<!DOCTYPE html [{ENTITIES}]>{text}")


@pytest.fixture(scope="module")
def classes():
    """The models and blocks, by their names within the library."""
    found = {}
    for file in LIBRARY.rglob("*.mo"):
        stored = parse(read_text(file), file.name)
        for each in stored.classes:
            if each.restriction in ("model", "block"):
                found[".".join([*stored.within[1:], each.name])] = each
    return found


def lacking(classes, names, path):
    """Give those of the named classes whose documentation has nothing at an element path."""
    assert names
    return sorted(name for name in names if documentation(classes[name]).find(path) is None)


def test_each_model_and_block_is_described(classes):
    assert lacking(classes, list(classes), "p") == []


def test_each_device_and_control_shows_its_equations(classes):
    names = [
        name
        for name, each in classes.items()
        if not each.partial and not name.startswith("Networks.")
    ]
    assert lacking(classes, names, "pre") == []


def test_each_device_standard_control_and_network_names_its_source(classes):
    names = {
        name for name, each in classes.items() if each.restriction == "model" and not each.partial
    }
    names |= {each.modelica for each in MODELS.values() if each.slot != "compensator"}
    unsourced = [
        name
        for name in sorted(names - {"System"})
        if not any((p.text or "").startswith("Source:") for p in documentation(classes[name]))
    ]
    assert unsourced == []
