"""Complexes whose answers follow from their construction, in dimensions 0 to 7."""

from random import Random

import pytest
from checked import seeded, verified
from hypothesis import given
from hypothesis import strategies as st
from known_complexes import known_complex, stacked_sphere
from sage.misc.unknown import Unknown

from sage_spherecog import is_combinatorial_manifold, is_pl_ball, is_pl_sphere

DIMENSIONS = range(8)
SEEDS = st.integers(0, 2**32)
RANDOMS = SEEDS.map(Random)


@pytest.mark.parametrize("dimension", DIMENSIONS)
@seeded(20)
@given(RANDOMS, SEEDS)
def test_the_four_questions_are_decided_rightly(dimension, random, seed):
    K = known_complex(dimension, random)
    assert verified(is_pl_sphere, K.facets, seed=seed) is K.sphere
    assert verified(is_pl_ball, K.facets, seed=seed) is K.ball
    assert verified(is_combinatorial_manifold, K.facets, seed=seed) is K.closed
    assert verified(is_combinatorial_manifold, K.facets, seed=seed, boundary=True) is K.bordered


@pytest.mark.parametrize(
    "algorithm", ["shelling", "homology", "morse", "bistellar", "fundamental_group"]
)
@seeded(30)
@given(st.integers(3, 6), RANDOMS, SEEDS, st.booleans())
def test_no_algorithm_alone_is_wrong(algorithm, dimension, random, seed, assume):
    K = known_complex(dimension, random)
    question, expected = (is_pl_ball, K.ball) if K.bordered > K.closed else (is_pl_sphere, K.sphere)
    options = {"algorithm": algorithm, "assume_manifold": assume and K.bordered, "effort": 0.003}
    answer = verified(question, K.facets, seed=seed, **options)
    assert answer is expected or answer is Unknown


@seeded(40)
@given(st.integers(0, 4), RANDOMS, st.data())
def test_labels_and_redundant_faces_do_not_matter(dimension, random, data):
    K = known_complex(dimension, random)
    atom = st.integers(-(2**70), 2**70) | st.text("a1 é", max_size=2)
    label = atom | st.tuples(atom, atom) | st.frozensets(atom, max_size=2)
    some = data.draw(st.lists(label, max_size=min(K.fresh, 8), unique=True))
    labels = some + [(v,) for v in range(K.fresh - len(some))]
    faces = [[labels[v] for v in random.sample(f, len(f))] for f in K.facets]
    faces += [face[: random.randint(0, len(face))] for face in faces[:3]]
    assert verified(is_pl_sphere, faces, seed=0) is K.sphere


@seeded(60)
@given(st.integers(1, 4), RANDOMS, SEEDS)
def test_a_certificate_proves_nothing_false_of_another_complex(dimension, random, seed):
    K = known_complex(dimension, random)
    _, why = is_pl_sphere(K.facets, certificate=True, seed=seed)
    if K.sphere:
        # A proper subcomplex of a sphere is no sphere of the same dimension.
        assert not why.verify(K.facets[1:])
    elif K.fresh >= K.dimension + 2:
        assert not why.verify(stacked_sphere(K.dimension, K.fresh, random))
