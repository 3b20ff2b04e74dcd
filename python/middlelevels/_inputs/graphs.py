"""The edges of a NetworkX graph, which is known by its looks and never imported."""

import reprlib
from collections.abc import Hashable
from typing import Any

DEFAULT_WEIGHT = "weight"


def is_graph(data: object) -> bool:
    return hasattr(data, "adj") and hasattr(data, "edges")


def edges(graph: Any, weight: Hashable) -> list[tuple[Any, Any, Any]]:
    """Each edge but the loops, with its attribute ``weight``, or 1 if it has none."""
    if callable(weight) or not isinstance(weight, Hashable):
        kind = type(weight).__name__
        raise TypeError(f"weight must be the name of an edge attribute or None, not {kind}")
    found = list(graph.edges(data=True))
    names = list(dict.fromkeys(name for _, _, attributes in found for name in attributes))
    # NetworkX would count each edge once, and so hide a misspelt name.
    if found and weight not in (None, DEFAULT_WEIGHT, *names):
        known = f"the edges have {reprlib.repr(names)}" if names else "the edges have none"
        raise ValueError(
            f"no edge has the attribute {reprlib.repr(weight)}; {known}, "
            "and weight=None counts each edge once"
        )
    return [
        (a, b, 1 if weight is None else attributes.get(weight, 1))
        for a, b, attributes in found
        if a != b
    ]
