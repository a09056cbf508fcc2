"""What every report consists of, and its HTML."""

import base64
import math
import struct
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

import jinja2

from harness.errors import InputError
from harness.files import check_writable, writing
from harness.provenance import command_line
from harness.tables import Table, numeric

FILE = "report.html"
MAX_ROWS = 500
OPEN_ROWS = 12
"""A table with more rows is folded."""

_MOST_DIGITS = 8
_MARK = b'<meta name="generator" content="grid-harness">'
_PNG = b"\x89PNG\r\n\x1a\n"


class Picture(NamedTuple):
    """A PNG file as an ``img`` element takes it."""

    address: str
    width: int
    height: int

    @classmethod
    def of(cls, png: bytes, place: object = "") -> "Picture":
        """Take a file's content."""
        if not png.startswith(_PNG) or len(png) < 24:
            raise InputError(f"{place}: not a PNG file.")
        address = "data:image/png;base64," + base64.b64encode(png).decode()
        return cls(address, *struct.unpack(">II", png[16:24]))


@dataclass(frozen=True)
class Page:
    """The parts of a report, in their order. All that is text is shown as text."""

    kind: str
    title: str
    finding: str
    failed: bool = False
    tables: Mapping[str, Table | str] = field(default_factory=dict)
    figures: Mapping[str, Picture] = field(default_factory=dict)
    """The first stands right under the finding, and the others follow the tables."""
    published: Table | None = None
    command: Sequence[str] | None = None
    """The words of the command that gives the result again, if there is one."""
    facts: Mapping[str, object] = field(default_factory=dict)
    """What else that takes: parameters, hashes, versions."""
    code: Mapping[str, str] = field(default_factory=dict)
    """Of the experiment, by module."""

    def save(self, path: Path, overwrite: bool) -> None:
        """Write the HTML file."""
        templates = jinja2.Environment(
            loader=jinja2.PackageLoader("harness.report"),
            autoescape=True,
            undefined=jinja2.StrictUndefined,
            trim_blocks=True,
            lstrip_blocks=True,
        )
        templates.filters |= {"quoted": _quoted, "in_words": _in_words, "alignments": _alignments}
        text = templates.get_template("report.html").render(
            page=self, max_rows=MAX_ROWS, open_rows=OPEN_ROWS
        )
        with writing(path, overwrite) as scratch:
            scratch.write_bytes(text.encode(errors="replace"))


def check_replaceable(path: Path, overwrite: bool = False) -> None:
    """Refuse a report's usual place if it cannot be written, or another kind of file has it."""
    if path.is_file():
        with path.open("rb") as file:
            overwrite |= _MARK in file.read(1024)
    check_writable(path, overwrite)


def number(value: float, error: float = math.nan, digits: int = 4) -> str:
    """Write a number with some digits or, with a standard error, down to that error's second.

    Whole numbers are written in full, since they are counts.
    """
    if not math.isfinite(value):
        return "-" if math.isnan(value) else str(value)
    if value == round(value) and abs(value) < 1e9:
        return str(round(value))
    if 0 < error < math.inf:
        digits = math.floor(math.log10(abs(value))) - math.floor(math.log10(error)) + 2
        digits = min(max(digits, 2), _MOST_DIGITS)
    return f"{value:.0f}" if 10**digits <= abs(value) < 1e9 else f"{value:.{digits}g}"


def _quoted(command: Sequence[str]) -> str:
    return command_line(map(str, command))


def _in_words(fact: object) -> str:
    if isinstance(fact, Mapping):
        return ", ".join(f"{name} = {value}" for name, value in fact.items())
    return "\n".join(map(_in_words, fact)) if isinstance(fact, list | tuple) else str(fact)


def _alignments(table: Table) -> list[str]:
    columns = zip(*table.rows[:MAX_ROWS], strict=True) if table.rows else [()] * len(table.header)
    short = (numeric(column) and all(len(cell) <= 24 for cell in column) for column in columns)
    return ["number" if each else "text" for each in short]
