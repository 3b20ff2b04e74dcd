"""``middlelevels validate``: judge a listing in a file."""

import argparse
import json
import sys
from dataclasses import asdict

from ..validation._api import FORMS, check_path, make_checker

NOT_VALID = 1


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="the listing, or - for standard input")
    parser.add_argument("--n", type=int, help="combinations have 2n+2 bits (default: work it out)")
    parser.add_argument("--start", metavar="X", help="the first combination or vertex, as bits")
    parser.add_argument("--form", choices=FORMS, help="what the items are (default: work it out)")
    parser.add_argument(
        "--column", metavar="C", help="where they stand: a name, a number from 1, or a range as 2-5"
    )
    parser.add_argument(
        "--explain", action="store_true", help="show how the file is read, and by which rules"
    )
    parser.add_argument("--json", action="store_true", help="print the report as JSON")
    parser.epilog = "Exit status: 0 valid, 1 not valid, 2 unreadable."


def run(arguments: argparse.Namespace) -> int:
    source = arguments.file
    if source == "-":
        if sys.stdin is None:
            raise ValueError("standard input is closed")
        source = sys.stdin.buffer
    checker = make_checker(arguments.n, arguments.start, None, arguments.form, arguments.column)
    plan = list[str]()
    if arguments.explain:
        checker.explain = lambda text: plan.extend(text.splitlines())
    try:
        report = check_path(source, checker)
    finally:
        # The plan also helps with a row that is refused under it.
        if plan and not arguments.json:
            print("plan:", *plan, sep="\n  ")
    if arguments.json:
        print(json.dumps(asdict(report) | ({"plan": plan} if arguments.explain else {})))
    else:
        print(report)
    return 0 if report else NOT_VALID
