"""Undoing what printers do to a small listing. The text keeps its line numbers where it can."""

import re
from collections import Counter

MAX_TEXT = 1 << 22
# What shows that a longer text would have to be undone: numbers as keys, or wrapping.
NEEDS_ALL = re.compile(rb'"\d+" ?:|\d\\\r?\n\d|Columns 1 through|\[,1\]')
# Above a block of columns, from Octave, R or pandas.
_HEADING = re.compile(r" *Columns? \d[\w :]*|( ++(\[,\d+\]|[VX]\d+))++ *|  .*  \\")
_CONTINUED = re.compile(r"(?m)^(?:[^\\\n#%]*+\\\n)+.*")
# Full-width digits, subscripts as in x₀, and the pieces of tall brackets.
_SIGNS = str.maketrans("０１２３４５６７８９₀₁₂₃₄₅₆₇₈₉⎡⎢⎣⎤⎥⎦", "0123456789" * 2 + " " * 6)
_REWRITES = {
    # R: a list's element under its number; headers; a matrix as one list.
    r"^\[\[(\d+)\]\]\n *\[1\]": r"\n\1:",
    r"\[,(\d+)\]": r"V\1",
    r"\Astructure\((c\([^()]*\)),\s*\.?[dD]im = c(\(\w+,\s\w+\))\)": r"\1 # dim \2",
    # Octave: a cell's place; a number under its name.
    r"^ *\[(?:(\d+),1|1,(\d+))\] =( .+)": r"(\1\2:\3)",
    r"^# name: (\w+)\n# type: scalar\n": r"\n\n\1 = ",
    r"^(\w+ =)(\n\n *)(\d+\n(?=\n|\Z))": r"\2\1 \3",
    # LaTeX: what is left out; commands, and then those around a text; the end of a row.
    r"\\[lcv]?dots": " ... ",
    r"\\(begin|end|label|cline)(\{[^{}\n]*\}|\[\w*\])+": " ",
    r"\\[a-zA-Z]++(?!_\d)(?:\{([\w .]*)\})?": r" \1 ",
    r"\\\\(?= *\d)": r";\n",
    # A number alone above a block of rows.
    r"^ *(\d+)[.:)] *(?=\n[^\d\n]*\d+[ ,]+\d)": r"block \1",
    # What SQL, PARI, Maxima, pandas and R put before a result; a row number as "#7".
    r"^INSERT INTO .{1,200}? VALUES|^%\d+ =|^\(%o\d+\)|^Unnamed: 0(?=,)|\[1:\d+\]": "",
    r"^( *)#(\d+):?(?= +[\d({\[])": r"\1\2:",
}


def unwrap(text: str, notes: list[str]) -> str:
    text = _join_blocks(re.split(r"\r\n?|\n", text.translate(_SIGNS)))
    text = _CONTINUED.sub(lambda it: it[0].replace("\\\n", "") + "\n" * it[0].count("\n"), text)
    for pattern, plain in _REWRITES.items():
        text = re.sub(pattern, plain, text, flags=re.M)
    # R begins every vector with [1]; only a count that goes on is an index.
    if set(re.findall(r"(?m)^ *\[(\d+)\] ", text)) == {"1"}:
        text = re.sub(r"(?m)^ *\[1\] ", "", text)
    dotted = re.findall(r"(?<![\w.])(?=\.*1)1*+(?:\.1*+){2,}+(?!\w)|(?<!\S)\.(?!\S)", text)
    for width, count in Counter(map(len, dotted)).most_common(1):
        if count >= (2 if width > 1 else 4):
            notes.append("dots stand for zeros")
            word = rf"(?<![\w.])[.1]{{{width}}}(?![\w.])"
            text = re.sub(word, lambda match: match[0].replace(".", "0"), text)
    return text


def _join_blocks(lines: list[str]) -> str:
    """Put the blocks of columns of a wide table side by side again."""
    first = next((at for at, line in enumerate(lines) if _HEADING.fullmatch(line)), len(lines))
    filled = [at for at in range(first, len(lines)) if lines[at].strip()]
    ends = [_HEADING.fullmatch(lines[at]) or not lines[at - 1].strip() for at in filled]
    height = next((row for row in range(2, len(filled)) if ends[row]), len(filled) + 1)
    rows = [lines[at].split() for at in filled[:height]]
    for top in range(height, len(filled) - height + 1, height):
        block = [lines[at].split() for at in filled[top : top + height]]
        has_labels = not block[0][0].startswith("Column")
        if has_labels and [row[0] for row in block[1:]] != [row[0] for row in rows[1:]]:
            break
        for place, row in enumerate(rows):
            row += block[place][has_labels and place > 0 :]
            lines[filled[top + place]] = ""
    for at, row in zip(filled, rows, strict=False):
        lines[at] = " ".join(cell for cell in row if cell != "\\")
    return "\n".join(lines)
