"""Pickles, as Sage's ``save`` makes them.

A pickle of version 2 names nothing of this package but ``sage_spherecog._load``, so modules may
move, and nothing of NumPy, whose modules have moved too. One of version 1 names the modules in
which the classes then were.
"""

import copyreg
import sys
from collections.abc import Callable, Iterable
from functools import partial
from types import ModuleType
from typing import Any

import numpy as np

from ._certificate.certificate import Certificate
from ._certificate.report import NewVertex
from ._certificate.vertices import Printed
from ._complexes.cells import Cells
from ._complexes.faces import Faces
from ._complexes.gluing import Gluing
from ._complexes.packed import PackedComplex, PackedGluing
from ._inputs.files import FileFormatError
from ._runtime.limits import TooLargeError
from ._runtime.types import IntArray
from ._topology.morse.matching import Matching
from ._topology.moves.single import Move
from .morse import MorseMatching, MorseSpectrum

VERSION = 2


def _stored(tables: Iterable[Any]) -> list[tuple[bytes, tuple[int, ...]]]:
    return [(array.tobytes(), array.shape) for array in (np.asarray(t, "<i4") for t in tables)]


def _tables(stored: list[tuple[bytes, tuple[int, ...]]]) -> list[IntArray]:
    return [np.frombuffer(data, "<i4").astype(np.int32).reshape(shape) for data, shape in stored]


def _packed(blocks: list[Any], labels: Any) -> PackedComplex:
    packed = PackedComplex.__new__(PackedComplex)
    packed._blocks, packed._labels = _tables(blocks), labels
    return packed


def _gluing(data: dict[str, Any]) -> PackedComplex:
    return PackedComplex._from_gluing(Gluing.from_data(data))


def _matching_state(saved: MorseMatching) -> tuple[Any, ...]:
    """The tables are kept too, since a later release may number the faces in another way."""
    matching, faces, names = saved._matching, saved._matching.faces, []
    if isinstance(faces, Cells):
        names = [faces.name(k, np.arange(n)) for k, n in enumerate(faces.f_vector)]
    tables = _stored(faces.boundary), _stored(names), _stored(matching.steps)
    return saved._packed, matching.vector, *tables


def _matching(packed: PackedComplex, vector: tuple[int, ...], *stored: Any) -> MorseMatching:
    boundary, names, steps = map(_tables, stored)
    faces = Cells(boundary, lambda k, c: names[k][c].tolist()) if names else Faces(boundary)
    return MorseMatching(packed, Matching(faces, vector, steps))


#: For each name in a pickle: the class, its state, and how to make it from that.
_KINDS: dict[str, tuple[type, Callable[[Any], tuple[Any, ...]], Callable[..., Any]]] = {
    "facets": (PackedComplex, lambda K: (_stored(K._blocks), K._labels), _packed),
    "gluing": (PackedGluing, lambda K: (K._gluing.to_data(),), _gluing),
    "certificate": (Certificate, Certificate._state, Certificate._from_state),
    "matching": (MorseMatching, _matching_state, _matching),
    "spectrum": (MorseSpectrum, lambda spectrum: (dict(spectrum),), MorseSpectrum),
    "move": (Move, tuple, Move),
    "new vertex": (NewVertex, lambda vertex: (vertex.name,), NewVertex),
    "printed vertex": (Printed, lambda vertex: (vertex.text,), Printed),
    "too large": (TooLargeError, lambda error: error.args, TooLargeError),
    "bad file": (FileFormatError, lambda error: error.args, FileFormatError),
}

_VERSION_1: dict[str, dict[str, object]] = {
    "_certificate.certificate": {"_unpickle": Certificate._from_state},
    "_files.errors": {"FileFormatError": FileFormatError},
    "_gluings.gluing": {"Gluing": Gluing},
    "_limits": {"TooLargeError": TooLargeError},
    "_morse.faces": {"Faces": Faces},
    "_morse.matching": {"Matching": Matching},
    "_morse.random_morse": {"MorseMatching": MorseMatching},
    "_morse.spectrum": {"MorseSpectrum": MorseSpectrum},
    "_moves.single": {"Move": Move},
    "_packed": {"PackedComplex": PackedComplex},
}


def _load(kind: str, version: int, *state: Any) -> Any:
    if version > VERSION or kind not in _KINDS:
        raise ValueError("this was saved by a newer sage-spherecog; upgrade sage-spherecog")
    return _KINDS[kind][2](*state)


def _reduce(kind: str, saved: object) -> tuple[Any, ...]:
    return _load, (kind, VERSION, *_KINDS[kind][1](saved))


def register() -> None:
    """Teach ``pickle`` to write version 2 and to find what version 1 names."""
    _load.__module__ = __package__
    vars(sys.modules[__package__])["_load"] = _load
    for kind, (cls, _, _) in _KINDS.items():
        for each in (cls, *cls.__subclasses__()):
            copyreg.pickle(each, partial(_reduce, kind))
    for path, names in _VERSION_1.items():
        name = f"{__package__}.{path}"
        vars(sys.modules.setdefault(name, ModuleType(name))).update(names)
