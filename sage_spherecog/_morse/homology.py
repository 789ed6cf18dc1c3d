"""Homology, read off a Morse complex (Forman 1998)."""

import functools
import math
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from .._inputs import pack
from .._kernels.elimination import LARGEST_ENTRY
from .._kernels.watch import Watch
from .._types import ComplexLike
from .boundary import level_matrix, morse_matrix
from .faces import Faces, faces_of
from .matching import Matching, collapse, round_work
from .smith import SmithForm, smith_form

# Eliminating in a level's own matrix costs about this much for each entry. A flow that takes
# longer has many critical cells, and would end in a dense matrix.
_FLOW_WORK_PER_ENTRY = 8
_WORK_PER_MATRIX_ENTRY = 100


class Group(NamedTuple):
    """A homology group: its rank, and the invariant factors of its torsion."""

    rank: int
    torsion: tuple[int, ...] = ()


def euler_characteristic(faces: Faces) -> int:
    """Return the alternating sum of the numbers of non-empty cells."""
    return sum(faces.f_vector[::2]) - sum(faces.f_vector[1::2])


def matrix_size(matching: Matching) -> int:
    """Return the number of places in the boundary matrices of the Morse complex."""
    return sum(below * above for below, above in pairwise(matching.vector))


def reduced_homology(
    matching: Matching, watch: Watch, characteristic: int | None = None, work: float = math.inf
) -> list[Group]:
    """Return the groups of a non-empty complex from degree 0 up.

    They are over the integers unless a field's ``characteristic`` is given. ``OutOfWork`` is
    raised if a boundary matrix takes more than ``work``.
    """
    vector = matching.vector
    forms = [SmithForm(1)]  # the augmentation
    forms += [
        _boundary_form(matching, k, characteristic, work, watch) for k in range(1, len(vector))
    ]
    forms.append(SmithForm(0))
    return [
        Group(cells - forms[k].rank - forms[k + 1].rank, forms[k + 1].torsion)
        for k, cells in enumerate(vector)
    ]


def is_homology_sphere(matching: Matching, watch: Watch) -> bool:
    """Return whether the complex has the integer homology of the sphere of its dimension."""
    return are_groups_of_sphere(reduced_homology(matching, watch))


def are_groups_of_sphere(groups: list[Group]) -> bool:
    """Return whether the reduced groups are zero, but for the integers at the top."""
    return groups == [Group(0)] * (len(groups) - 1) + [Group(1)]


def _boundary_form(
    matching: Matching, k: int, characteristic: int | None, work: float, watch: Watch
) -> SmithForm:
    """Return the Smith form of the k-th boundary of the Morse complex."""
    cells, below = matching.vector[k], matching.vector[k - 1]
    if not cells or not below or (k == 1 and below == 1):
        return SmithForm(0)
    level = len(matching.steps[k])
    matrix = morse_matrix(matching, k, _FLOW_WORK_PER_ENTRY * (k + 1) * level, watch)
    if matrix is not None and np.abs(matrix.entries[:, 2]).max(initial=0) <= LARGEST_ENTRY:
        return smith_form(matrix, characteristic, work, watch)
    rank, torsion = smith_form(level_matrix(matching, k), characteristic, work, watch)
    return SmithForm(rank - (level - cells), torsion)


def morse_homology(
    K: ComplexLike, *, base_ring: Any = None, reduced: bool = True
) -> dict[int, Any]:
    r"""
    Return the homology of ``K``, as ``K.homology()`` does, but from a Morse complex.

    One collapse leaves a chain complex on the critical faces alone, with the same homology
    [For1998]_. The result is exact and does not depend on chance.

    Sage takes seconds to make a group of rank over 1,000. If ranks are all you need, use ``QQ``.

    INPUT:

    - ``base_ring`` -- ``ZZ`` (the default) or a field
    - ``reduced`` -- boolean (default: ``True``); whether to return reduced homology

    OUTPUT: a dictionary with a group or vector space for each degree from 0 to the dimension

    EXAMPLES::

        sage: K = simplicial_complexes.RealProjectiveSpace(4)
        sage: K.morse_homology()
        {0: 0, 1: C2, 2: 0, 3: C2, 4: 0}
        sage: K.morse_homology(base_ring=GF(2))[4]
        Vector space of dimension 1 over Finite Field of size 2
        sage: simplicial_complexes.Torus().morse_homology(reduced=False)
        {0: Z, 1: Z x Z, 2: Z}

    No Sage complex has to be built::

        sage: from sage_spherecog import morse_homology
        sage: morse_homology([[1, 2], [2, 3], [1, 3], [4]])
        {0: Z, 1: Z}
    """
    from sage.categories.fields import Fields
    from sage.rings.integer_ring import ZZ

    ring = ZZ if base_ring is None else base_ring
    if ring is not ZZ and ring not in Fields():
        raise ValueError(f"base_ring must be ZZ or a field, not {ring!r}")
    watch = Watch()
    packed = pack(K, watch)
    if packed.dimension() < 0:
        return {}
    matching = _good_matching(faces_of(packed, watch), watch)
    groups = reduced_homology(matching, watch, None if ring is ZZ else int(ring.characteristic()))
    if not reduced:
        groups[0] = Group(groups[0].rank + 1)
    return {k: _sage_group(group, ring) for k, group in enumerate(groups)}


def _good_matching(faces: Faces, watch: Watch) -> Matching:
    """A uniform round is the quickest, but a lexicographic one often leaves far fewer cells."""
    matching = collapse(faces, "random-random", 0, watch)
    if matrix_size(matching) > round_work(faces) // _WORK_PER_MATRIX_ENTRY:
        return min(matching, collapse(faces, "random-lex-first", 0, watch), key=matrix_size)
    return matching


@functools.lru_cache(maxsize=256)
def _sage_group(group: Group, ring: Any) -> Any:
    """Return Sage's object for a group, which takes longer to make than most take to compute."""
    from sage.homology.homology_group import HomologyGroup
    from sage.rings.integer_ring import ZZ

    # Sage's groups are equal only if their generators come in the same order: torsion first.
    orders = [ZZ(order) for order in group.torsion + (0,) * group.rank]
    return HomologyGroup(len(orders), ring, orders)
