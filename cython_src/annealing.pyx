"""Bistellar annealing on one triangulation, with a journal of the moves.

Each corner proposes one move. With ``w`` the apex beyond its ridge, ``B`` is ``w`` and those
vertices of the facet whose opposite neighbour also has the apex ``w``; ``A`` is the rest. So the
candidates need no table of faces, and a move changes only those of its own facets. A *k-move* has
``k + 1`` vertices in ``B``.

A row of the journal is the number of vertices in ``A`` followed by the move, or 0 followed by the
kept and the dropped vertex of a contraction. The *best* complex is the one with the fewest
vertices, then facets, and ``best_length`` rows lead to it.
"""

import numpy as np

cimport cython
from libc.stdint cimport int32_t, int64_t, uint64_t
from libc.string cimport memcpy
from libcpp.algorithm cimport sort
from libcpp.pair cimport pair
from libcpp.vector cimport vector

from sage_spherecog._kernels.common cimport Random, below, next64, seeded, uniform
from sage_spherecog._kernels.contraction cimport LinkCondition
from sage_spherecog._kernels.tables cimport Tables
from sage_spherecog._kernels.triangulation cimport UNGLUED, Corner, Triangulation
from sage_spherecog._kernels.watch cimport Watch

cdef enum:
    BATCH = 32
    NANOSECONDS_PER_UNIT = 10
    NANOSECONDS_BETWEEN_CHECKS = 200_000


@cython.final
cdef class Annealer:
    """Moves on the ``Triangulation`` with these ``facets`` and ``neighbours``.

    Each search stops early once ``work`` passes ``work_limit`` or the journal has
    ``length_limit`` rows. If the watch strikes, the complex and the journal still agree.
    """

    cdef Triangulation triangulation
    cdef LinkCondition link_condition
    cdef Watch watch
    cdef Random random
    cdef object start, start_neighbours
    cdef int width
    cdef vector[int32_t] rows, move
    cdef vector[vector[int32_t]] candidates
    cdef int64_t next_check, last_contraction
    cdef public int64_t work_limit, length_limit
    cdef readonly int64_t length, best_length
    cdef readonly int32_t best_vertex_count, best_size

    def __init__(self, facets, neighbours, uint64_t seed, Watch watch):
        self.start, self.start_neighbours = facets, neighbours
        self.triangulation = Triangulation(facets, neighbours, watch)
        self.link_condition = LinkCondition(watch)
        self.watch = watch
        self.random = seeded(seed)
        self.width = self.triangulation.width
        self.move.resize(self.width + 1)
        self.candidates.resize(self.width)
        self.work_limit = self.length_limit = 1 << 58
        self.best_vertex_count, self.best_size = self.vertex_count, self.size

    @property
    def work(self):
        """The work done so far."""
        return self.triangulation.work // NANOSECONDS_PER_UNIT

    @property
    def size(self):
        """The number of facets."""
        return self.triangulation.size

    @property
    def vertex_count(self):
        """The number of vertices."""
        return self.triangulation.vertex_count

    @property
    def exhausted(self):
        """Whether a limit is reached, or the boundary of a simplex."""
        return not self.may_go_on()

    def facets(self):
        """Return the present facets, as unsorted rows."""
        return self.triangulation.facets()

    def journal(self):
        """Return the moves that lead from the first complex to the present one."""
        result = np.empty((self.length, self.width + 2), dtype=np.int32)
        cdef int32_t[:, ::1] view = result
        if self.length:
            memcpy(&view[0, 0], self.rows.data(), self.length * (self.width + 2) * sizeof(int32_t))
        return result

    def contract(self, int tries):
        """Try ``tries`` edges at each vertex, smallest stars first; return how many gave way.

        The complex must be a closed pseudomanifold.
        """
        cdef vector[pair[size_t, int32_t]] order
        cdef int32_t vertex, partner
        cdef int64_t before = self.length
        cdef size_t place
        with nogil:
            self.triangulation.list_stars()
            for vertex in range(<int32_t>self.triangulation.stars.size()):
                if not self.triangulation.stars[vertex].empty():
                    order.push_back(
                        pair[size_t, int32_t](self.triangulation.stars[vertex].size(), vertex)
                    )
            sort(order.begin(), order.end())
            for place in range(order.size()):
                if not self.may_go_on():
                    break
                vertex = order[place].second
                # A star that has doubled waits for the next sweep, so that none runs away.
                if self.triangulation.stars[vertex].size() > 2 * order[place].first:
                    continue
                partner = self.link_condition.find_partner(self.triangulation, vertex, tries)
                if partner >= 0:
                    self.triangulation.contract(partner, vertex)
                    self.move[0], self.move[1] = partner, vertex
                    self.record(0)
                    self.last_contraction = self.length
        return self.length - before

    def cool(self):
        """Make random k-moves with ``k > d/2``, the largest ``k`` first; return how many.

        Candidates come from one sweep and from the facets that the moves make. If none was
        proper, the complex is a local minimum.
        """
        cdef int64_t before = self.length
        cdef int32_t facet, corner
        cdef int kind = self.width - 1, lowest = (self.width + 1) // 2
        cdef size_t place
        cdef vector[int32_t]* bucket
        with nogil:
            for place in range(self.candidates.size()):
                self.candidates[place].clear()
            for facet in range(self.triangulation.size):
                self.poll()
                self.offer(facet, lowest)
            while kind >= lowest and self.may_go_on():
                bucket = &self.candidates[kind]
                if bucket.empty():
                    kind -= 1
                    continue
                place = below(&self.random, bucket.size())
                corner = bucket[0][place]
                bucket[0][place] = bucket.back()
                bucket.pop_back()
                facet = corner // self.width
                if (
                    facet < self.triangulation.size
                    and self.kind_at(facet, corner) == kind
                    and self.try_move(facet, corner, kind)
                ):
                    for place in range(<size_t>(self.width - kind)):
                        self.offer(self.triangulation.fresh[place], lowest)
                    kind = self.width - 1
        return self.length - before

    def heat(self, const double[::1] weights, int64_t count):
        """Make ``count`` random moves, each a k-move with a chance in ratio to ``weights[k]``.

        A turn is lost if sampling finds no proper move of its kind.
        """
        cdef double draw, total = np.sum(weights)
        cdef int kind
        cdef int64_t patience
        cdef int32_t facet, corner
        with nogil:
            while count > 0 and self.may_go_on():
                count -= 1
                draw = uniform(&self.random) * total
                kind = 0
                while kind + 1 < weights.shape[0] and draw >= weights[kind]:
                    draw -= weights[kind]
                    kind += 1
                patience = min(<int64_t>self.triangulation.size * self.width, 2000)
                while patience > 0:
                    patience -= 1
                    facet = below(&self.random, self.triangulation.size)
                    corner = facet * self.width + below(&self.random, self.width)
                    if kind == 0:
                        if self.try_subdivide(facet):
                            break
                    elif self.kind_at(facet, corner) == kind and self.try_move(facet, corner, kind):
                        break

    def walk(self, const double[::1] chances, int64_t proposals):
        """Propose the moves of random corners, and take a proper k-move with ``chances[k]``.

        After each ``BATCH`` of corners, a 0-move is made with ``chances[0]``.
        """
        cdef vector[uint64_t] thresholds = vector[uint64_t](self.width + 1)
        cdef int kind
        for kind in range(1, self.width):
            thresholds[kind] = <uint64_t>(chances[kind] * 65536)
        with nogil:
            self.triangulation.tabulate()
            while proposals > 0 and self.may_go_on():
                proposals -= BATCH
                self.propose(thresholds.data())
                if uniform(&self.random) < chances[0]:
                    self.try_subdivide(below(&self.random, self.triangulation.size))

    def replay(self, const int32_t[:, ::1] journal):
        """Repeat the rows of another annealer's journal, from the complex at which they began."""
        cdef Py_ssize_t row
        with nogil:
            self.triangulation.list_stars()
            for row in range(journal.shape[0]):
                self.poll()
                memcpy(self.move.data(), &journal[row, 1], (self.width + 1) * sizeof(int32_t))
                self.redo(self.move.data(), journal[row, 0])
                self.record(journal[row, 0])

    def rewind(self, Watch watch not None):
        """Go back to the best complex. If ``watch`` strikes, this annealer is of no more use."""
        cdef int64_t row, stop = self.best_length
        cdef int32_t* entry
        cdef int i, span = self.width + 1
        self.triangulation.list_stars()
        if self.last_contraction > stop or self.length > 2 * stop + self.start.shape[0]:
            # A contraction cannot be undone, and a long way back is dearer than a new start.
            self.triangulation.load(self.start, self.start_neighbours, watch)
            self.last_contraction = 0
            with nogil:
                for row in range(stop):
                    watch.check()
                    entry = &self.rows[row * (span + 1)]
                    self.redo(entry + 1, entry[0])
                    if entry[0] == 0:
                        self.last_contraction = row + 1
        else:
            with nogil:
                for row in range(self.length - 1, stop - 1, -1):
                    watch.check()
                    entry = &self.rows[row * (span + 1)]
                    for i in range(span):
                        self.move[i] = entry[1 + (i + entry[0]) % span]
                    self.redo(self.move.data(), span - entry[0])
        self.length = stop

    cdef inline int poll(self) except -1 nogil:
        if self.triangulation.work >= self.next_check:
            self.next_check = self.triangulation.work + NANOSECONDS_BETWEEN_CHECKS
            self.watch.check()
        return 0

    cdef inline int may_go_on(self) except -1 nogil:
        self.poll()
        return (
            self.triangulation.work < self.work_limit * NANOSECONDS_PER_UNIT
            and self.length < self.length_limit
            and not self.triangulation.vertex_count == self.triangulation.size == self.width + 1
        )

    cdef inline int kind_at(self, int32_t facet, int32_t corner) noexcept nogil:
        """Return the ``k`` of the corner's k-move, or 0 if it proposes none."""
        cdef Corner* corners = &self.triangulation.corners[facet * self.width]
        cdef int32_t apex = self.triangulation.corners[corner].apex
        cdef int slot, kind = 0
        for slot in range(self.width):
            kind += corners[slot].apex == apex
        self.triangulation.work += 10 + 2 * self.width
        return kind if apex != UNGLUED and kind < self.width else 0

    cdef int propose(self, const uint64_t* thresholds) except -1 nogil:
        """Draw ``BATCH`` corners and sift them without a branch; then try those that are left."""
        cdef int32_t facets[BATCH]
        cdef int32_t places[BATCH]
        cdef int kinds[BATCH]
        cdef const Corner* corners
        cdef int32_t facet, own, mate, apex
        cdef int i, slot, chosen, kind, left = 0, width = self.width
        cdef uint64_t bits, blocked, size = self.triangulation.size
        cdef uint64_t known = self.triangulation.tabulated
        cdef const Tables* tables = &self.triangulation.tables
        cdef Random random = self.random
        for _ in range(BATCH):
            bits = next64(&random)
            facet, chosen = ((bits >> 32) * size) >> 32, ((bits & 0xFFFF) * width) >> 16
            corners = &self.triangulation.corners[facet * width]
            own, apex = corners[chosen].vertex, corners[chosen].apex
            kind = mate = 0
            for slot in range(width):
                kind += corners[slot].apex == apex
                mate ^= corners[slot].vertex & -<int32_t>(corners[slot].apex == apex)
            # For a 1-move this asks for the edge B, and for a 2-move for the triangle B.
            mate ^= own & -<int32_t>(kind != 1)
            blocked = tables.joins[own & 63][mate & 63] >> (apex & 63) & known & (kind <= 2)
            facets[left], places[left], kinds[left] = facet, facet * width + chosen, kind
            left += ((bits >> 16) & 0xFFFF < thresholds[kind]) & ~blocked
        self.random = random
        self.triangulation.work += BATCH * 2 * width
        for i in range(left):
            if facets[i] < self.triangulation.size and (
                self.kind_at(facets[i], places[i]) == kinds[i]
            ):
                self.try_move(facets[i], places[i], kinds[i])
        return 0

    cdef int offer(self, int32_t facet, int lowest) except -1 nogil:
        """List the facet's candidates for k-moves with ``k >= lowest``."""
        cdef int32_t corner
        cdef int kind
        for corner in range(facet * self.width, (facet + 1) * self.width):
            kind = self.kind_at(facet, corner)
            if kind >= lowest:
                self.candidates[kind].push_back(corner)
        return 0

    cdef int try_move(self, int32_t facet, int32_t corner, int kind) except -1 nogil:
        """Make the corner's move if it is proper."""
        cdef Corner* corners = &self.triangulation.corners[facet * self.width]
        cdef int32_t apex = self.triangulation.corners[corner].apex
        cdef int32_t* move = self.move.data()
        cdef int slot, length = self.width - kind, front = 0, back = length
        cdef bint comes
        for slot in range(self.width):
            comes = corners[slot].apex == apex
            move[back if comes else front] = corners[slot].vertex
            back += comes
            front += not comes
        move[back] = apex
        if not self.triangulation.is_proper(facet, move, length):
            return False
        self.triangulation.flip(facet, move, length)
        self.record(length)
        return True

    cdef int try_subdivide(self, int32_t facet) except -1 nogil:
        """Make a 0-move, unless the facet has no neighbour and so could never use it."""
        cdef Corner* corners = &self.triangulation.corners[facet * self.width]
        cdef bint glued = False
        cdef int slot
        for slot in range(self.width):
            self.move[slot] = corners[slot].vertex
            glued |= corners[slot].across != UNGLUED
        self.triangulation.work += self.width
        if glued:
            self.move[self.width] = self.triangulation.spare_vertex()
            self.triangulation.flip(facet, self.move.data(), self.width)
            self.record(self.width)
        return glued

    cdef int redo(self, const int32_t* move, int length) except -1 nogil:
        """Make a move of the journal."""
        if length == 0:
            return self.triangulation.contract(move[0], move[1])
        return self.triangulation.flip(
            self.triangulation.find_facet(move, self.width, 0), move, length
        )

    cdef inline int record(self, int length) except -1 nogil:
        cdef size_t start = self.length * (self.width + 2)
        cdef int32_t vertex_count = self.triangulation.vertex_count
        if self.rows.size() < start + self.width + 2:
            self.rows.resize(start + 1024 * (self.width + 2))
        self.rows[start] = length
        memcpy(&self.rows[start + 1], self.move.data(), (self.width + 1) * sizeof(int32_t))
        self.length += 1
        if vertex_count < self.best_vertex_count or (
            vertex_count == self.best_vertex_count and self.triangulation.size < self.best_size
        ):
            self.best_vertex_count, self.best_size = vertex_count, self.triangulation.size
            self.best_length = self.length
        return 0
