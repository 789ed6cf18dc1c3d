"""An order on the user's vertices that is the same in every process.

Vertices need not be comparable, and the order of a set of strings changes from run to run. Yet the
numbering of the vertices decides which certificate a seed leads to.
"""

import operator
import re
from collections.abc import Hashable, Sequence
from itertools import count, islice
from numbers import Integral
from typing import Any

import numpy as np

from .._runtime.sage import Set_object_enumerated, Simplex
from .._runtime.types import IntArray

ADDRESS = re.compile(r" at 0x[0-9a-fA-F]+")


def sort_key(vertex: Any) -> tuple[Any, ...]:
    """Put integers before strings, tuples, sets and all the rest, each in their natural order."""
    if isinstance(vertex, str):
        return (1, vertex)
    if isinstance(vertex, tuple):
        return (2, [sort_key(item) for item in vertex])
    if isinstance(vertex, (frozenset, Simplex, Set_object_enumerated)):
        return (3, sorted(sort_key(item) for item in vertex))
    try:
        return (0, operator.index(vertex))
    except TypeError:
        # The default repr holds an address, which differs between processes.
        return (4, type(vertex).__name__, ADDRESS.sub("", repr(vertex)))


def put_in_order(vertices: Sequence[Any]) -> tuple[list[Hashable], IntArray]:
    """Return the vertices in order, and the new position of each."""
    keys: list[Any]
    try:
        keys = list(map(operator.index, vertices))
    except TypeError:
        keys = list(map(sort_key, vertices))
    order = sorted(range(len(keys)), key=keys.__getitem__)
    position = [0] * len(order)
    for place, i in enumerate(order):
        position[i] = place
    return [vertices[i] for i in order], np.array(position, np.int32)


def new_labels(labels: Sequence[Any], number: int) -> list[int]:
    """Return ``number`` integers that are no vertices, from just above the largest one that is."""
    if not number:
        return []
    first = 1 + max((int(label) for label in labels if isinstance(label, Integral)), default=-1)
    # A float or a field element can equal an integer without being one.
    taken = set(labels)
    return list(islice((label for label in count(first) if label not in taken), number))
