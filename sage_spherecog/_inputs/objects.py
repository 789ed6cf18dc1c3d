"""Turn whatever a user passes as ``K`` into one form."""

import os
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._complexes.face_lists import checked_array, checked_faces
from .._complexes.gluing import Gluing, as_gluing
from .._complexes.packed import PackedComplex
from .._kernels.watch import Watch
from .._runtime.sage import SimplicialComplex
from .._runtime.types import ComplexLike, Face
from .files import read_one


def pack(K: ComplexLike, watch: Watch | None = None) -> PackedComplex:
    """Return ``K`` in the array form, for the search."""
    if isinstance(K, PackedComplex):
        return K
    watch = watch or Watch()
    content = _content(K, watch)
    if isinstance(content, Gluing):
        return PackedComplex._from_gluing(content)
    packed = PackedComplex.__new__(PackedComplex)
    packed._fill(content, watch)
    return packed


def describe(K: ComplexLike, watch: Watch | None = None) -> list[Face] | NDArray[Any] | Gluing:
    """Return faces that generate ``K``, or its gluing, for the checker: no kernel touches them."""
    content = _content(K, watch)
    return checked_array(content) if isinstance(content, np.ndarray) else content


def _content(K: ComplexLike, watch: Watch | None) -> list[Face] | NDArray[Any] | Gluing:
    if isinstance(K, (SimplicialComplex, list)):
        return checked_faces(K)
    if isinstance(K, np.ndarray):
        return K
    if isinstance(K, (str, os.PathLike)):
        return read_one(K, watch=watch)
    return as_gluing(K) or checked_faces(K)
