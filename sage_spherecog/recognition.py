"""Is it a PL sphere, a PL ball, a combinatorial manifold? Does it collapse?"""

from collections.abc import Iterable
from typing import Any

from ._certificate import Certificate
from ._driver import decide
from ._runtime.types import Answer, ComplexLike

__all__ = ["is_collapsible", "is_combinatorial_manifold", "is_pl_ball", "is_pl_sphere"]


def is_pl_sphere(
    K: ComplexLike,
    *,
    certificate: bool = False,
    check: bool = True,
    algorithm: str | Iterable[str] | None = None,
    assume_manifold: bool = False,
    symmetry: Any = None,
    effort: float = 1,
    timeout: float | None = None,
    seed: int | None = None,
    ncpus: int | None = None,
    progress: bool | None = None,
) -> Answer | tuple[Answer, Certificate]:
    r"""
    Return whether ``K`` is a PL sphere: ``True``, ``False`` or ``Unknown``.

    A PL sphere is a complex that has a common subdivision with the boundary of a simplex. Every
    ``True`` and ``False`` is proved. In general the question is undecidable, so the search may end
    in ``Unknown``, which raises an error in an ``if``.

    INPUT:

    - ``K`` -- a simplicial complex, a list of facets, a 2-dimensional integer array, a
      :class:`PackedComplex` or the path of a file; also a Δ-complex, a cubical complex, a polytope
      (for its boundary) or a Regina triangulation

    - ``certificate`` -- (default: ``False``) whether to return the pair of the answer and a
      :class:`Certificate`. With ``Unknown``, that reports what was learnt.

    - ``check`` -- (default: ``True``) whether the checker must accept the proof before the answer
      is returned. If the time or the memory does not suffice for that, the answer is ``Unknown``.

    - ``algorithm`` -- (default: all) one name or a list of ``"shelling"``, ``"homology"``,
      ``"morse"``, ``"bistellar"``, ``"fundamental_group"`` and ``"regina"``: the steps that may
      settle ``K`` itself. The elementary checks always run, and links may use any step.

    - ``assume_manifold`` -- (default: ``False``) assert that ``K`` is a *combinatorial* manifold,
      that is, that every vertex link is a PL sphere. A topological manifold is not enough, and a
      false assertion can lead to a false ``True``.

    - ``symmetry`` -- a permutation group on the vertices, or a list of dictionaries, each of which
      fixes the vertices that it omits. One link is then proved for each orbit. A permutation that
      is no automorphism of ``K`` is a ``ValueError``.

    - ``effort`` -- (default: 1) scales the budget, which is counted in work and not in seconds.
      With ``oo`` the search goes on until it is decided, or no step has anything left to try.

    - ``timeout`` -- (default: none) the number of seconds after which the answer is ``Unknown``

    - ``seed`` -- (default: from Sage's random state) unless the timeout strikes, the same seed
      gives the same answer and certificate, whatever ``ncpus`` is

    - ``ncpus`` -- (default: all cores) the number of threads

    - ``progress`` -- whether to show a progress bar. By default one appears after two seconds in a
      terminal or a notebook.

    ALGORITHM:

    The method of [JLLT2022]_, with greedy shellings first and with all the links that the answer
    needs.

    EXAMPLES::

        sage: simplicial_complexes.BarnetteSphere().is_pl_sphere()
        True
        sage: simplicial_complexes.Torus().is_pl_sphere()
        False

    The double suspension of the Poincaré sphere is homeomorphic to `S^5`, but one of its links
    shows that it is not a PL sphere::

        sage: K = simplicial_complexes.PoincareHomologyThreeSphere().suspension(2)
        sage: answer, why = K.is_pl_sphere(certificate=True)
        sage: answer, why.verify(K)
        (False, True)

    Homology alone cannot prove that a complex is a sphere::

        sage: from sage_spherecog import is_pl_sphere
        sage: is_pl_sphere(simplicial_complexes.Sphere(4), algorithm="homology")
        Unknown
    """
    return decide("sphere", **locals())


def is_pl_ball(
    K: ComplexLike,
    *,
    certificate: bool = False,
    check: bool = True,
    algorithm: str | Iterable[str] | None = None,
    assume_manifold: bool = False,
    effort: float = 1,
    timeout: float | None = None,
    seed: int | None = None,
    ncpus: int | None = None,
    progress: bool | None = None,
) -> Answer | tuple[Answer, Certificate]:
    r"""
    Return whether ``K`` is a PL ball: ``True``, ``False`` or ``Unknown``.

    By Newman's theorem, this is so exactly when ``K`` has a boundary, and a cone on that boundary
    makes it a PL sphere.

    The options are those of :func:`is_pl_sphere`, but for ``symmetry``. Here ``assume_manifold``
    asserts that every vertex link of ``K`` is a PL sphere or ball. That the boundary is a sphere is
    always proved.

    EXAMPLES::

        sage: simplicial_complexes.RudinBall().is_pl_ball()
        True
        sage: simplicial_complexes.PoincareHomologyThreeSphere().cone().is_pl_ball()
        False
    """
    return decide("ball", **locals())


def is_combinatorial_manifold(
    K: ComplexLike,
    *,
    boundary: bool = False,
    symmetry: Any = None,
    certificate: bool = False,
    check: bool = True,
    effort: float = 1,
    timeout: float | None = None,
    seed: int | None = None,
    ncpus: int | None = None,
    progress: bool | None = None,
) -> Answer | tuple[Answer, Certificate]:
    r"""
    Return whether ``K`` is pure and every vertex link is a PL sphere.

    The answer is ``True``, ``False`` or ``Unknown``. The manifold may be disconnected. With
    ``boundary=True``, a link may also be a PL ball. The other options are those of
    :func:`is_pl_sphere`.

    EXAMPLES::

        sage: simplicial_complexes.K3Surface().is_combinatorial_manifold()
        True
        sage: simplicial_complexes.Torus().suspension().is_combinatorial_manifold()
        False
        sage: band = SimplicialComplex([[i, (i + 1) % 5, (i + 2) % 5] for i in range(5)])
        sage: band.is_combinatorial_manifold(), band.is_combinatorial_manifold(boundary=True)
        (False, True)

    The 16 vertices of this K3 surface form one orbit, so one link is enough::

        sage: K = simplicial_complexes.K3Surface()
        sage: K.is_combinatorial_manifold(symmetry=K.automorphism_group())
        True
    """
    options = dict(locals())
    return decide("manifold_with_boundary" if options.pop("boundary") else "manifold", **options)


def is_collapsible(
    K: ComplexLike,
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
    Return whether ``K`` collapses to a point [Whi1939]_: ``True``, ``False`` or ``Unknown``.

    ``True`` comes with the collapses, unless ``K`` is a cone. A collapse that gets stuck proves
    nothing by itself, so the answer is ``False`` only if

    - ``K`` is not contractible, by its Euler characteristic, its homology or a covering,
    - ``K`` has no free face and is not a point,
    - ``K`` has dimension at most 2, where the order of the collapses does not matter, or
    - every order gets stuck. That is seen at once if the faces of the top dimension cannot all
      go, and otherwise by a search that only small complexes allow.

    The options are those of :func:`is_pl_sphere`. For cubes and polytopes the answer is about
    their triangulation, and for a gluing of simplices about its barycentric subdivision.

    EXAMPLES::

        sage: simplicial_complexes.RudinBall().is_collapsible()
        True

    The dunce hat is contractible, but not collapsible [Zee1963]_::

        sage: K = simplicial_complexes.DunceHat()
        sage: answer, why = K.is_collapsible(certificate=True)
        sage: why
        Not collapsible: it has no free face and is not a point
        sage: why.verify(K)
        True

    A tetrahedron on one of its triangles does not help::

        sage: L = SimplicialComplex([*K.facets(), [1, 3, 5, 9]])
        sage: L.is_collapsible(certificate=True)
        (False, Not collapsible: it gets stuck in every order of collapses)
    """
    return decide("collapsible", **locals())
