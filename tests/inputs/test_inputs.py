"""What may be passed as a complex or an option, and the errors for what may not."""

from itertools import combinations

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from proving import proved
from sage.rings.infinity import Infinity
from sage.rings.integer import Integer
from sage.topology.simplicial_complex import SimplicialComplex

from sage_spherecog import PackedComplex, is_pl_sphere

SPHERE = np.array(list(combinations(range(6), 5)))


@pytest.mark.parametrize("dtype", ["i1", "u1", "i2", "u2", "i4", "u4", "i8", "u8", ">i4", ">u8"])
@pytest.mark.parametrize("step", [1, 3, None], ids=["contiguous", "gaps", "whole range"])
@pytest.mark.parametrize("end", ["min", "max"])
def test_every_integer_type_with_extreme_labels(dtype, step, end):
    low, high = np.iinfo(np.dtype(dtype).name).min, np.iinfo(np.dtype(dtype).name).max
    step = step or (high - low) // 5
    labels = [low + i * step if end == "min" else high - i * step for i in range(6)]
    array = np.array(labels, dtype)[SPHERE]
    assert proved(is_pl_sphere, array) is True
    assert PackedComplex(array).vertices() == tuple(sorted(labels))


def test_other_arrays():
    frozen = SPHERE.astype(np.int32)
    frozen.flags.writeable = False
    strided = np.repeat(SPHERE, 2, axis=1)[::-1, ::2]
    for array in (frozen, strided, np.asfortranarray(SPHERE), SPHERE * 1.0, SPHERE.astype(object)):
        before = array.copy()
        assert proved(is_pl_sphere, array) is True
        assert (array == before).all()


def test_sparse_labels_in_a_large_array():
    edges = (np.arange(600_000)[:, np.newaxis] + [0, 1]) % 600_000 * 10**12
    assert PackedComplex(edges).vertices() == tuple(range(0, 6 * 10**17, 10**12))
    assert is_pl_sphere(edges) is True
    assert is_pl_sphere(np.empty((0, 3), int)) is True


def test_vertices_need_not_be_comparable():
    labels = [-7, 2**80, "a", (1, "b"), frozenset({1, 2}), None]
    facets = [[labels[v] for v in row] for row in SPHERE]
    for K in (facets, tuple(map(frozenset, facets)), SimplicialComplex(facets)):
        assert proved(is_pl_sphere, K) is True
    assert is_pl_sphere(iter(facets)) is True


@settings(max_examples=200, derandomize=True, deadline=None)
@given(st.lists(st.lists(st.integers(-3, 9), unique=True, max_size=7), max_size=25))
def test_packing_agrees_with_sage(faces):
    K, packed = SimplicialComplex(faces), PackedComplex(faces)
    assert packed.simplicial_complex() == K
    assert packed.f_vector() == K.f_vector()
    assert packed == PackedComplex(packed) == PackedComplex([face[::-1] for face in faces[::-1]])


def test_faces_whose_keys_overflow():
    """Rows this wide, on this many vertices, are told apart by comparing them."""
    random = np.random.default_rng(0)
    facets = [random.choice(16, 11, replace=False).tolist() for _ in range(12)]
    facets += [[v] for v in range(16, 600)]
    assert PackedComplex(facets).f_vector() == SimplicialComplex(facets).f_vector()


@pytest.mark.parametrize(
    ("K", "error", "cause"),
    [
        (None, TypeError, "NoneType"),
        (3, TypeError, "type int"),
        ({1: [2]}, TypeError, "type dict"),
        ([0, 1, 2], TypeError, "flat list"),
        (["ab", "bc"], TypeError, "list of vertices"),
        ([[[0], [1]]], TypeError, "hashable"),
        ([[0, 1], [2, 3, 2]], ValueError, r"vertex 2 is repeated in the facet \[2, 2, 3\]"),
        (np.array([[5, 7], [9, 9]]), ValueError, "vertex 9 is repeated"),
        (np.array([0, 1, 2]), ValueError, "2 dimensions"),
        (np.array([[0, 1.5]]), ValueError, "1.5"),
        (np.array([[0, np.nan]]), ValueError, "nan"),
        (np.array([[0, 1e300]]), ValueError, "1e\\+300"),
        (np.array([[0, 1j]]), TypeError, "complex"),
        (np.array([[True, False]]), TypeError, "bool"),
    ],
)
def test_bad_complex(K, error, cause):
    with pytest.raises(error, match=cause):
        is_pl_sphere(K)


@pytest.mark.parametrize(
    ("option", "value", "error"),
    [
        ("algorithm", "magic", ValueError),
        ("algorithm", ["morse", 3], ValueError),
        ("algorithm", 3, TypeError),
        ("effort", -1, ValueError),
        ("effort", float("nan"), ValueError),
        ("effort", "1", TypeError),
        ("timeout", -1, ValueError),
        ("seed", 1.5, TypeError),
        ("ncpus", 0, ValueError),
    ],
)
def test_bad_option(option, value, error):
    with pytest.raises(error, match=option):
        is_pl_sphere(SPHERE, **{option: value})


def test_options_may_be_sage_numbers():
    options = {"effort": Infinity, "timeout": Integer(100) / 3, "ncpus": Integer(2)}
    assert proved(is_pl_sphere, SPHERE, seed=Integer(-2) ** 101, **options) is True
