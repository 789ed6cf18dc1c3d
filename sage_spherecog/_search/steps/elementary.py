"""The checks that always run: purity, ridges, connectedness, and the dimensions up to 2."""

from ..evidence import Evidence
from .step import Step


class Elementary(Step):
    """Settle all but the closed, strongly connected pseudomanifolds of dimension 3 or more."""

    def attempt(self, work: int, seed: int) -> Evidence | None:
        subject = self.subject
        defect = subject.impurity() or subject.bad_ridge() or subject.disconnection()
        if defect is not None:
            return defect
        if (euler := subject.known_euler()) not in (None, 1 + (-1) ** subject.dimension):
            return Evidence(False, {"rule": "euler", "characteristic": euler})
        # Undoing a pinch raises the characteristic of a connected surface, which is at most 2.
        return Evidence(True, {"rule": "low_dimension"}) if subject.dimension <= 2 else None
