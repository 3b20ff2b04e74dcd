"""``middlelevels draw``: write a picture to a file."""

import argparse
import os
from io import BytesIO
from typing import Any

from .. import Cycle
from .._runtime.extras import require
from .._storage.files import replacing

KINDS = ("wheel", "blocks", "factor", "gluing", "tree", "castling")
FORMATS = ("png", "svg", "pdf")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("n", type=int, metavar="N", help="the cycle on 2N+2 elements")
    parser.add_argument("--shift", type=int, metavar="S", help="for wheel and blocks (default 1)")
    parser.add_argument(
        "--kind", choices=KINDS, default="wheel", help="the picture (default wheel)"
    )
    parser.add_argument(
        "--pair",
        action="append",
        default=[],
        metavar="X",
        help="a gluing pair, by its word x such as 00110011: one for gluing, any number for factor",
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

    figure = _draw(arguments.kind, subject, arguments.n, arguments.pair).figure
    picture = BytesIO()
    try:
        figure.savefig(picture, format=file_format, dpi=150)
    finally:
        pyplot.close(figure)
    with replacing(arguments.output) as file:
        file.write(picture.getvalue())
    return 0


def _draw(kind: str, subject: int | Cycle, n: int, words: list[str]) -> Any:
    from .. import plot, reference

    if not words:
        return getattr(plot, kind)(subject)
    if kind not in ("factor", "gluing"):
        raise ValueError(f"--pair is for --kind gluing and --kind factor, not for {kind}")
    for x in words:
        if len(x) != 2 * n:
            raise ValueError(f"for N = {n} a --pair has {2 * n} bits, but one has {len(x)}")
    pairs = [(x, reference.pull(x)) for x in words]
    if kind == "factor":
        return plot.factor(subject, pairs=pairs)
    if len(pairs) > 1:
        raise ValueError(f"--kind gluing takes one --pair, not {len(pairs)}")
    return plot.gluing(pairs[0])
