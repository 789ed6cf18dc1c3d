"""Closed 4-manifolds from group presentations."""

from itertools import combinations
from typing import Any

from .._complexes.packed import PackedComplex
from .._runtime.options import check_integer
from .._runtime.sage import SimplicialComplex
from ._disks import disk
from ._neighbourhood import neighbourhood_boundary, require_room

_LEAST_VERTICES = 8


def _manifold(generators: int, relators: list[list[int]]) -> PackedComplex:
    """Triangulate the 2-complex: generator ``i`` is the loop through 0, ``2i - 1`` and ``2i``."""
    faces: list[tuple[int, ...]] = []
    for i in range(1, generators + 1):
        faces += combinations((0, 2 * i - 1, 2 * i), 2)
    n = 2 * generators + 1
    for relator in relators:
        walk = []
        for letter in relator:
            loop = [2 * abs(letter) - 1, 2 * abs(letter)]
            walk += [0, *(loop if letter > 0 else loop[::-1])]
        # A disk glued along the empty word is a 2-sphere.
        triangles, added = disk(walk, n) if walk else (combinations((0, n, n + 1, n + 2), 3), 3)
        faces += triangles
        n += added
    faces += [(0, whisker) for whisker in range(n, _LEAST_VERTICES)]
    return neighbourhood_boundary(faces, max(n, _LEAST_VERTICES))


def presentation_manifold(G: Any, *, packed: bool = False) -> SimplicialComplex | PackedComplex:
    r"""
    Return a closed combinatorial 4-manifold whose fundamental group is ``G``.

    It bounds a regular neighbourhood of the presentation's 2-complex in the 5-sphere, so its
    Euler characteristic is `2(1 - g + r)` for `g` generators and `r` relators. The number of
    facets grows as the cube of the length of the presentation.

    INPUT:

    - ``G`` -- a finitely presented group, a free group, or a group with the method
      ``as_finitely_presented_group``

    - ``packed`` -- boolean (default: ``False``); whether to return a ``PackedComplex``

    EXAMPLES::

        sage: from sage_spherecog import examples
        sage: F.<a> = FreeGroup()
        sage: M = examples.presentation_manifold(F / [a^2], packed=True)
        sage: M.dimension()
        4
        sage: f = M.f_vector()
        sage: f[1] - f[2] + f[3] - f[4] + f[5]
        2
    """
    from sage.groups.finitely_presented import FinitelyPresentedGroup
    from sage.groups.free_group import FreeGroup_class

    if not isinstance(G, FinitelyPresentedGroup | FreeGroup_class):
        if not hasattr(G, "as_finitely_presented_group"):
            raise TypeError(
                "expected a finitely presented group, such as F / [a^2] for F.<a> = FreeGroup(), "
                f"not an object of type {type(G).__name__}"
            )
        G = G.as_finitely_presented_group()
    relations = G.relations() if isinstance(G, FinitelyPresentedGroup) else ()
    K = _manifold(int(G.ngens()), [list(map(int, word.Tietze())) for word in relations])
    return K if packed else K.simplicial_complex()


def akbulut_kirby_sphere(r: int, *, packed: bool = False) -> SimplicialComplex | PackedComplex:
    r"""
    Return a triangulation of the ``r``-th Akbulut–Kirby sphere.

    It is the :func:`presentation_manifold` of the trivial group
    `\langle x, y \mid xyx = yxy, x^r = y^{r-1} \rangle`. Gompf showed that it is the standard
    4-sphere, but from `r = 3` on it is very hard to recognise.

    EXAMPLES::

        sage: from sage_spherecog import examples
        sage: examples.akbulut_kirby_sphere(3, packed=True).dimension()
        4
    """
    r = check_integer(r, "r", 1)
    require_room(2 * r)
    K = _manifold(2, [[1, 2, 1, -2, -1, -2], [1] * r + [-2] * (r - 1)])
    return K if packed else K.simplicial_complex()
