"""Homology, read off a Morse complex (Forman 1998)."""

import functools
import math
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from ..._complexes.faces import Faces
from ..._kernels.elimination import LARGEST_ENTRY
from ..._kernels.watch import Watch
from .boundary import level_matrix, morse_matrix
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


def good_matching(faces: Faces, watch: Watch) -> Matching:
    """A uniform round is the quickest, but a lexicographic one often leaves far fewer cells."""
    matching = collapse(faces, "random-random", 0, watch)
    if matrix_size(matching) > round_work(faces) // _WORK_PER_MATRIX_ENTRY:
        return min(matching, collapse(faces, "random-lex-first", 0, watch), key=matrix_size)
    return matching


@functools.lru_cache(maxsize=256)
def sage_group(group: Group, ring: Any) -> Any:
    """Return Sage's object for a group, which takes longer to make than most take to compute."""
    from sage.homology.homology_group import HomologyGroup
    from sage.rings.integer_ring import ZZ

    # Sage's groups are equal only if their generators come in the same order: torsion first.
    orders = [ZZ(order) for order in group.torsion + (0,) * group.rank]
    return HomologyGroup(len(orders), ring, orders)
