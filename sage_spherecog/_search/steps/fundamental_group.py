"""The fundamental group: an action shows it non-trivial, Tietze moves and GAP show it trivial."""

from functools import partial

from ... import _sidecar
from ..._groups.actions import action_proof
from ..._groups.cosets import cyclic_generator
from ..._groups.quotients import QuotientSearch
from ..._groups.shortest import Candidate, ShortestPresentation
from ..._morse.homology import is_homology_sphere
from ..._types import Proof
from ..rules import Evidence
from ..subject import Subject

_FACE_WORK_ALLOWANCE = 1
# Until the budget is this large, the other steps may find a proof that trusts no program.
_PATIENCE = 2**24
# Starting GAP takes seconds. That counts even if it is running, so that a seed fixes the proof.
_WORK_FOR_GAP = 2**26
_WORK_PER_COSET, _WORK_PER_COSET_AND_LETTER = 400, 8
_FEWEST_COSETS, _MOST_COSETS = 1000, 2**24
# A short presentation that GAP cannot settle is probably not trivial, and is worth a long search.
_FEW_GENERATORS, _FINAL_BONUS = 6, 8


def attempt(subject: Subject, work: int, seed: int) -> Evidence | None:
    """Refute a sphere by an action, or prove one by a trivial group and a sphere's homology."""
    if _is_exhausted(subject) or subject.face_work() > _FACE_WORK_ALLOWANCE * work:
        return None
    study = _study(subject)
    if study.triviality is None:
        study.shortest.improve(subject.matching(seed), work // 4, seed)
        if (action := study.examine(work)) is not None:
            return Evidence(False, action)
    return study.evidence() if work >= _PATIENCE else None


def conclude(subject: Subject, work: int, seed: int) -> Evidence | None:
    """Hand over a proof that was held back, or make a last search, or say what is too large."""
    if _is_exhausted(subject) or __name__ not in subject.notes:
        return None
    study = _study(subject)
    if study.triviality is None and not study.concluded:
        study.concluded = True
        if study.shortest.best is None:
            study.shortest.offer(subject.matching(seed), work)
        if (action := study.examine(work, _FINAL_BONUS)) is not None:
            return Evidence(False, action)
    return study.evidence()


def _is_exhausted(subject: Subject) -> bool:
    """Tell whether the group is known to be trivial, where that does not prove a PL sphere."""
    findings = subject.findings
    return bool(findings.get("simply_connected")) and (
        subject.dimension == 4 or not findings["homology_sphere"]
    )


def _study(subject: Subject) -> "_Study":
    if __name__ not in subject.notes:
        subject.notes[__name__] = _Study(subject)
    study: _Study = subject.notes[__name__]
    return study


class _Study:
    """What has been learnt about the group of one complex."""

    def __init__(self, subject: Subject) -> None:
        self.subject = subject
        self.shortest = ShortestPresentation(subject.faces(), subject.watch)
        self.quotients = QuotientSearch()
        #: The proof that the group is trivial.
        self.triviality: Proof | None = None
        self.concluded = False

    def examine(self, work: int, bonus: int = 0) -> Proof | None:
        """Work on the shortest presentation. Return the proof of an action, if one is found."""
        subject = self.subject
        if (best := self.shortest.best) is None:
            return None
        presentation = best.simplified.presentation
        subject.findings["presentation"] = {
            "generators": presentation.generators,
            "relators": presentation.relators,
        }
        if not presentation.generators:
            self._accept(best, cosets=0, generator=0)
            return None
        share = 3 * work // 4 + bonus * work * (presentation.generators <= _FEW_GENERATORS)
        if not subject.findings.get("simply_connected") and (
            action := self.quotients.run(presentation, share, subject.watch)
        ):
            name_edges = partial(subject.name_cells, 1)
            return action_proof(best.matching, best.simplified, action, name_edges, subject.watch)
        if work >= _WORK_FOR_GAP:
            self._ask_gap(best, work)
        return None

    def evidence(self) -> Evidence | None:
        """Return True if that follows, for a manifold, from the Poincaré conjecture."""
        if self.triviality is None or _is_exhausted(self.subject):
            return None
        return Evidence(True, self.triviality)

    def _ask_gap(self, best: Candidate, work: int) -> None:
        presentation = best.simplified.presentation
        cosets = work // (_WORK_PER_COSET + _WORK_PER_COSET_AND_LETTER * presentation.size[1])
        cosets = min(cosets, _MOST_COSETS)
        if cosets < _FEWEST_COSETS:
            return
        try:
            generator = cyclic_generator(presentation, cosets, self.subject.watch)
        except _sidecar.SidecarError as error:
            if (message := f"GAP: {error}") not in self.subject.inquiry.refusals:
                self.subject.inquiry.refusals.append(message)
            return
        if generator is not None:
            self._accept(best, cosets, best.simplified.survivors[generator - 1])

    def _accept(self, best: Candidate, cosets: int, generator: int) -> None:
        subject = self.subject
        if "homology_sphere" not in subject.findings:
            spherical = is_homology_sphere(subject.best_matching or best.matching, subject.watch)
            subject.findings["homology_sphere"] = spherical
        subject.findings["simply_connected"] = True
        self.triviality = {
            "rule": "trivial_group",
            "steps": subject.name_steps(best.matching),
            "tietze": best.simplified.named_moves,
            "generator": generator,
            "cosets": cosets,
        }
