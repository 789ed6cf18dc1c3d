"""The search for a small complex of the same PL type, as users call it."""

import contextlib
from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .. import _limits, _options, _progress
from .._certificate import Certificate
from .._inputs import pack
from .._kernels.watch import OutOfTime, Watch
from .._packed import PackedComplex
from .._sage import SimplicialComplex
from .._search import elementary
from .._search.inquiry import Inquiry
from .._search.questions import Question
from .._search.subject import Subject
from .._types import ComplexLike
from .annealing import Annealing
from .position import Position
from .record import Simplification

# The work after which a search that has made no clear gain gives up, at the default effort.
_PATIENCE = 5_000_000
_PATIENCE_PER_FACET = 300_000
_MOST_PATIENCE = 1_000_000_000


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
) -> SimplicialComplex | tuple[SimplicialComplex, Certificate]:
    r"""
    Return the smallest complex PL homeomorphic to ``K`` that simulated annealing meets.

    The smallest has the fewest vertices, and among those the fewest facets. Vertices that remain
    keep their labels, and new ones are integers. The search stops at the boundary of a simplex, or
    when it has long made no clear gain.

    ``K`` may be any simplicial complex. Only its facets of the top dimension are moved, and its
    boundary and its singular ridges stay as they are.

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
      :class:`Certificate`. This one also has ``moves()``, the list of moves, and ``plot()``, a
      picture of the f-vector along them.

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
    """
    effort = _options.check_effort(effort)
    watch = Watch(_options.check_timeout(timeout))
    seed, ncpus = _options.resolve_seed(seed), _options.resolve_ncpus(None)
    packed = pack(K)
    weights = _check_heat(heat, packed.dimension())
    start = _start(packed)
    annealing = None
    with (
        _progress.bar(progress, description="Annealing", unit="round") as bar,
        contextlib.suppress(OutOfTime),
    ):
        inquiry = Inquiry(len(packed._labels), watch, ncpus, bar)
        if packed.dimension() > 0:
            contract = bool(contractions) and _may_contract(packed, inquiry, seed, assume_manifold)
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


def _start(packed: PackedComplex) -> Position:
    """Return ``packed`` as a pure complex, by filling up smaller facets with vertices named -1.

    Each such vertex lies in one facet only. That facet has no neighbour, so no move changes it,
    but it still stands in the way of the moves that its faces make improper.
    """
    count = len(packed._labels)
    if len(packed._blocks) < 2:
        facets = packed._blocks[0] if packed._blocks else np.empty((0, 0), np.int32)
        return Position.start(facets, count, count + 1)
    width, total, blocks = packed.dimension() + 1, count, []
    _limits.require(16 * width * sum(map(len, packed._blocks)), "bistellar moves")
    for block in packed._blocks:
        shape = (len(block), width - block.shape[1])
        filling = np.arange(total, total + shape[0] * shape[1], dtype=np.int32).reshape(shape)
        blocks.append(np.hstack([block, filling]))
        total += filling.size
    names = np.arange(total, dtype=np.int32)
    names[count:] = -1
    return Position(np.concatenate(blocks), names, count + 1)


def _may_contract(packed: PackedComplex, inquiry: Inquiry, seed: int, assumed: bool) -> bool:
    """Return whether ``packed`` is a closed combinatorial manifold, by proof or by assumption."""
    if assumed:
        subject = Subject(packed._blocks[0], len(packed._labels), inquiry)
        return len(packed._blocks) == 1 and elementary.bad_ridge(subject) is None
    evidence = Question(packed, inquiry, seed, effort=1).manifold()
    return evidence is not None and evidence.answer


def _anneal(annealing: Annealing, effort: float, inquiry: Inquiry) -> None:
    while not annealing.is_finished():
        patience = min(_PATIENCE + _PATIENCE_PER_FACET * annealing.best.size, _MOST_PATIENCE)
        if not annealing.is_cooling() and annealing.idle_work >= effort * patience:
            return
        inquiry.watch.check()
        annealing.take_turn()
        vertices, facets = annealing.best.rank
        inquiry.bar.update(status=f"{vertices:,} vertices, {facets:,} facets")
