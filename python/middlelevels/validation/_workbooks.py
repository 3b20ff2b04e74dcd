"""The sheet of a workbook that holds the listing."""

import re
import warnings
from collections.abc import Iterator
from dataclasses import dataclass
from typing import IO, Any

from .._runtime.extras import require
from ._archives import MAX_PARSED
from ._checker import Checker
from ._report import Report
from ._streams import damaged

# Another sheet with more rows of numbers than this is no mere note.
MAX_NOTE_ROWS = 10
# Empty rows, empty cells and shared strings take no room in the file, so each counts as some text.
_ROW_COST = 4
_NUMBERS = re.compile(r"\W*+\d[\W\d]*+")


@dataclass
class Sheet:
    name: str
    # An empty cell is an empty string.
    rows: list[list[Any]]

    def numbers(self) -> int:
        """How many numbers its cells hold, leaving out those within sentences."""
        cells = (str(cell) for row in self.rows for cell in row if _is_numbers(cell))
        return sum(len(re.findall(r"\d+", cell)) for cell in cells)

    def rows_with_digits(self) -> int:
        return sum(bool(re.search(r"\d", _text(row))) for row in self.rows)

    def is_note(self) -> bool:
        """A note has few rows with numbers, and at least as many with words as without."""
        filled = [[cell for cell in row if cell != ""] for row in self.rows if _text(row)]
        with_numbers = sum(any(map(_is_numbers, row)) for row in filled)
        bare = sum(all(map(_is_numbers, row)) for row in filled)
        return with_numbers <= MAX_NOTE_ROWS and bare <= len(filled) - bare


def _is_numbers(cell: Any) -> bool:
    return isinstance(cell, int | float) or bool(isinstance(cell, str) and _NUMBERS.fullmatch(cell))


def _text(row: list[Any]) -> str:
    return " ".join(map(str, row)).strip()


def check_workbook(file: IO[bytes], checker: Checker) -> Report:
    """Judge the one sheet that is no note. The notes may state something about the listing."""
    with warnings.catch_warnings(action="ignore"):
        sheets = _read(file)
    data = [sheet for sheet in sheets if not sheet.is_note()]
    if len(data) > 1:
        names = ", ".join(repr(sheet.name) for sheet in data)
        raise ValueError(
            f"the workbook has several sheets of data, {names}; save the listing alone"
        )
    listing = max(data or sheets, key=lambda sheet: (sheet.numbers(), sheet.rows_with_digits()))
    checker.notes.append(f"the input is the sheet {listing.name!r} of a workbook")
    remarks = []
    for sheet in sheets:
        if sheet is not listing and (lines := [text for text in map(_text, sheet.rows) if text]):
            checker.notes.append(f"the sheet {sheet.name!r} is set aside as a note")
            remarks += lines
    return checker.table(listing.rows, None, remarks)


def _read(file: IO[bytes]) -> list[Sheet]:
    sheets, room = list[Sheet](), MAX_PARSED
    for name, stored_rows, written_rows in _sheets(file):
        sheets.append(Sheet(name, []))
        for stored, written in zip(stored_rows, written_rows, strict=True):
            row = [_value(name, *cells) for cells in zip(stored, written, strict=True)]
            sheets[-1].rows.append(row)
            room -= _ROW_COST + len(row) + len(_text(row))
            if room < 0:
                raise ValueError(f"the workbook's text is over {MAX_PARSED >> 20} MiB long")
    if not sheets:
        raise ValueError("the workbook has no sheets")
    return sheets


def _sheets(file: IO[bytes]) -> Iterator[tuple[str, Iterator[Any], Iterator[Any]]]:
    """Each sheet's name, its rows with the stored values of formulas, and its rows as written."""
    openpyxl = require("openpyxl", "excel")
    with damaged("the workbook"):
        stored = openpyxl.load_workbook(file, read_only=True, data_only=True)
        written = openpyxl.load_workbook(file, read_only=True)
    for sheet, twin in zip(stored.worksheets, written.worksheets, strict=True):
        yield sheet.title, _rows(sheet), _rows(twin)


def _rows(sheet: Any) -> Iterator[Any]:
    with damaged("the workbook"):
        # The size that a sheet states may be wrong, and would hide its other cells.
        sheet.reset_dimensions()
        yield from sheet.rows


def _value(sheet: str, stored: Any, written: Any) -> Any:
    if stored.value is not None:
        return stored.value if isinstance(stored.value, int | float) else str(stored.value)
    # A formula that gave an empty text is stored as a text without a value.
    if written.data_type == "f" and stored.data_type != "str":
        raise ValueError(
            f"cell {written.coordinate} of sheet {sheet!r} is a formula without a stored value; "
            "open the workbook in a spreadsheet program and save it again"
        )
    return ""
