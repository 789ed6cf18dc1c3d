"""Find which rows of a block share a ridge, that is, agree after each drops one vertex.

Ridges are taken in buckets, by their smallest vertex, so that the hash table stays in the cache.
The key of a ridge is its other vertices, as a bit mask or read as digits. Where that fits in 64
bits, equal keys are equal ridges; where not, the keys only find candidates and the vertices are
compared.

The same scan numbers the ridges, which builds a face lattice level by level, or pairs them, which
gives the dual graph of a pseudomanifold. A pairing knows about how many ridges a bucket has, and
keeps nothing of it afterwards, so it has a simpler table of its own.
"""

import numpy as np

cimport cython
from libc.stdint cimport INT32_MAX, int32_t, int64_t, uint32_t, uint64_t
from libc.string cimport memset
from libcpp.vector cimport vector

from sage_spherecog._kernels.buffer cimport Buffer
from sage_spherecog._kernels.common cimport leading_zeros, prefetch
from sage_spherecog._kernels.watch cimport Watch


# The ridge that a row leaves when it drops the vertex in a column.
cdef struct Entry:
    int32_t row
    int32_t column

cdef struct Slot:
    uint64_t key
    int32_t ridge

# A ridge, and the entry in which it was first met. The column is inverted once the ridge is paired.
cdef struct Opening:
    uint64_t key
    # 0 in an empty slot, and otherwise 1 more than the row.
    uint32_t row_after
    int32_t column

cdef uint64_t ODD = 0x9E3779B97F4A7C15ULL
cdef int CACHED_BITS = 14


cdef inline Entry opened_by(Opening opening) noexcept nogil:
    return Entry(opening.row_after - 1, max(opening.column, ~opening.column))


@cython.final
cdef class Buckets:
    """The rows of a block, grouped by their first vertex and by their second."""

    cdef const int32_t[:, ::1] rows
    cdef Py_ssize_t vertex_count
    cdef Buffer[int32_t] start[2]
    cdef Buffer[int32_t] members[2]
    cdef vector[uint64_t] digit
    cdef bint masks, exact

    def __cinit__(self, const int32_t[:, ::1] rows, Py_ssize_t vertex_count, Watch watch not None):
        cdef Py_ssize_t j, width = rows.shape[1]
        if width < 2:
            raise ValueError("rows need at least two vertices")
        self.rows = rows
        self.vertex_count = vertex_count
        self.masks = vertex_count <= 64
        self.exact = self.masks or (width - 2) * (<object>vertex_count).bit_length() <= 64
        cdef uint64_t base = 1 if self.masks else <uint64_t>vertex_count if self.exact else ODD
        self.digit.assign(width, 1)
        for j in range(2, width):
            self.digit[j] = self.digit[j - 1] * base
        with nogil:
            self.group(0, watch)
            self.group(1, watch)

    cdef inline uint64_t term(self, int32_t vertex, Py_ssize_t column) noexcept nogil:
        """Return what ``vertex``, in this column of a ridge, adds to the key."""
        return 1ULL << vertex if self.masks else vertex * self.digit[column]

    cdef int group(self, int column, Watch watch) except -1 nogil:
        cdef Py_ssize_t i, v, count = self.rows.shape[0]
        cdef int32_t* start = self.start[column].reserve(self.vertex_count + 2)
        cdef int32_t* members = self.members[column].reserve(count)
        memset(start, 0, (self.vertex_count + 2) * sizeof(int32_t))
        for i in range(count):
            if i & 0xFFFF == 0:
                watch.check()
            prefetch(start + self.rows[min(i + 32, count - 1), column] + 2)
            start[self.rows[i, column] + 2] += 1
        for v in range(self.vertex_count):
            start[v + 2] += start[v + 1]
        for i in range(count):
            if i & 0xFFFF == 0:
                watch.check()
            prefetch(start + self.rows[min(i + 32, count - 1), column] + 1)
            prefetch(members + start[self.rows[min(i + 16, count - 1), column] + 1])
            v = self.rows[i, column]
            members[start[v + 1]] = i
            start[v + 1] += 1
        return 0


@cython.final
cdef class Scan:
    """One pass over a range of buckets.

    ``table`` is never cleared: a slot is empty when its ridge is below ``base``, the first number
    of the present bucket. ``first[r]`` is the entry in which ridge ``r`` was first met.
    """

    cdef Buckets buckets
    cdef Watch watch
    cdef const int32_t* rows
    cdef int32_t* out
    cdef Py_ssize_t width
    cdef vector[Slot] table
    cdef int bits
    cdef int32_t base, count
    cdef vector[Entry] first
    cdef vector[uint64_t] keys
    cdef Buffer[Opening] openings
    cdef int64_t unpaired
    cdef Entry crowded, lonely

    def __cinit__(self, Buckets buckets not None, int32_t[:, ::1] out, Watch watch not None):
        self.buckets = buckets
        self.watch = watch
        self.rows = &buckets.rows[0, 0]
        self.width = buckets.rows.shape[1]
        self.out = &out[0, 0]
        self.keys.resize(self.width)
        self.crowded.row = self.lonely.row = -1

    cdef int make_room(self, int64_t more) except -1 nogil:
        """Keep the table at most a quarter full, or half if it is large, after ``more`` ridges."""
        cdef int64_t needed = self.count - self.base + more
        cdef vector[Slot] held
        cdef Slot slot
        cdef uint64_t place
        if self.count + more > INT32_MAX:
            raise OverflowError
        if <int64_t>self.first.size() <= self.count + more:
            self.first.resize((self.count + more) * 3 // 2 + 1)
        needed *= 4 if needed < 4096 else 2
        if needed <= (1LL << self.bits):
            return 0
        if self.count > self.base:
            for place in range(1ULL << self.bits):
                if self.table[place].ridge >= self.base:
                    held.push_back(self.table[place])
        while needed > (1LL << self.bits):
            self.bits += 1
        slot.key, slot.ridge = 0, -1
        if held.size() or self.table.size() < (1ULL << self.bits):
            self.table.assign(1ULL << self.bits, slot)
        for slot in held:
            place = (slot.key * ODD) >> (64 - self.bits)
            if place & 0xFFF == 0:
                self.watch.check()
            while self.table[place].ridge >= self.base:
                place = (place + 1) & ((1ULL << self.bits) - 1)
            self.table[place] = slot
        return 0

    cdef inline bint same(self, Entry a, Entry b) noexcept nogil:
        cdef const int32_t* x = self.rows + a.row * self.width
        cdef const int32_t* y = self.rows + b.row * self.width
        cdef Py_ssize_t j
        for j in range(1, self.width - 1):
            if x[j + (j >= a.column)] != y[j + (j >= b.column)]:
                return False
        return True

    cdef inline void meet(self, Entry entry, uint64_t key) noexcept nogil:
        """Number one ridge. Whether it is new is a coin toss, so no branch depends on that."""
        cdef uint64_t place = (key * ODD) >> (64 - self.bits), mask = (1ULL << self.bits) - 1
        cdef Slot* table = self.table.data()
        if self.buckets.exact:
            while (table[place].ridge >= self.base) & (table[place].key != key):
                place = (place + 1) & mask
        else:
            while table[place].ridge >= self.base and not (
                table[place].key == key and self.same(entry, self.first[table[place].ridge])
            ):
                place = (place + 1) & mask
        cdef int32_t new = table[place].ridge < self.base
        cdef int32_t ridge = table[place].ridge + new * (self.count - table[place].ridge)
        table[place].key, table[place].ridge = key, ridge
        self.first[self.count] = entry
        self.count += new
        self.out[entry.row * self.width + entry.column] = ridge

    cdef inline void couple(self, Entry entry, uint64_t key) noexcept nogil:
        """Pair one ridge, or leave it open. Again no branch depends on which."""
        cdef uint64_t place = (key * ODD) >> (64 - self.bits), mask = (1ULL << self.bits) - 1
        cdef Opening* table = self.openings.data()
        if self.buckets.exact:
            while (table[place].row_after != 0) & (table[place].key != key):
                place = (place + 1) & mask
        else:
            while table[place].row_after and not (
                table[place].key == key and self.same(entry, opened_by(table[place]))
            ):
                place = (place + 1) & mask
        cdef Opening found = table[place]
        if found.column < 0:
            if self.crowded.row < 0:
                self.crowded = entry
            self.out[entry.row * self.width + entry.column] = found.row_after - 1
            return
        # All ones if the ridge is new, and then its twin is the entry itself.
        cdef int32_t new = -(found.row_after == 0)
        cdef int32_t row = found.row_after - 1 + (new & entry.row + 1)
        cdef int32_t column = found.column + (new & entry.column)
        table[place].key, table[place].row_after, table[place].column = key, row + 1, column ^ ~new
        self.out[row * self.width + column] = entry.row | new
        self.out[entry.row * self.width + entry.column] = row | new
        self.unpaired -= 2 * new + 1

    cdef inline int begin_pairing(self, int64_t entries) except -1 nogil:
        """Even if no two entries pair, the table has room to spare."""
        entries += entries if entries < 8192 else entries >> 2
        self.bits = 64 - leading_zeros(entries | 15)
        memset(self.openings.reserve(1ULL << self.bits), 0, sizeof(Opening) << self.bits)
        self.unpaired = 0
        return 0

    cdef inline uint64_t tail_key(self, const int32_t* row) noexcept nogil:
        """Return the key of the ridge that lacks the first or the second vertex of ``row``."""
        cdef uint64_t key = 0
        cdef Py_ssize_t j
        for j in range(2, self.width):
            key += self.buckets.term(row[j], j - 1)
        return key

    cdef inline int bucket(self, Py_ssize_t v, bint pairing) except -1 nogil:
        cdef const int32_t* leading = self.buckets.members[0].data()
        cdef const int32_t* second = self.buckets.members[1].data()
        cdef uint64_t* keys = self.keys.data()
        cdef Py_ssize_t i = self.buckets.start[0][v], end = self.buckets.start[0][v + 1], stop, j
        cdef Py_ssize_t width = self.width, ahead, last = self.buckets.rows.shape[0] - 1
        cdef const int32_t* row
        cdef Entry entry
        if pairing:
            j = self.buckets.start[1][v + 1] - self.buckets.start[1][v]
            self.begin_pairing((end - i) * (width - 1) + j)
        else:
            self.base, self.bits = self.count, 6
            self.make_room(min((end - i) * (width - 1), 4096) + 17)
        while i < end:
            stop = min(end, i + 1 + 1024 // width)
            if not pairing:
                self.make_room((stop - i) * (width - 1))
            for i in range(i, stop):
                entry.row = leading[i]
                row = self.rows + entry.row * width
                keys[1] = self.tail_key(row)
                for j in range(1, width - 1):
                    keys[j + 1] = (
                        keys[j] + self.buckets.term(row[j], j) - self.buckets.term(row[j + 1], j)
                    )
                if self.bits > CACHED_BITS:
                    for j in range(1, width):
                        ahead = (keys[j] * ODD) >> (64 - self.bits)
                        prefetch(
                            <void*>&self.openings[ahead] if pairing else <void*>&self.table[ahead]
                        )
                for j in range(1, width):
                    entry.column = j
                    if pairing:
                        self.couple(entry, keys[j])
                    else:
                        self.meet(entry, keys[j])
            i = stop
            if i < end:
                self.watch.check()
        i, end = self.buckets.start[1][v], self.buckets.start[1][v + 1]
        entry.column = 0
        while i < end:
            stop = min(end, i + 256)
            if not pairing:
                self.make_room(stop - i)
            for i in range(i, stop):
                ahead = second[min(i + 12, last)] * width
                prefetch(self.rows + ahead)
                prefetch(self.out + ahead)
                entry.row = second[i]
                keys[0] = self.tail_key(self.rows + entry.row * width)
                if pairing:
                    self.couple(entry, keys[0])
                else:
                    self.meet(entry, keys[0])
            i = stop
            if i < end:
                self.watch.check()
        return 0

    cdef int number(self) except -1 nogil:
        cdef Py_ssize_t v
        for v in range(self.buckets.vertex_count):
            if v & 0x3F == 0:
                self.watch.check()
            self.bucket(v, False)
        return 0

    cdef int pair(self, Py_ssize_t low, Py_ssize_t high) except -1 nogil:
        cdef Py_ssize_t v, place
        for v in range(low, high):
            if v & 0x3F == 0:
                self.watch.check()
            self.bucket(v, True)
            if self.unpaired and self.lonely.row < 0:
                place = 0
                while self.openings[place].row_after == 0 or self.openings[place].column < 0:
                    place += 1
                self.lonely = opened_by(self.openings[place])
        return 0


def number_ridges(Buckets buckets not None, Watch watch not None):
    """Return the number of each entry's ridge, and for each number an entry ``(row, column)``."""
    boundary = np.empty((buckets.rows.shape[0], buckets.rows.shape[1]), np.int32)
    cdef Scan scan = Scan(buckets, boundary, watch)
    with nogil:
        scan.number()
    entries = np.empty((scan.count, 2), np.int32)
    cdef int32_t[:, ::1] out = entries
    cdef Py_ssize_t r
    with nogil:
        for r in range(scan.count):
            out[r, 0], out[r, 1] = scan.first[r].row, scan.first[r].column
    return boundary, entries


def write_ridges(
    const int32_t[:, ::1] rows, const int32_t[:, ::1] entries, int32_t[:, ::1] out,
    Watch watch not None,
):
    """Write the vertices of the ridges ``entries`` into the first rows of ``out``."""
    cdef Py_ssize_t r, j, count = entries.shape[0]
    with nogil:
        for r in range(count):
            if r & 0xFFF == 0:
                watch.check()
            prefetch(&rows[entries[min(r + 16, count - 1), 0], 0])
            for j in range(out.shape[1]):
                out[r, j] = rows[entries[r, 0], j + (j >= entries[r, 1])]


def pair_ridges(
    Buckets buckets not None, Py_ssize_t low, Py_ssize_t high, int32_t[:, ::1] neighbours,
    Watch watch not None,
):
    """Record the row across each ridge whose least vertex is in ``range(low, high)``, or -1.

    Return an entry whose ridge lies in three or more rows, and one whose ridge lies in a single
    row, each ``None`` if there is none.
    """
    cdef Scan scan = Scan(buckets, neighbours, watch)
    with nogil:
        scan.pair(low, high)
    return (
        None if scan.crowded.row < 0 else (scan.crowded.row, scan.crowded.column),
        None if scan.lonely.row < 0 else (scan.lonely.row, scan.lonely.column),
    )


def first_unreached(const int32_t[:, ::1] neighbours, Watch watch not None):
    """Return the first row that no path through ridges joins to row 0, or ``None``."""
    cdef Py_ssize_t count = neighbours.shape[0], head = 0, tail = 1, j
    cdef vector[uint64_t] reached = vector[uint64_t](count // 64 + 1)
    cdef Buffer[int32_t] queue
    cdef int32_t other
    queue.reserve(count + 1)
    with nogil:
        queue[0], reached[0] = 0, 1
        while head < tail:
            if head & 0xFFF == 0:
                watch.check()
            prefetch(&neighbours[queue[min(head + 16, tail - 1)], 0])
            for j in range(neighbours.shape[1]):
                other = neighbours[queue[head], j]
                if other >= 0:
                    queue[tail] = other
                    tail += ~reached[other >> 6] >> (other & 63) & 1
                    reached[other >> 6] |= 1ULL << (other & 63)
            head += 1
    if tail == count:
        return None
    j = 0
    while reached[j >> 6] >> (j & 63) & 1:
        j += 1
    return j
