"""Results as tables, in a terminal and in Jupyter."""

import html
from collections.abc import Sequence
from dataclasses import dataclass


@dataclass(frozen=True, repr=False)
class Table:
    """Rows of text under a header. Columns of numbers are aligned right."""

    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    note: str = ""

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
    """Shows an object as its table."""

    def table(self) -> Table:
        """Give the table."""
        raise NotImplementedError

    def __repr__(self) -> str:
        return repr(self.table())

    def _repr_html_(self) -> str:
        return self.table()._repr_html_()


def numeric(cells: Sequence[str]) -> bool:
    """Tell whether a column holds numbers."""
    return all(cell.lstrip("+-")[:1].isdigit() or cell in ("", "-", "nan") for cell in cells)
