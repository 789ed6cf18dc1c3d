"""From the words of a file to vertices and faces."""

import re
from collections.abc import Hashable, Iterable
from decimal import Decimal
from itertools import chain
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ..._complexes.gluing import Gluing
from ..._runtime.types import Face
from .errors import BadFaceError, excerpt

FaceList: TypeAlias = NDArray[np.int64] | list[Face]
#: A complex as a reader gives it, after its name if the file has one for it.
Named: TypeAlias = tuple[str | None, FaceList]
NamedGluing: TypeAlias = tuple[str | None, Gluing]

#: The keys and column names under which facets are looked for, in this order.
FACET_KEYS = (
    "facets",
    "maximal_faces",
    "maximal_simplices",
    "input_faces",
    "triangulation",
    "simplices",
    "faces",
)

#: The deepest nesting of brackets that a file may have.
MAX_DEPTH = 32
TOO_DEEP = f"brackets are nested more than {MAX_DEPTH} deep"

NUMBER = re.compile(r"[-+]?[0-9]{1,100}(?:\.[0-9]{0,100})?(?:[eE][-+][0-9]{1,2})?")
_AS_TYPED = re.compile(r"[-+]?[0-9]+(?:\.000)?")  # 7.000 may be seven thousand
MISSING = re.compile(r"true|false|null|None|NaN|nan|N/?A|n/a|#[A-Z/0]{3,5}[!?]?")
ELLIPSES = ("...", "…")
CUT_SHORT = "the printout is cut short here: print or save the whole list"


class Spellings(dict[str, Hashable]):
    """The vertex that each word stands for: an integer if it spells one, else the word.

    Spreadsheets and NumPy write 7 as ``7.0`` or ``7e+00``. Any other two spellings of
    a number, such as ``7`` and ``07``, may be meant as two vertices, so they are refused.
    """

    def __init__(self) -> None:
        self._first: dict[int, str] = {}

    def __missing__(self, word: str) -> Hashable:
        vertex: Hashable = word
        if word in ELLIPSES:
            raise BadFaceError(CUT_SHORT)
        if MISSING.fullmatch(word):
            raise BadFaceError(
                f"{word} stands for a truth value or a missing value, not for a vertex"
            )
        if NUMBER.fullmatch(word) and (value := Decimal(word)) == int(value):
            vertex = int(value)
            spelling = word if _AS_TYPED.fullmatch(word) else str(vertex)
            first = self._first.setdefault(vertex, spelling)
            if first != spelling:
                raise BadFaceError(
                    f"{first} and {word} may be one vertex or two: spell each in one way"
                )
        self[word] = vertex
        return vertex


def face_of(vertices: Iterable[Hashable]) -> Face:
    face = tuple(vertices)
    if len(set(face)) < len(face):
        seen: set[Hashable] = set()
        for vertex in face:
            if vertex in seen:
                raise BadFaceError(f"the vertex {excerpt(str(vertex))} occurs twice in one face")
            seen.add(vertex)
    return face


def has_repeats(table: NDArray[np.int64]) -> bool:
    ordered = np.sort(table, axis=1)
    return bool((ordered[:, 1:] == ordered[:, :-1]).any())


def integer_faces(rows: list[Any]) -> FaceList | None:
    """Return ``rows`` as faces if they are all lists of distinct integers."""
    if set(map(type, rows)) != {list} or set(map(type, chain.from_iterable(rows))) != {int}:
        return None
    if len(rows) > 200 and len(set(map(len, rows))) == 1:
        try:
            table = np.array(rows, dtype=np.int64)
        except OverflowError:
            return None
        return None if has_repeats(table) else table
    if any(len(set(row)) < len(row) for row in rows):
        return None
    return list(map(tuple, rows))


def quoted_twin(faces: list[Face]) -> str | None:
    """Describe a number that occurs both with and without quotes, if there is one."""
    vertices = set(chain.from_iterable(faces))
    twins = [vertex for vertex in vertices if type(vertex) is int and str(vertex) in vertices]
    if not twins:
        return None
    return f'{min(twins)} and "{min(twins)}" may be one vertex or two: spell each in one way'
