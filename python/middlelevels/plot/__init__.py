"""Pictures of the cycle and of its construction, in Matplotlib. They need the extra ``plot``.

Each function draws on the Axes ``ax``, or on a new figure of a fitting size, and returns the Axes.
"""

from .._runtime.extras import require

require("matplotlib", "plot")
require("networkx", "plot")

from ._castling import castling  # noqa: E402
from ._factor import factor  # noqa: E402
from ._gluing import gluing  # noqa: E402
from ._listing import blocks, wheel  # noqa: E402
from ._tree import subtrees, tree  # noqa: E402

__all__ = ["blocks", "castling", "factor", "gluing", "subtrees", "tree", "wheel"]
