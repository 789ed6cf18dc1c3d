"""The fundamental group as one of Sage's finitely presented groups."""

from typing import Any

from .._inputs import pack
from .._kernels.watch import Watch
from .._morse.faces import faces_of
from .._morse.matching import STRATEGIES, collapse, round_work
from .._types import ComplexLike
from .shortest import ShortestPresentation

_SEARCH_WORK = 2**20
_ROUNDS = 6
_TIETZE_WORK = 2**28


def morse_fundamental_group(K: ComplexLike) -> Any:
    r"""
    Return the fundamental group of ``K``, as a finitely presented group.

    A discrete Morse matching gives a generator for each critical edge and a relator for each
    critical triangle. Tietze moves then shorten that presentation. This is much faster than
    ``K.fundamental_group()``, and the same complex always gets the same presentation.

    A presentation that is not empty may still be one of the trivial group.

    INPUT:

    - ``K`` -- a connected complex

    OUTPUT: a finitely presented group. :class:`TooLargeError` is raised if the relators keep
    growing; :func:`bistellar_simplification` then helps, for a manifold.

    EXAMPLES::

        sage: import sage_spherecog
        sage: simplicial_complexes.RealProjectivePlane().morse_fundamental_group()
        Finitely presented group < x0 | x0^2 >
        sage: simplicial_complexes.K3Surface().morse_fundamental_group()
        Finitely presented group <  |  >
        sage: P = simplicial_complexes.PoincareHomologyThreeSphere()
        sage: G = P.morse_fundamental_group()
        sage: G.ngens(), G.cardinality()
        (2, 120)

    TESTS::

        sage: simplicial_complexes.Sphere(0).morse_fundamental_group()
        Traceback (most recent call last):
        ...
        ValueError: the fundamental group needs a connected complex, and this one has 2 components
    """
    from sage.groups.finitely_presented import FinitelyPresentedGroup
    from sage.groups.free_group import FreeGroup

    watch = Watch()
    faces = faces_of(pack(K), watch)
    if faces.dimension < 0:
        raise ValueError("the empty complex has no fundamental group")
    matching = collapse(faces, STRATEGIES[0], 0, watch)
    shortest = ShortestPresentation(faces, watch)
    shortest.improve(matching, _SEARCH_WORK + _ROUNDS * round_work(faces), 0)
    shortest.offer(shortest.best.matching if shortest.best else matching, _TIETZE_WORK)
    assert shortest.best is not None
    presentation = shortest.best.simplified.presentation
    free = FreeGroup([f"x{k}" for k in range(presentation.generators)])
    # Inverting a relator changes nothing, and positive powers read better.
    words = [w if sum(w) >= 0 else [-x for x in reversed(w)] for w in presentation.relators]
    return FinitelyPresentedGroup(free, tuple(map(free, words)))
