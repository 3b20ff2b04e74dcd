"""Named fields, from JSON or from several arrays, as one table."""

import re
import textwrap
from itertools import zip_longest
from typing import Any

from ._checker import Checker
from ._report import Report
from ._streams import damaged

_START = re.compile(r"start|init|first|begin|origin|[xv]_?0", re.I)
# What pandas writes about a table, beside the table.
_ABOUT = re.compile(r"columns$|^schema")
_COMBINATIONS = ("combinations", "vertices", "subsets", "masks")
_STEPS = ("flips", "swaps")
# Flips may lack the closing one, and combinations may end with the first again.
_LENGTH_SLACK = 2
# A start has no more numbers than this where a listing may have as few.
_SHORTEST_CYCLE = 6
_MAX_PATH = 100
_MAX_NOTE = 200


def check_fields(value: Any, checker: Checker) -> Report:
    """The longest lists are columns under their names; the other fields are remarks."""
    fields = _flattened(value)
    columns = {path: fields.pop(path) for path in _column_paths(fields, checker.column)}
    if fields:
        others = textwrap.shorten(", ".join(fields), _MAX_NOTE)
        checker.notes.append(f"fields beside the items: {others}")
    with damaged("a field"):
        remarks = [f"{path!r}: {field!r}" for path, field in fields.items()]
    lists = list(columns.values())
    if len(lists) == 1:
        lists = [_unnested(lists[0])]
    rows = zip_longest(*lists, fillvalue="")
    return checker.table(rows, [_name(path) for path in columns], remarks)


def _name(path: str) -> str:
    return path.rpartition(" ")[2]


def _flattened(value: Any) -> dict[str, Any]:
    """Each field under its path of keys. A list of records becomes a list for each key."""
    fields, pending = {}, [("", value)]
    for path, value in pending:
        if isinstance(value, list) and value and all(isinstance(row, dict) for row in value):
            value = _columns_of(value)
        if isinstance(value, dict):
            pending += [(f"{path[:_MAX_PATH]} {key}".strip(), it) for key, it in value.items()]
        else:
            fields[path] = value[0] if isinstance(value, list) and len(value) == 1 else value
    return fields


def _columns_of(records: list[dict[str, Any]]) -> dict[str, list[Any]]:
    """A record without a key has a missing cell there. One without a common key is no row."""
    columns = dict[str, list[Any]]()
    for record in records:
        for key, cell in record.items():
            columns.setdefault(key, []).append(cell)
    common = [key for key, cells in columns.items() if 2 * len(cells) > len(records)]
    rows = [record for record in records if not record or any(key in record for key in common)]
    for key in common:
        # A record that is no row, such as a first line {"n": 3}, has none of these keys.
        columns[key] = [record.get(key, "") for record in rows]
    return columns


def _column_paths(fields: dict[str, Any], chosen: str | None) -> list[str]:
    lengths = {path: len(it) for path, it in fields.items() if isinstance(it, list)}
    paths = [path for path in lengths if not _ABOUT.search(path)]
    # A graph's nodes come in any order.
    edges = [path for path in paths if path.endswith("edges") and not chosen]
    paths = edges or paths
    leading = [path for path in paths if _name(path) == chosen] or paths
    height = max((lengths[path] for path in leading if not _START.search(path)), default=0)

    def is_column(path: str) -> bool:
        length = lengths[path]
        # `x0` may also be the first of the columns `x0`, `x1`, `x2`.
        if _START.search(path):
            has_siblings = any(re.fullmatch(r"[xv]_?1", _name(other)) for other in paths)
            return length == height and (height >= _SHORTEST_CYCLE or has_siblings)
        # Items that fall short are a fault, unless they are one block of the others.
        is_block = length > 0 and height % length == 0 and height // length % 2 == 1
        are_items = _name(path) in (*_COMBINATIONS, *_STEPS) and not chosen and not is_block
        return abs(length - height) <= _LENGTH_SLACK or are_items

    return [path for path in paths if is_column(path)]


def _unnested(column: list[Any]) -> list[Any]:
    """Lists of lists, such as edges of two subsets or blocks of them, as their inner lists."""
    rows = list[Any]()
    for cell in column:
        is_nested = isinstance(cell, list) and cell and all(isinstance(it, list) for it in cell)
        rows += cell if is_nested else [cell]
    return rows
