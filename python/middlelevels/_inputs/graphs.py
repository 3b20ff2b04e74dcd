"""The edges of a NetworkX graph, which is known by its looks and never imported."""

import reprlib
from collections.abc import Hashable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .items import Items
from .labels import Kind, Labels, order_of
from .reals import as_number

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


def adjacency(graph: Any, items: Items[Any], weight: Hashable) -> NDArray[Any]:
    """A matrix of Python's numbers, in the order of the items. Parallel edges add up."""
    nodes = tuple(graph)
    order = order_of((Labels(nodes, Kind.KEYS),), items, "the graph") or range(len(nodes))
    numbers = {nodes[place]: number for number, place in enumerate(order)}
    matrix = np.zeros((len(nodes), len(nodes)), object)
    for a, b, value in edges(graph, weight):
        number = as_number(value, f"the weight of the edge {reprlib.repr((a, b))}")
        matrix[numbers[a], numbers[b]] += number
        if not graph.is_directed():
            matrix[numbers[b], numbers[a]] += number
    return matrix
