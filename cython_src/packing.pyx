"""Bring a list of faces into the canonical array form.

A block is an ``int32`` table with one face a row. It is canonical when each row ascends and the
rows ascend lexicographically, without repeats. Everything downstream is a function of this form,
which is why a certificate does not depend on the order in which the facets were given.
"""

import numpy as np

cimport cython
from cpython.long cimport PyLong_AsLongAndOverflow
from libc.stdint cimport int32_t, int64_t, uint8_t, uint16_t, uint32_t, uint64_t
from libc.string cimport memcpy, memset
from libcpp.algorithm cimport sort
from libcpp.vector cimport vector

from sage_spherecog._kernels.buffer cimport Buffer
from sage_spherecog._kernels.common cimport leading_zeros, prefetch
from sage_spherecog._kernels.watch cimport Watch


cdef enum:
    LANES = 16
    WIDEST_IN_LANES = 32
    FEWEST_FOR_RADIX = 64
    WIDEST_DIGIT = 10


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
    const int32_t* rows, Py_ssize_t count, Py_ssize_t width, int32_t* out, int shift,
    vector[int32_t]& end, Watch watch,
) except -1 nogil:
    """Copy rows into bins by ``least vertex >> shift``, and note where each bin ends."""
    cdef Buffer[uint16_t] bins
    cdef uint16_t* bin_of = bins.reserve(count)
    cdef Py_ssize_t i, j, place
    cdef int32_t total = 0
    for i in range(count):
        if i & 0xFFFF == 0xFFFF:
            watch.check()
        bin_of[i] = least(rows + i * width, width) >> shift
        end[bin_of[i]] += 1
    for i in range(<Py_ssize_t>end.size()):
        end[i], total = total, total + end[i]
    for i in range(count):
        if i & 0xFFF == 0:
            watch.check()
        place = end[bin_of[i]] * width
        end[bin_of[i]] += 1
        prefetch(out + place + 32)
        for j in range(width):
            out[place + j] = rows[i * width + j]
    return 0


cdef void sort_within_rows(
    const int32_t* rows, Py_ssize_t count, Py_ssize_t width, int32_t* out
) noexcept nogil:
    """Sort each of the first ``LANES`` rows. Side by side they need no branch, and vectorise."""
    cdef int32_t columns[WIDEST_IN_LANES][LANES]
    cdef int32_t exchange
    cdef Py_ssize_t i, j, k
    if width > WIDEST_IN_LANES or count < LANES:
        count = min(count, <Py_ssize_t>LANES)
        memcpy(out, rows, count * width * sizeof(int32_t))
        for i in range(count):
            sort(out + i * width, out + (i + 1) * width)
        return
    for j in range(width):
        for i in range(LANES):
            columns[j][i] = rows[i * width + j]
        for k in range(j, 0, -1):
            for i in range(LANES):
                exchange = -(columns[k - 1][i] > columns[k][i])
                exchange &= columns[k - 1][i] ^ columns[k][i]
                columns[k - 1][i] ^= exchange
                columns[k][i] ^= exchange
    for j in range(width):
        for i in range(LANES):
            out[i * width + j] = columns[j][i]


cdef inline int bit_length(uint64_t number) noexcept nogil:
    return 64 - leading_zeros(number) if number else 0


@cython.final
cdef class BinSorter:
    """Work space to sort rows that agree in all but the last ``shift`` bits of their first vertex.

    A key has as many columns as fit, above the row's present place. Sorting such keys is stable, so
    it is done for the last columns first.
    """

    cdef Watch watch
    cdef Py_ssize_t width
    cdef int shift, vertex_bits
    cdef Buffer[int32_t] rows, order
    cdef Buffer[uint64_t] keys, spare

    cdef int take(self, const int32_t* given, Py_ssize_t count) except -1 nogil:
        """Copy the rows, sort each, and put their numbers in lexicographic ``order``."""
        cdef Py_ssize_t width = self.width, last = width, first, i, j
        cdef int32_t* rows = self.rows.reserve(count * width)
        cdef int32_t* order = self.order.reserve(count)
        cdef uint64_t* keys = self.keys.reserve(count)
        cdef int place_bits = bit_length(count - 1), vertex_bits = self.vertex_bits, bits
        cdef uint64_t key
        for j in range((count + LANES - 1) // LANES):
            if j & 0xFF == 0:
                self.watch.check()
            i = j * LANES
            sort_within_rows(given + i * width, count - i, width, rows + i * width)
        for i in range(count):
            order[i] = i
        while last:
            first = max(0, last - (64 - place_bits) // vertex_bits)
            bits = (last - first) * vertex_bits - (vertex_bits - self.shift if first == 0 else 0)
            for i in range(count):
                key = 0
                for j in range(order[i] * width + first, order[i] * width + last):
                    key = key << vertex_bits | rows[j]
                keys[i] = key << place_bits | i
            self.sort_keys(count, place_bits, bits)
            for i in range(count):
                keys[i] = order[keys[i] & ((1ULL << place_bits) - 1)]
            for i in range(count):
                order[i] = keys[i]
            last = first
        return 0

    cdef int sort_keys(self, Py_ssize_t count, int low, int bits) except -1 nogil:
        """The keys are in order below bit ``low``, and differ in at most ``bits`` bits above."""
        cdef uint64_t* keys = self.keys.data()
        if count < FEWEST_FOR_RADIX or bits == 0:
            sort(keys, keys + count * (bits > 0))
            return 0
        cdef uint64_t* spare = self.spare.reserve(count)
        cdef int passes = (bits - 1) // min(low - 1, <int>WIDEST_DIGIT) + 1
        cdef int digit_bits = (bits - 1) // passes + 1
        cdef uint32_t[1 << WIDEST_DIGIT] place
        cdef uint32_t mask = (1 << digit_bits) - 1, total, digit
        cdef Py_ssize_t i
        for _ in range(passes):
            self.watch.check()
            memset(place, 0, sizeof(uint32_t) << digit_bits)
            for i in range(count):
                place[keys[i] >> low & mask] += 1
            total = 0
            for digit in range(mask + 1):
                place[digit], total = total, total + place[digit]
            for i in range(count):
                digit = keys[i] >> low & mask
                spare[place[digit]] = keys[i]
                place[digit] += 1
            keys, spare, low = spare, keys, min(low + digit_bits, 63)
        if passes % 2:
            memcpy(spare, keys, count * sizeof(uint64_t))
        return 0

    cdef Py_ssize_t write_distinct(self, Py_ssize_t count, int32_t* out) except -1 nogil:
        """Write the rows in order, each once, and return how many there are."""
        cdef Py_ssize_t width = self.width, kept = 0, i, j
        cdef const int32_t* row
        cdef const int32_t* before = &self.rows[self.order[0] * width]
        cdef int32_t difference
        for i in range(count):
            if i & 0xFFF == 0xFFF:
                self.watch.check()
            row, difference = &self.rows[self.order[i] * width], i == 0
            for j in range(width):
                if j and row[j] == row[j - 1]:
                    with gil:
                        raise RepeatedVertex([row[k] for k in range(width)], row[j])
                difference |= row[j] ^ before[j]
                out[kept * width + j] = row[j]
            kept += difference != 0
            before = row
        return kept


def canonical_block(const int32_t[:, ::1] rows, Py_ssize_t vertex_count, Watch watch not None):
    """Return the canonical block of ``rows``.

    The rows go into bins by their least vertex. The bins are few enough to be written side by side,
    and as a rule small enough to be sorted in the cache.
    """
    cdef Py_ssize_t count = rows.shape[0], width = rows.shape[1], kept = 0, first = 0, end
    block = np.empty((count, width), np.int32)
    if count == 0:
        return block
    cdef int32_t[:, ::1] out = block
    cdef BinSorter sorter = BinSorter()
    sorter.watch, sorter.width, sorter.vertex_bits = watch, width, bit_length(vertex_count - 1 | 1)
    sorter.shift = max(0, sorter.vertex_bits - min(9, bit_length(count >> 9)))
    cdef vector[int32_t] bin_end = vector[int32_t](((vertex_count - 1) >> sorter.shift) + 1)
    with nogil:
        distribute(&rows[0, 0], count, width, &out[0, 0], sorter.shift, bin_end, watch)
        for end in bin_end:
            if end > first:
                sorter.take(&out[first, 0], end - first)
                kept += sorter.write_distinct(end - first, &out[kept, 0])
                first = end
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
