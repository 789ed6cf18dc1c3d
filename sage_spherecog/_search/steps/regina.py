"""Regina's exact recognition of the 3-sphere, after Rubinstein and Thompson."""

import numpy as np

from ... import _sidecar
from ..._limits import require
from ...features import regina_feature
from ..rules import Evidence
from ..subject import Subject

_BYTES_PER_TETRAHEDRON = 4000


def attempt(subject: Subject, work: int, seed: int) -> Evidence | None:
    """Decide a complex of dimension 3, whatever the work; only the timeout sets a limit.

    Regina sees the facets glued ridge by ridge, which undoes pinches, so its True holds only for
    a manifold. Its False always holds, since gluing up a PL sphere gives that sphere.
    """
    if subject.dimension != 3 or __name__ in subject.notes or not regina_feature.is_present():
        return None
    subject.notes[__name__] = "asked"
    triangles = subject.faces().boundary[3]
    require(_BYTES_PER_TETRAHEDRON * len(triangles), "Regina's triangulation")
    # Each triangle occurs twice, at 4 * tetrahedron + the vertex opposite.
    pairs = np.argsort(triangles, axis=None, kind="stable").reshape(-1, 2).tolist()
    try:
        answer = _sidecar.call(
            "sage_spherecog._regina_job:is_sphere", pairs, watch=subject.watch, standalone=True
        )
    except (_sidecar.SidecarError, ImportError) as error:
        subject.inquiry.refusals.append(f"regina: {error}")
        return None
    return Evidence(answer, {"rule": "regina"})
