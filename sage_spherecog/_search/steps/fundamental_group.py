"""The fundamental group: an action shows it non-trivial, Tietze moves and GAP show it trivial."""

import contextlib
from collections.abc import Iterator
from functools import cached_property, partial

from ..._runtime import sidecar
from ..._runtime.types import Proof
from ..._topology.groups import gap
from ..._topology.groups.actions import action_proof
from ..._topology.groups.quotients import QuotientSearch
from ..._topology.groups.shortest import Candidate, ShortestPresentation
from ..._topology.morse.homology import Group, reduced_groups
from ..evidence import Evidence
from .step import Step

# Until the budget is this large, the other steps may find a proof that is quicker to check.
_PATIENCE = 2**24
# Starting GAP takes seconds. That counts even if it is running, so that a seed fixes the proof.
_WORK_FOR_GAP = 2**26
_WORK_PER_COSET, _WORK_PER_COSET_AND_LETTER = 400, 8
_FEWEST_COSETS, _MOST_COSETS = 1000, 2**24
# A short presentation that GAP cannot settle is probably not trivial, and is worth a long search.
_FEW_GENERATORS, _FINAL_BONUS = 6, 8


class FundamentalGroup(Step):
    """Refute a sphere by an action, or prove one by a trivial group and a sphere's homology."""

    has_begun: bool = False
    concluded: bool = False
    #: The proof that the group is trivial.
    triviality: Proof | None = None

    @cached_property
    def shortest(self) -> ShortestPresentation:
        return ShortestPresentation(self.subject.faces(), self.subject.watch)

    @cached_property
    def quotients(self) -> QuotientSearch:
        return QuotientSearch()

    def attempt(self, work: int, seed: int) -> Evidence | None:
        if self._is_exhausted() or self.subject.face_work() > work:
            return None
        shortest, self.has_begun = self.shortest, True
        if self.triviality is None:
            shortest.improve(self.subject.matching(seed), work // 4, seed)
            if (action := self._examine(work)) is not None:
                return Evidence(False, action)
        return self._evidence() if work >= _PATIENCE else None

    def conclude(self, work: int, seed: int) -> Evidence | None:
        """Hand over a proof that was held back, or make a last search, or say what is too large."""
        if self._is_exhausted() or not self.has_begun:
            return None
        if self.triviality is None and not self.concluded:
            self.concluded = True
            if self.shortest.best is None:
                self.shortest.offer(self.subject.matching(seed), work)
            if (action := self._examine(work, _FINAL_BONUS)) is not None:
                return Evidence(False, action)
        return self._evidence()

    def _is_exhausted(self) -> bool:
        """Tell whether the group is known to be trivial, where that does not prove a PL sphere."""
        findings = self.subject.findings
        in_vain = self.subject.dimension == 4 or not findings.homology_sphere
        return bool(findings.simply_connected and in_vain)

    def _examine(self, work: int, bonus: int = 0) -> Proof | None:
        """Work on the shortest presentation. Return the proof of an action, if one is found."""
        subject = self.subject
        if work >= _WORK_FOR_GAP:
            with self._gap_may_fail():
                self.shortest.shorten_by_gap(
                    partial(gap.in_sidecar, gap.shorten, watch=subject.watch)
                )
        if (best := self.shortest.best) is None:
            return None
        presentation = best.presentation
        subject.findings.presentation = {
            "generators": presentation.generators,
            "relators": presentation.relators,
        }
        if not presentation.generators:
            self._accept(best, cosets=0, generator=0)
            return None
        share = 3 * work // 4 + bonus * work * (presentation.generators <= _FEW_GENERATORS)
        if not subject.findings.simply_connected and (
            action := self.quotients.run(presentation, share, subject.watch)
        ):
            name_edges = partial(subject.name_cells, 1)
            return action_proof(best, action, name_edges, subject.watch)
        if work >= _WORK_FOR_GAP:
            self._enumerate_cosets(best, work)
        return None

    def _evidence(self) -> Evidence | None:
        """Return True if that follows, for a manifold, from the Poincaré conjecture."""
        if self.triviality is None or self._is_exhausted():
            return None
        return Evidence(True, self.triviality, needs_manifold=True)

    @contextlib.contextmanager
    def _gap_may_fail(self) -> Iterator[None]:
        try:
            yield
        except sidecar.SidecarError as error:
            self.subject.inquiry.skip("GAP", error)

    def _enumerate_cosets(self, best: Candidate, work: int) -> None:
        presentation = best.presentation
        cosets = work // (_WORK_PER_COSET + _WORK_PER_COSET_AND_LETTER * presentation.size[1])
        cosets = min(cosets, _MOST_COSETS)
        if cosets < _FEWEST_COSETS:
            return
        with self._gap_may_fail():
            if generator := gap.cyclic_generator(presentation, cosets, self.subject.watch):
                self._accept(best, cosets, generator)

    def _accept(self, best: Candidate, cosets: int, generator: int) -> None:
        subject = self.subject
        if subject.findings.homology_sphere is None:
            groups = list(reduced_groups(subject.best_matching or best.matching, subject.watch))
            subject.findings.homology_sphere = groups == [Group(0)] * subject.dimension + [Group(1)]
        subject.findings.simply_connected = True
        self.triviality = {
            "rule": "trivial_group_by_gap" if best.by_gap else "trivial_group",
            "steps": subject.name_steps(best.matching),
            "tietze": best.simplified.named_moves,
            "cosets": cosets,
        }
        if not best.by_gap:
            self.triviality["generator"] = generator and best.simplified.survivors[generator - 1]
