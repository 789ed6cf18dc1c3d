"""Bring a list of faces into the canonical array form.

A block is an ``int32`` table with one face a row. It is canonical when each row ascends and the
rows ascend lexicographically, without repeats. Everything downstream is a function of this form,
which is why a certificate does not depend on the order in which the facets were given.
"""

import numpy as np

from cpython.long cimport PyLong_AsLongAndOverflow
from libc.stdint cimport int32_t, int64_t, uint8_t
from libc.string cimport memcpy
from libcpp.algorithm cimport sort
from libcpp.vector cimport vector

from sage_spherecog._kernels.buffer cimport Buffer
from sage_spherecog._kernels.common cimport Random, below, prefetch, seeded
from sage_spherecog._kernels.watch cimport Watch


class RepeatedVertex(ValueError):
    """Its arguments are a row, and the vertex that it holds twice."""


cdef object as_array(vector[int32_t]& values):
    array = np.empty(values.size(), np.int32)
    cdef int32_t[::1] view = array
    if values.size():
        memcpy(&view[0], values.data(), values.size() * sizeof(int32_t))
    return array


def number_vertices(list faces, Watch watch not None):
    """Return blocks of the tuples ``faces``, widest first, and the vertices that entries index."""
    cdef dict numbers = {}
    cdef vector[vector[int32_t]] by_width
    cdef tuple face
    cdef Py_ssize_t i, width
    # The numbers of small integers, the usual vertices, are also kept outside the dictionary.
    cdef vector[int32_t] remembered = vector[int32_t](len(faces) + 64, -1)
    cdef int32_t number
    cdef long value
    cdef int overflow
    cdef bint small
    for i in range(len(faces)):
        if i & 0xFFF == 0:
            watch.check()
        face = faces[i]
        width = len(face)
        if width >= <Py_ssize_t>by_width.size():
            by_width.resize(width + 1)
        for vertex in face:
            value = PyLong_AsLongAndOverflow(vertex, &overflow) if type(vertex) is int else -1
            small = 0 <= value < <long>remembered.size()
            number = remembered[value] if small else -1
            if number < 0:
                number = numbers.setdefault(vertex, len(numbers))
                if small:
                    remembered[value] = number
            by_width[width].push_back(number)
    blocks = []
    for width in range(<Py_ssize_t>by_width.size() - 1, 0, -1):
        if by_width[width].size():
            blocks.append(as_array(by_width[width]).reshape(-1, width))
    return blocks, list(numbers)


def mark_vertices(const int32_t[:, ::1] rows, uint8_t[::1] used, Watch watch not None):
    """Set ``used`` at each entry of ``rows``."""
    cdef Py_ssize_t i, j
    with nogil:
        for i in range(rows.shape[0]):
            if i & 0xFFFF == 0:
                watch.check()
            for j in range(rows.shape[1]):
                used[rows[i, j]] = 1


cdef inline void sort_row(int32_t* row, Py_ssize_t width) noexcept nogil:
    cdef Py_ssize_t i, j
    cdef int32_t low, high
    if width > 12:
        sort(row, row + width)
        return
    # Without branches, since the order of a row is unpredictable.
    for i in range(1, width):
        for j in range(i, 0, -1):
            low, high = min(row[j - 1], row[j]), max(row[j - 1], row[j])
            row[j - 1], row[j] = low, high


cdef inline void swap_rows(int32_t* a, int32_t* b, Py_ssize_t width) noexcept nogil:
    cdef Py_ssize_t j
    for j in range(width):
        a[j], b[j] = b[j], a[j]


cdef inline int compare(
    const int32_t* a, const int32_t* b, Py_ssize_t column, Py_ssize_t width
) noexcept nogil:
    cdef Py_ssize_t j
    for j in range(column, width):
        if a[j] != b[j]:
            return -1 if a[j] < b[j] else 1
    return 0


cdef int sort_rows(
    int32_t* rows, Py_ssize_t count, Py_ssize_t column, Py_ssize_t width, Random* random,
    Watch watch,
) except -1 nogil:
    """Sort rows that agree before ``column``, by multikey quicksort."""
    cdef Py_ssize_t less, more, i, j
    cdef int32_t pivot, value
    while count > 6 and column < width:
        pivot = rows[below(random, count) * width + column]
        less, i, more = 0, 0, count
        while i < more:
            if (more - i) & 0xFFF == 0:
                watch.check()
            value = rows[i * width + column]
            if value < pivot:
                swap_rows(rows + less * width, rows + i * width, width)
                less += 1
                i += 1
            elif value > pivot:
                more -= 1
                swap_rows(rows + more * width, rows + i * width, width)
            else:
                i += 1
        sort_rows(rows, less, column, width, random, watch)
        sort_rows(rows + more * width, count - more, column, width, random, watch)
        rows += less * width
        count = more - less
        column += 1
    for i in range(1, count):
        j = i
        while j and compare(rows + (j - 1) * width, rows + j * width, column, width) > 0:
            swap_rows(rows + (j - 1) * width, rows + j * width, width)
            j -= 1
    return 0


def renumber(const int32_t[:, ::1] rows, const int32_t[::1] number, Watch watch not None):
    """Return ``rows`` with ``number[v]`` in the place of each ``v``."""
    renumbered = np.empty((rows.shape[0], rows.shape[1]), np.int32)
    cdef int32_t[:, ::1] out = renumbered
    cdef Py_ssize_t i, j
    with nogil:
        for i in range(rows.shape[0]):
            if i & 0xFFFF == 0:
                watch.check()
            for j in range(rows.shape[1]):
                out[i, j] = number[rows[i, j]]
    return renumbered


cdef inline int32_t least(const int32_t* row, Py_ssize_t width) noexcept nogil:
    cdef int32_t vertex = row[0]
    cdef Py_ssize_t j
    for j in range(1, width):
        vertex = min(vertex, row[j])
    return vertex


cdef int distribute(
    const int32_t* rows, Py_ssize_t count, Py_ssize_t width, int32_t* out, int32_t low, int shift,
    vector[int32_t]& end, Watch watch,
) except -1 nogil:
    """Copy rows into bins by ``(least vertex - low) >> shift``, and note where each bin ends."""
    cdef Py_ssize_t i, j, place
    cdef int32_t total = 0
    end.assign(end.size(), 0)
    for i in range(count):
        if i & 0xFFFF == 0xFFFF:
            watch.check()
        end[(least(rows + i * width, width) - low) >> shift] += 1
    for i in range(<Py_ssize_t>end.size()):
        end[i], total = total, total + end[i]
    for i in range(count):
        if i & 0xFFF == 0:
            watch.check()
        j = (least(rows + i * width, width) - low) >> shift
        place = end[j] * width
        end[j] += 1
        for j in range(width):
            out[place + j] = rows[i * width + j]
    return 0


def canonical_block(const int32_t[:, ::1] rows, Py_ssize_t vertex_count, Watch watch not None):
    """Return the canonical block of ``rows``.

    The rows go into coarse bins first and then, bin by bin, to their least vertex. Neither pass
    writes to more places at once than the cache holds.
    """
    cdef Py_ssize_t count = rows.shape[0], width = rows.shape[1], kept = 0, first = 0, i, j, v, size
    block = np.empty((count, width), np.int32)
    if count == 0:
        return block
    cdef int32_t[:, ::1] out = block
    cdef int shift = max(0, (<object>vertex_count).bit_length() - 9)
    cdef vector[int32_t] bin_end = vector[int32_t](((vertex_count - 1) >> shift) + 1)
    cdef vector[int32_t] end = vector[int32_t](1 << shift)
    cdef Buffer[int32_t] scratch
    cdef int32_t* row
    cdef Random random = seeded(0)
    with nogil:
        distribute(&rows[0, 0], count, width, &out[0, 0], 0, shift, bin_end, watch)
        for i in range(<Py_ssize_t>bin_end.size()):
            size = bin_end[i] - first
            if size == 0:
                continue
            scratch.reserve(size * width)
            distribute(&out[first, 0], size, width, scratch.data(), i << shift, 0, end, watch)
            first = bin_end[i]
            for j in range(size):
                if j & 0xFFF == 0xFFF:
                    watch.check()
                sort_row(&scratch[j * width], width)
            j = 0
            for v in range(1 << shift):
                sort_rows(scratch.data() + j * width, end[v] - j, 1, width, &random, watch)
                j = end[v]
            for j in range(size):
                row = &scratch[j * width]
                if j == 0 or compare(row - width, row, 0, width):
                    for v in range(width):
                        if v and row[v] == row[v - 1]:
                            with gil:
                                raise RepeatedVertex([row[k] for k in range(width)], row[v])
                        out[kept, v] = row[v]
                    kept += 1
    return block if kept == count else block[:kept].copy()


def stars(const int32_t[:, ::1] facets, Py_ssize_t vertex_count, Watch watch not None):
    """Return ``start`` and ``members``: the star of ``v`` is ``members[start[v]:start[v + 1]]``."""
    starts = np.zeros(vertex_count + 2, np.int64)
    all_members = np.empty(facets.shape[0] * facets.shape[1], np.int32)
    cdef int64_t[::1] start = starts
    cdef int32_t[::1] members = all_members
    cdef Py_ssize_t i, j, v
    with nogil:
        for i in range(facets.shape[0]):
            if i & 0xFFF == 0:
                watch.check()
            for j in range(facets.shape[1]):
                start[facets[i, j] + 2] += 1
        for v in range(vertex_count):
            start[v + 2] += start[v + 1]
        for i in range(facets.shape[0]):
            if i & 0xFFF == 0:
                watch.check()
            for j in range(facets.shape[1]):
                prefetch(&members[0] + start[facets[min(i + 8, facets.shape[0] - 1), j] + 1])
                v = facets[i, j]
                members[start[v + 1]] = i
                start[v + 1] += 1
    return starts[:vertex_count + 1], all_members


cdef inline bint includes(
    const int32_t* large, Py_ssize_t large_width, const int32_t* small, Py_ssize_t small_width
) noexcept nogil:
    cdef Py_ssize_t i, found = 0
    for i in range(large_width):
        if large[i] == small[found]:
            found += 1
            if found == small_width:
                return True
    return False


def contained(
    const int32_t[:, ::1] small, const int32_t[:, ::1] large, Py_ssize_t vertex_count,
    Watch watch not None,
):
    """Return for each row of ``small`` whether it lies in a row of ``large``."""
    answer = np.zeros(small.shape[0], np.uint8)
    cdef uint8_t[::1] inside = answer
    cdef int64_t[::1] start
    cdef int32_t[::1] star
    start, star = stars(large, vertex_count, watch)
    cdef Py_ssize_t i, j, v, rarest
    with nogil:
        for i in range(small.shape[0]):
            if i & 0xF == 0:
                watch.check()
            rarest = small[i, 0]
            for j in range(1, small.shape[1]):
                v = small[i, j]
                if start[v + 1] - start[v] < start[rarest + 1] - start[rarest]:
                    rarest = v
            for j in range(start[rarest], start[rarest + 1]):
                if includes(&large[star[j], 0], large.shape[1], &small[i, 0], small.shape[1]):
                    inside[i] = 1
                    break
    return answer.view(np.bool_)
