"""Shrink the complex by bistellar moves and edge contractions, for the other steps to settle."""

from dataclasses import dataclass
from functools import partial

from ..._moves.annealing import Annealing
from ..._moves.position import Position
from ..subject import Subject

#: At a plateau, a complex with at most this many times the fewest facets is as good as the best.
_AS_SMALL = 1.1


@dataclass
class _Notes:
    annealing: Annealing
    #: The work granted so far. What one call leaves over or overdraws counts towards the next.
    granted: int = 0


def attempt(subject: Subject, work: int, seed: int) -> None:
    """Anneal, and hand over the smallest complex; at a plateau, a fresh one that is as small."""
    if subject.facets is None:
        return
    if "bistellar" not in subject.notes:
        start = Position.start(subject.facets, subject.vertex_count, subject.vertex_count)
        if start.is_simplex_boundary():
            _hand_over(subject, start)
        subject.notes["bistellar"] = _Notes(
            Annealing(start, seed, subject.watch, ncpus=subject.ncpus)
        )
    notes: _Notes = subject.notes["bistellar"]
    notes.granted += work
    annealing = notes.annealing
    best, latest = annealing.best, annealing.latest
    while not annealing.is_finished() and annealing.work + annealing.next_work() <= notes.granted:
        annealing.take_turn()
        subject.inquiry.bar.update(status=f"bistellar at {annealing.best.size} facets")
    if annealing.best is not best:
        _hand_over(subject, annealing.best)
        _note_smallest(subject, work)
    elif annealing.latest is not latest and annealing.latest.size <= _AS_SMALL * best.size:
        _hand_over(subject, annealing.latest)


def _hand_over(subject: Subject, position: Position) -> None:
    moves = partial(position.moves, subject.name_vertices)
    subject.shrink_to(position.named_facets(), moves, position.has_contraction())


def _note_smallest(subject: Subject, work: int) -> None:
    assert subject.shrunk is not None
    smallest = subject.shrunk.subject
    subject.findings["smallest_facets"] = lambda: smallest.name_vertices(smallest.facets).tolist()
    subject.findings.pop("smallest_f_vector", None)
    if smallest.face_work() <= work:
        subject.findings["smallest_f_vector"] = [1, *smallest.faces().f_vector]
