"""Random moves on a gluing of pentachora that prefer edges of equal degree.

The *degree* of an edge is the number of times that pentachora have it. Unbiased moves let one edge
take nearly all: in the hardest spheres of the census the degrees are 2, 2 and 56. An edge can only
go at degree 4 or less, so that one stays for ever, and with it the trap. Here a 3-3 move that
raises the sum of the squared degrees is made less often, by Metropolis's rule, until every edge has
had its chance to go. The other moves are those of the ``descent`` kernel.

Each pentachoron has a label for each of its edges, which ``merged`` leads to the edge.
"""

cimport cython
from libc.stdint cimport INT64_MAX, int32_t, int64_t, uint32_t, uint64_t
from libcpp.vector cimport vector

from sage_spherecog._kernels.common cimport Random, below, leading_zeros, next64, seeded
from sage_spherecog._kernels.descent cimport Heat, Trial, draw, has_degree_three, stir
from sage_spherecog._kernels.pairing cimport CORNERS, EDGES, MASK, Pairing, Simplex, root
from sage_spherecog._kernels.watch cimport Watch

cdef enum:
    HOT_RATE = 4000  # of 65,536 trials
    WARM_RATE = 1500
    WARM_EXCESS = 4
    COOLING_ROUNDS = 20


@cython.final
cdef class Leveller:
    cdef Pairing gluing
    cdef Random random
    # A move that raises the sum by this much more is made half as often.
    cdef uint32_t tolerance
    cdef vector[int32_t] merged, degree

    def __cinit__(self, Pairing gluing, uint64_t seed, uint32_t tolerance):
        cdef int32_t simplex, label
        cdef int i
        self.gluing, self.random, self.tolerance = gluing, seeded(seed), tolerance
        # Around a single vertex, moves mix slowly.
        if gluing.vertices == 1:
            gluing.flip(0, MASK)
        gluing.forget_classes()
        for simplex in range(<int32_t>gluing.simplices.size()):
            for i in range(EDGES):
                label = gluing.class_of(simplex, gluing.tables.edge[i])
                gluing.simplices[simplex].edge[i] = label
                if label == <int32_t>self.merged.size():
                    self.new_edge(gluing.queue.size())

    cdef int new_edge(self, int32_t degree) except -1 nogil:
        self.merged.push_back(self.merged.size())
        self.degree.push_back(degree)
        return 0

    cdef inline int32_t edge_at(self, const Simplex* at, int mask) noexcept nogil:
        return root(self.merged.data(), at.edge[self.gluing.tables.edge_number[mask]])

    cdef inline int32_t spoke(self, const Simplex* at, int facet, int corner) noexcept nogil:
        """Return the edge from ``corner`` to the apex of the neighbour at ``facet``."""
        cdef int mask = self.gluing.tables.face[at.gluing[facet]][1 << facet | 1 << corner]
        return self.edge_at(&self.gluing.simplices[at.neighbour[facet]], mask)

    cdef int two_four(self, int32_t simplex, int facet) except -1 nogil:
        """The new edge has degree 4, and the edges from its ends to the facet each gain 2."""
        cdef Simplex at = self.gluing.simplices[simplex]
        cdef int32_t* spokes = self.gluing.spokes
        cdef int i
        for i in range(CORNERS):
            spokes[i] = self.merged.size() if i == facet else self.spoke(&at, facet, i)
        if self.gluing.flip(simplex, MASK ^ 1 << facet):
            self.new_edge(4)
            for i in range(CORNERS):
                if i != facet:
                    self.degree[spokes[i]] += 2
                    self.degree[self.edge_at(&at, 1 << facet | 1 << i)] += 2
        return 0

    cdef int three_three(self, int32_t simplex, int a, int b) except -1 nogil:
        """The edges of the old triangle each lose 2, and those of the new one gain as much."""
        cdef const Simplex* at = &self.gluing.simplices[simplex]
        cdef int32_t* spokes = self.gluing.spokes
        cdef int32_t losing[3]
        cdef int32_t gaining[3]
        cdef int i, triangle = MASK ^ 1 << a ^ 1 << b, corners = triangle
        cdef int64_t rise = 0
        gaining[0] = self.edge_at(at, MASK ^ triangle)
        gaining[1], gaining[2] = self.spoke(at, b, a), self.spoke(at, a, b)
        for i in range(3):
            losing[i] = self.edge_at(at, triangle ^ corners & -corners)
            corners &= corners - 1
            rise += self.shift(losing[i], gaining[i])
        if rise <= 0 or rise < self.allowance():
            for i in range(CORNERS):
                spokes[i] = self.spoke(at, b if i == a else a, i)
            if self.gluing.flip(simplex, triangle):
                return 0
        for i in range(3):
            self.shift(gaining[i], losing[i])
        return 0

    cdef inline int64_t shift(self, int32_t losing, int32_t gaining) noexcept nogil:
        """Move 2 from one degree to another, and return the rise in the sum of the squares."""
        self.degree[losing] -= 2
        self.degree[gaining] += 2
        if losing == gaining:
            return 0
        return 4 * (<int64_t>self.degree[gaining] - self.degree[losing]) - 8

    cdef inline int64_t allowance(self) noexcept nogil:
        """Draw from nearly an exponential law, in integers so that all platforms agree."""
        cdef int64_t halvings = leading_zeros(next64(&self.random) | 1)
        return halvings * self.tolerance + below(&self.random, self.tolerance)

    cdef int two_zero(self, int32_t simplex, int a, int b) except -1 nogil:
        """Flatten a pillow. If it shares just the facets a and b, two edges become one."""
        cdef Simplex top = self.gluing.simplices[simplex]
        cdef Simplex bottom = self.gluing.simplices[top.neighbour[a]]
        cdef int i, shared = 0, mask = 1 << a | 1 << b
        cdef int32_t kept = self.edge_at(&top, mask)
        cdef int32_t lost = self.edge_at(&bottom, self.gluing.tables.face[top.gluing[a]][mask])
        for i in range(CORNERS):
            shared += top.neighbour[i] == top.neighbour[a] and top.gluing[i] == top.gluing[a]
        # The move would be refused, but only after a walk round that edge.
        if shared == 2 and kept == lost:
            return 0
        if not self.gluing.flatten(simplex, a, self.gluing.vertices):
            return 0
        for i in range(EDGES):
            self.degree[root(self.merged.data(), top.edge[i])] -= 1
            self.degree[root(self.merged.data(), bottom.edge[i])] -= 1
        if kept != lost:
            self.merged[lost] = kept
            self.degree[kept] += self.degree[lost]
            self.degree[lost] = 0
        return 0

    cdef int heat(self, size_t ceiling, int64_t trials) except -1 nogil:
        cdef const Simplex* at
        cdef Trial trial
        while trials:
            if trials & 1023 == 0:
                self.gluing.watch.check()
            trials -= 1
            trial = draw(self.gluing, &self.random)
            at = &self.gluing.simplices[trial.simplex]
            if trial.chance < HOT_RATE:
                if self.gluing.simplices.size() < ceiling:
                    self.two_four(trial.simplex, trial.a)
            elif at.neighbour[trial.a] == at.neighbour[trial.b]:
                if at.gluing[trial.a] == at.gluing[trial.b]:
                    self.two_zero(trial.simplex, trial.a, trial.b)
            elif has_degree_three(self.gluing, trial):
                self.three_three(trial.simplex, trial.a, trial.b)
        return 0

    cdef int cool(self, size_t size, int64_t trials) except -1 nogil:
        """Anneal without a bias, until the gluing is back at ``size``."""
        cdef int _round, vertices = self.gluing.vertices
        cdef Heat warm = Heat(WARM_RATE, 0, 0, vertices)
        for _round in range(COOLING_ROUNDS):
            if self.gluing.simplices.size() <= size:
                break
            warm.ceiling = self.gluing.simplices.size() + WARM_EXCESS
            stir(self.gluing, &self.random, warm, trials // COOLING_ROUNDS, INT64_MAX)
            stir(self.gluing, &self.random, Heat(0, 0, 0, vertices), trials // 100, INT64_MAX)
        return 0

    def degrees(self):
        """Return the degrees of the edges, as they were when the heat ended."""
        return sorted([degree for degree in self.degree if degree])


def level(bytes table, uint64_t seed, uint32_t tolerance, size_t excess, int64_t hot, int64_t cold,
          size_t canonical_up_to, Watch watch):
    """Make ``hot`` trials with ``excess`` pentachora more, and then up to about ``cold`` ones.

    Return the table reached, the log as bytes, the start of the new numbering, and the degrees.
    """
    cdef Pairing gluing = Pairing(table, watch)
    cdef size_t size = gluing.simplices.size()
    if gluing.corners != CORNERS:
        raise ValueError("only pentachora have a move that keeps their number")
    cdef Leveller leveller = Leveller(gluing, seed, tolerance)
    with nogil:
        leveller.heat(size + excess, hot)
        leveller.cool(size, cold)
    end, first = gluing.renumbered(gluing.simplices.size() <= canonical_up_to)
    return end, gluing.moves(), first, leveller.degrees()
