"""The faces of codimension two or more that a shelling has reached, kept in one of two ways.

The new faces of a facet are those that contain its restriction. Where stars are small, or facets
have very many faces, the facet is listed at its vertices, and a query scans the shortest list.
Otherwise every new face leaves a fingerprint in a hash table. Neither way ever misses a face. Two
fingerprints agree by chance about once in 10^8 queries, which at worst makes a shelling stop early.
"""

cimport cython
from libc.math cimport pow
from libc.stdint cimport int32_t, int64_t, uint32_t, uint64_t
from libc.string cimport memset

from sage_spherecog._kernels.common cimport prefetch
from sage_spherecog._kernels.watch cimport Watch


cdef enum:
    WIDEST_FINGERPRINTED = 12
    BUCKET_SIZE = 15
    FULLEST_MEAN = 13


cdef bint fingerprints_pay(
    Py_ssize_t count, Py_ssize_t width, Py_ssize_t vertex_count
) noexcept nogil:
    """Compare the mean star with the faces for each facet, which in a cross-polytope are 1.5^w."""
    return width <= WIDEST_FINGERPRINTED and count * width > (
        (200 + 10 * pow(1.5, width)) * vertex_count
    )


cdef int64_t buckets_for(Py_ssize_t count, Py_ssize_t width) noexcept nogil:
    """Return a size of the table that suffices for a random sphere."""
    return <int64_t>(count * pow(1.7, width) / 48) + (1 << width)


cdef class ShelledFaces:
    """What the two ways have in common. ``work`` counts what they cost beyond a constant."""

    cdef int load(
        self, const int32_t* facets, Py_ssize_t count, Py_ssize_t width, Py_ssize_t vertex_count,
        Watch watch,
    ) except -1 nogil:
        """Turn to another complex. ``clear`` comes next."""
        self.facets, self.count, self.width, self.vertex_count = facets, count, width, vertex_count
        return 0

    cdef int clear(self) except -1 nogil:
        raise NotImplementedError

    cdef bint has(self, const int32_t* face, Py_ssize_t size) noexcept nogil:
        """Return whether ``face``, which is not empty, has been added."""
        return True

    cdef bint add(
        self, int32_t facet, const int32_t* restriction, const int32_t* others, Py_ssize_t size
    ) noexcept nogil:
        """Add the new faces of ``facet``. If they do not fit, there is more room after ``clear``.

        ``restriction`` has ``size`` of its vertices, and ``others`` the two or more that remain.
        """
        return False


@cython.final
cdef class StarLists(ShelledFaces):
    """Each listed facet has a 64-bit signature, which rules out most of them at a glance."""

    cdef int load(
        self, const int32_t* facets, Py_ssize_t count, Py_ssize_t width, Py_ssize_t vertex_count,
        Watch watch,
    ) except -1 nogil:
        cdef Py_ssize_t i, v
        cdef int64_t start = 0
        ShelledFaces.load(self, facets, count, width, vertex_count, watch)
        self.listed.reserve(count * width)
        memset(self.span.reserve(vertex_count), 0, vertex_count * sizeof(Span))
        for i in range(count * width):
            if i & 0xFFFFF == 0:
                watch.check()
            prefetch(&self.span[facets[min(i + 48, count * width - 1)]])
            self.span[facets[i]].end += 1
        for v in range(vertex_count):
            self.span[v].start = start
            start += self.span[v].end
        return 0

    cdef int clear(self) except -1 nogil:
        cdef Py_ssize_t v
        for v in range(self.vertex_count):
            self.span[v].end = self.span[v].start
        return 0

    cdef bint has(self, const int32_t* face, Py_ssize_t size) noexcept nogil:
        return self.holder(face, size) >= 0

    cdef bint add(
        self, int32_t facet, const int32_t* restriction, const int32_t* others, Py_ssize_t size
    ) noexcept nogil:
        if size == self.width - 2:
            self.enlist(facet, restriction, size)
        else:
            self.enlist(facet, self.facets + facet * self.width, self.width)
        return True

    cdef int32_t holder(self, const int32_t* face, Py_ssize_t size) noexcept nogil:
        """Return a listed facet that contains ``face``, or -1."""
        cdef const int32_t* row
        cdef Span shortest = self.span[face[0]], span
        cdef uint64_t signature = 0
        cdef Py_ssize_t i, j, k, shared
        for j in range(size):
            signature |= 1ULL << (face[j] & 63)
            span = self.span[face[j]]
            if span.end - span.start < shortest.end - shortest.start:
                shortest = span
        self.work += (shortest.end - shortest.start) >> 4
        for i in range(shortest.start, shortest.end):
            if self.listed[i].signature & signature == signature:
                row = self.facets + self.listed[i].facet * self.width
                shared = 0
                for j in range(size):
                    for k in range(self.width):
                        shared += row[k] == face[j]
                    if shared <= j:
                        break
                if shared == size:
                    return self.listed[i].facet
        return -1

    cdef void enlist(self, int32_t facet, const int32_t* vertices, Py_ssize_t size) noexcept nogil:
        """List ``facet`` at ``size`` of its vertices."""
        cdef const int32_t* row = self.facets + facet * self.width
        cdef Listed entry
        cdef Py_ssize_t j
        entry.facet, entry.signature = facet, 0
        for j in range(self.width):
            entry.signature |= 1ULL << (row[j] & 63)
        for j in range(size):
            self.listed[self.span[vertices[j]].end] = entry
            self.span[vertices[j]].end += 1


cdef inline uint64_t code_of(const int32_t* face, Py_ssize_t size) noexcept nogil:
    """The code of a face is a sum over its vertices. Its halves are a place and a fingerprint."""
    cdef uint64_t code = 0, x
    cdef Py_ssize_t j
    for j in range(size):
        x = (face[j] + 1) * 0x9E3779B97F4A7C15ULL
        x = (x ^ x >> 32) * 0xBF58476D1CE4E5B9ULL
        code += x ^ x >> 29
    return code


cdef inline int64_t place_of(uint64_t code, int64_t bucket_count) noexcept nogil:
    return ((code >> 32) * bucket_count) >> 32


@cython.final
cdef class Fingerprints(ShelledFaces):
    """A full bucket spills into the next.

    The first ``pending`` of the ``codes`` are stored only when they must be, by which time their
    buckets have reached the cache.
    """

    cdef int load(
        self, const int32_t* facets, Py_ssize_t count, Py_ssize_t width, Py_ssize_t vertex_count,
        Watch watch,
    ) except -1 nogil:
        ShelledFaces.load(self, facets, count, width, vertex_count, watch)
        self.bucket_count = buckets_for(count, width)
        self.codes.resize(1 << width)
        return 0

    cdef int clear(self) except -1 nogil:
        memset(self.buckets.reserve(self.bucket_count), 0, self.bucket_count * sizeof(Bucket))
        self.held = self.pending = 0
        self.work += self.bucket_count
        return 0

    cdef bint has(self, const int32_t* face, Py_ssize_t size) noexcept nogil:
        cdef uint64_t code = code_of(face, size)
        cdef int64_t place = place_of(code, self.bucket_count)
        cdef const Bucket* bucket
        cdef int j, found = 0
        prefetch(&self.buckets[place])
        self.store_pending()
        while True:
            bucket = &self.buckets[place]
            for j in range(BUCKET_SIZE):
                found |= bucket.prints[j] == <uint32_t>code
            if found or bucket.size < BUCKET_SIZE:
                return found
            place = (place + 1) % self.bucket_count

    cdef bint add(
        self, int32_t facet, const int32_t* restriction, const int32_t* others, Py_ssize_t size
    ) noexcept nogil:
        cdef Py_ssize_t spare = self.width - size, count = 0, lacking, i, j
        cdef uint64_t* codes = self.codes.data()
        cdef uint64_t code
        self.store_pending()
        codes[0] = code_of(restriction, size)
        for j in range(spare):
            code = code_of(others + j, 1)
            for i in range(1 << j):
                codes[(1 << j) + i] = codes[i] + code
        for i in range(1 << spare):
            lacking = (1 << spare) - 1 - i
            codes[count] = codes[i]
            count += lacking & (lacking - 1) != 0
        self.held += count
        self.work += count
        if self.held > FULLEST_MEAN * self.bucket_count:
            self.bucket_count *= 2
            return False
        for i in range(count):
            prefetch(&self.buckets[place_of(codes[i], self.bucket_count)])
        self.pending = count
        return True

    cdef void store_pending(self) noexcept nogil:
        cdef const uint64_t* codes = self.codes.data()
        cdef int64_t place, bucket_count = self.bucket_count
        cdef Bucket* bucket
        cdef Py_ssize_t i
        for i in range(self.pending):
            place = place_of(codes[i], bucket_count)
            while self.buckets[place].size == BUCKET_SIZE:
                place = (place + 1) % bucket_count
            bucket = &self.buckets[place]
            bucket.prints[bucket.size] = <uint32_t>codes[i]
            bucket.size += 1
        self.pending = 0
