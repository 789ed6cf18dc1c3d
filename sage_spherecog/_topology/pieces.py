"""What the components of a manifold are like. Up to dimension 2, that is its PL type."""

from typing import NamedTuple

import numpy as np

from .._complexes.components import components
from .._complexes.faces import Faces
from .._kernels.watch import Watch


class Piece(NamedTuple):
    """A component."""

    euler_characteristic: int
    is_orientable: bool
    boundary_components: int


def pieces(faces: Faces, watch: Watch) -> tuple[Piece, ...]:
    """Return the components of a combinatorial manifold with or without boundary, in order."""
    d, counts = faces.dimension, faces.f_vector
    if d < 1:
        return (Piece(1, True, 0),) * sum(counts)
    edges, ridges = faces.boundary[1], faces.boundary[d]
    owners = [components(counts[0], edges[:, 0], edges[:, 1], watch)]
    corners = [np.arange(counts[0])]
    for table in faces.boundary[1:]:
        owners.append(owners[-1][table[:, 0]])
        corners.append(corners[-1][table[:, 0]])
    euler = (-1) ** np.arange(d + 1) @ [np.bincount(own, minlength=counts[0]) for own in owners]

    # The two orientations of facet f are the nodes 2f and 2f + 1 of a double cover.
    slots = ridges.argsort(axis=None, kind="stable")
    is_shared = np.diff(ridges.ravel()[slots]) == 0
    (f, i), (g, j) = (np.divmod(side[is_shared], d + 1) for side in (slots[:-1], slots[1:]))
    tails, heads = 2 * f, 2 * g + (i + j + 1) % 2
    cover = components(2 * counts[d], np.r_[tails, tails ^ 1], np.r_[heads, heads ^ 1], watch)
    one_sided = set(owners[d][cover[::2] == cover[1::2]].tolist())

    rim = cells = np.flatnonzero(np.bincount(ridges.ravel()) == 1)
    for k in range(d - 1, 1, -1):
        cells = np.unique(faces.boundary[k][cells])
    ends = edges[cells] if d > 1 else edges[:0]
    parts = np.unique(components(counts[0], ends[:, 0], ends[:, 1], watch)[corners[d - 1][rim]])
    rims = np.bincount(owners[0][parts], minlength=counts[0])
    roots = np.unique(owners[0]).tolist()
    return tuple(sorted(Piece(int(euler[v]), v not in one_sided, int(rims[v])) for v in roots))
