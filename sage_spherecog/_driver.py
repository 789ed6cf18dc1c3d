"""The one way from a user's question to its answer: options, input, search, certificate."""

from collections.abc import Iterable
from typing import Any

from ._certificate import Certificate
from ._inputs.objects import pack
from ._kernels.watch import OutOfTime, Watch
from ._runtime.options import check_effort, check_timeout, resolve_ncpus, resolve_seed
from ._runtime.progress import Bar
from ._runtime.sage import Unknown
from ._runtime.types import Answer, ComplexLike
from ._search.evidence import Evidence
from ._search.inquiry import Inquiry
from ._search.questions import Question
from ._search.schedule import Search
from ._search.steps import check_algorithm
from ._topology.gluings.walk import WalkPool


def decide(
    claim: str,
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
    walks: WalkPool | None = None,
) -> Answer | tuple[Answer, Certificate]:
    """Answer for ``claim`` as ``is_pl_sphere`` does. Many questions may share their ``walks``."""
    algorithms, effort = check_algorithm(algorithm), check_effort(effort)
    watch = Watch(check_timeout(timeout))
    seed, ncpus = resolve_seed(seed), resolve_ncpus(ncpus)
    assumed, walks = bool(assume_manifold), walks or WalkPool()
    question: Question | None = None
    evidence: Evidence | None = None
    report: dict[str, Any] = {"algorithms": list(algorithms), "effort": effort}
    with Bar(progress, description="Searching", unit="step") as bar:
        try:
            inquiry = Inquiry(pack(K, watch), watch, Search, ncpus, bar, effort, assumed, walks)
            question = Question(inquiry, seed, algorithms)
            evidence = question.settle(claim)
        except OutOfTime:
            report["timed_out"] = True
        except MemoryError as error:
            report["skipped"] = [f"elementary checks: {str(error) or 'out of memory'}"]
    answer = Unknown if evidence is None else evidence.answer
    return (answer, _certify(claim, question, evidence, report)) if certificate else answer


def _certify(
    claim: str, question: Question | None, evidence: Evidence | None, report: dict[str, Any]
) -> Certificate:
    """Return the certificate. Without a question, ``K`` could not even be packed."""
    if question is None:
        return Certificate._new(
            claim=claim, answer=None, dimension=None, vertices=(), report=report
        )
    packed, inquiry = question.inquiry.packed, question.inquiry
    fields: dict[str, Any]
    if evidence is None:
        if inquiry.refusals:
            report["skipped"] = inquiry.refusals
        fields = {"answer": None, "report": {**report, **question.report()}}
    else:
        fields = {"answer": evidence.answer, "proof": evidence.proof}
        if evidence.needs_manifold:
            fields.update(links=inquiry.link_table(), assumed=inquiry.assumed)
    vertices = None if packed._gluing else packed._labels
    return Certificate._new(claim=claim, dimension=packed.dimension(), vertices=vertices, **fields)
