"""Where in a sheet of cells the titles end, the header stands and the data begin."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from harness.errors import InputError
from harness.recording.readers import cells, dates, units
from harness.recording.readers.cells import Cell, Row

HEAD_ROWS = 400
"""So many rows are looked at. The data must begin in the first three quarters of them."""
MAX_HEADER_ROWS = 8

NUMBER, STAMP, DATE, TEXT, EMPTY = "number", "stamp", "date", "text", "empty"


@dataclass
class Layout:
    """The kind of each column, and the first row of data."""

    kinds: list[str]
    first: int = 0

    def columns(self, *kinds: str) -> list[int]:
        """Give the columns of these kinds."""
        return [column for column, kind in enumerate(self.kinds) if kind in kinds]

    def is_data(self, row: Row) -> bool:
        """Tell data from titles, headers and totals, mostly by the cell that may be its time."""
        key, *others = self.columns(STAMP)[:1] + self.columns(NUMBER)
        found = [_kind(row[k]) if k < len(row) else EMPTY for k in (key, *others)]
        if found[0] == EMPTY:
            return NUMBER in found and TEXT not in found
        midnight = found[0] == DATE and self.kinds[key] == STAMP
        return (found[0] == self.kinds[key] or midnight) and (
            NUMBER in found[1:] or TEXT not in found
        )


def _kind(cell: Cell) -> str:
    if cells.is_lost(cell):
        return EMPTY
    if cells.is_number(cell):
        return NUMBER
    return STAMP if dates.is_stamp(cell) else DATE if dates.is_date(cell) else TEXT


def find(place: str, head: Sequence[Row]) -> Layout:
    """Learn the columns from the last rows that have numbers, and see where such rows begin."""
    numeric = [k for k, row in enumerate(head) if any(map(cells.is_number, row))]
    if not numeric:
        raise InputError(f"{place}: found no rows of numbers in its first {HEAD_ROWS} rows.")
    late = [head[k] for k in numeric[len(numeric) // 2 - (len(numeric) == 2) :][-HEAD_ROWS // 4 :]]
    width = Counter(len(row) for row in late[::-1]).most_common(1)[0][0]
    layout = Layout([_column_kind([row[k] for row in late if k < len(row)]) for k in range(width)])
    if not (numbers := layout.columns(NUMBER)):
        raise InputError(f"{place}: found no column of numbers.")
    whole = (k for k in numeric if len(head[k]) > numbers[-1] and _opens(layout, head[k]))
    if (first := next(whole, None)) is None:
        raise InputError(f"{place}: found no table of numbers.")
    while first and _is_lost_frame(layout, head[first - 1]):
        first -= 1
    layout.first = first
    for k in layout.columns(TEXT):  # a channel may be away for a while, with a word in its place
        if sum(k < len(row) and cells.is_number(row[k]) for row in head[first:]) > 1:
            layout.kinds[k] = EMPTY
    return layout


def _column_kind(column: Row) -> str:
    found = Counter(map(_kind, column))
    del found[EMPTY]
    return max((NUMBER, STAMP, DATE, TEXT), key=found.__getitem__) if found else EMPTY


def _opens(layout: Layout, row: Row) -> bool:
    """Tell the first row of data from a lone date, and from bus numbers beside an empty corner."""
    given = [row[k] for k in layout.columns(STAMP, NUMBER) if k < len(row)]
    if cells.is_blank(given[0]) and all(str(c).removesuffix(".0").isdigit() for c in given[1:]):
        return False
    return layout.is_data(row) and (len(given) == 1 or any(map(cells.is_number, given[1:])))


def _is_lost_frame(layout: Layout, row: Row) -> bool:
    given = [row[k] for k in layout.columns(STAMP, NUMBER) if k < len(row)]
    if not given or cells.is_blank(given[0]) or not all(map(cells.is_lost, given[1:])):
        return False
    return layout.is_data(row) or (cells.is_lost(given[0]) and str(given[0]).strip("-.*# ") != "")


def header_rows(above: Sequence[Row], layout: Layout) -> list[list[str]]:
    """Give the rows just above the data that name its columns. What is above them is a title."""
    header: list[list[str]] = []
    numbers = layout.columns(NUMBER, STAMP)
    for row in reversed(above):
        texts = [_text(cell) for cell in row]
        filled = [k for k, text in enumerate(texts) if text]
        if not filled or all(set(text) <= set("-=_+:| ") for text in texts):
            if header and not filled and not all(map(is_unit_row, header)):
                break
            continue
        named = bool(header) and not all(map(is_unit_row, header))
        # A title has one cell, and a detail such as "Rate, 30" has two.
        if named and (filled[-1] <= 1 or texts[0].endswith((":", "=")) or texts[0][:1] == "#"):
            two_columns = filled == [0, 1] and len(layout.kinds) == 2
            if not (two_columns and texts[0].lower() in ("time", header[0][0].lower())):
                break
        if named and len(texts) <= numbers[-1]:
            break
        if not named and filled == [0] and len(layout.kinds) > 1 and not is_unit_row(texts):
            break
        if len(header) == MAX_HEADER_ROWS:
            break
        header.insert(0, texts)
    return header


def is_unit_row(texts: Sequence[str]) -> bool:
    """Tell whether most of a row's cells are units."""
    given = [text for text in texts if text and text != "-"]
    found = sum(bool(units.known(text)) or text[0] + text[-1] == "[]" for text in given)
    return found > 0 and 2 * found >= len(given) and not {"A", "B"} <= set(given)


def _text(cell: Cell) -> str:
    return cell.strip() if isinstance(cell, str) else f"{cell:.15g}"
