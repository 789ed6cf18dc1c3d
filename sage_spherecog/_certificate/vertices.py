"""The user's vertices in a certificate: stored, printed, and matched with those of a complex.

A proof speaks of numbers. Any one-to-one numbering of the complex's vertices is sound, since all
the claims are invariant under relabelling; the labels only say which numbering makes it work.
"""

import json
from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from itertools import chain, count, groupby
from numbers import Integral
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from .._checker.witness import Refusal
from .._complexes.labels import ADDRESS
from .._complexes.packed import PackedComplex
from .._runtime.sage import Set_object_enumerated, Simplex
from .._runtime.types import Face, IntArray

#: The faces that a user gave: tuples of vertices, or a table of integers that is not empty.
Faces: TypeAlias = list[Face] | NDArray[Any]

_DEEPEST = 100


@dataclass(frozen=True, repr=False)
class Printed:
    """A vertex of which JSON has kept only how it prints."""

    text: str

    def __repr__(self) -> str:
        return self.text


def encode(vertex: Any) -> Any:
    if isinstance(vertex, str):
        return str(vertex)
    if isinstance(vertex, (int, Integral)):
        return int(vertex)
    if isinstance(vertex, tuple):
        return [encode(item) for item in vertex]
    if isinstance(vertex, (frozenset, Set_object_enumerated, Simplex)):
        kind = "simplex" if isinstance(vertex, Simplex) else "set"
        return {kind: sorted(map(encode, vertex), key=_order)}
    return {"printed": ADDRESS.sub("", repr(vertex))}


def decode(data: Any, depth: int = 0) -> Hashable:
    def inside(items: list[Any]) -> list[Hashable]:
        if depth == _DEEPEST:
            raise ValueError(f"a vertex is nested more than {_DEEPEST} levels deep")
        return [decode(item, depth + 1) for item in items]

    match data:
        case bool():
            pass
        case int() | str():
            return data
        case list():
            return tuple(inside(data))
        case {"set": list(items)} if len(data) == 1:
            return frozenset(inside(items))
        case {"simplex": list(items)} if len(data) == 1:
            simplex: Hashable = Simplex(inside(items))
            return simplex
        case {"printed": str(text)} if len(data) == 1:
            return Printed(text)
    raise ValueError(f"{data!r:.60} is not a vertex")


def encode_all(vertices: Sequence[Hashable]) -> list[Any]:
    encoded = list(map(encode, vertices))
    seen: set[Hashable] = set()
    for vertex, key in zip(vertices, map(_key, encoded), strict=True):
        if key in seen:
            raise ValueError(
                f"two vertices print as {vertex!r}, so JSON cannot tell them apart; relabel the "
                "complex, or keep the certificate with Sage's save"
            )
        seen.add(key)
    return encoded


def _key(encoded: Any) -> Hashable:
    return encoded if isinstance(encoded, int) else json.dumps(encoded)


def _order(encoded: Any) -> tuple[int, Any]:
    return (0, encoded) if isinstance(encoded, int) else (1, json.dumps(encoded))


def numbered(faces: Faces, vertices: Sequence[Hashable]) -> list[IntArray]:
    """Return the faces in the positions of their ``vertices``, as a table for each size."""
    if isinstance(faces, np.ndarray):
        present, rows = _distinct(faces)
        return [_positions(present, vertices)[rows]]
    by_size = defaultdict[int, list[Face]](list)
    for size, run in groupby(faces, len):
        by_size[size] += run
    number: dict[Hashable, int] = defaultdict(count().__next__)
    blocks = []
    for size, same in by_size.items():
        entries = map(number.__getitem__, chain.from_iterable(same))
        blocks.append(np.fromiter(entries, np.int32, size * len(same)).reshape(len(same), size))
    position = _positions(list(number), vertices)
    return [position[block] for block in blocks]


def renumbered(packed: PackedComplex, vertices: Sequence[Hashable]) -> list[IntArray]:
    """Return the same for the facets of a packed complex."""
    if packed._labels is vertices:
        return packed._blocks
    position = _positions(packed._labels, vertices)
    return [position[block] for block in packed._blocks]


def _distinct(array: NDArray[Any]) -> tuple[Sequence[int], NDArray[Any]]:
    """Return the integers in the array, and the array with the position of each among them."""
    low, high = int(array.min()), int(array.max())
    if high - low < array.size and high < 2**63:
        rows = np.subtract(array, low, dtype=np.int64, casting="unsafe", order="C")
        if np.bincount(rows.ravel()).all():
            return range(low, high + 1), rows
    present, rows = np.unique(array.ravel(), return_inverse=True)
    return present.tolist(), rows.reshape(array.shape)


def _positions(present: Sequence[Hashable], vertices: Sequence[Hashable]) -> IntArray:
    """Return where each of the distinct vertices ``present`` is in ``vertices``, one to one."""
    if len(present) != len(vertices):
        raise Refusal(
            f"the certificate is for a complex with {len(vertices)} vertices, "
            f"and this one has {len(present)}"
        )
    if isinstance(present, range) and present == vertices:
        return np.arange(len(present), dtype=np.int32)
    number = {vertex: index for index, vertex in enumerate(vertices)}
    positions = [number.get(vertex, -1) for vertex in present]
    if -1 in positions:
        # After JSON or pickling a label may no longer equal the original, yet look like it.
        stored = {_key(encode(vertex)): index for index, vertex in enumerate(vertices)}
        positions = [stored.get(_key(encode(vertex)), -1) for vertex in present]
    if -1 in positions:
        stranger = min(show(v) for v, place in zip(present, positions, strict=True) if place < 0)
        raise Refusal(f"the certificate is for a complex without the vertex {stranger}")
    if len(set(positions)) != len(present):
        raise Refusal("the certificate's labels do not tell the vertices apart")
    return np.array(positions, np.int32)


def escaped(text: str) -> str:
    """Spell out what could start a new line, or do something else to a terminal."""
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def show(vertex: Any) -> str:
    """Return the vertex as a mathematician would write it, the same in every process."""
    if isinstance(vertex, str):
        return escaped(vertex) if vertex.isidentifier() else repr(str(vertex))
    if isinstance(vertex, (int, Integral)):
        return str(vertex)
    if isinstance(vertex, tuple):
        return f"({_listed(vertex)}{',' * (len(vertex) == 1)})"
    if isinstance(vertex, (frozenset, Set_object_enumerated, Simplex)):
        items = _listed(sorted(vertex, key=lambda item: _order(encode(item))))
        return f"({items})" if isinstance(vertex, Simplex) else f"{{{items}}}"
    return escaped(repr(vertex))


def _listed(items: Iterable[Any]) -> str:
    return ", ".join(map(show, items))
