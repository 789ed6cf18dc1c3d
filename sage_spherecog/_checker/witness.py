"""Read the data of a proof, which may be damaged or forged.

A stored proof is JSON data. One that the search has just found may also hold arrays, the types of
``_complexes/witnesses.py``, and functions that give a value when they are called.
"""

from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np

from .._complexes.witnesses import Terms
from .._kernels.checker.rows import read_rows
from .._runtime import limits
from .._runtime.types import IntArray

#: The name of a cell. In a simplicial complex it is the ascending tuple of its vertices.
Cell: TypeAlias = tuple[int, ...]

#: One node of a proof: its ``"rule"`` and the witness.
Node: TypeAlias = dict[str, Any]

EMPTY: Cell = ()

#: What fills up a name that is shorter than its table is wide. No name can contain it.
PAD = -(2**31 - 1)

_NO_FACE = "the proof is malformed: a face must be a list of integers, each less than 2^31"


class Refusal(Exception):
    """The proof is not accepted. Each ``{}`` in ``reason`` stands for one of the ``cells``."""

    def __init__(self, reason: str, *cells: Cell) -> None:
        super().__init__(reason, *cells)
        self.reason = reason
        self.cells = cells

    def explain(self, name: Callable[[Cell], str]) -> str:
        """Return the reason, with each cell written by ``name``."""
        return self.reason.format(*map(name, self.cells)) if self.cells else self.reason

    def __str__(self) -> str:
        return self.explain(str)


class NotChecked(Exception):
    """The proof is neither accepted nor refused, for want of time, of memory or of a program."""


def require(condition: object, reason: str, *cells: Cell) -> None:
    if not condition:
        raise Refusal(reason, *cells)


def field(node: Any, key: str) -> Any:
    if not isinstance(node, dict) or key not in node:
        raise Refusal(f"the proof is malformed: {key!r} is missing")
    return node[key]() if callable(node[key]) else node[key]


def as_integer(value: Any) -> int:
    if type(value) is not int and not isinstance(value, np.integer):
        raise Refusal("the proof is malformed: an integer was expected")
    return int(value)


def as_list(value: Any, length: int | None = None) -> list[Any]:
    if hasattr(value, "tolist"):
        value = value.tolist()
    if type(value) not in (list, tuple):
        raise Refusal("the proof is malformed: a list was expected")
    if length is not None and len(value) != length:
        raise Refusal(f"the proof is malformed: a list of length {length} was expected")
    return value if type(value) is list else list(value)


def as_cell(value: Any) -> Cell:
    """Read the name of a cell. Whether there is such a cell is for the complex to say."""
    items = value.tolist() if isinstance(value, np.ndarray) else value
    if type(items) not in (list, tuple) or not {int}.issuperset(map(type, items)):
        raise Refusal(_NO_FACE)
    return tuple(items)


def as_rows(value: Any) -> IntArray:
    """Read the names of many cells, as padded rows."""
    if isinstance(value, np.ndarray) and value.ndim == 2:
        return np.ascontiguousarray(value, np.int32)
    faces = as_list(value)
    require({list}.issuperset(map(type, faces)), _NO_FACE)
    width = max(map(len, faces), default=0)
    limits.require(4 * len(faces) * width, "the faces that the proof names")
    rows = read_rows(faces, width)
    if rows is None:
        raise Refusal(_NO_FACE)
    return rows


def as_terms(value: Any) -> tuple[IntArray, list[int]]:
    """Read pairs of a cell and an integer."""
    if isinstance(value, Terms):
        cells, values = value.cells, as_list(value.values, len(value.cells))
    else:
        pairs = [as_list(pair, 2) for pair in as_list(value)]
        cells, values = [cell for cell, _ in pairs], [number for _, number in pairs]
    require({int}.issuperset(map(type, values)), "the proof is malformed: an integer was expected")
    return as_rows(cells), values


def cell_in(row: IntArray) -> Cell:
    """Return the name in a padded row."""
    return tuple([entry for entry in row.tolist() if entry != PAD])
