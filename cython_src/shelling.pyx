"""Shell a closed pseudomanifold greedily: always add a facet with the most ridges already glued.

The restriction of a facet is the set of its vertices whose opposite ridges are glued. The facet may
come next exactly when its restriction lies in no earlier facet. If it may not, that stays so until
another of its ridges is glued, so each facet is tried at most once for each ridge.

``glued[f]`` counts the glued ridges of ``f``: its level. Each level has a queue for each layer, and
the bits of ``occupied[level]`` name those that are not empty. The layer of a facet is its ``depth``
modulo 64, its distance from the first facet through the ball; or 0, if the policy ignores that.
"""

import numpy as np

cimport cython
from libc.stdint cimport int32_t, int64_t, uint16_t, uint64_t
from libc.string cimport memcpy, memset
from libcpp.vector cimport vector

from sage_spherecog._kernels.common cimport Random, below, lowest_bit, mix, prefetch, seeded
from sage_spherecog._kernels.shelled_faces cimport (
    Bucket,
    Fingerprints,
    Listed,
    ShelledFaces,
    StarLists,
    buckets_for,
    fingerprints_pay,
)
from sage_spherecog._kernels.watch cimport Watch


cdef enum:
    SHELLED = 0xFFFF
    LAYERS = 64
    # From these sizes on, a ball that is not kept round tends to get stuck.
    LAYERED_WIDTH = 6
    LAYERED_COUNT = 1000
    # A narrower complex with this many facets outgrows the cache, so it is shelled patch by patch.
    LARGE = 30000
    VERTICES_PER_PATCH = 250

# Which of the equally good facets comes next. Taking the newest would grow tendrils, and get stuck.
cdef enum:
    OLDEST, OLDEST_IN_PATCH, NEAREST, ANY


@cython.final
cdef class Sheller:
    """Work space for shellings, which serves one complex after another."""

    def __cinit__(self, Watch watch not None):
        self.watch = watch
        self.lists = StarLists()
        self.fingerprints = Fingerprints()

    cdef int load(
        self, const int32_t* facets, const int32_t* neighbours, Py_ssize_t count, Py_ssize_t width,
        Py_ssize_t vertex_count,
    ) except -1 nogil:
        """Turn to a complex in which ``neighbours`` names the facet across each ridge."""
        if width >= SHELLED:
            raise OverflowError
        self.facets, self.neighbours, self.count, self.width = facets, neighbours, count, width
        self.glued.reserve(count)
        self.restriction.resize(width + 1)
        self.others.resize(width + 1)
        self.fingerprinted = fingerprints_pay(count, width, vertex_count)
        if self.fingerprinted:
            return self.fingerprints.load(facets, count, width, vertex_count, self.watch)
        return self.lists.load(facets, count, width, vertex_count, self.watch)

    cdef Py_ssize_t search(self, uint64_t seed, int64_t work, int32_t* order) except -1 nogil:
        """Try at least once, and until ``work`` is spent. Return the length of the best order."""
        cdef bint layered = self.width >= LAYERED_WIDTH and self.count >= LAYERED_COUNT
        cdef int policy = NEAREST if layered else OLDEST_IN_PATCH if self.count >= LARGE else OLDEST
        cdef int64_t tries = 1
        self.work = 0
        cdef Py_ssize_t length, longest = self.attempt(mix(seed), policy, order)
        while longest < self.count and self.work < work:
            policy = NEAREST if layered else ANY if tries % 2 else OLDEST
            length = self.attempt(mix(seed) + tries, policy, self.trial.reserve(self.count))
            if length > longest:
                longest = length
                memcpy(order, self.trial.data(), length * sizeof(int32_t))
            tries += 1
        return longest

    cdef int32_t next_in_patch(self, Queue* queue) noexcept nogil:
        """Take the oldest facet with one glued ridge among those that the present patch touches."""
        cdef int32_t facet
        cdef Py_ssize_t j
        if self.patch_left == 0 or self.patch_served >= queue.facets.size():
            self.patch_served, self.patch_left = queue.facets.size(), VERTICES_PER_PATCH
            queue.served += 1
            return queue.facets[queue.served - 1]
        facet = queue.facets[min(self.patch_served + 6, queue.facets.size() - 1)]
        for j in range(facet * self.width, (facet + 1) * self.width):
            prefetch(&self.glued[self.neighbours[j]])
            prefetch(self.facets + self.neighbours[j] * self.width)
            prefetch(self.neighbours + self.neighbours[j] * self.width)
            if not self.fingerprinted:
                prefetch(&self.lists.span[self.facets[j]])
        facet = queue.facets[self.patch_served]
        self.patch_served += 1
        self.patch_left -= self.glued[facet] == 1
        return facet

    cdef Py_ssize_t attempt(self, uint64_t seed, int policy, int32_t* order) except -1 nogil:
        cdef Py_ssize_t length = 0
        while length == 0:
            if self.fingerprinted:
                length = self.grow(self.fingerprints, seed, policy, order)
            else:
                length = self.grow(self.lists, seed, policy, order)
        return length

    cdef Py_ssize_t grow(
        self, ShelledFaces faces, uint64_t seed, int policy, int32_t* order
    ) except -1 nogil:
        """Return how many facets were shelled, or 0 if ``faces`` ran out of room."""
        cdef Py_ssize_t width = self.width, layers = LAYERS if policy == NEAREST else 1
        cdef Py_ssize_t done = 0, level = 0, layer = 0, turn, size, j
        cdef Random random = seeded(seed)
        cdef uint16_t* glued = self.glued.data()
        cdef int32_t* depth = self.depth.reserve(self.count if policy == NEAREST else 0)
        cdef int32_t* restriction = self.restriction.data()
        cdef int32_t* others = self.others.data()
        cdef Queue* queue
        cdef const int32_t* across
        cdef int32_t facet = below(&random, self.count), other, front = 0
        cdef int64_t next_check = 0
        faces.work = 20 + (self.count >> 5)
        faces.clear()
        memset(glued, 0, self.count * sizeof(uint16_t))
        if <Py_ssize_t>self.waiting.size() < (width + 1) * layers:
            self.waiting.resize((width + 1) * layers)
        for j in range((width + 1) * layers):
            self.waiting[j].facets.clear()
            self.waiting[j].served = 0
        self.occupied.assign(width + 1, 0)
        cdef uint64_t* occupied = self.occupied.data()
        cdef Queue* waiting = self.waiting.data()
        self.patch_left = 0
        waiting[0].facets.push_back(facet)
        occupied[0] = 1
        while level >= 0:
            if not occupied[level]:
                level -= 1
                continue
            if policy == NEAREST:
                # The depths in the queues lie near that of the last facet.
                turn = (front + LAYERS // 2) & 63
                layer = 63 & turn + lowest_bit(
                    occupied[level] >> turn | occupied[level] << (-turn & 63)
                )
            queue = &waiting[level * layers + layer]
            if policy == OLDEST_IN_PATCH and level == 1:
                facet = self.next_in_patch(queue)
            elif policy != ANY:
                facet = queue.facets[queue.served]
                queue.served += 1
            else:
                j = below(&random, queue.facets.size())
                facet = queue.facets[j]
                queue.facets[j] = queue.facets.back()
                queue.facets.pop_back()
            if queue.served == queue.facets.size():
                queue.facets.clear()
                queue.served = 0
                occupied[level] &= ~(1ULL << layer)
            if glued[facet] != level:
                continue
            faces.work += 2 * width
            if faces.work >= next_check:
                next_check = faces.work + 50000
                self.watch.check()
            across = self.neighbours + facet * width
            # At the higher levels the new faces are the facet and the ridge that is not glued.
            if level < width - 1:
                size = 0
                for j in range(width):
                    restriction[size] = others[j - size] = self.facets[facet * width + j]
                    size += glued[across[j]] == SHELLED
                if size and faces.has(restriction, size):
                    continue
                if not faces.add(facet, restriction, others, size):
                    return 0
            glued[facet] = SHELLED
            order[done] = facet
            done += 1
            if policy == NEAREST and level:
                front = depth[facet]
            for j in range(width):
                other = across[j]
                if glued[other] != SHELLED:
                    if policy == NEAREST:
                        depth[other] = min(depth[other], front + 1) if glued[other] else front + 1
                        layer = depth[other] & 63
                    glued[other] += 1
                    waiting[glued[other] * layers + layer].facets.push_back(other)
                    occupied[glued[other]] |= 1ULL << layer
                    level = max(level, <Py_ssize_t>glued[other])
                    prefetch(self.facets + other * width)
                    prefetch(self.neighbours + other * width)
        self.work += faces.work
        return done


def room_for(Py_ssize_t count, Py_ssize_t width, Py_ssize_t vertex_count):
    """Return about the bytes that ``shell`` takes: for the queues and orders, and for the faces."""
    if fingerprints_pay(count, width, vertex_count):
        return 8 * count * width + sizeof(Bucket) * buckets_for(count, width)
    return (8 + sizeof(Listed)) * count * width


def shell(
    const int32_t[:, ::1] facets, const int32_t[:, ::1] neighbours, Py_ssize_t vertex_count,
    uint64_t seed, int64_t work, Watch watch not None,
):
    """Return the numbers of the facets in the longest shelling found, and the work spent.

    The facets must be connected through ridges. An order that is not complete shells a ball.
    """
    order = np.empty(facets.shape[0], np.int32)
    cdef int32_t[::1] out = order
    cdef Sheller sheller = Sheller(watch)
    cdef Py_ssize_t length
    with nogil:
        sheller.load(
            &facets[0, 0], &neighbours[0, 0], facets.shape[0], facets.shape[1], vertex_count
        )
        length = sheller.search(seed, work, &out[0])
    return order[:length], sheller.work


def find_pinch(
    const int32_t[:, ::1] facets, const int32_t[:, ::1] neighbours, Py_ssize_t vertex_count,
    const int32_t[::1] order, Watch watch not None,
):
    """Look for an interior face of the ball that ``order`` shells which lies in a further facet.

    The least face that a facet moves to the interior consists of its vertices outside the
    restriction. Return such a face, that facet and the further one; or ``None``.
    """
    cdef Py_ssize_t count = facets.shape[0], width = facets.shape[1], size = 0, i, j
    cdef vector[int32_t] position = vector[int32_t](count, count)
    cdef vector[int32_t] face = vector[int32_t](width + 1)
    cdef int32_t facet = 0, further = -1
    cdef StarLists rest = StarLists()
    with nogil:
        rest.load(&facets[0, 0], count, width, vertex_count, watch)
        rest.clear()
        for i in range(order.shape[0]):
            position[order[i]] = i
        for i in range(count):
            if i & 0xFFF == 0:
                watch.check()
            if position[i] == count:
                rest.enlist(i, &facets[i, 0], width)
        for facet in range(count):
            if facet & 0xFF == 0:
                watch.check()
            size = 0
            for j in range(width):
                face[size] = facets[facet, j]
                size += position[neighbours[facet, j]] > position[facet]
            # An interior ridge has both its facets in the ball.
            if position[facet] < count and 0 < size < width - 1:
                further = rest.holder(face.data(), size)
                if further >= 0:
                    break
    return None if further < 0 else ([face[j] for j in range(size)], facet, further)
