"""Rows of integers: a table that numbers the distinct ones, and reading them from lists.

Every kernel of the checker tests each index that it is handed, since it may come from a proof.
"""

import numpy as np

cimport cython
from cpython.long cimport PyLong_AsLongLongAndOverflow
from libc.stdint cimport INT32_MAX, int32_t, uint32_t, uint64_t
from libcpp.vector cimport vector

from sage_spherecog._kernels.watch cimport Watch


cdef enum:
    # So many rows are hashed before any is looked up, so that the memory can fetch their slots.
    BATCH = 64


@cython.final
cdef class RowTable:
    """Up to ``capacity`` distinct rows of one width, numbered in the order of their arrival.

    A slot holds a row's hash above its number plus one, or 0. The top bits of the hash are the
    slot at which the search for the row starts, and at most half of the slots are in use.
    """

    def __cinit__(self, Py_ssize_t width, Py_ssize_t capacity, Py_ssize_t expected):
        if width < 1:
            raise ValueError("a row has at least one entry")
        self.width = width
        self.kept = self.array = np.empty((max(1, capacity), width), np.int32)
        self.slots = None
        self._spread_over(int(2 * (min(expected, capacity) + BATCH)).bit_length())

    cdef int _spread_over(self, int bits) except -1:
        if bits > 31:
            raise MemoryError("there are too many faces to number")
        cdef uint64_t[::1] slots = np.zeros(<Py_ssize_t>1 << bits, np.uint64)
        cdef Py_ssize_t i, place, last = slots.shape[0] - 1
        self.shift = 64 - bits
        for i in range(self.slots.shape[0] if self.count else 0):
            if self.slots[i]:
                place = self.slots[i] >> self.shift
                while slots[place]:
                    place = (place + 1) & last
                slots[place] = self.slots[i]
        self.slots = slots
        return 0

    cdef int number(
        self, const int32_t* rows, Py_ssize_t count, int32_t* numbers, bint add
    ) except -1 nogil:
        """Write the numbers of ``count`` rows. A new row is added, or else has the number -1."""
        cdef uint64_t hashes[BATCH]
        cdef uint64_t slot, mixed
        cdef Py_ssize_t i, j, place, last, size, width = self.width
        cdef const int32_t* row
        cdef size_t kept = <size_t>&self.kept[0, 0]
        while count > 0:
            size = min(count, <Py_ssize_t>BATCH)
            if add and 2 * (self.count + size) > self.slots.shape[0]:
                with gil:
                    self._spread_over(65 - self.shift)
            last = self.slots.shape[0] - 1
            for i in range(size):
                mixed = 0
                for j in range(width):
                    mixed = mixed * 0x100000001B3ULL + <uint32_t>rows[i * width + j]
                hashes[i] = <uint64_t>scrambled(mixed) << 32
                prefetch(&self.slots[hashes[i] >> self.shift])
            for i in range(size):
                slot = self.slots[hashes[i] >> self.shift]
                prefetch(<void*>(kept + sizeof(int32_t) * width * (<uint32_t>slot - 1)))
            for i in range(size):
                row, place = rows + i * width, hashes[i] >> self.shift
                slot = self.slots[place]
                while slot and not (
                    (slot ^ hashes[i]) >> 32 == 0
                    and _are_equal(row, &self.kept[<uint32_t>slot - 1, 0], width)
                ):
                    place = (place + 1) & last
                    slot = self.slots[place]
                if add and not slot:
                    if self.count == self.kept.shape[0]:
                        raise IndexError("the table of rows is full")
                    for j in range(width):
                        self.kept[self.count, j] = row[j]
                    self.count += 1
                    slot = self.slots[place] = hashes[i] | self.count
                numbers[i] = <int32_t><uint32_t>slot - 1
            rows, numbers, count = rows + size * width, numbers + size, count - size
        return 0

    def rows(self):
        """Return the rows, in the order of their numbers."""
        return self.array[:self.count]

    def numbers(self, const int32_t[:, ::1] rows not None, Watch watch not None, bint add=False):
        """Return the number of each row, or -1. Padding at the end of a row makes no difference."""
        result = np.empty(rows.shape[0], np.int32)
        cdef int32_t[::1] numbers = result
        cdef Py_ssize_t first = 0, size, i, j, width = self.width, given = rows.shape[1]
        cdef vector[int32_t] batch = vector[int32_t](BATCH * width, PAD)
        if add and given > width:
            raise ValueError("the rows are wider than the table")
        with nogil:
            while first < rows.shape[0]:
                if first % 4096 == 0:
                    watch.check()
                size = min(rows.shape[0] - first, <Py_ssize_t>BATCH)
                for i in range(size):
                    for j in range(min(width, given)):
                        batch[i * width + j] = rows[first + i, j]
                self.number(batch.data(), size, &numbers[first], add)
                for i in range(first, first + size):
                    for j in range(width, given):
                        if rows[i, j] != PAD:
                            numbers[i] = -1
                first += size
        return result

    def add_boundaries(self, const int32_t[:, ::1] rows not None, Watch watch not None):
        """Add each row without each of its entries. Return their numbers, shaped like ``rows``."""
        cdef Py_ssize_t first = 0, size, i, omitted, j, width = self.width
        cdef Py_ssize_t at_once = max(1, BATCH // (width + 1))
        if rows.shape[1] != width + 1:
            raise ValueError("the rows must be one entry wider than the table")
        result = np.empty((rows.shape[0], width + 1), np.int32)
        cdef int32_t[:, ::1] numbers = result
        cdef vector[int32_t] batch = vector[int32_t](at_once * (width + 1) * width)
        cdef int32_t* written
        cdef const int32_t* row
        with nogil:
            while first < rows.shape[0]:
                if first // at_once % 64 == 0:
                    watch.check()
                size, written = min(rows.shape[0] - first, at_once), batch.data()
                for i in range(first, first + size):
                    row = &rows[i, 0]
                    for omitted in range(width + 1):
                        for j in range(width):
                            written[j] = row[j + (j >= omitted)]
                        written += width
                self.number(batch.data(), size * (width + 1), &numbers[first, 0], True)
                first += size
        return result


cdef inline bint _are_equal(
    const int32_t* one, const int32_t* other, Py_ssize_t width
) noexcept nogil:
    cdef Py_ssize_t j
    for j in range(width):
        if one[j] != other[j]:
            return False
    return True


def survey(const int32_t[:, ::1] rows not None):
    """Return the largest entry, whether each row ascends from 0 or more, and whether the rows do.

    Both ascents are strict, so the second shows that no row is repeated. If the first fails,
    the other two values mean nothing.
    """
    cdef Py_ssize_t i, j, width = rows.shape[1]
    cdef int32_t largest = -1, before
    cdef bint within = True, between = True, is_tied, is_later
    cdef const int32_t* row
    cdef const int32_t* above
    with nogil:
        for i in range(rows.shape[0] if width else 0):
            row, above = &rows[i, 0], &rows[i - (i > 0), 0]
            before, is_tied, is_later = -1, True, i == 0
            for j in range(width):
                within &= before < row[j]
                is_later |= is_tied & (above[j] < row[j])
                is_tied &= above[j] == row[j]
                before = row[j]
            largest = max(largest, before)
            between &= is_later
            if not within:
                break
    return largest, within, between


def sorted_rows(const int32_t[:, ::1] rows not None, Watch watch not None):
    """Return a copy with each row sorted. It makes no jump that depends on the entries."""
    result = np.empty((rows.shape[0], rows.shape[1]), np.int32)
    cdef int32_t[:, ::1] out = result
    cdef Py_ssize_t i, j, k
    cdef int32_t carried, here
    with nogil:
        for i in range(rows.shape[0]):
            if i % 1024 == 0:
                watch.check()
            for j in range(rows.shape[1]):
                carried = rows[i, j]
                for k in range(j):
                    here = out[i, k]
                    out[i, k], carried = min(here, carried), max(here, carried)
                out[i, j] = carried
    return result


def read_rows(list faces not None, Py_ssize_t width):
    """Return lists of at most ``width`` integers as padded rows, or ``None`` if they are not."""
    result = np.empty((len(faces), width), np.int32)
    cdef int32_t[:, ::1] rows = result
    cdef Py_ssize_t i
    for i in range(rows.shape[0]):
        if not _read(faces[i], &rows[i, 0] if width else NULL, width):
            return None
    return result


def read_moves(list moves not None, Py_ssize_t width):
    """Return the padded rows ``[len(A), *A, *B]`` and ``[0, kept, dropped]``, or else ``None``."""
    width = max(3, width)
    result = np.empty((len(moves), width), np.int32)
    cdef int32_t[:, ::1] rows = result
    cdef int32_t* row
    cdef Py_ssize_t i
    cdef list move
    for i in range(rows.shape[0]):
        if type(moves[i]) is not list or len(<list>moves[i]) != 3:
            return None
        move, row = moves[i], &rows[i, 0]
        if type(move[0]) is not str:
            return None
        if <str>move[0] == "flip":
            if not _read(move[1], row + 1, width - 1):
                return None
            row[0] = len(<list>move[1])
            if not (row[0] and _read(move[2], row + 1 + row[0], width - 1 - row[0])):
                return None
        elif <str>move[0] != "contract" or not _read([0, move[1], move[2]], row, width):
            return None
    return result


cdef bint _read(object face, int32_t* row, Py_ssize_t room) except -1:
    """Copy a list into ``room`` entries and pad them, if it fits and has only small integers."""
    cdef long long value
    cdef int overflow
    cdef Py_ssize_t j = 0
    if type(face) is not list or len(<list>face) > room:
        return False
    for item in <list>face:
        if type(item) is not int:
            return False
        value = PyLong_AsLongLongAndOverflow(item, &overflow)
        if overflow or not -INT32_MAX < value < INT32_MAX:
            return False
        row[j] = value
        j += 1
    for j in range(j, room):
        row[j] = PAD
    return True
