"""The kernels for high dimensions heed the watch, through which Ctrl-C reaches them too."""

import numpy as np
import pytest

from sage_spherecog import examples
from sage_spherecog._checker.few_vertices_table import euler_by_table
from sage_spherecog._complexes.few_vertices import count_faces
from sage_spherecog._complexes.ridges import dual_graph
from sage_spherecog._kernels.shelling import find_pinch, shell
from sage_spherecog._kernels.watch import OutOfTime, Watch


def test_counting_faces_in_bits():
    simplex = np.arange(28, dtype=np.int32)
    with pytest.raises(OutOfTime):
        count_faces([simplex[np.newaxis]], 28, Watch(0))
    with pytest.raises(OutOfTime):
        euler_by_table([simplex[np.newaxis]], simplex, Watch(0))


def test_shelling_and_coning_off():
    facets = examples.random_sphere(6, 60, seed=0, packed=True)._blocks[0]
    neighbours = dual_graph(facets, 60, Watch()).neighbours
    order, _ = shell(facets, neighbours, 60, 0, 0, Watch())
    with pytest.raises(OutOfTime):
        shell(facets, neighbours, 60, 0, 0, Watch(0))
    with pytest.raises(OutOfTime):
        find_pinch(facets, neighbours, 60, order[:-10], Watch(0))
