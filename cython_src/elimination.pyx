"""Cancel the entries 1 and -1 of a sparse integer matrix, each with its row and its column.

Rows are lists of entries, sorted by column. ``holders[c]`` names every row with an entry in
column ``c``, and perhaps some that have lost it; ``count[c]`` is exact. The next pivot is a unit
that causes little fill (Markowitz's rule), so free faces are cancelled before all others. A pivot
that could take an entry past ``LARGEST`` is left alone.

The way back is a *log* of triples ``(target, source, factor)``. Read from the end, each adds a
multiple of one coefficient to another. The log of the rows extends a combination of the remaining
rows so that the cancelled columns vanish in it, and the log of the columns does the converse.
"""

import numpy as np

from libc.stdint cimport int32_t, int64_t
from libc.stdlib cimport llabs
from libc.string cimport memcpy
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


cdef inline int note(vector[int32_t]& log, int target, int source, int factor) except -1 nogil:
    log.push_back(target)
    log.push_back(source)
    log.push_back(factor)
    return 0


cdef object as_table(const vector[int32_t]& items, Py_ssize_t width):
    table = np.empty((items.size() // width, width), np.int32)
    cdef int32_t[:, ::1] view
    if not items.empty():
        view = table
        memcpy(&view[0, 0], items.data(), items.size() * sizeof(int32_t))
    return table


cdef class Elimination:
    cdef vector[vector[Entry]] rows
    cdef vector[vector[int32_t]] holders
    cdef vector[int32_t] count
    cdef vector[int64_t] peak  # the largest absolute value in each row
    # The heap holds (-price, -row). Only the item whose price is ``queued[row]`` counts.
    cdef priority_queue[pair[int64_t, int64_t]] heap
    cdef vector[int64_t] queued
    cdef vector[int32_t] lonely  # columns whose count has fallen to one
    cdef vector[Entry] merged
    cdef vector[int32_t] pivots, row_log, column_log
    cdef bint logging
    cdef int64_t size, capacity
    cdef double work
    cdef Watch watch

    cdef int64_t price(self, int32_t row, Entry* pivot) noexcept nogil:
        """Find the best unit of a non-empty row, and return the fill that it can cause."""
        cdef int64_t best = NOT_QUEUED, others = self.rows[row].size() - 1, price
        cdef Entry entry
        for entry in self.rows[row]:
            price = others * (self.count[entry.column] - 1)
            if price < best and llabs(entry.value) == 1:
                best, pivot[0] = price, entry
        self.work -= 1 + others // 4
        return best

    cdef int offer(self, int32_t row) except -1 nogil:
        cdef Entry pivot
        if self.rows[row].empty():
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
        self.peak[row] = 0
        for entry in self.merged:
            self.peak[row] = max(self.peak[row], llabs(entry.value))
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
        """Take a multiple of ``source`` from ``row``."""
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
            if value != 0:
                self.merged.push_back(Entry(entry.column, <int32_t>value))
        while i < length:
            self.merged.push_back(old[i])
            i += 1
        return self.replace(row)

    cdef int use_pivot(self, int32_t row, Entry pivot) except -1 nogil:
        """Clear the pivot's column, and drop its row."""
        cdef vector[int32_t]* holders = &self.holders[pivot.column]
        cdef int32_t other
        cdef int64_t factor
        cdef Entry entry
        self.work -= holders.size()
        for other in holders[0]:
            factor = 0 if other == row else llabs(self.value(other, pivot.column))
            if factor * self.peak[row] + self.peak[other] > LARGEST:
                return 0
        # No row gains an entry in this column, so its list stays as it is.
        for other in holders[0]:
            factor = 0 if other == row else self.value(other, pivot.column) * pivot.value
            if factor != 0 and not self.exhausted():
                self.watch.check()
                self.subtract(other, factor, row)
                if self.logging:
                    note(self.row_log, row, other, -factor)
        if self.logging:
            for entry in self.rows[row]:
                if entry.column != pivot.column:
                    note(self.column_log, pivot.column, entry.column, -pivot.value * entry.value)
        self.pivots.push_back(row)
        self.pivots.push_back(pivot.column)
        self.merged.clear()
        return self.replace(row)

    cdef bint exhausted(self) noexcept nogil:
        cdef int64_t logged = (self.row_log.size() + self.column_log.size()) // 3
        if self.size + logged > self.capacity:
            self.capacity = -1
        return self.work < 0 or self.capacity < 0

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
            if self.rows[row].empty():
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


class OutOfRoom(Exception):
    """The matrix and its logs have outgrown their capacity."""


def cancel_units(
    const int64_t[:, ::1] entries,
    Py_ssize_t height,
    Py_ssize_t width,
    double work,
    int64_t capacity,
    bint logging,
    Watch watch,
):
    """Return ``(pivots, rest, row_log, column_log)``, or ``None`` if ``work`` does not suffice.

    ``entries`` holds sorted rows ``(row, column, value)``, with ``0 < |value| <= LARGEST_ENTRY``,
    and so does ``rest``. A pivot is ``(row, column)``. Without ``logging``, the logs are empty.
    """
    cdef Elimination matrix = Elimination()
    cdef Py_ssize_t i = 0, row
    cdef Entry entry
    matrix.watch, matrix.work, matrix.capacity, matrix.logging = watch, work, capacity, logging
    matrix.size = entries.shape[0]
    matrix.rows.resize(height)
    matrix.holders.resize(width)
    matrix.count.assign(width, 0)
    matrix.peak.assign(height, 0)
    matrix.queued.assign(height, NOT_QUEUED)
    with nogil:
        for i in range(entries.shape[0]):
            watch.check()
            row, entry = entries[i, 0], Entry(<int32_t>entries[i, 1], <int32_t>entries[i, 2])
            matrix.rows[row].push_back(entry)
            matrix.peak[row] = max(matrix.peak[row], llabs(entry.value))
            matrix.holders[entry.column].push_back(row)
            matrix.count[entry.column] += 1
        matrix.run()
    if matrix.work < 0:
        return None
    if matrix.capacity < 0:
        raise OutOfRoom

    result = np.empty((matrix.size, 3), dtype=np.int64)
    cdef int64_t[:, ::1] rest = result
    i = 0
    for row in range(height):
        for entry in matrix.rows[row]:
            rest[i, 0], rest[i, 1], rest[i, 2] = row, entry.column, entry.value
            i += 1
    return (
        as_table(matrix.pivots, 2),
        result,
        as_table(matrix.row_log, 3),
        as_table(matrix.column_log, 3),
    )


def extend(const int32_t[:, ::1] log, dict chain, Py_ssize_t size, modulus, Watch watch):
    """Return what a log makes of ``chain``, in Python's integers. A ``modulus`` 0 is none."""
    cdef list values = [0] * size
    cdef dict result = dict(chain)
    cdef Py_ssize_t i
    for i, value in chain.items():
        values[i] = value
    for i in range(log.shape[0] - 1, -1, -1):
        if i & 0xFF == 0:
            watch.check()
        if values[log[i, 1]]:
            value = values[log[i, 0]] + log[i, 2] * values[log[i, 1]]
            values[log[i, 0]] = result[log[i, 0]] = value % modulus if modulus else value
    return {cell: value for cell, value in result.items() if value}
