"""Refute by the Euler characteristic, or by the integer homology of a Morse complex."""

from ..._morse.homology import (
    are_groups_of_sphere,
    euler_characteristic,
    matrix_size,
    reduced_homology,
)
from ..._morse.smith import OutOfWork
from ..._morse.witness import homology_proof
from ..rules import Evidence
from ..subject import Subject


def attempt(subject: Subject, work: int, seed: int) -> Evidence | None:
    """Return the evidence against a sphere, or note that the homology is a sphere's."""
    if subject.findings.get("homology_sphere") or subject.face_work() > work:
        return None
    euler = euler_characteristic(subject.faces())
    if euler != 1 + (-1) ** subject.dimension:
        return Evidence(False, {"rule": "euler", "characteristic": euler})

    matching = subject.matching(seed)
    # With many critical cells it is cheaper to wait for the moves to shrink the complex.
    if matrix_size(matching) > work:
        return None
    try:
        groups = reduced_homology(matching, subject.watch, work=work)
    except OutOfWork:
        return None
    if are_groups_of_sphere(groups):
        subject.findings["homology_sphere"] = True
        return None
    subject.findings["homology_sphere"] = False
    # The top group of a closed, strongly connected pseudomanifold is Z, or else it is zero and
    # there is 2-torsion below. So a degree between the ends tells it from a sphere.
    return Evidence(False, homology_proof(matching, groups, subject.name_cells))
