from .watch import Watch

def simplify(
    generators: int, relators: list[list[int]], longest: int, work: int, watch: Watch
) -> tuple[list[list[int]], list[list[int]], list[tuple[int, list[int]]], int]: ...
