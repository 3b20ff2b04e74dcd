"""``middlelevels validate``: judge a listing in a file."""

import argparse
import json
import os
import sys
from dataclasses import asdict

from ..validation import validate_file

NOT_VALID = 1


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="the listing, or - for standard input")
    parser.add_argument("--n", type=int, help="combinations have 2n+2 bits (default: work it out)")
    parser.add_argument("--start", metavar="X", help="the first combination or vertex, as bits")
    parser.add_argument("--json", action="store_true", help="print the report as JSON")
    parser.epilog = "Exit status: 0 valid, 1 not valid, 2 unreadable."


def run(arguments: argparse.Namespace) -> int:
    source = arguments.file
    if source == "-":
        if sys.stdin is None:
            raise ValueError("standard input is closed")
        source = sys.stdin.buffer
    report = validate_file(source, arguments.n, arguments.start, progress=None)
    text = json.dumps(asdict(report)) if arguments.json else str(report)
    # A title that is quoted from the file may not fit the terminal's encoding.
    encoding = sys.stdout.encoding or "utf-8"
    try:
        print(text.encode(encoding, "backslashreplace").decode(encoding), flush=True)
    except BrokenPipeError:
        # The status is the verdict, also when nobody reads the report.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    return 0 if report else NOT_VALID
