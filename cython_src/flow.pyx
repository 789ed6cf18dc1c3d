"""The boundary matrices of a Morse complex.

The boundary of a critical k-cell is pushed along the collapses of level k, in their order: a
free face in the chain is traded for the other faces of its coface, which leave later or never.
What stays on the critical (k-1)-cells is the Morse boundary (Forman 1998).

``slot[f]`` says where the coefficient of the (k-1)-cell ``f`` is kept: at the number of its step
if it is a free face of level k, after all steps if it is critical, and nowhere (``DROPPED``) if
it is matched with a smaller cell. One bit a slot marks the slots in use, so that a flow costs
little more than the cells that it meets.
"""

import numpy as np

from libc.stdint cimport int32_t, int64_t, uint64_t
from libcpp.vector cimport vector

from sage_spherecog._kernels.watch cimport Watch

cdef extern from *:
    int lowest_bit "__builtin_ctzll"(unsigned long long) nogil

cdef enum:
    DROPPED = -1

# The sum of two coefficients within this bound fits in 64 bits.
cdef int64_t LARGEST = (<int64_t>1 << 62) - 1


def morse_boundary(
    const int32_t[:, ::1] boundary,
    const int32_t[:, ::1] steps,
    const int32_t[:, ::1] steps_below,
    Py_ssize_t cells_below,
    double work,
    Watch watch,
):
    """Return the Morse boundary of one level, or ``None`` if ``work`` does not suffice.

    The result is a pair. First come the rows ``(row, column, value)`` of the non-zero entries,
    sorted, where critical cells are numbered in their order of removal. Second is the list of
    the matrix rows that were left out because a coefficient outgrew 64 bits.
    """
    cdef Py_ssize_t count = steps.shape[0], width = boundary.shape[1]
    cdef Py_ssize_t slots = count, row = -1, start, i, word, first_entry
    cdef vector[int32_t] slot
    cdef vector[int64_t] chain, entries, overflowed
    cdef vector[uint64_t] used
    cdef int64_t factor, at, pending, traded = 0
    cdef int32_t target
    cdef const int32_t* faces
    cdef bint overflow

    slot.assign(cells_below, DROPPED)
    for i in range(count):
        if steps[i, 1] >= 0:
            slot[steps[i, 1]] = i
    for i in range(steps_below.shape[0]):
        if steps_below[i, 1] < 0:
            slot[steps_below[i, 0]] = slots
            slots += 1
    chain.assign(slots, 0)
    used.assign(slots // 64 + 1, 0)

    with nogil:
        for start in range(count):
            if steps[start, 1] >= 0:
                continue
            watch.check()
            row += 1
            first_entry = entries.size()
            overflow = False
            at, factor, pending, word = start, 1, 0, start // 64
            while True:
                if factor != 0 and at >= count:
                    entries.push_back(row)
                    entries.push_back(at - count)
                    entries.push_back(factor)
                elif factor != 0 and not overflow:
                    faces = &boundary[steps[at, 0], 0]
                    for i in range(0, width, 2):
                        if faces[i] == steps[at, 1]:
                            factor = -factor
                    for i in range(width):
                        target = slot[faces[i]]
                        if target != DROPPED and target != at:
                            chain[target] += -factor if i & 1 else factor
                            overflow |= not -LARGEST <= chain[target] <= LARGEST
                            pending += not used[target >> 6] >> (target & 63) & 1
                            used[target >> 6] |= <uint64_t>1 << (target & 63)
                    work -= width
                    traded += 1
                    if traded % 4096 == 0:
                        watch.check()
                if pending == 0:
                    break
                while used[word] == 0:
                    word += 1
                at = 64 * word + lowest_bit(used[word])
                used[word] &= used[word] - 1
                pending -= 1
                factor = chain[at]
                chain[at] = 0
            if overflow:
                entries.resize(first_entry)
                overflowed.push_back(row)
            work -= (word - start // 64) // 16
            if work < 0:
                break
    if work < 0:
        return None

    result = np.empty((entries.size() // 3, 3), dtype=np.int64)
    cdef int64_t[::1] flat = result.reshape(-1)
    for i in range(flat.shape[0]):
        flat[i] = entries[i]
    return result, overflowed
