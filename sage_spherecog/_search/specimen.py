"""One of several complexes that are compared, and what has been proved about it alone."""

from collections.abc import Callable, Hashable, Sequence
from typing import Any, NamedTuple

from .._complexes.packed import PackedComplex
from .._kernels.watch import Watch
from .._runtime.progress import Bar
from .._runtime.types import Proof
from .._topology.gluings.descent import Descent, way_down
from .._topology.gluings.tables import (
    LARGEST,
    Leg,
    Table,
    gluing_of_table,
    size_of,
    table_of_gluing,
)
from .._topology.morse.homology import good_matching, reduced_groups
from .._topology.moves.position import Position, way_to
from .._topology.pieces import pieces
from .inquiry import Inquiry, LinkEntry
from .questions import Question
from .schedule import Search

#: The descent ends after this many legs without a gain, and leaves a smaller gluing as it is.
_MOST_IDLE_LEGS = _SMALL = 8
_LARGE = 16


class Part(NamedTuple):
    """The makings of a certificate about one complex. Without an answer it only stands for it."""

    claim: str = "simplification"
    answer: bool | None = None
    proof: Proof | None = None
    links: Sequence[LinkEntry] | Callable[[], Sequence[LinkEntry]] = ()


class Invariant(NamedTuple):
    """A value that PL homeomorphic complexes share, and how the checker finds it again."""

    value: Hashable
    #: The rule by which two different values prove two types.
    rule: str
    part: Part = Part()
    #: The Morse function from which homology is read.
    steps: Any = None


class Specimen:
    """Each ``find`` method adds to ``invariants`` what it can."""

    def __init__(self, packed: PackedComplex, seed: int, watch: Watch, ncpus: int) -> None:
        self.packed, self.seed, self._watch, self._ncpus = packed, seed, watch, ncpus
        self.dimension = packed.dimension()
        self.invariants = {"dimension": Invariant(self.dimension, "dimensions")}
        #: The small gluing that a closed manifold of dimension 3 or 4 has, and the way there.
        self.small: tuple[Table, tuple[Leg, ...]] | None = None
        #: Its gluing before any move, if that is so large that descents end in different traps.
        self.large: Table | None = None

    def is_known(self, claim: str) -> bool | None:
        """Return what has been proved of ``claim``."""
        return self.invariants[claim].part.answer if claim in self.invariants else None

    def find_answer(self, claim: str, effort: float) -> None:
        """Ask one of the recognisers."""
        question = self._question(self.packed, effort)
        if (evidence := question.settle(claim)) is not None:
            links = question.inquiry.link_table() if evidence.needs_manifold else ()
            part = Part(claim, evidence.answer, evidence.proof, links)
            self.invariants[claim] = Invariant(evidence.answer, "just_one", part)

    def find_pieces(self) -> None:
        """Homology tells more of a closed manifold, unless that is a surface."""
        claim = "manifold" if self.is_known("manifold") else "manifold_with_boundary"
        if self.is_known(claim) and (self.dimension <= 2 or claim != "manifold"):
            value = pieces(self._question(self.packed).subject.faces(), self._watch)
            self.invariants["pieces"] = Invariant(value, "pieces", self.invariants[claim].part)

    def find_homology(self) -> None:
        """Of a gluing, take that of the small one."""
        packed, part = self.packed, Part()
        if self.small is not None and self.small[1]:
            packed = PackedComplex._from_gluing(gluing_of_table(self.small[0]))
            part = self.reaching(*self.small)
        subject = self._question(packed).subject
        matching = good_matching(subject.faces(), self._watch)
        value = tuple(reduced_groups(matching, self._watch))
        self.invariants["homology"] = Invariant(
            value, "homologies", part, subject.name_steps(matching)
        )

    def shrink(self, effort: float) -> None:
        """Set ``small``, if moves on gluings apply."""
        if self.dimension not in (3, 4) or not self.is_known("manifold"):
            return
        if self.packed._gluing is not None:
            table = table_of_gluing(self.packed._gluing)
        else:
            subject = self._question(self.packed).subject
            table = subject.glued_facets() if subject.size <= LARGEST else None
        if table is not None:
            self.small = self.descend(table, self.seed)[0] if effort else (table, ())
            self.large = table if size_of(table) > _LARGE else None

    def descend(self, table: Table, seed: int) -> tuple[tuple[Table, tuple[Leg, ...]], int]:
        """Return where one descent ends, with the way there, and its work."""
        descent, work = Descent(table, seed), 0
        while descent.size > _SMALL and descent.idle_legs < _MOST_IDLE_LEGS:
            work += descent.take_leg(self._watch)
        return descent.best, work

    def reaching(self, end: Table, legs: Sequence[Leg]) -> Part:
        """Return the proof that moves on its gluing lead to ``end``."""
        proof = way_down("simplices" if self.packed._gluing else "facets", end, legs)
        return Part("simplification", True, proof, self.invariants["manifold"].part.links)

    def annealed_to(self, position: Position) -> Part:
        """Return the proof that bistellar moves and contractions lead to ``position``."""
        if not position.length:
            return Part()
        links = self.invariants["manifold"].part.links if position.has_contraction() else ()
        return Part("simplification", True, way_to(self.packed, position), links)

    def _question(self, packed: PackedComplex, effort: float = 1) -> Question:
        inquiry = Inquiry(packed, self._watch, Search, self._ncpus, Bar(False), effort)
        return Question(inquiry, self.seed)
