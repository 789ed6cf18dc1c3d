"""The one way from a user's question to its answer: options, input, search, check."""

from collections.abc import Iterable
from typing import Any

from ._certificate import Certificate
from ._checker.witness import NotChecked, Refusal
from ._complexes.packed import PackedComplex
from ._complexes.symmetry import automorphisms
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
    check: bool = True,
    algorithm: str | Iterable[str] | None = None,
    assume_manifold: bool = False,
    symmetry: Any = None,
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
            inquiry.symmetry = automorphisms(symmetry, inquiry.packed, watch)
            question = Question(inquiry, seed, algorithms)
            evidence = question.settle(claim)
        except OutOfTime:
            report["timed_out"] = True
        except MemoryError as error:
            report["skipped"] = [f"elementary checks: {str(error) or 'out of memory'}"]
        if not (check or certificate):
            return Unknown if evidence is None else evidence.answer
        why = _certify(claim, question, evidence, report)
        if check and question is not None and evidence is not None:
            bar.update(status="checking the proof")
            try:
                check_found(why, question.inquiry.packed, watch, assumed, seed, ncpus)
            except NotChecked as cause:
                question.inquiry.skip("the check of the proof that was found", cause)
                if not watch.remaining():
                    report["timed_out"] = True
                why = _certify(claim, question, None, report)
    return (why.answer, why) if certificate else why.answer


def check_found(
    why: Certificate,
    K: PackedComplex,
    watch: Watch,
    assumed: bool,
    seed: int,
    ncpus: int = 1,
    L: PackedComplex | None = None,
) -> None:
    """Have the checker accept a proof that the search has found. ``NotChecked`` passes through."""
    try:
        why._check(K, watch, assumed, L, ncpus=ncpus)
    except Refusal as refusal:
        raise RuntimeError(
            f"the checker refuses the proof that the search found: {refusal}. This is a bug in "
            f"sage-spherecog; please report it, with the complex, the options and seed={seed}"
        ) from None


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
