"""Complexes on at most 32 vertices, with a face as a bit mask and a complex as a table of bits.

Bit ``s % 64`` of word ``s // 64`` of a table says whether the set ``s`` is a face. To add a vertex
``v`` to a set is to move ``2^v`` bits up: within a word if ``v < 6``, and otherwise by whole words.
"""

cimport cython
from libc.stdint cimport UINT64_MAX, int64_t, uint8_t, uint32_t, uint64_t
from libc.string cimport memset
from libcpp.set cimport set as ordered_set
from libcpp.vector cimport vector

from sage_spherecog._kernels.watch cimport Watch


cdef extern from * nogil:
    int popcount "__builtin_popcountll"(uint64_t)
    int least_vertex "__builtin_ctz"(uint32_t)


cdef inline uint64_t having(int v) noexcept nogil:
    """Return the bits of a word whose sets have the vertex ``v < 6``."""
    return ~(UINT64_MAX // ((1ULL << (1 << v)) + 1))


@cython.final
cdef class Table:
    """What some faces generate on a subset of the vertices, which are renumbered in order."""

    cdef vector[uint64_t] words
    cdef vector[uint32_t] renumbered
    cdef vector[uint8_t] listed

    cdef int fill(self, const uint32_t* faces, size_t count, uint32_t kept) except -1 nogil:
        cdef size_t size = 1 << self.renumber(faces, count, kept), i, j
        cdef const uint32_t* renumbered = self.renumbered.data()
        size = (size + 63) // 64
        self.words.resize(size)
        if self.listed.size() < 64 * size:
            self.listed.resize(64 * size)
        cdef uint8_t* listed = self.listed.data()
        cdef uint64_t* words = self.words.data()
        cdef const uint8_t* b
        cdef uint64_t eight, word
        memset(listed, 0, 64 * size)
        for i in range(count):
            listed[renumbered[i]] = 1
        for i in range(size):
            word = 0
            for j in range(8):
                b = listed + 64 * i + 8 * j
                eight = <uint32_t>(b[0] | b[1] << 8 | b[2] << 16 | b[3] << 24)
                eight |= <uint64_t>(b[4] | b[5] << 8 | b[6] << 16 | b[7] << 24) << 32
                # The product moves bit 8k to bit 56 + k, and no two of its terms meet.
                word |= (eight * 0x0102040810204080ULL >> 56) << (8 * j)
            words[i] = word
        self.add_subsets()
        return 0

    cdef int renumber(self, const uint32_t* faces, size_t count, uint32_t kept) except -1 nogil:
        """Kept vertices with no gap between them move down together. Return how many there are."""
        cdef size_t i
        cdef uint32_t[36] group
        cdef int[36] drop
        cdef int groups = 0, vertices = 0, v, k
        while kept:
            v = least_vertex(kept)
            if groups == 0 or drop[groups - 1] != v - vertices:
                group[groups], drop[groups] = 0, v - vertices
                groups += 1
            group[groups - 1] |= 1U << v
            kept &= kept - 1
            vertices += 1
        for k in range(groups, groups + 3):
            group[k], drop[k] = 0, 0
        if self.renumbered.size() < count:
            self.renumbered.resize(count)
        cdef uint32_t* out = self.renumbered.data()
        memset(out, 0, count * sizeof(uint32_t))
        for k in range(0, groups, 3):
            for i in range(count):
                out[i] |= (
                    (faces[i] & group[k]) >> drop[k]
                    | (faces[i] & group[k + 1]) >> drop[k + 1]
                    | (faces[i] & group[k + 2]) >> drop[k + 2]
                )
        return vertices

    cdef void add_subsets(self) noexcept nogil:
        cdef uint64_t* words = self.words.data()
        cdef size_t size = self.words.size(), up = 1, i
        cdef int v
        for i in range(size):
            for v in range(6):
                words[i] |= (words[i] & having(v)) >> (1 << v)
        while up < size:
            for i in range(size):
                words[i] |= words[i | up]
            up *= 2

    cdef bint is_matched(self, int spared) noexcept nogil:
        """Pair off the faces that differ in the first vertex, then in the second, and so on.

        Tell whether that leaves none, the empty face included. It empties the table. The last
        ``spared`` vertices, none of the first six, are not used. So it is the link of each set of
        them that is matched up, on the other vertices.
        """
        cdef uint64_t* words = self.words.data()
        cdef size_t size = self.words.size(), up = 1, i
        cdef uint64_t both, unmatched = 0
        cdef int v
        for i in range(size):
            for v in range(6):
                both = words[i] & having(v) & words[i] << (1 << v)
                words[i] &= ~(both | both >> (1 << v))
            unmatched |= words[i]
        while unmatched and up < size >> spared:
            unmatched = 0
            for i in range(size):
                if not i & up:
                    both = words[i] & words[i | up]
                    words[i] ^= both
                    words[i | up] ^= both
                unmatched |= words[i]
            up *= 2
        return not unmatched

    cdef int64_t even_minus_odd(self) noexcept nogil:
        """Return how many more faces have an even number of vertices than an odd one."""
        cdef uint64_t odd = having(0) ^ having(1) ^ having(2) ^ having(3) ^ having(4) ^ having(5)
        cdef int64_t total = 0, excess
        cdef size_t i
        for i in range(self.words.size()):
            excess = popcount(self.words[i] & ~odd) - popcount(self.words[i] & odd)
            total += -excess if popcount(i) % 2 else excess
        return total


def even_minus_odd(const uint32_t[::1] faces, uint32_t vertices, Watch watch not None):
    """Return that difference for what ``faces`` generate on ``vertices``, which should be few."""
    cdef Table table = Table()
    watch.check()
    table.fill(&faces[0], faces.shape[0], vertices)
    return table.even_minus_odd()


def is_matched(const uint32_t[::1] faces, uint32_t vertices):
    """Tell whether the matching pairs off all that ``faces`` generate on ``vertices``."""
    cdef Table table = Table()
    table.fill(&faces[0], faces.shape[0], vertices)
    return table.is_matched(0)


@cython.final
cdef class Tour:
    """The faces of a pure complex, each reached from the empty one by adding ascending vertices.

    ``permutations[v][p]`` is the mask of the image of ``v`` under ``p``. A face is passed over,
    with all that begin with it, if it has a vertex outside ``vertices``, or if one of the
    permutations maps it to a set that comes earlier in the lexicographic order.
    """

    cdef Watch watch
    cdef Table table
    cdef vector[vector[uint32_t]] permutations
    cdef ordered_set[uint32_t] exceptions
    cdef uint32_t vertices, last_vertices, head, head_vertices
    # For the present face and for each of its beginnings: the facets around it, and its images.
    cdef vector[vector[uint32_t]] around, images
    cdef size_t effort

    def __cinit__(self, const uint32_t[::1] facets, permutations, vertices, exceptions, watch):
        self.watch, self.table, self.vertices = <Watch?>watch, Table(), vertices
        self.last_vertices = vertices & -(2 ** max(0, vertices.bit_length() - 4))
        self.permutations, self.exceptions = permutations, exceptions
        self.around.resize(33)
        self.around[0].assign(&facets[0], &facets[0] + facets.shape[0])
        self.images.assign(33, vector[uint32_t](len(permutations[0])))

    def open_face(self, uint32_t head, uint32_t head_vertices):
        """Return a face whose link has no facet with a matched complement, or 0 if there is none.

        Only faces that meet ``head_vertices``, the first few, in ``head`` are looked at; and not
        the empty face, the facets and the exceptions.
        """
        cdef int64_t face
        self.head, self.head_vertices = head, head_vertices
        with nogil:
            face = self.descend(0, 0, self.around[0].size(), self.vertices)
        return face

    cdef int64_t descend(
        self, uint32_t face, int size, size_t count, uint32_t later
    ) except -1 nogil:
        cdef const uint32_t* facets = self.around[size].data()
        cdef uint32_t joined = 0, missing = self.head & ~face, vertex, facet
        cdef uint32_t* kept
        cdef size_t i, kept_count
        cdef int64_t found = 0
        for i in range(count):
            joined |= facets[i]
        joined &= ~face
        later &= joined
        cdef uint32_t next_vertices = missing & -missing if missing else ~self.head_vertices
        if face and joined and not missing and not self.exceptions.count(face):
            if self.one_facet_serves(facets, count, joined, later & self.last_vertices):
                next_vertices &= ~self.last_vertices
            elif not self.has_matched_complement(facets, count, joined):
                return face
        while later and not found:
            vertex = later & -later
            later ^= vertex
            if not vertex & next_vertices:
                continue
            if self.has_earlier_image(face | vertex, size + 1, least_vertex(vertex)):
                continue
            if self.around[size + 1].size() <= count:
                self.around[size + 1].resize(count + 1)
            kept, kept_count = self.around[size + 1].data(), 0
            for i in range(count):
                kept[kept_count] = facet = facets[i]
                kept_count += (facet & vertex) != 0
            found = self.descend(face | vertex, size + 1, kept_count, later)
        return found

    cdef bint has_earlier_image(self, uint32_t face, int size, int last) noexcept nogil:
        """Of two sets of one size, the earlier has the least vertex in which they differ."""
        cdef uint32_t image, difference, earlier = 0
        cdef size_t p
        for p in range(self.images[size].size()):
            image = self.images[size - 1][p] | self.permutations[last][p]
            self.images[size][p] = image
            difference = image ^ face
            earlier |= image & difference & -difference
        return earlier != 0

    cdef int one_facet_serves(
        self, const uint32_t* facets, size_t count, uint32_t vertices, uint32_t last
    ) except -1 nogil:
        """A shortcut for large stars: see to the face, and to its union with any part of ``last``.

        A facet that contains ``last`` leaves the same vertices outside in all those links.
        """
        cdef size_t i = count if last and count >= 64 else 0, tries = 0
        cdef uint32_t outside
        while i and tries < 4:
            i -= 1
            outside = vertices & ~facets[i]
            if not last & ~facets[i] and outside < last & -last and popcount(outside) >= 6:
                self.spend(count)
                self.table.fill(facets, count, outside | last)
                if self.table.is_matched(popcount(last)):
                    return True
                i, tries = i - min(i, count // 8), tries + 1
        return False

    cdef int spend(self, size_t count) except -1 nogil:
        self.effort += count + self.table.words.size() + 20
        if self.effort > 100000:
            self.effort = 0
            self.watch.check()
        return 0

    cdef int has_matched_complement(
        self, const uint32_t* facets, size_t count, uint32_t vertices
    ) except -1 nogil:
        """Try every facet. Neighbours in the list tend to fail together, so it takes long steps."""
        cdef size_t step = 1 + count // 16, first, i
        for first in range(step):
            i = first
            while i < count:
                self.spend(count)
                self.table.fill(facets, count, vertices & ~facets[i])
                if self.table.is_matched(0):
                    return True
                i += step
        return False
