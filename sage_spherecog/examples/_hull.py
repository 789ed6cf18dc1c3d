"""Qhull, in a module that imports no Sage, so that a sidecar can load it quickly."""

import numpy as np
from numpy.typing import NDArray


def hull_facets(points: NDArray[np.float64]) -> NDArray[np.int32]:
    """Return the facets of the convex hull of ``points``, after an imperceptible joggle.

    Without the joggle Qhull merges facets that it cannot tell apart, and its triangulations of
    two merged facets need not agree on their common ridge.
    """
    from scipy.spatial import ConvexHull

    return np.asarray(ConvexHull(points, qhull_options="QJ Pp").simplices, dtype=np.int32)
