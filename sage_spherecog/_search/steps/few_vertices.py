"""Steps for complexes on few vertices, which keep faces as bits and need no face poset."""

from ..._complexes.few_vertices import count_faces, table_work
from ..evidence import Evidence
from ..face_sweep import facet_with_collapsible_complement, sweep_work
from ..simplicial_subject import SimplicialSubject
from .step import Step

# A True that waits for the links ends the other steps, so the links must be within reach.
_TURNS_WORTH_THE_SWEEP = 16


class FaceCount(Step):
    """Refute by the Euler characteristic, while the face poset is still out of reach."""

    is_done: bool = False

    def attempt(self, work: int, seed: int) -> Evidence | None:
        subject = self.subject
        if self.is_done or not isinstance(subject, SimplicialSubject):
            return None
        cost = table_work(subject.blocks, subject.vertex_count)
        if cost is None or not cost <= work < subject.face_work():
            return None
        self.is_done = True
        counts = count_faces(subject.blocks, subject.vertex_count, subject.watch)
        euler = sum(counts[::2]) - sum(counts[1::2])
        if euler == 1 + (-1) ** subject.dimension:
            return None
        return Evidence(False, {"rule": "euler", "characteristic": euler})


class Complement(Step):
    """A manifold is a sphere if what it has outside the vertices of one facet collapses."""

    is_done: bool = False

    def attempt(self, work: int, seed: int) -> Evidence | None:
        subject = self.subject
        if self.is_done or not isinstance(subject, SimplicialSubject):
            return None
        cost = sweep_work(subject)
        if cost is None or cost > _TURNS_WORTH_THE_SWEEP * work:
            return None
        self.is_done = True
        if (number := facet_with_collapsible_complement(subject)) is None:
            return None
        facet = subject.name_vertices(subject.facets[number]).tolist()
        return Evidence(True, {"rule": "complement", "facet": facet}, needs_manifold=True)
