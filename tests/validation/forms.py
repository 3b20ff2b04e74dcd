"""The forms in which users have their listings. Each function writes one as bytes."""

import gzip
import io
import json
import sys

import numpy as np
import pandas as pd

from middlelevels.validation import validate_file

from .listings import elements


def check(data, **options):
    return validate_file(io.BytesIO(data.encode() if isinstance(data, str) else data), **options)


def lines(rows, separator=" ", around="{}", end="\n"):
    texts = (row if isinstance(row, str | int) else separator.join(map(str, row)) for row in rows)
    return "".join(around.format(text, index) + end for index, text in enumerate(texts))


def wrapped(values, width, separator=" "):
    return lines((values[at : at + width] for at in range(0, len(values), width)), separator)


def bits(items):
    return [[int(bit) for bit in item] for item in items]


def sets(items, base=0):
    return [elements(item, base) for item in items]


def vertices(items):
    return [item[1:] for item in items]


def masks(items):
    return [int(item[::-1], 2) for item in items]


def written(write, value, **options):
    file = io.BytesIO()
    write(file, value, **options)
    return file.getvalue()


def printed(array, show=repr):
    with np.printoptions(threshold=sys.maxsize):
        return show(array)


# Item i stands on line i+1, so that faults can be placed.
ONE_A_LINE = {
    "combinations": lines,
    "crlf": lambda x: lines(x, end="\r\n"),
    "cr": lambda x: lines(x, end="\r"),
    "utf-8-sig": lambda x: lines(x).encode("utf-8-sig"),
    "utf-16": lambda x: lines(x, end="\r\n").encode("utf-16"),
    "utf-16-be": lambda x: lines(x).encode("utf-16-be"),
    "gzip": lambda x: gzip.compress(lines(x).encode()),
    "quoted": lambda x: lines(x, around='"{}",'),
    "numbered": lambda x: lines(x, around="{1}: {0}"),
    "commented": lambda x: lines(x, around="{0}  # step {1}"),
    "rows": lambda x: lines(bits(x)),
    "rows-tabs": lambda x: lines(bits(x), "\t"),
    "rows-numbered": lambda x: lines(bits(x), ";", around="{1};{0}"),
    "savetxt": lambda x: written(np.savetxt, bits(x)),
    "subsets": lambda x: lines(sets(x)),
    "subsets-from-1": lambda x: lines(sets(x, 1), ", ", "{{{}}}"),
    "subsets-tuples": lambda x: lines(sets(x), ", ", "({})"),
}

OF_COMBINATIONS = {
    **ONE_A_LINE,
    "vertices": lambda x: lines(vertices(x)),
    "vertex-rows": lambda x: lines(bits(vertices(x)), ","),
    "one-line": " ".join,
    "arrows": " -> ".join,
    "two-a-line": lambda x: wrapped(x, 2),
    "python-strings": repr,
    "json-indented": lambda x: json.dumps(x, indent=2),
    "json-object": lambda x: json.dumps({"n": len(x[0]) // 2 - 1, "cycle": x}),
    "json-rows": lambda x: json.dumps(bits(x), indent=1),
    "json-booleans": lambda x: json.dumps([[bit == "1" for bit in item] for item in x]),
    "assignment": lambda x: f"cycle = {[tuple(subset) for subset in sets(x)]}",
    "frozensets": lambda x: repr([frozenset(subset) for subset in sets(x)]),
    "latex": lambda x: lines(sets(x, 1), ",", r"$\{{{}\}}$ \\"),
    "angles": lambda x: lines(sets(x), ",", "⟨{}⟩"),
    "matrix": lambda x: "[" + lines(bits(x), end="; ") + "]",
    "numpy-repr": lambda x: printed(np.array(bits(x), np.uint8)),
    "numpy-str": lambda x: printed(np.array(sets(x)), str),
    "titled": lambda x: "Gray code for (4,4)-combinations\n\n% from a paper\n" + lines(x),
    "latin-1": lambda x: ("Mütze's code\n" + lines(x)).encode("latin-1"),
    "fenced": lambda x: f"```text\n{lines(x)}```\n",
    "savetxt-header": lambda x: written(np.savetxt, sets(x), fmt="%d", header="a b"),
    "pandas-rows": lambda x: pd.DataFrame(bits(x)).to_csv(),
    "pandas-rows-no-index": lambda x: pd.DataFrame(bits(x)).to_csv(index=False),
    "pandas-rows-named": lambda x: pd.DataFrame(bits(x)).add_prefix("b").to_csv(sep=";"),
    "pandas-strings": lambda x: pd.Series(x).to_csv(),
    "pandas-strings-no-index": lambda x: pd.Series(x).to_csv(index=False),
    "pandas-subsets": lambda x: pd.DataFrame(sets(x)).to_csv(),
    "pandas-tuples": lambda x: pd.Series(map(tuple, sets(x)), name="subset").to_csv(),
    "npy-rows": lambda x: written(np.save, np.array(bits(x), np.uint8)),
    "npy-bool": lambda x: written(np.save, np.array(bits(x), bool)),
    "npy-by-columns": lambda x: written(np.save, np.asfortranarray(bits(x), ">i4")),
    "npy-subsets": lambda x: written(np.save, np.array(sets(x), float)),
    "npy-strings": lambda x: written(np.save, x),
    "npy-gzip": lambda x: gzip.compress(written(np.save, np.array(x, "S"))),
}

# These need more than the two items of a block at n = 1 to be recognised.
OF_MANY_COMBINATIONS = {
    "zeros-dropped": lambda x: lines(map(int, x)),
    "vertex-zeros-dropped": lambda x: lines(map(int, vertices(x))),
    "thousands": lambda x: lines(f'"{int(item):,}"' for item in x),
    "exponents": lambda x: lines(f"{int(item):.15E}" for item in x),
    "remarks": lambda x: "combination,remark\n" + lines(x, around="{},checked"),
    "labels": lambda x: lines(x, around="step {1}: {0}"),
    "other-columns": lambda x: pd.DataFrame({"x": x, "weight": len(x[0]) // 2}).to_csv(),
    "pandas-subsets-no-index": lambda x: pd.DataFrame(sets(x)).to_csv(index=False),
    "masks": lambda x: lines(masks(x)),
    "npy-masks": lambda x: written(np.save, np.array(masks(x), np.uint64)),
    "vertex-subsets": lambda x: lines(sets(vertices(x), 1), ",", "{{{}}}"),
}


def from_zero(flips):
    return [flip - 1 for flip in flips]


def swaps(start, flips):
    return [
        (0, flip) if step % 2 != int(start[0]) else (flip, 0) for step, flip in enumerate(flips)
    ]


OF_FLIPS = {
    "flips": lambda start, flips: lines(flips),
    "crlf": lambda start, flips: lines(flips, end="\r\n"),
    "utf-16": lambda start, flips: lines(flips).encode("utf-16-le"),
    "python": lambda start, flips: repr(flips),
    "numpy-scalars": lambda start, flips: lines([flips], "), np.uint8(", "[np.uint8({})]"),
    "numpy-repr": lambda start, flips: printed(np.array(flips, np.uint8)),
    "json": lambda start, flips: json.dumps({"start": start, "flips": flips}, indent=2),
    "json-many-keys": lambda start, flips: json.dumps(
        {"a": 1, "b": 1, "c": 1, "d": 1, "flips": flips}
    ),
    "wrapped-4": lambda start, flips: wrapped(flips, 4),
    "wrapped-7": lambda start, flips: wrapped(flips, 7, ", "),
    "start": lambda start, flips: lines([start, *flips]),
    "start-from-0": lambda start, flips: lines([start[1:], *from_zero(flips)]),
    "start-same-line": lambda start, flips: lines([[start, *flips]]),
    "savetxt": lambda start, flips: written(np.savetxt, flips),
    "pandas": lambda start, flips: pd.Series(flips).to_csv(),
    "pandas-no-index": lambda start, flips: pd.Series(flips).to_csv(index=False),
    "pandas-named": lambda start, flips: pd.DataFrame({"flip": flips}).to_csv(),
    "swaps": lambda start, flips: lines(swaps(start, flips)),
    "swaps-python": lambda start, flips: repr(swaps(start, flips)),
    "binary": lambda start, flips: bytes(flips),
    "binary-16": lambda start, flips: np.array(flips, "<u2").tobytes(),
    "binary-32": lambda start, flips: np.array(flips, "<u4").tobytes(),
    "binary-gzip": lambda start, flips: gzip.compress(bytes(flips)),
    "npy": lambda start, flips: written(np.save, flips),
}

# Flips that count from 0 show it only by using position 0, which a block need not do.
OF_WHOLE_FLIPS = {
    "from-0": lambda start, flips: lines(from_zero(flips)),
    "npy-from-0": lambda start, flips: written(np.save, from_zero(flips)),
    "blocks": lambda start, flips: wrapped(flips, len(flips) // (len(start) - 1)),
    "npy-blocks": lambda start, flips: written(np.save, np.reshape(flips, (len(start) - 1, -1))),
    "labelled": lambda start, flips: f"start: {start}\nflips: {lines([flips])}",
    "pandas-swaps": lambda start, flips: pd.DataFrame(swaps(start, flips)).to_csv(),
    "pandas-swaps-no-index": lambda start, flips: pd.DataFrame(swaps(start, flips)).to_csv(
        index=False
    ),
}
