"""``middlelevels validate``: judge a listing in a file."""

import argparse
import json
import sys
from dataclasses import asdict

from ..validation import validate_file
from ..validation._api import FORMS

NOT_VALID = 1


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="the listing, or - for standard input")
    parser.add_argument("--n", type=int, help="combinations have 2n+2 bits (default: work it out)")
    parser.add_argument("--start", metavar="X", help="the first combination or vertex, as bits")
    parser.add_argument("--form", choices=FORMS, help="what the items are (default: work it out)")
    parser.add_argument(
        "--column", metavar="C", help="where they stand: a name, a number from 1, or a range as 2-5"
    )
    parser.add_argument("--json", action="store_true", help="print the report as JSON")
    parser.epilog = "Exit status: 0 valid, 1 not valid, 2 unreadable."


def run(arguments: argparse.Namespace) -> int:
    source = arguments.file
    if source == "-":
        if sys.stdin is None:
            raise ValueError("standard input is closed")
        source = sys.stdin.buffer
    choice = {"form": arguments.form, "column": arguments.column}
    report = validate_file(source, arguments.n, arguments.start, **choice, progress=None)
    print(json.dumps(asdict(report)) if arguments.json else report)
    return 0 if report else NOT_VALID
