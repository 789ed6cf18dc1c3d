"""Shorten a journal of moves, and give its vertices lasting names.

A row is the number of vertices in ``A`` followed by ``A`` and ``B``, or 0 followed by the kept and
the dropped vertex of a contraction.

Two flips commute unless they touch the same facet, or one makes the face that the other removes.
So a flip cancels against an earlier inverse if that was the last to touch each of its facets and
its two faces. ``last`` holds the latest touch under a hash of the face; a collision only makes two
flips seem to interfere.
"""

import numpy as np

from libc.stdint cimport int32_t, uint8_t, uint64_t
from libcpp.queue cimport priority_queue
from libcpp.vector cimport vector

from sage_spherecog._kernels.buffer cimport Buffer
from sage_spherecog._kernels.common cimport mix
from sage_spherecog._kernels.watch cimport Watch


def shorten(const int32_t[:, ::1] journal, Watch watch):
    """Return the journal without the flips that a later one undoes. It ends as it did."""
    cdef Py_ssize_t row, earlier, barrier = -1, count = journal.shape[0]
    cdef int i, span = journal.shape[1] - 1, touched = span + 2
    cdef uint64_t mask = (1 << min(16, int(8 * count).bit_length())) - 1
    alive = np.ones(count, dtype=np.uint8)
    cdef uint8_t[::1] keep = alive
    cdef vector[int32_t] last
    cdef Buffer[int32_t] before
    cdef vector[uint64_t] slots
    cdef bint untouched
    with nogil:
        last.assign(mask + 1, -1)
        before.reserve(count * touched + 1)
        slots.resize(touched)
        for row in range(count):
            if row % 1024 == 0:
                watch.check()
            if journal[row, 0] == 0:
                barrier = row
                continue
            _find_slots(&journal[row, 0], span, mask, slots.data())
            earlier = last[slots[0]]
            untouched = earlier > barrier
            for i in range(1, touched):
                untouched &= last[slots[i]] == earlier
            if untouched and _are_inverse(&journal[earlier, 0], &journal[row, 0], span):
                keep[earlier] = keep[row] = False
                _find_slots(&journal[earlier, 0], span, mask, slots.data())
                for i in range(touched):
                    last[slots[i]] = before[earlier * touched + i]
            else:
                for i in range(touched):
                    before[row * touched + i] = last[slots[i]]
                for i in range(touched):
                    last[slots[i]] = row
    return np.asarray(journal)[alive.view(np.bool_)]


def rename(
    int32_t[:, ::1] journal, int32_t[::1] names, const int32_t[::1] spare, int32_t first_new
):
    """Replace each vertex ``v`` by ``names[v]``, in place; ``names`` ends as the last complex's.

    The kernels reuse the numbers of removed vertices, but a 0-move must not take the name of one
    of the input's. It takes the smallest that is free from ``first_new`` on; at the start these
    are ``spare``, of which there are as many as ``names``.
    """
    cdef priority_queue[int32_t] free
    cdef Py_ssize_t row
    cdef int i, length, span = journal.shape[1] - 1
    with nogil:
        for row in range(spare.shape[0]):
            free.push(-spare[row])
        for row in range(journal.shape[0]):
            length = journal[row, 0]
            if length == span - 1:
                names[journal[row, span]] = -free.top()
                free.pop()
            for i in range(1, 1 + (span if length else 2)):
                journal[row, i] = names[journal[row, i]]
            if length <= 1 and journal[row, 2 - length] >= first_new:
                free.push(-journal[row, 2 - length])


cdef inline void _find_slots(
    const int32_t* row, int span, uint64_t mask, uint64_t* slots
) noexcept nogil:
    """Hash the ``span`` facets that the flip removes or makes, then ``A`` and ``B``."""
    cdef uint64_t going = 0, both = 0
    cdef int i
    for i in range(span):
        slots[i] = mix(row[1 + i] + 1)
        both += slots[i]
        going += slots[i] if i < row[0] else 0
    for i in range(span):
        slots[i] = (both - slots[i]) & mask
    slots[span], slots[span + 1] = going & mask, (both - going) & mask


cdef inline bint _are_inverse(const int32_t* one, const int32_t* other, int span) noexcept nogil:
    cdef int i, j, matches = 0
    for i in range(span):
        for j in range(span):
            matches += one[1 + i] == other[1 + j] and (i < one[0]) != (j < other[0])
    return matches == span
