"""Bistellar moves and edge contractions: as a search for a small complex, and one at a time."""

import contextlib
from collections.abc import Hashable, Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._certificate import Certificate
from ._certificate.simplification import Simplification
from ._complexes.gluing import Gluing
from ._complexes.packed import PackedComplex
from ._complexes.ridges import is_closed
from ._inputs.objects import pack
from ._kernels.watch import OutOfTime, Watch
from ._runtime.limits import TooLargeError
from ._runtime.options import check_effort, check_timeout, resolve_ncpus, resolve_seed
from ._runtime.progress import Bar
from ._runtime.sage import SimplicialComplex
from ._runtime.types import ComplexLike, Proof
from ._search.cell_subject import GluingSubject
from ._search.inquiry import Inquiry
from ._search.questions import Question
from ._search.schedule import Search
from ._topology.gluings.descent import Descent, way_down
from ._topology.gluings.tables import LARGEST, gluing_of_table
from ._topology.moves import single
from ._topology.moves.annealing import Annealing
from ._topology.moves.position import start_of
from ._topology.moves.single import Move

__all__ = ["bistellar_move", "bistellar_moves", "bistellar_simplification", "edge_contraction"]

# The work after which a search that has made no clear gain gives up, at the default effort.
_PATIENCE = 5_000_000
_PATIENCE_PER_FACET = 300_000
_MOST_PATIENCE = 1_000_000_000

_NEEDS_MANIFOLD = "a gluing can be simplified only if it is a closed manifold"


def bistellar_simplification(
    K: ComplexLike,
    *,
    contractions: bool = True,
    heat: Iterable[float] | None = None,
    assume_manifold: bool = False,
    effort: float = 1,
    timeout: float | None = None,
    seed: int | None = None,
    certificate: bool = False,
    progress: bool | None = None,
) -> ComplexLike | tuple[ComplexLike, Certificate]:
    r"""
    Return the smallest complex PL homeomorphic to ``K`` that simulated annealing meets.

    The smallest has the fewest vertices, and among those the fewest facets. Vertices that remain
    keep their labels, and new ones are integers. The search stops at the boundary of a simplex, or
    when it has long made no clear gain.

    ``K`` may be any simplicial complex. Only its facets of the top dimension are moved, and its
    boundary and its singular ridges stay as they are.

    ``K`` may also be a gluing of tetrahedra or pentachora that is a closed manifold. The result is
    then a :class:`PackedComplex`: the gluing with the fewest simplices that Pachner moves,
    flattenings and edge collapses meet. For a gluing, ``contractions`` and ``heat`` cannot be set.

    INPUT:

    - ``contractions`` -- (default: ``True``) whether to contract edges too, which is much faster.
      That keeps the PL type only of a closed combinatorial manifold [Nev2007]_, so it is done only
      once ``K`` is proved to be one.

    - ``heat`` -- a heat vector `(h_0, \ldots, h_{\lfloor d/2 \rfloor})`, for the method of
      [BL2000]_: from a local minimum, make a number of `k`-moves with chances in the ratio of the
      `h_k`, then cool again. The paper uses ``(10, 10, 1)`` in dimension 4. The default is a
      Metropolis walk at varying temperatures.

    - ``assume_manifold`` -- (default: ``False``) assert that every vertex link is a PL sphere.
      If that is false, the result may have only the homotopy type of ``K``.

    - ``effort`` -- (default: 1) scales the work after which to give up. With 0 the search stops at
      the first local minimum; with ``oo`` it needs a ``timeout`` unless ``K`` is a sphere.

    - ``timeout`` -- (default: none) the seconds after which to return the smallest complex so far

    - ``seed`` -- (default: from Sage's random state) it fixes the result, barring a timeout

    - ``certificate`` -- (default: ``False``) whether to return the pair of the complex and a
      :class:`Certificate`. For a simplicial complex this one also has ``moves()``, the list of
      moves, and ``plot()``, a picture of the f-vector along them.

    - ``progress`` -- whether to show a progress bar. By default one appears after two seconds in a
      terminal or a notebook.

    EXAMPLES::

        sage: K = simplicial_complexes.Torus().barycentric_subdivision()
        sage: K.f_vector(), K.bistellar_simplification().f_vector()
        ([1, 42, 126, 84], [1, 7, 21, 14])

    A sphere is recognised when it reaches the boundary of a simplex::

        sage: K = simplicial_complexes.BarnetteSphere()
        sage: small, how = K.bistellar_simplification(heat=(1, 10), certificate=True)
        sage: small.f_vector(), how.verify(K)
        ([1, 5, 10, 10, 5], True)

    A gluing stays a gluing. Here is the lens space `L(4, 1)`::

        sage: from sage_spherecog import PackedComplex, bistellar_simplification
        sage: K = PackedComplex.from_signature("hLLLQkbcfgefggdfxadgfw", 3)
        sage: bistellar_simplification(K).signature()
        'bkaajj'
    """
    effort = check_effort(effort)
    watch = Watch(check_timeout(timeout))
    seed, ncpus = resolve_seed(seed), resolve_ncpus(None)
    packed = pack(K)
    if packed._gluing is not None:
        if heat is not None or not contractions:
            raise ValueError(
                "heat and contractions=False are for simplicial complexes, not gluings"
            )
        with Bar(progress, description="Shrinking", unit="leg") as bar:
            inquiry = Inquiry(packed, watch, Search, ncpus, bar, assumed=bool(assume_manifold))
            smaller, proof = _simplify_gluing(packed._gluing, inquiry, effort, seed)
        return (smaller, proof) if certificate else smaller
    weights = _check_heat(heat, packed.dimension())
    start = start_of(packed)
    annealing = None
    with (
        Bar(progress, description="Annealing", unit="round") as bar,
        contextlib.suppress(OutOfTime),
    ):
        inquiry = Inquiry(packed, watch, Search, ncpus, bar)
        if packed.dimension() > 0:
            contract = bool(contractions) and _may_contract(inquiry, seed, assume_manifold)
            annealing = Annealing(
                start, seed, watch, contractions=contract, heat=weights, ncpus=ncpus, salvage=True
            )
            _anneal(annealing, effort, inquiry)
    end = annealing.best if annealing else start
    leans = end.has_contraction()
    record = Simplification._record(
        packed,
        start,
        end,
        links=inquiry.link_table() if leans else [],
        assumed=leans and bool(assume_manifold),
    )
    smallest = record._result().simplicial_complex()
    return (smallest, record) if certificate else smallest


def bistellar_moves(K: ComplexLike) -> list[Move]:
    r"""
    Return the proper bistellar moves of ``K``.

    A move is a pair `(A, B)` of tuples of vertices, such that the link of the face `A` is the
    boundary of the simplex `B`, and `B` is not a face. It replaces `A * \partial B` by
    `\partial A * B`, and is called a `k`-move if `B` has dimension `k`. Each facet has a 0-move,
    whose `B` is a new vertex. The moves with the largest `k` come first.

    EXAMPLES::

        sage: K = SimplicialComplex([[0, 1, 3], [1, 2, 3], [0, 2, 3],
        ....:                        [0, 1, 4], [1, 2, 4], [0, 2, 4]])
        sage: K.bistellar_moves()[:6]
        [((3,), (0, 1, 2)),
         ((4,), (0, 1, 2)),
         ((0, 1), (3, 4)),
         ((0, 2), (3, 4)),
         ((1, 2), (3, 4)),
         ((0, 1, 3), (5,))]

    The 7-vertex torus has every edge, so nothing but a 0-move is proper::

        sage: {len(B) for A, B in simplicial_complexes.Torus().bistellar_moves()}
        {1}
    """
    return single.proper_moves(pack(K))


def bistellar_move(
    K: ComplexLike, face: Iterable[Hashable], *, new_vertex: Hashable | None = None
) -> SimplicialComplex:
    r"""
    Return the complex that the bistellar move at ``face`` makes of ``K``.

    The link of ``face`` must be the boundary of a simplex that is not a face of ``K``; otherwise
    this is a ``ValueError``. Such a move keeps the PL type of any complex.

    INPUT:

    - ``face`` -- the face to remove, or one of the :func:`bistellar_moves`

    - ``new_vertex`` -- (default: the next integer) the vertex by which a facet is subdivided

    EXAMPLES::

        sage: S = simplicial_complexes.Sphere(2)
        sage: K = S.bistellar_move([0, 1, 2], new_vertex='v'); K.f_vector()
        [1, 5, 9, 6]
        sage: K.bistellar_move([0, 1]).link([3, 'v']).vertices()
        (0, 1)
        sage: K.bistellar_move(['v']) == S
        True
        sage: S.bistellar_move([0, 1])
        Traceback (most recent call last):
        ...
        ValueError: the move at (0, 1) is not proper: (2, 3) is a face already
    """
    return single.flipped(pack(K), face, new_vertex)


def edge_contraction(K: ComplexLike, edge: Iterable[Hashable]) -> SimplicialComplex:
    r"""
    Return ``K`` with ``edge`` shrunk to its first vertex.

    The edge `ab` must satisfy the link condition: each face in the links of both `a` and `b` lies
    in that of `ab`. Otherwise this is a ``ValueError``. The homotopy type is then kept, and for a
    closed combinatorial manifold the PL type [Nev2007]_.

    EXAMPLES::

        sage: square = SimplicialComplex([[0, 1], [1, 2], [2, 3], [0, 3]])
        sage: triangle = square.edge_contraction([1, 0]); triangle.vertices()
        (1, 2, 3)
        sage: triangle.edge_contraction([1, 2])
        Traceback (most recent call last):
        ...
        ValueError: the edge (1, 2) fails the link condition: (3,) lies in the links of both its
        vertices, but not in its own
    """
    return single.contracted(pack(K), edge)


def _check_heat(heat: Any, dimension: int) -> NDArray[np.float64] | None:
    if heat is None:
        return None
    try:
        if isinstance(heat, (str, bytes)):
            raise TypeError
        weights = np.array([float(weight) for weight in heat])
    except (TypeError, ValueError):
        raise TypeError(f"heat must be a list of numbers, not {heat!r}") from None
    count = max(dimension, 0) // 2 + 1
    if len(weights) != count:
        raise ValueError(
            f"in dimension {dimension}, heat needs a weight for each k-move with "
            f"0 <= k <= {count - 1}: that is {count}, not {len(weights)}"
        )
    if not (np.isfinite(weights).all() and weights.min() >= 0 and weights.max() > 0):
        raise ValueError(f"heat must be finite, not negative and not all zero, unlike {heat!r}")
    scaled: NDArray[np.float64] = weights / weights.max()
    return scaled


def _may_contract(inquiry: Inquiry, seed: int, assumed: bool) -> bool:
    """Return whether it is a closed combinatorial manifold, by proof or by assumption."""
    if assumed:
        return is_closed(inquiry.packed, inquiry.watch)
    evidence = Question(inquiry, seed).settle("manifold")
    return evidence is not None and evidence.answer


def _patience(size: int) -> int:
    return min(_PATIENCE + _PATIENCE_PER_FACET * size, _MOST_PATIENCE)


def _anneal(annealing: Annealing, effort: float, inquiry: Inquiry) -> None:
    while not annealing.is_finished():
        patience = _patience(annealing.best.size)
        if not annealing.is_cooling() and annealing.idle_work >= effort * patience:
            return
        inquiry.watch.check()
        annealing.take_turn()
        vertices, facets = annealing.best.rank
        inquiry.bar.update(status=f"{vertices:,} vertices, {facets:,} facets")


def _simplify_gluing(
    gluing: Gluing, inquiry: Inquiry, effort: float, seed: int
) -> tuple[PackedComplex, Certificate]:
    if gluing.dimension not in (3, 4):
        raise TypeError(
            f"a gluing is simplified in the dimensions 3 and 4, not {gluing.dimension}; "
            "PackedComplex(K).simplicial_complex() subdivides it into a simplicial complex"
        )
    descent = None
    with contextlib.suppress(OutOfTime):
        descent = Descent(_closed_manifold(gluing, inquiry, seed), seed)
        inquiry.watch.check()
        descent.take_leg(inquiry.watch)
        while not descent.is_finished() and descent.idle_work < effort * _patience(descent.size):
            descent.take_leg(inquiry.watch)
            inquiry.bar.update(status=f"{descent.size:,} simplices")
    proof: Proof = {"rule": "equals_gluing", "gluing": gluing.to_data}
    if descent is not None:
        gluing, proof = gluing_of_table(descent.best[0]), way_down("simplices", *descent.best)
    return PackedComplex._from_gluing(gluing), Certificate._new(
        claim="simplification",
        answer=True,
        dimension=gluing.dimension,
        vertices=None,
        proof=proof,
        links=inquiry.link_table() if descent else [],
        assumed=inquiry.assumed,
    )


def _closed_manifold(gluing: Gluing, inquiry: Inquiry, seed: int) -> bytes:
    """Return the table of ``gluing``, or say why moves might change its type."""
    if gluing.sizes.count(gluing.dimension + 1) > LARGEST:
        raise TooLargeError(f"a gluing of more than {LARGEST:,} simplices cannot be moved")
    question = Question(inquiry, seed)
    subject = question.subject
    assert isinstance(subject, GluingSubject)
    if subject.table is None or (len(set(gluing.sizes)) == 1 and subject.pairing is None):
        cause = (
            "a face is glued to itself" if subject.table else "its facets are not glued in pairs"
        )
        raise ValueError(f"{_NEEDS_MANIFOLD}, and this is none: {cause}")
    if (evidence := question.settle("manifold")) is None:
        raise ValueError(
            f"{_NEEDS_MANIFOLD}, and one of its vertex links could not be decided; "
            "assume_manifold=True asserts that they are spheres"
        )
    if not evidence.answer:
        why = Certificate._new(
            claim="manifold",
            answer=False,
            dimension=gluing.dimension,
            vertices=None,
            proof=evidence.proof,
        )
        raise ValueError(f"{_NEEDS_MANIFOLD}. {why}")
    return subject.table
