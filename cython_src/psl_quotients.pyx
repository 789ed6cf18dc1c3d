"""Search for a non-trivial homomorphism to PSL(2, q), acting on the projective line.

The field is given by its tables, on 0, ..., q - 1, and the point at infinity is q. A list of
candidates is one array: for each element its permutation and then the inverse.

The generators get their images in turn, up to conjugacy in GL(2, q). The first that is not the
identity is a companion matrix A. The next, B, is determined by the traces of B and AB, unless A and
B share an eigenvector. So two generators take q^3 / 4 trials, and each further one multiplies that
by the order of the group. Work is counted in table entries read.
"""

cimport cython
from libc.stdint cimport int64_t, uint8_t
from libc.stdlib cimport abs
from libcpp.vector cimport vector

from sage_spherecog._kernels.watch cimport Watch

cdef enum:
    BATCH = 64  # candidates traced side by side, which hides the latency of the look-ups


cdef struct Matrix:
    uint8_t a, b, c, d


@cython.final
cdef class Search:
    cdef int q, degree, generators
    cdef int64_t work
    cdef size_t reached  # earlier candidates for the first generator are ruled out
    cdef const uint8_t[:, ::1] plus
    cdef const uint8_t[:, ::1] times
    cdef uint8_t[256] negative
    cdef uint8_t[256] reciprocal
    cdef vector[Matrix] elements  # one of each pair M, -M, but for the identity
    cdef vector[uint8_t] traces  # of the companion matrices
    # By the number of earlier images that are not the identity. Each begins with the identity.
    cdef vector[uint8_t] candidates[3]
    cdef vector[vector[vector[int]]] closing  # the relators, by their last generator
    cdef vector[const uint8_t*] images
    cdef Watch watch

    cdef inline uint8_t minus(self, uint8_t x, uint8_t y) noexcept nogil:
        return self.plus[x, self.negative[y]]

    cdef int offer(self, int kind, uint8_t a, uint8_t b, uint8_t c, uint8_t d) except -1 nogil:
        """Add the map x -> (ax + b) / (cx + d) to a list of candidates."""
        cdef size_t start = self.candidates[kind].size()
        cdef uint8_t x, above, below, image
        self.watch.check()
        self.work -= 6 * self.degree
        self.candidates[kind].resize(start + 2 * self.degree)
        cdef uint8_t* row = &self.candidates[kind][start]
        for x in range(self.degree):
            above = a if x == self.q else self.plus[self.times[a, x], b]
            below = c if x == self.q else self.plus[self.times[c, x], d]
            image = self.times[self.reciprocal[below], above] if below else self.q
            row[x], row[self.degree + image] = image, x
        return 0

    cdef int prepare(self) except -1 nogil:
        """Tabulate the inverses in the field, the elements, and the companion matrices."""
        cdef int a, b, c
        cdef Matrix m
        for a in range(self.q):
            for b in range(self.q):
                if self.plus[a, b] == 0:
                    self.negative[a] = b
                if self.times[a, b] == 1:
                    self.reciprocal[a] = b
        for a in range(3):
            self.offer(a, 1, 0, 0, 1)
        for a in range(self.q):
            self.watch.check()
            if a > self.negative[a]:
                continue
            self.traces.push_back(a)
            self.offer(0, 0, self.negative[1], 1, a)
            self.work -= 4 * self.q * self.q
            for b in range(self.q):
                for c in range(self.q):
                    m.a, m.b = a, b
                    if a == 0 and 0 < b <= self.negative[b]:
                        m.c, m.d = self.negative[self.reciprocal[b]], c
                        self.elements.push_back(m)
                    elif a > 1 or (a == 1 and b + c > 0):
                        m.c = c
                        m.d = self.times[self.reciprocal[a], self.plus[1, self.times[b, c]]]
                        self.elements.push_back(m)
        return 0

    cdef int offer_partners(self, uint8_t x) except -1 nogil:
        """List the matrices B up to the centraliser of the companion matrix A of trace ``x``."""
        cdef vector[uint8_t] seen
        cdef Matrix m
        cdef uint8_t y, z, u, v, left, right, two = self.plus[1, 1]
        cdef int line, q = self.q
        seen.resize((q + 2) * q * q)
        self.candidates[1].resize(2 * self.degree)
        self.work -= 12 * self.elements.size()
        for m in self.elements:
            y = self.plus[m.a, m.d]
            z = self.plus[self.minus(m.b, m.c), self.times[x, m.d]]
            # There is a common eigenvector exactly if x^2 + y^2 + z^2 = xyz + 4.
            left = self.plus[self.plus[self.times[x, x], self.times[y, y]], self.times[z, z]]
            right = self.plus[self.times[self.times[x, y], z], self.plus[two, two]]
            line = q + 1
            if left == right:
                # It spans the kernel of AB - BA, whose first row is (-u, v).
                u = self.plus[m.b, m.c]
                v = self.minus(self.minus(m.a, m.d), self.times[x, m.b])
                if u == 0 and v == 0:
                    self.offer(1, m.a, m.b, m.c, m.d)
                    continue
                line = self.times[self.reciprocal[u], v] if u else q
                # B's eigenvalue there, not its trace, tells the classes apart if A is parabolic.
                y, z = (self.plus[self.times[m.c, line], m.d] if u else m.a), 0
            if not seen[(line * q + y) * q + z]:
                seen[(line * q + y) * q + z] = True
                seen[(line * q + self.negative[y]) * q + self.negative[z]] = True
                self.offer(1, m.a, m.b, m.c, m.d)
        return 0

    cdef inline const uint8_t* image_of(self, int letter) noexcept nogil:
        return self.images[abs(letter) - 1] + (self.degree if letter < 0 else 0)

    cdef bint obeys(self, int level) noexcept nogil:
        """Test the relators that end at this level. Only the identity fixes three points."""
        cdef size_t i
        cdef int point, image, letter
        for i in range(self.closing[level].size()):
            for point in range(3):
                self.work -= 3 * self.closing[level][i].size()
                image = point
                for letter in self.closing[level][i]:
                    image = self.image_of(letter)[image]
                if image != point:
                    return False
        return True

    cdef int compile(self, int level, vector[int]& shifts, vector[uint8_t]& runs) except -1 nogil:
        """Write this level's first relator as its new generator, or inverse, and runs between.

        Each run of letters that have their images is multiplied out. The relator is rotated to
        begin with the new generator.
        """
        cdef vector[int]* word = &self.closing[level][0]
        cdef size_t i, start = 0
        cdef int point, letter
        cdef uint8_t* run = NULL
        cdef const uint8_t* image
        while abs(word[0][start]) != level + 1:
            start += 1
        self.work -= word.size() * (self.degree + 8)
        for i in range(word.size()):
            letter = word[0][(start + i) % word.size()]
            if abs(letter) == level + 1:
                shifts.push_back(self.degree if letter < 0 else 0)
                runs.resize(runs.size() + self.degree)
                run = &runs[runs.size() - self.degree]
                for point in range(self.degree):
                    run[point] = point
            else:
                image = self.image_of(letter)
                for point in range(self.degree):
                    run[point] = image[run[point]]
        return 0

    cdef bint assign(self, int level, int kind) except -1 nogil:
        """Extend the images of the first ``level`` generators to a non-trivial homomorphism."""
        if level == self.generators:
            return kind > 0
        cdef vector[int] shifts
        cdef vector[uint8_t] runs
        cdef uint8_t[BATCH] points
        cdef const uint8_t* rows
        cdef const uint8_t* run
        cdef size_t i, k, batch, stride = 2 * self.degree
        cdef size_t first = 0 if level else self.reached
        cdef Matrix m
        if kind == 2 and self.candidates[2].size() == stride:
            for m in self.elements:
                self.offer(2, m.a, m.b, m.c, m.d)
                if self.work <= 0:
                    return False
        if not self.closing[level].empty():
            self.compile(level, shifts, runs)
        cdef size_t count = self.candidates[kind].size() // stride
        while first < count:
            self.watch.check()
            batch = min(count - first, <size_t>BATCH)
            self.work -= batch * (shifts.size() + 2) + 20
            for k in range(batch):
                points[k] = 0
            for i in range(shifts.size()):
                rows = &self.candidates[kind][first * stride + shifts[i]]
                run = &runs[i * self.degree]
                for k in range(batch):
                    points[k] = run[rows[k * stride + points[k]]]
            for k in range(first, first + batch):
                if points[k - first]:
                    continue
                if self.work <= 0:
                    return False
                if level == 0:
                    self.reached = k
                self.images[level] = &self.candidates[kind][k * stride]
                if not self.obeys(level):
                    continue
                if kind == 0 and k > 0 and level + 1 < self.generators:
                    self.offer_partners(self.traces[k - 1])
                if self.assign(level + 1, min(kind + (k > 0), 2)):
                    return True
            first += batch
        return False


def projective_action(
    int generators,
    relators,
    const uint8_t[:, ::1] plus,
    const uint8_t[:, ::1] times,
    size_t start,
    int64_t work,
    Watch watch,
):
    """Return a non-trivial action through PSL(2, q), or ``None``; the work left; and a bookmark.

    The action is a permutation for each generator. If work is left, the search was complete.
    If not, it can be resumed with the bookmark as ``start``.
    The relators must not be empty, and should come shortest first.
    """
    cdef Search search = Search()
    cdef bint found
    cdef int i, k
    search.q, search.degree = plus.shape[0], plus.shape[0] + 1
    search.plus, search.times = plus, times
    search.generators, search.work, search.watch = generators, work, watch
    search.reached = start
    search.images.resize(generators)
    search.closing.resize(generators)
    for relator in relators:
        search.closing[max(max(relator), -min(relator)) - 1].push_back(relator)
        search.work -= 50 * len(relator)
    with nogil:
        search.prepare()
        found = search.assign(0, 0)
    if not found:
        return None, search.work, search.reached
    return [
        [search.images[k][i] for i in range(search.degree)] for k in range(generators)
    ], search.work, search.reached
