"""The shortest presentation of a fundamental group that a fixed amount of work finds."""

from ..._complexes.faces import Faces
from ..._complexes.packed import PackedComplex, faces_of
from ..._complexes.ridges import is_closed
from ..._kernels.watch import Watch
from ..morse.matching import STRATEGIES, Matching, collapse, round_work
from ..moves.annealing import Annealing
from ..moves.position import Position
from .gap import shorten
from .presentation import Presentation
from .shortest import ShortestPresentation

_SEARCH_WORK = 2**20
_ROUNDS = 6
_TIETZE_WORK = 2**28
# With more letters than this, moves are tried, until so much work has gained nothing.
_LONG, _PATIENCE = 10_000, 2**25


def short_presentation(packed: PackedComplex, watch: Watch) -> Presentation:
    """Return a presentation of the group of a connected complex, always the same."""
    shortest, matching = _search(faces_of(packed, watch), watch)
    is_long = shortest.best is None or shortest.best.presentation.size[1] > _LONG
    if is_long and (smaller := _shrunk(packed, watch)) is not None:
        shortest, matching = _search(faces_of(smaller, watch), watch)
    shortest.offer(shortest.best.matching if shortest.best else matching, _TIETZE_WORK)
    # No sidecar: the caller has no deadline, and needs GAP in this process for Sage's group.
    shortest.shorten_by_gap(shorten)
    assert shortest.best is not None
    return shortest.best.presentation


def _search(faces: Faces, watch: Watch) -> tuple[ShortestPresentation, Matching]:
    """Try a few matchings. The first is returned too, in case all their relators were too long."""
    matching = collapse(faces, STRATEGIES[0], 0, watch)
    shortest = ShortestPresentation(faces, watch)
    shortest.improve(matching, _SEARCH_WORK + _ROUNDS * round_work(faces), 0)
    return shortest, matching


def _shrunk(packed: PackedComplex, watch: Watch) -> PackedComplex | None:
    """Shrink a closed pseudomanifold by moves and contractions, which keep its homotopy type."""
    if not is_closed(packed, watch):
        return None
    facets, count = packed._blocks[0], len(packed._labels)
    annealing = Annealing(Position.start(facets, count, count), 0, watch)
    while not annealing.is_finished() and (
        annealing.is_cooling() or annealing.idle_work < _PATIENCE
    ):
        annealing.take_turn()
    return PackedComplex(annealing.best.named_facets())
