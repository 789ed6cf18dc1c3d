"""Give the steps doubling budgets in turn, so that none starves the one that would succeed."""

from collections.abc import Sequence
from typing import Any

from .._runtime.options import derive
from .evidence import Evidence
from .inquiry import Resumable
from .links import links_of
from .steps import SPHERE_STEPS, Row, Stage
from .steps.elementary import Elementary
from .steps.shelling import Shelling
from .steps.step import Step
from .subject import Subject, Successor

# No step can spend this much, so a search that gets here has only steps with nothing left to try.
_ENDLESS_WORK = 2**50


def pursue(search: Resumable, subject: Subject) -> Evidence | None:
    """Advance ``search`` until it is decided or has had the work that the effort allows."""
    usual = subject.last_work()
    allowed = int(min(subject.inquiry.effort * usual, _ENDLESS_WORK))
    work = min(subject.first_work(), allowed)
    while True:
        evidence = search.advance(work, last_resort=allowed > 0 and work >= min(usual, allowed))
        if evidence is not None or work == allowed:
            return evidence
        work = min(2 * work, allowed)


class Search:
    """The search on one complex, by the steps in ``rows``; ``with_links``, by its links too."""

    def __init__(
        self,
        subject: Subject,
        seed: int,
        rows: Sequence[Row] = SPHERE_STEPS,
        with_links: bool = True,
    ) -> None:
        self._subject, self._seed, self._rows, self._with_links = subject, seed, rows, with_links
        self._steps: dict[type[Step], Step] = {}
        self._calls = 0
        self._spent = -1
        self._refused: set[tuple[str, int]] = set()
        self._links: Resumable | None = None
        #: The subject's successor and the search on it, which takes over from the later steps.
        self._sequel: tuple[Successor, Search] | None = None
        #: True evidence that waits for the links.
        self._pending: Evidence | None = None

    def advance(self, work: int, last_resort: bool) -> Evidence | None:
        """Give each step one turn with ``work``, unless it has had nearly that much already."""
        if self._spent < 0:
            if (evidence := self._open(work)) is not None:
                return evidence
            self._spent = 0
            if self._subject.face:
                # A link's share may be tiny, but each deserves one proper round.
                work = max(work, self._subject.first_work())
        if work <= 1.5 * self._spent and not (last_resort and work):
            return None
        first_round, self._spent = self._spent == 0, work
        if self._pending is None and (evidence := self._round(work, Stage.ROUNDS)) is not None:
            return evidence
        if self._sequel is not None:
            successor, search = self._sequel
            evidence = search.advance(work, last_resort)
            return evidence and successor.carry_back(evidence)
        # With no True waiting, links can only refute, and the steps are likelier to do that.
        links_are_due = self._with_links and (self._pending or last_resort or not first_round)
        if links_are_due and (evidence := self._advance_links(work, last_resort)) is not None:
            return evidence
        if last_resort and self._pending is None:
            return self._round(work, Stage.LAST_RESORT)
        return None

    def report(self) -> dict[str, Any]:
        """Return what has been learnt."""
        if self._sequel is not None:
            return self._sequel[1].report()
        return {**self._subject.findings.report(), **(self._links.report() if self._links else {})}

    def _open(self, work: int) -> Evidence | None:
        """The later steps rely on these, so a lack of memory here ends the search."""
        for row in self._rows:
            if row.stage is Stage.OPENING:
                shrunk = self._subject.shrunk
                step = row.step(shrunk.subject if shrunk else self._subject)
                found = step.attempt(work, self._seed)
                if found is not None and (evidence := self._weigh(found, work)) is not None:
                    return evidence
        return None

    def _round(self, work: int, stage: Stage) -> Evidence | None:
        rows = [row for row in self._rows if row.stage is stage]
        for place, row in enumerate(rows):
            before = self._subject.shrunk
            evidence = self._attempt(row, work)
            if evidence is None and (shrunk := self._subject.shrunk) and shrunk is not before:
                evidence = self._revisit(shrunk.subject, rows[:place], work)
            if evidence is not None:
                return self._weigh(evidence, work)
            if (successor := self._subject.successor) is not None:
                if self._sequel is None or self._sequel[0] is not successor:
                    seed = derive(self._seed, self._calls, 0)
                    self._sequel = successor, Search(successor.subject, seed, self._rows)
                break
        return None

    def _revisit(self, smaller: Subject, rows: list[Row], work: int) -> Evidence | None:
        """Let the steps that have had their turn see a new smallest complex."""
        evidence = Elementary(smaller).attempt(0, 0)
        if evidence is None and smaller.size == smaller.dimension + 2:
            # The boundary of a simplex, where moves end. Any order is a shelling.
            evidence = Shelling(smaller).attempt(0, 0)
        for row in rows:
            evidence = evidence or self._attempt(row, work)
        return evidence

    def _attempt(self, row: Row, work: int) -> Evidence | None:
        shrunk = None if row.shrinks else self._subject.shrunk
        subject = shrunk.subject if shrunk else self._subject
        if (row.name, subject.size) in self._refused:
            return None
        self._calls += 1
        subject.watch.check()
        subject.inquiry.bar.update(status=f"{row.name} on {subject.size} facets")
        step = self._steps.get(row.step)
        if step is None or step.subject is not subject:
            step = self._steps[row.step] = row.step(subject)
        turn = step.conclude if row.stage is Stage.LAST_RESORT else step.attempt
        try:
            return turn(int(work * row.share), derive(self._seed, self._calls))
        except MemoryError as error:
            self._refused.add((row.name, subject.size))
            subject.inquiry.skip(row.name, error)
            return None

    def _weigh(self, evidence: Evidence, work: int) -> Evidence | None:
        """Carry evidence back through the moves. Hold back a True that needs the links."""
        if (shrunk := self._subject.shrunk) is not None:
            answer, proof, needs_manifold = evidence
            needs_manifold = needs_manifold or (answer and shrunk.needs_manifold)
            evidence = Evidence(answer, shrunk.carry_back(proof), needs_manifold)
        if not evidence.needs_manifold:
            return evidence
        self._pending = evidence
        return self._advance_links(work, False)

    def _advance_links(self, work: int, last_resort: bool) -> Evidence | None:
        subject = self._subject
        if not subject.findings.manifold:
            subject.inquiry.bar.update(status="links")
            try:
                self._links = self._links or links_of(subject, derive(self._seed, 0))
                evidence = self._links.advance(work, last_resort)
            except MemoryError as error:
                subject.inquiry.skip("links", error)
                return None
            if evidence is None or not evidence.answer:
                return evidence
            subject.findings.manifold = True
        return self._pending
