"""The fundamental group as one of Sage's finitely presented groups."""

from typing import Any

from .._inputs import pack
from .._kernels.watch import Watch
from .._morse.faces import Faces, faces_of
from .._morse.matching import STRATEGIES, Matching, collapse, round_work
from .._moves.annealing import Annealing
from .._moves.position import Position
from .._packed import PackedComplex
from .._search.elementary import bad_ridge
from .._search.inquiry import Inquiry
from .._search.subject import Subject
from .._types import ComplexLike
from .shortest import ShortestPresentation

_SEARCH_WORK = 2**20
_ROUNDS = 6
_TIETZE_WORK = 2**28
# With more letters than this, moves are tried, until so much work has gained nothing.
_LONG, _PATIENCE = 10_000, 2**25


def morse_fundamental_group(K: ComplexLike) -> Any:
    r"""
    Return the fundamental group of ``K``, as a finitely presented group.

    A discrete Morse matching gives a generator for each critical edge and a relator for each
    critical triangle. Tietze moves then shorten that presentation. If it stays long and every
    ridge lies in two facets, bistellar moves shrink the complex first. The same complex always
    gets the same presentation.

    A presentation that is not empty may still be one of the trivial group.

    INPUT:

    - ``K`` -- a connected complex

    OUTPUT: a finitely presented group. :class:`TooLargeError` is raised if the relators keep
    growing all the same.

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
    packed = pack(K)
    if packed.dimension() < 0:
        raise ValueError("the empty complex has no fundamental group")
    shortest, matching = _search(faces_of(packed, watch), watch)
    is_long = shortest.best is None or shortest.best.simplified.presentation.size[1] > _LONG
    if is_long and (smaller := _shrunk(packed, watch)) is not None:
        shortest, matching = _search(faces_of(smaller, watch), watch)
    shortest.offer(shortest.best.matching if shortest.best else matching, _TIETZE_WORK)
    assert shortest.best is not None
    presentation = shortest.best.simplified.presentation
    free = FreeGroup([f"x{k}" for k in range(presentation.generators)])
    # Inverting a relator changes nothing, and positive powers read better.
    words = [w if sum(w) >= 0 else [-x for x in reversed(w)] for w in presentation.relators]
    return FinitelyPresentedGroup(free, tuple(map(free, words)))


def _search(faces: Faces, watch: Watch) -> tuple[ShortestPresentation, Matching]:
    """Try a few matchings. The first is returned too, in case all their relators were too long."""
    matching = collapse(faces, STRATEGIES[0], 0, watch)
    shortest = ShortestPresentation(faces, watch)
    shortest.improve(matching, _SEARCH_WORK + _ROUNDS * round_work(faces), 0)
    return shortest, matching


def _shrunk(packed: PackedComplex, watch: Watch) -> PackedComplex | None:
    """Shrink a closed pseudomanifold by moves and contractions, which keep its homotopy type."""
    if packed._gluing is not None or len(packed._blocks) > 1:
        return None
    facets, count = packed._blocks[0], len(packed._labels)
    if bad_ridge(Subject(facets, count, Inquiry(count, watch, 1))) is not None:
        return None
    annealing = Annealing(Position.start(facets, count, count), 0, watch)
    while not annealing.is_finished() and (
        annealing.is_cooling() or annealing.idle_work < _PATIENCE
    ):
        annealing.take_turn()
    return PackedComplex(annealing.best.named_facets())
