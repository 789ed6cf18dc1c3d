"""Test an order of facets for being a shelling of a closed pseudomanifold.

A ridge is *open* while it lies in an odd number of the facets so far. The *restriction* R(F) of a
facet is the set of its vertices v for which F - v is open when F arrives. The order passes if no
R(F) lies in an earlier facet, and no ridge is open at the end.

Then no facet comes twice. Nor does a ridge F - v come a third time, for it would contain R(F). So
the complex is closed, R(F) is the usual restriction, and the order is a shelling.
"""

import numpy as np

cimport cython
from libc.stdint cimport INT32_MAX, UINT64_MAX, int32_t, int64_t, uint8_t, uint32_t, uint64_t
from libcpp.vector cimport vector

from sage_spherecog._kernels.checker.rows cimport prefetch, scrambled
from sage_spherecog._kernels.watch cimport Watch


cdef enum:
    # How many facets ahead the memory is asked for what they will need.
    AHEAD = 8
    FEW_SLOTS = 1 << 12
    # The facets listed at a vertex are taken in blocks, with a bit for each in so many words.
    WORDS = 4
    BLOCK = 64 * WORDS


# Row n has the first n bits of a block.
cdef uint64_t FIRST_BITS[BLOCK + 1][WORDS]


cdef void _fill_first_bits() noexcept:
    cdef int n, k
    for n in range(BLOCK):
        for k in range(WORDS):
            FIRST_BITS[n + 1][k] = FIRST_BITS[n][k] | <uint64_t>(n >> 6 == k) << (n & 63)


_fill_first_bits()


@cython.final
cdef class Sequence:
    """Some facets of a complex in an order, each with a marked face.

    ``facets`` has ascending rows on the vertices below ``span``. The sequence has copies of them,
    in which the vertices keep their columns and are numbered as they first appear.
    """

    cdef const int32_t[:, ::1] facets
    cdef Watch watch
    cdef Py_ssize_t count, width, open_ridges, room
    cdef int32_t[::1] rows
    cdef uint8_t[::1] marked
    cdef vector[int32_t] number, vertices, pivot, holders, faces, places, ends
    cdef vector[Py_ssize_t] start
    cdef vector[uint32_t] salt
    cdef vector[uint64_t] slots, weight, mask
    cdef int shift

    def __cinit__(
        self, const int32_t[:, ::1] facets not None, Py_ssize_t span, Watch watch not None
    ):
        self.facets, self.watch = facets, watch
        self.number.assign(span, 0)

    def restrict(self, const int32_t[::1] order not None):
        """Take the facets in ``order``, and mark their restrictions. Count the ridges left open."""
        with nogil:
            self._load(order, 0, order.shape[0], -1)
            self._restrict()
        return self.open_ridges

    def mark(self, const int32_t[::1] order not None, marks):
        """Take the facets in ``order``, and mark the faces given by a table of booleans."""
        self._load(order, 0, order.shape[0], -1)
        self.marks()[:] = marks

    def marks(self):
        """Return the marked faces, as a view that has a row of booleans for each facet."""
        if not self.room:
            raise ValueError("no facets have been taken")
        flat = np.asarray(self.marked)[:self.count * self.width]
        return flat.view(np.bool_).reshape(self.count, self.width)

    def covered(self, Py_ssize_t first=0, Py_ssize_t holders=INT32_MAX):
        """Return a position from ``first`` on whose marked face lies in an earlier facet, or -1.

        Only the first ``holders`` facets count, each for the faces that contain its marked one.
        For restrictions that loses nothing: a face of G that misses a vertex of R(G) lies in a
        ridge that was open, so G is not the first facet to have it.
        """
        if not self.count:
            return -1
        with nogil:
            first = self._covered(first, holders)
        return first

    def unshelled_link(
        self, const int32_t[::1] vertices not None, const int64_t[::1] first not None,
        const int64_t[::1] last not None, const int32_t[::1] orders not None,
    ):
        """Return an ``i`` for which ``orders[first[i]:last[i]]`` does not pass, or -1.

        Those facets must all have ``vertices[i]``, and are taken without it.
        """
        cdef Py_ssize_t i
        if not vertices.shape[0] == first.shape[0] == last.shape[0]:
            raise IndexError("each link has one order")
        with nogil:
            for i in range(vertices.shape[0]):
                if vertices[i] < 0 or not self._load(orders, first[i], last[i], vertices[i]):
                    break
                self._restrict()
                if self.open_ridges or self._covered(0, self.count) >= 0:
                    break
            else:
                i = -1
        return i

    cdef int _load(
        self, const int32_t[::1] order, Py_ssize_t first, Py_ssize_t last, int32_t without
    ) except -1 nogil:
        """Copy the facets, without the vertex ``without`` unless it is -1. Say if all have it."""
        cdef Py_ssize_t i, j, omitted, width = self.facets.shape[1] - (without >= 0)
        cdef const int32_t* facet
        cdef int32_t v
        for v in self.vertices:
            self.number[v] = 0
        self.vertices.clear()
        self.count = 0
        if not 0 <= first <= last <= order.shape[0] or self.facets.shape[1] == 0:
            raise IndexError("an order is out of range")
        for i in range(first, last):
            if not 0 <= order[i] < self.facets.shape[0]:
                raise IndexError("an order is out of range")
        if (last - first) * width >= INT32_MAX:
            raise MemoryError("there are too many ridges to number")
        if (last - first) * width >= self.room:
            with gil:
                self.rows = np.empty((last - first) * width + 1, np.int32)
                self.marked = np.empty((last - first) * width + 1, np.uint8)
            self.room = self.marked.shape[0]
        cdef int32_t* row = &self.rows[0]
        for i in range(first, last):
            if (i - first) % 4096 == 0:
                self.watch.check()
            prefetch(&self.facets[order[min(i + 2 * AHEAD, last - 1)], 0])
            facet, omitted = &self.facets[order[i], 0], width
            if without >= 0:
                for j in range(width):
                    omitted -= facet[j] >= without
                if facet[omitted] != without:
                    return False
            for j in range(width):
                v = facet[j + (j >= omitted)]
                if not 0 <= v < <Py_ssize_t>self.number.size():
                    raise IndexError("a vertex is out of range")
                if not self.number[v]:
                    self.vertices.push_back(v)
                    self.number[v] = self.vertices.size()
                row[j] = self.number[v] - 1
            row += width
        self.count, self.width = last - first, width
        return True

    cdef int _restrict(self) except -1 nogil:
        """Keep the open ridges in a hash table, which stays far smaller than the complex.

        A slot is 0, or has the ridge's hash above 1 + the place in ``rows`` of the vertex opposite.
        """
        cdef Py_ssize_t width = self.width
        cdef Py_ssize_t i, j, p, open_ridges = 0
        cdef size_t place, hole, last
        cdef const int32_t* rows = &self.rows[0]
        cdef const int32_t* row
        cdef uint8_t* marked = &self.marked[0]
        cdef uint64_t* slots
        cdef uint64_t slot
        cdef uint32_t whole, hashed, opposite, k, differ
        cdef int shift
        while self.salt.size() < self.vertices.size():
            self.salt.push_back(scrambled(self.salt.size() + 1))
        cdef const uint32_t* salt = self.salt.data()
        self.shift = 64 - 6
        while 2 * self.count * width > 1 << (64 - self.shift) < FEW_SLOTS:
            self.shift -= 1
        self.slots.assign(1 << (64 - self.shift), 0)
        for i in range(self.count):
            if i % 1024 == 0:
                self.watch.check()
            while 4 * (open_ridges + width) > <Py_ssize_t>self.slots.size():
                self._double_slots()
            slots, last, shift = self.slots.data(), self.slots.size() - 1, self.shift
            if last > FEW_SLOTS and i + AHEAD < self.count:
                row, whole = rows + (i + AHEAD) * width, 0
                for j in range(width):
                    whole += salt[row[j]]
                for j in range(width):
                    prefetch(slots + ((whole - salt[row[j]]) >> (shift - 32)))
            row, whole = rows + i * width, 0
            for j in range(width):
                whole += salt[row[j]]
            for j in range(width):
                hashed = whole - salt[row[j]]
                place = hashed >> (shift - 32)
                slot = slots[place]
                while slot:
                    if slot >> 32 == hashed:
                        opposite, differ = <uint32_t>slot - 1, 0
                        k = opposite % <uint32_t>width
                        for p in range(width - 1):
                            differ |= row[p + (p >= j)] ^ rows[opposite - k + p + (p >= k)]
                        if not differ:
                            break
                    place = (place + 1) & last
                    slot = slots[place]
                marked[i * width + j] = slot != 0
                if not slot:
                    slots[place] = <uint64_t>hashed << 32 | (i * width + j + 1)
                    open_ridges += 1
                    continue
                # Whatever had to pass this slot moves up, so that it is still found.
                hole, place = place, (place + 1) & last
                while slots[place]:
                    if (place - (slots[place] >> shift)) & last >= (place - hole) & last:
                        slots[hole] = slots[place]
                        hole = place
                    place = (place + 1) & last
                slots[hole] = 0
                open_ridges -= 1
        self.open_ridges = open_ridges
        return 0

    cdef int _double_slots(self) except -1 nogil:
        cdef vector[uint64_t] old
        cdef uint64_t slot
        cdef size_t place
        if self.shift == 32:
            raise MemoryError("there are too many ridges to number")
        old.swap(self.slots)
        self.slots.assign(2 * old.size(), 0)
        self.shift -= 1
        for slot in old:
            if slot:
                place = slot >> self.shift
                while self.slots[place]:
                    place = (place + 1) & (self.slots.size() - 1)
                self.slots[place] = slot
        return 0

    cdef Py_ssize_t _covered(self, Py_ssize_t first, Py_ssize_t holders) except -2 nogil:
        """Look for each marked face at its *pivot*, its vertex that lies in the fewest facets.

        A face that contains the marked face of G has a pivot that is no heavier than that of G.
        So G is listed only at such vertices, which keeps the lists short.
        """
        cdef Py_ssize_t width = self.width
        cdef Py_ssize_t i, place, found, span = self.vertices.size()
        cdef const int32_t* rows = &self.rows[0]
        cdef const uint8_t* marked = &self.marked[0]
        cdef uint64_t least
        cdef int32_t v
        cdef bint listed
        # The lower half of a weight is the vertex itself. The extra one is the empty face's pivot.
        self.weight.resize(span + 1)
        cdef uint64_t* weight = self.weight.data()
        for v in range(span):
            weight[v] = v
        weight[span] = UINT64_MAX << 32 | span
        for place in range(self.count * width):
            weight[rows[place]] += 1ULL << 32
        self.pivot.resize(self.count)
        self.start.assign(span + 2, 0)
        cdef Py_ssize_t* start = self.start.data()
        for i in range(self.count):
            least = weight[span]
            for place in range(i * width, (i + 1) * width):
                least = min(least, weight[rows[place]] | (<uint64_t>marked[place] - 1))
            if least == weight[span] and i >= first and min(i, holders) > 0:
                return i
            self.pivot[i] = <uint32_t>least
            for place in range(i * width, (i + 1) * width):
                start[rows[place] + 2] += weight[rows[place]] <= least
        self.watch.check()
        for v in range(span):
            start[v + 2] += start[v + 1]
        # A facet that is not listed is written to a spare place at the end, which saves a jump.
        cdef Py_ssize_t spare = start[span + 1]
        self.holders.resize(spare + 1)
        for i in range(self.count):
            least = weight[self.pivot[i]]
            for place in range(i * width, (i + 1) * width):
                v = rows[place]
                listed = weight[v] <= least
                self.holders[spare + listed * (start[v + 1] - spare)] = i
                start[v + 1] += listed
        self.mask.assign(WORDS * span, 0)
        for v in range(span):
            if v % 64 == 0:
                self.watch.check()
            found = self._covered_at(v, first, holders)
            if found >= 0:
                return found
        return -1

    cdef Py_ssize_t _covered_at(
        self, int32_t v, Py_ssize_t first, Py_ssize_t holders
    ) except -2 nogil:
        """Take the facets listed at ``v`` in blocks. A vertex has a bit for each that has it."""
        cdef const int32_t* listed = self.holders.data() + self.start[v]
        cdef Py_ssize_t size = self.start[v + 1] - self.start[v], width = self.width
        cdef Py_ssize_t n, j, k, q, asked = 0, answered = 0, block = 0, end, length = 0
        cdef const int32_t* rows = &self.rows[0]
        cdef const uint8_t* marked = &self.marked[0]
        cdef uint64_t* mask = self.mask.data()
        cdef uint64_t common[WORDS]
        cdef uint64_t found
        if <Py_ssize_t>self.faces.size() <= size * width:
            self.faces.resize(size * width + 1)
        if <Py_ssize_t>self.places.size() <= size:
            self.places.resize(size + 1)
            self.ends.resize(size + 1)
        cdef int32_t* places = self.places.data()
        cdef int32_t* faces = self.faces.data()
        cdef int32_t* ends = self.ends.data()
        for n in range(size):
            places[asked] = n
            asked += (self.pivot[listed[n]] == v) & (listed[n] >= first)
        # The faces with this pivot, without it, one after another.
        for q in range(asked):
            for j in range(listed[places[q]] * width, (listed[places[q]] + 1) * width):
                faces[length] = rows[j]
                length += marked[j] & (rows[j] != v)
            ends[q + 1] = length
        while size and listed[size - 1] >= holders:
            size -= 1
        while block < size and answered < asked:
            if asked - answered > 1024:
                self.watch.check()
            end = min(block + BLOCK, size)
            for n in range(end - block):
                for j in range(listed[block + n] * width, (listed[block + n] + 1) * width):
                    mask[WORDS * rows[j] + (n >> 6)] |= 1ULL << (n & 63)
            for q in range(answered, asked):
                answered += places[q] < end
                for k in range(WORDS):
                    common[k] = FIRST_BITS[min(places[q], end) - block][k]
                for j in range(ends[q], ends[q + 1]):
                    for k in range(WORDS):
                        common[k] &= mask[WORDS * faces[j] + k]
                found = 0
                for k in range(WORDS):
                    found |= common[k]
                if found:
                    return listed[places[q]]
            for n in range(end - block):
                for j in range(listed[block + n] * width, (listed[block + n] + 1) * width):
                    mask[WORDS * rows[j] + (n >> 6)] = 0
            block = end
        return -1
