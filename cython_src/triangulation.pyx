"""A pure simplicial complex that bistellar moves and edge contractions change in place.

Facet ``f`` is the run of ``width`` corners from ``f * width``, in no particular order, and the
facets are always ``0, ..., size - 1``. A corner knows the corner that faces it across the opposite
ridge; on the boundary it is ``UNGLUED``. Where three facets share a ridge, two may be glued.

Faces are found through one of two indices. ``stars`` lists the facets at each vertex, each with a
*signature*: the bits ``v mod 64`` of its vertices. A search reads one short array, and compares
vertices only where the signature fits. While the complex is ``tabulated`` those lists lie idle,
and the faster ``tables`` of a small complex are kept up instead.

A move is ``width + 1`` vertices: first the face ``A`` that goes, then the face ``B`` that comes.
``work`` counts what all this has cost, in nanoseconds of a nominal core.
"""

import numpy as np

cimport cython
from libc.string cimport memset
from libcpp.algorithm cimport sort

from sage_spherecog._kernels.common cimport prefetch
from sage_spherecog._kernels.tables cimport (
    MOST_FACETS,
    MOST_VERTICES,
    bit,
    has_further_facet,
    toggle_joins,
)


@cython.final
cdef class Triangulation:
    """The complex with the rows of ``facets``; ``neighbours`` has the row across each ridge.

    The vertices are numbered without gaps.
    """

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
        cdef int32_t facet, other, vertex
        cdef int slot, back, width = facets.shape[1]
        cdef Corner* corner
        self.size, self.width, self.vertex_count = facets.shape[0], width, np.max(facets) + 1
        self.tabulated = False
        self.work += 80 * <int64_t>self.size * width
        with nogil:
            self.corners.resize(self.size * width)
            self.rim.resize((width + 1) * (width + 1))
            self.doomed.resize(width + 1)
            self.fresh.resize(width + 1)
            self.spare_vertices.clear()
            self.stars.clear()
            self.stars.resize(self.vertex_count)
            self.index_in_move.assign(self.vertex_count, 0)
            # Reserving spares the stars their repeated growth.
            for facet in range(self.size):
                for slot in range(width):
                    self.index_in_move[facets[facet, slot]] += 1
            for vertex in range(self.vertex_count):
                self.stars[vertex].reserve(self.index_in_move[vertex] * 3 // 2)
            for facet in range(self.size):
                if facet % 1024 == 0:
                    watch.check()
                for slot in range(width):
                    corner = &self.corners[facet * width + slot]
                    corner.vertex = facets[facet, slot]
                    corner.across = corner.apex = UNGLUED
                    other = neighbours[facet, slot]
                    for back in range(width if other >= 0 else 0):
                        if neighbours[other, back] == facet:
                            corner.across = other * width + back
                            corner.apex = facets[other, back]
                self.enlist(facet)
        return 0

    cdef void tabulate(self) noexcept nogil:
        """Change over to the tables, if the complex fits them with room to spare."""
        cdef Corner* corners
        cdef uint64_t mask
        cdef int32_t facet
        cdef int i, j, width = self.width
        if self.tabulated or self.stars.size() > MOST_VERTICES or self.size > MOST_FACETS - 256:
            return
        self.tabulated = True
        self.work += 1000 + 2 * self.size * width * width
        memset(&self.tables, 0, sizeof(Tables))
        for facet in range(self.size):
            corners = &self.corners[facet * width]
            _toggle_in_stars(&self.tables, corners, width, facet)
            mask = 0
            for i in range(width):
                mask |= bit(corners[i].vertex)
            for i in range(width):
                for j in range(width):
                    self.tables.joins[corners[i].vertex][corners[j].vertex] |= mask

    cdef int list_stars(self) except -1 nogil:
        """Change back to the lists."""
        cdef int32_t number
        if self.tabulated:
            self.tabulated = False
            self.work += 10 * self.size * self.width
            for number in range(<int32_t>self.stars.size()):
                self.stars[number].clear()
            for number in range(self.size):
                self.enlist(number)
        return 0

    cdef int32_t spare_vertex(self) noexcept nogil:
        """Return a number that no vertex has, an old one if possible."""
        return self.stars.size() if self.spare_vertices.empty() else self.spare_vertices.back()

    cdef bint has_vertex(self, int32_t facet, int32_t vertex) noexcept nogil:
        return _has_face(&self.corners[facet * self.width], self.width, &vertex, 1)

    cdef int32_t find_facet(self, const int32_t* face, int length, int skip) noexcept nogil:
        """Return a facet with ``face`` after passing over ``skip``, or -1. Needs the lists."""
        cdef vector[Incidence]* star = &self.stars[face[0]]
        cdef uint64_t wanted = 0
        cdef int i
        for i in range(length):
            wanted |= bit(face[i])
            if self.stars[face[i]].size() < star.size():
                star = &self.stars[face[i]]
        cdef Incidence* entry = star.data()
        cdef Incidence* end = entry + star.size()
        while entry != end:
            if entry.signature & wanted == wanted:
                self.work += 25 + length * self.width // 2
                if _has_face(&self.corners[entry.facet * self.width], self.width, face, length):
                    if skip == 0:
                        break
                    skip -= 1
            entry += 1
        self.work += 40 + (entry - star.data())
        return -1 if entry == end else entry.facet

    cdef bint is_proper(self, int32_t facet, const int32_t* move, int length) noexcept nogil:
        """Tell whether ``B`` is no face, and ``A`` lies in no facets but those of the move.

        In a manifold the second holds anyway. It keeps complexes with disconnected links safe.
        """
        cdef int others = self.width + 1 - length
        if not self.tabulated:
            return (
                self.find_facet(move + length, others, 0) < 0
                and self.find_facet(move, length, others) < 0
            )
        self.work += 30 + self.size // 32
        if others <= 3:
            if self.tables.joins[move[length]][move[self.width - 1]] & bit(move[self.width]):
                return False
        elif has_further_facet(&self.tables, self.size, move + length, others, NULL, 0):
            return False
        self.find_doomed(facet, move, length)
        return not has_further_facet(
            &self.tables, self.size, move, length, self.doomed.data(), others
        )

    cdef int flip(self, int32_t facet, const int32_t* move, int length) except -1 nogil:
        """Make the proper ``move``, whose ``A`` has ``length`` vertices and lies in ``facet``.

        Afterwards the first ``length`` entries of ``fresh`` are the new facets.
        """
        cdef int width = self.width, span = width + 1, others = span - length
        cdef int i, j, index
        cdef int32_t start, across
        if others == 1:
            self.add_vertex(move[width])
        if self.size + length > MOST_FACETS or self.stars.size() > MOST_VERTICES:
            self.list_stars()
        if self.corners.size() < <size_t>(self.size + length) * width:
            self.corners.resize(<size_t>(self.size + length) * width)
        cdef Corner* corners = self.corners.data()
        cdef Corner* rim = self.rim.data()
        cdef int32_t* doomed = self.doomed.data()
        cdef int32_t* fresh = self.fresh.data()
        cdef const int32_t* index_in_move = self.index_in_move.data()
        cdef Corner* run

        # rim[j, i] remembers what lies beyond the ridge without B's j-th and A's i-th vertex.
        self.find_doomed(facet, move, length)
        for j in range(others):
            run = corners + doomed[j] * width
            for i in range(width):
                rim[j * span + index_in_move[run[i].vertex]] = run[i]
            self.delist(doomed[j])
        # The lowest places are filled again, so that closing the gaps moves no new facet.
        if others > length:
            sort(doomed, doomed + others)
        for i in range(length):
            fresh[i] = doomed[i] if i < others else self.size + i - others
        self.size += max(0, length - others)

        # The i-th new facet is B followed by A without its i-th vertex.
        for i in range(length):
            start = fresh[i] * width
            run = corners + start
            for j in range(others):
                across = rim[j * span + i].across
                run[j].vertex = move[length + j]
                run[j].across, run[j].apex = across, rim[j * span + i].apex
                if across != UNGLUED:
                    corners[across].across, corners[across].apex = start + j, move[length + j]
            for j in range(length - 1):
                index = j + (j >= i)
                run[others + j].vertex, run[others + j].apex = move[index], move[i]
                run[others + j].across = fresh[index] * width + others + i - (i > index)
            self.enlist(fresh[i])
        for j in range(others - 1, length - 1, -1):
            self.close_gap(doomed[j])

        if length == 1:
            self.spare_vertices.push_back(move[0])
            self.vertex_count -= 1
        if self.tabulated:
            toggle_joins(&self.tables, move, length, move + length, others)
            toggle_joins(&self.tables, move + length, others, move, length)
        self.work += (7 if self.tabulated else 20) * width * span
        return 0

    cdef int contract(self, int32_t kept, int32_t dropped) except -1 nogil:
        """Shrink an edge with the link condition, in a closed pseudomanifold, to ``kept``."""
        cdef vector[int32_t] squeezed
        cdef Incidence entry
        cdef Corner* corner
        cdef Corner near, far
        self.list_stars()
        self.work += 50 * self.width * self.stars[dropped].size()
        for entry in self.stars[dropped]:
            prefetch(&self.corners[self.corners[entry.corner].across])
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
                squeezed.push_back(entry.facet)
            else:
                corner.vertex = kept
                self.corners[corner.across].apex = kept
                self.enlist(entry.facet)
        sort(squeezed.begin(), squeezed.end())
        while not squeezed.empty():
            self.close_gap(squeezed.back())
            squeezed.pop_back()
        self.spare_vertices.push_back(dropped)
        self.vertex_count -= 1
        return 0

    cdef void find_doomed(self, int32_t facet, const int32_t* move, int length) noexcept nogil:
        """Make ``doomed[j]`` the facet at ``A`` without the j-th vertex of ``B``."""
        cdef int i, index, width = self.width
        cdef const Corner* run = &self.corners[facet * width]
        cdef int32_t* index_in_move = self.index_in_move.data()
        cdef int32_t* doomed = self.doomed.data()
        for i in range(width + 1):
            index_in_move[move[i]] = i
        for i in range(width + 1 - length):
            doomed[i] = facet
        for i in range(width):
            # The vertices of A write to a spare entry, which saves a branch.
            index = index_in_move[run[i].vertex] - length
            doomed[index if index >= 0 else width] = run[i].across // width

    cdef int add_vertex(self, int32_t vertex) except -1 nogil:
        """Take into use a number that no vertex has."""
        while self.stars.size() <= <size_t>vertex:
            self.spare_vertices.push_back(self.stars.size())
            self.stars.resize(self.stars.size() + 1)
            self.index_in_move.resize(self.stars.size())
        cdef Py_ssize_t place = self.spare_vertices.size() - 1
        while self.spare_vertices[place] != vertex:
            place -= 1
        self.spare_vertices.erase(self.spare_vertices.begin() + place)
        self.vertex_count += 1
        return 0

    cdef int enlist(self, int32_t facet) except -1 nogil:
        """Enter ``facet`` in the stars of its vertices."""
        cdef int slot, width = self.width
        cdef Corner* run = &self.corners[facet * width]
        cdef vector[Incidence]* star
        cdef Incidence entry
        if self.tabulated:
            _toggle_in_stars(&self.tables, run, width, facet)
            return 0
        entry.signature, entry.facet, entry.corner = 0, facet, 0
        for slot in range(width):
            entry.signature |= bit(run[slot].vertex)
        for slot in range(width):
            star = &self.stars[run[slot].vertex]
            run[slot].place = star.size()
            star.push_back(entry)
            star.back().corner = facet * width + slot
        return 0

    cdef void delist(self, int32_t facet) noexcept nogil:
        """Take ``facet`` out of the stars of its vertices."""
        cdef int slot, width = self.width
        cdef Corner* run = &self.corners[facet * width]
        cdef vector[Incidence]* star
        if self.tabulated:
            _toggle_in_stars(&self.tables, run, width, facet)
            return
        for slot in range(width):
            star = &self.stars[run[slot].vertex]
            self.corners[star.back().corner].place = run[slot].place
            star[0][run[slot].place] = star.back()
            star.pop_back()

    cdef void close_gap(self, int32_t gap) noexcept nogil:
        """Move the last facet into the place of a delisted one, the highest that is left."""
        cdef int slot, width = self.width
        cdef int32_t target
        cdef Corner corner
        self.size -= 1
        if gap == self.size:
            return
        for slot in range(width):
            target = gap * width + slot
            corner = self.corners[self.size * width + slot]
            self.corners[target] = corner
            if corner.across != UNGLUED:
                self.corners[corner.across].across = target
            if self.tabulated:
                self.tables.stars[corner.vertex][self.size >> 6] ^= bit(self.size)
                self.tables.stars[corner.vertex][gap >> 6] ^= bit(gap)
            else:
                self.stars[corner.vertex][corner.place].facet = gap
                self.stars[corner.vertex][corner.place].corner = target


cdef inline void _toggle_in_stars(
    Tables* tables, const Corner* run, int width, int32_t facet
) noexcept nogil:
    cdef int slot
    for slot in range(width):
        tables.stars[run[slot].vertex][facet >> 6] ^= bit(facet)


cdef inline bint _has_face(
    const Corner* run, int width, const int32_t* face, int length
) noexcept nogil:
    cdef int i, slot, found = 0
    for i in range(length):
        for slot in range(width):
            found += run[slot].vertex == face[i]
    return found == length
