"""Regina's reading of its own files and SnapPea's. It runs in a sidecar that has no Sage."""

from typing import Any

#: A label, the dimension, and for each facet of each simplex its partner and their permutation.
Table = tuple[str, int, list[list[tuple[int, list[int]] | None]]]


def _table(label: str, triangulation: Any) -> Table:
    corners = range(triangulation.dimension + 1)

    def gluing(simplex: Any, facet: int) -> tuple[int, list[int]] | None:
        if (partner := simplex.adjacentSimplex(facet)) is None:
            return None
        return partner.index(), [simplex.adjacentGluing(facet)[corner] for corner in corners]

    simplices = map(triangulation.simplex, range(triangulation.size()))
    return label, corners[-1], [[gluing(s, facet) for facet in corners] for s in simplices]


def read(path: str, snappea: bool) -> list[Table]:
    """Return the triangulations in the file, or none if Regina cannot read it."""
    import regina

    if snappea:
        with open(path) as file:
            try:
                return [_table("", regina.Triangulation3.fromSnapPea(file.read()))]
            except (regina.ReginaException, RuntimeError, ValueError):
                return []
    root = regina.open(path)
    packets = root.subtree() if root else ()
    return [_table(packet.label(), packet) for packet in packets if hasattr(packet, "simplex")]
