"""Refute by the Euler characteristic, or by the integer homology of a Morse complex."""

from ..._topology.morse.homology import Group, matrix_size, reduced_groups
from ..._topology.morse.smith import OutOfWork
from ..._topology.morse.witness import homology_proof
from ..evidence import Evidence
from .step import Step


class Homology(Step):
    """Return the evidence against a sphere, or note that the homology is a sphere's.

    The top group of a closed, strongly connected pseudomanifold is Z, or else it is zero and there
    is 2-torsion below. So the first group that is not zero tells it from a sphere.
    """

    #: The rank that the top group should have. All the others should be zero.
    top_rank = 1

    def attempt(self, work: int, seed: int) -> Evidence | None:
        subject, findings = self.subject, self.subject.findings
        if findings.homology_sphere or findings.acyclic or subject.face_work() > work:
            return None
        euler = subject.faces().euler_characteristic()
        if euler != 1 + self.top_rank * (-1) ** subject.dimension:
            return Evidence(False, {"rule": "euler", "characteristic": euler})
        matching = subject.matching(seed)
        # With many critical cells it is cheaper to wait for the moves to shrink the complex.
        if matrix_size(matching) > work:
            return None
        try:
            for k, group in enumerate(reduced_groups(matching, subject.watch, work=work)):
                if group != Group(self.top_rank if k == subject.dimension else 0):
                    return Evidence(False, homology_proof(matching, k, group, subject.name_cells))
        except OutOfWork:
            return None
        if self.top_rank:
            findings.homology_sphere = True
        else:
            findings.acyclic = True
        return None


class Acyclicity(Homology):
    """Return the evidence against a contractible complex, or note that it is acyclic."""

    top_rank = 0
