"""Regina's exact recognition of the 3-sphere, after Rubinstein and Thompson."""

import numpy as np

from ..._runtime import sidecar
from ..._runtime.limits import require
from ...features import regina_feature
from ..evidence import Evidence
from .step import Step

_BYTES_PER_TETRAHEDRON = 4000
_JOB = "sage_spherecog._topology.regina_job:is_sphere"


class Regina(Step):
    """Decide a complex of dimension 3, whatever the work; only the timeout sets a limit.

    Regina sees the facets glued ridge by ridge, which undoes pinches, so its True holds only for
    a manifold. Its False always holds, since gluing up a PL sphere gives that sphere.
    """

    was_asked: bool = False

    def conclude(self, work: int, seed: int) -> Evidence | None:
        subject = self.subject
        if subject.dimension != 3 or self.was_asked or not regina_feature.is_present():
            return None
        self.was_asked = True
        triangles = subject.faces().boundary[3]
        require(_BYTES_PER_TETRAHEDRON * len(triangles), "Regina's triangulation")
        # Each triangle occurs twice, at 4 * tetrahedron + the vertex opposite.
        pairs = np.argsort(triangles, axis=None, kind="stable").reshape(-1, 2).tolist()
        try:
            answer = sidecar.call(_JOB, pairs, watch=subject.watch, standalone=True)
        except (sidecar.SidecarError, ImportError) as error:
            subject.inquiry.skip("regina", error)
            return None
        return Evidence(answer, {"rule": "regina"}, needs_manifold=answer)
