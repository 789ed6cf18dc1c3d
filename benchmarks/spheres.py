"""The inputs: random polytopal spheres, with their facets shuffled."""

from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sage_spherecog import examples
from sage_spherecog._runtime.sage import SimplicialComplex

#: The dimension and the number of vertices.
Size = tuple[int, int]


@cache
def facets(size: Size) -> NDArray[np.int32]:
    """Return the facets of the sphere of this size. Its vertices are numbered at random."""
    return examples.random_sphere(*size, seed=1, packed=True)._blocks[0]


def array(size: Size, run: int = 0) -> NDArray[np.int32]:
    """Return the facets in a random order, and the vertices of each facet too."""
    random = np.random.default_rng(run)
    return random.permuted(random.permutation(facets(size)), axis=1)


def sage_complex(size: Size, run: int = 0) -> Any:
    """Return a new Sage complex, which has computed nothing yet."""
    return SimplicialComplex(array(size, run).tolist(), maximality_check=False)


def name(size: Size) -> str:
    """Return the size as the tables show it."""
    return f"({size[0]}, {size[1]:,})"
