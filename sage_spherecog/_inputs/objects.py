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
from .files import read_faces
from .polyhedral import is_polyhedral, triangulate


def pack(K: ComplexLike, watch: Watch | None = None) -> PackedComplex:
    """Return ``K`` in the array form, for the search."""
    if isinstance(K, PackedComplex):
        return K
    if not isinstance(K, SimplicialComplex) and (gluing := as_gluing(K)) is not None:
        return PackedComplex._from_gluing(gluing)
    packed = PackedComplex.__new__(PackedComplex)
    packed._fill(_faces(K), watch or Watch())
    return packed


def describe(K: ComplexLike) -> list[Face] | Gluing:
    """Return faces that generate ``K``, or its gluing, for the checker: no kernel touches them."""
    if isinstance(K, PackedComplex):
        return K._gluing or K.facets()
    if (gluing := as_gluing(K)) is not None:
        return gluing
    faces = _faces(K)
    if isinstance(faces, np.ndarray):
        faces = checked_array(faces)
    return list(map(tuple, faces.tolist())) if isinstance(faces, np.ndarray) else faces


def _faces(K: ComplexLike) -> list[Face] | NDArray[Any]:
    if isinstance(K, (SimplicialComplex, list, tuple)):
        return checked_faces(K)
    if isinstance(K, np.ndarray):
        return K
    if isinstance(K, (str, os.PathLike)):
        return read_faces(K)
    if is_polyhedral(K):
        return triangulate(K)
    return checked_faces(K)
