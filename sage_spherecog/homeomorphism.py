"""Whether two complexes are PL homeomorphic."""

from typing import Any

from ._certificate import Certificate
from ._comparison import Comparer
from ._inputs.objects import pack
from ._kernels.watch import OutOfTime
from ._runtime.types import Answer, ComplexLike

__all__ = ["is_pl_homeomorphic"]


def is_pl_homeomorphic(
    K: ComplexLike,
    L: ComplexLike,
    *,
    certificate: bool = False,
    check: bool = True,
    effort: float = 1,
    timeout: float | None = None,
    seed: int | None = None,
    ncpus: int | None = None,
    progress: bool | None = None,
) -> Answer | tuple[Answer, Certificate]:
    r"""
    Return whether ``K`` and ``L`` are PL homeomorphic: ``True``, ``False`` or ``Unknown``.

    They are if moves lead from both to isomorphic complexes, if both are PL spheres or PL balls of
    one dimension, or if they are surfaces of one type. They are not if they differ in dimension or
    homology, in the orientability or the boundaries of their components, or in the answer of a
    recogniser. Equal invariants prove nothing, so `L(5, 1)` and `L(5, 2)` give ``Unknown``.

    INPUT:

    - ``K``, ``L`` -- simplicial complexes or gluings, in any form that :func:`is_pl_sphere` takes

    - ``certificate`` -- (default: ``False``) whether to return the pair of the answer and a
      :class:`Certificate`, which ``verify(K, L)`` checks

    - ``effort`` -- (default: 1) scales the work, some seconds' worth, after which a search that has
      made nothing smaller gives up. With ``oo`` it needs a ``timeout``.

    - ``check``, ``timeout``, ``seed``, ``ncpus``, ``progress`` -- as in :func:`is_pl_sphere`

    EXAMPLES::

        sage: K = simplicial_complexes.ComplexProjectivePlane()
        sage: L = K.stellar_subdivision([1, 2]).stellar_subdivision([3, 4, 5])
        sage: answer, why = K.is_pl_homeomorphic(L, certificate=True)
        sage: why
        PL homeomorphic: moves lead from them to isomorphic complexes
        sage: why.verify(K, L)
        True

    A gluing may be compared with a simplicial complex::

        sage: T = simplicial_complexes.Torus()
        sage: T.is_pl_homeomorphic(delta_complexes.Torus())
        True
        sage: T.is_pl_homeomorphic(simplicial_complexes.KleinBottle(), certificate=True)[1]
        Not PL homeomorphic: their homology groups differ
    """
    comparer = Comparer(check, effort, timeout, seed, ncpus)
    report: dict[str, Any] = {"effort": float(effort)}
    try:
        sorter = comparer.sort([pack(K, comparer.watch), pack(L, comparer.watch)], progress)
        if not comparer.proved and (difference := sorter.difference(0, 1)) is not None:
            comparer.accept(difference)
    except OutOfTime:
        report["timed_out"] = True
    except MemoryError as error:
        report["skipped"] = [str(error) or "out of memory"]
    why = comparer.proved.get((0, 1)) or Certificate._new(
        claim="homeomorphism", answer=None, dimension=None, vertices=None, report=report
    )
    return (why.answer, why) if certificate else why.answer
