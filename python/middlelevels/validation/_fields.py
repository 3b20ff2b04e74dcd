"""Named fields, from JSON or from several arrays, as the text of one table."""

import json
import re
import textwrap
from itertools import zip_longest
from typing import Any

from ._checker import Checker
from ._containers import damaged
from ._report import Report

_START = re.compile(r"start|init|first|begin|origin|[xv]_?0", re.I)


def parse_json(text: str) -> Any:
    """The value of JSON or JSON lines with fields; None if it can be read as it stands."""
    if re.match(r'[\s\[]*+\{\s*"', text):
        for whole in (text, f"[{','.join(filter(str.strip, text.splitlines()))}]"):
            try:
                value = json.loads(whole, object_pairs_hook=_object)
            except (ValueError, RecursionError):
                continue
            is_flat = isinstance(value, dict) and text.count("{") == 1
            return None if is_flat and sum(type(it) is list for it in value.values()) < 2 else value
    return None


def _object(pairs: list[tuple[str, Any]]) -> Any:
    if len(fields := dict(pairs)) < len(pairs):
        raise ValueError("a key comes twice")
    if not pairs or not all(map(str.isdecimal, fields)):
        return fields
    # Numbers as keys make a list. Some tools sort them as text.
    keys = sorted(fields, key=int) if list(fields) == sorted(fields) else fields
    return [fields[key] for key in keys]


def check_fields(value: Any, checker: Checker) -> Report:
    """The longest lists are columns under their names; the other fields are comments."""
    fields, pending = {}, [("", value)]
    for path, value in pending:
        if isinstance(value, list) and value and all(isinstance(row, dict) for row in value):
            records, value = value, {}
            for key, cell in (pair for record in records for pair in record.items()):
                value.setdefault(key, []).append(cell)
        if isinstance(value, dict):
            pending += [(f"{path[:100]} {key}".strip(), inner) for key, inner in value.items()]
        else:
            fields[path] = value[0] if isinstance(value, list) and len(value) == 1 else value
    sizes = {key: len(field) for key, field in fields.items() if isinstance(field, list)}
    lists = [key for key in sizes if not re.search("columns$|^schema", key)]
    # A graph's nodes come in any order.
    lists = [key for key in lists if key.endswith("edges") and not checker.column] or lists
    chosen = [key for key in lists if key.split(" ")[-1] == checker.column]
    height = max((sizes[key] for key in chosen or lists if not _START.search(key)), default=0)
    # Flips may lack the closing one. What is called the start is a column only in a long table.
    keys = [key for key in lists if abs(sizes[key] - height) <= 2]
    keys = [key for key in keys if not _START.search(key) or sizes[key] == height > 6 - len(keys)]
    columns = {key: fields.pop(key) for key in keys}
    if fields:
        checker.notes.append(f"fields beside the items: {textwrap.shorten(', '.join(fields), 200)}")
    marks = re.compile(r"[\s\[\],']" if len(columns) > 1 else r"\s")
    rows = [[key.split(" ")[-1] for key in columns], *zip_longest(*columns.values(), fillvalue="")]
    with damaged("a field"):
        lines = ["\t".join(marks.sub(" ", str(cell)) for cell in row) for row in rows]
        lines += [f"# {key!r}: {field!r}" for key, field in fields.items()]
    return checker.text(["\n".join(lines).encode(errors="replace")], "row")
