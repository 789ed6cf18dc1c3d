from collections.abc import Sequence

from .._runtime.types import IntArray
from .watch import Watch

class Collapser:
    def __init__(self, boundary: list[IntArray], watch: Watch) -> None: ...
    def matching(
        self, strategy: int, seed: int, number: int
    ) -> tuple[tuple[int, ...], list[IntArray]]: ...
    def vectors(
        self, strategy: int, seed: int, first: int, count: int, targets: Sequence[Sequence[int]]
    ) -> IntArray: ...
