"""Questions about a table whose rows hold numbers below ``count``.

A row lists the vertices of a cell, or the cells of its boundary. In a boundary table, column i has
the face that omits vertex i.
"""

import numpy as np

cimport cython
from libc.stdint cimport INT32_MAX, int32_t, uint8_t
from libcpp.algorithm cimport binary_search, lower_bound, sort, unique
from libcpp.vector cimport vector

from sage_spherecog._kernels.checker.rows cimport root, unite
from sage_spherecog._kernels.watch cimport Watch


cdef inline bint _are_below(const int32_t* numbers, Py_ssize_t size, Py_ssize_t count) noexcept:
    cdef Py_ssize_t i
    cdef int32_t outside = 0, bound = max(0, min(count, <Py_ssize_t>INT32_MAX))
    for i in range(size):
        outside |= (numbers[i] < 0) | (numbers[i] >= bound)
    return not outside


cdef int _require_below(const int32_t[:, ::1] table, Py_ssize_t count) except -1:
    cdef Py_ssize_t size = table.shape[0] * table.shape[1]
    cdef bint inside = size == 0
    if max(count, size) > INT32_MAX:
        raise MemoryError("there are too many faces to number")
    if size:
        inside = _are_below(&table[0, 0], size, count)
    if not inside or count < 0:
        raise IndexError("a table has a number out of range")
    return 0


cdef vector[int32_t] _singletons(Py_ssize_t count) except *:
    cdef vector[int32_t] parent
    cdef Py_ssize_t x
    parent.resize(count)
    for x in range(count):
        parent[x] = x
    return parent


def are_below(const int32_t[::1] numbers not None, Py_ssize_t count):
    """Say whether each number is one of 0, ..., ``count`` - 1."""
    return not numbers.shape[0] or _are_below(&numbers[0], numbers.shape[0], count)


def occurrences(const int32_t[:, ::1] table not None, Py_ssize_t count):
    """Return how often each number occurs."""
    _require_below(table, count)
    result = np.zeros(count, np.int32)
    cdef int32_t[::1] counts = result
    cdef Py_ssize_t i, j
    with nogil:
        for i in range(table.shape[0]):
            for j in range(table.shape[1]):
                counts[table[i, j]] += 1
    return result


@cython.final
cdef class Stars:
    """The rows that hold the number x are ``members[start[x]:start[x + 1]]``, ascending."""

    cdef const int32_t[:, ::1] table
    cdef Py_ssize_t count
    cdef Watch watch
    cdef vector[int32_t] start, members

    def __cinit__(
        self, const int32_t[:, ::1] table not None, Py_ssize_t count, Watch watch not None
    ):
        cdef int32_t[::1] sizes = occurrences(table, count)
        cdef Py_ssize_t i, j, total = 0
        self.table, self.count, self.watch = table, count, watch
        with nogil:
            self.start.assign(count + 1, 0)
            for i in range(count):
                self.start[i + 1] = total
                total += sizes[i]
            self.members.resize(total)
            for i in range(table.shape[0]):
                if i % 4096 == 0:
                    watch.check()
                for j in range(table.shape[1]):
                    self.members[self.start[table[i, j] + 1]] = i
                    self.start[table[i, j] + 1] += 1

    def holding_all(self, vector[int32_t] numbers):
        """Return the rows that hold each of the ``numbers``, of which there is at least one."""
        return _array(self._holding_all(&numbers.at(0), numbers.size(), INT32_MAX))

    def holds(self, const int32_t[:, ::1] rows not None):
        """Say for each of the ``rows`` whether some row of the table holds all its numbers."""
        result = np.ones(rows.shape[0], np.uint8)
        cdef uint8_t[::1] is_held = result
        cdef Py_ssize_t i
        for i in range(rows.shape[0] if rows.shape[1] else 0):
            if i % 256 == 0:
                self.watch.check()
            is_held[i] = self._holding_all(&rows[i, 0], rows.shape[1], 1).size()
        return result.view(np.bool_)

    cdef vector[int32_t] _holding_all(self, const int32_t* numbers, size_t size, size_t most):
        cdef vector[int32_t] found
        cdef int32_t x, rarest = numbers[0]
        cdef Py_ssize_t i
        for x in numbers[:size]:
            if not 0 <= x < self.count:
                return found
            if self._size(x) < self._size(rarest):
                rarest = x
        for i in range(self.start[rarest], self.start[rarest + 1]):
            for x in numbers[:size]:
                if x != rarest and not binary_search(
                    self.members.begin() + self.start[x],
                    self.members.begin() + self.start[x + 1],
                    self.members[i],
                ):
                    break
            else:
                found.push_back(self.members[i])
                if found.size() == most:
                    break
        return found

    def holding_any(self, const int32_t[::1] numbers not None):
        """Return the rows that hold any of the ascending ``numbers``, and which they hold.

        Those are given one row after another, as positions in ``numbers``.
        """
        cdef vector[int32_t] wanted, found, positions
        cdef vector[int32_t].iterator place
        cdef Py_ssize_t i, j
        cdef int32_t x, row
        for i in range(numbers.shape[0]):
            x = numbers[i]
            if not 0 <= x < self.count:
                raise IndexError("a number is out of range")
            wanted.push_back(x)
            for j in range(self.start[x], self.start[x + 1]):
                found.push_back(self.members[j])
        sort(found.begin(), found.end())
        found.erase(unique(found.begin(), found.end()), found.end())
        for row in found:
            for j in range(self.table.shape[1]):
                x = self.table[row, j]
                place = lower_bound(wanted.begin(), wanted.end(), x)
                if place != wanted.end() and wanted[place - wanted.begin()] == x:
                    positions.push_back(place - wanted.begin())
        return _array(found), _array(positions)

    cdef inline Py_ssize_t _size(self, int32_t x) noexcept:
        return self.start[x + 1] - self.start[x]


cdef _array(const vector[int32_t]& items):
    result = np.empty(items.size(), np.int32)
    cdef int32_t[::1] view = result
    cdef Py_ssize_t i
    for i in range(view.shape[0]):
        view[i] = items[i]
    return result


def components(const int32_t[:, ::1] table not None, Py_ssize_t count, Watch watch not None):
    """Return for each row the first that it is joined to, through rows that share a number."""
    _require_below(table, count)
    result = np.arange(table.shape[0], dtype=np.int32)
    cdef int32_t[::1] parent = result
    cdef vector[int32_t] first = vector[int32_t](count, -1)
    cdef Py_ssize_t i, j
    with nogil:
        for i in range(table.shape[0]):
            if i % 4096 == 0:
                watch.check()
            for j in range(table.shape[1]):
                if first[table[i, j]] < 0:
                    first[table[i, j]] = i
                else:
                    unite(&parent[0], first[table[i, j]], i)
        for i in range(table.shape[0]):
            parent[i] = parent[parent[i]]
    return result


def partners(const int32_t[:, ::1] table not None, Py_ssize_t count, Watch watch not None):
    """Return for each entry the place ``width * row + column`` of the only other that equals it.

    It is -1 where a number does not occur exactly twice.
    """
    cdef int32_t[::1] times = occurrences(table, count)
    result = np.full((table.shape[0], table.shape[1]), -1, np.int32)
    cdef int32_t[:, ::1] partner = result
    cdef vector[int32_t] both = vector[int32_t](count, 0)
    cdef Py_ssize_t i, j, width = table.shape[1]
    with nogil:
        for i in range(table.shape[0]):
            for j in range(width):
                both[table[i, j]] ^= i * width + j
        watch.check()
        for i in range(table.shape[0]):
            for j in range(width):
                if times[table[i, j]] == 2:
                    partner[i, j] = both[table[i, j]] ^ (i * width + j)
    return result


def irregular_links(
    const int32_t[:, ::1] ridges not None, Py_ssize_t count,
    const int32_t[:, ::1] vertices not None, Py_ssize_t span, Watch watch not None,
):
    """Mark the vertices of a pure complex whose links are not closed and strongly connected.

    The facets of a link are the corners at its vertex. Two are adjacent across a ridge.
    """
    cdef Py_ssize_t i, j, p, other, omitted, width = ridges.shape[1]
    _require_below(vertices, span)
    if vertices.shape[0] != ridges.shape[0] or vertices.shape[1] != width:
        raise ValueError("each facet has as many vertices as ridges")
    cdef int32_t[:, ::1] partner = partners(ridges, count, watch)
    result = np.zeros(span, np.uint8)
    cdef uint8_t[::1] irregular = result
    cdef vector[uint8_t] seen = vector[uint8_t](span, 0)
    cdef vector[int32_t] corner = _singletons(ridges.shape[0] * width)
    with nogil:
        for i in range(ridges.shape[0]):
            if i % 4096 == 0:
                watch.check()
            for j in range(width):
                if partner[i, j] < 0:
                    for p in range(width - 1):
                        irregular[vertices[i, p + (p >= j)]] = True
                elif partner[i, j] < i * width:
                    omitted = partner[i, j] % <int32_t>width
                    other = partner[i, j] - omitted
                    for p in range(width - 1):
                        unite(corner.data(), i * width + p + (p >= j), other + p + (p >= omitted))
        for i in range(ridges.shape[0]):
            for j in range(width):
                if corner[i * width + j] == i * width + j:
                    irregular[vertices[i, j]] |= seen[vertices[i, j]]
                    seen[vertices[i, j]] = True
    return result.view(np.bool_)


def remove_cells(
    const int32_t[:, ::1] table not None, Py_ssize_t count, const int32_t[:, ::1] steps not None,
    int32_t[::1] cofaces not None, Watch watch not None,
):
    """Take the steps ``(cell, free face or -1)`` on one level of a complex.

    ``cofaces`` says how often each cell is in the boundary of those left, or is -1 once the cell
    is gone. Return the same for the level below, and the first step that cannot be taken, or -1.
    """
    cdef Py_ssize_t i, j, cell, free, width = table.shape[1]
    cdef bint is_face
    _require_below(table, count)
    if cofaces.shape[0] != table.shape[0] or steps.shape[1] != 2:
        raise ValueError("the steps do not fit the table")
    result = np.zeros(count, np.int32)
    cdef int32_t[::1] below = result
    with nogil:
        for cell in range(table.shape[0]):
            for j in range(width):
                below[table[cell, j]] += cofaces[cell] >= 0
        for i in range(steps.shape[0]):
            if i % 4096 == 0:
                watch.check()
            cell, free = steps[i, 0], steps[i, 1]
            if not 0 <= cell < table.shape[0] or cofaces[cell] != 0:
                break
            is_face = False
            for j in range(width):
                is_face |= table[cell, j] == free
            if free != -1 and not (is_face and below[free] == 1):
                break
            cofaces[cell] = -1
            for j in range(width):
                below[table[cell, j]] -= 1
            if free != -1:
                below[free] = -1
        else:
            i = -1
    return result, i


def boundary_of(const int32_t[:, ::1] table not None, dict chain not None, Watch watch not None):
    """Return the boundary of a chain. A chain maps cells to Python's integers, of any size."""
    cdef dict boundary = {}
    cdef Py_ssize_t cell, j
    for cell, coefficient in chain.items():
        if not 0 <= cell < table.shape[0]:
            raise IndexError("a chain has a cell out of range")
        watch.check()
        for j in range(table.shape[1]):
            _add(boundary, table[cell, j], j, coefficient)
    return boundary


def coboundary_of(
    const int32_t[:, ::1] table not None, Py_ssize_t count, dict cochain not None,
    Watch watch not None,
):
    """Return the coboundary of a cochain on the ``count`` faces."""
    _require_below(table, count)
    cdef dict coboundary = {}
    cdef vector[uint8_t] has_value = vector[uint8_t](count, False)
    cdef Py_ssize_t cell, j
    for j in cochain:
        if not 0 <= j < count:
            raise IndexError("a cochain has a cell out of range")
        has_value[j] = True
    for cell in range(table.shape[0]):
        if cell % 4096 == 0:
            watch.check()
        for j in range(table.shape[1]):
            if has_value[table[cell, j]]:
                _add(coboundary, cell, j, cochain[table[cell, j]])
    return coboundary


cdef int _add(dict chain, object cell, Py_ssize_t column, object coefficient) except -1:
    """Add a term with the sign of its column. Only what is not zero is kept."""
    total = chain.pop(cell, 0)
    total = total - coefficient if column % 2 else total + coefficient
    if total:
        chain[cell] = total
    return 0


def open_triangle(
    const int32_t[:, ::1] triangles not None, const int32_t[:, ::1] sheets not None,
    Watch watch not None,
):
    """Return a triangle abc in which ab and then bc is not ac, or -1.

    The edge e takes sheet s over its first vertex to ``sheets[e, s]`` over its second.
    """
    cdef Py_ssize_t i, s, bc, ac, ab
    _require_below(triangles, sheets.shape[0])
    _require_below(sheets, sheets.shape[1])
    if triangles.shape[1] != 3:
        raise ValueError("a triangle has three edges")
    for i in range(triangles.shape[0]):
        if i % 256 == 0:
            watch.check()
        bc, ac, ab = triangles[i, 0], triangles[i, 1], triangles[i, 2]
        for s in range(sheets.shape[1]):
            if sheets[bc, sheets[ab, s]] != sheets[ac, s]:
                return i
    return -1


def joins_sheets(
    const int32_t[:, ::1] edges not None, Py_ssize_t span, const int32_t[:, ::1] sheets not None,
    Watch watch not None,
):
    """Say whether a path in the covering of a graph joins two sheets over one vertex."""
    cdef Py_ssize_t i, s, degree = sheets.shape[1]
    _require_below(edges, span)
    _require_below(sheets, degree)
    if edges.shape[1] != 2 or edges.shape[0] != sheets.shape[0]:
        raise ValueError("each edge has two vertices and one permutation")
    if span * degree > INT32_MAX:
        raise MemoryError("the covering has too many vertices to number")
    cdef vector[int32_t] point = _singletons(span * degree)
    cdef vector[int32_t] over = vector[int32_t](span * degree, -1)
    for i in range(edges.shape[0]):
        if i % 256 == 0:
            watch.check()
        for s in range(degree):
            unite(point.data(), edges[i, 0] * degree + s, edges[i, 1] * degree + sheets[i, s])
    for i in range(span):
        for s in range(i * degree, (i + 1) * degree):
            if over[root(point.data(), s)] == i:
                return True
            over[root(point.data(), s)] = i
    return False
