"""A seed fixes the certificate, byte for byte."""

import os
import subprocess
import sys

import pytest
from sage.misc.randstate import set_random_seed
from sage.topology import simplicial_complex_catalog as catalogue

from sage_spherecog import examples, is_combinatorial_manifold, is_pl_sphere


def stored(question, K, **options):
    return question(K, certificate=True, **options)[1].to_json()


@pytest.mark.parametrize("algorithm", [None, "morse", "bistellar"])
def test_any_number_of_threads(algorithm):
    K = examples.random_sphere(4, 750, seed=1, packed=True)
    assert len({stored(is_pl_sphere, K, algorithm=algorithm, seed=5, ncpus=n) for n in (1, 3)}) == 1


def test_any_number_of_threads_when_few_rounds_succeed(data):
    path = data / "library" / "nc_sphere"
    assert (
        len({stored(is_pl_sphere, path, algorithm="morse", seed=1, ncpus=n) for n in (1, 3)}) == 1
    )


def test_any_order_of_the_facets():
    facets = examples.random_sphere(4, 20, seed=1, packed=True).facets()
    shuffled = [facet[::-1] for facet in facets[::-1]]
    for question in (is_pl_sphere, is_combinatorial_manifold):
        assert stored(question, facets, seed=3) == stored(question, shuffled, seed=3)


SCRIPT = """
import sage_spherecog
from sage.topology import simplicial_complex_catalog as catalogue
poincare = catalogue.PoincareHomologyThreeSphere()
for K in (catalogue.BarnetteSphere().suspension(2), poincare.suspension()):
    for algorithm in (None, "morse", "bistellar", "fundamental_group"):
        print(K.is_pl_sphere(algorithm=algorithm, seed=7, certificate=True)[1].to_json())
"""


def test_any_process():
    """Suspension names vertices by strings, whose hashes differ from process to process."""
    outputs = {
        subprocess.check_output(
            [sys.executable, "-c", SCRIPT], env={**os.environ, "PYTHONHASHSEED": salt}
        )
        for salt in ("1", "2")
    }
    assert len(outputs) == 1


def test_sage_random_state_is_the_default_seed():
    def with_state(state):
        set_random_seed(state)
        return stored(is_pl_sphere, catalogue.BarnetteSphere())

    assert with_state(1) == with_state(1) != with_state(2)
