"""Shell a closed pseudomanifold greedily: always add a facet with the most ridges already glued.

The restriction of a facet is the set of its vertices whose opposite ridges are glued. The facet may
come next exactly when its restriction lies in no earlier facet. If it may not, that stays so until
another of its ridges is glued, so each facet is tried at most once for each ridge.

``glued[f]`` counts the glued ridges of ``f``, and ``waiting[k]`` holds the facets that have reached
``k``. To test a restriction, each vertex lists the earlier facets that brought it a new face of
codimension two or more, with a 64-bit signature that rules out most of them at a glance.
"""

import numpy as np

cimport cython
from libc.stdint cimport int32_t, int64_t, uint16_t, uint64_t
from libc.string cimport memset

from sage_spherecog._kernels.common cimport Random, below, mix, prefetch, seeded
from sage_spherecog._kernels.watch cimport Watch


cdef enum:
    SHELLED = 0xFFFF
    # A complex with this many facets outgrows the cache, so it is shelled patch by patch.
    LARGE = 30000
    VERTICES_PER_PATCH = 250

# Which of the equally good facets comes next. Taking the newest would grow tendrils, and get stuck.
cdef enum:
    OLDEST, OLDEST_IN_PATCH, ANY


@cython.final
cdef class Sheller:
    """Work space for shellings, which serves one complex after another."""

    def __cinit__(self, Watch watch not None):
        self.watch = watch

    cdef int load(
        self, const int32_t* facets, const int32_t* neighbours, Py_ssize_t count, Py_ssize_t width,
        Py_ssize_t vertex_count,
    ) except -1 nogil:
        """Turn to a complex in which ``neighbours`` names the facet across each ridge."""
        cdef Py_ssize_t i, v
        cdef int64_t start = 0
        if width >= SHELLED:
            raise OverflowError
        self.facets, self.neighbours = facets, neighbours
        self.count, self.width, self.vertex_count = count, width, vertex_count
        self.glued.reserve(count)
        self.listed.reserve(count * width)
        self.waiting.resize(width + 1)
        self.served.resize(width + 1)
        self.restriction.resize(width + 1)
        memset(self.span.reserve(vertex_count), 0, vertex_count * sizeof(Span))
        for i in range(count * width):
            if i & 0xFFFFF == 0:
                self.watch.check()
            prefetch(&self.span[facets[min(i + 48, count * width - 1)]])
            self.span[facets[i]].end += 1
        for v in range(vertex_count):
            self.span[v].start = start
            start += self.span[v].end
        return 0

    cdef int search(self, uint64_t seed, int64_t work, int32_t* order) except -1 nogil:
        """Try at least once, and until ``work`` is spent. Return whether ``order`` is filled."""
        cdef int64_t tries = 0
        cdef int policy
        self.work = 0
        while tries == 0 or self.work < work:
            policy = ANY if tries % 2 else OLDEST
            if tries == 0 and self.count >= LARGE:
                policy = OLDEST_IN_PATCH
            if self.attempt(mix(seed) + tries, policy, order):
                return True
            tries += 1
        return False

    cdef bint is_new(self, Py_ssize_t size) noexcept nogil:
        """Return whether the first ``size`` vertices of ``restriction`` lie in no earlier facet."""
        if size >= self.width - 1:
            # The facet itself, or the one ridge that is not glued.
            return True
        cdef const int32_t* face = self.restriction.data()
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
                    return False
        return True

    cdef void enlist(self, int32_t facet, Py_ssize_t size) noexcept nogil:
        """List ``facet`` where ``is_new`` may look for it: its new faces hold its restriction."""
        if size >= self.width - 1:
            return
        cdef const int32_t* row = self.facets + facet * self.width
        cdef Listed entry
        cdef Py_ssize_t j
        entry.facet, entry.signature = facet, 0
        for j in range(self.width):
            entry.signature |= 1ULL << (row[j] & 63)
        if size == self.width - 2:
            row = self.restriction.data()
        else:
            size = self.width
        for j in range(size):
            self.listed[self.span[row[j]].end] = entry
            self.span[row[j]].end += 1

    cdef int32_t next_in_patch(self) noexcept nogil:
        """Take the oldest facet with one glued ridge among those that the present patch touches."""
        cdef vector[int32_t]* queue = &self.waiting[1]
        cdef int32_t facet
        cdef Py_ssize_t j
        if self.patch_left == 0 or self.patch_served >= queue.size():
            self.patch_served, self.patch_left = queue.size(), VERTICES_PER_PATCH
            self.served[1] += 1
            return queue[0][self.served[1] - 1]
        facet = queue[0][min(self.patch_served + 6, queue.size() - 1)]
        for j in range(facet * self.width, (facet + 1) * self.width):
            prefetch(&self.glued[self.neighbours[j]])
            prefetch(self.facets + self.neighbours[j] * self.width)
            prefetch(self.neighbours + self.neighbours[j] * self.width)
            prefetch(&self.span[self.facets[j]])
        facet = queue[0][self.patch_served]
        self.patch_served += 1
        self.patch_left -= self.glued[facet] == 1
        return facet

    cdef int attempt(self, uint64_t seed, int policy, int32_t* order) except -1 nogil:
        cdef Py_ssize_t width = self.width, done = 0, level, size, j
        cdef Random random = seeded(seed)
        cdef uint16_t* glued = self.glued.data()
        cdef int32_t* restriction = self.restriction.data()
        cdef vector[int32_t]* queue
        cdef const int32_t* across
        cdef int32_t facet, other
        cdef int64_t next_check = self.work
        memset(glued, 0, self.count * sizeof(uint16_t))
        for j in range(self.vertex_count):
            self.span[j].end = self.span[j].start
        for level in range(width + 1):
            self.waiting[level].clear()
            self.served[level] = 0
        self.patch_left = 0
        self.work += 20 + (self.count >> 5)
        self.waiting[0].push_back(below(&random, self.count))
        level = 0
        while level >= 0:
            queue = &self.waiting[level]
            if self.served[level] == queue.size():
                queue.clear()
                self.served[level] = 0
                level -= 1
                continue
            if policy == OLDEST_IN_PATCH and level == 1:
                facet = self.next_in_patch()
            elif policy != ANY:
                facet = queue[0][self.served[level]]
                self.served[level] += 1
            else:
                j = below(&random, queue.size())
                facet = queue[0][j]
                queue[0][j] = queue.back()
                queue.pop_back()
            if glued[facet] != level:
                continue
            self.work += 2 * width
            if self.work >= next_check:
                next_check = self.work + 50000
                self.watch.check()
            across = self.neighbours + facet * width
            size = 0
            for j in range(width):
                restriction[size] = self.facets[facet * width + j]
                size += glued[across[j]] == SHELLED
            if size and not self.is_new(size):
                continue
            self.enlist(facet, size)
            glued[facet] = SHELLED
            order[done] = facet
            done += 1
            for j in range(width):
                other = across[j]
                if glued[other] != SHELLED:
                    glued[other] += 1
                    self.waiting[glued[other]].push_back(other)
                    level = max(level, <Py_ssize_t>glued[other])
                    prefetch(self.facets + other * width)
                    prefetch(self.neighbours + other * width)
        return done == self.count


def shell(
    const int32_t[:, ::1] facets, const int32_t[:, ::1] neighbours, Py_ssize_t vertex_count,
    uint64_t seed, int64_t work, Watch watch not None,
):
    """Return the numbers of the facets in the order of a shelling, or ``None`` if none is found."""
    order = np.empty(facets.shape[0], np.int32)
    cdef int32_t[::1] out = order
    cdef Sheller sheller = Sheller(watch)
    cdef bint found
    with nogil:
        sheller.load(
            &facets[0, 0], &neighbours[0, 0], facets.shape[0], facets.shape[1], vertex_count
        )
        found = sheller.search(seed, work, &out[0])
    return order if found else None
