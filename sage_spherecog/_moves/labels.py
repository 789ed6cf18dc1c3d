"""Labels for the vertices that moves make."""

from collections.abc import Sequence
from itertools import count, islice
from numbers import Integral
from typing import Any


def new_labels(labels: Sequence[Any], number: int) -> list[int]:
    """Return ``number`` integers that are no vertices, from just above the largest one that is."""
    if not number:
        return []
    first = 1 + max((int(label) for label in labels if isinstance(label, Integral)), default=-1)
    # A float or a field element can equal an integer without being one.
    taken = set(labels)
    return list(islice((label for label in count(first) if label not in taken), number))
