"""A simplicial complex that changes by bistellar moves and edge contractions.

It is kept as its facets, in rows that are padded and not sorted, and as the star of each vertex.
A member of a star carries the *signature* of its facet, with two bits for each vertex, which rules
out most of the facets that do not contain a given face.
"""

import numpy as np

cimport cython
from libc.stdint cimport INT32_MAX, int32_t, uint16_t, uint32_t, uint64_t
from libcpp.vector cimport vector

from sage_spherecog._kernels.checker.rows cimport PAD, prefetch, scrambled
from sage_spherecog._kernels.watch cimport Watch


cpdef enum Fault:
    NONE, MALFORMED, REPEATED_VERTEX, WRONG_LINK, ALREADY_A_FACE, NO_EDGE, LINK_CONDITION


cdef struct Member:
    uint64_t signature
    int32_t facet
    int32_t column


@cython.final
cdef class Moving:
    """A complex with facets of at most ``width`` vertices, which are below ``span``."""

    cdef Py_ssize_t width, span, work
    cdef Watch watch
    cdef object require_room
    # Beside each vertex of a row, ``places`` has the facet's position in that vertex's star.
    cdef vector[int32_t] rows, places, unused
    cdef vector[vector[Member]] stars
    cdef vector[uint64_t] bits, around_signatures
    # Sets of vertices, which are empty between uses. A byte might alias any pointer, which would
    # have to be loaded again after each mark.
    cdef vector[uint16_t] in_face, is_cleared
    cdef vector[int32_t] found, around, row, sets

    def __cinit__(self, list blocks, Py_ssize_t span, Watch watch not None, require_room):
        """``require_room(corners)`` is called before the complex grows to so many corners."""
        cdef const int32_t[:, ::1] block
        cdef Py_ssize_t i, j
        cdef uint32_t hashed
        cdef vector[int32_t] degree = vector[int32_t](span, 0)
        self.span, self.watch, self.require_room = span, watch, require_room
        self.width = max([rows.shape[1] for rows in blocks], default=1)
        self.stars.resize(span)
        self.in_face.assign(span, False)
        self.is_cleared.assign(span, False)
        self.row.resize(self.width + 1)
        self.sets.resize(2 * (self.width + 1) * (self.width + 1))
        self._reserve(sum([len(rows) for rows in blocks]) * self.width)
        for block in blocks:
            for i in range(block.shape[0]):
                for j in range(block.shape[1]):
                    if not (block[i, j - 1] if j else -1) < block[i, j] < span:
                        raise IndexError("the vertices of a facet must ascend")
                    degree[block[i, j]] += 1
        for i in range(span):
            hashed = scrambled(i + 1)
            self.bits.push_back(1ULL << (i & 63) | 1ULL << (hashed & 63))
            self.stars[i].reserve(degree[i] + degree[i] // 2)
        for block in blocks:
            for i in range(block.shape[0] if block.shape[1] else 0):
                self._add(&block[i, 0], block.shape[1])

    def facets(self):
        """Return the facets as padded rows, in no order."""
        result = np.empty((self.rows.size() // self.width, self.width), np.int32)
        cdef int32_t[:, ::1] out = result
        cdef Py_ssize_t i, j, count = 0
        for i in range(out.shape[0]):
            for j in range(self.width):
                out[count, j] = self.rows[i * self.width + j]
            count += out[count, 0] != PAD
        return result[:count]

    def play(self, const int32_t[:, ::1] moves not None):
        """Make the moves ``[len(A), *A, *B]`` and ``[0, kept, dropped]``, which may be padded.

        Return the fault of the first that is not allowed, and its position.
        """
        cdef Py_ssize_t i = 0, j, length, size
        cdef int fault = NONE
        with nogil:
            while i < moves.shape[0]:
                length, size = (moves[i, 0] if moves.shape[1] > 2 else -1), 0
                for j in range(1, 3 if length == 0 else moves.shape[1]):
                    if moves[i, j] == PAD:
                        break
                    if not 0 <= moves[i, j] < self.span:
                        length = -1
                    size += 1
                if length == 0 and size == 2:
                    fault = self._contract(moves[i, 1], moves[i, 2])
                elif 0 < length < size:
                    fault = self._flip(&moves[i, 1], length, size)
                else:
                    fault = MALFORMED
                if fault != NONE:
                    break
                i += 1
        return Fault(fault), i

    cdef int _flip(self, const int32_t* both, Py_ssize_t length, Py_ssize_t size) except -1 nogil:
        """Replace A * boundary(B) by boundary(A) * B, where ``both`` has A and then B."""
        cdef Py_ssize_t i, j
        cdef int32_t facet
        cdef bint repeated = False, proper
        for i in range(size):
            repeated |= self.in_face[both[i]]
            self.in_face[both[i]] = True
        self._mark(both, size, False)
        if repeated:
            return REPEATED_VERTEX
        # So many distinct facets, each of A and B without one vertex, are all that there can be.
        self._find_star(both, length)
        proper = <Py_ssize_t>self.found.size() == size - length and size <= self.width + 1
        self._mark(both, size, True)
        for facet in self.found:
            proper &= self._size(facet) == self._marked_in(facet) == size - 1
        self._mark(both, size, False)
        if not proper:
            return WRONG_LINK
        self.around.swap(self.found)
        if self._find_star(both + length, size - length):
            return ALREADY_A_FACE
        for facet in self.around:
            self._remove(facet)
        for i in range(length):
            for j in range(size - 1):
                self.row[j] = both[j + (j >= i)]
            self._add(self.row.data(), size - 1)
        return NONE

    cdef int _contract(self, int32_t kept, int32_t dropped) except -1 nogil:
        """Rename ``dropped``. In a closed manifold the other facets cover those at the edge."""
        cdef int32_t edge[2]
        cdef int32_t facet
        cdef Py_ssize_t j, size, first
        cdef Member member
        edge[0], edge[1] = kept, dropped
        if kept == dropped or not self._find_star(edge, 2):
            return NO_EDGE
        self.around.swap(self.found)
        if self.stars[kept].size() > self.stars[dropped].size():
            edge[0], edge[1] = dropped, kept
        if self._links_share_more(edge[0], edge[1]):
            return LINK_CONDITION
        for facet in self.around:
            self._remove(facet)
        for member in self.stars[dropped]:
            first, size = member.facet * self.width, self._size(member.facet)
            self.rows[first + member.column] = kept
            self.places[first + member.column] = self.stars[kept].size()
            self.stars[kept].push_back(member)
            member.signature = self._signature(&self.rows[first], size)
            for j in range(first, first + size):
                self.stars[self.rows[j]][self.places[j]].signature = member.signature
        self._spend(16 * self.stars[dropped].size())
        self.stars[dropped].clear()
        self.stars[dropped].shrink_to_fit()
        return NONE

    cdef int _links_share_more(self, int32_t near, int32_t far) except -1 nogil:
        """Look for a face in the links of both ends that is not in the link of the edge.

        The facets at the edge are ``around``. Their vertices are the *rim*, where ``is_cleared``
        is 1; it is 2 for another vertex that has been seen to be no neighbour of ``far``.
        """
        cdef int32_t* face = self.sets.data()
        cdef Py_ssize_t j, size
        cdef bint offends = False
        cdef Member member
        cdef int32_t facet, v
        self.around_signatures.clear()
        for facet in self.around:
            size = self._size(facet)
            self.around_signatures.push_back(self._signature(&self.rows[facet * self.width], size))
            for j in range(size):
                self.is_cleared[self.rows[facet * self.width + j]] = 1
        for member in self.stars[near]:
            size = 0
            for j in range(self._size(member.facet)):
                v = self.rows[member.facet * self.width + j]
                if not self.is_cleared[v]:
                    self.is_cleared[v] = 2
                    self.row[0], self.row[1] = v, far
                    offends |= self._find_star(self.row.data(), 2)
                face[size] = v
                size += (self.is_cleared[v] == 1) & (v != near)
            offends = offends or self._has_offender(face, size, 0, far)
        for member in self.stars[near]:
            for j in range(self._size(member.facet)):
                self.is_cleared[self.rows[member.facet * self.width + j]] = 0
        return offends

    cdef int _has_offender(
        self, int32_t* face, Py_ssize_t size, Py_ssize_t fixed, int32_t far
    ) except -1 nogil:
        """Look among the subsets of ``face`` that have its first ``fixed`` vertices.

        Drop vertices from it as long as it stays outside the link of the edge. If what is left
        makes no face with ``far``, then an offender must miss one of the vertices left.
        """
        if size < 2 or self._is_around(face, size):
            return False
        cdef Py_ssize_t i = fixed, j, left = size
        while i < left:
            face[i], face[left - 1] = face[left - 1], face[i]
            if self._is_around(face, left - 1):
                face[i], face[left - 1] = face[left - 1], face[i]
                i += 1
            else:
                left -= 1
        # Each call has fewer vertices, and takes its room behind those of its caller.
        cdef int32_t* smaller = face + size
        for j in range(left):
            smaller[j] = face[j]
        smaller[left] = far
        if self._find_star(smaller, left + 1):
            return True
        for i in range(fixed, left):
            for j in range(size - 1):
                smaller[j] = face[j + (j >= i)]
            if self._has_offender(smaller, size - 1, i, far):
                return True
        return False

    cdef bint _is_around(self, const int32_t* face, Py_ssize_t size) except -1 nogil:
        """Say whether ``face`` lies in a facet at the edge."""
        cdef uint64_t signature = self._signature(face, size)
        cdef size_t i
        self._spend(self.around.size())
        for i in range(self.around.size()):
            if self.around_signatures[i] & signature == signature:
                if self._contains(self.around[i], face, size):
                    return True
        return False

    cdef bint _find_star(self, const int32_t* face, Py_ssize_t size) except -1 nogil:
        """Put the facets that contain ``face`` into ``found``. Say if there are any."""
        cdef uint64_t signature = self._signature(face, size)
        cdef vector[Member]* star = &self.stars[face[0]]
        cdef Py_ssize_t i
        for i in range(1, size):
            if self.stars[face[i]].size() < star.size():
                star = &self.stars[face[i]]
        self.found.clear()
        self._spend(star.size())
        cdef const Member* members = star.data()
        cdef Py_ssize_t kept = 0, count = star.size()
        # Candidates are listed before any is looked at, so that the memory fetches them together.
        for i in range(0, count, 4):
            prefetch(members + i)
        for i in range(count):
            if members[i].signature & signature == signature:
                self.found.push_back(members[i].facet)
                prefetch(&self.rows[members[i].facet * self.width])
                prefetch(&self.places[members[i].facet * self.width])
        if self.found.empty():
            return False
        self._mark(face, size, True)
        for i in range(<Py_ssize_t>self.found.size()):
            self.found[kept] = self.found[i]
            kept += self._marked_in(self.found[i]) == size
        self._mark(face, size, False)
        self.found.resize(kept)
        return not self.found.empty()

    cdef inline bint _contains(
        self, int32_t facet, const int32_t* face, Py_ssize_t size
    ) noexcept nogil:
        self._mark(face, size, True)
        cdef Py_ssize_t count = self._marked_in(facet)
        self._mark(face, size, False)
        return count == size

    cdef inline void _mark(self, const int32_t* face, Py_ssize_t size, bint value) noexcept nogil:
        cdef Py_ssize_t i
        for i in range(size):
            self.in_face[face[i]] = value

    cdef inline Py_ssize_t _marked_in(self, int32_t facet) noexcept nogil:
        cdef Py_ssize_t j, count = 0
        for j in range(self._size(facet)):
            count += self.in_face[self.rows[facet * self.width + j]]
        return count

    cdef inline Py_ssize_t _size(self, int32_t facet) noexcept nogil:
        cdef Py_ssize_t size = self.width
        while self.rows[facet * self.width + size - 1] == PAD:
            size -= 1
        return size

    cdef inline uint64_t _signature(self, const int32_t* face, Py_ssize_t size) noexcept nogil:
        cdef uint64_t signature = 0
        cdef Py_ssize_t i
        for i in range(size):
            signature |= self.bits[face[i]]
        return signature

    cdef int _add(self, const int32_t* face, Py_ssize_t size) except -1 nogil:
        cdef Member member
        cdef Py_ssize_t j
        self._spend(16 * size)
        if self.unused.empty():
            if self.rows.size() + self.width > self.rows.capacity():
                with gil:
                    self._reserve(2 * self.rows.size() + self.width)
            self.unused.push_back(self.rows.size() // self.width)
            self.rows.resize(self.rows.size() + self.width, PAD)
            self.places.resize(self.rows.size())
        member.facet, member.signature = self.unused.back(), self._signature(face, size)
        self.unused.pop_back()
        for j in range(size):
            member.column = j
            self.rows[member.facet * self.width + j] = face[j]
            self.places[member.facet * self.width + j] = self.stars[face[j]].size()
            self.stars[face[j]].push_back(member)
        return 0

    cdef int _remove(self, int32_t facet) except -1 nogil:
        cdef vector[Member]* star
        cdef Member last
        cdef Py_ssize_t corner, first = facet * self.width
        for corner in range(first, first + self._size(facet)):
            star = &self.stars[self.rows[corner]]
            last = star.back()
            star[0][self.places[corner]] = last
            self.places[last.facet * self.width + last.column] = self.places[corner]
            star.pop_back()
            self.rows[corner] = PAD
        self.unused.push_back(facet)
        return 0

    cdef int _reserve(self, Py_ssize_t corners) except -1:
        if corners > INT32_MAX:
            raise MemoryError("there are too many facets to number")
        self.require_room(corners)
        self.rows.reserve(corners)
        self.places.reserve(corners)
        return 0

    cdef inline int _spend(self, Py_ssize_t work) except -1 nogil:
        self.work += work + 1
        if self.work > 100000:
            self.work = 0
            self.watch.check()
        return 0
