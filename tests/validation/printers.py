"""Listings as other tools and people print them. Each function gives text or bytes."""

import bz2
import io
import json
import lzma
import zipfile

import numpy as np
import openpyxl
import pandas as pd

from .forms import bits, from_zero, lines, masks, sets, swaps, vertices, wrapped, written
from .listings import block_size


def n_of(items):
    return len(items[0]) // 2 - 1


def zipped(**files):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return file.getvalue()


def workbook(*sheets):
    book, file = openpyxl.Workbook(write_only=True), io.BytesIO()
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
    book.save(file)
    return file.getvalue()


def backslashed(text, width=38):
    return "\\\n".join(text[at : at + width] for at in range(0, len(text), width)) + "\n"


def r_vector(values, width=9):
    starts = range(0, len(values), width)
    return "".join(f"[{at + 1}] ".rjust(6) + lines([values[at : at + width]]) for at in starts)


def in_blocks(rows, heading, label, width=8):
    text = ""
    for at in range(0, len(rows[0]), width):
        text += heading(range(at + 1, min(at + width, len(rows[0])) + 1))
        text += "".join(label(k + 1) + lines([row[at : at + width]]) for k, row in enumerate(rows))
    return text


def r_matrix(rows):
    return in_blocks(rows, lambda ks: "   " + lines([[f"[,{k}]" for k in ks]]), "[{},] ".format)


def octave(rows):
    def heading(ks):
        return f"\n Columns {ks[0]} through {ks[-1]}:\n\n"

    return "S =\n" + in_blocks(rows, heading, lambda _: "   ")


def across(rows):
    return list(zip(*rows, strict=True))


def headed(items, size, heading):
    starts = range(0, len(items), size)
    return "".join(heading.format(at // size + 1) + lines(items[at : at + size]) for at in starts)


def frame(items):
    return pd.DataFrame(sets(items)).add_prefix("e")


def records(**columns):
    return [dict(zip(columns, row, strict=True)) for row in across(columns.values())]


OF_COMBINATIONS = {
    "footer": lambda x: lines(x) + f"\nDone in 0.25 s, {len(x)} combinations\n",
    "dated": lambda x: "2024-05-01 12:30:01\nRun 7 of gray.py v1.2\n" + lines(sets(x, 1)),
    "stated": lambda x: f"n = {n_of(x)}, start = {x[0]}\n{lines(x)}count: {len(x)}\n",
    "block-headings": lambda x: headed(sets(x), block_size(n_of(x)), "\n--- Block {} ---\n"),
    "bare-headings": lambda x: headed(sets(x), block_size(n_of(x)), "{}.\n"),
    "json-named-x0": lambda x: pd.DataFrame(bits(x)).add_prefix("x").to_json(orient="records"),
    "count-first": lambda x: f"{len(x)}\n{lines(sets(x))}",
    "numbered-dot": lambda x: lines(sets(x, 1), ", ", "{1}. {{{0}}}"),
    "numbered-brackets": lambda x: lines(sets(x), ", ", "({1}) {{{0}}}"),
    "numbered-hash": lambda x: lines(x, around="#{1}: {0}"),
    "subscripts": lambda x: lines(vertices(x), around="x[{1}] = {0}"),
    "fields": lambda x: lines(x, around="step={1} bits={0} ok=yes"),
    "bullets": lambda x: "## Cycle\n\n" + lines(x, around="* `{}`"),
    "yaml": lambda x: f"n: {n_of(x)}\ncycle:\n" + lines(sets(x), ", ", "  - [{}]"),
    "markdown": lambda x: "| # | set |\n|--:|:--|\n" + lines(sets(x), ", ", "| {1} | {{{0}}} |"),
    "latex-table": lambda x: (
        "\\begin{tabular}{r|l}\n$i$ & bits \\\\ \\hline\n"
        + lines(x, around="{1} & \\texttt{{{0}}} \\\\")
        + "\\end{tabular}\n"
    ),
    "latex-matrix": lambda x: (
        "\\left[\\begin{matrix}" + lines(bits(x), " & ", end="\\\\") + "\\end{matrix}\\right]"
    ),
    "latex-arrows": lambda x: lines(sets(x, 1), ",", "\\{{{}\\}}", " \\rightarrow "),
    "psql": lambda x: f" id | bits\n----+-----\n{lines(x, around=' {1} | {0}')}({len(x)} rows)\n",
    "mysql": lambda x: f"+---+\n| a |\n+---+\n{lines(x, around='| {} |')}+---+\n",
    "box": lambda x: f"┌──┬──┐\n│ i │ x │\n├──┼──┤\n{lines(x, around='│ {1} │ {0} │')}└──┴──┘\n",
    "insert": lambda x: lines(x, around="INSERT INTO cycle VALUES({1},'{0}');"),
    "r-vector": lambda x: r_vector([f'"{item}"' for item in x], 3),
    "r-list": lambda x: "".join(f"[[{k}]]\n[1] {lines([s])}\n" for k, s in enumerate(sets(x), 1)),
    "r-loop": lambda x: lines(sets(x, 1), around="[1] {}"),
    "r-calls": lambda x: "x <- list(" + lines(sets(x, 1), "L, ", "c({}L)", ", ")[:-2] + ")",
    "r-matrix": lambda x: r_matrix(bits(x)),
    "r-combn": lambda x: r_matrix(across(sets(x, 1))),
    "octave-across": lambda x: octave(across(bits(x))),
    "julia": lambda x: f"{len(x)}×{len(x[0])} Matrix{{Int64}}:\n" + lines(bits(x), "  ", " {}"),
    "sympy": lambda x: f"Matrix({sets(x)})",
    "sympy-pretty": lambda x: lines(sets(x), "  ", "⎢{}⎥"),
    "mathematica": lambda x: "Out[12]= " + str(sets(x, 1)).replace("[", "{").replace("]", "}"),
    "gap-strings": lambda x: backslashed(" ".join(x)),
    "pandas-print": lambda x: frame(x).to_string() + f"\n\n[{len(x)} rows x {n_of(x) + 1} columns]",
    "pandas-series": lambda x: pd.Series(x).to_string() + "\nName: x, dtype: object\n",
    "pandas-saved-twice": lambda x: "Unnamed: 0" + pd.DataFrame(sets(x)).to_csv(),
    "pandas-dict": lambda x: str(pd.DataFrame(sets(x)).to_dict("list")),
    "pandas-across": lambda x: pd.DataFrame(sets(x)).T.to_csv(),
    "pandas-wide": lambda x: pd.DataFrame(bits(x)).T.to_string(line_width=40),
    **{
        f"json-{orient}": lambda x, orient=orient: frame(x).to_json(orient=orient)
        for orient in ("columns", "index", "records", "split", "table", "values")
    },
    "json-sorted": lambda x: json.dumps(
        {"x": {str(k): v for k, v in enumerate(x)}}, sort_keys=True
    ),
    "json-after": lambda x: json.dumps({"cycle": sets(x), "n": n_of(x), "by": "me"}, indent=1),
    "json-lines": lambda x: lines(map(json.dumps, records(set=sets(x), i=range(len(x))))),
    "right": lambda x: lines(item[::-1] for item in x),
    "right-subsets": lambda x: lines(sets([item[::-1] for item in x], 1)),
    "right-masks": lambda x: lines(int(item, 2) for item in x),
    "dots": lambda x: lines(item.replace("0", ".") for item in x),
    "dot-rows": lambda x: lines(" ".join(item.replace("0", ".")) for item in x),
    "hex": lambda x: lines([[f"0x{mask:02X}" for mask in masks(x)]], ", "),
    "digit-words": lambda x: lines(sets(x, 1), ""),
    "xz": lambda x: lzma.compress(lines(x).encode(), preset=0),
    "bz2": lambda x: bz2.compress(lines(sets(x)).encode("utf-16")),
    "zip": lambda x: zipped(listing=lines(x)),
    "npz": lambda x: written(np.savez_compressed, bits(x), n=n_of(x)),
    "npy-across": lambda x: written(np.save, np.array(bits(x)).T),
    "xlsx": lambda x: workbook([["My cycle"], [], *([None, int(item)] for item in x)], [["Notes"]]),
}

OF_FLIPS = {
    "footer": lambda start, f: lines(f) + f"Total: {len(f)} flips\n",
    "title": lambda start, f: f"Flips for n = {n_of([start])}: {lines([f])}",
    "numbered": lambda start, f: lines(f, around="{1}) {0}"),
    "worded": lambda start, f: "Version 2\n" + lines(f, around="flip {}"),
    "blocks": lambda start, f: lines(
        wrapped(f, block_size(n_of([start]))).splitlines(), around="block {1}: {0}"
    ),
    "latex-blocks": lambda start, f: lines(
        wrapped(f, block_size(n_of([start]))).splitlines(), around="\\alpha_{1} &= {0} \\\\"
    ),
    "headings": lambda start, f: headed(f, block_size(n_of([start])), "Block {}\n"),
    "r-vector": lambda start, f: r_vector(f),
    "r-dput": lambda start, f: "c(" + wrapped(f, 11, ", ").replace("\n", ",\n")[:-2] + ")",
    "octave": lambda start, f: octave([f]),
    "c-array": lambda start, f: f"int flips[{len(f)}] = {{{lines([from_zero(f)], ', ')}}};",
    "gap-digits": lambda start, f: backslashed("".join(map(str, f))),
    "transpositions": lambda start, f: lines([[f"(1,{flip + 1})" for flip in f]], ", ", "[ {} ]"),
    "swap-table": lambda start, f: "out,in\n" + lines(swaps(start, f), ","),
    "json-after": lambda start, f: json.dumps({"flips": f, "n": n_of([start]), "shifts": [1, 2]}),
}

WITH_A_START = {
    "label": lambda start, f: f"x0: {start}\n{lines(f)}",
    "any-label": lambda start, f: f"Vertex {start[1:]} (n = {n_of([start])})\n{lines([f])}",
    "comment": lambda start, f: f"{lines([f], end='')}  # from {start}\n",
    "footer": lambda start, f: f"{lines(f)}The walk begins at {start}.\n",
    "last-line": lambda start, f: lines([f, start]),
    "one-line": lambda start, f: f"start={start} flips={lines([f], ',')}",
    "bit-row": lambda start, f: f"initial = {bits([start])[0]}\nflips = {f}\n",
    "json": lambda start, f: json.dumps({"flips": f, "origin": start}),
    "json-bits": lambda start, f: json.dumps({"flips": f, "x0": bits([start])[0]}),
    "npz": lambda start, f: written(np.savez, f, start=start),
    "octave": lambda start, f: f"# name: f\n{lines([f])}\n# name: x\n# type: string\n{start}\n",
}

# Each takes the combinations and the flips that leave them.
WITH_FLIPS = {
    "csv": lambda x, f: "combination,flip\n" + lines(across([x, f]), ","),
    "unnamed": lambda x, f: lines(across([range(len(x)), from_zero(f), vertices(x)])),
    "arriving": lambda x, f: "step,moved,x\n" + lines(across([["", *f[:-1]], x]), ",", "{1},{0}"),
    "subsets": lambda x, f: lines(f"{set(s)} flip {k}" for s, k in across([sets(x), f])),
    "records": lambda x, f: json.dumps(records(flip=f, bits=x)),
    "json": lambda x, f: json.dumps({"combinations": x, "flips": f}),
}

OF_EDGES = {
    "pairs": lambda a, b: lines(across([a, b])),
    "csv": lambda a, b: "source,target\n" + lines(across([vertices(a), vertices(b)]), ","),
    "dot": lambda a, b: "digraph {\n" + lines(across([a, b]), " -> ", "  {};") + "}\n",
    "graph": lambda a, b: json.dumps({"nodes": sorted(a), "edges": across([a, b])}),
    "tuples": lambda a, b: repr(across([a, b])),
    "sets": lambda a, b: lines(across([map(set, sets(a)), map(set, sets(b))]), " → "),
}
