"""Draws the pictures of the manual: python docs/images/draw.py"""

from pathlib import Path

from middlelevels import plot, reference

# Each picture with its dots per inch, which make it fit a page.
PICTURES = {
    "blocks": (plot.blocks(4), 85),
    "castling": (plot.castling(4), 110),
    "factor": (plot.factor(4), 85),
    "glued": (plot.factor(4, pairs=reference.spanning_pairs(4)), 85),
    "gluing": (plot.gluing(4), 90),
    "subtrees": (plot.subtrees(), 95),
    "tree": (plot.tree(6), 80),
    "wheel": (plot.wheel(4), 80),
}

for name, (ax, dpi) in PICTURES.items():
    ax.figure.savefig(Path(__file__).with_name(f"{name}.png"), dpi=dpi, metadata={"Software": None})
