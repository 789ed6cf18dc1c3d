"""Find edges ``ab`` with the link condition: ``lk a`` and ``lk b`` meet in ``lk ab`` only.

First the vertices: every common neighbour must lie in ``lk ab``. After that, a face in both links
has all its vertices in ``lk ab``, so faces become bit masks over those. The *trace* of a facet is
its mask. The condition holds on faces of every dimension when each intersection of a trace at
``a`` with a trace at ``b`` lies in a facet of ``lk ab``.

An edge whose link has more than 64 vertices is passed over, which is safe.
"""

from libcpp.algorithm cimport sort, unique

from sage_spherecog._kernels.common cimport mix, prefetch
from sage_spherecog._kernels.tables cimport bit
from sage_spherecog._kernels.triangulation cimport Corner, Incidence

cdef enum:
    SETTLED_SLOTS = 256
    # Reading the star of a hub for each of its neighbours would be quadratic.
    HUB_RATIO = 16
    PREFETCHED = 48


cdef class LinkCondition:
    """Work space for the test. Between calls ``edge_degree`` and ``mask`` are zero."""

    def __init__(self, Watch watch):
        self.watch = watch

    cdef int32_t find_partner(
        self, Triangulation triangulation, int32_t vertex, int tries
    ) except -2 nogil:
        """Return a neighbour into which ``vertex`` can be contracted, or -1.

        Only ``tries`` edges are tested: those in the most facets, as they remove the most.
        """
        cdef vector[Incidence]* star = &triangulation.stars[vertex]
        cdef Corner* corners
        cdef int32_t other, partner = -1
        cdef size_t place
        cdef int slot
        cdef int64_t rank, other_size
        if self.mask.size() < triangulation.stars.size():
            self.mask.resize(triangulation.stars.size())
            self.edge_degree.resize(triangulation.stars.size())
        self.neighbours.clear()
        _prefetch_star(triangulation, vertex)
        for place in range(star.size()):
            corners = &triangulation.corners[star[0][place].facet * triangulation.width]
            for slot in range(triangulation.width):
                other = corners[slot].vertex
                if other != vertex:
                    if self.edge_degree[other] == 0:
                        self.neighbours.push_back(other)
                    self.edge_degree[other] += 1
        triangulation.work += 6 * triangulation.width * star.size()

        self.ranking.clear()
        for other in self.neighbours:
            other_size = triangulation.stars[other].size()
            rank = 0 if other_size > HUB_RATIO * <int64_t>star.size() else self.edge_degree[other]
            self.ranking.push_back(pair[int64_t, int32_t](other_size - (rank << 32), other))
        sort(self.ranking.begin(), self.ranking.end())
        triangulation.work += 50 * self.ranking.size()
        try:
            for place in range(min(<size_t>tries, self.ranking.size())):
                if self.holds(triangulation, vertex, self.ranking[place].second):
                    partner = self.ranking[place].second
                    break
        finally:
            for other in self.neighbours:
                self.edge_degree[other] = 0
                self.mask[other] = 0
        return partner

    cdef int holds(self, Triangulation triangulation, int32_t a, int32_t b) except -1 nogil:
        """Test the edge ``ab``, when ``edge_degree`` marks the neighbours of ``a``."""
        cdef vector[Incidence]* star = &triangulation.stars[a]
        cdef Corner* corners
        cdef int32_t vertex
        cdef size_t place, i, j
        cdef int slot, count = 0
        cdef uint64_t face
        _prefetch_star(triangulation, b)
        for vertex in self.neighbours:
            self.mask[vertex] = 0
        self.shared.clear()
        triangulation.work += star.size() + self.neighbours.size()
        for place in range(star.size()):
            if star[0][place].signature & bit(b) and triangulation.has_vertex(
                star[0][place].facet, b
            ):
                corners = &triangulation.corners[star[0][place].facet * triangulation.width]
                face = 0
                for slot in range(triangulation.width):
                    vertex = corners[slot].vertex
                    if vertex != a and vertex != b and self.mask[vertex] == 0:
                        if count == 64:
                            return False
                        self.mask[vertex] = <uint64_t>1 << count
                        count += 1
                    face |= self.mask[vertex]
                self.shared.push_back(face)
                triangulation.work += 10 * triangulation.width

        self.settled.assign(SETTLED_SLOTS, 0)
        if not self.collect_traces(triangulation, b, &self.far):
            return False
        if self.far.empty():
            return True
        self.collect_traces(triangulation, a, &self.near)
        for i in range(self.near.size()):
            if i % 64 == 63:
                self.watch.check()
            for j in range(self.far.size()):
                if not self.is_shared(triangulation, self.near[i] & self.far[j]):
                    return False
        return True

    cdef int collect_traces(
        self, Triangulation triangulation, int32_t vertex, vector[uint64_t]* traces
    ) except -1 nogil:
        """List the traces at ``vertex`` that are no faces of the edge's link.

        At ``b``, return false on meeting a neighbour of ``a`` outside that link.
        """
        cdef vector[Incidence]* star = &triangulation.stars[vertex]
        cdef bint at_b = self.edge_degree[vertex] > 0
        cdef Corner* corners
        cdef int32_t met
        cdef size_t place, kept = 0
        cdef int slot
        cdef uint64_t face
        traces.clear()
        for place in range(star.size()):
            corners = &triangulation.corners[star[0][place].facet * triangulation.width]
            triangulation.work += 6 * triangulation.width
            face = 0
            for slot in range(triangulation.width):
                met = corners[slot].vertex
                face |= self.mask[met]
                if at_b and self.edge_degree[met] and not self.mask[met] and met != vertex:
                    return False
            if face & (face - 1):
                traces.push_back(face)
        sort(traces.begin(), traces.end())
        triangulation.work += 50 * traces.size()
        traces.erase(unique(traces.begin(), traces.end()), traces.end())
        for place in range(traces.size()):
            if place % 1024 == 1023:
                self.watch.check()
            if not self.is_shared(triangulation, traces[0][place]):
                traces[0][kept] = traces[0][place]
                kept += 1
        traces.resize(kept)
        return True

    cdef bint is_shared(self, Triangulation triangulation, uint64_t face) noexcept nogil:
        """Tell whether ``face`` lies in the edge's link. ``settled`` remembers some that do."""
        cdef size_t place, slot = mix(face) % SETTLED_SLOTS
        triangulation.work += 8
        if self.settled[slot] == face:
            return True
        for place in range(self.shared.size()):
            if face & ~self.shared[place] == 0:
                self.settled[slot] = face
                triangulation.work += 20 + place
                return True
        triangulation.work += 20 + self.shared.size()
        return False


cdef inline void _prefetch_star(Triangulation triangulation, int32_t vertex) noexcept nogil:
    cdef vector[Incidence]* star = &triangulation.stars[vertex]
    cdef size_t place
    for place in range(min(star.size(), <size_t>PREFETCHED)):
        prefetch(&triangulation.corners[star[0][place].corner])
