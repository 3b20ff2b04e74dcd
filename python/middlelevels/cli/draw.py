"""``middlelevels draw``: write a picture to a file."""

import argparse
import os
from io import BytesIO

from .. import Cycle
from .._runtime.extras import require
from .._storage.files import replacing

KINDS = ("wheel", "blocks", "factor", "tree", "castling")
FORMATS = ("png", "svg", "pdf")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("n", type=int, metavar="N", help="the cycle on 2N+2 elements")
    parser.add_argument("--shift", type=int, metavar="S", help="for wheel and blocks (default 1)")
    parser.add_argument(
        "--kind", choices=KINDS, default="wheel", help="the picture (default wheel)"
    )
    parser.add_argument(
        "-o", "--output", required=True, metavar="FILE", help="a .png, .svg or .pdf file"
    )


def run(arguments: argparse.Namespace) -> int:
    file_format = os.path.splitext(arguments.output)[1][1:].lower()
    if file_format not in FORMATS:
        raise ValueError(f"the output must end in .png, .svg or .pdf, unlike {arguments.output!r}")
    # The other pictures are the same for every shift, but a wrong one is still an error.
    subject = arguments.n if arguments.shift is None else Cycle(arguments.n, arguments.shift)
    require("matplotlib", "plot").use("agg")
    from matplotlib import pyplot

    from .. import plot

    figure = getattr(plot, arguments.kind)(subject).figure
    picture = BytesIO()
    try:
        figure.savefig(picture, format=file_format, dpi=150)
    finally:
        pyplot.close(figure)
    with replacing(arguments.output) as file:
        file.write(picture.getvalue())
    return 0
