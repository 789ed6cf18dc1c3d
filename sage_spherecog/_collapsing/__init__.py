"""Does a complex collapse to a point?"""

from typing import Any

from .. import _options, _progress
from .._certificate import Certificate
from .._inputs import pack
from .._kernels.watch import OutOfTime, Watch
from .._morse.faces import faces_of
from .._packed import PackedComplex
from .._sage import Unknown
from .._search.rules import Evidence
from .._types import Answer, ComplexLike
from .search import Search, cone_evidence


def is_collapsible(
    K: ComplexLike,
    *,
    certificate: bool = False,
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
    effort = _options.check_effort(effort)
    watch = Watch(_options.check_timeout(timeout))
    seed, ncpus = _options.resolve_seed(seed), _options.resolve_ncpus(ncpus)
    packed: PackedComplex | None = None
    evidence: Evidence | None = None
    report: dict[str, Any] = {"effort": effort}
    try:
        packed = pack(K, watch)
        if (evidence := cone_evidence(packed)) is None:
            search = Search(faces_of(packed, watch), watch, report)
            with _progress.bar(progress, description="Collapsing", unit=" rounds") as bar:
                evidence = search.run(effort, seed, ncpus, bar)
    except OutOfTime:
        report["timed_out"] = True
    except MemoryError as error:
        if packed is None:
            raise
        report.setdefault("skipped", []).append(f"morse: {error}")

    answer = Unknown if evidence is None else evidence.answer
    if not certificate:
        return answer
    return answer, Certificate._new(
        claim="collapsible",
        answer=evidence.answer if evidence else None,
        dimension=packed.dimension() if packed else None,
        vertices=(None if packed._gluing else packed._labels) if packed else (),
        proof=evidence.proof if evidence else None,
        report=None if evidence else report,
    )
