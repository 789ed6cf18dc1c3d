"""The recognisers: sphere, ball and manifold."""

from collections.abc import Callable, Iterable
from typing import Any

from . import _options, _progress
from ._certificate import Certificate
from ._gluings.questions import GluingQuestion
from ._inputs import pack
from ._kernels.watch import OutOfTime, Watch
from ._limits import TooLargeError
from ._sage import Unknown
from ._search.inquiry import Inquiry
from ._search.questions import Question
from ._search.rules import Evidence
from ._search.schedule import ALGORITHMS
from ._types import Answer, ComplexLike
from .features import regina_feature

_ASK: dict[str, Callable[[Question], Evidence | None]] = {
    "sphere": lambda question: question.sphere(),
    "ball": lambda question: question.ball(),
    "manifold": lambda question: question.manifold(),
    "manifold_with_boundary": lambda question: question.manifold(boundary=True),
}


def is_pl_sphere(
    K: ComplexLike,
    *,
    certificate: bool = False,
    algorithm: str | Iterable[str] | None = None,
    assume_manifold: bool = False,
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

    - ``algorithm`` -- (default: all) one name or a list of ``"shelling"``, ``"homology"``,
      ``"morse"``, ``"bistellar"``, ``"fundamental_group"`` and ``"regina"``: the steps that may
      settle ``K`` itself. The elementary checks always run, and links may use any step.

    - ``assume_manifold`` -- (default: ``False``) assert that ``K`` is a *combinatorial* manifold,
      that is, that every vertex link is a PL sphere. A topological manifold is not enough, and a
      false assertion can lead to a false ``True``.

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
    return _recognise(
        "sphere", K, certificate, algorithm, assume_manifold, effort, timeout, seed, ncpus, progress
    )


def is_pl_ball(
    K: ComplexLike,
    *,
    certificate: bool = False,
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

    The options are those of :func:`is_pl_sphere`. Here ``assume_manifold`` asserts that every
    vertex link of ``K`` is a PL sphere or ball. That the boundary is a sphere is always proved.

    EXAMPLES::

        sage: simplicial_complexes.RudinBall().is_pl_ball()
        True
        sage: simplicial_complexes.PoincareHomologyThreeSphere().cone().is_pl_ball()
        False
    """
    return _recognise(
        "ball", K, certificate, algorithm, assume_manifold, effort, timeout, seed, ncpus, progress
    )


def is_combinatorial_manifold(
    K: ComplexLike,
    *,
    boundary: bool = False,
    certificate: bool = False,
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
    """
    claim = "manifold_with_boundary" if boundary else "manifold"
    return _recognise(claim, K, certificate, None, False, effort, timeout, seed, ncpus, progress)


def _recognise(
    claim: str,
    K: ComplexLike,
    certificate: bool,
    algorithm: str | Iterable[str] | None,
    assume_manifold: bool,
    effort: float,
    timeout: float | None,
    seed: int | None,
    ncpus: int | None,
    progress: bool | None,
) -> Answer | tuple[Answer, Certificate]:
    algorithms = check_algorithm(algorithm)
    effort = _options.check_effort(effort)
    watch = Watch(_options.check_timeout(timeout))
    seed, ncpus = _options.resolve_seed(seed), _options.resolve_ncpus(ncpus)
    question: Question | None = None
    evidence: Evidence | None = None
    report: dict[str, Any] = {}
    with _progress.bar(progress, description="Searching", unit="step") as bar:
        try:
            packed = pack(K, watch)
            inquiry = Inquiry(0 if packed._gluing else len(packed._labels), watch, ncpus, bar)
            kind = GluingQuestion if packed._gluing else Question
            question = kind(packed, inquiry, seed, effort, algorithms, bool(assume_manifold))
            evidence = _ASK[claim](question)
        except OutOfTime:
            report["timed_out"] = True
        except TooLargeError as error:
            report["skipped"] = [f"elementary checks: {error}"]
    answer = Unknown if evidence is None else evidence.answer
    if not certificate:
        return answer
    if evidence is None:
        report.update(algorithms=list(algorithms), effort=effort)
    return answer, _certify(claim, question, evidence, report)


def _certify(
    claim: str, question: Question | None, evidence: Evidence | None, report: dict[str, Any]
) -> Certificate:
    """Return the certificate. Without a question, ``K`` could not even be packed."""
    leans = bool(question and evidence and evidence.answer and question.used_links())
    if question and not evidence:
        report.update(question.report())
        if question.inquiry.refusals:
            report["skipped"] = question.inquiry.refusals
    return Certificate._new(
        claim=claim,
        answer=evidence.answer if evidence else None,
        dimension=question.packed.dimension() if question else None,
        vertices=question.vertices() if question else (),
        proof=evidence.proof if evidence else None,
        links=question.inquiry.link_table() if question and leans else [],
        assumed=bool(question and question.assume_manifold and (leans or not evidence)),
        report=None if evidence else report,
    )


def check_algorithm(algorithm: str | Iterable[str] | None) -> tuple[str, ...]:
    """Return the names of the steps that may run."""
    if algorithm is None:
        return ALGORITHMS
    if not isinstance(algorithm, Iterable):
        raise TypeError(f"algorithm must be a name or a list of names, not {algorithm!r}")
    names = [algorithm] if isinstance(algorithm, str) else list(algorithm)
    for name in names:
        if not isinstance(name, str) or name not in ALGORITHMS:
            raise ValueError(f"unknown algorithm {name!r}; choose among {', '.join(ALGORITHMS)}")
    if "regina" in names and set(names) != set(ALGORITHMS):
        regina_feature.require()
    return tuple(name for name in ALGORITHMS if name in names)
