"""Regina's exact recognition of the 3-sphere (Rubinstein 1995, Thompson 1994).

Regina is given the facets, glued ridge by ridge. For a combinatorial manifold that is the complex
itself. For any other it need not be, since a pinch comes undone.
"""

from .._runtime import sidecar
from ..features import regina_feature
from .complexes import Complex
from .elementary import require_pseudomanifold
from .witness import Node, NotChecked, require

_BYTES_PER_TETRAHEDRON = 4000


def check_regina_sphere(K: Complex, node: Node) -> None:
    """``K`` must be known to be a combinatorial manifold."""
    require(_is_sphere(K), "Regina finds that this is not the 3-sphere")


def check_regina_no_sphere(K: Complex, node: Node) -> None:
    """Were ``K`` a PL sphere, it would be a manifold, and Regina would recognise it."""
    require(not _is_sphere(K), "Regina finds that the facets glue up to the 3-sphere")


def _is_sphere(K: Complex) -> bool:
    require(K.dimension == 3, "Regina's algorithm is for dimension 3")
    require_pseudomanifold(K)
    if not regina_feature.is_present():
        raise NotChecked("it needs Regina, which is not installed")
    K.require_room(_BYTES_PER_TETRAHEDRON * K.count(3), "Regina's triangulation")
    joins = []
    for place, partner in enumerate(K.partners().ravel().tolist()):
        if place < partner:
            (first, i), (second, j) = divmod(place, 4), divmod(partner, 4)
            # The ridge's vertices come in the same order in both facets.
            images = [vertex for vertex in range(4) if vertex != j]
            images.insert(i, j)
            joins.append((first, i, second, images))
    try:
        job = f"{__package__}.regina_oracle:is_sphere"
        return bool(sidecar.call(job, K.count(3), joins, watch=K.watch, standalone=True))
    except (sidecar.SidecarError, ImportError) as error:
        raise NotChecked(f"Regina could not be asked: {error}") from None
