"""Homology, read off a Morse complex (Forman 1998)."""

import functools
import math
import threading
from collections.abc import Collection, Iterator
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..._complexes.faces import Faces
from ..._kernels.watch import Watch
from .boundary import level_matrix, morse_matrix
from .matching import Matching, collapse, round_work
from .smith import SmithForm, smith_form

_WORK_PER_MATRIX_ENTRY = 100


class Group(NamedTuple):
    """A homology group: its rank, and the invariant factors of its torsion."""

    rank: int
    torsion: tuple[int, ...] = ()

    @staticmethod
    def cyclic(order: int) -> "Group":
        """Return the cyclic group of this order, which is 0 for the integers."""
        return Group(0, (order,)) if order else Group(1)


def matrix_size(matching: Matching) -> int:
    """Return the number of places in the boundary matrices of the Morse complex."""
    return sum(below * above for below, above in pairwise(matching.vector))


def homology(
    matching: Matching,
    degrees: Collection[int],
    watch: Watch,
    characteristic: int | None = None,
    work: float = math.inf,
    cohomology: bool = False,
) -> dict[int, Group]:
    """Return the unreduced groups in some of the degrees from 0 to the dimension.

    They are over the integers unless a field's ``characteristic`` is given. ``OutOfWork`` is
    raised if a boundary matrix takes more than ``work``.
    """
    levels = sorted({*degrees, *(k + 1 for k in degrees)})
    forms = {k: _boundary_form(matching, k, characteristic, work, watch) for k in levels}
    return {
        k: Group(
            matching.vector[k] - forms[k].rank - forms[k + 1].rank,
            forms[k if cohomology else k + 1].torsion,
        )
        for k in degrees
    }


def reduced_groups(matching: Matching, watch: Watch, work: float = math.inf) -> Iterator[Group]:
    """Yield the reduced groups of a non-empty complex, from degree 0 up, each when it is wanted."""
    below = SmithForm(1)  # the augmentation
    for k, cells in enumerate(matching.vector):
        above = _boundary_form(matching, k + 1, None, work, watch)
        yield Group(cells - below.rank - above.rank, above.torsion)
        below = above


def _boundary_form(
    matching: Matching, k: int, characteristic: int | None, work: float, watch: Watch
) -> SmithForm:
    """Return the Smith form of the k-th boundary of the Morse complex."""
    vector = matching.vector
    if not (0 < k < len(vector) and vector[k] and vector[k - 1]):
        return SmithForm(0)
    if (matrix := morse_matrix(matching, k, watch)) is not None:
        return smith_form(matrix, characteristic, work, watch)
    rank, torsion = smith_form(level_matrix(matching, k), characteristic, work, watch)
    return SmithForm(rank - (len(matching.steps[k]) - vector[k]), torsion)


def good_matching(faces: Faces, watch: Watch, spared: NDArray[np.uint8] | None = None) -> Matching:
    """A uniform round is the quickest, but a lexicographic one often leaves far fewer cells."""
    matching = collapse(faces, "random-random", 0, watch, spared=spared)
    if matrix_size(matching) > round_work(faces) // _WORK_PER_MATRIX_ENTRY:
        other = collapse(faces, "random-lex-first", 0, watch, spared=spared)
        return min(matching, other, key=matrix_size)
    return matching


@functools.lru_cache(maxsize=256)
def sage_group(group: Group, ring: Any) -> Any:
    """Return Sage's object for a group, which takes longer to make than most take to compute."""
    from sage.homology.homology_group import HomologyGroup
    from sage.rings.integer_ring import ZZ

    # Sage's groups are equal only if their generators come in the same order: torsion first.
    orders = [ZZ(order) for order in group.torsion + (0,) * group.rank]
    if orders and ring is ZZ and threading.current_thread() is not threading.main_thread():
        raise RuntimeError(
            "Sage makes groups with PARI, which crashes on any thread but the main one; "
            "call morse_homology there, or in a process"
        )
    return HomologyGroup(len(orders), ring, orders)
