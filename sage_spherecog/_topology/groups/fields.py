"""The small finite fields, as tables. Sage's own take far longer to load than a search to run."""

import functools
import itertools

import numpy as np
from numpy.typing import NDArray

_LARGEST = 131
_PRIMES = [p for p in range(2, _LARGEST + 1) if all(p % k for k in range(2, p))]
_POWERS = {p**n: (p, n) for p in _PRIMES for n in range(1, 8) if p**n <= _LARGEST}

#: The q for which PSL(2, q) is simple, ascending; 4 is left out, as it gives the same group as 5.
ORDERS = sorted(q for q in _POWERS if q >= 5)


@functools.cache
def field_tables(q: int) -> tuple[NDArray[np.uint8], NDArray[np.uint8]]:
    """Return the tables of addition and multiplication.

    An element is a polynomial over the prime field, whose coefficients are its digits.
    """
    p, n = _POWERS[q]
    places = p ** np.arange(n)
    digits = np.arange(q)[:, None] // places % p
    plus = (digits[:, None] + digits) % p @ places
    for reduction in itertools.product(range(p), repeat=n):
        # Try x^n = reduction. It gives a field if there are no divisors of zero.
        times_x = np.vstack([np.eye(n, dtype=int)[1:], reduction])
        shifted = [digits @ np.linalg.matrix_power(times_x, k) for k in range(n)]
        times = np.einsum("ak,kbj->abj", digits, np.array(shifted)) % p @ places
        if times[1:, 1:].all():
            break
    return np.ascontiguousarray(plus, np.uint8), np.ascontiguousarray(times, np.uint8)
