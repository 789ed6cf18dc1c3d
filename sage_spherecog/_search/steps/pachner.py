"""Take the complex as a gluing of simplices, and move it until a Morse round succeeds."""

import numpy as np

from ..._gluings.journey import Journey
from ..._gluings.tables import LARGEST, table_of_facets
from ..._gluings.walk import leg_work
from ..rules import Evidence
from ..subject import Subject

_ENDLESS_WORK_UNIT = 2**13


def attempt(subject: Subject, work: int, seed: int) -> Evidence | None:
    """Look for moves that lead to a spherical or a Property R vector, in dimension 3 or 4."""
    if subject.dimension not in (3, 4) or subject.facets is not None:
        return None
    if "pachner" not in subject.notes:
        if subject.own_simplices is not None:
            subject.notes["pachner"] = Journey(subject.own_simplices, "simplices", seed)
        elif subject.size <= LARGEST and work >= leg_work(subject.size):
            subject.notes["pachner"] = _from_facets(subject, seed)
        else:
            return None
    if subject.inquiry.endless and _only_true_is_left(subject):
        # A shared walk may have taken minutes. Get to its end before the other steps spend as long.
        work *= max(1, work // _ENDLESS_WORK_UNIT)
    proof = subject.notes["pachner"].advance(work, subject.watch)
    return None if proof is None else Evidence(True, proof)


def _from_facets(subject: Subject, seed: int) -> Journey:
    names = subject.name_cells(subject.dimension, np.arange(subject.size))
    ridges = subject.faces().boundary[-1][sorted(range(subject.size), key=names.__getitem__)]
    return Journey(table_of_facets(ridges), "facets", seed)


def _only_true_is_left(subject: Subject) -> bool:
    known = subject.findings.get
    return subject.dimension == 4 and bool(known("simply_connected") and known("homology_sphere"))
