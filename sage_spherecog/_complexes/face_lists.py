"""Find the faces that a user's object stands for.

Much of Sage can be iterated over, and gives something other than faces. So a class of Sage is
taken only if it is listed here, by its name, since importing them all would take seconds.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import lru_cache
from operator import attrgetter
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._runtime.sage import Simplex, SimplicialComplex
from .._runtime.types import Face
from .polyhedral import TRIANGULATIONS

# Several times as fast as the method Simplex.tuple, which matters for a million facets.
_vertices_of = (
    attrgetter("_Simplex__tuple") if hasattr(Simplex([0]), "_Simplex__tuple") else Simplex.tuple
)

#: The modules of Sage whose classes are mere collections.
_COLLECTIONS = (
    "sage.sets.",
    "sage.combinat.subset",
    "sage.combinat.combination",
    "sage.combinat.set_partition",
    "sage.geometry.triangulation.element",
    "sage.matrix.",
    "sage.matroids.set_system",
    "sage.structure.list_clone",
    "sage.structure.sequence",
)
#: What may stand for several complexes, or for none, and what to pass instead.
_CALLS = {
    "DiGraph": "its to_undirected()",
    "FinitePoset": "its order_complex()",
    "Matroid": "its bases(), for the independence complex, or its broken_circuit_complex()",
    "ConvexRationalPolyhedralCone": "Fan([cone]), or Fan(cone.facets()) for its boundary",
    "PolyhedronFace": "its as_polyhedron()",
    "PointConfiguration": "its triangulate()",
    "HyperplaneArrangementElement": "the order_complex() of one of its posets",
    "GapElement": "its sage()",
    "SimplicialSet_arbitrary": "a DeltaComplex with the same cells",
    "ConvexHull": "its simplices",
    "Delaunay": "its simplices",
    "DataFrame": "its to_numpy(), or the column that holds the facets",
}
_LIBRARIES = ("sage.", "networkx.", "pandas", "scipy.")


def _graph(vertices: Iterable[Any], edges: Iterable[Any]) -> list[Face]:
    """Return the 1-complex. The third entry of an edge is its label."""
    pairs: list[Face] = [tuple(edge[:2]) for edge in edges]
    distinct = set(map(frozenset, pairs))
    if len(distinct) < len(pairs) or any(len(pair) < 2 for pair in distinct):
        raise ValueError(
            "a graph with a loop or a multiple edge is no simplicial complex: "
            "subdivide those edges, or pass its to_simple()"
        )
    return pairs + [(vertex,) for vertex in vertices]


def _sage_or_networkx_graph(G: Any) -> list[Face]:
    return _graph(G, G.edge_iterator() if hasattr(G, "edge_iterator") else G.edges())


def _design(design: Any) -> list[Face]:
    return [*map(tuple, design.blocks()), *zip(design.ground_set())]


_MEANINGS: dict[str, Callable[[Any], list[Face]]] = {
    **TRIANGULATIONS,
    "Graph": _sage_or_networkx_graph,
    "EdgesView": lambda edges: _graph((), edges),
    "IncidenceStructure": _design,
}


@lru_cache(maxsize=256)
def _known_as(cls: type) -> str | None:
    """Return the nearest of the classes in the tables above from which this one derives."""
    names = (base.__name__ for base in cls.__mro__ if base.__module__.startswith(_LIBRARIES))
    return next((name for name in names if name in _MEANINGS or name in _CALLS), None)


def _is_collection(faces: object) -> bool:
    if isinstance(faces, (str, bytes, Mapping)) or not isinstance(faces, Iterable):
        return False
    module = type(faces).__module__
    if module.startswith("sage."):
        return isinstance(faces, (list, tuple, Iterator)) or module.startswith(_COLLECTIONS)
    return not module.startswith("scipy.sparse")


def checked_faces(faces: Any) -> list[Face]:
    """Return the faces of one of Sage's objects or of a collection, as tuples."""
    if isinstance(faces, SimplicialComplex):
        # facets() would build a set, and in subclasses it returns other things than simplices.
        stored = faces._facets
        try:
            return list(map(_vertices_of, stored))
        except AttributeError:
            return list(map(_as_tuple, stored))
    kind = _known_as(type(faces))  # type: ignore[arg-type]
    if kind in _MEANINGS:
        return _MEANINGS[kind](faces)
    if kind in _CALLS:
        raise TypeError(f"a {kind} is not a simplicial complex: pass {_CALLS[kind]}")
    if not _is_collection(faces):
        raise TypeError(
            "expected a simplicial complex, a list of facets, a 2-dimensional integer array or a "
            f"path, not an object of type {type(faces).__name__}; "
            "if its elements are facets, pass a list of them"
        )
    found = [face if type(face) is tuple else _as_tuple(face) for face in faces]
    if found and all(len(face) == 3 and face[2] is None for face in found):
        raise ValueError(
            "these look like a graph's edges, each with the label None: "
            "pass the graph, or its edges(labels=False)"
        )
    return found


def _as_tuple(face: Any) -> Face:
    if type(face) is list:
        return tuple(face)
    if isinstance(face, np.ndarray) and face.ndim == 1:
        row = checked_array(face[np.newaxis])[0]
        return tuple(row.tolist() if isinstance(row, np.ndarray) else row)
    if not isinstance(face, (str, bytes, Mapping)) and not _known_as(type(face)):  # type: ignore[arg-type]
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
