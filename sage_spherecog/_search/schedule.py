"""Give the steps doubling budgets in turn, so that none starves the one that would succeed."""

from collections.abc import Callable, Collection
from typing import TYPE_CHECKING, Any, NamedTuple, Protocol

from .._limits import TooLargeError
from .._options import derive
from .rules import NEEDS_MANIFOLD, Evidence
from .steps import bistellar, fundamental_group, homology, morse, pachner, regina, shelling
from .subject import Subject

if TYPE_CHECKING:
    from .links import Links


class Step(NamedTuple):
    """A way to reach an answer."""

    #: The name by which ``algorithm`` selects it.
    name: str
    attempt: Callable[[Subject, int, int], Evidence | None]
    #: Its part of each round's budget.
    share: float = 1
    #: Whether it makes the smaller complexes on which the other steps work.
    shrinks: bool = False
    #: Whether it waits until the others have had their budget, as its own cost has no bound.
    last_resort: bool = False


STEPS = [
    Step("shelling", shelling.attempt, share=1 / 8),
    Step("homology", homology.attempt),
    Step("morse", morse.attempt, share=1 / 4),
    Step("bistellar", bistellar.attempt, shrinks=True),
    Step("bistellar", pachner.attempt),
    Step("fundamental_group", fundamental_group.attempt, share=1 / 2),
    Step("fundamental_group", fundamental_group.conclude, last_resort=True),
    Step("regina", regina.attempt, last_resort=True),
]
ALGORITHMS = ("shelling", "homology", "morse", "bistellar", "fundamental_group", "regina")

# No step can spend this much, so a search that gets here has only steps with nothing left to try.
_ENDLESS_WORK = 2**50


class Resumable(Protocol):
    """A search that can be given more work."""

    def advance(self, work: int, last_resort: bool) -> Evidence | None: ...


def pursue(search: Resumable, subject: Subject, effort: float) -> Evidence | None:
    """Advance ``search`` until it is decided or has had the work that ``effort`` allows."""
    usual = subject.last_work()
    allowed = int(min(effort * usual, _ENDLESS_WORK))
    work = min(subject.first_work(), allowed)
    while True:
        evidence = search.advance(work, last_resort=allowed > 0 and work >= min(usual, allowed))
        if evidence is not None or work == allowed:
            return evidence
        work = min(2 * work, allowed)


class Search:
    """The search for a proof that one complex is, or is not, a PL sphere."""

    def __init__(
        self, subject: Subject, seed: int, algorithms: Collection[str] = ALGORITHMS
    ) -> None:
        self._subject = subject
        self._seed = seed
        self._algorithms = algorithms
        self._calls = 0
        self._spent = -1
        self._refused: set[tuple[str, int]] = set()
        self._links: Links | None = None
        self._is_manifold = False
        #: True evidence that waits for the links.
        self._pending: Evidence | None = None
        #: Whether the answer leans on the table of links.
        self.used_links = False

    def advance(self, work: int, last_resort: bool) -> Evidence | None:
        """Give each step one turn with ``work``, unless it has had nearly that much already."""
        if self._spent < 0:
            if (evidence := self._subject.elementary_evidence()) is not None:
                return evidence
            self._spent = 0
            if self._subject.face:
                # A link's share may be tiny, but each deserves one proper round.
                work = max(work, self._subject.first_work())
        if work <= 1.5 * self._spent and not (last_resort and work):
            return None
        first_round, self._spent = self._spent == 0, work
        if self._pending is None and (evidence := self._round(work, False)) is not None:
            return evidence
        # With no True waiting, links can only refute, and the steps are likelier to do that.
        links_are_due = self._pending or last_resort or not first_round
        if links_are_due and (evidence := self._advance_links(work, last_resort)) is not None:
            return evidence
        if last_resort and self._pending is None:
            return self._round(work, True)
        return None

    def report(self) -> dict[str, Any]:
        """Return what has been learnt."""
        report = {**self._subject.findings, **(self._links.report() if self._links else {})}
        if self._is_manifold:
            report["manifold"] = True
            # Freedman's theorem, in the one dimension where this does not settle the question.
            if report.get("simply_connected") and report.get("homology_sphere"):
                report["homeomorphic_to_sphere"] = True
        return report

    def _round(self, work: int, last_resort: bool) -> Evidence | None:
        steps = [s for s in STEPS if s.name in self._algorithms and s.last_resort == last_resort]
        for place, step in enumerate(steps):
            before = self._subject.shrunk
            evidence = self._attempt(step, work)
            if evidence is None and (shrunk := self._subject.shrunk) is not before:
                assert shrunk is not None
                evidence = self._revisit(shrunk.subject, steps[:place], work)
            if evidence is not None:
                return self._weigh(evidence, work)
        return None

    def _revisit(self, smaller: Subject, steps: list[Step], work: int) -> Evidence | None:
        """Let the steps that have had their turn see a new smallest complex."""
        evidence = smaller.elementary_evidence()
        if evidence is None and smaller.size == smaller.dimension + 2:
            # The boundary of a simplex, where moves end. Any order is a shelling.
            evidence = shelling.attempt(smaller, 0, 0)
        for step in steps:
            evidence = evidence or self._attempt(step, work)
        return evidence

    def _attempt(self, step: Step, work: int) -> Evidence | None:
        shrunk = None if step.shrinks else self._subject.shrunk
        subject = shrunk.subject if shrunk else self._subject
        if (step.name, subject.size) in self._refused:
            return None
        self._calls += 1
        subject.watch.check()
        subject.inquiry.bar.update(status=f"{step.name} on {subject.size} facets")
        try:
            return step.attempt(subject, int(work * step.share), derive(self._seed, self._calls))
        except MemoryError as error:
            self._refused.add((step.name, subject.size))
            self._note_refusal(step.name, error)
            return None

    def _weigh(self, evidence: Evidence, work: int) -> Evidence | None:
        """Carry evidence back through the moves. Hold back a True that needs the links."""
        needs_manifold = evidence.answer and NEEDS_MANIFOLD[evidence.proof["rule"]]
        if (shrunk := self._subject.shrunk) is not None:
            needs_manifold = needs_manifold or (evidence.answer and shrunk.contracted)
            evidence = Evidence(evidence.answer, self._subject.after_moves(evidence.proof))
        if not needs_manifold:
            return evidence
        self._pending = evidence
        return self._advance_links(work, False)

    def _advance_links(self, work: int, last_resort: bool) -> Evidence | None:
        if not self._is_manifold:
            if self._links is None:
                self._links = self._subject.links(derive(self._seed, 0))
            self._subject.inquiry.bar.update(status="links")
            try:
                evidence = self._links.advance(work, last_resort)
            except MemoryError as error:
                self._note_refusal("links", error)
                return None
            if evidence is None or not evidence.answer:
                return evidence
            self._is_manifold = True
        self.used_links = self._pending is not None
        return self._pending

    def _note_refusal(self, name: str, error: MemoryError) -> None:
        message = f"{name}: {error if isinstance(error, TooLargeError) else 'out of memory'}"
        if message not in self._subject.inquiry.refusals:
            self._subject.inquiry.refusals.append(message)
