"""Checks as a JUnit file, which CI services show."""

import re
from collections.abc import Sequence
from pathlib import Path
from xml.etree.ElementTree import Element, ElementTree, SubElement, indent

from harness.files import writing
from harness.study.regression.checks import Check


def write_junit(checks: Sequence[Check], path: Path) -> None:
    """Write a suite for each model, with a case for each part. An earlier report is replaced."""
    root = Element("testsuites")
    for check in checks:
        counts = {
            "tests": str(len(check.parts)),
            "failures": str(sum(map(bool, check.parts.values()))),
        }
        suite = SubElement(root, "testsuite", counts, name=_printable(check.name))
        for part, moved in check.parts.items():
            case = SubElement(
                suite, "testcase", classname=_printable(check.name), name=_printable(part)
            )
            if moved:
                SubElement(case, "failure", message=_printable(moved[0])).text = _printable(
                    "\n".join(moved)
                )
    indent(root)
    with writing(path, overwrite=True) as scratch:
        ElementTree(root).write(scratch, encoding="UTF-8", xml_declaration=True)


def _printable(text: str) -> str:
    return re.sub("[\x00-\x08\x0b-\x1f\ufffe\uffff]", " ", text)
