from typing import Any

from .watch import Watch

def level(
    table: bytes,
    seed: int,
    tolerance: int,
    excess: int,
    hot: int,
    cold: int,
    canonical_up_to: int,
    watch: Watch,
) -> tuple[bytes, bytes, list[Any], list[int]]: ...
