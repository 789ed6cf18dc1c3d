"""Search for a subgroup of low index, by Sims's backtracking through partial coset tables.

The generator ``k`` has column ``2k - 2`` and its inverse the next one, so ``c ^ 1`` inverts.
``table[point * columns + c]`` is the image of a point, or ``NONE``. Each branch fills the first
gap. Every new entry goes on ``trail``, which is both the undo log and the queue of entries round
which the relators must still be traced. Of conjugate subgroups only the least table is followed.
Work is counted in entries read.
"""

cimport cython
from libc.stdint cimport int64_t, uint8_t, uint64_t
from libcpp.vector cimport vector

from sage_spherecog._kernels.watch cimport Watch

cdef enum:
    NONE = 255
    # Relators beyond this many letters rarely prune, and are tested on complete tables only.
    TRACED_LETTERS = 2000


cdef struct Rotation:
    int start  # in ``letters``, where each traced relator is written twice
    int length


cdef struct Branch:
    int gap
    int target  # the next image to try
    int points
    size_t trail
    uint64_t greater  # a bit for each base point, below 64, that is known to give a greater table


@cython.final
cdef class Search:
    cdef int columns, points, bound
    cdef int64_t work
    cdef vector[uint8_t] table
    cdef vector[int] trail
    cdef vector[int] letters
    cdef vector[vector[Rotation]] rotations  # by their first letter
    cdef vector[vector[int]] untraced

    cdef inline int join(self, int point, int column, int image) except -1 nogil:
        self.table[point * self.columns + column] = image
        self.table[image * self.columns + (column ^ 1)] = point
        self.trail.push_back(point * self.columns + column)
        self.trail.push_back(image * self.columns + (column ^ 1))
        return 0

    cdef bint deduce(self, size_t done) except -1 nogil:
        """Trace the relators through each new entry; return false on a contradiction."""
        cdef const uint8_t* table = self.table.data()
        cdef const int* word
        cdef int columns = self.columns
        cdef int entry, point, front, back, first, last
        cdef Rotation rotation
        while done < self.trail.size():
            entry = self.trail[done]
            done += 1
            point = entry // columns
            for rotation in self.rotations[entry % columns]:
                word = &self.letters[rotation.start]
                front, back, first, last = table[entry], point, 1, rotation.length
                while first < last and table[front * columns + word[first]] != NONE:
                    front = table[front * columns + word[first]]
                    first += 1
                while first < last and table[back * columns + (word[last - 1] ^ 1)] != NONE:
                    back = table[back * columns + (word[last - 1] ^ 1)]
                    last -= 1
                self.work -= first + rotation.length - last + 4
                if first == last and front != back:
                    return False
                if first + 1 == last:
                    self.join(front, word[first], back)
        return True

    cdef bint is_least(self, uint64_t* greater) noexcept nogil:
        """Tell whether no other base point is known to give a smaller table. Note the greater."""
        cdef uint8_t[NONE] old
        cdef uint8_t[NONE] new
        cdef int base, seen, row, column, ours, theirs
        for base in range(1, self.points):
            if base < 64 and greater[0] >> base & 1:
                continue
            for row in range(self.points):
                new[row] = NONE
            old[0], new[base], seen, row, column = base, 0, 1, 0, 0
            while row < seen:
                self.work -= 2
                ours = self.table[row * self.columns + column]
                theirs = self.table[old[row] * self.columns + column]
                if ours == NONE or theirs == NONE:
                    break
                if new[theirs] == NONE:
                    new[theirs], old[seen] = seen, theirs
                    seen += 1
                if new[theirs] < ours:
                    return False
                if new[theirs] > ours:
                    if base < 64:
                        greater[0] |= 1ULL << base
                    break
                column += 1
                if column == self.columns:
                    row, column = row + 1, 0
        return True

    cdef bint obeys_untraced(self) noexcept nogil:
        cdef size_t i
        cdef int point, image, column
        for i in range(self.untraced.size()):
            for point in range(self.points):
                self.work -= self.untraced[i].size()
                image = point
                for column in self.untraced[i]:
                    image = self.table[image * self.columns + column]
                if image != point:
                    return False
        return True

    cdef bint run(self, Watch watch) except -1 nogil:
        cdef vector[Branch] stack
        cdef Branch* top
        cdef int gap, target, inverse
        cdef uint64_t greater, turns = 0
        stack.resize(1)
        stack.back().points = 1
        while not stack.empty() and self.work > 0:
            turns += 1
            if turns % 64 == 0:
                watch.check()
            self.work -= 20
            top = &stack.back()
            while self.trail.size() > top.trail:
                self.table[self.trail.back()] = NONE
                self.trail.pop_back()
            gap, target, greater = top.gap, top.target, top.greater
            inverse = gap % self.columns ^ 1
            while target < top.points and self.table[target * self.columns + inverse] != NONE:
                target += 1
            if target > top.points or target == self.bound:
                stack.pop_back()
                continue
            top.target = target + 1
            self.points = max(top.points, target + 1)
            self.join(gap // self.columns, gap % self.columns, target)
            if not (self.deduce(top.trail) and self.is_least(&greater)):
                continue
            while gap < self.points * self.columns and self.table[gap] != NONE:
                gap += 1
            if gap < self.points * self.columns:
                stack.resize(stack.size() + 1)
                top = &stack.back()
                top.gap, top.points, top.trail = gap, self.points, self.trail.size()
                top.greater = greater
            elif self.points > 1 and self.obeys_untraced():
                return True
        return False


def transitive_action(int generators, relators, int bound, int64_t work, Watch watch):
    """Return a transitive action on 2 to ``bound`` points, or ``None``, and the work left.

    The action is a permutation for each generator. If work is left, the search was complete.
    The relators must be cyclically reduced, and should come shortest first.
    """
    if not (generators > 0 and 1 < bound < NONE):
        raise ValueError(f"cannot search {generators} generators up to index {bound}")
    cdef Search search = Search()
    cdef vector[int] word
    cdef int _, i, k, length, column
    cdef bint found
    search.columns, search.bound, search.work = 2 * generators, bound, work
    search.table.assign(<size_t>bound * search.columns, NONE)
    search.rotations.resize(search.columns)
    for relator in relators:
        word = relator
        length = word.size()
        search.work -= 8 * length
        for i in range(length):
            word[i] = 2 * word[i] - 2 if word[i] > 0 else -2 * word[i] - 1
        # A relator much longer than the table closes only when that is nearly complete.
        is_long = length > (bound + 2) * <int64_t>generators
        if is_long or search.letters.size() // 2 + length > TRACED_LETTERS:
            search.untraced.push_back(word)
            continue
        for i in range(length):
            search.rotations[word[i]].push_back(Rotation(search.letters.size() + i, length))
        for _ in range(2):
            for column in word:
                search.letters.push_back(column)
    with nogil:
        found = search.run(watch)
    if not found:
        return None, search.work
    return [
        [search.table[i * search.columns + 2 * k] for i in range(search.points)]
        for k in range(generators)
    ], search.work
