"""Contractible 2-complexes that are not collapsible."""

from .._complexes.packed import PackedComplex
from .._runtime import limits
from .._runtime.options import check_integer
from .._runtime.sage import SimplicialComplex
from ._disks import disk

# With fewer than three blades, their edges are subdivided so that they form a simplicial circle.
_SHORT_BLADES = {1: [[1, 2, 3, 1]], 2: [[1, 2], [2, 3, 1]]}


def saw_blade(k: int, *, packed: bool = False) -> SimplicialComplex | PackedComplex:
    r"""
    Return the saw blade complex with ``k`` blades.

    It is a polygon whose edges are identified as `a_1 a_1^{-1} a_1 \cdots a_k a_k^{-1} a_k`. It
    is contractible, but has no free edge. With one blade it is the dunce hat, on 8 vertices; with
    two it has 9 vertices, and from three on `3k`.

    EXAMPLES::

        sage: from sage_spherecog import examples
        sage: [len(examples.saw_blade(k).vertices()) for k in range(1, 6)]
        [8, 9, 9, 12, 15]
        sage: examples.saw_blade(2).is_acyclic()
        True
    """
    k = check_integer(k, "the number of blades", 1)
    limits.require(3000 * k, f"a saw blade complex with {k:,} blades")
    blades = _SHORT_BLADES.get(k) or [[i, i % k + 1] for i in range(1, k + 1)]
    walk = [vertex for a in blades for vertex in a[:-1] + a[:0:-1] + a[:-1]]
    K = PackedComplex(disk(walk, max(walk) + 1)[0])
    return K if packed else K.simplicial_complex()
