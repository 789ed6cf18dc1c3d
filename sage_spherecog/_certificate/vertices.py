"""The user's vertices in a certificate: stored, printed, and matched with those of a complex.

A proof speaks of numbers. Any one-to-one numbering of the complex's vertices is sound, since all
the claims are invariant under relabelling; the labels only say which numbering makes it work.
"""

import json
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from itertools import chain
from numbers import Integral
from typing import Any

from .._checker.witness import Cell, Refusal
from .._complexes.labels import ADDRESS
from .._runtime.sage import Set_object_enumerated, Simplex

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


def numbered(faces: Sequence[Sequence[Hashable]], vertices: Sequence[Hashable]) -> list[Cell]:
    """Return the faces as ascending tuples of positions in ``vertices``."""
    number = _numbering(set(chain.from_iterable(faces)), vertices).__getitem__
    cells = [tuple(sorted(map(number, face))) for face in faces]
    for face, cell in zip(faces, cells, strict=True):
        if len(set(cell)) != len(cell):
            raise ValueError(f"the facet {tuple(face)!r} has a vertex twice")
    return cells


def _numbering(present: set[Hashable], vertices: Sequence[Hashable]) -> dict[Hashable, int]:
    if len(present) != len(vertices):
        raise Refusal(
            f"the certificate is for a complex with {len(vertices)} vertices, "
            f"and this one has {len(present)}"
        )
    number = {vertex: index for index, vertex in enumerate(vertices)}
    if not all(vertex in number for vertex in present):
        # After JSON or pickling a label may no longer equal the original, yet look like it.
        stored = {_key(encode(vertex)): index for index, vertex in enumerate(vertices)}
        number = {vertex: stored.get(_key(encode(vertex)), -1) for vertex in present}
    strangers = [show(vertex) for vertex in present if number[vertex] < 0]
    if strangers:
        raise Refusal(f"the certificate is for a complex without the vertex {min(strangers)}")
    if len({number[vertex] for vertex in present}) != len(present):
        raise Refusal("the certificate's labels do not tell the vertices apart")
    return number


def show(vertex: Any) -> str:
    """Return the vertex as a mathematician would write it, the same in every process."""
    if isinstance(vertex, str):
        return vertex if vertex.isidentifier() else repr(str(vertex))
    if isinstance(vertex, (int, Integral)):
        return str(vertex)
    if isinstance(vertex, tuple):
        return f"({_listed(vertex)}{',' * (len(vertex) == 1)})"
    if isinstance(vertex, (frozenset, Set_object_enumerated, Simplex)):
        items = _listed(sorted(vertex, key=lambda item: _order(encode(item))))
        return f"({items})" if isinstance(vertex, Simplex) else f"{{{items}}}"
    return repr(vertex)


def _listed(items: Iterable[Any]) -> str:
    return ", ".join(map(show, items))
