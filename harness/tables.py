"""Results as tables, in a terminal, in Jupyter and as data frames."""

import html
import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from harness.extras import require

if TYPE_CHECKING:
    import pandas

_NO_VALUE = ("", "-")
# With a leading zero, as in 007, digits are a name.
_WHOLE_NUMBER = re.compile(r"[+-]?(0|[1-9][0-9]*)")
_NUMBER = re.compile(rf"{_WHOLE_NUMBER.pattern}(\.[0-9]*)?([eE][+-]?[0-9]+)?|[+-]?(nan|inf)")


@dataclass(frozen=True, repr=False)
class Table:
    """Rows of text under a header, which print as a table in a terminal and in Jupyter.

    Columns of numbers are aligned right. The ``table()`` of any result gives one.

    Parameters
    ----------
    header
        The title of each column.
    rows
        For each row, the text of each cell. Format numbers first, to the digits that you want.
    note
        Text that is shown below the rows.

    Examples
    --------
    >>> Table(["bus", "voltage"], [["north", "1.02"], ["south", "0.98"]], "Per unit.")
    bus    voltage
    north     1.02
    south     0.98
    Per unit.
    """

    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    note: str = ""

    def to_pandas(self) -> "pandas.DataFrame":
        """Give the table as a data frame.

        Returns
        -------
        pandas.DataFrame
            A column whose cells are all numbers holds numbers, with the digits that are shown and
            NaN for an empty cell or a dash. A title that repeats is numbered, as in ``std (2)``.

        Examples
        --------
        >>> Table(["bus", "pu"], [["A", "1.02"], ["B", "-"]]).to_pandas()["pu"].tolist()
        [1.02, nan]
        """
        return data_frame(self._columns())

    def _columns(self) -> dict[str, list[Any]]:
        columns: dict[str, list[Any]] = {}
        for title, *cells in zip(self.header, *self.rows, strict=True):
            name, count = title, 1
            while name in columns:
                count += 1
                name = f"{title} ({count})"
            columns[name] = _values([str(cell) for cell in cells])
        return columns

    def __repr__(self) -> str:
        columns = list(zip(self.header, *self.rows, strict=True))
        padded = [
            [
                (cell.rjust if numeric(column[1:]) else cell.ljust)(max(map(len, column)))
                for cell in column
            ]
            for column in columns
        ]
        lines = ["  ".join(cells).rstrip() for cells in zip(*padded, strict=True)]
        return "\n".join([*lines, self.note]).rstrip()

    def _repr_html_(self) -> str:
        def row(tag: str, cells: Sequence[str]) -> str:
            return "<tr>" + "".join(f"<{tag}>{html.escape(c)}</{tag}>" for c in cells) + "</tr>"

        body = "".join(row("td", cells) for cells in self.rows)
        note = f"<p>{html.escape(self.note)}</p>" if self.note else ""
        return f"<table><thead>{row('th', self.header)}</thead><tbody>{body}</tbody></table>{note}"


class Tabular:
    """Shows an object as its table, and gives it as a data frame.

    A subclass defines `table`, which is text for people. If it has more digits than that shows, it
    also defines `_columns`, which is numbers for programs. Other code gets them from `columns_of`.
    """

    def table(self) -> Table:
        """Give the table."""
        raise NotImplementedError

    def to_pandas(self) -> "pandas.DataFrame":
        """Give the rows as a data frame, with numbers as numbers.

        Returns
        -------
        pandas.DataFrame
            ``docs/python.md`` lists the columns of each kind of result, and their units.
        """
        return data_frame(self._columns())

    def _columns(self) -> Mapping[str, Any]:
        """Give a list or an array for each column: unrounded, with NaN where there is no value.

        Names are those of the attributes and of ``--json``, and ratios are fractions.
        """
        return self.table()._columns()

    def __repr__(self) -> str:
        return repr(self.table())

    def _repr_html_(self) -> str:
        return self.table()._repr_html_()


def columns_of(result: Tabular) -> dict[str, Any]:
    """Give the columns of a result's `to_pandas`, as lists or arrays by name, without pandas."""
    return dict(result._columns())


def data_frame(columns: Mapping[str, Any]) -> "pandas.DataFrame":
    """Make a data frame of a copy of some columns."""
    return require("pandas", "A data frame").DataFrame(dict(columns))


def _values(cells: list[str]) -> list[Any]:
    """Read a column as whole numbers, else as numbers, else leave it as text."""
    filled = [cell for cell in cells if cell not in _NO_VALUE]
    if all(map(_WHOLE_NUMBER.fullmatch, cells)):
        return [int(cell) for cell in cells]
    if any(cells) and all(map(_NUMBER.fullmatch, filled)):
        return [math.nan if cell in _NO_VALUE else float(cell) for cell in cells]
    return cells


def numeric(cells: Sequence[str]) -> bool:
    """Tell whether a column holds numbers."""
    return all(cell.lstrip("+-")[:1].isdigit() or cell in ("", "-", "nan") for cell in cells)
