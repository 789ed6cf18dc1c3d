"""The elimination kernel, against PARI's Smith form."""

import math
import random
import threading

import numpy as np
import pytest
from sage.matrix.constructor import matrix
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.integer_ring import ZZ

from sage_spherecog import TooLargeError, set_memory_limit
from sage_spherecog._kernels.watch import OutOfTime, Watch
from sage_spherecog._topology.morse.boundary import Sparse
from sage_spherecog._topology.morse.smith import OutOfWork, cancel_units, smith_form


def sparse(dense):
    dense = np.array(dense, np.int64)
    rows, columns = np.nonzero(dense)
    return Sparse(np.column_stack([rows, columns, dense[rows, columns]]), *dense.shape)


def random_matrix(rng, height, width, largest, density=1):
    return [
        [rng.randint(-largest, largest) * (rng.random() < density) for _ in range(width)]
        for _ in range(height)
    ]


def by_pari(dense):
    divisors = [int(n) for n in matrix(ZZ, dense).elementary_divisors() if n]
    return len(divisors), tuple(n for n in divisors if n > 1)


@pytest.mark.parametrize("largest", [1, 3, 100, 2**31 - 1])
def test_random_matrices(largest):
    rng = random.Random(largest)
    for _ in range(60):
        shape = rng.randint(1, 14), rng.randint(1, 14)
        dense = random_matrix(rng, *shape, largest, rng.choice([0.1, 0.3, 1]))
        assert smith_form(sparse(dense), None, math.inf, Watch()) == by_pari(dense)
        for p in 0, 2, 3:
            rank = matrix(GF(p) if p else ZZ, dense).rank()
            assert smith_form(sparse(dense), p, math.inf, Watch()) == (rank, ())


def test_invariant_factors_divide_each_other():
    assert smith_form(sparse(np.diag([4, 6, 9, 1, 0])), None, math.inf, Watch()) == (4, (6, 36))


def test_many_summands_stay_within_a_small_budget():
    assert smith_form(sparse(2 * np.eye(600)), None, 10**5, Watch()) == (600, (2,) * 600)
    assert smith_form(sparse(np.diag([2, 3] * 20)), None, math.inf, Watch()) == (40, (6,) * 20)


def test_the_kernel_cancels_units_only():
    pivots, rest, *_ = cancel_units(sparse([[2, 3, 0], [4, 9, 0], [5, 5, -1]]), math.inf, Watch())
    assert (
        pivots.tolist() == [[2, 2]] and rest.tolist() == sparse([[2, 3], [4, 9]]).entries.tolist()
    )


def test_a_matrix_that_fills_in():
    dense = random_matrix(random.Random(0), 120, 120, 1, 0.08)
    assert smith_form(sparse(dense), None, math.inf, Watch()) == by_pari(dense)


def test_sage_is_reached_from_another_thread():
    dense, found = random_matrix(random.Random(0), 6, 6, 10**9), []
    thread = threading.Thread(
        target=lambda: found.append(smith_form(sparse(dense), None, math.inf, Watch()))
    )
    thread.start()
    thread.join()
    assert found == [by_pari(dense)]


@pytest.fixture(scope="module")
def hard():
    return sparse(np.random.default_rng(0).integers(-(10**9), 10**9, (600, 600)))


def test_a_long_smith_form_obeys_the_deadline(hard):
    with pytest.raises(OutOfTime):
        smith_form(hard, None, math.inf, Watch(1))


@pytest.mark.parametrize("work", [100, 10**8])
def test_the_budget_is_kept(hard, work):
    with pytest.raises(OutOfWork):
        smith_form(hard, None, work, Watch())


def test_the_memory_limit_is_kept(hard):
    set_memory_limit(10**6)
    try:
        with pytest.raises(TooLargeError, match="boundary matrix"):
            smith_form(hard, None, math.inf, Watch())
    finally:
        set_memory_limit(None)
