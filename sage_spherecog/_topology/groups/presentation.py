"""The presentation of the fundamental group that a Morse matching gives."""

from dataclasses import dataclass

from ..._kernels import edge_words
from ..._kernels.watch import Watch
from ..._runtime.limits import TooLargeError, require
from ..morse.matching import Matching

#: A list of letters: ``k`` for the k-th generator, counted from 1, and ``-k`` for its inverse.
Word = list[int]

#: Relators can grow exponentially. Nothing could be done with longer ones, whatever the memory.
MAX_LETTERS = 2**25
_BYTES_PER_LETTER = 16
_FIRST_TRY = 2**20


@dataclass(frozen=True)
class Presentation:
    """A number of generators, and cyclically reduced relators."""

    generators: int
    relators: list[Word]

    @property
    def size(self) -> tuple[int, int]:
        """What makes a presentation hard: first its generators, then its length."""
        return self.generators, sum(map(len, self.relators))


def read_presentation(matching: Matching, watch: Watch, limit: int = MAX_LETTERS) -> Presentation:
    """Return the critical edges and the words round the critical triangles, in order of removal.

    There must be just one critical vertex; see ``rooted``. ``TooLargeError`` is raised if the words
    of the edges would take more than ``limit`` letters.
    """
    faces = matching.faces
    if (components := matching.vector[0]) != 1:
        raise ValueError(
            f"the fundamental group needs a connected complex, and this one has {components} "
            "components"
        )
    if faces.dimension < 1:
        return Presentation(0, [])
    edges = matching.critical(1)
    if faces.dimension < 2:
        return Presentation(len(edges), [])
    # Few presentations are long, and only those need ask for the memory.
    for letters in sorted({min(limit, _FIRST_TRY), limit}):
        if letters > _FIRST_TRY:
            require(letters * _BYTES_PER_LETTER, "the relators of the fundamental group")
        relators, written = edge_words.relators(
            faces.boundary[2], matching.steps[2], edges, faces.f_vector[1], letters, watch
        )
        if relators is not None:
            return Presentation(len(edges), relators)
    raise TooLargeError(
        f"the relators of the fundamental group keep growing: they would take at least "
        f"{written:,} letters, and the limit is {limit:,}; simplify the complex first"
    )
