"""The boundary matrices of a Morse complex, and the way from its chains back to all cells.

The boundary of a critical k-cell is pushed along the collapses of level k, in their order: a
free face in the chain is traded for the other faces of its coface, which leave later or never.
What stays on the critical (k-1)-cells is the Morse boundary (Forman 1998).

``slot[f]`` says where the coefficient of the (k-1)-cell ``f`` is kept: at the number of its step
if it is a free face of level k, after all steps if it is critical, and nowhere (``DROPPED``) if
it is matched with a smaller cell. One bit a slot marks the slots in use, so that a flow costs
little more than the cells that it meets.

A single chain is a dictionary by cell, in Python's integers. They are reduced by the ``modulus``,
unless that is 0.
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


cdef inline bint is_even(const int32_t* faces, int32_t face) noexcept:
    """Tell whether ``face`` has the sign +1 in the boundary ``faces``."""
    cdef Py_ssize_t i = 0
    while faces[i] != face:
        i += 1
    return i % 2 == 0


cdef int add_boundary(list chain, const int32_t* faces, Py_ssize_t width, factor) except -1:
    cdef Py_ssize_t i
    for i in range(width):
        chain[faces[i]] = chain[faces[i]] - factor if i & 1 else chain[faces[i]] + factor
    return 0


def lift_chain(
    const int32_t[:, ::1] boundary,
    const int32_t[:, ::1] steps,
    Py_ssize_t cells_below,
    dict chain,
    modulus,
    Watch watch,
):
    """Add collapsed cells to a chain of critical cells, until its boundary has no free face.

    Return the chain, and the list of all the coefficients of its boundary.
    """
    cdef list below = [0] * cells_below
    cdef dict lifted = dict(chain)
    cdef Py_ssize_t i, cell, free, width = boundary.shape[1]
    for cell, factor in chain.items():
        add_boundary(below, &boundary[cell, 0], width, factor)
    for i in range(steps.shape[0]):
        if i & 0xFF == 0:
            watch.check()
        cell, free = steps[i, 0], steps[i, 1]
        if free < 0 or not below[free]:
            continue
        factor = -below[free] if is_even(&boundary[cell, 0], free) else below[free]
        if modulus:
            factor %= modulus
        if factor:
            lifted[cell] = factor
            add_boundary(below, &boundary[cell, 0], width, factor)
    return lifted, below


def lift_cochain(
    const int32_t[:, ::1] boundary,
    const int32_t[:, ::1] steps,
    Py_ssize_t cells_below,
    dict cochain,
    modulus,
    Watch watch,
):
    """Extend a cochain to the free faces of a level, so that it is zero on their cofaces' rims."""
    cdef dict lifted = dict(cochain)
    cdef vector[char] used
    cdef Py_ssize_t i, j, free
    cdef const int32_t* faces
    used.assign(cells_below, False)
    for free in cochain:
        used[free] = True
    for i in range(steps.shape[0] - 1, -1, -1):
        if i & 0xFF == 0:
            watch.check()
        faces, free = &boundary[steps[i, 0], 0], steps[i, 1]
        if free < 0:
            continue
        total = 0
        for j in range(boundary.shape[1]):
            if used[faces[j]]:
                total = total - lifted[faces[j]] if j & 1 else total + lifted[faces[j]]
        if total:
            total = -total if is_even(faces, free) else total
            if modulus:
                total %= modulus
            if total:
                lifted[free], used[free] = total, True
    return lifted
