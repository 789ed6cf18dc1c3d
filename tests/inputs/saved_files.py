"""Two spheres, and ways to look at what a file gives."""

from itertools import combinations, product

import numpy as np

from sage_spherecog import read_complexes

TETRAHEDRON = [list(face) for face in combinations(range(4), 3)]
OCTAHEDRON = [list(face) for face in product((0, 1), (2, 3), (4, 5))]


def as_sets(faces):
    return set(map(frozenset, faces.tolist() if isinstance(faces, np.ndarray) else faces))


def rows(faces, separator=" ", end="\n"):
    return "".join(separator.join(map(str, face)) + end for face in faces)


def complexes(path, **options):
    return [as_sets(K.facets()) for _, K in read_complexes(path, packed=True, **options)]
