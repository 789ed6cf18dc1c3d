"""Shrink the complex by bistellar moves and edge contractions, for the other steps to settle."""

from functools import partial

from ..._topology.moves.annealing import Annealing
from ..._topology.moves.position import Position
from ..simplicial_subject import SimplicialSubject
from .step import Step

#: At a plateau, a complex with at most this many times the fewest facets is as good as the best.
_AS_SMALL = 1.1


class Bistellar(Step):
    """Anneal, and hand over the smallest complex; at a plateau, a fresh one that is as small."""

    annealing: Annealing | None = None
    #: The work granted so far. What one turn leaves over or overdraws counts towards the next.
    granted: int = 0

    def attempt(self, work: int, seed: int) -> None:
        subject = self.subject
        if not isinstance(subject, SimplicialSubject):
            return
        if self.annealing is None:
            start = Position.start(subject.facets, subject.vertex_count, subject.vertex_count)
            if start.is_simplex_boundary():
                _hand_over(subject, start)
            self.annealing = Annealing(start, seed, subject.watch, ncpus=subject.ncpus)
        self.granted += work
        annealing = self.annealing
        best, latest = annealing.best, annealing.latest
        while (
            not annealing.is_finished() and annealing.work + annealing.next_work() <= self.granted
        ):
            annealing.take_turn()
            subject.inquiry.bar.update(status=f"bistellar at {annealing.best.size} facets")
        if annealing.best is not best:
            _note_smallest(_hand_over(subject, annealing.best), work)
        elif annealing.latest is not latest and annealing.latest.size <= _AS_SMALL * best.size:
            _hand_over(subject, annealing.latest)


def _hand_over(subject: SimplicialSubject, position: Position) -> SimplicialSubject:
    moves = partial(position.moves, subject.name_vertices)
    return subject.shrink_to(position.named_facets(), moves, position.has_contraction())


def _note_smallest(smallest: SimplicialSubject, work: int) -> None:
    findings, is_cheap = smallest.findings, smallest.face_work() <= work
    findings.smallest_facets = lambda: smallest.name_vertices(smallest.facets).tolist()
    findings.smallest_f_vector = [1, *smallest.faces().f_vector] if is_cheap else None
