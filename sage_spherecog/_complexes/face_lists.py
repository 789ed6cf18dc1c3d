"""Check what a user offers as a list or an array of faces."""

from collections.abc import Iterable, Mapping
from operator import attrgetter
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._runtime.sage import Simplex, SimplicialComplex
from .._runtime.types import Face

# Several times as fast as the method Simplex.tuple, which matters for a million facets.
_vertices_of = (
    attrgetter("_Simplex__tuple") if hasattr(Simplex([0]), "_Simplex__tuple") else Simplex.tuple
)


def checked_faces(faces: Any) -> list[Face]:
    """Return the faces of a Sage complex or of an iterable, as tuples."""
    if isinstance(faces, SimplicialComplex):
        # facets() would build a set, and in subclasses it returns other things than simplices.
        stored = faces._facets
        try:
            return list(map(_vertices_of, stored))
        except AttributeError:
            faces = stored
    if isinstance(faces, (str, bytes, Mapping)) or not isinstance(faces, Iterable):
        raise TypeError(
            "expected a simplicial complex, a list of facets, a 2-dimensional integer array or a "
            f"path, not an object of type {type(faces).__name__}"
        )
    return [face if type(face) is tuple else _as_tuple(face) for face in faces]


def _as_tuple(face: Any) -> Face:
    if type(face) is list:
        return tuple(face)
    if isinstance(face, np.ndarray) and face.ndim == 1:
        row = checked_array(face[np.newaxis])[0]
        return tuple(row.tolist() if isinstance(row, np.ndarray) else row)
    if not isinstance(face, (str, bytes)):
        try:
            return tuple(face)
        except TypeError:
            pass
    raise TypeError(
        f"a facet must be a list of vertices, but {face!r} is not; a flat list is not a complex, "
        "so write [[0, 1, 2]] for a triangle"
    )


def checked_array(array: NDArray[Any]) -> NDArray[Any] | list[Face]:
    """Return a 2-dimensional array of integers, or the rows of an array of other labels."""
    if array.ndim != 2:
        raise ValueError(
            f"an array of facets must have 2 dimensions, one facet a row, not shape {array.shape}"
        )
    if np.ma.is_masked(array):
        raise ValueError("the array of facets has masked entries; pass a list of facets instead")
    array = np.asarray(array)
    if not array.size:
        return []
    if array.dtype.kind in "iu":
        return array
    if array.dtype.kind in "OU":
        return list(map(tuple, array.tolist()))
    if array.dtype.kind != "f":
        raise TypeError(f"an array of facets must hold integers, not {array.dtype}")
    # From this size on, neighbouring integers are the same float.
    exact = 2.0 ** min(np.finfo(array.dtype).nmant + 1, 62)
    wrong = (array != np.floor(array)) | ~(np.abs(array) < exact)
    if wrong.any():
        row, column = np.argwhere(wrong)[0]
        raise ValueError(
            f"an array of facets must hold integers, but row {row} has the float "
            f"{array[row, column]}, which is not exactly an integer"
        )
    return array.astype(np.int64)
