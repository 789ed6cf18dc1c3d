from typing import Any

from .watch import Watch

def travel(
    table: bytes, seed: int, hot: int, cold: int, ceiling: int, canonical_up_to: int, watch: Watch
) -> tuple[bytes | None, bytes, Any]: ...
