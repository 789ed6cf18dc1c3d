"""A pure simplicial complex that bistellar moves and edge contractions change in place.

Facet ``f`` is the run of ``width`` corners from ``f * width``, in no particular order, and the
facets are always ``0..size-1``. A corner knows the corner that faces it across the opposite
ridge; on the boundary it is ``UNGLUED``. Where three facets share a ridge, two may be glued.

The star of a vertex lists its facets, each with a *signature*: the bits ``v mod 64`` of the
facet's vertices. A search for a face therefore reads one short array, and compares vertices
only where the signature fits. With at most 64 vertices the signature is the facet itself.

A move is ``width + 1`` vertices: first the face ``A`` that goes, then the face ``B`` that comes.
``work`` counts what all this has cost, in nanoseconds of a nominal core.
"""

import numpy as np

cimport cython
from libcpp.algorithm cimport replace, sort


@cython.final
cdef class Triangulation:
    """The complex with the rows of ``facets``; ``neighbours`` has the row across each ridge."""

    def __init__(self, const int32_t[:, ::1] facets, const int32_t[:, ::1] neighbours, Watch watch):
        self.load(facets, neighbours, watch)

    def facets(self):
        """Return the facets as rows, each in no particular order."""
        rows = np.empty((self.size, self.width), dtype=np.int32)
        cdef int32_t[::1] flat = rows.reshape(-1)
        cdef Py_ssize_t corner
        for corner in range(flat.shape[0]):
            flat[corner] = self.corners[corner].vertex
        return rows

    cdef int load(
        self, const int32_t[:, ::1] facets, const int32_t[:, ::1] neighbours, Watch watch
    ) except -1:
        cdef int32_t facet, other, slots = np.max(facets) + 1
        cdef int slot, back
        cdef Corner* corner
        self.size, self.width = facets.shape[0], facets.shape[1]
        self.vertex_count = 0
        self.work += 30 * self.size * self.width
        with nogil:
            self.corners.resize(self.size * self.width)
            self.rim.resize((self.width + 1) * (self.width + 1))
            self.spare_vertices.clear()
            self.stars.clear()
            self.reserve_vertex(slots - 1)
            for facet in range(self.size):
                if facet % 1024 == 0:
                    watch.check()
                for slot in range(self.width):
                    corner = &self.corners[facet * self.width + slot]
                    corner.vertex = facets[facet, slot]
                    corner.across = corner.apex = UNGLUED
                    other = neighbours[facet, slot]
                    for back in range(self.width if other >= 0 else 0):
                        if neighbours[other, back] == facet:
                            corner.across = other * self.width + back
                            corner.apex = facets[other, back]
                self.enlist(facet)
        return 0

    cdef int32_t spare_vertex(self) except -1 nogil:
        """Return a number that no vertex has, an old one if possible."""
        while not self.spare_vertices.empty():
            if self.stars[self.spare_vertices.back()].empty():
                return self.spare_vertices.back()
            self.spare_vertices.pop_back()
        self.spare_vertices.push_back(self.stars.size())
        self.reserve_vertex(self.spare_vertices.back())
        return self.spare_vertices.back()

    cdef int reserve_vertex(self, int32_t vertex) except -1 nogil:
        """Make room for a vertex with this number."""
        if <size_t>vertex >= self.stars.size():
            self.stars.resize(vertex + 1)
            self.index_in_face.resize(vertex + 1)
        return 0

    cdef bint has_vertex(self, int32_t facet, int32_t vertex) noexcept nogil:
        return _has_face(&self.corners[facet * self.width], self.width, &vertex, 1)

    cdef int count_facets(self, const int32_t* face, int length, int limit) noexcept nogil:
        """Count the facets that contain ``face``, but not beyond ``limit``."""
        cdef uint64_t wanted = _signature(face, length)
        cdef vector[Incidence]* star = _smallest_star(self, face, length)
        cdef Incidence* entry = star.data()
        cdef Incidence* end = entry + star.size()
        cdef bint exact = self.stars.size() <= 64
        cdef int count = 0
        while entry != end and count < limit:
            if entry.signature & wanted == wanted:
                count += exact or _has_face(
                    &self.corners[entry.facet * self.width], self.width, face, length
                )
                self.work += 8
            entry += 1
        self.work += 10 + (entry - star.data()) // 2
        return count

    cdef int32_t find_facet(self, const int32_t* face, int length) noexcept nogil:
        """Return a facet that contains ``face``, or -1."""
        cdef uint64_t wanted = _signature(face, length)
        cdef vector[Incidence]* star = _smallest_star(self, face, length)
        cdef size_t place
        for place in range(star.size()):
            if star[0][place].signature & wanted == wanted and _has_face(
                &self.corners[star[0][place].facet * self.width], self.width, face, length
            ):
                return star[0][place].facet
        return -1

    cdef int flip(self, int32_t facet, const int32_t* move, int length) except -1 nogil:
        """Make the proper ``move``, whose ``A`` has ``length`` vertices and lies in ``facet``.

        Afterwards ``fresh`` lists the new facets.
        """
        cdef int width = self.width, others = width + 1 - length
        cdef int i, j, slot, index
        cdef int32_t start, vertex
        cdef Corner* old
        cdef Corner* new

        # doomed[j] is the old facet without the j-th vertex of B.
        for i in range(width + 1):
            self.index_in_face[move[i]] = i
        self.doomed.assign(others, facet)
        old = &self.corners[facet * width]
        for slot in range(width):
            index = self.index_in_face[old[slot].vertex]
            if index >= length:
                self.doomed[index - length] = old[slot].across // width
        # rim[j, i] remembers what lies beyond the ridge without B's j-th and A's i-th vertex.
        for j in range(others):
            old = &self.corners[self.doomed[j] * width]
            for slot in range(width):
                self.rim[j * (width + 1) + self.index_in_face[old[slot].vertex]] = old[slot]
            self.delist(self.doomed[j])
        while <int>self.doomed.size() < length:
            self.doomed.push_back(self.size)
            self.size += 1
        if self.corners.size() < <size_t>self.size * width:
            self.corners.resize(<size_t>self.size * width)

        # The i-th new facet is B followed by A without its i-th vertex.
        for i in range(length):
            start = self.doomed[i] * width
            new = &self.corners[start]
            for j in range(others):
                vertex = move[length + j]
                new[j] = self.rim[j * (width + 1) + i]
                new[j].vertex = vertex
                if new[j].across != UNGLUED:
                    self.corners[new[j].across].across = start + j
                    self.corners[new[j].across].apex = vertex
            for j in range(length - 1):
                index = j + (j >= i)
                new[others + j].vertex = move[index]
                new[others + j].apex = move[i]
                new[others + j].across = self.doomed[index] * width + others + i - (i > index)
            self.enlist(self.doomed[i])

        if length == 1:
            self.spare_vertices.push_back(move[0])
        self.fresh.assign(self.doomed.begin(), self.doomed.begin() + length)
        self.doomed.erase(self.doomed.begin(), self.doomed.begin() + length)
        self.work += 6 * width * (width + 1)
        return self.close_gaps()

    cdef int contract(self, int32_t kept, int32_t dropped) except -1 nogil:
        """Shrink an edge with the link condition, in a closed pseudomanifold, to ``kept``."""
        cdef Incidence entry
        cdef Corner* corner
        cdef Corner near, far
        self.doomed.clear()
        self.work += 15 * self.width * self.stars[dropped].size()
        while not self.stars[dropped].empty():
            entry = self.stars[dropped].back()
            corner = &self.corners[entry.corner]
            self.delist(entry.facet)
            if self.has_vertex(entry.facet, kept):
                # The facet is squeezed flat, so its two ridges without the edge become one.
                near = corner[0]
                corner = &self.corners[entry.facet * self.width]
                while corner.vertex != kept:
                    corner += 1
                far = corner[0]
                self.corners[near.across].across = far.across
                self.corners[near.across].apex = far.apex
                self.corners[far.across].across = near.across
                self.corners[far.across].apex = near.apex
                self.doomed.push_back(entry.facet)
            else:
                corner.vertex = kept
                self.corners[corner.across].apex = kept
                self.enlist(entry.facet)
        self.spare_vertices.push_back(dropped)
        return self.close_gaps()

    cdef int enlist(self, int32_t facet) except -1 nogil:
        """Enter ``facet`` in the stars of its vertices."""
        cdef Corner* corners = &self.corners[facet * self.width]
        cdef vector[Incidence]* star
        cdef Incidence entry
        cdef int slot
        entry.signature, entry.facet = 0, facet
        for slot in range(self.width):
            entry.signature |= bit(corners[slot].vertex)
        for slot in range(self.width):
            star = &self.stars[corners[slot].vertex]
            self.vertex_count += star.empty()
            corners[slot].place = star.size()
            entry.corner = facet * self.width + slot
            star.push_back(entry)
        return 0

    cdef int delist(self, int32_t facet) except -1 nogil:
        """Take ``facet`` out of the stars of its vertices."""
        cdef Corner* corners = &self.corners[facet * self.width]
        cdef vector[Incidence]* star
        cdef int slot
        for slot in range(self.width):
            star = &self.stars[corners[slot].vertex]
            star[0][corners[slot].place] = star.back()
            self.corners[star.back().corner].place = corners[slot].place
            star.pop_back()
            self.vertex_count -= star.empty()
        return 0

    cdef int close_gaps(self) except -1 nogil:
        """Move the last facets into the places of the delisted ones in ``doomed``."""
        cdef int32_t gap, target
        cdef int slot
        cdef Corner corner
        if self.doomed.size() > 1:
            sort(self.doomed.begin(), self.doomed.end())
        while not self.doomed.empty():
            gap = self.doomed.back()
            self.doomed.pop_back()
            self.size -= 1
            if gap == self.size:
                continue
            replace(self.fresh.begin(), self.fresh.end(), self.size, gap)
            for slot in range(self.width):
                target = gap * self.width + slot
                corner = self.corners[self.size * self.width + slot]
                self.corners[target] = corner
                self.stars[corner.vertex][corner.place].facet = gap
                self.stars[corner.vertex][corner.place].corner = target
                if corner.across != UNGLUED:
                    self.corners[corner.across].across = target
        return 0


cdef inline uint64_t _signature(const int32_t* face, int length) noexcept nogil:
    cdef uint64_t signature = 0
    cdef int i
    for i in range(length):
        signature |= bit(face[i])
    return signature


cdef inline vector[Incidence]* _smallest_star(
    Triangulation triangulation, const int32_t* face, int length
) noexcept nogil:
    cdef vector[Incidence]* smallest = &triangulation.stars[face[0]]
    cdef int i
    for i in range(1, length):
        if triangulation.stars[face[i]].size() < smallest.size():
            smallest = &triangulation.stars[face[i]]
    return smallest


cdef inline bint _has_face(
    const Corner* corners, int width, const int32_t* face, int length
) noexcept nogil:
    cdef int i, slot
    cdef bint found
    for i in range(length):
        found = False
        for slot in range(width):
            found |= corners[slot].vertex == face[i]
        if not found:
            return False
    return True
