"""What a step of the search is."""

from dataclasses import dataclass

from ..evidence import Evidence
from ..subject import Subject


@dataclass(eq=False)
class Step:
    """A way to an answer about one subject. Its fields keep what it needs from turn to turn.

    A unit of work is about 10 ns of one core, but it is counted and never timed, so that a seed
    fixes the outcome.
    """

    subject: Subject

    def attempt(self, work: int, seed: int) -> Evidence | None:
        """Take a turn. Each has twice the work of the last, and a fresh seed."""
        return None

    def conclude(self, work: int, seed: int) -> Evidence | None:
        """Take a turn as a last resort, after the others have had their budget."""
        return None
