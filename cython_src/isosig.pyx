"""Write Regina's isomorphism signature of a connected gluing, in any dimension.

Each simplex and each order of its corners start a breadth-first numbering, which spells a text as
the module ``signature`` describes. The signature is the least. A text begins with what happens at
each facet, so most starts are given up after a few facets.
"""

from libc.stdint cimport int8_t, int32_t, int64_t
from libcpp.algorithm cimport next_permutation
from libcpp.string cimport string
from libcpp.vector cimport vector

from sage_spherecog._kernels.watch cimport Watch

cdef enum:
    MOST_CORNERS = 16
    BOUNDARY = 0
    NEW_SIMPLEX = 1
    OLD_SIMPLEX = 2

cdef const char* DIGITS = b"abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789+-"


cdef int append(string& text, int64_t value, int width) except -1 nogil:
    cdef int i
    for i in range(width):
        text.push_back(DIGITS[value >> 6 * i & 63])
    return 0


cdef class Speller:
    """``neighbours`` has -1 on the boundary, and ``maps`` the permutation at each other facet."""

    cdef const int32_t[:, ::1] neighbours
    cdef const int8_t[:, :, ::1] maps
    cdef int corners, number_width, rank_width
    # The numbering in the making: its simplices in order, and the old corner for each new one.
    cdef vector[int32_t] order, number
    cdef vector[int8_t] to_old
    cdef string text, partners, ranks, least

    def __cinit__(self, neighbours, maps, int number_width, int rank_width):
        self.neighbours, self.maps, self.corners = neighbours, maps, neighbours.shape[1]
        self.number_width, self.rank_width = number_width, rank_width
        self.number.assign(len(neighbours), -1)
        self.to_old.resize(len(neighbours) * self.corners)

    cdef int spell(self, int32_t first, const int8_t* corners) except -1 nogil:
        """Fill ``text``, unless it turns out no less than ``least``. Return whether it is less."""
        cdef int32_t simplex
        cdef size_t done = 0
        cdef int facet, action, actions = 0, digit = 0
        cdef bint is_less = self.least.empty()
        for simplex in self.order:
            self.number[simplex] = -1
        self.order.clear()
        self.text.clear()
        self.partners.clear()
        self.ranks.clear()
        self.reach(first, corners)
        while done < self.order.size():
            for facet in range(self.corners):
                action = self.cross(self.order[done], facet)
                if action > OLD_SIMPLEX:
                    continue
                digit |= action << 2 * (actions % 3)
                actions += 1
                if actions % 3 == 0:
                    if not is_less:
                        if DIGITS[digit] > self.least[self.text.size()]:
                            return False
                        is_less = DIGITS[digit] < self.least[self.text.size()]
                    append(self.text, digit, 1)
                    digit = 0
            done += 1
        append(self.text, digit, actions % 3 != 0)
        self.text.append(self.partners)
        self.text.append(self.ranks)
        return is_less or self.text < self.least

    cdef int reach(self, int32_t simplex, const int8_t* corners) except -1 nogil:
        cdef int i
        self.number[simplex] = self.order.size()
        self.order.push_back(simplex)
        for i in range(self.corners):
            self.to_old[simplex * self.corners + i] = corners[i]
        return 0

    cdef int cross(self, int32_t simplex, int facet) except -1 nogil:
        """Return the action at a facet, or a larger number if it was seen from the other side."""
        cdef const int8_t* own = &self.to_old[simplex * self.corners]
        cdef int32_t other = self.neighbours[simplex, own[facet]]
        cdef int8_t image[MOST_CORNERS]
        cdef int8_t to_new[MOST_CORNERS]
        cdef int64_t rank = 0
        cdef int i, j
        if other < 0:
            return BOUNDARY
        for i in range(self.corners):
            image[i] = self.maps[simplex, own[facet], own[i]]
        if self.number[other] < 0:
            self.reach(other, image)
            return NEW_SIMPLEX
        for i in range(self.corners):
            to_new[self.to_old[other * self.corners + i]] = i
        if self.number[other] < self.number[simplex] or (
                other == simplex and to_new[image[facet]] < facet):
            return OLD_SIMPLEX + 1
        for i in range(self.corners):
            rank *= self.corners - i
            for j in range(i + 1, self.corners):
                rank += to_new[image[j]] < to_new[image[i]]
        append(self.partners, self.number[other], self.number_width)
        append(self.ranks, rank, self.rank_width)
        return OLD_SIMPLEX

    def least_text(self, bint from_all_starts, Watch watch):
        """Return the text, the simplices in its order, and the old corners of each."""
        cdef vector[int8_t] corners = range(self.corners), best_corners = corners
        cdef int32_t first, best = 0
        cdef int64_t starts = 0
        with nogil:
            for first in range(<int32_t>self.number.size() if from_all_starts else 0):
                while True:
                    starts += 1
                    if starts % 64 == 0:
                        watch.check()
                    if self.spell(first, corners.data()):
                        self.least.swap(self.text)
                        best, best_corners = first, corners
                    if not next_permutation(corners.begin(), corners.end()):
                        break
            self.least.clear()
            self.spell(best, best_corners.data())
        return self.text.decode("ascii"), self.order, self.to_old
