"""Bring a sparse integer matrix as close to diagonal form as machine integers allow.

Rows are lists of entries, sorted by column. ``holders[c]`` names every row with an entry in
column ``c``, and perhaps some that have lost it; ``count[c]`` is exact. The next pivot is an entry
of least absolute value, and among those one that causes little fill (Markowitz 1957), so units
are cancelled first, and free faces before all others.

Every operation is unimodular and is made entirely or not at all. A row whose use would take an
entry past ``LARGEST`` is *frozen*: it is no pivot any more, and is handed back to the caller.
"""

import numpy as np

from libc.stdint cimport int32_t, int64_t
from libc.stdlib cimport llabs
from libcpp.queue cimport priority_queue
from libcpp.utility cimport pair
from libcpp.vector cimport vector

from sage_spherecog._kernels.watch cimport Watch

cdef enum:
    # Products of two entries fit in 64 bits.
    LARGEST = 2147483647

LARGEST_ENTRY = LARGEST

cdef struct Entry:
    int32_t column
    int32_t value

cdef int64_t NOT_QUEUED = <int64_t>1 << 62


cdef inline int64_t nearest_quotient(int64_t a, int64_t b) noexcept nogil:
    cdef int64_t q = llabs(a) if llabs(b) == 1 else (llabs(a) + llabs(b) // 2) // llabs(b)
    return q if (a < 0) == (b < 0) else -q


cdef class Elimination:
    cdef vector[vector[Entry]] rows
    cdef vector[vector[int32_t]] holders
    cdef vector[int32_t] count
    cdef vector[char] frozen
    # The heap holds (-price, -row). Only the item whose price is ``queued[row]`` counts.
    cdef priority_queue[pair[int64_t, int64_t]] heap
    cdef vector[int64_t] queued
    cdef vector[int32_t] lonely  # columns whose count has fallen to one
    cdef vector[Entry] merged
    cdef vector[int64_t] factors
    cdef int64_t units, size, capacity
    cdef double work
    cdef Watch watch

    cdef int64_t price(self, int32_t row, Entry* pivot) noexcept nogil:
        """Find the best pivot of a non-empty row; its price is its size, and then its fill."""
        cdef int64_t best = NOT_QUEUED, others = self.rows[row].size() - 1, price
        cdef Entry entry
        for entry in self.rows[row]:
            price = min(others * (self.count[entry.column] - 1), <int64_t>LARGEST)
            price += llabs(entry.value) << 31
            if price < best:
                best, pivot[0] = price, entry
        self.work -= 1 + others // 4
        return best

    cdef int offer(self, int32_t row) except -1 nogil:
        cdef Entry pivot
        if self.frozen[row] or self.rows[row].empty():
            return 0
        cdef int64_t price = self.price(row, &pivot)
        if price < self.queued[row]:
            self.queued[row] = price
            self.heap.push(pair[int64_t, int64_t](-price, -row))
            self.work -= 10
        return 0

    cdef int64_t value(self, int32_t row, int32_t column) noexcept nogil:
        cdef Py_ssize_t low = 0, high = self.rows[row].size(), middle
        while low < high:
            middle = (low + high) // 2
            if self.rows[row][middle].column == column:
                return self.rows[row][middle].value
            if self.rows[row][middle].column < column:
                low = middle + 1
            else:
                high = middle
        return 0

    cdef int forget(self, int32_t column) except -1 nogil:
        self.size -= 1
        self.count[column] -= 1
        if self.count[column] == 1:
            self.lonely.push_back(column)
        return 0

    cdef int replace(self, int32_t row) except -1 nogil:
        """Make ``merged`` the new content of ``row``."""
        cdef size_t i = 0, length = self.rows[row].size()
        cdef Entry* old = self.rows[row].data()
        cdef Entry entry
        for entry in self.merged:
            while i < length and old[i].column < entry.column:
                self.forget(old[i].column)
                i += 1
            if i < length and old[i].column == entry.column:
                i += 1
            else:
                self.size += 1
                self.count[entry.column] += 1
                self.holders[entry.column].push_back(row)
        while i < length:
            self.forget(old[i].column)
            i += 1
        self.rows[row] = self.merged
        self.work -= 10 + length + self.merged.size()
        return self.offer(row)

    cdef int subtract(self, int32_t row, int64_t factor, int32_t source) except -1 nogil:
        """Take a multiple of ``source`` from ``row``, and return whether the result fitted."""
        cdef size_t i = 0, length = self.rows[row].size()
        cdef Entry* old = self.rows[row].data()
        cdef Entry entry
        cdef int64_t value
        self.merged.clear()
        for entry in self.rows[source]:
            while i < length and old[i].column < entry.column:
                self.merged.push_back(old[i])
                i += 1
            value = -factor * entry.value
            if i < length and old[i].column == entry.column:
                value += old[i].value
                i += 1
            if llabs(value) > LARGEST:
                return False
            if value != 0:
                self.merged.push_back(Entry(entry.column, <int32_t>value))
        while i < length:
            self.merged.push_back(old[i])
            i += 1
        self.replace(row)
        return True

    cdef int use_pivot(self, int32_t row, Entry pivot) except -1 nogil:
        """Reduce the pivot's column, then its row. What remains in either is a smaller pivot."""
        cdef vector[int32_t] holders
        cdef int32_t other
        cdef int64_t value
        cdef Entry entry
        holders.swap(self.holders[pivot.column])
        self.holders[pivot.column].push_back(row)
        for other in holders:
            value = 0 if other == row else self.value(other, pivot.column)
            if value == 0:
                continue
            self.watch.check()
            if self.frozen[row] or self.exhausted():
                self.frozen[row] = True
            elif not self.subtract(other, nearest_quotient(value, pivot.value), row):
                self.frozen[row] = True
            if self.value(other, pivot.column) != 0:
                self.holders[pivot.column].push_back(other)
                # A remainder in a frozen row would never be used, and we would go round.
                self.frozen[row] |= self.frozen[other]
        if self.count[pivot.column] > 1:
            return self.offer(row)

        # The pivot is alone in its column, so column operations change no other row.
        self.merged.clear()
        for entry in self.rows[row]:
            if entry.column != pivot.column:
                entry.value -= nearest_quotient(entry.value, pivot.value) * pivot.value
            if entry.value != 0:
                self.merged.push_back(entry)
        if self.merged.size() == 1:
            self.merged.clear()
            if llabs(pivot.value) == 1:
                self.units += 1
            else:
                self.factors.push_back(llabs(pivot.value))
        return self.replace(row)

    cdef bint exhausted(self) noexcept nogil:
        return self.work < 0 or self.size > self.capacity

    cdef int run(self) except -1 nogil:
        cdef int32_t row, column
        cdef int64_t price
        cdef Entry pivot
        for row in range(<int32_t>self.rows.size()):
            self.watch.check()
            self.offer(row)
        while not self.heap.empty() and not self.exhausted():
            self.watch.check()
            price, row = -self.heap.top().first, -self.heap.top().second
            self.heap.pop()
            if price != self.queued[row]:
                continue
            self.queued[row] = NOT_QUEUED
            if self.frozen[row] or self.rows[row].empty():
                continue
            if self.price(row, &pivot) > price:
                self.offer(row)
            else:
                self.use_pivot(row, pivot)
            while not self.lonely.empty():
                column = self.lonely.back()
                self.lonely.pop_back()
                if self.count[column] == 1:
                    for row in self.holders[column]:
                        if self.value(row, column) != 0:
                            self.offer(row)
                            break
        return 0


def diagonalise(
    const int64_t[:, ::1] entries,
    Py_ssize_t height,
    Py_ssize_t width,
    double work,
    int64_t capacity,
    Watch watch,
):
    """Return ``(units, factors, rest)``, or ``None`` if ``work`` does not suffice.

    ``entries`` holds sorted rows ``(row, column, value)``, with ``0 < |value| <= LARGEST_ENTRY``.
    The matrix is equivalent to the direct sum of ``units`` ones, the ``factors``, the matrix
    with the entries ``rest``, and zeros. The elimination is cut short when ``rest`` has more
    than ``capacity`` entries.
    """
    cdef Elimination matrix = Elimination()
    cdef Py_ssize_t i = 0, row
    cdef Entry entry
    matrix.watch, matrix.work, matrix.capacity = watch, work, capacity
    matrix.size = entries.shape[0]
    matrix.rows.resize(height)
    matrix.holders.resize(width)
    matrix.count.assign(width, 0)
    matrix.frozen.assign(height, False)
    matrix.queued.assign(height, NOT_QUEUED)
    with nogil:
        for i in range(entries.shape[0]):
            watch.check()
            entry = Entry(<int32_t>entries[i, 1], <int32_t>entries[i, 2])
            matrix.rows[entries[i, 0]].push_back(entry)
            matrix.holders[entry.column].push_back(entries[i, 0])
            matrix.count[entry.column] += 1
        matrix.run()
    if matrix.work < 0:
        return None

    result = np.empty((matrix.size, 3), dtype=np.int64)
    cdef int64_t[:, ::1] rest = result
    i = 0
    for row in range(height):
        for entry in matrix.rows[row]:
            rest[i, 0], rest[i, 1], rest[i, 2] = row, entry.column, entry.value
            i += 1
    return matrix.units, matrix.factors, result
