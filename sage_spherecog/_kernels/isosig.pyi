from typing import Any

from numpy.typing import NDArray

from .watch import Watch

class Speller:
    def __init__(
        self, neighbours: NDArray[Any], maps: NDArray[Any], number_width: int, rank_width: int
    ) -> None: ...
    def least_text(
        self, from_all_starts: bool, watch: Watch
    ) -> tuple[str, list[int], list[int]]: ...
